"""A strip's `matrix:` key."""

from pathlib import Path
from typing import Any

import numpy as np
import voluptuous as vol

from edge_agent import checks
from edge_agent.config.formats.shape import FormatError
from edge_agent.config.maps import read_map
from edge_agent.config.projection import MAX_CELLS as MAX_CELLS
from edge_agent.config.projection import MAX_ROWS as MAX_ROWS
from edge_agent.config.textfile import read_text
from edge_agent.errors import Cause, ConfigError
from edge_agent.model.grid import Grid

_WIRING: dict[str, checks.Check[Any]] = {
    "width": checks.integer(1, MAX_CELLS),
    "height": checks.integer(1, MAX_ROWS),
    "start": checks.choice("corner", ("top-left", "top-right", "bottom-left", "bottom-right")),
    "direction": checks.choice("direction", ("rows", "columns")),
    "serpentine": checks.boolean,
}
_PANELS = checks.section(_WIRING | {"rotate_alternate": checks.boolean}, ("width", "height"))


def _quarter_turns(value: Any) -> int:
    if (degrees := checks.integer(0, 270)(value)) % 90:
        raise vol.Invalid(
            Cause(
                f"expected 0, 90, 180 or 270, not {degrees}",
                "choice",
                value=degrees,
                choices="0, 90, 180, 270",
            )
        )
    return degrees


_MOUNTING: dict[str, checks.Check[Any]] = {
    "rotate": _quarter_turns,
    "flip": checks.choice("way", ("none", "horizontal", "vertical")),
}
_MATRIX = checks.section(_WIRING | _MOUNTING | {"panels": _PANELS}, ("width", "height"))


def wiring(value: Any) -> dict[str, Any]:
    """The keys, checked and with their defaults."""
    usual: dict[str, Any] = {"start": "top-left", "direction": "rows", "serpentine": True}
    screen = usual | _MATRIX(value)
    if "panels" in screen:
        screen["panels"] = (
            usual | {"serpentine": False, "rotate_alternate": False} | screen["panels"]
        )
    return screen


def matrix(value: Any) -> Grid:
    """The grid of one panel, or of equal panels in a chain."""
    screen = wiring(value)
    width, height = screen["width"], screen["height"]
    if width * height > MAX_CELLS:
        message = f"{width} x {height} is {width * height:,} pixels; the most is {MAX_CELLS:,}"
        raise vol.Invalid(Cause(message, "too_many_pixels", wanted=width * height, most=MAX_CELLS))
    panels = screen.get("panels", screen)
    for side in ("width", "height"):
        if screen[side] % panels[side]:
            raise vol.Invalid(
                Cause(
                    f"panels of {side} {panels[side]} don't fill a {side} of {screen[side]}; "
                    "give one panel's size here, and the whole screen's above",
                    "panels",
                    panel=panels[side],
                    whole=screen[side],
                ),
                ["panels", side],
            )
    across, down = panels["width"], panels["height"]
    upright = [y * width + x for x, y, _ in _walk(across, down, screen)]
    turned = [(down - 1) * width + across - 1 - cell for cell in upright]
    cells: list[int] = []
    for x, y, line in _walk(width // across, height // down, panels):
        panel = turned if line % 2 and panels.get("rotate_alternate") else upright
        cells += [y * down * width + x * across + cell for cell in panel]
    return _turned(width, height, cells, screen)


def _turned(width: int, height: int, cells: list[int], screen: dict[str, Any]) -> Grid:
    """The picture is flipped, and then turned clockwise on the screen."""
    y, x = np.divmod(cells, width)
    for _ in range(screen.get("rotate", 0) // 90):
        x, y, width, height = y, width - 1 - x, height, width
    if height > MAX_ROWS:
        raise vol.Invalid(
            Cause(
                f"makes {height:,} rows; the most is {MAX_ROWS:,}",
                "too_many_pixels",
                wanted=height,
                most=MAX_ROWS,
            ),
            ["rotate"],
        )
    x = width - 1 - x if screen.get("flip") == "horizontal" else x
    y = height - 1 - y if screen.get("flip") == "vertical" else y
    return Grid(width=width, height=height, cells=tuple((y * width + x).tolist()))


def _walk(width: int, height: int, keys: dict[str, Any]) -> list[tuple[int, int, int]]:
    """x, y and the number of the row or column, for each place in chain order."""
    start = keys["start"]
    xs = range(width)[:: -1 if start.endswith("right") else 1]
    ys = range(height)[:: -1 if start.startswith("bottom") else 1]
    by_rows = keys["direction"] == "rows"
    lines, along = (ys, xs) if by_rows else (xs, ys)
    back = along[::-1] if keys["serpentine"] else along
    return [
        (step, line, number) if by_rows else (line, step, number)
        for number, line in enumerate(lines)
        for step in (back if number % 2 else along)
    ]


def load_map(path: Path) -> Grid:
    """The grid that holds the shape in a map file."""
    try:
        return read_map(read_text(path)).grid
    except FormatError as error:
        raise ConfigError(error.in_file(path)) from None
