"""The state file's format. Every later release must open every earlier version of it."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

import voluptuous as vol

from edge_agent import checks
from edge_agent.checks import Check, boolean, integer, items, number, section, text
from edge_agent.config.names import identifier, name
from edge_agent.lights.look import MAX_KELVIN, MAX_TRANSITION_S, MIN_KELVIN, Look, Stroke
from edge_agent.lights.state import Looks, Playing, Playlist, StripState

VERSION = 1


class UnusableError(Exception):
    """The file is damaged, or from a newer release."""


@dataclass(frozen=True, kw_only=True)
class Saved:
    id: str | None = None
    claimed: bool = False
    announced: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # lights, by strip
    # These two keep strips that have left the config, for when they come back.
    strips: Mapping[str, StripState] = field(default_factory=dict)
    energy_kwh: Mapping[str, float] = field(default_factory=dict)


def encode(saved: Saved) -> bytes:
    data = {
        "version": VERSION,
        "id": saved.id,
        "claimed": saved.claimed,
        "announced": saved.announced,
        "energy_kwh": saved.energy_kwh,
        "strips": {strip: _strip_data(state) for strip, state in saved.strips.items()},
    }
    return json.dumps(data, ensure_ascii=False, default=vars).encode()


def _strip_data(state: StripState) -> dict[str, Any]:
    return {
        "looks": state.looks,
        "resume": sorted(state.resume),
        "presets": state.presets,
        "playlists": {title: asdict(each) for title, each in state.playlists.items()},
        "playing": state.playing.name if state.playing else None,
        "allow_streams": state.allow_streams,
    }


def decode(content: bytes) -> Saved:
    try:
        data = json.loads(content)
        version = data.pop("version", None) if isinstance(data, dict) else None
        if isinstance(version, int) and version > VERSION:
            raise UnusableError(f"is from a newer release (format {version})")
        if version != VERSION:
            raise UnusableError("is damaged (it has no version)")
        return Saved(**_saved(data))
    except vol.Invalid as error:
        raise UnusableError(f"is damaged ({checks.describe(error)})") from None
    except (ValueError, RecursionError):
        raise UnusableError("is damaged (it is not whole JSON)") from None


def _record(keys: Mapping[str, Check[Any]]) -> Check[dict[str, Any]]:
    return section(keys, required=keys)


def _by_name(check: Check[Any]) -> Check[Any]:
    schema: Check[Any] = vol.Schema({str: check})
    return schema


def _or_none(check: Check[Any]) -> Check[Any]:
    return lambda value: None if value is None else check(value)


_MANY = 1 << 17
_stroke = _record(
    {
        "start": integer(0, _MANY),
        "pixels": integer(1, _MANY),
        "colors": items(checks.color, _MANY, least=1),
    }
)
_look = _record(
    {
        "on": boolean,
        "brightness": integer(1, 255),
        "color": items(integer(0, 255), 4, least=4),
        "kelvin": _or_none(integer(MIN_KELVIN, MAX_KELVIN)),
        "effect": name,
        "whole": boolean,
        "speed": integer(0, 100),
        "intensity": integer(0, 100),
        "palette": name,
        "text": text(_MANY, empty=True),
        "painting": items(lambda value: Stroke(**_stroke(value)), _MANY),
    }
)
_looks: Check[Looks] = _by_name(lambda value: Look(**_look(value)))
_playlist = _record(
    {
        "presets": items(name, _MANY, least=1),
        "duration_s": number(1, MAX_TRANSITION_S),
        "transition_s": _or_none(number(0, MAX_TRANSITION_S)),
        "shuffle": boolean,
        "repeat": boolean,
    }
)
_strip_keys = _record(
    {
        "looks": _looks,
        "resume": lambda value: frozenset(items(identifier, _MANY)(value)),
        "presets": _by_name(_looks),
        "playlists": _by_name(lambda value: Playlist(**_playlist(value))),
        "playing": _or_none(lambda value: Playing(name=name(value), to_come=(), next_at=0)),
        "allow_streams": boolean,
    }
)


def _strip(value: Any) -> StripState:
    state = StripState(**_strip_keys(value))
    if state.playing and state.playing.name not in state.playlists:
        raise vol.Invalid("plays a playlist that is not there")
    if any(not set(each.presets) <= state.presets.keys() for each in state.playlists.values()):
        raise vol.Invalid("a playlist names a preset that is not there")
    return state


_saved = _record(
    {
        "id": _or_none(identifier),
        "claimed": boolean,
        "announced": lambda value: vol.Schema({identifier: items(identifier, _MANY)})(value),
        "energy_kwh": _by_name(number(0, 1e12)),
        "strips": _by_name(_strip),
    }
)
