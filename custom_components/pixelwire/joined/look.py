"""A joined light's look, and the part of it that a member lacks.

A look has the keys of a command, but no durations, so that it means the same at any time. In their
place it has `off_at` (0 for no timer) and `fade_until`, and in place of `join` only the `epoch`.
All three are in Unix seconds.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from ..agent.models import AgentInfo, LightInfo, LightState, StripInfo
from ..const import EFFECT_PAINTING, PALETTE_CUSTOM, PALETTE_DEFAULT, PLAYLIST_OFF

type Command = dict[str, Any]
type Look = dict[str, Any]

_RIVALS = {"color": "color_temp", "color_temp": "color", "palette": "colors", "colors": "palette"}
_PLAYING = {"state", "playlist", "epoch", "off_at"}  # the keys that a playlist doesn't set


def look_of(state: LightState, info: AgentInfo, before: Look) -> Look:
    """The look that a member shows. If only some have its palette, that of `before` stays."""
    look: Look = {key: state.report[key] for key in info.knobs if key in state.report}
    look = _without(look, "palette", "colors")
    if state.colors and state.palette == PALETTE_CUSTOM:
        look["colors"] = list(state.colors)
    elif state.palette in (PALETTE_DEFAULT, *info.palettes):
        look["palette"] = state.palette
    elif "colors" in before:
        look["colors"] = before["colors"]
    else:
        kept = before.get("palette")
        look["palette"] = kept if kept in info.palettes else PALETTE_DEFAULT
    if state.color_temp:
        look["color_temp"] = state.color_temp
    elif state.color:
        *rgb, warm, cold = state.color
        whites = {"rgbw": [warm], "rgbww": [cold, warm]}
        look["color"] = rgb + whites.get(state.color_mode or "", [])
    named = {"brightness": state.brightness, "effect": state.effect, "playlist": state.playlist}
    look |= {key: value for key, value in named.items() if value}
    return look | {"state": "ON" if state.on else "OFF", "off_at": state.off_at or 0}


def whole(look: Look) -> Look:
    """What a member needs to show this look. A playlist sets the rest for itself."""
    return {key: look[key] for key in look if "playlist" not in look or key in _PLAYING}


def completed(command: Mapping[str, Any], look: Look) -> Command:
    """An effect needs the same colour and knobs on all, so those left out are the light's own."""
    return _overlaid(_without(look, "effect", *_PLAYING), command)


def missed(lacks: Look, command: Command, look: Look, strip: StripInfo, now: float) -> Look:
    """Add a missed command to what a member lacks. `look` is what it gave the other members."""
    if "flash" in command:
        command = {"state": "OFF"} if command.get("state") == "OFF" else {}
    for key, names in (("preset", strip.presets), ("playlist", strip.playlists)):
        if is_among(command.get("effect", ""), names):
            command = _without(command, "effect") | {key: command["effect"]}
    if command.keys() & {"look", "preset"} or command.get("playlist", PLAYLIST_OFF) != PLAYLIST_OFF:
        # These give each member a look of its own.
        lacks = {"state": "ON", "off_at": look.get("off_at", 0)}
    elif command.keys() & {"color", "color_temp", "effect", "playlist"}:
        # Only an agent knows whether a colour ends an effect, so the outcome counts.
        lacks = whole(look)
        kept = command.keys() & {"brightness", "transition", "off_after"}
        command = {key: command[key] for key in kept}
    return changed(lacks, command, now) if command else lacks


def changed(look: Look, command: Mapping[str, Any], now: float) -> Look:
    """The look after a command that names the values it sets."""
    change = _without(command, "off_after", "transition", "sent_at")
    if "transition" in command:
        change["fade_until"] = now + command["transition"]
    if command.get("state") == "OFF":
        change["off_at"] = 0
    elif "off_after" in command:
        change["off_at"] = command["off_after"] and now + command["off_after"]
    return _overlaid(_without(_aged(look, now), "fade_until"), change)


def is_lit(look: Look, now: float) -> bool:
    return _aged(look, now).get("state") == "ON"


def catching_up(lacks: Look, look: Look, now: float) -> Command:
    """The command that brings a member up to date. Its fade and timer end with the others'.

    The other members may have been switched by their own lights since. So `look` decides whether it
    is on.
    """
    command = _aged(lacks, now)
    if "state" in command and not is_lit(look, now):
        command["state"] = "OFF"
    elif command.get("state") == "OFF":
        del command["state"]
    for key, duration in (("off_at", "off_after"), ("fade_until", "transition")):
        if key in command and ((end := command.pop(key)) > now or key == "off_at"):
            command[duration] = max(0, end - now)
    return command


def offered(command: Command, info: AgentInfo, strip: StripInfo, light: LightInfo) -> Command:
    """The command without the names that this light doesn't know, for which it would be refused."""
    ready = (each.name for each in info.ready_looks)
    names = {
        "effect": ("off", EFFECT_PAINTING, *light.effects),
        "palette": (PALETTE_DEFAULT, *info.palettes),
        "preset": (*(() if light.is_segment else strip.presets), *ready),
        "playlist": () if light.is_segment else strip.playlists,
    }
    unknown = [key for key in names if key in command and not is_among(command[key], names[key])]
    return _without(command, *unknown) | ({"effect": "off"} if "effect" in unknown else {})


def in_colors_of(command: Command, light: LightInfo) -> Command:
    """An agent fits a colour to its strip, but refuses a white for one that has no white LED."""
    color = command.get("color")
    if not isinstance(color, list | tuple) or "rgbw" in light.color_modes:
        return command
    rgb = [min(255, part + sum(color[3:])) for part in color[:3]]
    return command | {"color": rgb} if "rgb" in light.color_modes else command


def is_among(name: str, names: Iterable[str]) -> bool:
    return name.casefold() in (each.casefold() for each in names)


def _aged(look: Look, now: float) -> Look:
    has_ended = 0 < look.get("off_at", 0) <= now
    return look | ({"state": "OFF", "off_at": 0} if has_ended else {})


def _overlaid(look: Look, change: Mapping[str, Any]) -> Look:
    return {key: look[key] for key in look if _RIVALS.get(key) not in change} | dict(change)


def _without(keys: Mapping[str, Any], *unwanted: str) -> dict[str, Any]:
    return {key: value for key, value in keys.items() if key not in unwanted}
