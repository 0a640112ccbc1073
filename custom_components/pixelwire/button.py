"""A button that makes a strip blink."""

from homeassistant.components.button import ButtonDeviceClass, ButtonEntity, ButtonEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .agent.models import LightInfo, StripInfo
from .agent.source import LightSource
from .entity import PixelwireEntity
from .runtime import PixelwireConfigEntry

PARALLEL_UPDATES = 0

IDENTIFY = ButtonEntityDescription(
    key="identify",
    device_class=ButtonDeviceClass.IDENTIFY,
    entity_category=EntityCategory.DIAGNOSTIC,
)


class IdentifyButton(PixelwireEntity, ButtonEntity):
    async def async_press(self) -> None:
        await self.async_action("identify")


def _entities(agent: LightSource, strip: StripInfo, light: LightInfo) -> list[PixelwireEntity]:
    return [] if light.is_segment else [IdentifyButton(agent, strip, light, IDENTIFY)]


async def async_setup_entry(
    hass: HomeAssistant, entry: PixelwireConfigEntry, _: AddConfigEntryEntitiesCallback
) -> None:
    entry.runtime_data.inventory.async_add_platform(_entities)
