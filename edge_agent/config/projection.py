"""Turns a shape's points into a grid: seen from the front, on cells of a fitting size.

A 3D shape also keeps its points, turned so that it stands upright.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from edge_agent.config.formats.shape import FormatError, Point, Shape
from edge_agent.model.grid import SIDE, Grid, Points

MAX_CELLS = 16_384
MAX_ROWS = 1024  # a line of text is drawn at the full height, so this bounds its memory

_Floats = NDArray[np.float64]

# For each axis that may point up, the one that points right. The second takes its place for a
# shape that would be seen edge on.
RIGHT_OF = {
    "z": ("x", "y"),
    "-z": ("x", "y"),
    "y": ("x", "z"),
    "-y": ("x", "z"),
    "x": ("y", "z"),
    "-x": ("-y", "z"),
}


@dataclass(frozen=True, kw_only=True)
class View:
    grid: Grid
    up: str
    points: Points  # none if it is flat
    scaled_down: bool  # from the cells that the file gives


def project(shape: Shape, up: str | None) -> View:
    placed = [each for each in shape.points if each]
    space = np.array([(each.x, each.y, each.z) for each in placed], np.float64)
    no_z = np.isnan(space[:, 2])
    space[no_z, 2] = 0 if no_z.all() else np.median(space[~no_z, 2])
    up = up or (shape.up == "z" and _trunk_along_y(space)) or shape.up or _guess_up(space)
    right, other = RIGHT_OF[up]
    if shape.up == "y" and up.endswith("x"):  # the table of axes assumes that y runs down
        right = "-y" if right == "y" else "y"
    if not np.ptp(_along(space, right)) and not shape.size:
        right = other
    if no_z.any() and (up.endswith("z") or (right == "z" and not no_z.all())):
        raise FormatError(
            "z is missing or no number, and the shape is seen with it; give one, or set map.up",
            placed[int(no_z.argmax())].where,
        )
    points = np.stack([_along(space, right), -_along(space, up)], axis=1)
    exact = shape.size is not None and _fits(np.array([shape.size]) - 1.0)
    if shape.size and exact and (right, up) == ("x", "-y"):
        places, (width, height) = points, shape.size
    else:
        places = _cells((points - points.min(axis=0)).round(9), placed)
        width, height = (int(side) + 1 for side in places.max(axis=0))
    # An LED with no place gets the cell of the next that has one.
    leds = np.flatnonzero([each is not None for each in shape.points])
    nearest = np.minimum(np.searchsorted(leds, range(len(shape.points))), len(leds) - 1)
    grid = Grid(
        width=width,
        height=height,
        cells=tuple(int(y * width + x) for x, y in places[nearest]),
        unplaced=tuple(led for led, each in enumerate(shape.points) if each is None),
    )
    solid = _upright(space, right, up, on_trunk=shape.on_trunk)
    return View(
        grid=grid,
        up=up,
        points=tuple(solid[each] for each in nearest) if solid else (),
        scaled_down=bool(shape.size) and not exact,
    )


def _upright(space: _Floats, right: str, up: str, *, on_trunk: bool) -> Points:
    """None for a shape whose depth is slight, as a scan gives to a flat one."""
    across, upwards = _along(np.eye(3), right), _along(np.eye(3), up)
    turned = space @ np.array([across, upwards, np.cross(across, upwards)]).T
    width, height, depth = np.ptp(turned, axis=0)
    if not 0 < min(width, height) < 10 * depth:
        return ()
    middle = np.zeros(3) if on_trunk else turned.mean(axis=0)
    middle[1] = turned[:, 1].min() + height / 2
    whole = np.rint((turned - middle) * (SIDE / max(width, height, depth))).astype(int)
    return tuple((x, y, z) for x, y, z in whole.tolist())


def _along(space: _Floats, axis: str) -> _Floats:
    return space[:, "xyz".index(axis[-1])] * (-1.0 if axis.startswith("-") else 1.0)


def _guess_up(space: _Floats) -> str:
    """Up is z, unless x and y already show the front, as of a relief or a column."""
    x, y, z = np.diff(np.percentile(space, [2, 98], axis=0), axis=0)[0]
    if z and not np.ptp(space[:, 0]):
        return "z"
    if z <= y / 4 or z <= x / 100:
        return "-y"
    taper_y, taper_z = abs(_taper(space, 1)), abs(_taper(space, 2))
    if max(taper_y, taper_z) > 0.5:
        return "z" if taper_z > taper_y else "-y"
    # From above, much of a shape hides under the rest.
    coarse = (space * max(8, len(space) ** 0.5) / max(x, y, z)).round()
    return "-y" if _distinct(coarse[:, :2]) > 1.2 * _distinct(coarse[:, ::2]) else "z"


def _trunk_along_y(space: _Floats) -> str | None:
    """The way up of a tree that stands along y, in a kind of file that mostly has z up."""
    taper = _taper(space, 1)
    if abs(taper) <= max(0.5, abs(_taper(space, 2))):
        return None
    return "y" if taper > 0 else "-y"


def _taper(space: _Floats, axis: int) -> float:
    """From -1 to 1: how much the shape narrows along an axis, as a tree does up its trunk."""
    others = np.delete(space, axis, axis=1)
    radius = np.hypot(*(others - others.mean(axis=0)).T)
    if len(space) < 20 or radius.std() <= 0.05 * radius.mean() or not np.ptp(space[:, axis]):
        return 0
    return -float(np.corrcoef(space[:, axis], radius)[0, 1])


def _cells(points: _Floats, read: list[Point]) -> _Floats:
    places = _on_lattice(points)
    if places is not None and _fits(places):
        return places
    places = _by_spacing(points)
    distances = np.abs(points - np.median(points, axis=0)).max(axis=1)
    if _crowded(places, points) and distances.max() > 20 * np.median(distances):
        stray = read[int(distances.argmax())]
        raise FormatError(
            f"({stray.x:.10g}, {stray.y:.10g}) is so far from the other pixels that the shape "
            f"doesn't fit {MAX_CELLS:,} cells; correct it, or move the parts of the shape "
            "closer together",
            stray.where,
        )
    return places


def _crowded(places: _Floats, points: _Floats) -> bool:
    return 2 * _distinct(places) < _distinct(points)


def _on_lattice(points: _Floats) -> _Floats | None:
    """The cells of points that already stand in rows and columns."""
    if (points == points.round()).all():
        return points / max(1, int(np.gcd.reduce(points.astype(np.int64), axis=None)))
    places = np.zeros_like(points)
    for axis, values in enumerate(points.T):
        gaps = np.diff(np.unique(values))
        if len(gaps):
            # Saved numbers are rounded, so the step comes from the whole span, not from one gap.
            exact = values * (gaps / gaps.min()).round().sum() / values.max()
            places[:, axis] = exact.round()
            if np.abs(exact - places[:, axis]).max() > 0.2:
                return None
    # Scattered points lie on a lattice too, but on one that is nearly empty.
    return places if (places.max(axis=0) + 1).prod() <= 3 * len(points) else None


def _by_spacing(points: _Floats) -> _Floats:
    """Square cells, about as large as the usual step from one pixel to the next."""
    steps = np.hypot(*np.diff(points, axis=0).T)
    size = float(np.median(steps[steps > 0]))
    if _distinct((points / size).round()) < _distinct(points):
        size /= 1.5  # a cell's diagonal is now shorter than a step
    while not _fits(places := (points / size).round()):
        size *= 1.05
    # A chain that jumps about has long steps, which say little of how close its pixels are.
    while _crowded(places, points) and _fits(finer := (points / (size := size / 1.2)).round()):
        places = finer
    return places


def _fits(places: _Floats) -> bool:
    width, height = places.max(axis=0) + 1
    return bool(width * height <= MAX_CELLS and height <= MAX_ROWS)


def _distinct(points: _Floats) -> int:
    return len(np.unique(points, axis=0))
