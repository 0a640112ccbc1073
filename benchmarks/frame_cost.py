"""CPU time for a frame, of Pixelwire and of its peers. It runs as a process on the emulated Pi.

The contestants take turns, in rounds, and their medians are printed as JSON. Without arguments the
Pi's wire is taken to be instant, and every effect runs. With the names of effects it takes its real
time, and those run on a strip's own threads; after --ahead, with each limit of frames drawn ahead.
"""

import json
import statistics
import sys
import time
from collections import defaultdict
from collections.abc import Callable
from contextlib import ExitStack, closing
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import pi5neo
import rpi_ws281x
from rpi5_ws2812 import ws2812

from edge_agent.model.config import StripConfig
from edge_agent.outputs import checked_plan, open_output
from edge_agent.outputs.boards import find_pi
from edge_agent.outputs.gate import Gate
from edge_agent.render.effects import EFFECTS
from edge_agent.runtime import driver as driving
from edge_agent.runtime.driver import Driver
from edge_agent.runtime.pipeline import Pipeline
from testbed.core.rig import Rig, config_of

PIXELS = 1024
# Width and height for the 2D effects, by GPIO. One transfer can't hold 10,240 pixels.
STRIPS = {PIXELS: {2: (32, 32)}, 10 * PIXELS: {2: (80, 64), 6: (80, 64)}}
ROUNDS = 5
AHEAD = (1, 4, 32)
WARM_UP_FRAMES = 40  # by then, a strip draws as far ahead as it will
Step = Callable[[], None]
Samples = list[tuple[float, float]]  # seconds of CPU, and of the clock
Found = dict[str, dict[str, Samples]]  # by size or "peers", then by name


def peers(*, paced: bool) -> dict[str, Step]:
    """Each sets every pixel to a colour that is ready made, and shows them."""
    colors = [tuple(rgb) for rgb in np.random.default_rng(0).integers(0, 256, (PIXELS, 3)).tolist()]
    classic = rpi_ws281x.PixelStrip(PIXELS, 10)
    classic.begin()
    words = [rpi_ws281x.Color(*rgb) for rgb in colors]
    for_pi5 = ws2812.WS2812SpiDriver(0, 0, PIXELS).get_strip()
    tuples = [ws2812.Color(*rgb) for rgb in colors]
    neo = pi5neo.Pi5Neo("/dev/spidev0.0", PIXELS, quiet_mode=True)

    def step(put: Callable[[int, Any], object], values: list[Any], show: Step) -> Step:
        def frame() -> None:
            for index, value in enumerate(values):
                put(index, value)
            show()

        return frame

    def show_at_once() -> None:
        rpi_ws281x.ws.ws2811_t_render_wait_time_set(classic._leds, 0)  # or it sleeps by itself
        classic.show()

    return {
        "rpi_ws281x": step(classic.setPixelColor, words, classic.show if paced else show_at_once),
        "rpi5-ws2812": step(for_pi5.set_pixel_color, tuples, for_pi5.show),
        "pi5neo": step(
            neo.set_led_color_object,
            [pi5neo.pi5neo.LEDColor(*rgb) for rgb in colors],
            lambda: neo.update_strip(sleep_duration=None),
        ),
    }


def sample(step: Step, frames: int) -> Samples:
    samples = []
    for _ in range(frames):
        cpu, clock = time.process_time(), time.monotonic()
        step()
        samples.append((time.process_time() - cpu, time.monotonic() - clock))
    return samples


def strip_keys(effect: str, gpio: int, size: tuple[int, int]) -> dict[str, object]:
    """With gamma, and with a current limit that dims the brighter effects."""
    width, height = size
    keys = {"name": f"Pin {gpio}", "output": "spi", "gpio": gpio, "pixels": width * height}
    if EFFECTS[effect].layout in ("grid", "both"):
        keys["matrix"] = {"width": width, "height": height}
    return keys | {"max_current_ma": 5 * width * height}


def rig_for(name: str, strip: StripConfig, age_s: float) -> Rig:
    rig = Rig(strip)
    rig.now = time.monotonic() - age_s
    rig.set(strip.id, state="ON", effect=name, color="#ff8020", brightness=255, transition=0)
    rig.wait(age_s)
    rig.frame()  # the first prepares the effect
    if rig.failures:
        raise RuntimeError(f"{name} failed at {strip.pixels} pixels")
    return rig


def back_to_back(name: str, pixels: int, age_s: float) -> Samples:
    strips = config_of(*(strip_keys(name, *each) for each in STRIPS[pixels].items())).strips
    rigs = [rig_for(name, strip, age_s) for strip in strips]
    with ExitStack() as stack:
        outputs = [stack.enter_context(closing(open_output(strip, strips))) for strip in strips]

        def frame() -> None:
            for rig, output in zip(rigs, outputs, strict=True):
                rig.now += output.frame_s
                output.show(rig.renderer.frame(rig.now).pixels)

        return sample(frame, 20)


def driven(name: str, age_s: float, frames: int) -> Samples:
    """One mean, as some wakings draw several frames and others none."""
    (strip,) = config_of(strip_keys(name, *next(iter(STRIPS[PIXELS].items())))).strips
    rig, planned = rig_for(name, strip, age_s), checked_plan(strip, [strip], find_pi())
    reopen = partial(open_output, strip, [strip])
    pipeline = Pipeline(strip=strip, plan=planned, renderer=rig.renderer, open=reopen)
    driver = Driver(pipeline, reopen(), rig.state, supply=None, on_health=sys.exit, gate=Gate())
    driver.start()
    marks = []
    for count in (WARM_UP_FRAMES, frames):
        time.sleep(count * planned.frame_s)
        marks.append((time.process_time(), driver.tally))
    driver.stop()
    driver.join()
    (cpu_before, before), (cpu_after, after) = marks
    sent = after.frames - before.frames
    return [((cpu_after - cpu_before) / sent, (after.at - before.at) / sent)]


def warm() -> Found:
    rivals, found = peers(paced=False), nothing_found()
    for turn, (number, name) in product(range(3), enumerate(EFFECTS)):
        # A shared machine's speed drifts, so the peers are measured all through the run.
        for peer, step in rivals.items() if number % 4 == 0 else ():
            found["peers"][peer] += sample(step, 60 if peer == "rpi_ws281x" else 5)
        for pixels in STRIPS:
            found[str(pixels)][name] += back_to_back(name, pixels, 3 + 14 * turn)
    return found


def paced(names: list[str]) -> Found:
    rivals, found = peers(paced=True), nothing_found()
    for turn, name in product(range(ROUNDS), names):
        for peer, step in rivals.items():
            found["peers"][peer] += sample(step, 4 if peer == "rpi_ws281x" else 1)
        found[str(PIXELS)][name] += driven(name, 3 + 7 * turn, 64)
    return found


def by_frames_ahead(names: list[str]) -> Found:
    peer, found = peers(paced=True)["rpi_ws281x"], nothing_found()
    for turn, name, most in product(range(3), names, AHEAD):
        driving._MOST_AHEAD = most
        found["peers"]["rpi_ws281x"] += sample(peer, 4)
        found[str(most)][name] += driven(name, 3 + 7 * turn, 64)
    return found


def nothing_found() -> Found:
    return defaultdict(lambda: defaultdict(list))


def main() -> None:
    match sys.argv[1:]:
        case []:
            found = warm()
        case ["--ahead", *names]:
            found = by_frames_ahead(names)
        case names:
            found = paced(names)
    medians = {
        group: {
            name: [*map(statistics.median, zip(*each, strict=True))] for name, each in by.items()
        }
        for group, by in found.items()
    }
    print(json.dumps(medians))


if __name__ == "__main__":
    main()
