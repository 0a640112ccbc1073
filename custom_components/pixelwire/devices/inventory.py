"""Keeps the devices and entities of an entry equal to what its agent has."""

import asyncio
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field

from homeassistant.components import mqtt
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity_platform import EntityPlatform, async_get_current_platform

from ..agent.connection import AgentConnection
from ..agent.models import AgentInfo, LightInfo, StripInfo
from ..agent.protocol import id_prefix
from ..agent.registry import async_device
from ..agent.source import LightSource
from ..const import DOMAIN, LOGGER
from ..entity import PixelwireEntity
from ..wording.translated import async_word
from .handover import Takeover

FIRST_SYNC_TIMEOUT_S = 5
RETRY_S = 5

type EntityFactory = Callable[[LightSource, StripInfo, LightInfo], Iterable[PixelwireEntity]]


@dataclass
class _Platform:
    platform: EntityPlatform
    factories: Iterable[EntityFactory]
    # By unique id: the strip and name that the entity was added with.
    added: dict[str | None, tuple[str, str]] = field(default_factory=dict)


class Inventory:
    """One task at a time takes lights over, then adds and removes entities."""

    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, agent: LightSource) -> None:
        self._hass = hass
        self._entry = entry
        self._agent = agent
        self._link = link = agent if isinstance(agent, AgentConnection) else None
        self._takeover = Takeover(hass, entry, link) if link else None
        self._platforms: list[_Platform] = []
        self._synced_info: AgentInfo | None = None
        self._first_sync = asyncio.Event()
        self._task: asyncio.Task[None] | None = None
        self._running = False

    @callback
    def async_add_platform(self, *factories: EntityFactory) -> None:
        """Have the platform that is being set up hold what these make for each light."""
        self._platforms.append(_Platform(async_get_current_platform(), factories))

    async def async_start(self) -> None:
        """Start, and wait a little for the entities. An absent agent's come when it does."""
        self._running = True
        self._entry.async_on_unload(self._agent.async_listen(self._check))
        self._entry.async_on_unload(
            self._hass.bus.async_listen(er.EVENT_ENTITY_REGISTRY_UPDATED, self._on_registry)
        )
        self._check()
        if mqtt.is_connected(self._hass):
            with suppress(TimeoutError):
                await asyncio.wait_for(self._first_sync.wait(), FIRST_SYNC_TIMEOUT_S)

    async def async_stop(self) -> None:
        """Stop before the platforms unload, so that nothing is added to them afterwards."""
        self._running = False
        if self._task:
            self._task.cancel()
            await asyncio.wait([self._task])

    @callback
    def _on_registry(self, event: Event[er.EventEntityRegistryUpdatedData]) -> None:
        entity = er.async_get(self._hass).async_get(event.data["entity_id"])
        if (
            entity
            and entity.platform == mqtt.DOMAIN
            and str(entity.unique_id).startswith(id_prefix(self._agent.id))
        ):
            self._check()

    def _pending_info(self) -> AgentInfo | None:
        """Return the agent's info if there is work to do for it that can be done now."""
        info, link = self._agent.info, self._link
        if info is None or (link and (link.withdrawn or link.foreign_protocol is not None)):
            return None
        if not mqtt.is_connected(self._hass):
            return None
        is_due = self._takeover and self._takeover.is_due(info)
        return info if info is not self._synced_info or is_due else None

    @callback
    def _check(self) -> None:
        if self._running and (self._task is None or self._task.done()) and self._pending_info():
            # Not eager: MQTT may be halfway through adding the entity that brought us here.
            self._task = self._entry.async_create_background_task(
                self._hass, self._async_work(), "inventory", eager_start=False
            )

    async def _async_work(self) -> None:
        log = LOGGER.warning
        while info := self._pending_info():
            try:
                if self._takeover and self._takeover.is_due(info):
                    await self._takeover.async_run(info)
            except (TimeoutError, HomeAssistantError) as error:
                cause = str(error) or "the MQTT integration still holds them"
                log("Will try again to take over the lights of %s: %s", self._agent.id, cause)
                log = LOGGER.debug
                await asyncio.sleep(RETRY_S)
                continue
            if info is not self._synced_info:
                await self._async_sync(info)
            self._synced_info = info
            self._first_sync.set()

    async def _async_sync(self, info: AgentInfo) -> None:
        devices = dr.async_get(self._hass)
        pixels = async_word(self._hass, "common", "pixels")
        current = {
            devices.async_get_or_create(
                config_entry_id=self._entry.entry_id,
                identifiers={(DOMAIN, strip.device_id)},
                name=strip.name,
                manufacturer="Pixelwire",
                model=f"{strip.chip}, {strip.pixels} {pixels}",
                sw_version=info.version,
            ).id
            for strip in info.strips.values()
        }
        if self._link and self._link.can("sound"):
            current.add(self._async_agent_device(info).id)
        for platform in self._platforms:
            await self._async_sync_platform(platform, info)
        for device in dr.async_entries_for_config_entry(devices, self._entry.entry_id):
            if device.id not in current:
                devices.async_remove_device(device.id)

    @callback
    def _async_agent_device(self, info: AgentInfo) -> dr.DeviceEntry:
        """The device for entities that belong to no strip. It starts in the first strip's area."""
        devices, its_id = dr.async_get(self._hass), id_prefix(info.id)
        is_new = async_device(self._hass, self._entry, its_id) is None
        device = devices.async_get_or_create(
            config_entry_id=self._entry.entry_id,
            identifiers={(DOMAIN, its_id)},
            name=f"Pixelwire {info.id}",
            manufacturer="Pixelwire",
            sw_version=info.version,
        )
        first = async_device(self._hass, self._entry, next(iter(info.strips.values())).device_id)
        if is_new and first:
            devices.async_update_device(device.id, area_id=first.area_id)
        return device

    async def _async_sync_platform(self, each: _Platform, info: AgentInfo) -> None:
        entities = er.async_get(self._hass)
        wanted = {
            entity.unique_id: entity
            for light in info.lights.values()
            for factory in each.factories
            for entity in factory(self._agent, info.strips[light.strip], light)
        }
        places = {key: (entity.strip.id, entity.light.name) for key, entity in wanted.items()}
        # A device and a name are fixed when an entity is added, so a change means adding it anew.
        for loaded in list(each.platform.entities.values()):
            if places.get(loaded.unique_id) != each.added.get(loaded.unique_id):
                await loaded.async_remove()
        for entry in er.async_entries_for_config_entry(entities, self._entry.entry_id):
            if entry.domain == each.platform.domain and entry.unique_id not in wanted:
                entities.async_remove(entry.entity_id)
        new = [
            entity
            for key, entity in wanted.items()
            if places[key] != each.added.get(key)
            # The user may have deleted its device while the agent was away.
            or not entities.async_get_entity_id(each.platform.domain, DOMAIN, str(key))
        ]
        each.added = places
        await each.platform.async_add_entities(new)
