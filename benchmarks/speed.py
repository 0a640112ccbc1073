"""Frame rate, CPU time beside three peers, many outputs, latency and the cost of a still strip."""

import argparse
import json
import math
import multiprocessing
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import psutil

from benchmarks import outputs
from benchmarks.bench import COMMAND, bench
from benchmarks.frame_cost import AHEAD
from edge_agent.render.effects import EFFECTS
from edge_agent.wire.chips import CHIPS
from testbed.broker.mosquitto import Mosquitto
from testbed.broker.probe import Probe
from testbed.emulated_pi import EmulatedPi
from testbed.emulated_pi.analyser import Transfer

FIVE_CHIPS = ("xgb-2812", "xgb-1815", "xl-5050", "mingtu-5050", "zrgb-2020c")
MODELS = ("pi3", "pi4", "pi5")
OUTPUTS: dict[str, dict[str, Any]] = {
    "SPI": {},
    "rpi_ws281x on PWM": {"output": "ws281x", "gpio": 18, "chip": "ws2812b"},
    "rpi_ws281x on PCM": {"output": "ws281x", "gpio": 21, "chip": "ws2812b"},
}
# It works in Python, and so keeps the other threads out, as an effect on a slow processor would.
SLOW_EFFECT = """
import time

from edge_agent.render.effects import EFFECTS, effect

@effect("Slow")
def slow(canvas):
    rainbow = EFFECTS["Rainbow"].prepare(canvas)

    def draw(seconds, knobs):
        done_at = time.thread_time() + 0.010
        while time.thread_time() < done_at:
            pass
        return rainbow(seconds, knobs)

    return draw
"""
SET_AHEAD = "from edge_agent.runtime import driver\ndriver._MOST_AHEAD = "
COMMANDS = 1000
STILL_S = 30


def frame_rates() -> None:
    print("| Chip | Emulated Pi 3 | Emulated Pi 4 | Emulated Pi 5 |\n|---|---|---|---|")
    for chip in FIVE_CHIPS:
        rates = [rate for model in MODELS for rate in frame_rate(["Rainbow"], model, chip=chip)]
        print(f"| {chip} | {' | '.join(rates)} |")
    print("\n| Output | Rainbow | An effect that takes 10 ms |\n|---|---|---|")
    for name, keys in OUTPUTS.items():
        print(f"| {name} | {' | '.join(frame_rate(['Rainbow', 'Slow'], 'pi4', **keys))} |")
    print(f"| SPI, a bare loop that writes one ready frame | {bare_rate()} | |")


def frame_rate(effects: list[str], model: str, source: str = SLOW_EFFECT, **keys: Any) -> list[str]:
    keys = {"chip": "xl-5050", "pixels": 1024, **keys}
    with bench(model=model, effects=source, **keys) as desk:
        rates = []
        for effect in effects:
            desk.show(effect=effect)
            rates.append(desk.frame_rate(2.5))
        sent = desk.pi.transfers(keys.get("gpio", 10))[-1]
    return [with_share(fps, sent, keys["chip"]) for fps in rates]


def bare_rate() -> str:
    with bench(chip="xl-5050", pixels=1024) as desk:
        desk.show(effect="Rainbow")
        sent = desk.pi.transfers()[-1]
        desk.agent.stop()
        desk.run_bare(3, "spi", math.ceil(sent.clock_hz), len(sent.data), 0)
        first, *_, last = written = desk.pi.transfers()[-90:]
    return with_share((len(written) - 1) / (last.time_s - first.time_s), sent, "xl-5050")


def with_share(fps: float, sent: Transfer, chip: str) -> str:
    pulses = sent.pulses()
    bit_s = statistics.mean(map(sum, pulses[:-1])) / 1e9
    wire_fps = 1 / (len(pulses) * bit_s + CHIPS[chip].reset_us / 1e6)
    return f"{fps:.1f} ({fps / wire_fps:.1%})"


def frame_costs(*paced: str) -> dict[str, dict[str, list[float]]]:
    with tempfile.TemporaryDirectory() as folder:
        pi = EmulatedPi(Path(folder), buses=(0, 3, 4), record=False)
        if not paced:
            pi.state.real_spi_hz = 1 << 60
        command = [sys.executable, "-m", "benchmarks.frame_cost", *paced]
        env = os.environ | pi.env | {"OPENBLAS_NUM_THREADS": "1"}  # as the agent has
        return dict(json.loads(subprocess.check_output(command, env=env)))


def cpu() -> None:
    found = frame_costs()
    ours, long = found["1024"], found["10240"]
    ranked = sorted(ours, key=ours.__getitem__)
    # Pacing every effect would take long, and cold caches may reorder neighbours.
    middle, slowest = ranked[len(ranked) // 2 - 1 :][:3], ranked[-3:]
    paced = frame_costs(*middle, *slowest)
    middle.sort(key=paced["1024"].__getitem__)
    slowest.sort(key=paced["1024"].__getitem__)
    rows = {
        f"Pixelwire, median effect ({middle[1]})": ("1024", middle[1]),
        f"Pixelwire, slowest effect ({slowest[-1]})": ("1024", slowest[-1]),
        **{peer: ("peers", peer) for peer in found["peers"]},
    }
    print("| 1,024 pixels | Back to back, ms | Paced, ms | Paced, fps |\n|---|---|---|---|")
    for label, (group, name) in rows.items():
        costs = [(each[group][name][0], each["peers"]["rpi_ws281x"][0]) for each in (found, paced)]
        cells = " | ".join(f"{own * 1e3:.3f} ({own / peer:.2f})" for own, peer in costs)
        print(f"| {label} | {cells} | {1 / paced[group][name][1]:.1f} |")
    growth = {name: long[name][0] / ours[name][0] for name in ours}
    worst = max(growth, key=growth.__getitem__)
    print(
        f"\n10,240 pixels cost {statistics.median(growth.values()):.1f} times as much for the "
        f"median of {len(ours)} effects, and {growth[worst]:.1f} times at most ({worst})."
    )


def frames_ahead() -> None:
    ranked = sorted(EFFECTS, key=outputs.drawing_s)
    names = ranked[len(ranked) // 2], *ranked[-2:]
    found = frame_costs("--ahead", *names)
    print(f"| Most frames ahead | {' | '.join(names)} | 10 ms effect |\n|---|---|---|---|---|")
    for most in AHEAD:
        costs = [found[str(most)][name][0] / found["peers"]["rpi_ws281x"][0] for name in names]
        source = f"{SLOW_EFFECT}{SET_AHEAD}{most}"
        (slow,) = frame_rate(["Slow"], "pi4", source)
        print(f"| {most} | {' | '.join(f'{each:.2f}' for each in costs)} | {slow} |")


def latency() -> None:
    chance = random.Random(0)
    here, there = multiprocessing.Pipe()
    sent: dict[str, list[float]] = {COMMAND: [], "bare": []}
    with bench(pixels=60, max_current_ma=5000, transition=0) as desk:
        desk.show(color="#0000ff", brightness=255)
        listener = multiprocessing.get_context("fork").Process(
            target=listen, args=(desk.broker, there)
        )
        listener.start()
        here.recv()
        for number in range(COMMANDS):
            for topic, times in sent.items():
                time.sleep(chance.uniform(0.02, 0.03))
                times.append(time.monotonic())
                desk.probe.publish(topic, {"color": ("#ff0000", "#00ff00")[number % 2]}, qos=0)
        bare = here.recv()
        listener.join()
        transfers = desk.pi.transfers()
    changes = [b.time_s for a, b in pairwise(transfers) if a.data != b.data]
    print("| From publishing, ms | Median | 99th percentile |\n|---|---|---|")
    for name, starts, ends in (
        ("A command, to the start of the changed transfer", sent[COMMAND], changes[-COMMANDS:]),
        ("A bare message, to its subscriber", sent["bare"], bare),
    ):
        delays_ms = [(end - start) * 1000 for start, end in zip(starts, ends, strict=True)]
        if min(delays_ms) < 0:
            raise RuntimeError("a command was overtaken by the next; is the machine busy?")
        cuts = statistics.quantiles(delays_ms, n=100)
        print(f"| {name} | {cuts[49]:.2f} | {cuts[98]:.2f} |")


def listen(broker: Mosquitto, parent: Connection) -> None:
    with Probe(broker, "bare") as probe:
        parent.send(None)
        while len(probe.messages()) < COMMANDS:
            time.sleep(5)
        parent.send([message.time for message in probe.messages()])


def still() -> None:
    with bench(pixels=1024, record=False) as desk:
        desk.show(color_temp=2700)
        time.sleep(3)  # past the save
        process = psutil.Process(desk.agent.pid)
        before = sum(process.cpu_times()[:2])
        time.sleep(STILL_S)
        share = (sum(process.cpu_times()[:2]) - before) / STILL_S
        resident_mb = process.memory_info().rss / 1e6
    print(f"A still strip of 1,024 pixels: {share:.2%} of a core, {resident_mb:.0f} MB resident.")


def main() -> None:
    parts = {
        "rate": frame_rates,
        "cpu": cpu,
        "ahead": frames_ahead,
        "outputs": outputs.rates,
        "outputs-cpu": outputs.cpu,
        "boards": outputs.boards,
        "release": outputs.beside_the_release,
        "latency": latency,
        "still": still,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts)
    only = parser.parse_args().only
    for name, part in parts.items():
        if only in (None, name):
            part()
            print()


if __name__ == "__main__":
    main()
