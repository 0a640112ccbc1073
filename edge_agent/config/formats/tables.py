"""Maps with a line for each LED, as people, scripts and spreadsheets save them."""

import csv
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from edge_agent.checks import quote
from edge_agent.config.formats.shape import (
    MAX_LEDS,
    FormatError,
    Point,
    Shape,
    as_number,
    in_chain_order,
    plain_name,
    point,
    refuse_too_many,
    whole,
    with_optional_z,
)

_REMARK = re.compile(r"^[ \t]*(//|```|# ).*", re.MULTILINE)
# A spreadsheet's "#REF!" or "#N/A" is a broken pixel, and skipping it would shift the rest.
_SKIPPED = re.compile(r'[ "]*(sep=|#(?![A-Z][A-Z/0]+[!?]|N/A|[,;\t]))')
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_SUMMARY = re.compile(r"(grand |sub)?totals?|sum|average", re.IGNORECASE)
_UNIT = re.compile(
    r"[(\[]\D*[)\]]|[mc\N{GREEK SMALL LETTER MU}]?m|(milli|centi)?met(er|re)s?|in(ch(es)?)?\.?"
    r"|ft|feet|px|pixels?|leds?|cells?|units?|%|-",
    re.IGNORECASE,
)
_AXIS_NAMES = (("x", "y"), ("column", "row"), ("col", "row"), ("u", "v"))
_INDEX_NAMES = ("index", "pixel", "led")


class _Row(NamedTuple):
    line: int
    cells: list[str]


def read(content: str) -> Shape:
    rows = _rows(_REMARK.sub("", content))
    for at, row in enumerate(rows):
        names = [plain_name(cell) for cell in row.cells]
        for axes in _AXIS_NAMES:
            if set(axes) <= set(names):
                return _with_header(_Row(row.line, names), axes, rows[at + 1 :])
        if len(names) == 2 and names[0] in _INDEX_NAMES and names[1] in ("x", "y"):
            raise FormatError("has only one of the columns x and y; add both", f"line {row.line}")
    rows = list(_without_titles(rows))
    # Three columns of which the first counts up may be x, y and z, or an index, x and y.
    firsts = [as_number(row.cells[0]) if row.cells else None for row in rows]
    counts = any(firsts == list(range(start, start + len(rows))) for start in (0, 1))
    return _bare(rows, may_be_solid=not counts)


def read_bracketed(content: str) -> Shape:
    """A tree's coords.txt: a position in brackets on each line, and no list round them."""
    rows = _rows(re.sub(r"[\[\]()]", "", content))
    return _bare(list(_without_titles(rows)), may_be_solid=True)


def _with_header(header: _Row, axes: tuple[str, str], rows: list[_Row]) -> Shape:
    names = header.cells
    for axis in axes:
        if names.count(axis) > 1:
            raise FormatError(f"has two columns named {axis}; keep one", f"line {header.line}")
    index_name = next((name for name in _INDEX_NAMES if name in names), "")
    if rows and _is_units(rows[0], [names.index(axis) for axis in axes]):
        rows = rows[1:]
    table = list(_columns(names, rows, (*axes, "z", index_name or "index")))
    indices = [(f"line {line}", cells[3]) for line, cells in table]
    points = [with_optional_z(f"line {line}", *cells[:3]) for line, cells in table]
    _refuse_thousands([_Row(line, cells[:2]) for line, cells in table])
    if index_name and (axes == ("u", "v") or {"xn", "yn", "zn"} <= set(names)):
        return _marimapper(indices, points, up="-y" if axes == ("u", "v") else "y")
    _refuse_gaps(index_name, indices)
    return Shape(kind="a table of positions", points=[*points])


def _is_units(row: _Row, axes: list[int]) -> bool:
    """Whether a row holds only units. Any other word may be a damaged row for a pixel."""
    cells = [cell for at in axes for cell in row.cells[at : at + 1]]
    numbers = any(as_number(cell) is not None for cell in row.cells)
    return not numbers and any(cells) and all(map(_UNIT.fullmatch, filter(None, cells)))


def _columns(names: list[str], rows: list[_Row], wanted: tuple[str, ...]) -> Iterator[_Row]:
    for row in rows:
        where = f"line {row.line}"
        if [plain_name(cell) for cell in row.cells] == names:
            continue
        if any(row.cells[len(names) :]):
            raise FormatError(
                "has more values than the header has names; "
                "write fractions with a point, or put semicolons between the columns",
                where,
            )
        if any(_SUMMARY.fullmatch(cell.rstrip(":")) for cell in row.cells):
            raise FormatError("is a total, not a pixel; remove the line", where)
        cells = dict(zip(names, row.cells, strict=False))
        yield _Row(row.line, [cells.get(name, "") for name in wanted])


def _marimapper(indices: list[tuple[str, str]], points: list[Point], up: str) -> Shape:
    """An LED that the camera missed has no line."""
    refuse_too_many(len(points))
    places: dict[int, list[Point]] = {}
    for (where, index), at in zip(indices, points, strict=True):
        if (led := whole(index, "the index", where, 0, MAX_LEDS - 1)) in places:
            raise FormatError(f"LED {led} is also on {places[led][0].where}; keep one", where)
        places[led] = [at]
    return Shape(kind="a marimapper scan", points=in_chain_order(places), up=up)


def _refuse_gaps(name: str, indices: list[tuple[str, str]]) -> None:
    previous = None
    for where, index in indices:
        number = float(index[:20]) if re.fullmatch(r"\d+(\.0+)?", index[:20]) else None
        if previous is not None and number != previous + 1:
            raise FormatError(
                f"{name} {quote(index)} follows {previous:.0f}; "
                "list every pixel once, in chain order",
                where,
            )
        previous = number


def _without_titles(rows: list[_Row]) -> Iterator[_Row]:
    in_title = True
    for row in rows:
        cells = [cell for cell in row.cells if cell]
        in_title = in_title and _is_title(cells) and row is not rows[-1]
        if not in_title:
            yield _Row(row.line, cells)


def _bare(rows: list[_Row], *, may_be_solid: bool) -> Shape:
    """x and y, or a tree's x, y and z."""
    solid = may_be_solid and 2 * sum(len(row.cells) == 3 for row in rows) > len(rows)
    for line, cells in rows:
        if len(cells) != 2 + solid or not any(char.isdigit() for char in "".join(cells)):
            expected = "three numbers, x, y and z" if solid else "two numbers, x and y"
            raise FormatError(
                f"expected {expected}, not {quote(' '.join(cells))}; "
                "for other columns, start with a line that names them, such as index,x,y",
                f"line {line}",
            )
    points = [point(f"line {line}", *cells) for line, cells in rows]
    _refuse_thousands(rows)
    upright = len({each.z for each in points}) > 1
    return Shape(kind="a table of positions", points=[*points], up="z" if upright else None)


def _rows(content: str) -> list[_Row]:
    """The lines that hold something, split into cells."""
    # Letter by letter, as the time to normalise a run of accents grows with its square.
    plain = {ord(char): unicodedata.normalize("NFKC", char) for char in set(content)}
    lines = [
        (number, line)
        for number, line in enumerate(content.translate(plain).split("\n"), 1)
        if line.strip(' \t,;|"\x1a') and not _SKIPPED.match(line)
    ]
    if len(lines) > 2 * MAX_LEDS:  # too many even with titles, and slow to read
        raise FormatError(f"has more than {MAX_LEDS:,} pixels; split it between strips")
    # The separator comes from the middle line, as a title or footer may hold any punctuation.
    sample = re.sub(r'"[^"]*"', "q", lines[len(lines) // 2][1]).strip() if lines else ""
    delimiter = next((mark for mark in ";|" if mark in sample), None)
    if delimiter is None:
        commas = "," in sample and not any("\t" in cell.strip() for cell in sample.split(","))
        delimiter = "," if commas else "\t" if "\t" in sample else " "
    rows = []
    for number, line in lines:
        try:
            cells = next(csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            raise FormatError("is not CSV; give x and y, as in 3,0", f"line {number}") from None
        if line.count('"') % 2 and re.search(r'(^|[,;|\t])"[^"]*$', line):
            raise FormatError("a quote is left open; keep each pixel on one line", f"line {number}")
        rows.append(_Row(number, [cell.strip() for cell in cells]))
    return rows


def _is_title(cells: list[str]) -> bool:
    """Words, but not two short ones: those are unknown columns, or a pixel such as nan,nan."""
    words = all(cell[:1].isalpha() for cell in cells)
    return words and (len(cells) != 2 or max(map(len, cells)) > 4)


def _refuse_thousands(pairs: list[_Row]) -> None:
    """Beside 500, is 1.000 one or a thousand? Only a plain fraction such as 2.5 settles it."""
    cells = [(row.line, cell) for row in pairs for cell in row.cells]
    marked = [(line, cell) for line, cell in cells if re.search("[.,]", cell)]
    has_whole = any(cell.isdecimal() and int(cell) for _, cell in cells)
    if has_whole and marked and all(_GROUPED.fullmatch(cell) for _, cell in marked):
        line, cell = marked[0]
        raise FormatError(
            f"{cell} may be a fraction or thousands; save the numbers without "
            f"thousands separators, or write this fraction as {cell}0",
            f"line {line}",
        )
