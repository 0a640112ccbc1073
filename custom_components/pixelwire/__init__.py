"""Pixelwire: addressable LED strips on a Raspberry Pi, reached over MQTT."""

from homeassistant.components import mqtt
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ConfigEntryNotReady
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.typing import ConfigType

from .card import async_add_card, async_remove_card, async_setup_card
from .connection import AgentConnection
from .const import CONF_AGENT_ID, DOMAIN
from .handover import async_hand_back
from .inventory import Inventory
from .issues import async_watch_for_issues
from .runtime import PixelwireConfigEntry, Runtime
from .services import async_setup_services
from .voice import async_follow_agent, async_setup_voice

CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)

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


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    """Register what all agents share."""
    async_setup_services(hass)
    async_setup_voice(hass)
    await async_setup_card(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: PixelwireConfigEntry) -> bool:
    """Follow one agent, and take its lights over from the MQTT integration."""
    await async_add_card(hass)
    if not await mqtt.async_wait_for_mqtt_client(hass):
        raise ConfigEntryNotReady(translation_domain=DOMAIN, translation_key="mqtt_unavailable")
    agent = AgentConnection(hass, entry.data[CONF_AGENT_ID])
    entry.runtime_data = Runtime(agent=agent, inventory=Inventory(hass, entry, agent))
    async_watch_for_issues(hass, entry, agent)
    async_follow_agent(hass, entry)
    await agent.async_start(entry.async_on_unload)
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    await entry.runtime_data.inventory.async_start()
    return True


async def async_unload_entry(hass: HomeAssistant, entry: PixelwireConfigEntry) -> bool:
    """Unload the entities. The claim stays, so that a reload or restart brings no stock light."""
    await entry.runtime_data.inventory.async_stop()
    return await hass.config_entries.async_unload_platforms(entry, PLATFORMS)


async def async_remove_entry(hass: HomeAssistant, entry: PixelwireConfigEntry) -> None:
    """Hand the lights back to the MQTT integration."""
    await async_hand_back(hass, entry)
    if not hass.config_entries.async_entries(DOMAIN, include_ignore=False):
        await async_remove_card(hass)
