"""A light for each strip and each segment."""

import asyncio
from typing import Any

from homeassistant.components.light import (
    ATTR_FLASH,
    ATTR_TRANSITION,
    EFFECT_OFF,
    FLASH_LONG,
    FLASH_SHORT,
    LightEntity,
)
from homeassistant.components.light.const import ColorMode, LightEntityFeature
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util.color import color_rgbww_to_rgb

from .agent import scene_attribute
from .agent.fields import to_agent_keys
from .agent.models import LightInfo, StripInfo
from .agent.scene_attribute import ADDED_KEYS, ATTR_LOOK
from .agent.source import LightSource
from .const import DOMAIN
from .entity import PixelwireEntity
from .runtime import PixelwireConfigEntry

PARALLEL_UPDATES = 0

FLASH_S = {FLASH_SHORT: 2, FLASH_LONG: 10}
COLOR_MODES = (
    *(ColorMode.RGB, ColorMode.RGBW, ColorMode.RGBWW),
    *(ColorMode.COLOR_TEMP, ColorMode.BRIGHTNESS),
)
USUAL_MODES = {ColorMode.RGB, ColorMode.COLOR_TEMP}
SHOWN_KEYS = ("color_mode", "effect", "brightness")
PLAYLIST_KEYS = {"state", "effect", "transition"}


class PixelwireLight(PixelwireEntity, LightEntity):
    """Its unique id and name are those of the stock MQTT light that it replaces."""

    _attr_supported_features = (
        LightEntityFeature.EFFECT | LightEntityFeature.FLASH | LightEntityFeature.TRANSITION
    )
    _attr_translation_key = "pixels"
    _unrecorded_attributes = frozenset(
        {"speed", "intensity", "palette", "preset", "overlays", ATTR_LOOK}
    )

    def __init__(self, agent: LightSource, strip: StripInfo, light: LightInfo) -> None:
        super().__init__(agent, strip, light)
        self._attr_name = light.name if light.is_segment else None

    @property
    def supported_color_modes(self) -> set[ColorMode]:
        offered = {mode for mode in COLOR_MODES if mode in self.light.color_modes}
        # Home Assistant allows `brightness` only by itself.
        return (offered - {ColorMode.BRIGHTNESS}) or offered or USUAL_MODES

    @property
    def _kelvin_range(self) -> tuple[int, int]:
        assert self.agent.info
        return self.light.kelvin_range or (self.agent.info.min_kelvin, self.agent.info.max_kelvin)

    @property
    def min_color_temp_kelvin(self) -> int:
        return self._kelvin_range[0]

    @property
    def max_color_temp_kelvin(self) -> int:
        return self._kelvin_range[1]

    @property
    def effect_list(self) -> list[str]:
        names = [EFFECT_OFF, *self.light.effects]
        if not self.light.is_segment:
            names += [*self.strip.presets, *self.strip.playlists]
        return list(dict.fromkeys(names))

    @property
    def is_on(self) -> bool:
        return self.reported.on

    @property
    def brightness(self) -> int | None:
        return self.reported.stream_brightness or self.reported.brightness

    @property
    def color_mode(self) -> ColorMode:
        modes = sorted(self.supported_color_modes)
        return next((mode for mode in modes if mode == self.reported.color_mode), modes[-1])

    @property
    def rgb_color(self) -> tuple[int, int, int] | None:
        if self.reported.color_mode == ColorMode.RGBWW and (rgbww := self.rgbww_color):
            return color_rgbww_to_rgb(*rgbww, *self._kelvin_range)  # of a joined light's member
        return color[:3] if (color := self.reported.color) else None

    @property
    def rgbw_color(self) -> tuple[int, int, int, int] | None:
        return color[:4] if (color := self.reported.color) else None

    @property
    def rgbww_color(self) -> tuple[int, int, int, int, int] | None:
        return (*color[:3], color[4], color[3]) if (color := self.reported.color) else None

    @property
    def color_temp_kelvin(self) -> int | None:
        return self.reported.color_temp

    @property
    def effect(self) -> str:
        # A scene records the effect. Naming the playlist makes it bring the playlist back.
        return self.playlist or self.reported.effect or EFFECT_OFF

    @property
    def extra_state_attributes(self) -> dict[str, Any]:
        state = self.reported
        attributes: dict[str, Any] = {
            "speed": state.speed,
            "intensity": state.intensity,
            "palette": state.palette,
            "overlays": list(state.overlays),
        }
        # A scene of a light that is off only turns it off, and a playlist belongs to the strip.
        if state.look and state.on and not (self.light.is_segment and self.playlist):
            color = scene_attribute.color_attribute(self.color_mode)
            shown = {key: getattr(self, key, None) for key in (color, *SHOWN_KEYS)}
            attributes[ATTR_LOOK] = scene_attribute.write(state.look, attributes | shown)
        if state.preset and state.on:
            attributes["preset"] = state.preset
        return attributes

    async def async_turn_on(self, **kwargs: Any) -> None:
        await self._async_switch("ON", kwargs)

    async def async_turn_off(self, **kwargs: Any) -> None:
        await self._async_switch("OFF", kwargs)

    def _is_anothers(self, effect: str) -> bool:
        """Whether only another agent has this effect, as when it comes from a group's list."""
        entries = self.hass.config_entries.async_loaded_entries(DOMAIN)
        infos = [entry.runtime_data.agent.info for entry in entries]
        known = any(info and effect in info.effects for info in infos)
        return known and not (self.agent.info and effect in self.agent.info.effects)

    async def _async_switch(self, state: str, fields: dict[str, Any]) -> None:
        if ATTR_FLASH in fields:
            fields[ATTR_FLASH] = FLASH_S[fields[ATTR_FLASH]]
        added = (ADDED_KEYS.get() or {}).pop(self.entity_id, {})
        if ATTR_LOOK in added:  # without what a default profile or Adaptive Lighting has put in
            fields = {key: fields[key] for key in fields.keys() & {ATTR_TRANSITION}}
        command = {"state": state, **to_agent_keys(fields), **added}
        light_id, effect = self.light.id, command.get("effect", "")
        saved = {name.casefold() for name in (*self.strip.presets, *self.strip.playlists)}
        if effect.casefold() in saved and effect not in self.light.effects:
            await self.async_require_strip()
            light_id = self.strip.id
            # A scene of a playlist replays the colour and brightness of the preset that showed.
            # Only the strip's tell which that was, and only to an agent that remembers.
            is_replay = effect in self.strip.playlists and command.keys() & {"color", "color_temp"}
            if is_replay and (self.light.is_segment or not self.agent.can("scenes")):
                command = {key: command[key] for key in command.keys() & PLAYLIST_KEYS}
        elif effect and self._is_anothers(effect):
            del command["effect"]
        if self.light.is_segment:
            # An area calls all of a strip's lights at once. The strip's goes first, so that each
            # segment has the last word about itself.
            await asyncio.sleep(0)
        async with self.by_hand(command, light_id, turn_on=True):
            await self.agent.async_command(light_id, command)


def _entities(agent: LightSource, strip: StripInfo, light: LightInfo) -> list[PixelwireEntity]:
    return [PixelwireLight(agent, strip, light)]


async def async_setup_entry(
    hass: HomeAssistant, entry: PixelwireConfigEntry, _: AddConfigEntryEntitiesCallback
) -> None:
    entry.runtime_data.inventory.async_add_platform(_entities)
