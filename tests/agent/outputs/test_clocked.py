"""Chips with a clock wire. Their bytes are typed here from the datasheets, not from our table."""

import itertools

import numpy as np
import pytest

from edge_agent.errors import ConfigError, OutputError
from edge_agent.outputs import open_output
from edge_agent.wire.chips import CLOCKED_CHIPS
from edge_agent.wire.clocked import ClockedChain
from testbed.core.rig import Rig, config_of
from testbed.emulated_pi import EmulatedPi

WITH_LEVEL = ("apa102", "sk9822", "hd107s")
FRAME = np.array([[255, 0, 0], [0x11, 0x22, 255], [1, 0, 0], [0, 0, 0]], np.uint8)


def strip(**keys):
    return config_of({"chip": "apa102", "pixels": 4, "output": "auto"} | keys).strips[0]


def sent(remote, config, *frames):
    remote.start(config)
    remote.show(config, *frames)
    remote.close(config)
    return remote.pi.transfers(config.gpio)


def test_each_chip_gets_its_frame_at_its_clock(on_pi):
    remote = on_pi("pi5")
    for chip in WITH_LEVEL:
        transfer = sent(remote, strip(chip=chip), FRAME)[-1]
        # Start; 111 and a level, then blue, green and red; a start, and a byte for 16 pixels.
        assert transfer.data.hex(" ", -4) == (
            "00000000 ff0000ff ffff2211 e100001f e1000000 00000000 00"
        )
        assert transfer.clock_hz == 2_000_000
    held = sent(remote, strip(full_level=True, clock_hz=10_000_000, order="RGB"), FRAME)[-1]
    assert held.data[4:20].hex(" ", 4) == "ffff0000 ff1122ff ff010000 ff000000"
    assert held.clock_hz == 10_000_000

    first, second = sent(remote, strip(chip="ws2801"), FRAME, FRAME)[-2:]
    assert (first.data.hex(" ", 3), first.clock_hz) == ("ff0000 1122ff 010000 000000", 1_000_000)
    assert second.time_s - first.time_s - first.duration_s > 500e-6


def test_only_a_chip_that_latches_on_a_pause_needs_a_large_spi_buffer(on_pi):
    remote = on_pi("pi4", bufsiz=4096)
    frame = np.full((1400, 3), 255, np.uint8)
    pieces = sent(remote, strip(pixels=1400, max_current_ma=9000), frame)
    assert b"".join(each.data for each in pieces) == bytes(4) + b"\xff" * 5600 + bytes(4 + 88)
    with pytest.raises(OutputError, match=r"takes 4200 bytes.*bufsiz=65536"):
        remote.start(strip(chip="ws2801", pixels=1400, max_current_ma=9000))


def light_of(rig, output):
    """Of each pixel's red, green and blue, in steps of a byte at the full level."""
    frame = rig.renderer.frame(rig.now)
    output.show(frame.pixels if frame.exact is None else frame.exact)
    words = np.frombuffer(output.latched(), np.uint8).reshape(-1, 4)
    return words[:, :0:-1] * (words[:, :1] & 31).astype(float) / 31


def simulated(**keys):
    rig = Rig.of(**{"chip": "apa102", "pixels": 4} | keys)
    return rig, open_output(rig.offer.strip, [rig.offer.strip])


def test_the_lowest_brightnesses_are_distinct_and_keep_their_hue():
    rig, output = simulated()
    reds = []
    for brightness in range(1, 41):
        rig.set(state="ON", brightness=brightness, color={"r": 255, "g": 128, "b": 0})
        red, green, blue = light_of(rig, output)[0]
        assert (green / red, blue) == (pytest.approx((128 / 255) ** 2.2, abs=0.02), 0)
        reds.append(red)
    assert all(dimmer < brighter for dimmer, brighter in itertools.pairwise(reds))

    rig, output = simulated(full_level=True)
    rig.set(state="ON", brightness=1, color={"r": 255, "g": 128, "b": 0})
    light_of(rig, output)
    assert output.latched()[:4].hex() == "ff000001"


@pytest.mark.parametrize("effect", ["Solid", "Breathing"])
def test_the_current_limit_holds_for_what_the_chips_are_sent(effect):
    for limit_ma in range(4000, 5900, 97):
        rig, output = simulated(pixels=100, max_current_ma=limit_ma, clock_hz=30_000_000)
        rig.set(state="ON", brightness=255, color={"r": 255, "g": 255, "b": 255}, effect=effect)
        for _ in range(10):
            rig.wait(0.37)
            assert 100 + light_of(rig, output).sum() * 20 / 255 <= limit_ma


def test_simulated_chips_show_only_what_has_reached_them():
    red = bytes.fromhex("ff0000ff")
    apa102, sk9822 = (ClockedChain(CLOCKED_CHIPS[name], 100) for name in ("apa102", "sk9822"))
    apa102.receive(red * 100)
    assert not any(apa102.latched)  # no start
    sk9822.receive(bytes(4) + red * 100 + b"\xff" * 8)
    assert not any(sk9822.latched)  # no start after it
    apa102.receive(bytes(4) + red * 100)
    assert apa102.latched == red * 98 + bytes(8)  # 50 clocks are lacking
    apa102.receive(bytes(4) + bytes.fromhex("e100003e") * 100 + bytes(7))
    assert apa102.light == bytes([0, 0, 2]) * 100


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"gpio": 18}, "gpio: apa102 needs the data and clock pins of an SPI bus"),
        ({"output": "pio"}, "output: apa102 has a clock wire, so it needs SPI"),
        ({"clock_hz": 4}, "clock_hz: "),
        ({"chip": "ws2801", "clock_hz": 26_000_000}, "ws2801 takes 25000000 Hz at most"),
        ({"chip": "ws2801", "full_level": True}, "works only with a chip that has a level"),
        ({"chip": "ws2812b", "clock_hz": 800_000}, "works only with a chip that has a clock"),
        ({"chip": {"like": "apa102", "reset_us": 80}}, "reset_us: apa102 has a clock wire"),
        ({"order": "RGBW"}, "expected the letters BGR"),
    ],
)
def test_keys_that_do_not_suit_the_chip_are_refused(keys, message):
    with pytest.raises(ConfigError, match=message):
        strip(**keys)


def test_the_agent_drives_them_though_the_core_clock_varies(tmp_path, agent_on, probe):
    pi = EmulatedPi(tmp_path / "pi", "pi4", bufsiz=4096)
    pi.boot(200, 500)
    agent = agent_on(pi, {"name": "Desk", "chip": "sk9822", "pixels": 2})
    agent.start()
    probe.wait_for_latest("pixelwire/pi/status", "online")
    red = {"state": "ON", "brightness": 1, "color": {"r": 255, "g": 0, "b": 0}}
    probe.publish("pixelwire/pi/light/desk/set", red)
    wanted = [bytes.fromhex("e100001f" * 2)]
    agent.wait_until(lambda: [each.data[4:12] for each in pi.transfers()[-1:]] == wanted, "red")
    assert agent.stop() == 0
    assert pi.transfers()[-1].data[4:12].hex() == "e1000000" * 2
    assert "WARNING" not in agent.log
