"""The switch that lets live streams onto a strip."""

from typing import Any

from homeassistant.components.switch import SwitchEntity, SwitchEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .agent.models import LightInfo, StripInfo
from .agent.source import LightSource
from .devices.sound import ListeningSwitch
from .entity import PixelwireEntity
from .runtime import PixelwireConfigEntry

PARALLEL_UPDATES = 0

ALLOW_STREAMS = SwitchEntityDescription(key="allow_streams", entity_category=EntityCategory.CONFIG)


class AllowStreamsSwitch(PixelwireEntity, SwitchEntity):
    @property
    def is_on(self) -> bool | None:
        return self.reported.allow_streams

    async def async_turn_on(self, **kwargs: Any) -> None:
        await self.async_command(allow_streams=True)

    async def async_turn_off(self, **kwargs: Any) -> None:
        await self.async_command(allow_streams=False)


def _entities(agent: LightSource, strip: StripInfo, light: LightInfo) -> list[PixelwireEntity]:
    if light.is_segment or not strip.streams:
        return []
    return [AllowStreamsSwitch(agent, strip, light, ALLOW_STREAMS)]


async def async_setup_entry(
    hass: HomeAssistant, entry: PixelwireConfigEntry, _: AddConfigEntryEntitiesCallback
) -> None:
    entry.runtime_data.inventory.async_add_platform(_entities, ListeningSwitch.of)
