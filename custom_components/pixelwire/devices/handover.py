"""Moves an agent's lights and devices between the MQTT integration and this one.

The registry records themselves move, so entity ids, device ids, names, areas and voice exposure
stay. Every step can be repeated, which is how a handover that was cut short gets finished.
"""

import asyncio
from collections import deque
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import Any

from homeassistant.components import mqtt
from homeassistant.config_entries import ConfigEntry
from homeassistant.const import Platform
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity import entity_sources
from homeassistant.helpers.event import async_track_state_change_event
from homeassistant.helpers.json import json_dumps

from ..agent.connection import AgentConnection
from ..agent.models import AgentInfo
from ..agent.protocol import id_prefix
from ..agent.registry import async_light_entity_id
from ..const import DOMAIN, LOGGER

CONFIRM_TIMEOUT_S = 3
UNLOAD_TIMEOUT_S = 5
# Something that undoes each takeover at once must not make us flood the broker.
BURST_TAKEOVERS = 5
BURST_S = 30

# On a discovery topic, this makes MQTT unload the entities but keep their registry entries.
UNLOAD_MARKER = json_dumps({"migrate_discovery": True})


class Takeover:
    """Makes the lights of one agent ours, as often as it takes."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, agent: AgentConnection) -> None:
        self._hass = hass
        self._entry = entry
        self._agent = agent
        self._marked_topics: set[str] = set()
        self._started_at: deque[float] = deque(maxlen=BURST_TAKEOVERS)

    def is_due(self, info: AgentInfo) -> bool:
        return (
            not self._agent.claimed
            or any(s.discovery_topic not in self._marked_topics for s in info.strips.values())
            or bool(_stock_lights(self._hass, info))
        )

    async def async_run(self, info: AgentInfo) -> None:
        """Raises TimeoutError or HomeAssistantError if it has to be tried again."""
        hass = self._hass
        if len(self._started_at) == BURST_TAKEOVERS:
            await asyncio.sleep(self._started_at[0] + BURST_S - hass.loop.time())
        self._started_at.append(hass.loop.time())

        self._marked_topics.clear()
        await _async_unload_stock(self._agent, info)
        entities, devices = er.async_get(hass), dr.async_get(hass)
        # Entities go first: moving a device deletes those that still belong to its old entry.
        for entity_id in _stock_lights(hass, info):
            if not _move_light(entities, entities.entities[entity_id], self._entry):
                entities.async_remove(entity_id)
        for device in _stock_devices(hass, info):
            if not _move_device(devices, device, mqtt.DOMAIN, self._entry):
                devices.async_remove_device(device.id)
        self._marked_topics.update(strip.discovery_topic for strip in info.strips.values())


async def async_hand_back(hass: HomeAssistant, entry: ConfigEntry, agent: AgentConnection) -> None:
    """Give the lights of an unloaded entry to the MQTT integration, and release the agent."""
    entities, devices = er.async_get(hass), dr.async_get(hass)
    lights = [
        entity
        for entity in er.async_entries_for_config_entry(entities, entry.entry_id)
        if entity.domain == Platform.LIGHT
    ]
    if any(_stock_light(hass, light.unique_id) for light in lights):
        with suppress(TimeoutError, HomeAssistantError):
            await _async_remove_stock(AgentConnection(hass, agent.id))
    # What can't move, because MQTT still has it, is deleted with the entry.
    for stock in hass.config_entries.async_entries(mqtt.DOMAIN, include_ignore=False):
        for light in lights:
            _move_light(entities, light, stock)
        for device in dr.async_entries_for_config_entry(devices, entry.entry_id):
            _move_device(devices, device, DOMAIN, stock)
    try:
        await _async_publish_claim(agent, claimed=False)
    except HomeAssistantError:
        LOGGER.warning(
            "Could not reach the MQTT broker to release agent %s. If its lights stay unavailable "
            "once the broker is back, add the agent here again and then delete it",
            agent.id,
        )
    await _async_save_now(devices)
    await _async_save_now(entities)


async def _async_save_now(registry: Any) -> None:
    # A removed entry is saved after one second, the registries after ten or more. A power cut in
    # between would leave the old records beside new stock lights, with no entry left to mend it.
    # There is no public way to save sooner. Should this one go, only that head start is lost.
    try:
        await registry._store.async_save(registry._data_to_save())
    except Exception:
        LOGGER.debug("Leaving it to Home Assistant to save the registry", exc_info=True)


async def async_delete_stock(hass: HomeAssistant, agent_id: str) -> None:
    """Delete the MQTT integration's devices of an agent, and wait until their lights are gone."""
    entities, devices = er.async_get(hass), dr.async_get(hass)
    lights = set()
    for stock in hass.config_entries.async_entries(mqtt.DOMAIN):
        for device in dr.async_entries_for_config_entry(devices, stock.entry_id):
            if any(name.startswith(id_prefix(agent_id)) for _, name in device.identifiers):
                lights |= {
                    each.entity_id for each in er.async_entries_for_device(entities, device.id)
                }
                devices.async_remove_device(device.id)
    with suppress(TimeoutError):
        await _async_unloaded(hass, lights)


async def _async_remove_stock(agent: AgentConnection) -> None:
    """Remove the copies that MQTT made of our lights, as ours have the ids that users know."""
    hass = agent.hass
    with ExitStack() as stack:
        await agent.async_start(stack.callback)
        await _async_until(lambda: agent.info is not None, agent.async_listen, CONFIRM_TIMEOUT_S)
        assert agent.info
        await _async_unload_stock(agent, agent.info)
    for device in _stock_devices(hass, agent.info):
        dr.async_get(hass).async_remove_device(device.id)  # and with it, its lights


async def _async_unload_stock(agent: AgentConnection, info: AgentInfo) -> None:
    """Claim the agent, and return once MQTT has let go of its lights."""
    hass = agent.hass
    await _async_publish_claim(agent, claimed=True)
    # Once the agent confirms, no announcement of its own can overwrite the marker. If one does
    # all the same, the stock light that it brings makes another takeover due.
    with suppress(TimeoutError):
        await _async_until(
            lambda: bool(agent.claimed and (agent.handed_over or not agent.online)),
            agent.async_listen,
            CONFIRM_TIMEOUT_S,
        )
    for strip in info.strips.values():
        await agent.async_retain(strip.discovery_topic, UNLOAD_MARKER)
    while loaded := entity_sources(hass).keys() & _stock_lights(hass, info):
        await _async_unloaded(hass, loaded)


async def _async_unloaded(hass: HomeAssistant, entity_ids: set[str]) -> None:
    await _async_until(
        lambda: entity_ids.isdisjoint(entity_sources(hass)),
        lambda check: async_track_state_change_event(hass, entity_ids, callback(lambda _: check())),
        UNLOAD_TIMEOUT_S,
    )


def _stock_light(hass: HomeAssistant, unique_id: str) -> str | None:
    return async_light_entity_id(hass, unique_id, mqtt.DOMAIN)


def _stock_lights(hass: HomeAssistant, info: AgentInfo) -> list[str]:
    return [found for each in info.lights.values() if (found := _stock_light(hass, each.unique_id))]


def _stock_devices(hass: HomeAssistant, info: AgentInfo) -> list[dr.DeviceEntry]:
    identifiers = {(mqtt.DOMAIN, strip.device_id) for strip in info.strips.values()}
    return dr.async_get(hass).async_get_devices(identifiers=identifiers)


def _move_light(entities: er.EntityRegistry, light: er.RegistryEntry, to: ConfigEntry) -> bool:
    if entities.async_get_entity_id(Platform.LIGHT, to.domain, light.unique_id):
        return False
    entities.async_update_entity_platform(
        light.entity_id, to.domain, new_config_entry_id=to.entry_id
    )
    return True


def _move_device(
    devices: dr.DeviceRegistry, device: dr.DeviceEntry, old_domain: str, to: ConfigEntry
) -> bool:
    identifiers = {(to.domain, name) for domain, name in device.identifiers if domain == old_domain}
    if devices.async_get_devices(identifiers=identifiers, config_entry_id=to.entry_id):
        return False
    devices.async_update_device(
        device.id, new_config_entry_id=to.entry_id, new_identifiers=identifiers
    )
    return True


async def _async_publish_claim(agent: AgentConnection, *, claimed: bool) -> None:
    await agent.async_retain(agent.topic("claim"), json_dumps({"claimed": claimed}))


async def _async_until(
    condition: Callable[[], bool],
    listen: Callable[[CALLBACK_TYPE], CALLBACK_TYPE],
    timeout_s: float,
) -> None:
    changed = asyncio.Event()
    stop_listening = listen(changed.set)
    try:
        async with asyncio.timeout(timeout_s):
            while not condition():
                await changed.wait()
                changed.clear()
    finally:
        stop_listening()
