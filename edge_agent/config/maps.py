"""A strip's `map:` key."""

import json
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

from edge_agent import checks
from edge_agent.config import sources
from edge_agent.config.formats import gaps
from edge_agent.config.formats.shape import FormatError, Shape
from edge_agent.config.projection import MAX_CELLS, RIGHT_OF, View, project
from edge_agent.model.grid import Grid, Points

SOURCES = ("file", "content", "points")


@dataclass(frozen=True, kw_only=True)
class Map:
    grid: Grid
    points: Points = field(repr=False)
    note: str  # how the file was understood
    up: str | None  # this and the next two are as the user gave them
    width: int | None
    serpentine: bool
    content: str = field(repr=False)


def _axis(value: Any) -> str:
    axis = str(value).strip().lower().removeprefix("+")
    if axis not in RIGHT_OF:
        raise checks.expected("x, y, z, -x, -y or -z", value)
    return axis


def _points(value: Any) -> str:
    if not isinstance(value, list):
        raise checks.expected("a list such as [[0, 0], [1, 0]]", value)
    return json.dumps(value, separators=(",", ":"))


def long_form(value: Any) -> Any:
    """A path or a list of points alone is short for a mapping with that one key."""
    if isinstance(value, dict):
        return {"content": json.dumps(value)} if "map" in value else value  # a ledmap, as data
    return {"points" if isinstance(value, list) else "file": value}


def map_key(file: checks.Check[Path]) -> checks.Check[Map]:
    keys = checks.section(
        {
            "file": file,
            "content": sources.content,
            "points": _points,
            "up": _axis,
            "width": checks.integer(1, MAX_CELLS),
            "serpentine": checks.boolean,
        }
    )

    def check(value: Any) -> Map:
        given = keys(long_form(value)) if isinstance(value, dict | list) else {"file": file(value)}
        if sources.one_of(given, *SOURCES) == "points":
            given["content"] = given["points"]
        with sources.reading(given) as content:
            return read_map(
                content, given.get("up"), given.get("width"), given.get("serpentine", False)
            )

    return check


@lru_cache(maxsize=1)  # a change of `up` or `width` parses the same text again
def _shape(content: str, width: int | None, serpentine: bool) -> Shape:
    from edge_agent.config.mapfile import read_shape  # only those who have a map pay for it

    return read_shape(content, width, serpentine=serpentine)


# A change of any setting checks every strip's map again. There is room for 16, and some trials.
@lru_cache(maxsize=24)
def read_map(
    content: str, up: str | None = None, width: int | None = None, serpentine: bool = False
) -> Map:
    shape = _shape(content, width, serpentine)
    if width and not shape.takes_width:
        raise FormatError(f"is {shape.kind}, which sets its own width; remove the key width")
    if serpentine and shape.kind != gaps.KIND:
        raise FormatError(f"is {shape.kind}, which has its own wiring; remove the key serpentine")
    view = project(shape, up)
    note = _note(shape, view, assumed=not up)
    return Map(
        grid=view.grid,
        points=view.points,
        note=note,
        up=up,
        width=width,
        serpentine=serpentine,
        content=content,
    )


def _note(shape: Shape, view: View, *, assumed: bool) -> str:
    grid = view.grid
    note = (
        f"The map is {shape.kind}: {len(grid.cells)} pixels on {grid.width} x {grid.height} cells"
    )
    note += ", scaled down to fit" if view.scaled_down else ""
    note += f", {len(grid.unplaced)} of them with no place." if grid.unplaced else "."
    note += " It has depth, which the 3D effects use." if view.points else ""
    note += f" {shape.assumed}" if shape.assumed else ""
    if assumed and (view.points or view.up != "-y"):
        note += f" It is seen from the front, assuming that {view.up} is up;"
        note += " if not, choose another axis (map.up)."
    if shape.takes_width and grid.height == 1:
        note += " It is one row; for a matrix, give its columns (map.width)."
    return note
