"""A strip's `matrix:` and `map:` keys, which both give a grid."""

from pathlib import Path
from typing import Any

import numpy as np
import voluptuous as vol
from numpy.typing import NDArray

from edge_agent import checks
from edge_agent.config.mapfile import read_points
from edge_agent.errors import ConfigError
from edge_agent.render.grid import Grid

MAX_CELLS = 16_384
MAX_ROWS = 1024  # a line of text is drawn at the full height, so this bounds its memory

_Floats = NDArray[np.float64]

_WIRING: dict[str, checks.Check[Any]] = {
    "width": checks.integer(1, MAX_CELLS),
    "height": checks.integer(1, MAX_ROWS),
    "start": checks.choice("corner", ("top-left", "top-right", "bottom-left", "bottom-right")),
    "direction": checks.choice("direction", ("rows", "columns")),
    "serpentine": checks.boolean,
}
_PANELS = checks.section(_WIRING | {"rotate_alternate": checks.boolean}, ("width", "height"))
_MATRIX = checks.section(_WIRING | {"panels": _PANELS}, ("width", "height"))


def matrix(value: Any) -> Grid:
    """The grid of one panel, or of equal panels in a chain."""
    screen = _MATRIX(value)
    width, height = screen["width"], screen["height"]
    if width * height > MAX_CELLS:
        raise vol.Invalid(
            f"{width} x {height} is {width * height:,} pixels; the most is {MAX_CELLS:,}"
        )
    panels = {"serpentine": False} | screen.get("panels", screen)
    for side in ("width", "height"):
        if screen[side] % panels[side]:
            raise vol.Invalid(
                f"panels of {side} {panels[side]} don't fill a {side} of {screen[side]}; "
                "give one panel's size here, and the whole screen's above",
                ["panels", side],
            )
    across, down = panels["width"], panels["height"]
    upright = [y * width + x for x, y, _ in _walk(across, down, screen)]
    turned = [(down - 1) * width + across - 1 - cell for cell in upright]
    cells: list[int] = []
    for x, y, line in _walk(width // across, height // down, panels):
        panel = turned if line % 2 and panels.get("rotate_alternate") else upright
        cells += [y * down * width + x * across + cell for cell in panel]
    return Grid(width=width, height=height, cells=tuple(cells))


def _walk(width: int, height: int, wiring: dict[str, Any]) -> list[tuple[int, int, int]]:
    """x, y and the number of the row or column, for each place in chain order."""
    start = wiring.get("start", "top-left")
    xs = range(width)[:: -1 if start.endswith("right") else 1]
    ys = range(height)[:: -1 if start.startswith("bottom") else 1]
    by_rows = wiring.get("direction", "rows") == "rows"
    lines, along = (ys, xs) if by_rows else (xs, ys)
    back = along[::-1] if wiring.get("serpentine", True) else along
    return [
        (step, line, number) if by_rows else (line, step, number)
        for number, line in enumerate(lines)
        for step in (back if number % 2 else along)
    ]


def load_map(path: Path) -> Grid:
    """The grid that holds the shape in a file of coordinates."""
    read = read_points(path, MAX_CELLS)
    points = np.array([(point.x, point.y) for point in read])
    points = (points - points.min(axis=0)).round(9)
    places = _on_lattice(points)
    if places is None or not _fits(places):
        places = _by_spacing(points)
        if 2 * _distinct(places) < _distinct(points):
            stray = read[int(np.abs(points - np.median(points, axis=0)).max(axis=1).argmax())]
            raise ConfigError(
                f"{path}, {stray.where}: ({stray.x:.10g}, {stray.y:.10g}) is so far from the other "
                f"pixels that the shape doesn't fit {MAX_CELLS:,} cells; correct it, or move "
                "the parts of the shape closer together"
            )
    width, height = (int(side) + 1 for side in places.max(axis=0))
    return Grid(width=width, height=height, cells=tuple(int(y * width + x) for x, y in places))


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
    return places


def _fits(places: _Floats) -> bool:
    width, height = places.max(axis=0) + 1
    return bool(width * height <= MAX_CELLS and height <= MAX_ROWS)


def _distinct(points: _Floats) -> int:
    return len(np.unique(points, axis=0))
