"""Frame rate, CPU time beside three peers, latency and the cost of a still strip."""

import argparse
import json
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

import psutil

from benchmarks.bench import COMMAND, bench
from edge_agent.wire.chips import CHIPS
from testbed.emulated_pi import EmulatedPi
from testbed.mosquitto import Mosquitto
from testbed.probe import Probe

FIVE_CHIPS = ("xgb-2812", "xgb-1815", "xl-5050", "mingtu-5050", "zrgb-2020c")
MODELS = ("pi3", "pi4", "pi5")
COMMANDS = 1000
STILL_S = 60


def frame_rates() -> None:
    print("| Chip | Pi 3 | Pi 4 | Pi 5 |\n|---|---|---|---|")
    for chip in FIVE_CHIPS:
        print(f"| {chip} | {' | '.join(frame_rate(chip, model) for model in MODELS)} |")


def frame_rate(chip: str, model: str) -> str:
    with bench(model=model, chip=chip, pixels=1024) as desk:
        desk.show(effect="Rainbow")
        fps = desk.frame_rate(4)
        pulses = desk.pi.transfers()[-1].pulses()
    bit_s = statistics.mean(map(sum, pulses[:-1])) / 1e9
    wire_fps = 1 / (len(pulses) * bit_s + CHIPS[chip].reset_us / 1e6)
    return f"{fps:.1f} ({fps / wire_fps:.1%})"


def frame_costs(*, paced: bool) -> dict[str, dict[str, list[float]]]:
    with tempfile.TemporaryDirectory() as folder:
        pi = EmulatedPi(Path(folder), buses=(0, 3, 4), record=False)
        if not paced:
            pi.state.real_spi_hz = 1 << 60
        command = [sys.executable, "-m", "benchmarks.frame_cost", *["paced"] * paced]
        return dict(json.loads(subprocess.check_output(command, env=os.environ | pi.env)))


def contestants(found: dict[str, dict[str, list[float]]]) -> dict[str, list[float]]:
    ranked = sorted(found["1024"].values())
    return {
        "Pixelwire, median effect": ranked[len(ranked) // 2],
        "Pixelwire, slowest effect": ranked[-1],
        **found["peers"],
    }


def cpu() -> None:
    found = frame_costs(paced=False)
    warm, paced = contestants(found), contestants(frame_costs(paced=True))

    def cost(column: dict[str, list[float]], name: str) -> str:
        return f"{column[name][0] * 1e3:.3f} ({column[name][0] / column['rpi_ws281x'][0]:.2f})"

    print("| 1,024 pixels | Back to back, ms | Paced, ms | Paced, fps |\n|---|---|---|---|")
    for name in warm:
        print(f"| {name} | {cost(warm, name)} | {cost(paced, name)} | {1 / paced[name][1]:.1f} |")
    ours, long = found["1024"], found["10240"]
    print(f"\nThe slowest of {len(ours)} effects is {max(ours, key=ours.__getitem__)}.")
    growth = {name: long[name][0] / ours[name][0] for name in ours}
    worst = max(growth, key=growth.__getitem__)
    print(
        f"10,240 pixels cost {statistics.median(growth.values()):.1f} times as much for the "
        f"median effect, and {growth[worst]:.1f} times at most ({worst})."
    )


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
                time.sleep(chance.uniform(0.02, 0.04))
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
    parts = {"rate": frame_rates, "cpu": cpu, "latency": latency, "still": still}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts)
    only = parser.parse_args().only
    for name, part in parts.items():
        if only in (None, name):
            part()
            print()


if __name__ == "__main__":
    main()
