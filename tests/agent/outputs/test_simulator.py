import contextlib
import time

import pytest

from edge_agent.errors import OutputError
from edge_agent.outputs import open_output
from edge_agent.wire.chips import CHIPS


@pytest.fixture
def simulate(strip_of):
    with contextlib.ExitStack() as stack:

        def start(*arguments, **keys):
            strip = strip_of(*arguments, output="simulator", **keys)
            return strip, stack.enter_context(contextlib.closing(open_output(strip, [strip])))

        yield start


@pytest.mark.parametrize("chip", CHIPS)
def test_the_chips_latch_the_frame(simulate, noise, chip):
    strip, output = simulate(chip, 50, order=CHIPS[chip].order[::-1])
    assert not any(output.latched())
    frame, on_wire = noise(strip)
    output.show(frame)
    assert output.latched() == on_wire
    assert (output.colors() == frame).all()


def test_a_very_long_strip_takes_the_wires_time_and_prints_nothing(simulate, noise, capfd):
    strip, output = simulate("xl-5050", 10_240)
    frame, on_wire = noise(strip)
    start = time.monotonic()
    output.show(frame)
    assert time.monotonic() - start >= 10_240 * 24 * 1104e-9
    assert output.latched() == on_wire
    assert capfd.readouterr() == ("", "")


def test_the_capture_gains_a_timed_line_for_each_change(simulate, noise, tmp_path):
    capture = tmp_path / "frames"
    capture.write_text("1.0 00\n")
    strip, output = simulate(capture=capture)
    (one, first), (other, second) = noise(strip), noise(strip)
    start = time.monotonic()
    for frame in (one * 0, one, one, other, one):
        output.show(frame)
    times, frames = zip(*map(str.split, capture.read_text().splitlines()), strict=True)
    assert list(map(bytes.fromhex, frames)) == [b"\0", bytes(24), first, second, first]
    assert start < float(times[1]) < float(times[-1]) <= time.monotonic() + 1e-6


def test_a_capture_that_cannot_be_written_fails_the_output(simulate, noise, tmp_path):
    capture = tmp_path / "frames"
    strip, output = simulate(capture=capture)
    capture.unlink()
    capture.symlink_to("/dev/full")
    with pytest.raises(OutputError, match=r"cannot write the capture file .*No space left"):
        output.show(noise(strip)[0])
    with pytest.raises(OutputError, match="cannot write the capture file"):
        simulate(capture=tmp_path / "absent" / "frames")
