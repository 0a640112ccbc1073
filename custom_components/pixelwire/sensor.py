"""A strip's estimated power, energy and current, its frame rate, and its sleep timer."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from homeassistant.components.sensor import (
    SensorDeviceClass,
    SensorEntity,
    SensorEntityDescription,
    SensorStateClass,
)
from homeassistant.const import EntityCategory, UnitOfElectricCurrent, UnitOfEnergy, UnitOfPower
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.util import dt as dt_util

from .agent.models import LightInfo, StripInfo, StripStats
from .agent.source import LightSource
from .devices.sound import TempoSensor
from .entity import PixelwireEntity
from .runtime import PixelwireConfigEntry

PARALLEL_UPDATES = 0


@dataclass(frozen=True, kw_only=True)
class PixelwireSensorDescription(SensorEntityDescription):
    value: Callable[[StripStats], float | None]


DESCRIPTIONS = [
    PixelwireSensorDescription(
        key="power",
        device_class=SensorDeviceClass.POWER,
        state_class=SensorStateClass.MEASUREMENT,
        native_unit_of_measurement=UnitOfPower.WATT,
        suggested_display_precision=1,
        value=lambda stats: stats.power_w,
    ),
    PixelwireSensorDescription(
        key="energy",
        device_class=SensorDeviceClass.ENERGY,
        state_class=SensorStateClass.TOTAL_INCREASING,
        native_unit_of_measurement=UnitOfEnergy.KILO_WATT_HOUR,
        suggested_display_precision=3,
        value=lambda stats: stats.energy_kwh,
    ),
    PixelwireSensorDescription(
        key="current",
        device_class=SensorDeviceClass.CURRENT,
        state_class=SensorStateClass.MEASUREMENT,
        native_unit_of_measurement=UnitOfElectricCurrent.MILLIAMPERE,
        suggested_display_precision=0,
        entity_category=EntityCategory.DIAGNOSTIC,
        entity_registry_enabled_default=False,
        value=lambda stats: stats.current_ma,
    ),
    PixelwireSensorDescription(
        key="frame_rate",
        state_class=SensorStateClass.MEASUREMENT,
        native_unit_of_measurement="fps",
        suggested_display_precision=0,
        entity_category=EntityCategory.DIAGNOSTIC,
        entity_registry_enabled_default=False,
        value=lambda stats: stats.fps,
    ),
]


class PixelwireSensor(PixelwireEntity, SensorEntity):
    entity_description: PixelwireSensorDescription

    @property
    def native_value(self) -> float | None:
        stats = self.connection.stats.get(self.strip.id)
        return self.entity_description.value(stats) if stats else None


TIMER = SensorEntityDescription(key="timer", device_class=SensorDeviceClass.TIMESTAMP)


class TimerSensor(PixelwireEntity, SensorEntity):
    @property
    def native_value(self) -> datetime | None:
        off_at = self.reported.off_at
        return None if off_at is None else dt_util.utc_from_timestamp(off_at)


def _entities(agent: LightSource, strip: StripInfo, light: LightInfo) -> list[PixelwireEntity]:
    figures = [] if light.is_segment else DESCRIPTIONS
    entities: list[PixelwireEntity] = [PixelwireSensor(agent, strip, light, e) for e in figures]
    if agent.can("off_after"):
        entities.append(TimerSensor(agent, strip, light, TIMER))
    return entities


async def async_setup_entry(
    hass: HomeAssistant, entry: PixelwireConfigEntry, _: AddConfigEntryEntitiesCallback
) -> None:
    entry.runtime_data.inventory.async_add_platform(_entities, TempoSensor.of)
