"""The Pixelwire lights that an assistant may control, and what each of them offers."""

from collections.abc import Iterable
from dataclasses import dataclass

from homeassistant.components.homeassistant.exposed_entities import async_should_expose
from homeassistant.components.light import EFFECT_OFF
from homeassistant.const import STATE_UNAVAILABLE, Platform
from homeassistant.core import HomeAssistant, State, callback
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import intent

from ..agent.models import LightState
from ..const import PALETTE_DEFAULT
from ..runtime import FoundLight, async_find_light
from .targets import covered


@dataclass(frozen=True, kw_only=True, eq=False)
class ExposedLight:
    state: State
    found: FoundLight
    names: list[str]  # its name and aliases
    area: ar.AreaEntry | None

    @property
    def name(self) -> str:
        return self.names[0] if self.names else self.state.name

    @property
    def available(self) -> bool:
        return self.state.state != STATE_UNAVAILABLE

    @property
    def reported(self) -> LightState:
        """The agent's state of the light, which exists whenever the light is available."""
        return self.found.agent.states[self.found.light.id]

    @property
    def effects(self) -> list[str]:
        return list(self.found.light.effects)

    @property
    def palettes(self) -> list[str]:
        return list(dict.fromkeys([PALETTE_DEFAULT, *self.found.info.palettes]))

    @property
    def presets(self) -> list[str]:
        """The strip's saved presets, which a segment doesn't have, and then the ready looks."""
        found = self.found
        saved = () if found.light.is_segment else found.strip.presets
        ready = (each.name for each in found.info.ready_looks)
        return [*saved, *(name for name in ready if found.info.is_ready_look(found.strip.id, name))]

    @property
    def playlists(self) -> list[str]:
        return [] if self.found.light.is_segment else list(self.found.strip.playlists)

    @property
    def showing(self) -> set[str]:
        """The effects on its lit parts, and the playlist that is running."""
        found = self.found
        parts = found.info.segments(found.light.id)
        # Pixels in no segment report no state of their own, so there "Mixed" may hide an effect.
        if sum(segment.pixels for segment in parts) != found.light.pixels:
            parts = [found.light]
        states = filter(None, (found.agent.states.get(part.id) for part in parts))
        names = {state.effect for state in states if state.on}
        if whole := found.agent.states.get(found.light.id):
            names.add(whole.playlist)
        return {name for name in names if name and name != EFFECT_OFF}


@callback
def async_names(hass: HomeAssistant, state: State) -> list[str]:
    entity = er.async_get(hass).async_get(state.entity_id)
    return intent.async_get_entity_aliases(hass, entity, state=state)


@callback
def async_area(hass: HomeAssistant, entity_id: str) -> ar.AreaEntry | None:
    entity = er.async_get(hass).async_get(entity_id)
    area_id = entity and er.async_get_effective_area_id(hass, entity)
    return ar.async_get(hass).async_get_area(area_id) if area_id else None


@callback
def async_exposed_lights(hass: HomeAssistant, assistant: str) -> list[ExposedLight]:
    return [
        ExposedLight(
            state=state,
            found=found,
            names=async_names(hass, state),
            area=async_area(hass, state.entity_id),
        )
        for state in hass.states.async_all(Platform.LIGHT)
        if (found := async_find_light(hass, state.entity_id))
        and async_should_expose(hass, assistant, state.entity_id)
    ]


def without_covered(lights: Iterable[ExposedLight]) -> list[ExposedLight]:
    """Leave out a light that is part of another of them, and would get each command twice."""
    lights = list(lights)
    inner = covered(each.found for each in lights)
    return [each for each in lights if each.found.light.unique_id not in inner]


@callback
def async_speaker_area_id(
    hass: HomeAssistant, satellite_id: str | None, device_id: str | None
) -> str | None:
    if satellite_id and (area := async_area(hass, satellite_id)):
        return area.id
    device = dr.async_get(hass).async_get(device_id or "")
    return dr.async_get_effective_area_id(hass, device) if device else None
