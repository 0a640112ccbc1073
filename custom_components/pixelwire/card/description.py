"""What the card needs to know of a light beyond its entity's state."""

from dataclasses import asdict, replace
from typing import Any

from ..agent.models import AgentInfo, LightInfo
from ..agent.registry import async_light_entity_id, async_segment_name
from ..devices.issues import missed
from ..runtime import FoundLight
from .subscription import LightSubscription

LOOK_KEYS = (
    *("effect", "speed", "intensity", "palette", "colors", "text", "off_at"),
    *("overlays", "preset", "playlist", "stream"),
    *("size", "gap", "background", "paused"),
)


class Description(LightSubscription):
    """Sends `looks` when they change, and with them `description` when that does."""

    _info: AgentInfo | None = None
    _lights: dict[str, LightInfo] | None = None
    _looks: dict[str, Any] | None = None

    async def async_listen(self, found: FoundLight) -> None:
        # A strip's listeners hear of its segments too.
        self.on_close(found.agent.async_listen(self.on_news, found.strip.id))

    def update(self, found: FoundLight) -> None:
        lights = {self.entity_id: found.light}
        for segment in found.info.segments(found.light.id):
            entity_id = async_light_entity_id(self.hass, segment.unique_id)
            if entity_id and self.may_read(entity_id):
                lights[entity_id] = replace(segment, name=async_segment_name(self.hass, segment))
        looks = {
            entity_id: {key: getattr(state, key) for key in LOOK_KEYS}
            for entity_id, light in lights.items()
            if (state := found.agent.states.get(light.id))
        }
        if state := found.agent.states.get(found.light.id):
            looks[self.entity_id]["whole"] = state.look  # for Undo
        if found.info is not self._info or lights != self._lights:
            self.send({"description": _describe(found, lights, self.is_admin), "looks": looks})
        elif looks != self._looks:
            self.send({"looks": looks})
        self._info, self._lights, self._looks = found.info, lights, looks


def _describe(found: FoundLight, lights: dict[str, LightInfo], is_admin: bool) -> dict[str, Any]:
    """Pixels are counted from the light's first, as they are in its preview."""
    strip, first, whole_strip = found.strip, found.light.start, not found.light.is_segment
    grid = strip.grid and {
        "width": strip.grid.width,
        "height": strip.grid.height,
        "cells": strip.grid.cells[first : first + found.light.pixels],
        "unplaced": [index - first for index in strip.grid.unplaced],
    }
    details = strip.playlist_details if whole_strip else None
    return {
        "features": found.info.features,
        "outdated": any(missed(piece.agent) for piece in found.agent.pieces(found.light)),
        "strip": strip.id,
        "reverse": found.light.reverse,
        "shift": found.light.shift,
        "points": strip.points[3 * first : 3 * (first + found.light.pixels)],
        "pixels": found.light.pixels,
        "outputs": len(strip.outputs),
        "gamma": strip.gamma,
        "grid": grid,
        "whole_strip": whole_strip,
        "lights": [
            {
                "entity_id": entity_id,
                "name": light.name,
                "start": light.start - first,
                "pixels": light.pixels,
                "ring": light.ring,
                "noon": light.shift and light.shift - bool(light.reverse),
                "effects": light.effects,
            }
            for entity_id, light in lights.items()
        ],
        "effects": [asdict(effect) for effect in found.info.effects.values()],
        "palettes": [asdict(palette) for palette in found.info.palettes.values()],
        "ready_looks": [asdict(look) for look in found.info.ready_looks],
        "presets": strip.presets if whole_strip else [],
        "playlists": strip.playlists if whole_strip else [],
        "playlist_details": details and {name: asdict(one) for name, one in details.items()},
        # Without them the card offers no change, which `pixelwire.configure` would refuse.
        "settings": strip.settings if whole_strip and is_admin else None,
    }
