"""Brings back the whole look of each Pixelwire light in a scene. An extra.

Home Assistant sends a light only the brightness, colour and effect of a scene, and nothing if those
match. It offers no hook, so this wraps the one function that activates scenes.
"""

import asyncio
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from homeassistant.components.homeassistant import scene as stock_scenes
from homeassistant.components.light import ATTR_EFFECT, ATTR_TRANSITION, EFFECT_OFF
from homeassistant.const import ATTR_ENTITY_ID, SERVICE_TURN_ON, STATE_ON, STATE_UNKNOWN, Platform
from homeassistant.core import Context, HomeAssistant, State
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import entity_registry as er

from ..agent import scene_attribute
from ..agent.connection import AgentConnection
from ..agent.registry import async_with_members
from ..agent.scene_attribute import ADDED_KEYS, ATTR_LOOK, KNOBS
from ..const import DOMAIN, EFFECT_MIXED, LOGGER, PALETTE_DEFAULT
from ..extras import contained
from ..runtime import FoundLight, async_find_light
from ..wording.errors import async_run_all

_STOCK = stock_scenes.async_reproduce_state  # type: ignore[attr-defined]
_NOT_CALM = {"size": 1, "gap": 0, "background": None, "paused": False}


def async_setup_scenes(hass: HomeAssistant) -> None:
    stock_scenes.async_reproduce_state = _async_reproduce  # type: ignore[attr-defined]


async def _async_reproduce(
    hass: HomeAssistant, states: State | Iterable[State], **options: Any
) -> None:
    states, scene = [states] if isinstance(states, State) else list(states), None
    with contained(hass, "scenes", "sort"):
        scene = _Scene(hass, states, options)
    await (scene.async_activate() if scene and scene.lights else _STOCK(hass, states, **options))


@dataclass(frozen=True, eq=False)
class _Light:
    state: State  # as the scene has it
    found: FoundLight

    @property
    def depth(self) -> int:
        """A joined light, then a strip, then a segment."""
        return isinstance(self.found.agent, AgentConnection) + self.found.light.is_segment

    def lies_under(self, other: _Light) -> bool:
        """Whether the other light shares pixels with this one, and is set after it."""
        mine, theirs = (each.found.agent.pieces(each.found.light) for each in (self, other))
        return self.depth < other.depth and any(a.overlaps(b) for a in mine for b in theirs)


class _Scene:
    def __init__(self, hass: HomeAssistant, states: list[State], options: Mapping[str, Any]):
        self._hass, self._options = hass, options
        self.lights: list[_Light] = []
        self._controls: list[State] = []  # our other entities
        self._others: list[State] = []
        registry = er.async_get(hass)
        for state in self._without_groups(states):
            if light := self._light(state):
                self.lights.append(light)
            elif (entry := registry.async_get(state.entity_id)) and entry.platform == DOMAIN:
                # A control is unknown if the segments differed. The light's look then has their
                # values.
                self._controls += [] if state.state == STATE_UNKNOWN else [state]
            else:
                self._others.append(state)

    def _light(self, state: State) -> _Light | None:
        found = state.domain == Platform.LIGHT and async_find_light(self._hass, state.entity_id)
        return _Light(state, found) if found else None

    def _without_groups(self, states: list[State]) -> list[State]:
        """Replace a group that has our lights by those members that the scene doesn't name."""
        named = list(filter(None, map(self._light, states)))
        kept = {state.entity_id: state for state in states}
        for group in states:
            members = [
                State(member, group.state, group.attributes)
                for member in sorted(async_with_members(self._hass, [group.entity_id]))
                if member != group.entity_id and len(async_with_members(self._hass, [member])) == 1
            ]
            ours = {each.entity_id: self._light(each) for each in members}
            is_mixed = group.attributes.get(ATTR_EFFECT) == EFFECT_MIXED
            if not (any(ours.values()) and (named or is_mixed)):
                continue
            del kept[group.entity_id]
            outer = [*named, *filter(None, ours.values())]
            for member in members:
                if not (light := ours[member.entity_id]):
                    kept.setdefault(member.entity_id, _with(member, None) if is_mixed else member)
                elif not any(each.lies_under(light) for each in outer):
                    kept.setdefault(member.entity_id, member)
        return list(kept.values())

    async def async_activate(self) -> None:
        """Set each light after the larger lights that hold it, which often leave nothing to do."""
        tasks: dict[_Light, asyncio.Task[None]] = {}

        async def after(earlier: list[asyncio.Task[None]], light: _Light | None) -> None:
            if earlier:
                await asyncio.wait(earlier)
            await (self._async_show(light) if light else self._async_stock(*self._controls))

        for light in sorted(self.lights, key=lambda each: each.depth):
            under = [task for each, task in tasks.items() if each.lies_under(light)]
            tasks[light] = asyncio.create_task(after(under, light))
        lights = list(tasks.values())
        await async_run_all([*lights, after(lights, None), self._async_stock(*self._others)])

    async def _async_show(self, light: _Light) -> None:
        state = light.state
        if state.state != STATE_ON:
            return await self._async_stock(state)
        if command := scene_attribute.read(state.attributes):
            if (
                len(command) == 1
                and self._shown(state).get(ATTR_LOOK) == state.attributes[ATTR_LOOK]
            ):
                return None
            try:
                return await self._async_turn_on(state, command)
            except ServiceValidationError as error:
                LOGGER.warning("%s gets only a part of its scene: %s", state.entity_id, error)
        if state.attributes.get(ATTR_EFFECT) == EFFECT_MIXED:
            return await self._async_show_mixed(light)
        knobs = _knobs(light)
        ADDED_KEYS.set(left := {state.entity_id: knobs})
        await self._async_stock(state)
        reported = light.found.agent.states.get(light.found.light.id)
        if left and not (reported and knobs.items() <= reported.report.items()):
            await self._async_turn_on(state, knobs)  # all else matched, so nothing was called
        return None

    async def _async_show_mixed(self, light: _Light) -> None:
        """The agent may remember the look. If not, its colour and brightness are all we have."""
        state = light.state
        if not light.found.light.is_segment:
            await self._async_stock(state)
        wanted, shown = map(scene_attribute.summary, (state.attributes, self._shown(state)))
        recalled = all(wanted[key] == shown[key] for key in wanted.keys() - KNOBS)
        if not recalled and not any(light.lies_under(each) for each in self.lights):
            await self._async_stock(_with(state, EFFECT_OFF))

    def _shown(self, state: State) -> Mapping[str, Any]:
        return now.attributes if (now := self._hass.states.get(state.entity_id)) else {}

    async def _async_turn_on(self, state: State, keys: dict[str, Any]) -> None:
        data: dict[str, Any] = {ATTR_ENTITY_ID: state.entity_id}
        if ATTR_TRANSITION in (given := self._options.get("reproduce_options") or {}):
            data[ATTR_TRANSITION] = given[ATTR_TRANSITION]
        if (
            ATTR_LOOK in keys
        ):  # the light drops it, but Adaptive Lighting then leaves the call alone
            data[ATTR_EFFECT] = state.attributes.get(ATTR_EFFECT) or EFFECT_OFF
        context: Context | None = self._options.get("context")
        ADDED_KEYS.set({state.entity_id: keys})
        await self._hass.services.async_call(Platform.LIGHT, SERVICE_TURN_ON, data, True, context)

    async def _async_stock(self, *states: State) -> None:
        await _STOCK(self._hass, states, **self._options)


def _with(state: State, effect: str | None) -> State:
    return State(state.entity_id, state.state, {**state.attributes, ATTR_EFFECT: effect})


def _knobs(light: _Light) -> dict[str, Any]:
    """The knobs of a scene that has no look. Invalid ones are dropped, so that the rest apply."""
    attributes = light.state.attributes
    if attributes.get(ATTR_EFFECT) in light.found.strip.playlists:
        return {}  # they are those of one preset, and would be laid over all
    valid = {"palette": [PALETTE_DEFAULT, *light.found.info.palettes]}
    knobs = {k: attributes[k] for k in KNOBS if attributes.get(k) in valid.get(k, range(101))}
    # One that an older release saved has all of these attributes, and saw no gaps or background.
    is_saved = attributes.keys() >= {*KNOBS, "overlays"}
    return knobs | _NOT_CALM if is_saved and light.found.agent.can("calm") else knobs
