"""What the other things that Assist may control are called."""

from collections.abc import Collection
from dataclasses import dataclass, field

from homeassistant.components.homeassistant.exposed_entities import async_should_expose
from homeassistant.components.light.const import LightEntityFeature
from homeassistant.const import ATTR_SUPPORTED_FEATURES, Platform
from homeassistant.core import HomeAssistant, callback

from .lights import ASSISTANT, async_area, async_names
from .phrases import area_names, placed, spoken, with_nouns

ATTR_PRESET_MODES = "preset_modes"
CAPABILITIES = (ATTR_SUPPORTED_FEATURES, ATTR_PRESET_MODES)  # the attributes that are read here
SELECTS = (Platform.SELECT, "input_select")


@dataclass(frozen=True, kw_only=True)
class Others:
    all: set[str] = field(default_factory=set)
    with_effects: set[str] = field(default_factory=set)
    with_presets: set[str] = field(default_factory=set)  # fans and thermostats, and their areas
    players_and_lists: set[str] = field(default_factory=set)  # what one plays or puts things on


@callback
def async_others(hass: HomeAssistant, our_entity_ids: Collection[str]) -> Others:
    others = Others()
    for state in hass.states.async_all():
        entity_id = state.entity_id
        if entity_id in our_entity_ids or not async_should_expose(hass, ASSISTANT, entity_id):
            continue
        area = async_area(hass, entity_id)
        names = spoken(async_names(hass, state))
        phrases = placed(names, area)
        # "The fan" is a fan, whatever its name.
        others.all.update(phrases, spoken([state.domain]))
        if state.domain == Platform.LIGHT:
            if state.attributes.get(ATTR_SUPPORTED_FEATURES, 0) & LightEntityFeature.EFFECT:
                others.with_effects.update(phrases, placed(with_nouns(names), area))
        elif state.domain in SELECTS:
            others.with_effects.update(
                phrase.removesuffix(" effect") for phrase in phrases if phrase.endswith(" effect")
            )
        elif state.domain in (Platform.MEDIA_PLAYER, Platform.TODO):
            others.players_and_lists.update(phrases)
        elif state.attributes.get(ATTR_PRESET_MODES):
            others.with_presets.update(phrases, area_names(area))
    return others
