"""The attribute `look` of a light, by which a scene holds more than Home Assistant sends back.

It is a version, a checksum of each attribute that the light showed, and the agent's own `look`.
The checksums tell which of those attributes someone has edited in the scene since.
"""

from collections.abc import Mapping
from contextvars import ContextVar
from typing import Any
from zlib import crc32

from homeassistant.helpers.json import json_bytes

ATTR_LOOK = "look"
KNOBS = ("speed", "intensity", "palette")
_VERSION = "1"

# By entity id: keys that a scene adds to the `light.turn_on` that it is calling. In the call's own
# data, they would be refused, and recorded.
ADDED_KEYS: ContextVar[dict[str, dict[str, Any]] | None] = ContextVar("added_keys", default=None)


def color_attribute(mode: object) -> str:
    return "color_temp_kelvin" if mode == "color_temp" else f"{mode}_color"


def summary(attributes: Mapping[str, Any]) -> dict[str, Any]:
    """The attributes that a scene brings back. The format depends on their order."""
    color = attributes.get(color_attribute(attributes.get("color_mode")))
    rest = {key: attributes.get(key) for key in ("effect", "brightness", *KNOBS)}
    return {"color": list(color) if isinstance(color, tuple | list) else color, **rest}


def write(look: str, attributes: Mapping[str, Any]) -> str:
    return f"{_VERSION}:{'.'.join(map(_checksum, summary(attributes).values()))}:{look}"


def read(attributes: Mapping[str, Any]) -> dict[str, Any] | None:
    """The command for a scene's look, with any edits on top. None if another look is meant."""
    match str(attributes.get(ATTR_LOOK)).split(":", 2):
        case [version, checksums, look] if version == _VERSION:
            saved = zip(summary(attributes).items(), checksums.split("."), strict=False)
            edits = {key: value for (key, value), old in saved if _checksum(value) != old}
        case _:
            return None
    has_color = any(key.endswith("_color") or key == "color_temp_kelvin" for key in attributes)
    if edits.get("effect") or ("color" in edits and has_color):
        return None
    return {ATTR_LOOK: look} | {key: value for key, value in edits.items() if value is not None}


def _checksum(value: object) -> str:
    return f"{crc32(json_bytes(value)):x}"
