"""Tools for LLM assistants, which otherwise see neither a light's effect nor its list."""

from abc import abstractmethod
from collections.abc import Iterable
from typing import Any

import probatio
from homeassistant.components.light import EFFECT_OFF
from homeassistant.components.llm import LLMTools
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import intent
from homeassistant.helpers.llm import (
    LLM_API_ASSIST,
    LLMContext,
    Tool,
    ToolAnnotations,
    ToolInput,
    ToolResult,
)
from probatio import All, Coerce, In, Optional, Range

from .actions.exposed import (
    ExposedLight,
    async_exposed_lights,
    async_speaker_area_id,
    without_covered,
)
from .const import DOMAIN
from .extras import contained, watched

PERCENT = All(Coerce(int), Range(min=0, max=100))


@callback
def async_get_tools(hass: HomeAssistant, llm_context: LLMContext, api_id: str) -> LLMTools | None:
    if api_id != LLM_API_ASSIST or not llm_context.assistant:
        return None
    with contained(hass, "llm", "offering"):
        if lights := async_exposed_lights(hass, llm_context.assistant):
            names = ", ".join(_union([light.name] for light in lights))
            return LLMTools(
                tools=[ListLooks(), SetLook(lights)],
                prompt=f"These LED lights have effects, palettes and presets: {names}.",
            )
    return None


def _union(lists: Iterable[Iterable[str]]) -> list[str]:
    return list(dict.fromkeys(name for names in lists for name in names))


class _LookTool(Tool):
    """A refusal, or a fault of ours, goes back to the model with its cause."""

    integration = DOMAIN

    async def async_call(
        self, hass: HomeAssistant, tool_input: ToolInput, llm_context: LLMContext
    ) -> ToolResult:
        try:
            with watched(hass, "llm", self.name):
                return await self._async_result(hass, tool_input, llm_context)
        except HomeAssistantError as error:
            return ToolResult(data={"error": str(error)}, error=True)

    @abstractmethod
    async def _async_result(
        self, hass: HomeAssistant, tool_input: ToolInput, llm_context: LLMContext
    ) -> ToolResult: ...


class ListLooks(_LookTool):
    name = f"{DOMAIN}__ListLooks"
    title = "List LED looks"
    description = (
        "Lists the effects of the LED lights with what each looks like and is also called, their "
        "palettes, presets and playlists, and what each light is set to now."
    )
    annotations = ToolAnnotations(
        read_only=True, destructive=False, idempotent=True, open_world=False
    )

    async def _async_result(
        self, hass: HomeAssistant, tool_input: ToolInput, llm_context: LLMContext
    ) -> ToolResult:
        lights = async_exposed_lights(hass, llm_context.assistant)
        effects: dict[str, Any] = {
            name: {"description": effect.description, "controls": list(effect.controls)}
            | ({"aliases": list(effect.aliases)} if effect.aliases else {})
            for light in lights
            for name, effect in light.found.info.effects.items()
            if name in light.effects
        }
        data: dict[str, Any] = {
            "lights": [_summary(light, effects) for light in lights],
            "effects": effects,
            "palettes": _union(light.palettes for light in lights),
        }
        return ToolResult(data=data)


def _summary(light: ExposedLight, all_effects: Iterable[str]) -> dict[str, Any]:
    summary: dict[str, Any] = {
        "name": light.name,
        "area": light.area and light.area.name,
        "state": light.state.state,
        "presets": [name for name in light.presets if name in light.found.strip.presets],
        "playlists": light.playlists,
        "lacks_effects": [name for name in all_effects if name not in light.effects],
    }
    if light.available:
        for key in ("effect", "palette", "speed", "intensity", "preset", "playlist"):
            summary[key] = getattr(light.reported, key)
    return {key: value for key, value in summary.items() if value not in (None, [])}


class SetLook(_LookTool):
    name = f"{DOMAIN}__SetLook"
    title = "Set LED look"
    description = (
        "Turns on LED lights, by name or area, with an effect, palette, speed, intensity, preset "
        f'or playlist. What is left out is kept. The effect "{EFFECT_OFF}" is a solid colour.'
    )
    annotations = ToolAnnotations(destructive=False, idempotent=True, open_world=False)

    def __init__(self, lights: list[ExposedLight]) -> None:
        choices = {
            "effect": _union([[EFFECT_OFF], *(light.effects for light in lights)]),
            "palette": _union(light.palettes for light in lights),
            "preset": _union(light.presets for light in lights),
            "playlist": _union(light.playlists for light in lights),
        }
        effects = [each for light in lights for each in light.found.info.effects.values()]
        # For a model that passes on the user's own word. A real name wins over an alias.
        self._effect_called = {
            alias.casefold(): effect.name for effect in effects for alias in effect.aliases
        } | {name.casefold(): name for name in choices["effect"]}
        self.parameters = probatio.Schema(
            {
                Optional("name", description="The light's name"): str,
                Optional("area", description="The area's name"): str,
                **{Optional(key): In(names) for key, names in choices.items() if names},
                Optional("speed", description="50 is normal"): PERCENT,
                Optional("intensity", description="50 is normal"): PERCENT,
            }
        )

    async def _async_result(
        self, hass: HomeAssistant, tool_input: ToolInput, llm_context: LLMContext
    ) -> ToolResult:
        # Some models fill in every parameter, leaving blank those that they don't mean.
        given = {key: each for key, each in tool_input.tool_args.items() if each not in (None, "")}
        if effect := self._effect_called.get(str(given.get("effect")).casefold()):
            given["effect"] = effect
        try:
            look = self.parameters(given)
            lights = _match(hass, llm_context, look.pop("name", None), look.pop("area", None))
            await hass.services.async_call(
                DOMAIN,
                "set_look",
                {"entity_id": [light.state.entity_id for light in lights], **look},
                blocking=True,
                context=llm_context.context,
            )
        except (HomeAssistantError, probatio.Invalid) as error:
            return ToolResult(data={"error": str(error)}, error=True)
        return ToolResult(data={"changed": [light.name for light in lights]})


def _match(
    hass: HomeAssistant, llm_context: LLMContext, name: str | None, area: str | None
) -> list[ExposedLight]:
    if name is None and area is None:
        raise HomeAssistantError("Give the name of a light or of an area")
    exposed = async_exposed_lights(hass, llm_context.assistant)
    result = intent.async_match_targets(
        hass,
        intent.MatchTargetsConstraints(name=name, area_name=area),
        intent.MatchTargetsPreferences(async_speaker_area_id(hass, None, llm_context.device_id)),
        [light.state for light in exposed],
    )
    if result.no_match_reason is intent.MatchFailedReason.DUPLICATE_NAME:
        raise HomeAssistantError(f"More than one light is called {name}: give its area too")
    if not (lights := [light for light in exposed if light.state in result.states]):
        known = ", ".join(light.name for light in exposed)
        raise HomeAssistantError(f"No LED light matches. There are: {known}")
    lights = [light for light in lights if light.available]
    if not lights:
        raise HomeAssistantError("That light is unavailable")
    return without_covered(lights)
