"""Reads the coordinates of a map file, as people, scripts and spreadsheets save them."""

import csv
import json
import re
import unicodedata
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from edge_agent.checks import quote
from edge_agent.config.textfile import read_text
from edge_agent.errors import ConfigError

_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
_UNIT = re.compile(r"\s*[(\[].*")  # as in "x (mm)"
_REMARK = re.compile(r"^[ \t]*(//|```|# ).*", re.MULTILINE)
# A spreadsheet's "#REF!" or "#N/A" is a broken pixel, and skipping it would shift the rest.
_SKIPPED = re.compile(r'[ "]*(sep=|#(?![A-Z][A-Z/0]+[!?]|N/A|[,;\t]))')
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_SUMMARY = re.compile(r"(grand |sub)?totals?|sum|average", re.IGNORECASE)
_AXIS_NAMES = (("x", "y"), ("column", "row"), ("col", "row"))
_INDEX_NAMES = ("index", "pixel", "led")
_FARTHEST = 1e9


class Point(NamedTuple):
    x: float
    y: float
    where: str  # "line 3"


class _Row(NamedTuple):
    line: int
    cells: list[str]


class _MapError(Exception):
    """Its message starts with the place in the file."""


def read_points(path: Path, most: int) -> list[Point]:
    """One to `most` points, in chain order."""
    content = _REMARK.sub("", read_text(path))
    is_json = content.lstrip().startswith(("[", "{"))
    try:
        points = list(islice(_from_json(content) if is_json else _from_csv(content), most + 1))
    except _MapError as error:
        raise ConfigError(f"{path}, {error}") from None
    if not points:
        raise ConfigError(f"{path}: has no coordinates; give x and y for each pixel, as in 3,0")
    if len(points) > most:
        raise ConfigError(f"{path}: has more than {most:,} pixels; split it between strips")
    return points


def _from_json(content: str) -> Iterator[Point]:
    try:
        content = re.sub(r",(?=\s*[\]}])", "", content)  # the comma that a list ends on
        entries = json.loads(content, parse_int=float, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        raise _MapError(
            f"line {error.lineno}: is not valid JSON ({error.msg}); "
            "write a list such as [[0, 0], [1, 0]]"
        ) from None
    except RecursionError:
        raise _MapError("line 1: nests too deeply; write a list such as [[0, 0], [1, 0]]") from None
    if isinstance(entries, dict):
        lists = [value for value in entries.values() if isinstance(value, list)]
        if len(lists) != 1:
            raise _MapError("line 1: expected one list of coordinates, such as [[0, 0], [1, 0]]")
        entries = lists[0]
    for number, entry in enumerate(entries, 1):
        where = f"entry {number}"
        if isinstance(entry, dict) and {"x", "y"} <= entry.keys():
            yield _point(entry["x"], entry["y"], where)
        elif isinstance(entry, list) and len(entry) in (2, 3):
            yield _point(entry[0], entry[1], where)
        else:
            raise _MapError(
                f'{where}: is not a position; write each pixel as [3, 0] or {{"x": 3, "y": 0}}'
            )


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    for key, value in pairs:
        if (name := _name(key)) in keys:
            raise _MapError(f"key {quote(key)}: stands twice in one entry; remove one")
        keys[name] = value
    return keys


def _from_csv(content: str) -> Iterator[Point]:
    pairs = list(_pairs(_rows(content)))
    yield from (_point(x, y, f"line {line}") for line, (x, y) in pairs)
    _refuse_thousands(pairs)


def _pairs(rows: list[_Row]) -> Iterator[_Row]:
    """The rows of pixels, cut down to x and y."""
    for at, row in enumerate(rows):
        names = [_name(cell) for cell in row.cells]
        for axes in _AXIS_NAMES:
            if set(axes) <= set(names):
                return _under_header(_Row(row.line, names), axes, rows[at + 1 :])
    return _without_header(rows)


def _rows(content: str) -> list[_Row]:
    """The lines that hold something, split into cells."""
    lines = [
        (number, line)
        for number, line in enumerate(unicodedata.normalize("NFKC", content).split("\n"), 1)
        if line.strip(' \t,;|"\x1a') and not _SKIPPED.match(line)
    ]
    # The middle line speaks for the table, as a title or a footer may hold any punctuation.
    sample = re.sub(r'"[^"]*"', "q", lines[len(lines) // 2][1]).strip() if lines else ""
    delimiter = next((mark for mark in ";|" if mark in sample), None)
    if delimiter is None:
        commas = "," in sample and not re.search(r"[^,\s]\s*\t\s*[^,\s]", sample)
        delimiter = "," if commas else "\t" if "\t" in sample else " "
    rows = []
    for number, line in lines:
        try:
            cells = next(csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            raise _MapError(f"line {number}: is not CSV; give x and y, as in 3,0") from None
        if line.count('"') % 2 and re.search(r'(^|[,;|\t])"[^"]*$', line):
            raise _MapError(f"line {number}: a quote is left open; keep each pixel on one line")
        rows.append(_Row(number, [cell.strip() for cell in cells]))
    return rows


def _under_header(header: _Row, axes: tuple[str, str], rows: list[_Row]) -> Iterator[_Row]:
    names = header.cells
    for axis in axes:
        if names.count(axis) > 1:
            raise _MapError(f"line {header.line}: has two columns named {axis}; keep one")
    index_name = next((name for name in _INDEX_NAMES if name in names), "")
    previous = None
    for row in rows:
        where = f"line {row.line}"
        if [_name(cell) for cell in row.cells] == names:
            continue
        if any(row.cells[len(names) :]):
            raise _MapError(
                f"{where}: has more values than the header has names; "
                "write fractions with a point, or put semicolons between the columns"
            )
        if any(_SUMMARY.fullmatch(cell.rstrip(":")) for cell in row.cells):
            raise _MapError(f"{where}: is a total, not a pixel; remove the line")
        cells = dict(zip(names, row.cells, strict=False))
        index = cells.get(index_name, "")[:20] if index_name else ""
        number = float(index) if re.fullmatch(r"\d+(\.0+)?", index) else None
        if previous is not None and number != previous + 1:
            raise _MapError(
                f"{where}: {index_name} {quote(index)} follows {previous:.0f}; "
                "list every pixel once, in chain order"
            )
        previous = number
        yield _Row(row.line, [cells.get(axis, "") for axis in axes])


def _without_header(rows: list[_Row]) -> Iterator[_Row]:
    in_title = True
    for row in rows:
        cells = [cell for cell in row.cells if cell]
        in_title = in_title and _is_title(cells) and row is not rows[-1]
        if in_title:
            continue
        if len(cells) != 2 or not any(char.isdigit() for char in "".join(cells)):
            raise _MapError(
                f"line {row.line}: expected two numbers, x and y, not {quote(' '.join(cells))}; "
                "for other columns, start with a line that names them, such as index,x,y"
            )
        yield _Row(row.line, cells)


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
        raise _MapError(
            f"line {line}: {cell} may be a fraction or thousands; save the numbers without "
            f"thousands separators, or write this fraction as {cell}0"
        )


def _name(cell: str) -> str:
    return _UNIT.sub("", cell[:80]).strip().lower()


def _point(x: object, y: object, where: str) -> Point:
    return Point(_coordinate(x, "x", where), _coordinate(y, "y", where), where)


def _coordinate(value: object, axis: str, where: str) -> float:
    if isinstance(value, str):
        written = value.strip().replace("\N{MINUS SIGN}", "-")
        if len(written) <= 40 and _NUMBER.fullmatch(written):
            value = float(written.replace(",", "."))
    if not isinstance(value, float) or not abs(value) <= _FARTHEST:
        raise _MapError(
            f"{where}: {axis} is {quote(value) if value != '' else 'missing'}; "
            "give a number such as 3 or 2.5, of at most nine digits"
        )
    return value
