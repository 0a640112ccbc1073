"""The real rpi_ws281x library, on emulated PWM, PCM and SPI."""

import errno
import itertools
import time

import pytest

from edge_agent.errors import OutputError
from edge_agent.outputs.ws281x import WS281X_REVISIONS, ws281x_knows

PINS = (10, 12, 13, 18, 19, 21)


def sent(remote, count, gpio=None):
    """The DMA engine records from a thread of its own, which may lag on a busy machine."""
    deadline = time.monotonic() + 20
    while len(transfers := remote.pi.transfers(gpio)) < count and time.monotonic() < deadline:
        time.sleep(0.005)
    return transfers


@pytest.mark.parametrize(
    ("model", "gpio"), [*(("pi4", pin) for pin in PINS), ("pi3", 18), ("zero", 21)]
)
def test_transfers_decode_to_the_frames_sent(on_pi, strip_of, noise, read_strictly, model, gpio):
    remote = on_pi(model)
    expected = []
    for chip, pixels in [("xl-5050", 9), ("xl-5050", 60), ("ws2812b", 30), ("ws2815", 12)]:
        strip = strip_of(chip, pixels, gpio, output="ws281x")
        frames = [noise(strip) for _ in range(3)]
        kind, frame_s, warning = remote.start(strip)
        remote.show(strip, *(frame for frame, _ in frames))
        remote.close(strip)
        expected += [(chip, on_wire) for _, on_wire in frames]
        assert (kind, warning) == ("ws281x", None)
        assert 0 <= frame_s - remote.pi.transfers()[-1].duration_s + 1e-9 < 400e-6
    for transfer, (chip, on_wire) in zip(remote.pi.transfers(gpio), expected, strict=True):
        assert read_strictly(transfer, chip) == on_wire
    assert remote.pi.state.gpu_blocks == 0


def test_every_colour_order_is_sent(on_pi, strip_of, noise):
    remote = on_pi()
    orders = [*itertools.permutations("RGB"), *itertools.permutations("RGBW")]
    for order in map("".join, orders):
        strip = strip_of("sk6812-rgbw" if "W" in order else "sk6812", 3, 18, order=order)
        frame, on_wire = noise(strip)
        remote.start(strip)
        remote.show(strip, frame)
        remote.close(strip)
        assert remote.pi.transfers()[-1].decode() == on_wire


@pytest.mark.parametrize("gpio", [10, 18, 21])
def test_frames_in_a_rush_neither_tear_nor_run_together_nor_stall_other_threads(
    on_pi, strip_of, noise, gpio
):
    remote, strip = on_pi(), strip_of("ws2815", 2400, gpio, output="ws281x")
    remote.start(strip)
    ticks = remote.show_and_tick(strip, *(noise(strip)[0] for _ in range(4)))
    remote.close(strip)
    transfers = remote.pi.transfers()
    assert len(transfers) == 4
    assert remote.pi.state.torn_count == 0
    for before, after in itertools.pairwise(transfers):
        assert after.time_s - before.time_s >= before.duration_s
    assert any(0.2 < (t - each.time_s) / each.duration_s < 0.8 for each in transfers for t in ticks)


def test_spi_frames_are_a_reset_apart_and_never_too_short_for_dma(on_pi, strip_of, noise):
    remote, strip = on_pi(), strip_of("ws2815", 4, output="ws281x")
    frame, on_wire = noise(strip)
    remote.start(strip)
    remote.show(strip, frame, frame)
    first, second = remote.pi.transfers()
    assert first.decode() == on_wire.ljust(32, b"\0")
    assert not first.byte_gaps
    data_s = 12 * 8 * sum(first.pulses()[0]) / 1e9
    assert second.time_s - first.time_s - data_s >= 300e-6


def test_it_works_through_the_wrapper_alone(on_pi, strip_of, noise):
    remote, strip = on_pi(), strip_of(gpio=18)
    frame, on_wire = noise(strip)
    remote.hide_exports()
    remote.start(strip)
    remote.show(strip, frame, frame)
    remote.close(strip)
    assert [each.decode() for each in remote.pi.transfers()] == [on_wire] * 2
    assert remote.pi.state.gpu_blocks == 0


def test_two_pwm_strips_share_one_instance_and_its_transfers(on_pi, strip_of, noise):
    remote = on_pi()
    strips = [strip_of("xl-5050", 2400, 18), strip_of("ws2815", 31, 13)]
    frames = {strip: [noise(strip) for _ in range(8)] for strip in strips}
    for strip in strips:
        remote.start(strip, strips)
    assert remote.pi.state.gpu_blocks.bit_count() == 1
    remote.show_together(*((s, *(frame for frame, _ in frames[s])) for s in strips))
    remote.close(strips[0])
    assert remote.pi.state.gpu_blocks.bit_count() == 1
    remote.close(strips[1])
    assert remote.pi.state.gpu_blocks == remote.pi.state.torn_count == 0

    assert len(remote.pi.transfers(18)) < 14, "taking turns would need 16"
    shown = [key for key, _ in itertools.groupby(t.decode() for t in remote.pi.transfers(13))]
    assert shown[-8:] == [on_wire for _, on_wire in frames[strips[1]]]
    assert remote.pi.transfers(18)[-1].decode() == frames[strips[0]][-1][1]


def test_no_transfer_waits_for_a_strip_that_only_repeats_a_still_frame(on_pi, strip_of, noise):
    remote, strip = on_pi(), strip_of(gpio=18)
    remote.start(strip)
    for pause_s, awaited in (0, {18}), (0.6, set()):
        time.sleep(pause_s)
        remote.show(strip, noise(strip)[0])
        assert remote.awaited(strip) == awaited


@pytest.mark.parametrize(("model", "channels"), [("pi3", (14, 13)), ("pi4", (10, 9))])
def test_pwm_and_pcm_get_the_dma_channels_that_the_kernel_takes_last(
    on_pi, strip_of, noise, model, channels
):
    remote = on_pi(model)
    strips = [strip_of(gpio=12), strip_of(gpio=21)]
    for strip in strips:
        remote.start(strip, strips)
    for strip in strips:
        frame, on_wire = noise(strip)
        remote.show(strip, frame)
        assert sent(remote, 1, strip.gpio)[0].decode() == on_wire
    assert remote.pi.state.dma_channels == sum(1 << channel for channel in channels)
    assert remote.exit() == 0
    assert remote.pi.state.gpu_blocks == 0, "an exit with no close() frees GPU memory too"


def test_a_chip_that_no_frequency_fits_gets_the_closest_and_a_warning(on_pi, strip_of, noise):
    remote, strip = on_pi(), strip_of("zrgb-2020c", gpio=18)
    *_, warning = remote.start(strip)
    remote.show(strip, noise(strip)[0])
    remote.close(strip)
    # 54 MHz / 22 gives 407 ns: 57 over T0H's 350. Divider 21 would leave T1H 72 under 850.
    assert remote.pi.transfers()[0].clock_hz == pytest.approx(54e6 / 22)
    assert "T0H is 407 ns, 57 ns outside zrgb-2020c's window (250-350)" in warning
    assert "GPIO 10" in warning


def test_a_failed_start_gives_advice_and_leaks_nothing(on_pi, strip_of, noise):
    remote, strip = on_pi(), strip_of(gpio=18)
    before = remote.descriptors()
    remote.pi.state.open_errno = errno.EACCES
    with pytest.raises(OutputError, match=r"need root.*GPIO 10"):
        remote.start(strip)
    remote.pi.state.open_errno = 0

    remote.pi.state.gpu_bytes = 0
    with pytest.raises(OutputError, match=r"error -2: the GPU has no memory.*reboot"):
        remote.start(strip)
    remote.pi.state.gpu_bytes = 1 << 20

    (remote.pi.root / "proc/cpuinfo").write_text("")  # now only the library is in doubt
    with pytest.raises(OutputError, match="error -3: it does not support this board; use SPI"):
        remote.start(strip)

    remote.hide_module("_rpi_ws281x")
    with pytest.raises(OutputError, match=r"not installed.*pip install rpi_ws281x"):
        remote.start(strip)
    assert remote.descriptors() == before
    assert remote.exit() == 0


def test_after_a_dma_error_both_pwm_strips_fail_and_come_back(on_pi, strip_of, noise):
    remote = on_pi()
    strips = first, second = [strip_of(gpio=18), strip_of(gpio=19)]
    frame, on_wire = noise(first)
    for strip in strips:
        remote.start(strip, strips)
    remote.pi.state.dma_fails = 1
    with pytest.raises(OutputError, match="error -10: the DMA transfer failed"):
        remote.show(first, frame, frame)
    remote.pi.state.dma_fails = 0

    remote.close(first)
    remote.start(first, strips)
    remote.show(first, frame)
    with pytest.raises(OutputError, match="error -10"):
        remote.show(second, frame)
    remote.close(second)
    remote.start(second, strips)
    remote.show(second, frame)
    for strip in strips:
        remote.close(strip)
        assert remote.pi.transfers(strip.gpio)[-1].decode() == on_wire
    with pytest.raises(OutputError, match="closed"):
        remote.show(first, frame)
    assert remote.pi.state.gpu_blocks == 0


def test_the_list_of_boards_is_the_librarys(on_pi):
    remote = on_pi()
    others = {0x9020E1, 0xA02080, 0xA52082, 0x902121, 0xC03116, 0xD04170, 0x2A02082}
    for revision in WS281X_REVISIONS | others:
        (remote.pi.root / "proc/cpuinfo").write_text(f"Revision\t: {revision:04x}\n")
        (remote.pi.root / "proc/device-tree/system/linux,revision").write_bytes(
            revision.to_bytes(4)
        )
        assert ws281x_knows(revision) == remote.library_accepts_board(), f"{revision:x}"
