"""Adds to a joined light's commands what keeps its members one picture."""

import math
from collections.abc import Collection, Iterable, Mapping
from itertools import batched
from typing import Any

from ..agent.models import AgentInfo, LightState
from ..const import EFFECT_MIXED, PLAYLIST_OFF
from .look import Command

_SWITCHING = {"state", "transition"}
_MOST_RANGES = 256  # of one `paint`


def _pace(speed: float | None) -> float:
    """How fast an agent runs an effect's clock: a quarter at speed 0, and four times at 100."""
    return float(2 ** (((50 if speed is None else speed) - 50) / 25))


def epoch_for(
    command: Mapping[str, Any],
    info: AgentInfo,
    state: LightState,
    now: float,
    paused_at: float | None,
) -> float | None:
    """The Unix time from which the members are to count the effect, or None to leave it."""
    running = state.on and state.epoch is not None
    named = str(command.get("effect", "")).casefold()
    if "preset" in command or command.get("playlist", PLAYLIST_OFF) != PLAYLIST_OFF:
        return now
    if state.playlist and named in ("", state.playlist.casefold()):
        return None  # its presets change by the epoch
    played_s = ((paused_at or now) - (state.epoch or now)) * _pace(state.speed)
    effect = info.effects.get(state.effect or "")
    ended = played_s >= ((effect and effect.length_s) or math.inf)
    if named and not (running and effect and named == effect.name.casefold() and not ended):
        return now
    if effect and effect.length_s and not (state.on or ended) and command.get("state") == "ON":
        return now  # as on any light, an interrupted sunrise starts again
    is_resumed = paused_at and command.get("paused") is False
    if state.epoch is not None and (named or "speed" in command or is_resumed):
        return now - played_s / _pace(command.get("speed", state.speed))
    return None


def is_spaced(command: Mapping[str, Any], state: LightState, members: Iterable[LightState]) -> bool:
    """Whether the command gives all members gaps, which must count along the whole light."""
    are_plain = all(each.effect == "off" for each in members)
    for_all = command.keys() & {"color", "color_temp"} or are_plain or state.effect != EFFECT_MIXED
    named = command.keys() & {"color", "color_temp", "size", "gap"}
    return bool(command.get("gap", state.gap) and named and for_all)


def shared_out[M](
    command: Mapping[str, Any], states: Mapping[M, LightState], kept_dark: Collection[M]
) -> dict[M, Command]:
    """Each member's command. An adjustment leaves dark members dark, and the rest in proportion."""
    lit = [member for member, state in states.items() if state.on]
    gives_look = command.keys() & {"color", "effect", "preset", "playlist"}
    if gives_look or command.get("state") == "OFF" or (lit and command.keys() <= _SWITCHING):
        return {member: dict(command) for member in states}
    chosen = lit or [member for member in states if member not in kept_dark] or list(states)
    levels = {member: states[member].brightness or 255 for member in chosen}
    shares = {}
    for member in states:
        own = shares[member] = dict(command)
        if member not in levels:
            own.pop("state", None)
            own.pop("brightness", None)
        elif own.get("brightness"):
            own["brightness"] = max(1, own["brightness"] * levels[member] / max(levels.values()))
    return shares


def without_steps(command: Mapping[str, Any], state: LightState) -> Command:
    """The command with the values that its relative changes lead to from this state."""
    plain = {}
    for key, value in command.items():
        knob = key.removesuffix("_step")
        plain[knob] = (
            value if knob == key else min(max((getattr(state, knob) or 0) + value, 0), 100)
        )
    return plain


def painted(painting: Command, strokes: list[Command], pixels: int) -> Command:
    """The painting with more ranges on top. Those that others hide are left out."""
    ranges = [*painting["ranges"], *strokes]
    bare, showing = set(range(pixels)), []
    for each in reversed(ranges):
        start = each.get("start", 0)
        if covered := bare.intersection(range(start, start + each.get("pixels", pixels))):
            bare -= covered
            showing.append(each)
    return painting | {"ranges": showing[::-1]}


def repainting(painting: Command, pixels: int) -> list[Command]:
    """The fields of the `paint` actions that bring it back, on a light that may be shorter now."""
    ranges = [
        each | {"pixels": min(each.get("pixels", pixels), left)}
        for each in painting["ranges"]
        if (left := pixels - each.get("start", 0)) > 0
    ]
    return [
        {"ranges": list(some), "clear": painting["canvas"] == "black" and not index}
        for index, some in enumerate(batched(ranges, _MOST_RANGES, strict=False))
    ]
