"""Runs on an emulated Pi, and does there what the tests ask for on its standard input."""

import ctypes
import pickle
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from edge_agent.errors import OutputError
from edge_agent.outputs import open_output

outputs = {}


def start(strip, strips=None):
    output = outputs[strip.id] = open_output(strip, strips or [strip])
    return output.kind, output.frame_s, output.timing_warning


def show(strip, *frames):
    for frame in frames:
        outputs[strip.id].show(frame)


def show_back_to_back(strip, *frames):
    output = outputs[strip.id]
    for frame in frames:
        output.send(output.encode(frame), followed=frame is not frames[-1])


def close(strip):
    outputs[strip.id].close()


def show_together(*jobs):
    """Each job is a strip and its frames."""
    with ThreadPoolExecutor(len(jobs)) as pool:
        list(pool.map(lambda job: show(*job), jobs))


def show_in_one(jobs):
    """Each job is a strip and a frame, and the strips share a state machine of PIO."""
    frames = {strip.gpio: outputs[strip.id].encode(frame) for strip, frame in jobs}
    outputs[jobs[0][0].id].bank.show(frames)


def awaited(strip):
    """The pins that the next transfer of its state machine will wait for."""
    return outputs[strip.id].bank._expected


def show_and_tick(strip, *frames):
    """The times at which another thread got to run meanwhile."""
    thread = threading.Thread(target=show, args=(strip, *frames))
    thread.start()
    ticks = []
    while thread.is_alive():
        ticks.append(time.monotonic())
        time.sleep(0.001)
    return ticks


def descriptors():
    return sorted(int(path.name) for path in Path("/proc/self/fd").iterdir())


def hide_module(name):
    sys.modules[name] = None


def hide_exports():
    """As in a build of rpi_ws281x that exports only its wrapper."""
    ctypes.CDLL = lambda _: object()


def modules():
    return set(sys.modules)


def library_accepts_board():
    import _rpi_ws281x

    detect = ctypes.CDLL(_rpi_ws281x.__file__).rpi_hw_detect
    detect.restype = ctypes.c_void_p
    return bool(detect())


if __name__ == "__main__":
    while sys.stdin.buffer.peek():
        name, arguments = pickle.load(sys.stdin.buffer)
        try:
            result = globals()[name](*arguments)
        except OutputError as error:
            result = error
        pickle.dump(result, sys.stdout.buffer)
        sys.stdout.flush()
