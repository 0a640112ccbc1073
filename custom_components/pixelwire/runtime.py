"""What a loaded entry holds, and how to reach it from an entity id."""

from dataclasses import dataclass

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er

from .agent.models import AgentInfo, LightInfo, StripInfo
from .agent.protocol import id_prefix
from .agent.source import LightSource
from .const import CONF_VOICE, DOMAIN
from .devices.inventory import Inventory

type PixelwireConfigEntry = ConfigEntry[Runtime]


@dataclass(frozen=True, kw_only=True)
class Runtime:
    agent: LightSource
    inventory: Inventory


@dataclass(frozen=True, kw_only=True)
class FoundLight:
    """A light as it is now. Look it up again after the agent's info or the entry changes."""

    entry: PixelwireConfigEntry
    agent: LightSource
    info: AgentInfo
    strip: StripInfo
    light: LightInfo


def voice_is_on(hass: HomeAssistant) -> bool:
    entries = hass.config_entries.async_entries(DOMAIN)
    return all(entry.options.get(CONF_VOICE, True) for entry in entries)


@callback
def async_find_light(hass: HomeAssistant, entity_id: str) -> FoundLight | None:
    """Return the Pixelwire light with this entity id, if it is one and its entry is loaded."""
    entity = er.async_get(hass).async_get(entity_id)
    if entity is None or (entity.domain, entity.platform) != (Platform.LIGHT, DOMAIN):
        return None
    entry = hass.config_entries.async_get_entry(entity.config_entry_id or "")
    if entry is None or entry.state is not ConfigEntryState.LOADED:
        return None
    agent: LightSource = entry.runtime_data.agent
    light_id = entity.unique_id.removeprefix(id_prefix(agent.id))
    if (info := agent.info) is None or (light := info.lights.get(light_id)) is None:
        return None
    strip = info.strips[light.strip]
    return FoundLight(entry=entry, agent=agent, info=info, strip=strip, light=light)
