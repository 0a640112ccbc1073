"""Reads a map in any of its formats, which it tells apart by content."""

import re
from pathlib import Path

from edge_agent.config.formats import jsonmaps, jsontext, kinds, tables, xlights
from edge_agent.config.formats.shape import MAX_LEDS, FormatError, Shape, refuse_too_many
from edge_agent.config.formats.shape import Point as Point
from edge_agent.config.textfile import read_text
from edge_agent.errors import ConfigError

_BRACKETED_LINES = re.compile(
    r"(^[ \t]*[\[(][^\[\](){}\n]*\d ?[\])][ \t,]*(\n+|\Z)){2}", re.MULTILINE
)


def read_shape(
    content: str, width: int | None = None, most: int = MAX_LEDS, *, serpentine: bool = False
) -> Shape:
    """`width` is for WLED's files, which need not give their own, and `serpentine` for its gaps."""
    kind, advice = kinds.seems(content)
    foreign = FormatError(f"seems to be {kind}; {advice or f'give {kinds.MAPS}'}")
    if kind == kinds.SWATCHES:  # its lines of red, green and blue would pass for a tree
        raise foreign
    try:
        shape = _read(content, width, serpentine)
    except FormatError as error:
        if kind in kinds.READABLE:
            raise
        if kind in kinds.VAGUE:
            raise FormatError(
                f"{error.problem}. It seems to be {kind}; a map is {kinds.MAPS}", error.where
            ) from None
        raise foreign from None
    if not any(shape.points):
        raise FormatError("has no coordinates; give x and y for each pixel, as in 3,0")
    refuse_too_many(len(shape.points), most)
    return shape


def _read(content: str, width: int | None, serpentine: bool) -> Shape:
    if re.match(r"\s*<[?!\w]", content):
        return xlights.read(content)
    code = jsontext.without_remarks(content)
    start = code.lstrip()
    if start.startswith(("[", "{")) and not _BRACKETED_LINES.match(start):
        return jsonmaps.read(content, width, serpentine=serpentine)
    if _BRACKETED_LINES.search(code):
        return tables.read_bracketed(code)
    return tables.read(content)


def read_points(path: Path, most: int) -> list[Point]:
    """The points of a file's LEDs that have a place, in chain order."""
    try:
        return [each for each in read_shape(read_text(path), most=most).points if each]
    except FormatError as error:
        raise ConfigError(error.in_file(path)) from None
