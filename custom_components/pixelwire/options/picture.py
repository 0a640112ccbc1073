"""Draws a screen's layout, with the little SVG that a dialog's Markdown lets through."""

from itertools import pairwise

from ..agent.models import Grid

_WIDTH, _HEIGHT, _LARGEST_CELL = 280, 220, 24  # in CSS pixels; it fits a phone
_ROOMY_CELL = 6  # a smaller one has no room for a gap or a wire
_GRAY, _BLUE, _GREEN = "#888888", "#039be5", "#00c853"  # each shows on light and on dark


def draw(grid: Grid, *, wired: bool) -> str:
    """Return a square for each pixel, the first in green, and if `wired` the chain's way."""
    size = min(_WIDTH / grid.width, _HEIGHT / grid.height, _LARGEST_CELL)
    unplaced = set(grid.unplaced)
    cells = [cell for pixel, cell in enumerate(grid.cells) if pixel not in unplaced]
    places = [(cell % grid.width, cell // grid.width) for cell in cells]
    pitch = 2 if size >= _ROOMY_CELL else 1

    def squares(places: list[tuple[int, int]], color: str) -> str:
        # A line is always 1 wide, so a square is one that is 1 long.
        middles = (((x + 0.5) * pitch, (y + 0.5) * pitch) for x, y in dict.fromkeys(places))
        way = "".join(f"M{x - 0.5} {y}h1" for x, y in middles)
        return f'<path stroke="{color}" transform="scale({size / pitch:.3f})" d="{way}"></path>'

    parts = [squares(places, _BLUE), squares(places[:1], _GREEN)]
    if wired and size >= _ROOMY_CELL:
        # Step by step, since a path of several would be filled.
        stops = [f"{(x + 0.5) * size:.1f} {(y + 0.5) * size:.1f}" for x, y in places]
        way = "".join(f"M{start}L{end}" for start, end in pairwise(stops))
        parts.insert(0, f'<path stroke="{_GRAY}" d="{way}"></path>')
    frame = f'width="{grid.width * size:.0f}" height="{grid.height * size:.0f}"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {frame}>{"".join(parts)}</svg>'
