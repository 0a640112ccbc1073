"""The palette of a light, and the preset, playlist and clock format of a strip."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from homeassistant.components.select import SelectEntity, SelectEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .agent.models import LightInfo, StripInfo
from .agent.source import LightSource
from .const import PALETTE_CUSTOM, PALETTE_DEFAULT, PLAYLIST_OFF
from .entity import PixelwireEntity
from .runtime import PixelwireConfigEntry

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class PixelwireSelectDescription(SelectEntityDescription):
    choices: Callable[[PixelwireEntity], Iterable[str]]
    chosen: Callable[[PixelwireEntity], str | None]


def _palettes(entity: PixelwireEntity) -> Iterable[str]:
    yield PALETTE_DEFAULT
    yield from entity.agent.info.palettes if entity.agent.info else ()
    if (state := entity.agent.states.get(entity.light.id)) and state.colors:
        yield PALETTE_CUSTOM


PALETTE = PixelwireSelectDescription(
    key="palette",
    choices=_palettes,
    chosen=lambda e: e.shared_setting("palette"),
)
# Each of these two sets the whole look. The category keeps them out of the scenes that the editor
# makes of a device, where a preset that was changed since would contradict the light.
PRESET = PixelwireSelectDescription(
    key="preset",
    entity_category=EntityCategory.CONFIG,
    choices=lambda e: e.strip.presets,
    chosen=lambda e: None if e.playlist else e.reported.preset,
)
PLAYLIST = PixelwireSelectDescription(
    key="playlist",
    entity_category=EntityCategory.CONFIG,
    choices=lambda e: (PLAYLIST_OFF, *e.strip.playlists),
    chosen=lambda e: e.playlist or PLAYLIST_OFF,
)
CLOCK_FORMAT = PixelwireSelectDescription(
    key="clock_format",
    entity_category=EntityCategory.CONFIG,
    choices=lambda _: ("24h", "12h", "24h_date", "12h_date"),
    chosen=lambda e: e.reported.clock_format,
)


class PixelwireSelect(PixelwireEntity, SelectEntity):
    entity_description: PixelwireSelectDescription

    @property
    def options(self) -> list[str]:
        return list(dict.fromkeys(self.entity_description.choices(self)))

    @property
    def current_option(self) -> str | None:
        return self.entity_description.chosen(self)

    async def async_select_option(self, option: str) -> None:
        await self.async_set_look(**{self.entity_description.key: option})


def _entities(agent: LightSource, strip: StripInfo, light: LightInfo) -> list[PixelwireEntity]:
    descriptions = [PALETTE] if light.is_segment else [PALETTE, PRESET, PLAYLIST]
    if strip.grid and not light.is_segment and agent.can("clock"):
        descriptions.append(CLOCK_FORMAT)
    return [PixelwireSelect(agent, strip, light, each) for each in descriptions]


async def async_setup_entry(
    hass: HomeAssistant, entry: PixelwireConfigEntry, _: AddConfigEntryEntitiesCallback
) -> None:
    entry.runtime_data.inventory.async_add_platform(_entities)
