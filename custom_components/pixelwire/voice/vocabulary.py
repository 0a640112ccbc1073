"""The names that fill the sentences' slots, less those that could mean something else."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from homeassistant.core import HomeAssistant, callback

from .grammar import Slots
from .lights import ASSISTANT, ExposedLight, async_exposed_lights, without_covered_segments
from .others import Others, async_others
from .phrases import area_names, placed, spellings, spoken, with_nouns


@dataclass(frozen=True, kw_only=True)
class Vocabulary:
    lights: list[ExposedLight]
    by_name: dict[str, list[ExposedLight]]  # several under one phrase are namesakes
    by_area: dict[str, list[ExposedLight]]
    slots: Slots


@callback
def async_vocabulary(hass: HomeAssistant) -> Vocabulary:
    lights = async_exposed_lights(hass, ASSISTANT)
    others = async_others(hass, {light.state.entity_id for light in lights}) if lights else Others()

    exact: defaultdict[str, list[ExposedLight]] = defaultdict(list)
    loose: defaultdict[str, list[ExposedLight]] = defaultdict(list)
    by_area: defaultdict[str, list[ExposedLight]] = defaultdict(list)
    for light in lights:
        names, places = spoken(light.names), area_names(light.area)
        for phrase in placed(names, light.area):
            exact[phrase].append(light)
        for phrase in placed(with_nouns(names), light.area):
            loose[phrase].append(light)
        for phrase in places | with_nouns(places):
            by_area[phrase].append(light)
    by_name = loose | exact  # a light called "Desk light" wins over the light called "Desk"

    rivals = others.with_effects
    targets = (by_name.keys() | by_area.keys()) - rivals
    effects = _all_spellings(light.effect_list for light in lights)
    slots = {
        "target": targets,
        "own_target": {
            phrase
            for phrase in by_name.keys() - rivals
            if others.all.isdisjoint([phrase, f"{phrase} effect"])
        },
        "play_target": targets - others.players_and_lists,
        "preset_target": targets - others.with_presets,
        # With no name said, the sentence is ours only if no other light has effects.
        "here": {"", "here", "in here"} if lights and not rivals else set(),
        "effect": effects,
        "own_effect": {effect for effect in effects if f"{effect} effect" not in others.all},
        "own_word": {"effect", "effects"} - others.all,
        "palette": _all_spellings(light.palettes for light in lights),
        "preset": _all_spellings(light.presets for light in lights),
    }
    return Vocabulary(
        lights=lights,
        by_name=dict(by_name),
        by_area={phrase: without_covered_segments(each) for phrase, each in by_area.items()},
        slots=slots,
    )


def _all_spellings(lists: Iterable[Iterable[str]]) -> set[str]:
    names = {name for each in lists for name in each}
    return {spelling for name in names for spelling in spellings(name)}
