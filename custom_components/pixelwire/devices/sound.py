"""The entities of an agent that listens to sound. They sit on a device of the agent's own."""

from datetime import datetime, timedelta
from typing import Any

from homeassistant.components import mqtt
from homeassistant.components.binary_sensor import BinarySensorEntity, BinarySensorEntityDescription
from homeassistant.components.number import NumberEntity, NumberEntityDescription, NumberMode
from homeassistant.components.sensor import SensorEntity, SensorEntityDescription
from homeassistant.components.switch import SwitchEntity, SwitchEntityDescription
from homeassistant.const import EntityCategory
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity_platform import EntityPlatform
from homeassistant.helpers.event import async_track_time_interval
from homeassistant.util import slugify

from ..agent.connection import SOUND
from ..agent.models import LightInfo, StripInfo
from ..agent.protocol import id_prefix
from ..agent.source import LightSource
from ..const import DOMAIN, LOGGER
from ..entity import PixelwireEntity

RENEW_WATCH = timedelta(seconds=25)  # a watch lasts for 60


class SoundEntity(PixelwireEntity):
    def __init__(self, agent: LightSource, strip: StripInfo, light: LightInfo) -> None:
        super().__init__(agent, strip, light, self.entity_description)
        # With no light's id in it, so that it outlasts a change of the strips.
        self._attr_unique_id = f"{id_prefix(agent.id)}:{self.entity_description.key}"
        self._attr_device_info = DeviceInfo(identifiers={(DOMAIN, id_prefix(agent.id))})

    @callback
    def add_to_platform_start(
        self, hass: HomeAssistant, platform: EntityPlatform, *more: Any
    ) -> None:
        """Suggest an entity id that starts with the first strip's name, as it always has."""
        super().add_to_platform_start(hass, platform, *more)
        name = f"{self.strip.name} {self.suggested_object_id}"
        self.entity_id = f"{platform.domain}.{slugify(name)}"

    @classmethod
    def of(cls, agent: LightSource, strip: StripInfo, light: LightInfo) -> list[PixelwireEntity]:
        first = agent.info and light.id == next(iter(agent.info.strips))
        return [cls(agent, strip, light)] if first and agent.can("sound") else []

    async def async_added_to_hass(self) -> None:
        self.async_on_remove(self.agent.async_listen(self._on_news, SOUND))

    @property
    def available(self) -> bool:
        return self.agent.online and self.connection.foreign_protocol is None


class _Watcher(SoundEntity):
    """The agent analyses only while someone wants it to, so an enabled entity keeps asking."""

    _watching = False

    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self.async_on_remove(
            async_track_time_interval(
                self.hass, self._async_watch, RENEW_WATCH, cancel_on_shutdown=True
            )
        )
        self._watching = self.available
        await self._async_watch()

    @callback
    def _on_news(self) -> None:
        super()._on_news()
        before, self._watching = self._watching, self.available
        if self._watching and not before:  # it may have restarted, and forgotten us
            self.hass.async_create_task(self._async_watch())

    async def _async_watch(self, _now: datetime | None = None) -> None:
        if not self.available:
            return
        try:
            await mqtt.async_publish(self.hass, self.connection.topic("sound/watch"), "1")
        except HomeAssistantError as error:
            LOGGER.debug("Will ask %s again to listen: %s", self.agent.id, error)


class PlayingSensor(_Watcher, BinarySensorEntity):
    entity_description = BinarySensorEntityDescription(key="sound_playing")

    @property
    def is_on(self) -> bool | None:
        return self.connection.sound.playing if self.connection.sound else None


class TempoSensor(_Watcher, SensorEntity):
    entity_description = SensorEntityDescription(
        key="tempo", native_unit_of_measurement="BPM", suggested_display_precision=0
    )

    @property
    def native_value(self) -> int | None:
        return self.connection.sound.bpm if self.connection.sound else None


class SensitivityNumber(SoundEntity, NumberEntity):
    entity_description = NumberEntityDescription(
        key="sound_sensitivity",
        entity_category=EntityCategory.CONFIG,
        native_min_value=0,
        native_max_value=100,
        native_step=1,
        mode=NumberMode.SLIDER,
    )

    @property
    def native_value(self) -> int | None:
        return (
            self.connection.sound_settings.sensitivity if self.connection.sound_settings else None
        )

    async def async_set_native_value(self, value: float) -> None:
        await self.connection.async_set_sound(sensitivity=round(value))


class ListeningSwitch(SoundEntity, SwitchEntity):
    # As a setting it stays out of "turn on everything here", which must not open a microphone.
    entity_description = SwitchEntityDescription(
        key="listening", entity_category=EntityCategory.CONFIG
    )

    @property
    def is_on(self) -> bool | None:
        return self.connection.sound_settings.listening if self.connection.sound_settings else None

    async def async_turn_on(self, **kwargs: Any) -> None:
        await self.connection.async_set_sound(listening=True)

    async def async_turn_off(self, **kwargs: Any) -> None:
        await self.connection.async_set_sound(listening=False)
