"""Looks lights up in Home Assistant's entity registry."""

from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er

from ..const import DOMAIN


@callback
def async_light_entity_id(hass: HomeAssistant, unique_id: str, owner: str = DOMAIN) -> str | None:
    """Return the entity id that a light has in the integration `owner`, if it has one."""
    return er.async_get(hass).async_get_entity_id(Platform.LIGHT, owner, unique_id)
