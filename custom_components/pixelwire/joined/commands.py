"""What a command to a joined light must say besides, so that its members stay one picture."""

import math
from collections.abc import Collection, Mapping
from typing import Any

from ..agent.models import AgentInfo, LightState
from ..const import PALETTE_CUSTOM, PLAYLIST_OFF

type Command = dict[str, Any]

_SWITCHING = {"state", "transition"}


def _pace(speed: float | None) -> float:
    """How fast an agent runs an effect's clock: a quarter at speed 0, and four times at 100."""
    return float(2 ** (((50 if speed is None else speed) - 50) / 25))


def look_of(state: LightState, *, rgbw: bool) -> Command:
    """The keys that give a member this state's brightness, colour and knobs."""
    look: Command = {key: getattr(state, key) for key in ("brightness", "speed", "intensity")}
    if state.color_temp:
        look["color_temp"] = state.color_temp
    elif state.color:
        look["color"] = state.color[: 4 if rgbw and state.color_mode == "rgbw" else 3]
    custom = state.colors and state.palette == PALETTE_CUSTOM
    look |= {"colors": state.colors} if custom else {"palette": state.palette}
    return {key: value for key, value in look.items() if value is not None}


def completed(command: Mapping[str, Any], look: Command) -> Command:
    """An effect needs the same colour and knobs on all, so those left out are the light's own."""
    rivals = {
        "color": "color_temp",
        "color_temp": "color",
        "palette": "colors",
        "colors": "palette",
    }
    kept = {key: value for key, value in look.items() if rivals.get(key) not in command}
    return {**kept, **command}


def epoch_for(
    command: Mapping[str, Any], info: AgentInfo, state: LightState, now: float
) -> float | None:
    """The Unix time from which the members are to count the effect, or None to leave it."""
    running = state.on and state.epoch is not None
    named = str(command.get("effect", "")).casefold()
    if "preset" in command or command.get("playlist", PLAYLIST_OFF) != PLAYLIST_OFF:
        return now
    if state.playlist and named in ("", state.playlist.casefold()):
        return None  # its presets change by the epoch
    played_s = (now - (state.epoch or now)) * _pace(state.speed)
    effect = info.effects.get(state.effect or "")
    ended = played_s >= ((effect and effect.length_s) or math.inf)
    if named and not (running and effect and named == effect.name.casefold() and not ended):
        return now
    if effect and effect.length_s and not state.on and command.get("state") == "ON":
        return now  # as on any light, a sunrise begins anew after an off
    if state.epoch is not None and (named or "speed" in command):
        return now - played_s / _pace(command.get("speed", state.speed))
    return None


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


def overdue(command: Command, late_s: float) -> Command:
    """The command for a member that gets it late: its fade and its timer end with the others'."""
    least_s = {"transition": 0, "off_after": 0.1}  # a timer of 0 would be none
    return command | {
        key: max(least, command[key] - late_s) for key, least in least_s.items() if command.get(key)
    }
