"""A joined light's `look`, which scenes keep: the `look` of each member, as JSON."""

import json
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypedDict

from probatio import ALLOW_EXTRA, All, Invalid, Range, Schema

from ..agent.models import LightState
from ..wording.refusals import refusal
from .look import Command
from .member import Member

_VERSION = 1


class Part(TypedDict):
    look: str
    brightness: int  # 0 while it is dark
    follows: bool  # it plays the joined light's effect


_PART = {"look": str, "brightness": All(int, Range(min=0, max=255)), "follows": bool}
_SCHEMA = Schema({"version": _VERSION, "members": {str: _PART}}, required=True, extra=ALLOW_EXTRA)


def write(members: Iterable[Member], follows: Callable[[LightState], bool]) -> str | None:
    """The text for a scene, without members that missed a change. None if one has no `look`."""
    parts = {}
    for member in members:
        if (state := member.state) and not member.record.lacks:
            if not state.look:
                return None
            brightness = (state.brightness or 255) if state.on else 0
            parts[member.key] = Part(look=state.look, brightness=brightness, follows=follows(state))
    return json.dumps({"version": _VERSION, "members": parts}, separators=(",", ":"))


def read(text: str, members: Iterable[Member]) -> dict[Member, Part]:
    try:
        parts = _SCHEMA(json.loads(text))["members"]
    except ValueError, Invalid:
        raise refusal("malformed", ("look",), value=f"{text[:20]}…") from None
    return {each: parts[each.key] for each in members if each.key in parts}


def shared_out(command: Mapping[str, Any], parts: Mapping[Member, Part]) -> dict[Member, Command]:
    """Each member's command. A brightness in `command` scales all members in proportion."""
    shares = {}
    for member, part in parts.items():
        own = shares[member] = {**command, "look": part["look"]}
        if not part["brightness"]:
            own["state"] = "OFF"
            own.pop("brightness", None)
        elif own.get("brightness"):
            peak = max(each["brightness"] for each in parts.values())
            own["brightness"] = max(1, own["brightness"] * part["brightness"] / peak)
    return shares
