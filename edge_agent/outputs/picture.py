"""Pixels as lines of coloured terminal text."""

import math

import numpy as np
from numpy.typing import NDArray

from edge_agent.model.chain import Chain
from edge_agent.model.channels import channels_of
from edge_agent.model.config import StripConfig
from edge_agent.model.grid import Grid
from edge_agent.wire.encoder import Frame

_Image = NDArray[np.int16]  # (rows, columns, 3); negative where there is no pixel
_UNLIT = 38  # a dark pixel stays visible on a black terminal
_CUBE_STEPS = (48, 115, 155, 195, 235)  # between the levels of the 256-colour palette


def draw(strip: StripConfig, colors: Frame, width: int, height: int, *, rgb: bool) -> list[str]:
    """A title and a picture, in at most `width` by `height` cells. `rgb`: 24-bit colour works."""
    seen = _as_seen(channels_of(strip).to_rgb(colors), strip.gamma)
    rows = max(1, height - 1)
    if strip.grid:
        lines, step = _matrix(seen, strip.grid, strip.chain, width, rows, rgb)
        size = f"{strip.grid.width}x{strip.grid.height}"
    else:
        lines, step = _strip(seen, width, rows, rgb)
        size = f"{strip.pixels} pixel{'s' if strip.pixels > 1 else ''}"
    scale = f", at 1:{step}" if step > 1 else ""
    title = f"\x1b[1m{strip.name}\x1b[0m \x1b[2m{size}, {strip.chip.name}{scale}\x1b[0m"
    return [title, *lines][-height:]


def _as_seen(colors: Frame, gamma: float) -> _Image:
    """The terminal applies a gamma of its own, so the strip's is undone."""
    seen: _Image = np.rint(255 * (colors / 255) ** (1 / gamma)).astype(np.int16)
    # The lift fades out as a pixel brightens, so that colours stay pure.
    seen += np.maximum(_UNLIT - seen.max(axis=1, keepdims=True), 0)
    return seen


def _shrink(image: _Image, down: int, across: int) -> _Image:
    """Keeps the brightest of each block, so that a lone lit pixel is not lost."""
    image = np.maximum.reduceat(image, range(0, image.shape[0], down), axis=0)
    return np.maximum.reduceat(image, range(0, image.shape[1], across), axis=1)


def _strip(seen: _Image, width: int, rows: int, rgb: bool) -> tuple[list[str], int]:
    step = math.ceil(len(seen) / (width * rows))
    dot = "\u25cf " if len(seen) * 2 <= width else "\u25cf"
    dots = [f"\x1b[38;{_code(c, rgb)}m{dot}" for c in _shrink(seen[None], 1, step)[0].tolist()]
    lines = ["".join(dots[at : at + width]) + "\x1b[0m" for at in range(0, len(dots), width)]
    return lines, step


def _matrix(
    seen: _Image, grid: Grid, chain: Chain, width: int, rows: int, rgb: bool
) -> tuple[list[str], int]:
    cells = np.full((grid.height * grid.width, 3), -1, np.int16)
    cell_of = np.array(grid.cells) + 1  # from 1, which leaves 0 for an LED without a place
    cell_of[list(grid.unplaced)] = 0
    cell_of = chain.spread(cell_of)
    np.maximum.at(cells, cell_of[cell_of > 0] - 1, seen[cell_of > 0])
    image = cells.reshape(grid.height, grid.width, 3)
    if grid.width * 2 <= width and grid.height <= rows:
        return [
            "".join("  " if c[0] < 0 else f"\x1b[38;{_code(c, rgb)}m\u25cf " for c in row)
            + "\x1b[0m"
            for row in image.tolist()
        ], 1
    # Half blocks put two square pixels in each cell.
    step = math.ceil(max(grid.width / width, grid.height / (2 * rows)))
    image = np.maximum(_shrink(image, step, step), 0)
    image = np.pad(image, ((0, len(image) % 2), (0, 0), (0, 0)))
    return [
        "".join(
            f"\x1b[38;{_code(top, rgb)};48;{_code(bottom, rgb)}m\u2580"
            for top, bottom in zip(upper, lower, strict=True)
        )
        + "\x1b[0m"
        for upper, lower in zip(image[::2].tolist(), image[1::2].tolist(), strict=True)
    ], step


def _code(color: list[int], rgb: bool) -> str:
    if rgb:
        return f"2;{color[0]};{color[1]};{color[2]}"
    if max(color) < _CUBE_STEPS[0]:
        return f"5;{232 + max(color) // 10}"  # a grey, as the cube has only black here
    red, green, blue = (sum(level >= step for step in _CUBE_STEPS) for level in color)
    return f"5;{16 + 36 * red + 6 * green + blue}"
