"""What every reader of a map gives."""

import math
import re
from dataclasses import dataclass
from typing import NamedTuple

from edge_agent.checks import quote

MAX_LEDS = 16_384
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
_UNIT = re.compile(r"\s*[(\[].*")  # as in "x (mm)"
_FARTHEST = 1e9


class FormatError(Exception):
    """What is wrong with a file's content, and where if that is known."""

    def __init__(self, problem: str, where: str = "") -> None:
        super().__init__(f"{where}: {problem}" if where else problem)
        self.problem = problem
        self.where = where

    def in_file(self, name: object) -> str:
        return f"{name}{',' if self.where else ':'} {self}"


class Point(NamedTuple):
    x: float
    y: float
    where: str  # "line 3"
    z: float = 0


@dataclass(frozen=True, kw_only=True)
class Shape:
    kind: str  # "a WLED ledmap"
    points: list[Point | None]  # in chain order; None for an LED with no place
    up: str | None = None  # the axis that the format has upwards, if it names one
    size: tuple[int, int] | None = None  # columns and rows, if the points are cells already
    takes_width: bool = False  # the file is a run of cells, which any width can fold into rows
    on_trunk: bool = False  # the axis that points up is known to be the trunk
    assumed: str = ""  # what the file leaves unsaid, and how that was taken


def point(where: str, x: object, y: object, z: object = 0.0) -> Point:
    return Point(
        _coordinate(x, "x", where), _coordinate(y, "y", where), where, _coordinate(z, "z", where)
    )


def with_optional_z(where: str, x: object, y: object, z: object) -> Point:
    """A z that is no number becomes NaN: it is a fault only if the view needs it."""
    number = as_number(z)
    return point(where, x, y)._replace(z=math.nan if number is None else number)


def as_number(value: object) -> float | None:
    value = _parsed(value)
    return value if isinstance(value, float) and abs(value) <= _FARTHEST else None


def whole(value: object, what: str, where: str, low: int, high: int) -> int:
    number = as_number(value)
    if number is None or number % 1 or not low <= number <= high:
        shown = "missing" if value == "" else quote(value) if number is None else f"{number:.10g}"
        raise FormatError(f"{what} is {shown}; give a whole number from {low} to {high:,}", where)
    return int(number)


def refuse_too_many(leds: int, most: int = MAX_LEDS) -> None:
    """Call this before the LEDs' numbers are checked, or the first that is too high is blamed."""
    if leds > most:
        raise FormatError(
            f"has more than {most:,} pixels: {leds:,} LEDs are too many for one strip; "
            "split it between strips"
        )


def in_chain_order(places: dict[int, list[Point]], leds: int = 0) -> list[Point | None]:
    """From the places of each numbered LED. One that is drawn in several gets the middle one."""
    points: list[Point | None] = [None] * max(leds, max(places, default=-1) + 1)
    for led, its in places.items():
        points[led] = sorted(its)[len(its) // 2]
    return points


def plain_name(heading: str) -> str:
    """A column's or key's name, without its case and unit."""
    return _UNIT.sub("", heading[:80]).strip().lower()


def _parsed(value: object) -> object:
    if isinstance(value, str):
        written = value.strip().replace("\N{MINUS SIGN}", "-")
        if len(written) <= 40 and _NUMBER.fullmatch(written):
            return float(written.replace(",", "."))
    return value


def _coordinate(value: object, axis: str, where: str) -> float:
    if (number := as_number(value)) is None:
        raise FormatError(
            f"{axis} is {quote(_parsed(value)) if value != '' else 'missing'}; "
            "give a number such as 3 or 2.5, of at most nine digits",
            where,
        )
    return number
