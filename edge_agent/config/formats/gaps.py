"""WLED's gap files: for each cell of a matrix, -1 for no LED, 0 for an unused one, or 1."""

from typing import Any

from edge_agent.config.formats.shape import FormatError, Point, Shape, refuse_too_many, whole

KIND = "a WLED gap file"


def are_gaps(cells: list[Any]) -> bool:
    """Looks only at the first cells, so that a wrong entry further on gets its own error."""
    return len(cells) > 3 and all(isinstance(c, float) and c in (-1, 0, 1) for c in cells[:4])


def read(cells: list[Any], width: int | None, *, serpentine: bool) -> Shape:
    """The file says nothing of the wiring, which WLED keeps with its panels."""
    if not width:
        raise FormatError(f"is {KIND}, which doesn't say how long a row is; give its width too")
    if len(cells) % width:
        raise FormatError(f"has {len(cells):,} cells, which fill no rows of {width}; correct width")
    cells = [whole(c, "it", f"entry {number}", -1, 1) for number, c in enumerate(cells, 1)]
    refuse_too_many(len(cells) - cells.count(-1))
    height = len(cells) // width
    points = [
        Point(x, y, f"entry {y * width + x + 1}") if cells[y * width + x] else None
        for y in range(height)
        for x in range(width)[:: -1 if serpentine and y % 2 else 1]
        if cells[y * width + x] >= 0
    ]
    return Shape(
        kind=KIND,
        points=points,
        up="-y",
        size=(width, height),
        takes_width=True,
        assumed=""
        if serpentine
        else "Every row is taken to run from the left; if not, set map.serpentine.",
    )
