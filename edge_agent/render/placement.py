"""How a picture that is drawn on a canvas lands on a light's pixels."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from edge_agent.lights.look import Join
from edge_agent.model.config import SegmentConfig
from edge_agent.model.grid import SIDE, Grid, Points
from edge_agent.render.effects.base import Canvas, Floats, Layout


class Placement:
    def __init__(
        self,
        light: SegmentConfig,
        grid: Grid | None,
        layout: Layout,
        join: Join | None = None,
        *,
        points: Points = (),
        in_3d: bool = False,
        spacing: tuple[int, int] = (1, 0),
    ) -> None:
        """`points` are those of a 3D shape, and `in_3d` says that the effect can draw on them.

        `spacing` is how many pixels act as one, and how many then stay dark.
        """
        if join and join.total and layout != "grid":  # its pixels are a stretch of a longer line
            places = np.arange(light.pixels, dtype=np.intp)
            places = join.start + (places[::-1] if light.reverse != join.reverse else places)
            places = np.roll(places, light.shift) % join.total  # it may have been made longer since
            self.canvas, layout = Canvas(width=join.total), "line"
        else:
            if layout in ("both", "space"):
                layout = "grid" if grid and grid.height > 1 else "line"
            light = replace(light, reverse=light.reverse != bool(join and join.reverse))
            if points and in_3d:
                solid = points if layout == "grid" else _folded(light, points)
                self.canvas = Canvas(width=len(solid), solid=solid)
                places = np.arange(len(solid), dtype=np.intp)
            else:
                self.canvas, places = _place(light, grid, layout, points)
        size, period = spacing[0], sum(spacing)
        if grid and layout != "scatter" and not (join and join.total and layout == "line"):
            step = np.arange(len(places)) % period  # a picture keeps its shape
            places = places[np.arange(len(places)) - step]
        else:
            places, step = np.divmod(places, period)
            self.canvas = replace(self.canvas, width=-(-self.canvas.width // period))
        self.lit = (step < size).astype(np.float32)[:, None]  # 1 or 0 for each pixel
        self.lit[list(grid.unplaced if grid and layout == "grid" else ())] = 0
        self._dark = np.flatnonzero(self.lit == 0)
        straight = np.array_equal(places, np.arange(self.canvas.pixels))
        self._places = None if straight and not len(self._dark) else places

    def put(self, picture: Floats) -> Floats:
        """The canvas's rows in the order of the chain."""
        if self._places is None:
            return picture
        placed = picture.take(self._places, axis=0)
        if len(self._dark):
            placed[self._dark] = 0
        return placed


def _folded(light: SegmentConfig, points: Points) -> Points:
    """What mirror and reverse do along a line, they do up the trunk."""
    if light.mirror:
        top = max(y for _, y, _ in points)
        points = tuple((x, top - 2 * abs(y), z) for x, y, z in points)
    return tuple((x, -y, z) for x, y, z in points) if light.reverse else points


def _place(
    light: SegmentConfig, grid: Grid | None, layout: Layout, points: Points
) -> tuple[Canvas, NDArray[np.intp]]:
    if grid and layout == "grid":
        return Canvas(width=grid.width, height=grid.height), np.array(grid.cells, np.intp)
    ring = light.ring
    if grid and layout != "scatter":
        layout = layout if grid.height > 1 else "line"
        length, places = _lay_line(grid, layout, points)
        ring = ring or layout == "around"
    else:
        length, places = light.pixels, np.arange(light.pixels, dtype=np.intp)
    if light.mirror:  # from both ends to the middle
        length, places = (length + 1) // 2, np.minimum(places, length - 1 - places)
    if light.reverse:
        places = length - 1 - places
    places = np.roll(places, light.shift)
    return Canvas(width=length, ring=ring and not light.mirror), places


def _lay_line(grid: Grid, layout: Layout, points: Points) -> tuple[int, NDArray[np.intp]]:
    """How long a line covers the grid, and which of its pixels each LED shows."""
    y, x = np.divmod(np.array(grid.cells, np.intp), grid.width)
    up = grid.height - 1 - y
    if layout == "upright" or (layout == "line" and points and grid.height > grid.width):
        return grid.height, up
    if layout == "line":
        return grid.width, x
    if layout == "slant":
        return grid.width + grid.height - 1, x + up
    across, down = x - (grid.width - 1) / 2, y - (grid.height - 1) / 2
    angles, distances = np.arctan2(across, -down), np.hypot(across, down)  # clockwise from the top
    if points:  # round the trunk from the front, and out in every direction
        solid = np.array(points) * (max(grid.width, grid.height) / SIDE)
        angles, distances = np.arctan2(-solid[:, 0], solid[:, 2]), np.linalg.norm(solid, axis=1)
        distances -= distances.min()  # a tree is hollow
    if layout == "around":
        length = 2 * (grid.width + grid.height)
        return length, np.rint(angles / math.tau * length).astype(np.intp) % length
    # From the middle of the line to its end, in steps of half a pixel.
    out = np.rint(2 * distances).astype(np.intp)
    half = int(out.max()) + 1
    return 2 * half, half + out
