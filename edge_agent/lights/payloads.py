"""Turns the bytes of a command or an action into checked values."""

import base64
import json
import re
from collections.abc import Iterable
from itertools import accumulate
from typing import Any

import voluptuous as vol

from edge_agent import checks
from edge_agent.checks import (
    COLDEST_KELVIN,
    WARMEST_KELVIN,
    Check,
    White,
    boolean,
    choice,
    integer,
    items,
    number,
    or_none,
    section,
    text,
)
from edge_agent.errors import Cause, CommandError
from edge_agent.lights.look import MAX_TRANSITION_S, Color, Join
from edge_agent.lights.tints import COLOR_PARTS
from edge_agent.model.limits import MAX_COLORS

MAX_COMMAND_BYTES = 16 << 10
MAX_ACTION_BYTES = 2 << 20
MAX_JSON_VALUES = 100_000
MAX_NESTING = 32
MAX_TEXT = 255
MAX_JOINED = 1 << 16
MAX_SPACING = 1000
MAX_STROKES = 256
MAX_IMAGE_FRAMES = 256
MAX_PLAYLIST_LENGTH = 100
CLOCK_FORMATS = ("24h", "12h", "24h_date", "12h_date")

Values = dict[str, Any]


def _rounded(low: int, high: int, *, clamp: bool = False) -> Check[int]:
    check = number(low, high, clamp=clamp)
    return lambda value: round(check(value))


def _color(value: Any) -> Color | White:
    """A white, or three numbers and any for white LEDs."""
    if isinstance(value, dict | list) and len(value) in COLOR_PARTS:
        _, parts = COLOR_PARTS[len(value)]
        if isinstance(value, dict) and value.keys() == set(parts):
            value = [value[key] for key in parts]
        if isinstance(value, list):
            return tuple(map(_rounded(0, 255), value))
    return checks.tint(value)


def _kelvin(value: Any) -> int:
    """No light has a temperature under 1,000 K, so such a number is in mireds."""
    given = number(0, COLDEST_KELVIN, clamp=True)(value)
    kelvin = 1e6 / given if 1 <= given < 1000 else given
    return _rounded(WARMEST_KELVIN, COLDEST_KELVIN, clamp=True)(kelvin)


def _join(value: Any) -> Join | None:
    if value is None:
        return None
    join = Join(**_join_keys(value))
    if join.start and not join.total:
        raise vol.Invalid('a "start" needs a "total"; add it')
    return join


def _name_or_off(value: Any) -> str:
    return "off" if value is None else _known(value)


def _background(value: Any) -> checks.Tint | None:
    return None if value in (None, "none", "off") else checks.tint(value)


def _base64(value: Any) -> bytes:
    try:
        return base64.b64decode(value, validate=True)
    except (TypeError, ValueError):
        raise vol.Invalid("expected base64 text") from None


_name = text(64)
# The name of something that exists. The first release could save one of over 64 characters.
_known = text(MAX_TEXT)
_unix_time = number(0, 1e11)
_join_keys = section(
    {
        "epoch": _unix_time,
        "start": integer(0, MAX_JOINED),
        "total": or_none(integer(1, MAX_JOINED)),
        "reverse": boolean,
    },
    required=["epoch"],
)
_colors = items(checks.tint, MAX_COLORS, least=1)
_percent = _rounded(0, 100)
_seconds = number(0, MAX_TRANSITION_S)
_TINT = {"color": _color, "brightness": _rounded(1, 255)}
KNOBS: dict[str, Check[Any]] = {
    "effect": _name_or_off,
    "speed": _percent,
    "intensity": _percent,
    "palette": _known,
    "colors": _colors,
    "size": integer(1, MAX_SPACING),
    "gap": integer(0, MAX_SPACING),
    "background": _background,
    "paused": boolean,
    "join": _join,
}

# These move a knob of each zone from its own value.
STEPS = {"speed_step": "speed", "intensity_step": "intensity"}

_command = section(
    {
        "state": choice("state", ["ON", "OFF", "TOGGLE"]),
        "brightness": _rounded(0, 255),
        "color": _color,
        "color_temp": _kelvin,
        **KNOBS,
        **dict.fromkeys(STEPS, _rounded(-100, 100)),
        "look": lambda packed: packed,  # `commands` opens it
        "text": text(MAX_TEXT, empty=True),
        "transition": _seconds,
        "flash": _seconds,
        "off_after": _seconds,
        "sent_at": _unix_time,
        "preset": _known,
        "playlist": _name_or_off,
        "allow_streams": boolean,
        "clock_format": choice("clock format", CLOCK_FORMATS),
    }
)
_range = section(
    {
        "start": integer(0, 1 << 16),
        "pixels": integer(1, 1 << 16),
        "colors": _colors,
    },
    required=["colors"],
)
_deleted = section({"name": _known}, required=["name"])
_reading = number(-1e15, 1e15)
_threshold = section({"value": _reading, "color": _color}, required=["value", "color"])
_FRAMES: dict[str, Check[Any]] = {
    "frames": items(_base64, MAX_IMAGE_FRAMES, least=1),
    "delays_ms": items(number(1, 3_600_000), MAX_IMAGE_FRAMES),
}
_ACTIONS = {
    "alert": section({"id": _name, **_TINT, **KNOBS, "duration": _seconds, "priority": _percent}),
    "progress": section(
        {
            **dict.fromkeys(("value", "min", "max"), _reading),
            **_TINT,
            "colors": _colors,
            "thresholds": items(_threshold, MAX_COLORS),
            "reverse": boolean,
            "transition": _seconds,
            "duration": _seconds,
            "join": _join,
        },
        required=["value"],
    ),
    "set_time": section({"time": _unix_time, "time_zone": or_none(_name)}),
    "dismiss": section({"id": _name}),
    "identify": section({}),
    "paint": section(
        {
            "ranges": items(_range, MAX_STROKES, least=1),
            "clear": boolean,
            "transition": _seconds,
            "join": _join,
        },
        required=["ranges"],
    ),
    "message": section(
        {
            "id": _name,
            "text": text(MAX_TEXT),
            **_TINT,
            "speed": _percent,
            "repeat": integer(1, 100),
            "scroll": boolean,
            "icon": _name,
            **_FRAMES,
            "duration": _seconds,
        },
        required=["text"],
    ),
    "image": section(
        {
            **_FRAMES,
            "brightness": _TINT["brightness"],
            "duration": _seconds,
        },
        required=["frames"],
    ),
    "save_preset": section({"name": _name}, required=["name"]),
    "rename_preset": section({"name": _known, "new_name": _name}, required=["name", "new_name"]),
    "delete_preset": _deleted,
    "save_playlist": section(
        {
            "name": _name,
            "presets": items(_known, MAX_PLAYLIST_LENGTH, least=1),
            "duration": number(1, MAX_TRANSITION_S),
            "transition": _seconds,
            "shuffle": boolean,
            "repeat": boolean,
        },
        required=["name", "presets"],
    ),
    "delete_playlist": _deleted,
}


def decode(payload: bytes) -> Values:
    """The JSON object in a payload. A bare `ON` stands for `{"state": "ON"}`."""
    if len(payload) < 16 and (word := payload.strip().strip(b'"')).isalpha():
        return {"state": word.decode()}
    try:
        source = payload.decode(json.detect_encoding(payload), "surrogatepass")
        _check_shape(source)
        values = json.loads(source)
    except ValueError as error:
        raise CommandError(f"the message is not JSON: {str(error)[:80]}") from None
    if not isinstance(values, dict):
        raise CommandError(f"expected a JSON object, not {checks.quote(values)}")
    return values


def _check_shape(source: str) -> None:
    """Limits size and depth before parsing, as parsed JSON takes far more memory than its text."""
    unquoted = re.sub(r'"[^"]*"', "", source.replace("\\\\", "").replace('\\"', ""))
    if sum(map(unquoted.count, ",[{")) > MAX_JSON_VALUES:
        raise CommandError(f"the message has more than {MAX_JSON_VALUES} values")
    steps = (1 if mark in "[{" else -1 for mark in re.sub(r"[^][{}]+", "", unquoted))
    if any(depth > MAX_NESTING for depth in accumulate(steps)):
        raise CommandError(f"the message is nested too deeply; the most is {MAX_NESTING} levels")


def request_in(payload: bytes) -> str | None:
    """The sender's token in a message that `decode` refuses, if it is plain to see."""
    found = re.search(rb'"request" ?: ?"([\w.:-]{1,64})"', payload)
    return found[1].decode() if found else None


def take_request(values: Values) -> str | None:
    """Removes and returns the sender's token for an answer."""
    if "request" not in values:
        return None
    token: str = checked(section({"request": _name}), {"request": values.pop("request")})["request"]
    return token


def command(values: Values) -> Values:
    for first, second in (("color", "color_temp"), ("palette", "colors"), *STEPS.items()):
        if first in values and second in values:
            raise not_both(first, second)
    return checked(_command, values)


def not_both(first: str, second: str) -> CommandError:
    message = f"give {first} or {second}, not both"
    return CommandError(Cause(message, "not_both", first=first, second=second))


def action(values: Values, others: Iterable[str] = ()) -> tuple[str, Values]:
    """The values of an action that is among `others` are left for the caller to check."""
    rest = dict(values)
    head = {"action": rest.pop("action")} if "action" in rest else {}
    names = choice("action", [*_ACTIONS, *others])
    name = checked(section({"action": names}, ["action"]), head)["action"]
    return name, checked(_ACTIONS[name], rest) if name in _ACTIONS else rest


def checked(check: Check[Values], values: Values) -> Values:
    try:
        return check(values)
    except vol.Invalid as error:
        raise CommandError(checks.describe(error)) from None
