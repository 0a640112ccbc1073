"""Looks lights up in Home Assistant's entity registry, and in its light groups."""

from collections.abc import Iterable

from homeassistant.const import ATTR_ENTITY_ID, Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er

from ..const import DOMAIN


@callback
def async_light_entity_id(hass: HomeAssistant, unique_id: str, owner: str = DOMAIN) -> str | None:
    """Return the entity id that a light has in the integration `owner`, if it has one."""
    return er.async_get(hass).async_get_entity_id(Platform.LIGHT, owner, unique_id)


@callback
def async_with_members(hass: HomeAssistant, entity_ids: Iterable[str]) -> set[str]:
    """Return these entity ids, and those in the light groups among them, to any depth."""
    found, waiting = set(), list(entity_ids)
    while waiting:
        if (entity_id := waiting.pop()) in found:
            continue
        found.add(entity_id)
        if (state := hass.states.get(entity_id)) and state.domain == Platform.LIGHT:
            waiting += state.attributes.get(ATTR_ENTITY_ID) or ()
    return found
