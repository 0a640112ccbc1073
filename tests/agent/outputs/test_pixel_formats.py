"""Pixels that are not one chip of three or four bytes, on each transport."""

import contextlib

import numpy as np
import pytest

from edge_agent.errors import OutputError
from edge_agent.outputs import open_output
from edge_agent.outputs.boards import BOARDS, Pi
from edge_agent.outputs.plan import plan

# Two pixels, as red, green, blue, warm and cold.
FRAME = np.array([[1, 2, 3, 4, 5], [6, 7, 8, 9, 10]], np.uint8)
CASES = [
    ("ws2805", "RGBWC", [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]),
    ("fw1906", "WXGRBC", [4, 0, 2, 1, 3, 5, 9, 0, 7, 6, 8, 10]),
    ("ws2811", "GRBWCX", [2, 1, 3, 4, 5, 0, 7, 6, 8, 9, 10, 0]),
    ("ws2811", "CWX", [5, 4, 0, 10, 9, 0]),
    ("ws2811", "WWW", [4, 4, 4, 9, 9, 9]),
    # The last chip latches only once it has all three of its bytes.
    ("ws2811", "WC", [4, 5, 9, 10, 0, 0]),
    ("ws2811", "W", [4, 9, 0]),
]


@pytest.mark.parametrize(("model", "gpio"), [("pi5", 10), ("pi4", 18)])
def test_each_byte_is_in_its_place_on_the_wire(on_pi, strip_of, model, gpio):
    remote = on_pi(model)
    for chip, order, on_wire in CASES:
        strip = strip_of(chip, 2, gpio, order=order)
        remote.start(strip)
        remote.show(strip, FRAME)
        remote.close(strip)
        bits = [high > 500 for high, _ in remote.pi.transfers(gpio)[-1].pulses()]
        sent = np.packbits(bits).tolist()
        # rpi_ws281x sends whole words, and what is left over runs off the end of the strip.
        assert sent in (on_wire, on_wire + [0] * (-len(on_wire) % 4 * (gpio == 18))), order


@pytest.mark.parametrize(("chip", "order", "on_wire"), CASES)
def test_simulated_chips_latch_every_pixel(strip_of, chip, order, on_wire):
    strip = strip_of(chip, 2, order=order, output="simulator")
    with contextlib.closing(open_output(strip, [strip])) as output:
        output.show(FRAME)
        assert list(output.latched()) == on_wire
        assert output.colors()[:, 3].tolist() == [4, 9]


@pytest.mark.parametrize(("gpio", "most"), [(10, 2719), (18, 1800)])
def test_a_pin_drives_fewer_pixels_of_six_bytes(strip_of, gpio, most):
    pi = Pi(board=BOARDS["pi4"], model="", revision=0xC03114, bufsiz=65536)
    strip = strip_of("ws2811", 2800, gpio, order="GRBWCX")
    with pytest.raises(OutputError, match=f"can drive {most} ws2811 pixels"):
        plan(strip, [strip], pi)
