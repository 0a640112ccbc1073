"""Lays a line of text, and the icon beside it, on a screen."""

import math

import numpy as np

from edge_agent.lights.messages import pinned_columns, scroll_rate
from edge_agent.model.grid import Grid
from edge_agent.render.effects.base import Floats


def icon_columns(icon: bytes, rows: int, way: int = 1) -> Floats:
    """A square of red, green and blue bytes in the form of `Font.paint`, and a gap after it."""
    side = math.isqrt(len(icon) // 3)
    columns, top = np.zeros((rows, side + 1, 4), np.float32), (rows - side) // 2
    square = np.frombuffer(icon, np.uint8).reshape(side, side, 3)
    columns[top : top + side, :side, 1:] = square[:, ::way] / np.float32(255)
    return columns


def lay_out(
    grid: Grid, line: Floats, icon: bytes, scrolled_s: float | None, *, leftwards: bool = False
) -> Floats:
    """Give each cell's values from `Font.paint`. The line stands still if `scrolled_s` is None.

    A line that reads `leftwards` is laid out as in a mirror, so it comes in from the left.
    """
    way = -1 if leftwards else 1
    line = line[:, ::way]
    screen = area = np.zeros((grid.height, grid.width, 4), np.float32)
    if icon:
        picture = icon_columns(icon, grid.height, way)
        if pinned := pinned_columns(grid, picture.shape[1]):
            screen[:, :pinned], area = picture, screen[:, pinned:]
        else:
            line = np.hstack([picture, line])
    room, columns = area.shape[1], line.shape[1]
    if scrolled_s is None:
        left = max(0, (room - columns) // 2)
    else:  # in from the right; whole columns only, as half-lit ones blur
        left = room - 1 - int(scrolled_s * scroll_rate(grid)) % (columns + room)
    shown = line[:, max(0, -left) : room - left]
    area[:, max(0, left) : max(0, left) + shown.shape[1]] = shown
    return screen[:, ::way].reshape(-1, 4)
