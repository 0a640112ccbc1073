"""Many outputs from one Pi, each beside a bare loop or another way to do the same."""

import math
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from benchmarks.bench import Bench, bench
from edge_agent.render.effects import EFFECTS
from testbed.bootstrap.steps import CHECKOUT
from testbed.core.rig import Rig
from testbed.emulated_pi import EmulatedPi
from testbed.wled import StandInWled

PIXELS, CHIP, SECONDS, ROUNDS = 1024, "ws2812b", 3, 3
PIO_PINS = range(16, 24)
SPI_BUSES = {10: 0, 2: 2, 14: 5, 20: 1}  # of a Pi 5, by pin
RELEASE = "309d98d"
Keys = dict[str, Any]


def light(outputs: Sequence[Keys], **keys: Any) -> Keys:
    """Of 1,024 pixels an output, with a current limit that dims the brighter effects."""
    pixels = PIXELS * len(outputs)
    keys = {"chip": CHIP, "pixels": pixels, "max_current_ma": 5 * pixels} | keys
    if len(outputs) == 1:
        return keys | outputs[0]
    own = {"pixels": PIXELS, "max_current_ma": 5 * PIXELS}
    return keys | {"output": "auto", "outputs": [each | own for each in outputs]}


def on_pio(pins: Sequence[int]) -> list[Keys]:
    return [{"output": "pio", "gpio": pin} for pin in pins]


def rate(times: Sequence[float]) -> float:
    """Over the last seconds."""
    first, *_, last = recent = [each for each in times if each > times[-1] - SECONDS]
    return (len(recent) - 1) / (last - first)


def pio_rate(pi: EmulatedPi) -> float:
    """Of the slowest pin."""
    sent = pi.pio_transfers()
    return min(rate([each.time_s for each in sent if pin in each.sending]) for pin in PIO_PINS)


def spi_rate(pi: EmulatedPi) -> float:
    return min(rate([each.time_s for each in pi.transfers(pin)]) for pin in SPI_BUSES)


def beside_bare(desk: Bench, measure: Callable[[EmulatedPi], float], *bare: object) -> list[float]:
    time.sleep(SECONDS + 0.5)
    ours = measure(desk.pi)
    desk.agent.stop()
    desk.run_bare(SECONDS + 0.5, *bare)
    return [ours, measure(desk.pi)]


def by_pio(lights: int, *, queues: bool) -> list[float]:
    if lights == 1:
        first, others = light(on_pio(PIO_PINS), matrix={"width": 128, "height": 64}), []
    else:
        first, *others = (light(on_pio([pin])) for pin in PIO_PINS)
    with bench(model="pi5", others=others, **first) as desk:
        desk.pi.state.pio_queues = queues
        desk.show(effect="Rainbow")
        return beside_bare(desk, pio_rate, "pio", CHIP, *PIO_PINS)


def by_spi() -> list[float]:
    keys = light([{"gpio": pin} for pin in SPI_BUSES], matrix={"width": 64, "height": 64})
    with bench(model="pi5", buses=SPI_BUSES.values(), **keys) as desk:
        desk.show(effect="Rainbow")
        sent = desk.pi.transfers(10)[-1]
        size = math.ceil(sent.clock_hz), len(sent.data)
        return beside_bare(desk, spi_rate, "spi", *size, *SPI_BUSES.values())


def by_pwm() -> float:
    with bench(pixels=PIXELS) as desk:
        desk.agent.stop()
        desk.run_bare(SECONDS + 0.5, "pwm")
        return rate([each.time_s for each in desk.pi.transfers(18)])


def rates() -> None:
    cases: dict[str, Callable[[], list[float]]] = {
        "8 x 1,024 by PIO, one light, older kernel": lambda: by_pio(1, queues=False),
        "8 x 1,024 by PIO, one light, newer kernel": lambda: by_pio(1, queues=True),
        "8 x 1,024 by PIO, eight lights, older kernel": lambda: by_pio(8, queues=False),
        "8 x 1,024 by PIO, eight lights, newer kernel": lambda: by_pio(8, queues=True),
        "4 x 1,024 on four SPI buses, one 64x64 matrix": by_spi,
    }
    print("| Pixels | Frames a second | A bare loop | Share |\n|---|---|---|---|")
    found = []
    for name, case in cases.items():
        ours, bare = map(statistics.median, zip(*(case() for _ in range(ROUNDS)), strict=True))
        print(f"| {name} | {ours:.1f} | {bare:.1f} | {ours / bare:.1%} |")
        found.append(ours)
    ours, theirs = 8 * PIXELS * min(found[:2]), 2 * PIXELS * by_pwm()
    print(
        f"\nOne light on PIO gets {ours:,.0f} pixels a second, {ours / theirs:.1f} times the "
        f"{theirs:,.0f} of rpi_ws281x on both PWM channels."
    )


def boards() -> None:
    with ExitStack() as stack:
        four = [stack.enter_context(StandInWled(PIXELS)) for _ in range(4)]
        desk = stack.enter_context(bench(**light([each.keys for each in four])))
        desk.show(effect="Rainbow")
        time.sleep(SECONDS + 0.5)
        arrived = min(rate(each.pushed_at) for each in four)
        shown = min(rate(each.shown_at) for each in four)
    print(
        f"Of 4,096 pixels on four boards, {arrived:.1f} frames a second arrive; {shown:.1f} show."
    )


def layout(effect: str, width: int, height: int) -> Keys:
    on_a_grid = EFFECTS[effect].layout in ("grid", "both")
    return {"matrix": {"width": width, "height": height}} if on_a_grid else {}


def drawing_s(effect: str) -> float:
    rig = Rig.of(**light([{}], **layout(effect, 32, 32)))
    rig.set(state="ON", effect=effect, color="#ff8020", brightness=255)
    rig.wait(10)
    rig.frame()
    began = time.process_time()
    rig.film(2, fps=30)
    return time.process_time() - began


def paced(effect: str, **keys: Any) -> tuple[float, float]:
    """The whole agent's CPU time for a frame, and its frames a second."""
    with bench(model="pi5", record=False, **keys) as desk:
        desk.show(effect=effect, color="#ff8020", brightness=255)
        time.sleep(2)  # past the save
        began = desk.cpu_s(), time.monotonic()
        fps = desk.frame_rate(SECONDS)
        return (desk.cpu_s() - began[0]) / (time.monotonic() - began[1]) / fps, fps


def cpu() -> None:
    ranked = sorted(EFFECTS, key=drawing_s)
    print("| Paced CPU for a frame, ms | 1,024 on SPI | 8,192 by PIO | Ratio |\n|---|---|---|---|")
    for effect in ranked[len(ranked) // 2 - 1 :][:3]:
        lights = (
            light([{}], **layout(effect, 32, 32)),
            light(on_pio(PIO_PINS), **layout(effect, 128, 64)),
        )
        rounds = [[paced(effect, **each)[0] for each in lights] for _ in range(ROUNDS)]
        small, large = map(statistics.median, zip(*rounds, strict=True))
        print(f"| {effect} | {small * 1e3:.3f} | {large * 1e3:.3f} | {large / small:.1f} |")


def beside_the_release() -> None:
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", RELEASE, "edge_agent"], cwd=CHECKOUT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        released = Path(folder, "pixelwire")
        released.write_text(f"#!{sys.executable}\nimport edge_agent.__main__\n")
        released.chmod(0o755)
        agents = {"This checkout": None, f"Commit {RELEASE}": released}
        rounds = [
            [paced("Rainbow", installed=each, **light([{}])) for each in agents.values()]
            for _ in range(ROUNDS)
        ]
    print("| 1,024 pixels on one pin | Frames a second | Paced CPU, ms |\n|---|---|---|")
    for name, found in zip(agents, zip(*rounds, strict=True), strict=True):
        cpu_s, fps = map(statistics.median, zip(*found, strict=True))
        print(f"| {name} | {fps:.2f} | {cpu_s * 1e3:.3f} |")
