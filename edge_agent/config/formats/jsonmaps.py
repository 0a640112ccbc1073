"""Maps in JSON: Pixelblaze's and other lists of positions, Open Pixel Control's, and WLED's."""

import math
from typing import Any

from edge_agent.checks import quote
from edge_agent.config.formats import gaps, jsontext
from edge_agent.config.formats.shape import (
    MAX_LEDS,
    FormatError,
    Point,
    Shape,
    in_chain_order,
    point,
    refuse_too_many,
    whole,
    with_optional_z,
)

_EXAMPLE = "a list such as [[0, 0], [1, 0]]"
_WLED_GAP = 0xFFFF  # -1, as WLED holds it


def read(content: str, width: int | None, *, serpentine: bool = False) -> Shape:
    data = jsontext.parse(content, _EXAMPLE)
    if isinstance(data, dict):
        cells = data.get("map")
        if isinstance(cells, list) and cells and isinstance(cells[0], float | str):
            return _ledmap(data, width)
        for keyed in (data, *data.values()):
            if isinstance(keyed, dict) and keyed and all(map(str.isdecimal, keyed)):
                return _by_number(keyed)
        lists = [value for value in data.values() if isinstance(value, list)]
        if len(lists) != 1:
            raise FormatError(
                "expected one list of coordinates, such as [[0, 0], [1, 0]]", "line 1"
            )
        if not width and "width" in data and gaps.are_gaps(lists[0]):
            width = whole(data["width"], "it", 'key "width"', 1, MAX_LEDS)
        data = lists[0]
    if gaps.are_gaps(data):
        return gaps.read(data, width, serpentine=serpentine)
    if any(isinstance(e, dict) and {"point", "line"} & e.keys() and "x" not in e for e in data):
        return _open_pixel_control(data)
    points = [_position(entry, f"entry {number}") for number, entry in enumerate(data, 1)]
    return Shape(kind="a list of positions", points=points)


def _by_number(entries: dict[str, Any]) -> Shape:
    refuse_too_many(len(entries))
    places: dict[int, Point | None] = {}
    for key, entry in entries.items():
        where = f"key {quote(key)}"
        if (led := whole(key, "the LED", where, 0, MAX_LEDS)) in places:
            raise FormatError(f"names LED {led} again; remove one", where)
        places[led] = _position(entry, where)
    # A scan leaves out the LEDs that it didn't see, so only an unbroken run counts from 1.
    first = int(min(places) == 1 and max(places) == len(places))
    return Shape(
        kind="a list of positions by LED number",
        points=[places.get(led) for led in range(first, max(places) + 1)],
        assumed="Its LEDs are taken to count from 1." if first else "",
    )


def _position(entry: Any, where: str) -> Point | None:
    if entry is None:
        return None
    if isinstance(entry, dict) and {"x", "y"} <= entry.keys():
        return with_optional_z(where, entry["x"], entry["y"], entry.get("z"))
    if isinstance(entry, list) and len(entry) in (2, 3):
        return with_optional_z(where, *[*entry, None][:3])
    raise FormatError('is not a position; write each pixel as [3, 0] or {"x": 3, "y": 0}', where)


def _open_pixel_control(entries: list[Any]) -> Shape:
    refuse_too_many(len(entries))
    places: dict[int, list[Point]] = {}
    led = leds = 0
    for number, entry in enumerate(entries, 1):
        where = f"entry {number}"
        if not isinstance(entry := {} if entry is None else entry, dict):
            raise FormatError('is not a pixel; write each as {"point": [3, 0, 1]}', where)
        led = whole(entry.get("index", float(led)), "the index", where, 0, MAX_LEDS - 1)
        if ends := [entry["point"]] if entry.get("point") is not None else entry.get("line"):
            places[led] = [_middle(ends, where)]
        led += 1
        leds = max(leds, led)
    points = in_chain_order(places, leds)
    # A layout that lies flat on the floor is seen from above, where y runs away from the viewer.
    flat = len({each.z for each in points if each}) == 1
    return Shape(kind="an Open Pixel Control layout", points=points, up="y" if flat else "z")


def _middle(ends: Any, where: str) -> Point:
    if not isinstance(ends, list) or not all(isinstance(e, list) and len(e) == 3 for e in ends):
        raise FormatError("expected x, y and z for each point, as in [3, 0, 1]", where)
    first, last = point(where, *ends[0]), point(where, *ends[-1])
    return Point((first.x + last.x) / 2, (first.y + last.y) / 2, where, (first.z + last.z) / 2)


def _ledmap(data: dict[str, Any], width: int | None) -> Shape:
    """Each entry is a cell, row by row, and holds the number of the LED there."""
    cells = data["map"]
    refuse_too_many(len({c for c in cells if isinstance(c, float) and c >= 0} - {_WLED_GAP}))
    size = {
        side: whole(data[side], "it", f'key "{side}"', 1, 1 << 20)
        for side in ("width", "height")
        if data.get(side) and not width
    }
    width = width or size.get("width") or math.ceil(len(cells) / size.get("height", 1))
    height = size.get("height") or math.ceil(len(cells) / width)
    places: dict[int, list[Point]] = {}
    leds = 0
    for cell, value in enumerate(cells):
        if isinstance(value, float) and (value < 0 or value == _WLED_GAP):
            continue
        where = f"entry {cell + 1}"
        led = whole(value, "the LED", where, -1, MAX_LEDS - 1)
        leds = max(leds, led + 1)
        if led >= 0 and cell < width * height:  # what follows is a strip beyond the matrix
            places.setdefault(led, []).append(Point(cell % width, cell // width, where))
    return Shape(
        kind="a WLED ledmap",
        points=in_chain_order(places, leds),
        up="-y",
        size=(width, height),
        takes_width=True,
    )
