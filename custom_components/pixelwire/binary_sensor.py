"""Whether the current limit dims a strip, and whether a stream plays on it."""

from homeassistant.components.binary_sensor import BinarySensorEntity, BinarySensorEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .agent.models import LightInfo, StripInfo
from .agent.source import LightSource
from .devices.sound import PlayingSensor
from .entity import PixelwireEntity
from .runtime import PixelwireConfigEntry

PARALLEL_UPDATES = 0

LIMITING = BinarySensorEntityDescription(key="limiting", entity_category=EntityCategory.DIAGNOSTIC)
STREAM = BinarySensorEntityDescription(key="stream")


class LimitingSensor(PixelwireEntity, BinarySensorEntity):
    @property
    def is_on(self) -> bool | None:
        stats = self.connection.stats.get(self.strip.id)
        return stats.limiting if stats else None


class StreamSensor(PixelwireEntity, BinarySensorEntity):
    @property
    def is_on(self) -> bool:
        return self.reported.stream is not None

    @property
    def extra_state_attributes(self) -> dict[str, str | None]:
        return {"protocol": self.reported.stream}


def _entities(agent: LightSource, strip: StripInfo, light: LightInfo) -> list[PixelwireEntity]:
    if light.is_segment:
        return []
    limiting = LimitingSensor(agent, strip, light, LIMITING)
    return [limiting, StreamSensor(agent, strip, light, STREAM)] if strip.streams else [limiting]


async def async_setup_entry(
    hass: HomeAssistant, entry: PixelwireConfigEntry, _: AddConfigEntryEntitiesCallback
) -> None:
    entry.runtime_data.inventory.async_add_platform(_entities, PlayingSensor.of)
