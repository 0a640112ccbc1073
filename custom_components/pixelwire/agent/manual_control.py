"""Lets Adaptive Lighting and its like see a change that came by one of our own actions.

They leave a light alone once someone has set it, which they learn from the event that a call of
`light.turn_on` fires. Otherwise their next step would cancel the effect that was just chosen.
"""

from collections.abc import Collection
from typing import Any

from homeassistant.const import (
    ATTR_DOMAIN,
    ATTR_ENTITY_ID,
    ATTR_SERVICE,
    ATTR_SERVICE_DATA,
    EVENT_CALL_SERVICE,
    SERVICE_TURN_ON,
    STATE_ON,
    Platform,
)
from homeassistant.core import Context, HomeAssistant, State, callback

from .connection import AgentConnection
from .models import LightInfo
from .registry import async_light_entity_id

# For each key of a command, the field of `light.turn_on` that stands for it.
FIELDS = {
    "brightness": "brightness",
    "color": "rgb_color",
    "color_temp": "color_temp_kelvin",
    **dict.fromkeys(("effect", "speed", "intensity", "palette", "colors"), "effect"),
    **dict.fromkeys(("text", "preset", "playlist", "ranges"), "effect"),
}


@callback
def async_tell_as_turn_on(
    hass: HomeAssistant,
    agent: AgentConnection,
    light: LightInfo,
    changes: Collection[str],
    context: Context | None,
) -> None:
    """Fire the event for a change that has been made, on each lit light that shares its pixels.

    It comes afterwards, because they take a `light.turn_on` of a dark light as theirs to adapt.
    """
    sharing = {light.unique_id: light}
    for piece in agent.pieces(light):
        own, info = piece.light, piece.info
        others = [info.lights[own.strip]] if own.is_segment else info.segments(own.id)
        sharing |= {each.unique_id: each for each in (own, *others)}
    for each in sharing.values():
        state = hass.states.get(async_light_entity_id(hass, each.unique_id) or "")
        if state and state.state == STATE_ON and (fields := _fields(state, changes)):
            event = {
                ATTR_DOMAIN: Platform.LIGHT.value,
                ATTR_SERVICE: SERVICE_TURN_ON,
                ATTR_SERVICE_DATA: {ATTR_ENTITY_ID: state.entity_id, **fields},
            }
            hass.bus.async_fire(EVENT_CALL_SERVICE, event, context=context)


def _fields(state: State, changes: Collection[str]) -> dict[str, Any]:
    names = {FIELDS[key] for key in changes if key in FIELDS}
    return {name: value for name in names if (value := state.attributes.get(name)) is not None}
