"""The text that stays on a matrix."""

from homeassistant.components.text import TextEntity, TextEntityDescription
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .agent.models import LightInfo, StripInfo
from .agent.source import LightSource
from .const import EFFECT_TEXT, MAX_TEXT_LENGTH
from .entity import PixelwireEntity
from .runtime import PixelwireConfigEntry

PARALLEL_UPDATES = 0

TEXT = TextEntityDescription(key="text", native_max=MAX_TEXT_LENGTH)


class MatrixText(PixelwireEntity, TextEntity):
    @property
    def native_value(self) -> str:
        # Only text that shows counts: a scene that restored hidden text would bring it forward.
        state = self.reported
        showing = state.on and state.effect == EFFECT_TEXT and not self.playlist
        return (state.text or "") if showing else ""

    async def async_set_value(self, value: str) -> None:
        if value:
            await self.async_set_look(state="ON", text=value)
        else:
            await self.async_set_look(text="")


def _entities(agent: LightSource, strip: StripInfo, light: LightInfo) -> list[PixelwireEntity]:
    if light.is_segment or strip.grid is None:
        return []
    return [MatrixText(agent, strip, light, TEXT)]


async def async_setup_entry(
    hass: HomeAssistant, entry: PixelwireConfigEntry, _: AddConfigEntryEntitiesCallback
) -> None:
    entry.runtime_data.inventory.async_add_platform(_entities)
