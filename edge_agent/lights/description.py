"""Looks as plain data, and back. The state file and a light's `look` both use this form.

A field that has its default is left out, so a new field of `Look` needs only a row in `FIELDS`.
"""

import base64
import json
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from functools import lru_cache
from typing import Any

import voluptuous as vol

from edge_agent import checks
from edge_agent.checks import Check, boolean, choice, integer, items, number, or_none, section, text
from edge_agent.errors import Cause
from edge_agent.lights import payloads
from edge_agent.lights.group import KNOBS
from edge_agent.lights.look import Clock, Look, Stroke
from edge_agent.lights.state import Looks, Playing
from edge_agent.model.limits import MAX_COLORS

VERSION = 1  # of a snapshot
MANY = 1 << 17
_MOST_UNPACKED_BYTES = 4 << 20
_DEFAULTS: dict[type, dict[str, Any]] = {
    kind: {each.name: each.default for each in fields(kind)} for kind in (Look, Stroke)
}


@dataclass(frozen=True, kw_only=True)
class Snapshot:
    """What a light's `look` holds."""

    version: int
    looks: Looks
    # By zone, when an effect with an end began, in Unix time. None once it has ended.
    began: Mapping[str, float | None] = field(default_factory=dict)
    stream: Looks | None = None  # how a stream that showed was switched and dimmed
    playing: Playing | None = None


def plain(value: Any) -> Any:
    """What JSON can hold. Equal values give equal data."""
    if isinstance(value, tuple | list):
        return [each if type(each) is int else plain(each) for each in value]
    if isinstance(value, float):
        return int(value) if value.is_integer() else value
    if isinstance(value, frozenset):
        return sorted(value)
    if isinstance(value, Mapping):
        return {key: plain(each) for key, each in value.items()}
    if is_dataclass(value):
        defaults = _DEFAULTS.get(type(value), {})
        return {
            key: _plain_painting(Look(painting=each)) if key == "painting" else plain(each)
            for key, each in vars(value).items()
            if each != defaults.get(key, ...)
        }
    return value


@lru_cache(maxsize=4)  # a large one is slow, and is reported and saved at each step of a dimmer
def _plain_painting(look: Look) -> Any:
    return plain(look.painting)


def pack(value: Any) -> str:
    """Plain data as a short text, which no YAML or template can mistake for anything else."""
    data = json.dumps(plain(value), separators=(",", ":")).encode()
    return base64.b64encode(zlib.compress(data)).decode()


def unpack(packed: Any) -> Any:
    try:
        data = base64.b64decode(packed, validate=True)
        unzip = zlib.decompressobj()
        value = json.loads(unzip.decompress(data, _MOST_UNPACKED_BYTES))
        if unzip.eof:
            return value
    except (TypeError, ValueError, RecursionError, zlib.error):
        pass
    raise checks.expected("the whole text that a light reported", packed)


def record(keys: Mapping[str, Check[Any]], build: Callable[..., Any] = dict) -> Check[Any]:
    """A check for a mapping that has all of these keys."""
    return _built(section(keys, required=keys), build)


def _built(check: Check[dict[str, Any]], build: Callable[..., Any]) -> Check[Any]:
    return lambda value: build(**check(value))


def by_name(check: Check[Any], key: Any = str) -> Check[Any]:
    schema: Check[Any] = vol.Schema({key: check})
    return schema


def row(*columns: Check[Any]) -> Check[tuple[Any, ...]]:
    cells = items(lambda cell: cell, len(columns), least=len(columns))
    return lambda value: tuple(
        check(cell) for check, cell in zip(columns, cells(value), strict=True)
    )


def zone_ids(value: Any) -> frozenset[str]:
    return frozenset(items(name, MANY)(value))


def some_looks(value: Any) -> Looks:
    found: Looks = looks(value)
    if not found:
        raise vol.Invalid("has no look")
    return found


def snapshot(packed: Any) -> Snapshot:
    data = unpack(packed)
    if isinstance(data, dict) and data.get("version") != VERSION:
        message = "is from a newer release; upgrade this agent"
        raise vol.Invalid(Cause(message, "malformed", value=checks.quote(packed)))
    found: Snapshot = _snapshot(data)
    return found


def _stroke(value: Any) -> Stroke:
    stroke = Stroke(**_stroke_keys(value))
    if not (stroke.colors or stroke.tint):
        raise vol.Invalid("has no colour")
    if stroke.shown[0] < stroke.start or stroke.shown[1] > stroke.start + stroke.pixels:
        raise vol.Invalid("shows pixels that it doesn't have")
    return stroke


def _held(value: Any) -> tuple[str, str, Any]:
    light, key, held = row(name, choice("key", ("brightness", *KNOBS)), lambda cell: cell)(value)
    return light, key, (_brightness if key == "brightness" else payloads.KNOBS[key])(held)


name = text(MANY)
time = number(-1e12, 1e12)
_brightness = number(0, 255)
_color = items(integer(0, 255), 5, least=3)
_kelvin = integer(checks.WARMEST_KELVIN, checks.COLDEST_KELVIN)
_stroke_keys = section(
    {
        "start": integer(-MANY, MANY),
        "pixels": integer(1, MANY),
        "colors": items(checks.tint, MANY),
        "tint": lambda value: (_color if isinstance(value, list) else _kelvin)(value),
        "level": number(0, 1),
        "clip": row(integer(-MANY, MANY), integer(1, MANY)),
    },
    required=["start", "pixels"],
)
FIELDS: dict[str, Check[Any]] = {
    "on": boolean,
    "brightness": _brightness,
    "color": _color,
    "kelvin": or_none(_kelvin),
    "effect": name,
    "whole": boolean,
    "speed": integer(0, 100),
    "intensity": integer(0, 100),
    "palette": name,
    "colors": items(checks.tint, MAX_COLORS),
    **{key: payloads.KNOBS[key] for key in ("size", "gap", "background", "paused")},
    "held_s": or_none(number(0, 1e12)),
    "text": text(payloads.MAX_TEXT, empty=True),
    "before_text": row(boolean, name),
    "painting": items(_stroke, MANY),
    "join": payloads.KNOBS["join"],
    "clock": or_none(
        record({"since": time, "rate": number(0.25, 4), "offset_s": number(0, 1e12)}, Clock)
    ),
    "place": row(integer(0, MANY), integer(1, MANY)),
}
look = _built(section(FIELDS), Look)
looks = by_name(look)
playing = record(
    {
        "name": name,
        "showing": or_none(name),
        "to_come": items(name, MANY),
        "next_at": time,
        "paused_at": or_none(time),
        "held": items(_held, MANY),
        "dark": zone_ids,
    },
    Playing,
)
_snapshot = _built(
    section(
        {
            "version": integer(VERSION, VERSION),
            "looks": some_looks,
            "began": by_name(or_none(time)),
            "stream": some_looks,
            "playing": playing,
        },
        required=["looks"],
    ),
    Snapshot,
)
