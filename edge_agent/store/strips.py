"""One strip's part of the state file. Times in it count from the moment of saving."""

from typing import Any

import voluptuous as vol

from edge_agent.checks import Check, boolean, choice, integer, items, number, or_none, section
from edge_agent.lights import description, payloads
from edge_agent.lights.description import MANY, by_name, name, record, row, some_looks, time
from edge_agent.lights.fades import PROPERTIES
from edge_agent.lights.look import MAX_TRANSITION_S
from edge_agent.lights.memory import MAX_MEMORIES, from_disk
from edge_agent.lights.saving import shifted
from edge_agent.lights.state import Fade, Memory, Playlist, Stream, StripState, Timer

BLANK = StripState(looks={})


def strip_data(state: StripState) -> dict[str, Any]:
    """A strip's state as plain data, without the values that are at their defaults."""
    state = shifted(state, 0)
    data = {key: getattr(state, key) for key in (*STRIP_KEYS, *NAMED)}
    # Packed, they take a tenth of the bytes, and the file is written with each command.
    memories = [{key: getattr(each, key) for key in _MEMORY} for each in state.memories]
    data["memories"] = description.pack(memories)
    data["stream"] = state.stream and {key: getattr(state.stream, key) for key in _LAYER}
    changed = (key for key in data if getattr(state, key) != getattr(BLANK, key))
    return {key: description.plain(data[key]) for key in changed}


def _memories(value: Any) -> tuple[Memory, ...]:
    """Format 2 has them as a list, each with a time that is no longer used."""
    check = items(section({**_MEMORY, "end": time}, required=_MEMORY), MAX_MEMORIES)
    found = check(description.unpack(value) if isinstance(value, str) else value)
    return tuple(from_disk(*(each[key] for key in _MEMORY)) for each in found)


def _timer(value: Any) -> Timer:
    timer: Timer = record({"start": time, "end": time}, Timer)(value)
    if timer.end <= timer.dims_at:
        raise vol.Invalid("ends before it starts")
    return timer


_origin = items(row(description.look, number(0, 1.001)), 8, least=1)
_fade = record({"start": time, "end": time, "origin": _origin}, Fade)
_playlist = record(
    {
        "presets": items(name, MANY, least=1),
        "duration_s": number(1, MAX_TRANSITION_S),
        "transition_s": or_none(number(0, MAX_TRANSITION_S)),
        "shuffle": boolean,
        "repeat": boolean,
    },
    Playlist,
)
_LAYER: dict[str, Check[Any]] = {
    "looks": description.looks,
    "last_lit": description.zone_ids,
    "resumes": boolean,
}
_MEMORY: dict[str, Check[Any]] = {
    "looks": some_looks,
    "playing": or_none(description.playing),
    "mark": integer(0, MAX_MEMORIES),
}
# Each is optional, and is dropped by itself when it is damaged.
STRIP_KEYS: dict[str, Check[Any]] = {
    **_LAYER,
    "fades": by_name(by_name(_fade, choice("property", PROPERTIES))),
    "playing": or_none(description.playing),
    "timers": by_name(_timer),
    "memories": _memories,
    "allow_streams": boolean,
    "time_zone": or_none(name),
    "clock_format": choice("clock format", payloads.CLOCK_FORMATS),
    "stream": or_none(record(_LAYER, lambda **keys: Stream(**keys, protocol=None))),
}
# The same goes for each entry of these.
NAMED: dict[str, Check[Any]] = {"presets": some_looks, "playlists": _playlist}
