"""What there is in the house to speak of. It is looked up for each sentence, so it is never old."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from homeassistant.components.homeassistant.exposed_entities import async_should_expose
from homeassistant.components.light.const import LightEntityFeature
from homeassistant.const import ATTR_SUPPORTED_FEATURES, Platform
from homeassistant.core import HomeAssistant, State
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import floor_registry as fr

from ..actions.exposed import ExposedLight, async_area, async_exposed_lights, async_names
from ..const import DOMAIN
from .language import key

ASSISTANT = "conversation"


@dataclass(frozen=True, kw_only=True)
class Other:
    """Something that a sentence might mean, and that is no exposed light of ours."""

    keys: frozenset[str]
    domain: str
    area_id: str | None
    has_effects: bool
    has_presets: bool


class House:
    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self.lights = async_exposed_lights(hass, ASSISTANT)
        self.lights_by_key: dict[str, list[ExposedLight]] = defaultdict(list)
        for light in self.lights:
            for name in set(map(key, light.names)):
                self.lights_by_key[name].append(light)

        areas = ar.async_get(hass).async_list_areas()
        self.area_ids_by_key = {
            key(name): {area.id for area in areas if area.floor_id == floor.floor_id}
            for floor in fr.async_get(hass).async_list_floors()
            for name in (floor.name, *floor.aliases)
        } | {key(name): {area.id} for area in areas for name in (area.name, *area.aliases)}

    @cached_property
    def others(self) -> list[Other]:
        """With the hidden lights, as a sentence about one of them is about no other."""
        registry = er.async_get(self._hass)
        ours = {light.state.entity_id for light in self.lights}
        others = []
        for state in self._hass.states.async_all():
            exposed = async_should_expose(self._hass, ASSISTANT, state.entity_id)
            if state.domain == Platform.LIGHT:
                counts = state.entity_id not in ours
            else:  # "Desk Palette" is no rival to the desk's palette
                entity = exposed and registry.async_get(state.entity_id)
                counts = exposed and not (entity and entity.platform == DOMAIN)
            if counts:
                others.append(self._other(state, exposed))
        return others

    def _other(self, state: State, exposed: bool) -> Other:
        names = async_names(self._hass, state)
        if state.domain == Platform.FAN:
            names.append(state.domain)  # "the fan" is a fan, whatever its name
        area = async_area(self._hass, state.entity_id)
        features = state.attributes.get(ATTR_SUPPORTED_FEATURES) or 0
        return Other(
            keys=frozenset(map(key, names)),
            domain=state.domain,
            area_id=area.id if area else None,
            has_effects=exposed
            and state.domain == Platform.LIGHT
            and bool(features & LightEntityFeature.EFFECT),
            has_presets=bool(state.attributes.get("preset_modes")),
        )


def in_areas(lights: list[ExposedLight], area_ids: Collection[str | None]) -> list[ExposedLight]:
    return [light for light in lights if light.area and light.area.id in area_ids]
