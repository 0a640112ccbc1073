"""The fields whose names differ between Home Assistant's actions and the agent's messages."""

from collections.abc import Mapping
from typing import Any

from homeassistant.helpers import config_validation as cv

AGENT_KEYS = {
    "alert_id": "id",
    "color_temp_kelvin": "color_temp",
    "message_id": "id",
    "rgb_color": "color",
    "rgbw_color": "color",
    "rgbww_color": "color",
}


def to_agent_keys(fields: Mapping[str, Any]) -> dict[str, Any]:
    """Rename the fields of an action, and leave its target out."""
    return {
        AGENT_KEYS.get(key, str(key)): value
        for key, value in fields.items()
        if key not in cv.ENTITY_SERVICE_FIELDS
    }
