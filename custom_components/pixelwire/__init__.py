"""Pixelwire: addressable LED strips on a Raspberry Pi, reached over MQTT."""

from homeassistant.components import mqtt
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ConfigEntryNotReady
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.typing import ConfigType
from homeassistant.util.hass_dict import HassKey

from . import extras
from .actions.services import async_setup_services
from .agent.clock import async_keep_time
from .agent.connection import AgentConnection
from .agent.source import LightSource
from .const import CONF_AGENT_ID, CONF_MEMBERS, DOMAIN
from .devices.copies import async_get_copies
from .devices.handover import async_hand_back
from .devices.inventory import Inventory
from .devices.issues import async_forget_issues, async_watch_for_issues
from .devices.removal import async_remove_device
from .joined.leavers import async_free_leavers
from .joined.light import JoinedLight
from .joined.store import async_get_store
from .runtime import PixelwireConfigEntry, Runtime

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)

# By entry id: the connection as it was when the entry unloaded. Removing the entry needs it.
LAST_LINKS: HassKey[dict[str, LightSource]] = HassKey(f"{DOMAIN}_last_links")

PLATFORMS = [
    Platform.BINARY_SENSOR,
    Platform.BUTTON,
    Platform.LIGHT,
    Platform.NOTIFY,
    Platform.NUMBER,
    Platform.SELECT,
    Platform.SENSOR,
    Platform.SWITCH,
    Platform.TEXT,
]
JOINED_PLATFORMS = [Platform.BUTTON, Platform.LIGHT, Platform.NUMBER, Platform.SELECT]


def _platforms(entry: PixelwireConfigEntry) -> list[Platform]:
    return JOINED_PLATFORMS if CONF_MEMBERS in entry.data else PLATFORMS


async def _async_source(hass: HomeAssistant, entry: PixelwireConfigEntry) -> LightSource:
    if CONF_MEMBERS in entry.data:
        return JoinedLight(hass, entry, await async_get_store(hass))
    return AgentConnection(hass, entry.data[CONF_AGENT_ID])


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Register what all agents share."""
    async_setup_services(hass)
    await extras.async_try(hass, "voice", "async_setup_voice")
    await extras.async_try(hass, "card", "async_setup_card")
    await extras.async_try(hass, "scenes", "async_setup_scenes")
    # These have nothing to set up, but a repair should not wait for their first use.
    await extras.async_try(hass, "pictures")
    await extras.async_try(hass, "llm")
    await extras.async_try(hass, "uploads")
    return True


async def async_setup_entry(hass: HomeAssistant, entry: PixelwireConfigEntry) -> bool:
    """Follow one agent, and take its lights over from the MQTT integration."""
    await extras.async_try(hass, "card", "async_add_card")
    if not await mqtt.async_wait_for_mqtt_client(hass):
        raise ConfigEntryNotReady(translation_domain=DOMAIN, translation_key="mqtt_unavailable")
    agent = await _async_source(hass, entry)
    entry.runtime_data = Runtime(agent=agent, inventory=Inventory(hass, entry, agent))
    if isinstance(agent, AgentConnection):
        async_watch_for_issues(hass, entry, agent)
        async_keep_time(hass, entry, agent)
        (await async_get_copies(hass)).async_follow(entry, agent)
        await async_free_leavers(hass, entry, agent)
    await extras.async_try(hass, "voice", "async_follow_agent", entry)
    await extras.async_try(hass, "choices", "async_follow_agent", entry)
    await agent.async_start(entry.async_on_unload)
    await hass.config_entries.async_forward_entry_setups(entry, _platforms(entry))
    await entry.runtime_data.inventory.async_start()
    return True


async def async_unload_entry(hass: HomeAssistant, entry: PixelwireConfigEntry) -> bool:
    """Unload the entities. The claim stays, so that a reload or restart brings no stock light."""
    await entry.runtime_data.inventory.async_stop()
    hass.data.setdefault(LAST_LINKS, {})[entry.entry_id] = entry.runtime_data.agent
    return await hass.config_entries.async_unload_platforms(entry, _platforms(entry))


async def async_remove_entry(hass: HomeAssistant, entry: PixelwireConfigEntry) -> None:
    """Hand an agent's lights back to the MQTT integration, or free a joined light's members."""
    agent = hass.data.get(LAST_LINKS, {}).pop(entry.entry_id, None)
    agent = agent or await _async_source(hass, entry)
    (await async_get_store(hass)).async_remove(entry.entry_id)
    if isinstance(agent, AgentConnection):
        async_forget_issues(hass, agent)
        (await async_get_copies(hass)).async_offer()
        if not agent.withdrawn:
            await async_hand_back(hass, entry, agent)
    if not hass.config_entries.async_entries(DOMAIN, include_ignore=False):
        await extras.async_try(hass, "card", "async_remove_card")


async def async_remove_config_entry_device(
    hass: HomeAssistant, entry: PixelwireConfigEntry, device: dr.AnyDeviceEntry
) -> bool:
    """Let the user delete the strips of an agent that is gone."""
    if CONF_MEMBERS in entry.data:
        return False  # a joined light goes with its entry
    await async_remove_device(hass, entry, entry.data[CONF_AGENT_ID], device)
    return True
