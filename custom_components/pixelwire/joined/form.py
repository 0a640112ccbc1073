"""The form in which lights are joined."""

from collections.abc import Mapping
from typing import Any

import probatio
from homeassistant.const import CONF_LIGHTS, CONF_MODE, CONF_NAME, Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.selector import (
    EntitySelector,
    EntitySelectorConfig,
    SelectSelector,
    SelectSelectorConfig,
    SelectSelectorMode,
    TextSelector,
)

from ..agent.protocol import id_prefix
from ..agent.registry import async_light_entity_id
from ..const import CONF_MEMBERS, MODE_IN_LINE, MODE_IN_STEP
from ..runtime import FoundLight, async_find_light

CONF_FLIPPED = "flipped"
MAX_PIXELS = 1 << 16


@callback
def async_candidates(hass: HomeAssistant) -> dict[str, FoundLight]:
    """The lights that can be members, by entity id."""
    return {
        entity_id: found
        for entity_id in hass.states.async_entity_ids(Platform.LIGHT)
        if (found := async_find_light(hass, entity_id)) and found.agent.can("join")
    }


@callback
def _async_choices(hass: HomeAssistant, data: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """By entity id, the candidates and the members in `data`, whose agents may be away."""
    choices = {
        entity_id: member
        for member in data.get(CONF_MEMBERS, ())
        if (entity_id := _async_entity_id(hass, member))
    }
    return choices | {
        entity_id: {"agent": found.agent.id, "light": found.light.id, "pixels": found.light.pixels}
        for entity_id, found in async_candidates(hass).items()
    }


@callback
def _async_entity_id(hass: HomeAssistant, member: Mapping[str, Any]) -> str | None:
    return async_light_entity_id(hass, id_prefix(member["agent"]) + member["light"])


@callback
def async_schema(hass: HomeAssistant, data: Mapping[str, Any]) -> probatio.Schema:
    """`data` is that of the entry that is being reconfigured, or empty."""
    lights = sorted(_async_choices(hass, data))
    modes = SelectSelectorConfig(
        options=[MODE_IN_LINE, MODE_IN_STEP],
        mode=SelectSelectorMode.LIST,
        translation_key="join_mode",
    )
    return probatio.Schema(
        {
            probatio.Required(CONF_NAME): TextSelector(),
            probatio.Required(CONF_LIGHTS): EntitySelector(
                EntitySelectorConfig(include_entities=lights, multiple=True, reorder=True)
            ),
            probatio.Optional(CONF_FLIPPED): EntitySelector(
                EntitySelectorConfig(include_entities=lights, multiple=True)
            ),
            probatio.Required(CONF_MODE, default=MODE_IN_LINE): SelectSelector(modes),
        }
    )


@callback
def async_check(
    hass: HomeAssistant, answers: Mapping[str, Any], data: Mapping[str, Any]
) -> dict[str, str]:
    """Return the errors, by field."""
    chosen = async_to_data(hass, answers, data)[CONF_MEMBERS]
    ids = [id_prefix(each["agent"]) + each["light"] for each in chosen]
    known = (async_find_light(hass, entity_id) for entity_id in answers[CONF_LIGHTS])
    strips = {found.strip.device_id for found in known if found and found.light.is_segment}
    strangers = {*answers.get(CONF_FLIPPED, ())} - {*answers[CONF_LIGHTS]}
    problems = {
        (CONF_NAME, "no_name"): not answers[CONF_NAME].strip(),
        (CONF_LIGHTS, "too_many_pixels"): sum(each["pixels"] for each in chosen) > MAX_PIXELS,
        (CONF_LIGHTS, "overlap"): len(set(ids)) < len(ids) or bool(strips.intersection(ids)),
        (CONF_LIGHTS, "too_few"): len(chosen) < 2,
        (CONF_FLIPPED, "not_a_member"): bool(strangers),
    }
    return dict(error for error, found in problems.items() if found)


@callback
def async_to_data(
    hass: HomeAssistant, answers: Mapping[str, Any], data: Mapping[str, Any]
) -> dict[str, Any]:
    """Members are kept by their agent's ids, which no rename changes."""
    choices = _async_choices(hass, data)
    members = [
        choices[entity_id] | {"flipped": entity_id in answers.get(CONF_FLIPPED, ())}
        for entity_id in answers[CONF_LIGHTS]
        if entity_id in choices
    ]
    return {CONF_MEMBERS: members, CONF_MODE: answers[CONF_MODE]}


@callback
def async_to_answers(hass: HomeAssistant, title: str, data: Mapping[str, Any]) -> dict[str, Any]:
    flipped = {
        entity_id: member["flipped"]
        for member in data[CONF_MEMBERS]
        if (entity_id := _async_entity_id(hass, member))
    }
    return {
        CONF_NAME: title,
        CONF_LIGHTS: list(flipped),
        CONF_FLIPPED: [entity_id for entity_id in flipped if flipped[entity_id]],
        CONF_MODE: data[CONF_MODE],
    }
