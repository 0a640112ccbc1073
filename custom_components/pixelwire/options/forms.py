"""The dialog's forms: their fields, what they show at first, and what a refusal is about."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import permutations
from math import isqrt
from typing import Any

import probatio
from homeassistant.data_entry_flow import section
from homeassistant.helpers.selector import NumberSelector, selector

from ..agent.models import Grid

type Values = dict[str, Any]

MAX_PIXELS = 16_384
BACK = "back"
NEW_SEGMENT = "new-segment"  # an id that is made from a name has no hyphen
# The agent's name for each axis, by option. An option's translation key can't begin with a minus.
AXES = {"auto": None} | {
    f"{word}{axis}": f"{sign}{axis}" for axis in "xyz" for word, sign in (("", ""), ("minus_", "-"))
}
# A refusal that names no field of the form goes to the first of these that was changed.
_SUSPECTS = ("file", "count", "pixels", "start", "skip", "group", "width", "height", "up", "name")


class _AnyNumber(NumberSelector):
    """Leaves the range to the agent, whose refusal has a translation."""

    def __call__(self, data: Any) -> float:
        return float(probatio.Coerce(float)(data))


def _selector(kind: Values) -> Any:
    return _AnyNumber(kind["number"]) if "number" in kind else selector(kind)


@dataclass(frozen=True)
class Form:
    fields: Mapping[str, Any]  # a selector's config, or the Form of a section
    values: Values = field(default_factory=dict)
    optional: Sequence[str] = ()  # the fields that may be left empty

    def schema(self, values: Values, opened: Iterable[str] = ()) -> probatio.Schema:
        schema: dict[Any, Any] = {}
        for key, kind in self.fields.items():
            value = values.get(key)
            if isinstance(kind, Form):
                is_open = key in opened or values[key].keys() & kind.optional
                inner = section(kind.schema(values[key]), {"collapsed": not is_open})
                schema[probatio.Required(key)] = inner
            # The browser won't send a form with a required field empty, not even to go back.
            elif key in self.optional or value is None:
                marker = probatio.Optional(key, description={"suggested_value": value})
                schema[marker] = _selector(kind)
            else:
                schema[probatio.Required(key, default=value)] = _selector(kind)
        return probatio.Schema(schema)

    def changes(self, entered: Values) -> Values:
        """Return what differs from what was shown; None for a field that was emptied."""
        return {k: entered.get(k) for k in self.fields if entered.get(k) != self.values.get(k)}

    def left_empty(self, entered: Values) -> list[str]:
        return [key for key in self.fields if key not in entered and key not in self.optional]

    def blame(self, path: Sequence[str], entered: Values) -> str:
        """Return the field that a refusal is about, given the keys that lead to it."""
        changed = {*self.changes(entered), *self.fields.keys() & {"file"}}
        suspects = [key for key in _SUSPECTS if key in changed]
        return next(key for key in (*path, *suspects, "base") if key in {*self.fields, "base"})

    def with_way_back(self) -> Form:
        """Home Assistant gives a form only one button, so going back is a field."""
        return Form({**self.fields, BACK: _SWITCH}, optional=[*self.optional, BACK])


def tidy(values: Values) -> Values:
    """Return the values with whole numbers as such: a number selector gives only floats."""

    def tidied(value: Any) -> Any:
        if isinstance(value, dict):
            return tidy(value)
        return int(value) if isinstance(value, float) and value.is_integer() else value

    return {key: tidied(value) for key, value in values.items() if value != ""}


def _number(low: float, high: float = MAX_PIXELS, **more: Any) -> Values:
    return {"number": {"min": low, "max": high, "mode": "box", **more}}


def _one_of(key: str, options: Iterable[str], **more: Any) -> Values:
    config = {"options": list(options), "translation_key": key, "mode": "dropdown"}
    return {"select": config | more}


def _labelled(labels: Mapping[str, str], **more: Any) -> Values:
    options = [{"value": value, "label": label} for value, label in labels.items()]
    return {"select": {"options": options, **more}}


_TEXT: Values = {"text": {}}
_SWITCH: Values = {"boolean": {}}
_FILE = {"file": {"accept": ""}}  # its content tells what it is, not its name
_RUN = {"reverse": _SWITCH, "mirror": _SWITCH, "ring": _SWITCH}
_OFFSET = {"offset": _number(0)}
_GAP_FILE = {"width": _number(1), "serpentine": _SWITCH}
_WIRING = {
    "width": _number(1),
    "height": _number(1),
    "start": _one_of("corner", ["top-left", "top-right", "bottom-left", "bottom-right"]),
    "direction": _one_of("direction", ["rows", "columns"]),
    "serpentine": _SWITCH,
}


def strips(names: Mapping[str, str]) -> Form:
    return Form({"strip": _labelled(names, mode="list")})


def shape(settings: Values) -> Form:
    """A layout has its own form for the length, as sending `pixels` alone would end it."""
    is_plain = not settings.keys() & {"matrix", "map", "tree"}
    length = {"pixels": _number(1)} if is_plain else {}
    offset = _OFFSET if is_plain and "offset" in settings else {}
    written = ", ".join(f"{a}-{b}" if a < b else str(a) for a, b in _skip_ends(settings))
    fields = {"name": _TEXT, **length, **_RUN, **offset, "skip": _TEXT, "group": _number(1)}
    return Form(fields, settings | {"skip": written or None}, optional=["skip", "offset"])


def _skip_ends(settings: Values) -> list[tuple[int, int]]:
    if isinstance(skip := settings["skip"], int):
        return [(0, skip - 1)] if skip else []
    return [(int(first), int(last)) for first, last in (each.split("-") for each in skip)]


def skipped(settings: Values) -> set[int]:
    return {pixel for first, last in _skip_ends(settings) for pixel in range(first, last + 1)}


def skip_ranges(written: str | None) -> list[str]:
    return re.sub(r"\s*-\s*", "-", written or "").replace(",", " ").split()


def color(settings: Values) -> Form:
    letters = "".join(sorted(settings["order"], key="RGBWCX".find))
    order = _TEXT  # five letters have too many orders for a list
    if len(letters) < 5:
        orders = dict.fromkeys("".join(each) for each in permutations(letters))
        order = {"select": {"options": list(orders), "mode": "dropdown"}}
    whites = {"white_kelvin": 2000} if "W" in letters else {}
    if "C" in letters:
        whites = {"warm_kelvin": 1500, "cold_kelvin": 1500}
    fields = {
        "order": order,
        **({"white_balance": {"color_rgb": {}}} if "R" in letters else {}),
        **{key: _number(low, 10_000, unit_of_measurement="K") for key, low in whites.items()},
        "gamma": _number(1, 4, step="any"),
        "transition": _number(0, 604_800, step="any", unit_of_measurement="s"),
        "power_on": _one_of("power_on", ["restore", "on", "off"]),
    }
    return Form(fields, settings)


def length(pixels: int) -> Form:
    return Form({"pixels": _number(1)}, {"pixels": pixels})


def segments(existing: Sequence[Values]) -> Form:
    labels = {
        each["id"]: f"{each['name']} ({each['start']}-{each['start'] + each['pixels'] - 1})"
        for each in sorted(existing, key=lambda each: each["start"])
    }
    choice = _labelled(labels | {NEW_SEGMENT: "+"}, mode="list", translation_key="segment")
    return Form({"segment": choice}, {"segment": NEW_SEGMENT})


def segment(existing: Values, *, takes_offset: bool) -> Form:
    fields = {"name": _TEXT, "start": _number(0), "pixels": _number(1), **_RUN}
    fields |= (_OFFSET if takes_offset else {}) | ({"delete": _SWITCH} if "id" in existing else {})
    return Form(fields, existing, optional=["offset"])


def first_gap(existing: Sequence[Values], pixels: int) -> Values:
    """Return a new segment on the first pixels that are free, if any are."""
    start, gap = 0, {}
    for each in sorted([*existing, {"start": pixels, "pixels": 0}], key=lambda each: each["start"]):
        if each["start"] > start:
            gap = {"start": start, "pixels": each["start"] - start}
            break
        start = each["start"] + each["pixels"]
    return gap | dict.fromkeys(_RUN, False)


def matrix(settings: Values, pixels: int, *, turns: bool) -> Form:
    """A new one starts as the squarest that has all the pixels."""
    height = max(rows for rows in range(1, isqrt(pixels) + 1) if pixels % rows == 0)
    usual = {"start": "top-left", "direction": "rows", "serpentine": True}
    no_panels = usual | {"serpentine": False, "rotate_alternate": False}
    panels = Form(_WIRING | {"rotate_alternate": _SWITCH}, optional=["width", "height"])
    guess = {"width": pixels // height, "height": height, "panels": no_panels}
    values = usual | guess | settings.get("matrix", {})
    mounting = {
        "rotate": _labelled({str(each): f"{each}°" for each in range(0, 360, 90)}, mode="dropdown"),
        "flip": _one_of("flip", ["none", "horizontal", "vertical"]),
    }
    values |= {"rotate": str(values.get("rotate", 0)), "flip": values.get("flip", "none")}
    return Form(_WIRING | (mounting if turns else {}) | {"panels": panels}, values)


def tree(settings: Values, pixels: int) -> Form:
    """The form for a tree. Its field `kind` says whether `count` means turns or strands."""
    given = {"turns": 10, "start": "bottom", "clockwise": False, "serpentine": True}
    given |= settings.get("tree", {})
    kind = "strands" if "strands" in given else "turns"
    fields = {
        "pixels": _number(1),
        "kind": _one_of("tree", ["turns", "strands"], mode="list"),
        "count": _number(1, 500, step="any"),
        "start": _one_of("tree_start", ["bottom", "top"]),
        "clockwise": _SWITCH,
        "serpentine": _SWITCH,
    }
    return Form(fields, given | {"pixels": pixels, "kind": kind, "count": given[kind]})


def upload_map(*, reads_gaps: bool) -> Form:
    fields = {"file": _FILE, "up": _one_of("axis", AXES), **(_GAP_FILE if reads_gaps else {})}
    return Form(fields, {"up": "auto"}, optional=list(_GAP_FILE))


def turn_map(settings: Values, grid: Grid | None) -> Form:
    given = settings.get("map", {})
    width = {"width": _number(1)} if (grid and grid.height == 1) or "width" in given else {}
    up = next((option for option, axis in AXES.items() if axis == given.get("up")), "auto")
    return Form(
        {"up": _one_of("axis", AXES), **width, "pixels": _number(1)},
        {"up": up, "width": given.get("width"), "pixels": settings.get("pixels")},
        optional=["width", "pixels"],
    )


def upload_palette() -> Form:
    return Form({"name": _TEXT, "file": _FILE})


def delete_palette(names: Iterable[str]) -> Form:
    return Form({"name": _labelled({name: name for name in names})}, optional=["name"])


def reset(edited: Iterable[str]) -> Form:
    return Form({"keys": _one_of("setting", edited, mode="list", multiple=True)}, optional=["keys"])
