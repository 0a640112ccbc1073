"""Looks lights up in Home Assistant's registries, and in its light groups."""

from collections.abc import Iterable

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import ATTR_ENTITY_ID, Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er

from ..const import DOMAIN
from .models import LightInfo, StripInfo


@callback
def async_light_entity_id(hass: HomeAssistant, unique_id: str, owner: str = DOMAIN) -> str | None:
    """Return the entity id that a light has in the integration `owner`, if it has one."""
    return er.async_get(hass).async_get_entity_id(Platform.LIGHT, owner, unique_id)


@callback
def async_device(hass: HomeAssistant, entry: ConfigEntry, device_id: str) -> dr.DeviceEntry | None:
    devices = dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
    return next((each for each in devices if (DOMAIN, device_id) in each.identifiers), None)


@callback
def async_strip_name(hass: HomeAssistant, entry: ConfigEntry, strip: StripInfo) -> str:
    """Return the name that the user gave the strip's device, or else the agent's."""
    device = async_device(hass, entry, strip.device_id)
    return (device and device.name_by_user) or strip.name


@callback
def async_segment_name(hass: HomeAssistant, light: LightInfo) -> str:
    """Return the name that the user gave the segment's entity, or else the agent's."""
    entity = er.async_get(hass).async_get(async_light_entity_id(hass, light.unique_id) or "")
    return (entity and entity.name) or light.name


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
