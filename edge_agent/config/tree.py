"""A strip's `tree:` key, which describes a tree in place of a map."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import voluptuous as vol

from edge_agent import checks
from edge_agent.config.formats.cone import Cone
from edge_agent.config.formats.shape import Shape
from edge_agent.config.projection import View, project
from edge_agent.errors import Cause

_CONE = Cone(foot=0.33, top=0.03)  # as a fir: two thirds as wide as it is high
_KEYS = checks.section(
    {
        "turns": checks.number(1, 200),
        "strands": checks.integer(2, 500),
        "start": checks.choice("end", ("bottom", "top")),
        "clockwise": checks.boolean,
        "serpentine": checks.boolean,
    }
)


@dataclass(frozen=True, kw_only=True)
class Tree:
    turns: float | None = None  # of one string that is wound round it
    strands: int | None = None  # or how many run up and down
    start: str = "bottom"
    clockwise: bool = False  # seen from above
    serpentine: bool | None = None  # of strands: every second runs back


def tree(value: Any) -> Tree:
    given = _KEYS(value)
    if ("turns" in given) == ("strands" in given):
        raise vol.Invalid(
            Cause(
                "give either turns, for a string that is wound round the tree, "
                "or strands, for those that run up and down",
                "one_of",
                keys="turns, strands",
            )
        )
    if "strands" in given:
        given.setdefault("serpentine", True)
    elif "serpentine" in given:
        raise vol.Invalid(
            Cause("works only with strands; remove it", "missing", key="strands"), ["serpentine"]
        )
    return Tree(**given)


@lru_cache(maxsize=16)  # a change of any setting builds every strip again
def view_of(described: Tree, pixels: int) -> View:
    """The first pixel is at the front."""
    from_top = described.start == "top"
    if strands := described.strands:
        if pixels % strands or pixels < 2 * strands:
            raise vol.Invalid(
                Cause(
                    f"{pixels} pixels don't make {strands} equal strands of two or more; "
                    "correct either number, or skip the pixels that are left over",
                    "strands",
                    chain=pixels,
                    strands=strands,
                ),
                ["tree", "strands"],
            )
        strand, step = np.divmod(np.arange(pixels), pixels // strands)
        heights = step / step.max()
        falls = (strand % 2 * bool(described.serpentine)) != from_top
        turns, heights = strand / strands, np.where(falls, 1 - heights, heights)
    else:
        assert described.turns
        shares = np.linspace(0, 1, pixels)
        heights = _CONE.heights(1 - shares if from_top else shares, described.turns)
        turns = np.abs(heights - heights[0]) * described.turns
    points = _CONE.points(-turns if described.clockwise else turns, heights)
    return project(Shape(kind="a tree", points=points, up="y", on_trunk=True), None)
