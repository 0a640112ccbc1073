"""What a day of Adaptive Lighting writes to the SD card, on a simulated clock."""

import argparse
import math
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from edge_agent.lights.state import StripState
from edge_agent.store import creations
from edge_agent.store.file import StateFile
from edge_agent.store.format import Saved
from testbed.core.rig import Rig

DAY_S, EVERY_S, TRANSITION_S = 86_400, 90, 45
BLOCK_BYTES = 4096


class Wear(NamedTuple):
    writes: int
    megabytes: float  # in whole blocks


def furnished(segments: int, presets: int) -> Rig:
    """Each segment has a look of its own, which also fills the memory of looks for scenes."""
    parts = [{"name": f"S{n}", "start": 10 * n, "pixels": 10} for n in range(segments)]
    rig = Rig.of(pixels=10 * segments, segments=parts)
    for number in range(max(presets, 40)):
        rig.set(state="ON", effect="Comet" if number % 2 else "off", speed=number % 100)
        for n in range(min(segments, 4)):
            rig.set(f"s{n}", color=[number, 60 * n, 255 - number], brightness=100 + number)
        rig.wait(60)
        if number < presets:
            rig.act("save_preset", name=f"Preset {number}")
    return rig


def measure(segments: int, presets: int, commands: int = DAY_S // EVERY_S) -> Wear:
    """Each write that the agent would ask for goes to real files."""
    rig, writes, blocks = furnished(segments, presets), 0, 0
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        file, saved = StateFile(folder), Saved(id="bench", strips={"desk": rig.state})
        file.write(saved)

        def write(state: StripState) -> None:
            nonlocal saved, writes, blocks
            before = {path: path.stat().st_ino for path in folder.iterdir()}
            saved = creations.revised(saved, replace(saved, strips={"desk": state}))
            file.write(saved)
            for path in folder.iterdir():
                if path.stat().st_ino != before.get(path):
                    writes += 1
                    blocks += math.ceil(path.stat().st_size / BLOCK_BYTES)

        rig.on_write = write
        for number in range(commands):
            level = 100 + number % 150
            rig.set(state="ON", brightness=level, color_temp=20 * level, transition=TRANSITION_S)
            rig.wait(EVERY_S)
    return Wear(writes, blocks * BLOCK_BYTES / 1e6)


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    print("| Segments | Presets | Writes | MB |\n|---|---|---|---|")
    for segments, presets in ((4, 10), (4, 100), (40, 10), (40, 100)):
        wear = measure(segments, presets)
        print(f"| {segments} | {presets} | {wear.writes:,} | {wear.megabytes:.1f} |")


if __name__ == "__main__":
    main()
