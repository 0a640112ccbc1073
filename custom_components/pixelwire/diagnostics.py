"""Diagnostics. The broker's address and login belong to the MQTT integration, so none is here."""

from dataclasses import asdict
from typing import Any

from homeassistant.components import mqtt
from homeassistant.components.diagnostics import async_redact_data
from homeassistant.core import HomeAssistant

from .agent.connection import AgentConnection
from .runtime import PixelwireConfigEntry

# What a matrix says may be private. A `look` holds it too, and a `report` may hold anything.
TO_REDACT = {"text", "look", "report"}


async def async_get_config_entry_diagnostics(
    hass: HomeAssistant, entry: PixelwireConfigEntry
) -> dict[str, Any]:
    """Return all that the agent last reported."""
    agent = entry.runtime_data.agent
    report: dict[str, Any] = {
        "broker_connected": mqtt.is_connected(hass),
        "online": agent.online,
        "info": asdict(agent.info) if agent.info else None,
        "states": {key: asdict(state) for key, state in agent.states.items()},
    }
    if isinstance(agent, AgentConnection):
        report |= {
            "claimed": agent.claimed,
            "handed_over": agent.handed_over,
            "foreign_protocol": agent.foreign_protocol,
            "faults": agent.faults,
            "statuses": {key: asdict(status) for key, status in agent.statuses.items()},
            "stats": {key: asdict(stats) for key, stats in agent.stats.items()},
        }
    return async_redact_data(report, TO_REDACT)
