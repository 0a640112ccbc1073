"""One strip's part of the state file. Times in it count from the moment of saving."""

from collections.abc import Callable, Mapping
from typing import Any

import voluptuous as vol

from edge_agent import checks
from edge_agent.checks import Check, boolean, choice, integer, items, number, or_none, section, text
from edge_agent.config.names import identifier
from edge_agent.lights import payloads
from edge_agent.lights.fades import PROPERTIES
from edge_agent.lights.look import MAX_TRANSITION_S, Clock, Look, Stroke
from edge_agent.lights.playlists import HELD_KEYS
from edge_agent.lights.saving import shifted
from edge_agent.lights.scenes import MAX_MEMORIES, from_disk
from edge_agent.lights.state import Fade, Playing, Playlist, Stream, StripState, Timer
from edge_agent.model.limits import MAX_COLORS

MANY = 1 << 17
BLANK = StripState(looks={})


def record(keys: Mapping[str, Check[Any]], build: Callable[..., Any] = dict) -> Check[Any]:
    check = section(keys, required=keys)
    return lambda value: build(**check(value))


def by_name(check: Check[Any], key: Any = str) -> Check[Any]:
    schema: Check[Any] = vol.Schema({key: check})
    return schema


def _row(*columns: Check[Any]) -> Check[tuple[Any, ...]]:
    cells = items(lambda cell: cell, len(columns), least=len(columns))
    return lambda value: tuple(
        check(cell) for check, cell in zip(columns, cells(value), strict=True)
    )


def strip_data(state: StripState) -> dict[str, Any]:
    """What is as on a new strip is left out."""
    state = shifted(state, 0)
    data = {key: getattr(state, key) for key in (*STRIP_KEYS, *NAMED)}
    data["memories"] = [{key: getattr(each, key) for key in _MEMORY} for each in state.memories]
    data["stream"] = state.stream and {key: getattr(state.stream, key) for key in _LAYER}
    return {key: data[key] for key in data if getattr(state, key) != getattr(BLANK, key)}


def _zones(value: Any) -> frozenset[str]:
    return frozenset(items(identifier, MANY)(value))


def _held(value: Any) -> tuple[str, str, Any]:
    light, key, held = _row(identifier, choice("key", HELD_KEYS), lambda cell: cell)(value)
    return light, key, (number(0, 255) if key == "brightness" else payloads.KNOBS[key])(held)


def _some_looks(value: Any) -> Any:
    if not (looks := _looks(value)):
        raise vol.Invalid("has no look")
    return looks


def _timer(value: Any) -> Timer:
    timer: Timer = record({"start": _time, "end": _time}, Timer)(value)
    if timer.end <= timer.dims_at:
        raise vol.Invalid("ends before it starts")
    return timer


_name = text(MANY)
_time = number(-1e12, 1e12)
_colors = items(checks.tint, MAX_COLORS)
_stroke = record(
    {
        "start": integer(-MANY, MANY),
        "pixels": integer(1, MANY),
        "colors": items(checks.tint, MANY, least=1),
    },
    Stroke,
)
_clock = record({"since": _time, "rate": number(0.25, 4), "offset_s": number(0, 1e12)}, Clock)
_look = record(
    {
        "on": boolean,
        "brightness": number(0, 255),
        "color": items(integer(0, 255), 5, least=3),
        "kelvin": or_none(integer(checks.WARMEST_KELVIN, checks.COLDEST_KELVIN)),
        "effect": _name,
        "whole": boolean,
        "speed": integer(0, 100),
        "intensity": integer(0, 100),
        "palette": _name,
        "colors": _colors,
        "text": text(MANY, empty=True),
        "before_text": _row(boolean, _name),
        "painting": items(_stroke, MANY),
        "join": payloads.KNOBS["join"],
        "clock": or_none(_clock),
    },
    Look,
)
_looks = by_name(_look)
_fade = record(
    {"start": _time, "end": _time, "origin": items(_row(_look, number(0, 1.001)), 8, least=1)}, Fade
)
_playlist = record(
    {
        "presets": items(_name, MANY, least=1),
        "duration_s": number(1, MAX_TRANSITION_S),
        "transition_s": or_none(number(0, MAX_TRANSITION_S)),
        "shuffle": boolean,
        "repeat": boolean,
    },
    Playlist,
)
_playing = record(
    {
        "name": _name,
        "showing": or_none(_name),
        "to_come": items(_name, MANY),
        "next_at": _time,
        "paused_at": or_none(_time),
        "held": items(_held, MANY),
        "dark": _zones,
    },
    Playing,
)
_LAYER = {"looks": _looks, "last_lit": _zones, "resumes": boolean}
_MEMORY = {
    "looks": _some_looks,
    "playing": or_none(_playing),
    "mark": integer(0, MAX_MEMORIES),
    "end": _time,
}
# Each is optional, and is dropped by itself when it is damaged.
STRIP_KEYS: dict[str, Check[Any]] = {
    **_LAYER,
    "fades": by_name(by_name(_fade, choice("property", PROPERTIES))),
    "playing": or_none(_playing),
    "timers": by_name(_timer),
    "memories": items(record(_MEMORY, from_disk), MAX_MEMORIES),
    "allow_streams": boolean,
    "time_zone": or_none(_name),
    "clock_format": choice("clock format", payloads.CLOCK_FORMATS),
    "stream": or_none(record(_LAYER, lambda **keys: Stream(**keys, protocol=None))),
}
# The same goes for each entry of these.
NAMED: dict[str, Check[Any]] = {"presets": _some_looks, "playlists": _playlist}
