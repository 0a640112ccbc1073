"""Which lights a target reaches: a group's members, and the widest of those that share pixels."""

from collections.abc import Iterable
from typing import Any, Protocol

from homeassistant.const import ATTR_ENTITY_ID, ENTITY_MATCH_ALL
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.target import TargetSelection, async_extract_referenced_entity_ids

from ..agent.models import LightInfo
from ..agent.registry import async_with_members
from ..agent.source import LightSource
from ..runtime import async_find_light


class Target(Protocol):
    @property
    def agent(self) -> LightSource: ...
    @property
    def light(self) -> LightInfo: ...


def covered(targets: Iterable[Target]) -> set[str]:
    """Return the unique ids of these lights' segments, and of the members of the joined ones."""
    ids = set()
    for target in targets:
        for piece in target.agent.pieces(target.light):
            within = [piece.light, *piece.info.segments(piece.light.id)]
            ids.update({each.unique_id for each in within} - {target.light.unique_id})
    return ids


@callback
def async_open_groups(hass: HomeAssistant, data: dict[str, Any]) -> dict[str, Any]:
    """Return an action's data, with our lights in place of the light groups that hold them.

    A light group passes on only the `light.*` actions. Left in, it would be logged as missing.
    """
    if data.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL:
        return data
    selected = async_extract_referenced_entity_ids(hass, TargetSelection(data))
    opened = {}
    for entity_id in selected.referenced | selected.indirectly_referenced:
        members = async_with_members(hass, [entity_id]) - {entity_id}
        if ours := {each for each in members if async_find_light(hass, each)}:
            opened[entity_id] = ours
    named = (selected.referenced - opened.keys()).union(*opened.values())
    return data | {ATTR_ENTITY_ID: sorted(named)} if opened else data
