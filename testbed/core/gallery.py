"""Draws docs/gallery.md and its pictures from the effects and palettes themselves."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from edge_agent.config.tree import Tree, view_of
from edge_agent.model.config import SegmentConfig
from edge_agent.model.grid import Grid
from edge_agent.render.effects import EFFECTS, Canvas, Effect, Knobs, Sound
from edge_agent.render.effects.sound import SOUND_EFFECTS
from edge_agent.render.fonts.icons import icons
from edge_agent.render.palettes import PALETTES, gradient
from edge_agent.render.placement import Placement
from edge_agent.sound.spectrum import STEP_S
from testbed.core.hearing import hear
from testbed.core.music import song

DOCS = Path(__file__).parents[2] / "docs"
PICTURES = "images/effects"
SIZE = (240, 120)
SWATCH_SIZE = (240, 24)

_SHOWN = [*EFFECTS.values(), *SOUND_EFFECTS.values()]
_STRIP, _STRIP_S = Canvas(width=60), 10
_SLOW_S = {"Sunrise": 600, "Sunset": 600, "Color Loop": 24, "Gradient": 60, "Clock": 120}
_CLOCK_S = (10 * 60 + 9) * 60  # nine minutes past ten
_MATRIX, _MATRIX_FRAMES, _FRAME_MS = Canvas(width=24, height=12), 50, 80
_TREE, _TREE_SIZE = view_of(Tree(turns=12), 300).points, (88, 120)
_COLOR = np.array([0.1, 0.75, 1], dtype=np.float32)

_FLASHES = "\N{HIGH VOLTAGE SIGN}"

_INTRODUCTION = f"""\
<!-- Written by scripts/gallery. -->
# Gallery

Find an [effect](effects.md) or a [palette](#palettes) here. Those under Sound need
[a source of sound](sound-and-streams.md#sound).

A still picture shows a strip from left to right, with {_STRIP_S} seconds running downwards.
A moving one shows a matrix or a [tree](matrices.md#trees). Effects that take the light's colour are
drawn in blue. Brown and grey are dim orange and dim white on LEDs.

{_FLASHES} marks an effect that can [flash](effects.md#flashing) at some settings, though not at the
default ones shown here.
"""


def _file(kind: str, name: str) -> str:
    return f"{kind}-{name.lower().replace(' ', '-')}.png"


def on_matrix(effect: Effect, width: int, height: int) -> Placement:
    """Lay the effect on a matrix whose rows are all wired from the left."""
    light = SegmentConfig(id="matrix", name="Matrix", start=0, pixels=width * height)
    grid = Grid(width=width, height=height, cells=tuple(range(light.pixels)))
    return Placement(light, grid, effect.layout)


@cache
def _music() -> list[Sound]:
    """The figures of each step, from when the tempo is known."""
    return list(hear(song("house", 120, 9)))[round(6 / STEP_S) :]


def _film(effect: Effect, canvas: Canvas, frames: int, seconds: float) -> NDArray[np.float32]:
    draw = effect.prepare(canvas)
    knobs = Knobs(color=_COLOR, intensity=0.5, palette=PALETTES[effect.palette])
    start = _CLOCK_S if effect.tells_time else 0
    times = start + np.arange(frames) * _SLOW_S.get(effect.name, seconds) / frames
    heard = [_music()[int(t / STEP_S)] if effect.listens else knobs.sound for t in times]
    return np.array(
        [draw(float(t), replace(knobs, sound=s)).copy() for t, s in zip(times, heard, strict=True)]
    )


def _on_tree(film: NDArray[np.float32]) -> NDArray[np.float32]:
    """Pictures of the tree from a little above, with the pixels behind it fainter."""
    width, height = (side // 2 for side in _TREE_SIZE)
    frames = np.zeros((len(film), height, width, 3), np.float32)
    points = Canvas(width=len(_TREE), solid=_TREE).points * (0.92 * height)
    for pixel in points[:, 2].argsort():
        x, y, z = points[pixel]
        row, column = math.floor(height / 2 - y + 0.1 * z), math.floor(width / 2 + x)
        frames[:, row : row + 1 + (z >= 0), column] = film[:, pixel, None] * (1 if z >= 0 else 0.4)
    return frames


def _files(effect: Effect) -> tuple[str | None, str | None, str | None]:
    """Name its picture on a strip, and on a matrix and a tree where it has a form for those."""
    tree = _file("tree", effect.name) if effect.in_3d else None
    own = _file("effect", effect.name)
    if effect.layout == "grid":
        return None, own, tree
    return own, _file("matrix", effect.name) if effect.layout == "both" else None, tree


def pictures() -> Iterator[tuple[str, NDArray[np.float32], tuple[int, int]]]:
    """Give each file's name, its (frames, rows, columns, 3) values, and the size to show it at."""
    seconds = _MATRIX_FRAMES * _FRAME_MS / 1000
    for effect in _SHOWN:
        strip, matrix, tree = _files(effect)
        if strip:
            yield strip, _film(effect, _STRIP, SIZE[1], _STRIP_S)[None], SIZE
        if matrix:
            film = _film(effect, _MATRIX, _MATRIX_FRAMES, seconds)
            yield matrix, film.reshape(-1, _MATRIX.height, _MATRIX.width, 3), SIZE
        if tree:
            film = _film(effect, Canvas(width=len(_TREE), solid=_TREE), _MATRIX_FRAMES, seconds)
            yield tree, _on_tree(film), _TREE_SIZE
    for name, palette in PALETTES.items():
        blend = gradient(palette.colors, SWATCH_SIZE[0])
        yield _file("palette", name), blend[None, None], SWATCH_SIZE


def _save(path: Path, frames: NDArray[np.float32], size: tuple[int, int]) -> None:
    count, rows, columns, _ = frames.shape
    sheet = Image.fromarray(np.rint(frames * 255).astype(np.uint8).reshape(-1, columns, 3))
    if count > 1:  # the frames of an animated PNG share one set of colours
        sheet = sheet.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1)
    first, *others = (
        sheet.crop((0, top, columns, top + rows)).resize(size, Image.Resampling.NEAREST)
        for top in range(0, count * rows, rows)
    )
    first.save(path, save_all=bool(others), append_images=others, duration=_FRAME_MS, optimize=True)


def _row(effect: Effect) -> str:
    labels = {
        "color": "colour",
        "palette": f"palette ({effect.palette})",
        "speed": "speed",
        "intensity": "intensity",
    }
    controls = ", ".join(label for control, label in labels.items() if control in effect.controls)
    span = f" Shown over {_SLOW_S[effect.name]} seconds." if effect.name in _SLOW_S else ""
    shown = " ".join(f"![{effect.name}]({PICTURES}/{name})" for name in _files(effect) if name)
    mark = f" {_FLASHES}" if effect.flashes else ""
    return f"| {shown} | **{effect.name}**{mark}<br>{effect.description}{span} | {controls} |"


def page() -> str:
    lines = [_INTRODUCTION]
    for category, effects in itertools.groupby(_SHOWN, lambda each: each.category):
        lines += [f"## {category.title()}", "", "| Picture | Effect | Controls |", "|---|---|---|"]
        lines += [*map(_row, effects), ""]
    lines += ["## Palettes", ""]
    lines += [f"- ![{name}]({PICTURES}/{_file('palette', name)}) {name}" for name in PALETTES]
    return "\n".join(lines) + "\n"


def _icon_sheet() -> Image.Image:
    columns, cell, side = 10, 80, 48
    sheet = Image.new("RGB", (columns * cell, -(-len(icons()) // columns) * cell))
    for number, (name, dots) in enumerate(icons().items()):
        left, top = number % columns * cell, number // columns * cell + 8
        icon = Image.fromarray(dots).resize((side, side), Image.Resampling.NEAREST)
        sheet.paste(icon, (left + (cell - side) // 2, top))
        ImageDraw.Draw(sheet).text((left + cell // 2, top + side + 4), name, anchor="ma")
    return sheet


def main() -> None:
    folder = DOCS / PICTURES
    folder.mkdir(parents=True, exist_ok=True)
    stale = set(folder.glob("*.png"))
    for name, frames, size in pictures():
        _save(folder / name, frames, size)
        stale.discard(folder / name)
    for path in stale:
        path.unlink()
    _icon_sheet().save(DOCS / "images/icons.png", optimize=True)
    (DOCS / "gallery.md").write_text(page(), encoding="utf-8")
    print(f"Drew {len(_SHOWN)} effects and {len(PALETTES)} palettes for docs/gallery.md")


if __name__ == "__main__":
    main()
