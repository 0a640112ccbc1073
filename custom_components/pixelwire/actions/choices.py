"""Fills the action editor's lists with the names that the agents have.

Each list has the names of all strips, and takes a typed one too. The one selector that can follow
a target, `state`, knows only a light's effects, and is disabled for an area.
"""

from collections.abc import Iterable
from copy import deepcopy
from functools import cache
from pathlib import Path
from typing import Any

from homeassistant.const import ATTR_DOMAIN, ATTR_SERVICE, EVENT_SERVICE_REGISTERED
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.service import async_set_service_schema
from homeassistant.helpers.translation import async_load_integrations
from homeassistant.util import slugify
from homeassistant.util.hass_dict import HassKey
from homeassistant.util.yaml import load_yaml_dict

from ..agent.models import AgentInfo
from ..const import DOMAIN
from ..extras import contained
from ..runtime import PixelwireConfigEntry
from ..wording.translated import async_word

# By action and field: the list that follows the options in services.yaml.
LISTS = {
    "set_look": {
        "effect": "effects",
        "palette": "palettes",
        "preset": "looks",
        "playlist": "playlists",
    },
    "alert": {"effect": "effects", "palette": "palettes"},
    "rename_preset": {"name": "presets"},
    "delete_preset": {"name": "presets"},
    "save_playlist": {"presets": "looks"},
    "delete_playlist": {"name": "playlists"},
    "delete_palette": {"name": "saved_palettes"},
}
# By list: where the translations have its names.
SHOWN = {
    "effects": "entity.light.pixels.state_attributes.effect.state",
    "looks": "entity.light.pixels.state_attributes.effect.state",
    "palettes": "entity.select.palette.state",
}
_INFOS: HassKey[dict[str, AgentInfo]] = HassKey(f"{DOMAIN}_choices")  # by entry id

type Lists = dict[str, list[str]]


@cache
def _described() -> dict[str, Any]:
    return load_yaml_dict(Path(__file__).parents[1] / "services.yaml")


def _lists(infos: Iterable[AgentInfo]) -> Lists:
    infos = list(infos)
    strips = [strip for info in infos for strip in info.strips.values()]
    lights = [light for info in infos for light in info.lights.values()]
    palettes = [palette for info in infos for palette in info.palettes.values()]
    names = {
        "effects": {name for light in lights for name in light.effects},
        "palettes": {palette.name for palette in palettes},
        "saved_palettes": {palette.name for palette in palettes if palette.saved},
        "presets": {name for strip in strips for name in strip.presets},
        "looks": {name for strip in strips for name in strip.presets}
        | {look.name for info in infos for look in info.ready_looks},
        "playlists": {name for strip in strips for name in strip.playlists},
    }
    return {kind: sorted(its, key=str.casefold) for kind, its in names.items()}


def _options(hass: HomeAssistant, kind: str, fixed: list[str], names: list[str]) -> list[Any]:
    """The values stay English. They get labels in a language that has names of its own."""
    names = [name for name in names if name not in fixed]
    labels = {
        name: async_word(hass, SHOWN[kind], name) if kind in SHOWN else name
        for name in fixed + names
    }
    if all(labels[name] == name for name in names):
        return fixed + names
    names.sort(key=lambda name: slugify(labels[name]))  # without case and accents
    return [{"value": name, "label": labels[name]} for name in fixed + names]


def _describe(hass: HomeAssistant, lists: Lists) -> None:
    for action, kinds in LISTS.items():
        description = deepcopy(_described()[action])
        fields = description["fields"]
        fields = fields | fields.get("more_options", {}).get("fields", {})
        for field, kind in kinds.items():
            select = fields[field]["selector"]["select"]
            select["options"] = _options(hass, kind, select["options"], lists[kind])
        async_set_service_schema(hass, DOMAIN, action, description)
    # On this, an open page fetches the descriptions of all actions again.
    hass.bus.async_fire(EVENT_SERVICE_REGISTERED, {ATTR_DOMAIN: DOMAIN, ATTR_SERVICE: action})


async def async_follow_agent(hass: HomeAssistant, entry: PixelwireConfigEntry) -> None:
    await hass.async_add_executor_job(_described)
    await async_load_integrations(hass, {DOMAIN})  # the language may have changed since the start
    agent, infos = entry.runtime_data.agent, hass.data.setdefault(_INFOS, {})

    @callback
    def use(info: AgentInfo | None) -> None:
        if info is infos.get(entry.entry_id):
            return
        with contained(hass, "choices", "update"):
            before = _lists(infos.values())
            if info:
                infos[entry.entry_id] = info
            else:
                del infos[entry.entry_id]
            if (lists := _lists(infos.values())) != before:
                _describe(hass, lists)

    entry.async_on_unload(agent.async_listen(lambda: use(agent.info)))
    entry.async_on_unload(lambda: use(None))
