"""Tells an agent's clocks Home Assistant's time and time zone."""

from datetime import timedelta

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import EVENT_CORE_CONFIG_UPDATE
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.event import async_track_time_interval
from homeassistant.util import dt as dt_util

from ..const import LOGGER
from .connection import AgentConnection

# A Pi that reaches no time server drifts by a few seconds a day.
AGAIN_AFTER = timedelta(hours=6)


@callback
def async_keep_time(hass: HomeAssistant, entry: ConfigEntry, agent: AgentConnection) -> None:
    """Tell each strip that has a clock when it comes online, and when the time zone changes."""
    told: set[str] = set()

    async def tell(strip_id: str) -> None:
        fields = {"time_zone": hass.config.time_zone, "time": dt_util.utcnow().timestamp()}
        try:
            await agent.async_action(strip_id, "set_time", fields)
        except HomeAssistantError as error:
            if agent.online:
                LOGGER.warning("Could not set the clock of %s: %s", strip_id, error)

    @callback
    def on_news() -> None:
        lights = agent.info.lights.values() if agent.info and agent.online else ()
        due = {light.strip for light in lights if agent.can("clock") and "Clock" in light.effects}
        for strip_id in due - told:
            entry.async_create_background_task(hass, tell(strip_id), "pixelwire clock")
        told.clear()
        told.update(due)

    @callback
    def tell_again(_: object) -> None:
        told.clear()
        on_news()

    entry.async_on_unload(agent.async_listen(on_news))
    entry.async_on_unload(hass.bus.async_listen(EVENT_CORE_CONFIG_UPDATE, tell_again))
    entry.async_on_unload(
        async_track_time_interval(hass, tell_again, AGAIN_AFTER, cancel_on_shutdown=True)
    )
