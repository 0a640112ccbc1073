"""Strips on a Pi 5's PIO. An emulator that we did not write runs the program."""

import errno
import itertools
import time
from dataclasses import replace

import pytest

from edge_agent.errors import OutputError, ReplacedError
from edge_agent.outputs.boards import find_pi
from edge_agent.outputs.plan import plan
from edge_agent.wire.chips import CHIPS
from testbed.emulated_pi import EmulatedPi

RED = {"state": "ON", "brightness": 255, "color": {"r": 255, "g": 0, "b": 0}}
KERNELS = pytest.mark.parametrize("queues", [False, True], ids=["old kernel", "new kernel"])


@pytest.fixture
def plans(tmp_path):
    pi = find_pi(EmulatedPi(tmp_path / "planned", "pi5").root)
    return lambda *strips: [plan(each, strips, pi) for each in strips]


def start_all(remote, strips):
    for each in strips:
        remote.start(each, strips)


def test_every_chip_gets_pulses_inside_its_windows_and_a_reset(
    on_pi, strip_of, noise, read_strictly, datasheets
):
    remote = on_pi("pi5")
    for chip in CHIPS:
        frame, on_wire = noise(strip := strip_of(chip, 1, gpio=18))
        kind, _, warning = remote.start(strip)
        remote.show(strip, frame)
        remote.close(strip)
        signal = remote.pi.pio_transfers()[-1].on(18)
        assert (kind, warning, read_strictly(signal, chip)) == ("pio", None, on_wire)
        assert signal.levels[0] == "0"
        assert signal.pulses()[-1][1] > datasheets[chip][-1] * 1000


@KERNELS
@pytest.mark.parametrize(
    "pins", [range(20, 28), (4, 5, 12, 13, 16, 17, 18, 19), (0, 4, 5, 9, 13, 17, 22, 26, 27)]
)
def test_eight_strips_leave_one_state_machine_in_one_transfer(
    on_pi, strip_of, noise, read_strictly, pins, queues
):
    remote = on_pi("pi5")
    remote.pi.state.pio_queues = queues
    chips = itertools.cycle(["ws2812b", "sk6812-rgbw", "mingtu-5050"])
    strips = [strip_of(next(chips), 1 + pin % 3, pin, output="pio") for pin in pins]
    frames = [noise(each) for each in strips]
    start_all(remote, strips)
    remote.show_in_one([(each, frame) for each, (frame, _) in zip(strips, frames, strict=True)])

    (transfer,) = remote.pi.pio_transfers()
    assert transfer.pins == list(pins)
    for strip, (_, on_wire) in zip(strips, frames, strict=True):
        read = read_strictly(transfer.on(strip.gpio), strip.chip.name)
        assert read == on_wire.ljust(len(read), b"\0")


@KERNELS
def test_strips_with_threads_of_their_own_share_transfers_that_never_overlap(
    on_pi, strip_of, noise, queues
):
    remote = on_pi("pi5")
    remote.pi.state.pio_queues = queues
    strips = [strip_of("ws2812b", 1024, pin, output="pio") for pin in range(16, 24)]
    start_all(remote, strips)
    remote.show_together(*((each, *[noise(each)[0]] * 10) for each in strips))
    returned_at = time.monotonic()
    for each in strips:
        remote.close(each)

    transfers = remote.pi.pio_transfers()
    assert len(transfers) < 20  # one by one, they would take 80
    assert sum(len(each.sending) for each in transfers) == 80
    assert returned_at > transfers[-1].time_s + 1024 * 24 * 1e-6
    assert remote.pi.state.torn_count == 0


def test_no_transfer_waits_for_a_strip_that_only_repeats_a_still_frame(on_pi, strip_of, noise):
    remote, strip = on_pi("pi5"), strip_of(gpio=18)
    remote.start(strip)
    remote.show(strip, noise(strip)[0])
    assert remote.awaited(strip) == {18}
    time.sleep(1)  # as the agent does between them
    remote.show(strip, noise(strip)[0])
    assert remote.awaited(strip) == set()


def test_a_strip_without_a_frame_gets_no_pulse_from_its_neighbours(on_pi, strip_of, noise):
    remote = on_pi("pi5")
    strips = [strip_of(pixels=1, gpio=17), strip_of(pixels=1, gpio=18)]
    start_all(remote, strips)
    frame, on_wire = noise(strips[1])
    remote.show(strips[1], frame)
    (transfer,) = remote.pi.pio_transfers()
    assert (transfer.on(17).pulses(), transfer.on(18).decode()) == ([], on_wire)


def test_chips_that_cannot_share_a_timing_get_a_machine_each_that_spans_no_other(
    on_pi, strip_of, noise, read_strictly
):
    remote = on_pi("pi5")
    chips = {4: "ws2811", 5: "ws2812b-v5", 17: "ws2811", 27: "ws2811-400khz"}
    strips = [strip_of(chip, 1, pin) for pin, chip in chips.items()]
    start_all(remote, strips)
    for strip in strips:
        frame, on_wire = noise(strip)
        remote.show(strip, frame)
        transfer = remote.pi.pio_transfers()[-1]
        assert transfer.pins == [strip.gpio]
        assert read_strictly(transfer.on(strip.gpio), strip.chip.name) == on_wire


def test_auto_takes_spi_where_a_pin_has_it(plans, strip_of):
    found = plans(*(strip_of(gpio=pin) for pin in (10, 12, 18, 20, 27)))
    assert [each.output for each in found] == ["spi", "pio", "pio", "spi", "pio"]
    assert not any(each.needs_root for each in found)


def test_eight_strips_of_1024_pixels_reach_30_frames_a_second_on_any_pins(plans, strip_of):
    for pins in (range(20, 28), (4, 5, 12, 13, 16, 17, 22, 27)):
        for each in plans(*(strip_of("ws2812b-v5", 1024, pin, output="pio") for pin in pins)):
            assert each.frame_s < 1 / 30
            assert each.frame_bytes <= 65_532


def test_what_pio_cannot_do_is_refused_with_a_way_out(plans, strip_of):
    assert plans(strip_of(pixels=2700, gpio=18))[0].frame_bytes <= 65_532
    with pytest.raises(OutputError, match=r"can drive 27\d\d xl-5050 pixels, not 2731; split"):
        plans(strip_of(pixels=2731, gpio=18))
    chips = itertools.cycle(["ws2811", "ws2812b-v5"])
    with pytest.raises(OutputError, match=r"the strips need 5 .*same chip on neighbouring"):
        plans(*(strip_of(next(chips), gpio=pin) for pin in range(22, 27)))


def test_a_missing_device_a_full_block_and_a_second_agent_each_get_their_remedy(on_pi, strip_of):
    remote, strip = on_pi("pi5"), strip_of(gpio=18)
    before = remote.descriptors()
    remote.pi.state.pio_machines_taken = 0b1111
    with pytest.raises(OutputError, match=r"no free state machine.*ws2812-pio"):
        remote.start(strip)
    assert remote.descriptors() == before
    remote.pi.state.pio_machines_taken = 0b0111
    remote.start(strip)
    with pytest.raises(OutputError, match="another Pixelwire"):
        on_pi(remote.pi).start(strip)
    remote.close(strip)
    assert remote.descriptors() == before
    (remote.pi.root / "dev/pio0").unlink()
    with pytest.raises(OutputError, match=r"no /dev/pio0.*rpi-eeprom-update -a.*GPIO 10"):
        remote.start(strip)


def test_after_a_failure_or_a_new_length_all_strips_of_a_machine_open_anew(on_pi, strip_of, noise):
    remote = on_pi("pi5")
    first, second = strips = [strip_of(pixels=1, gpio=17), strip_of(pixels=1, gpio=18)]
    start_all(remote, strips)
    remote.pi.state.pio_errno = errno.ETIMEDOUT
    with pytest.raises(OutputError, match="timed out"):
        remote.show(first, noise(first)[0])
    remote.pi.state.pio_errno = 0
    for each in strips:
        remote.close(each)
        remote.start(each, strips)
        remote.show(each, noise(each)[0])

    remote.close(first)
    strips[0] = replace(first, pixels=2)
    remote.start(strips[0], strips)
    with pytest.raises(ReplacedError):
        remote.show(second, noise(second)[0])
    remote.close(second)
    remote.start(second, strips)
    for each in strips:
        frame, on_wire = noise(each)
        remote.show(each, frame)
        assert remote.pi.pio_transfers()[-1].on(each.gpio).decode().startswith(on_wire)


@KERNELS
def test_the_agent_lights_gpio_18_and_leaves_its_neighbour_without_power_alone(
    tmp_path, agent_on, probe, read_strictly, queues
):
    pi = EmulatedPi(tmp_path / "pi", "pi5")
    pi.state.pio_queues = queues
    desk = {"name": "Desk", "chip": "ws2812b", "gpio": 18, "pixels": 2}
    agent = agent_on(pi, desk, desk | {"name": "Shelf", "gpio": 12, "relay": 17})
    agent.start()
    probe.wait_for_latest("pixelwire/pi/status", "online")
    probe.publish("pixelwire/pi/light/desk/set", RED)

    def shown():
        return [read_strictly(each.on(18), "ws2812b") for each in pi.pio_transfers()[-1:]]

    agent.wait_until(lambda: shown() == [b"\0\xff\0" * 2], "red on GPIO 18")
    assert agent.stop() == 0
    assert shown() == [bytes(6)]
    assert not any(each.on(12).pulses() for each in pi.pio_transfers())
    assert [level for _, level in pi.levels(17)] == [0]
    assert pi.state.torn_count == 0
    assert "WARNING" not in agent.log
