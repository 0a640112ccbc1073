"""Removes an agent that is gone for good: its entry, its devices and its retained messages."""

import asyncio
from contextlib import suppress

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant
from homeassistant.helpers import device_registry as dr

from ..agent.broker import RETAINED_WAIT_S, async_collecting, async_is_online, async_is_reachable
from ..agent.connection import AgentConnection
from ..agent.protocol import MalformedError, ProtocolMismatchError, parse_info
from ..const import DOMAIN
from ..wording.errors import translated_error
from .handover import async_delete_stock


async def async_remove_device(
    hass: HomeAssistant, entry: ConfigEntry, agent_id: str, device: dr.AnyDeviceEntry
) -> None:
    """Let a device be deleted only while its agent is offline. The last takes the agent with it."""
    if dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id) == [device]:
        await async_remove_agent(hass, agent_id)
    elif await async_is_online(hass, agent_id):
        raise translated_error("still_online", agent=agent_id)


async def async_remove_agent(hass: HomeAssistant, agent_id: str) -> None:
    """Raises HomeAssistantError, before any change, if it is online or the broker is not."""
    if not await async_is_reachable(hass):
        raise translated_error("mqtt_unavailable")
    agent = AgentConnection(hass, agent_id)
    filters = agent.topic("#"), f"+/device/pixelwire_{agent_id}/+/config"
    async with async_collecting(hass, *filters, encoding=None) as heard:
        await asyncio.sleep(RETAINED_WAIT_S)
    retained = dict(heard)
    if retained.get(agent.topic("status")) == b"online":
        raise translated_error("still_online", agent=agent_id)
    topics = {*retained, agent.topic("claim")}
    with suppress(MalformedError, ProtocolMismatchError):
        agent.info = parse_info(agent_id, retained.get(agent.topic("info"), b""))
        topics.update(strip.discovery_topic for strip in agent.info.strips.values())

    if entry := hass.config_entries.async_entry_for_domain_unique_id(DOMAIN, agent_id):
        await hass.config_entries.async_remove(entry.entry_id)
    # The stock lights go first, as they take an emptied state for an error.
    await async_delete_stock(hass, agent_id)
    for topic in sorted(topics):
        await agent.async_retain(topic, "")
