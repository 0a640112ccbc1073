"""The strip that a dialog works on: its settings as they are now, and its test pattern."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant, callback
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er

from ..agent.connection import AgentConnection
from ..agent.models import AgentInfo, StripInfo
from ..agent.registry import (
    async_device,
    async_light_entity_id,
    async_segment_name,
    async_strip_name,
)
from ..runtime import PixelwireConfigEntry
from ..wording.markdown import as_text
from .forms import MAX_PIXELS, Values, skipped

PATTERN_S = 300  # Home Assistant is not told of a browser that closes, so a pattern ends by itself
RULER_PIXELS = 600  # 10 m of the usual strip


def _agent(entry: PixelwireConfigEntry) -> AgentConnection:
    if entry.state is not ConfigEntryState.LOADED:
        raise AbortFlow("not_loaded")
    agent = entry.runtime_data.agent
    assert isinstance(agent, AgentConnection)
    return agent


def strips_of(entry: PixelwireConfigEntry) -> Mapping[str, StripInfo]:
    """Return the agent's strips, or end the dialog with the reason why none can be changed."""
    agent = _agent(entry)
    if agent.foreign_protocol is not None:
        reason = "protocol_mismatch"
    elif not (agent.online and agent.info):
        reason = agent.blame
    elif not agent.can("configure"):
        reason = "agent_too_old"
    elif not any(strip.settings for strip in agent.info.strips.values()):
        reason = "locked"
    else:
        return agent.info.strips
    raise AbortFlow(reason, {"agent": as_text(agent.id)})


class EditedStrip:
    def __init__(self, hass: HomeAssistant, entry: PixelwireConfigEntry, strip_id: str) -> None:
        self._hass = hass
        self._entry = entry
        self._strip_id = strip_id
        self._showing = False

    @property
    def info(self) -> AgentInfo:
        """The latest info, even of an agent that is now offline, so that a form can show again."""
        if (info := _agent(self._entry).info) is None:
            raise AbortFlow("not_loaded")
        return info

    @property
    def strip(self) -> StripInfo:
        strip = self.info.strips.get(self._strip_id)
        if not (strip and strip.settings):
            raise AbortFlow("strip_gone")
        return strip

    @property
    def settings(self) -> Values:
        return dict(self.strip.settings or {})

    @property
    def name(self) -> str:
        return async_strip_name(self._hass, self._entry, self.strip)

    @property
    def named_segments(self) -> list[Values]:
        """The segments' settings, with the names that the user sees."""
        names = {
            key: async_segment_name(self._hass, each) for key, each in self.info.lights.items()
        }
        return [
            each | {"name": names.get(each["id"], each["name"])}
            for each in self.settings["segments"]
        ]

    @callback
    def async_drop_users_name(self, segment_id: str | None = None) -> None:
        """A name given in Home Assistant would hide the one that the agent has just got."""
        if segment_id is None:
            if device := async_device(self._hass, self._entry, self.strip.device_id):
                dr.async_get(self._hass).async_update_device(device.id, name_by_user=None)
        elif (light := self.info.lights.get(segment_id)) and (
            entity_id := async_light_entity_id(self._hass, light.unique_id)
        ):
            er.async_get(self._hass).async_update_entity(entity_id, name=None)

    @property
    def chain_length(self) -> int:
        """With the pixels that skip and group hide, also where a matrix or map sets it."""
        if outputs := self.strip.outputs:
            return sum(pixels for _, pixels in outputs)
        settings = self.settings
        lit = self.strip.pixels * settings["group"]
        return int(settings.get("pixels", lit + len(skipped(settings))))

    async def async_act(self, action: str, **fields: Any) -> None:
        await _agent(self._entry).async_action(self._strip_id, action, fields)

    async def async_configure(self, settings: Values) -> None:
        if settings:
            await self.async_act("configure", settings=settings)

    async def async_show(self, pattern: str, **trial: Any) -> None:
        self._showing = True
        settings = {"settings": trial} if trial else {}
        await self.async_act("test_pattern", pattern=pattern, duration=PATTERN_S, **settings)

    async def async_show_ruler(self, pixels: int) -> None:
        """Count along a whole chain of this length, whatever divides it now."""
        await self.async_show("count", pixels=pixels, segments=[], skip=0, group=1)

    async def async_show_long_ruler(self) -> None:
        """Count far past the set end, or as far as the pin and the supply allow."""
        pixels = self.chain_length
        beyond = min(max(RULER_PIXELS, 2 * pixels), MAX_PIXELS) - pixels
        for halvings in range(5):
            with suppress(ServiceValidationError):
                await self.async_show_ruler(pixels + (beyond >> halvings))
                return
        await self.async_show_ruler(pixels)

    async def async_end_pattern(self) -> None:
        if self._showing:
            self._showing = False
            with suppress(HomeAssistantError):
                await self.async_act("test_pattern", pattern="off")
