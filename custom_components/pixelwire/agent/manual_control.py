"""Asks Adaptive Lighting to leave alone the lights on which someone has chosen a look.

By itself it sees only a `light.turn_on` of a lit light that it manages. It knows nothing of our
actions, nor that a strip, its segments and a joined light share pixels. And it gives a light that
comes on a colour temperature at once, which ends an effect.
"""

from collections.abc import AsyncIterator, Iterable, Mapping, Sequence
from contextlib import asynccontextmanager
from typing import Any

from homeassistant.components.light import EFFECT_OFF
from homeassistant.const import ATTR_ENTITY_ID, CONF_LIGHTS, STATE_ON
from homeassistant.core import Context, HomeAssistant
from homeassistant.helpers import entity_registry as er

from ..const import DOMAIN, LOGGER
from .registry import async_light_entity_id, async_with_members
from .source import LightSource, Piece

ADAPTIVE = "adaptive_lighting"
_ITS_CONTEXT = ":al:"  # in the id of the context of each call that it makes
_PICTURE_KEYS = ("effect", "text", "preset", "playlist", "look")
_ADAPTED_KEYS = {"brightness", "color", "color_temp"}


@asynccontextmanager
async def async_manual_control(
    hass: HomeAssistant,
    pieces: Sequence[Piece],
    command: Mapping[str, Any],
    context: Context | None,
    turned_on: str | None,
) -> AsyncIterator[None]:
    """Wraps a command to these pieces. `turned_on` is the light, if `light.turn_on` was called."""
    switches = _switches(hass)

    def is_lit(entity_id: str) -> bool:
        return hass.states.is_state(entity_id, STATE_ON)

    async def tell(lights: Iterable[str], *, manual: bool) -> None:
        for light in lights:
            data = {ATTR_ENTITY_ID: switches[light], CONF_LIGHTS: [light], "manual_control": manual}
            try:
                await hass.services.async_call(ADAPTIVE, "set_manual_control", data, True, context)
            except Exception as error:  # whatever another integration does, the light must work
                LOGGER.warning("Could not tell Adaptive Lighting of %s: %r", light, error)

    is_picture = any(command.get(key) not in (None, "", EFFECT_OFF) for key in _PICTURE_KEYS)
    # It also puts its own brightness and colour into anyone's call for a dark light.
    may_be_its_own = (context and _ITS_CONTEXT in context.id) or (
        turned_on in switches and not is_lit(turned_on)
    )
    by_hand = is_picture or (command.keys() & _ADAPTED_KEYS and not may_be_its_own)
    lights = _sharing(hass, pieces) & switches.keys() if switches and by_hand else set()
    if turned_on and not is_picture:
        lights.discard(turned_on)  # it has seen this call, and knows what in it was set by hand
    dark = {light for light in lights if not is_lit(light)}
    await tell(dark, manual=True)
    try:
        yield
        await tell(filter(is_lit, lights - dark), manual=True)
    finally:
        # A light that has stayed dark would keep the mark, and come on unadapted.
        await tell((light for light in dark if not is_lit(light)), manual=False)


def _switches(hass: HomeAssistant) -> dict[str, str]:
    """Map each light that Adaptive Lighting manages to one of its switches.

    Its action needs a switch to be named when two of its entries manage a light.
    """
    switches: dict[str, str] = {}
    for entry in hass.config_entries.async_loaded_entries(ADAPTIVE):
        settings = {**entry.options, **entry.data}
        entities = er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id)
        if entities and settings.get("take_over_control", True):
            lights = async_with_members(hass, settings.get(CONF_LIGHTS, ()))
            switches |= dict.fromkeys(lights, entities[0].entity_id)
    return switches


def _sharing(hass: HomeAssistant, pieces: Sequence[Piece]) -> set[str]:
    """The entity ids of all lights that have pixels in common with these pieces."""
    entries = hass.config_entries.async_loaded_entries(DOMAIN)
    sources: list[LightSource] = [entry.runtime_data.agent for entry in entries]
    return {
        entity_id
        for source in sources
        for light in (source.info.lights.values() if source.info else ())
        if any(one.overlaps(other) for one in pieces for other in source.pieces(light))
        and (entity_id := async_light_entity_id(hass, light.unique_id))
    }
