"""What of a strip's state outlasts a restart, and when it is worth a write to the SD card."""

import math
from dataclasses import replace

from edge_agent.lights.look import Look
from edge_agent.lights.state import Memory, Stream, StripState, Timer
from edge_agent.lights.transitions import CHECKPOINT_S, FADE_CHECKPOINT_S

_MOST_STROKES = 2048  # in all the memories that are saved


def needs_saving(before: StripState, after: StripState) -> bool:
    """Overlays and the steps of a playlist cause no write."""
    return _essence(before) != _essence(after)


def _essence(state: StripState) -> tuple[object, ...]:
    """The parts of the state whose change is worth a write."""
    playing, stream = state.running, _adjusted_stream(state)
    return (
        (playing.name, playing.held, playing.dark) if playing else (state.looks, state.last_lit),
        (state.playing is None, state.resumes, state.allow_streams),
        (state.time_zone, state.clock_format),
        (state.presets, state.playlists, state.timers, state.checkpoint_at),
        stream and stream.looks,
    )


def _adjusted_stream(state: StripState) -> Stream | None:
    """The stream, if a part of it was dimmed or turned off. Otherwise it has nothing to save."""
    looks = state.stream.looks.values() if state.stream else ()
    return state.stream if any(not look.on or look.level < 255 for look in looks) else None


def for_power_cut(state: StripState, now: float) -> StripState:
    """The state to save while running. Short fades are left out, as their end causes no write."""
    fades = {
        zone: {name: f for name, f in each.items() if f.end - f.start > FADE_CHECKPOINT_S}
        for zone, each in state.fades.items()
    }
    return replace(state, at=now, fades=fades)


def shifted(state: StripState, now: float) -> StripState:
    """What outlasts a restart, as if the state's own time were `now`.

    The clock begins anew with each boot, so the state is saved with its time moved to 0.
    """
    by = now - state.at

    fades = {
        zone: {
            name: replace(
                fade,
                start=fade.start + by,
                end=fade.end + by,
                origin=tuple((_later(old, by), share) for old, share in fade.origin),
            )
            for name, fade in each.items()
            if state.at < fade.end and fade.end - fade.start > CHECKPOINT_S
        }
        for zone, each in state.fades.items()
    }
    if playing := state.playing:
        paused_at = None if playing.paused_at is None else playing.paused_at + by
        playing = replace(playing, next_at=playing.next_at + by, paused_at=paused_at)
    stream = _adjusted_stream(state)
    return replace(
        state,
        at=now,
        looks={zone: _later(old, by) for zone, old in state.looks.items()},
        fades={zone: each for zone, each in fades.items() if each},
        playing=playing,
        timers={
            light: Timer(start=timer.start + by, end=timer.end + by)
            for light, timer in state.timers.items()
        },
        stream=stream and replace(stream, fades={}),
        memories=_trimmed(state.memories),
        relit={},
        overlays=(),
        heard=(),
        checkpoint_at=math.inf,
    )


def _trimmed(memories: tuple[Memory, ...]) -> tuple[Memory, ...]:
    """The memories, less the oldest paintings if there are many."""
    kept, strokes = [], 0
    for memory in reversed(memories):
        own = sum(len(each.painting) for each in memory.looks.values())
        strokes += own
        if not own or strokes <= _MOST_STROKES:
            kept.append(memory)
    return tuple(reversed(kept))


def _later(look: Look, by: float) -> Look:
    clock = look.clock
    return replace(look, clock=replace(clock, since=clock.since + by)) if clock else look
