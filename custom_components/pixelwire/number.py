"""The speed and intensity of a light's effect."""

from homeassistant.components.number import NumberEntity, NumberEntityDescription, NumberMode
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .agent.models import LightInfo, StripInfo
from .agent.source import LightSource
from .devices.sound import SensitivityNumber
from .entity import PixelwireEntity
from .runtime import PixelwireConfigEntry

PARALLEL_UPDATES = 0

DESCRIPTIONS = [
    NumberEntityDescription(
        key=key, native_min_value=0, native_max_value=100, native_step=1, mode=NumberMode.SLIDER
    )
    for key in ("speed", "intensity")
]


class PixelwireNumber(PixelwireEntity, NumberEntity):
    @property
    def native_value(self) -> int | None:
        value: int | None = self.shared_setting(self.entity_description.key)
        return value

    async def async_set_native_value(self, value: float) -> None:
        await self.async_set_look(**{self.entity_description.key: round(value)})


def _entities(agent: LightSource, strip: StripInfo, light: LightInfo) -> list[PixelwireEntity]:
    return [PixelwireNumber(agent, strip, light, each) for each in DESCRIPTIONS]


async def async_setup_entry(
    hass: HomeAssistant, entry: PixelwireConfigEntry, _: AddConfigEntryEntitiesCallback
) -> None:
    entry.runtime_data.inventory.async_add_platform(_entities, SensitivityNumber.of)
