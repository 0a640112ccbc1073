"""The base of every Pixelwire entity."""

from collections.abc import Mapping
from contextlib import AbstractAsyncContextManager
from typing import Any

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.core import callback
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity import Entity, EntityDescription

from .agent.connection import AgentConnection
from .agent.manual_control import async_manual_control
from .agent.models import LightInfo, LightState, StripInfo
from .agent.registry import async_light_entity_id
from .agent.source import LightSource
from .const import DOMAIN


class PixelwireEntity(Entity):
    """An entity of one light, on the device of that light's strip."""

    _attr_has_entity_name = True
    _attr_should_poll = False

    def __init__(
        self,
        agent: LightSource,
        strip: StripInfo,
        light: LightInfo,
        description: EntityDescription | None = None,
    ) -> None:
        self.agent = agent
        self.strip = strip
        self.light = light
        self._attr_device_info = DeviceInfo(identifiers={(DOMAIN, strip.device_id)})
        self._attr_unique_id = light.unique_id
        if description is None:
            return
        self.entity_description = description
        self._attr_unique_id = f"{light.unique_id}:{description.key}"
        self._attr_translation_key = description.key
        if light.is_segment:
            self._attr_translation_key = f"segment_{description.key}"
            self._attr_translation_placeholders = {"segment": light.name}
            self._attr_entity_registry_enabled_default = False

    async def async_added_to_hass(self) -> None:
        self.async_on_remove(self.agent.async_listen(self._on_news, self.light.id))

    @callback
    def async_entity_id_changed(self, old_entity_id: str) -> None:
        """Nothing here depends on the entity id. Saying so lets a rename happen in place."""

    @callback
    def _on_news(self) -> None:
        if (info := self.agent.info) and (light := info.lights.get(self.light.id)):
            self.light, self.strip = light, info.strips[light.strip]
        self.async_write_ha_state()

    @property
    def available(self) -> bool:
        return self.agent.is_available(self.light)

    @property
    def connection(self) -> AgentConnection:
        """For the entities that only an agent's own lights have, and no joined one."""
        assert isinstance(self.agent, AgentConnection)
        return self.agent

    @property
    def reported(self) -> LightState:
        """The light's state. There is one whenever the entity is available."""
        return self.agent.states[self.light.id]

    @property
    def playlist(self) -> str | None:
        """The playlist that runs on the light's strip."""
        state = self.agent.states.get(self.strip.id)
        return state.playlist if state else None

    def shared_setting(self, key: str) -> Any:
        """Return a setting of the light, or None while segments differ in it or a playlist sets it.

        A scene that recorded one value then would put it on every segment, or stop the playlist.
        """
        if self.playlist:
            return None
        states = self.agent.states
        segments = self.agent.info.segments(self.light.id) if self.agent.info else []
        values = {getattr(states[each.id], key) for each in segments if each.id in states}
        value = getattr(self.reported, key)
        return value if values <= {value} else None

    async def async_set_look(self, **command: Any) -> None:
        """Send a command that changes the look, for any caller but `light.turn_on` itself."""
        async with self.by_hand(command):
            await self.async_command(**command)

    def by_hand(
        self, command: Mapping[str, Any], light_id: str | None = None, *, turn_on: bool = False
    ) -> AbstractAsyncContextManager[None]:
        """Wraps the sending of a command, so that Adaptive Lighting does not undo it."""
        assert self.agent.info
        pieces = self.agent.pieces(self.agent.info.lights[light_id] if light_id else self.light)
        called = self.entity_id if turn_on else None
        return async_manual_control(self.hass, pieces, command, self._context, called)

    async def async_require_strip(self) -> None:
        """Raise unless the caller may control the whole strip, which this call is to change."""
        context = self._context
        if not (self.light.is_segment and context and context.user_id):
            return
        assert self.agent.info
        whole = self.agent.info.lights[self.strip.id]
        entity_id = async_light_entity_id(self.hass, whole.unique_id) or ""
        user = await self.hass.auth.async_get_user(context.user_id)
        if not (user and user.permissions.check_entity(entity_id, POLICY_CONTROL)):
            raise Unauthorized(context=context, entity_id=entity_id, permission=POLICY_CONTROL)

    async def async_command(self, **command: Any) -> None:
        await self.agent.async_command(self.light.id, command)

    async def async_action(self, action: str, /, **fields: Any) -> None:
        await self.agent.async_action(self.light.id, action, fields)
