"""Carries out a spoken command, and words the answer."""

from collections.abc import Iterable
from typing import Any

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.components.light import EFFECT_OFF
from homeassistant.const import STATE_UNAVAILABLE
from homeassistant.core import Context, HomeAssistant
from homeassistant.exceptions import HomeAssistantError

from ..const import DOMAIN, PLAYLIST_OFF
from .grammar import Command, Verb
from .lights import ExposedLight, without_covered_segments
from .phrases import spellings
from .vocabulary import Vocabulary

SPEED_STEP = 20
EFFECT_PAINTING = "Painting"


async def async_obey(
    hass: HomeAssistant,
    command: Command,
    vocabulary: Vocabulary,
    speaker_area_id: str | None,
    context: Context,
) -> str:
    """Return the answer. The text of an error is one too."""
    try:
        if command.target is None:
            lights = _nearby(vocabulary, speaker_area_id)
        else:
            lights = _named(command.target, vocabulary, speaker_area_id)
        lights = await _async_usable(hass, lights, context)
        if command.value is not None:
            return await _async_choose(hass, command.verb, command.value, lights, context)
        if command.verb is Verb.STOP:
            return await _async_stop(_running(lights))
        return await _async_change_speed(command.verb, _running(lights))
    except HomeAssistantError as error:
        return str(error)


def _nearby(vocabulary: Vocabulary, area_id: str | None) -> list[ExposedLight]:
    if area_id is not None:
        if lights := _in_area(vocabulary.lights, area_id):
            return without_covered_segments(lights)
    elif len(lights := without_covered_segments(vocabulary.lights)) == 1:
        return lights
    raise HomeAssistantError("Say which light you mean")


def _named(phrase: str, vocabulary: Vocabulary, area_id: str | None) -> list[ExposedLight]:
    if (namesakes := vocabulary.by_name.get(phrase)) is None:
        return vocabulary.by_area[phrase]
    for lights in (namesakes, _in_area(namesakes, area_id)):
        if len(lights) == 1:
            return lights
    raise HomeAssistantError(f"More than one light is called {phrase}. Say its area too")


def _in_area(lights: list[ExposedLight], area_id: str | None) -> list[ExposedLight]:
    return [light for light in lights if light.area and light.area.id == area_id]


async def _async_usable(
    hass: HomeAssistant, lights: list[ExposedLight], context: Context
) -> list[ExposedLight]:
    if context.user_id is not None:
        user = await hass.auth.async_get_user(context.user_id)
        lights = [
            light
            for light in lights
            if user and user.permissions.check_entity(light.state.entity_id, POLICY_CONTROL)
        ]
        if not lights:
            raise HomeAssistantError("Sorry, you may not control that light")
    if available := [light for light in lights if light.state.state != STATE_UNAVAILABLE]:
        return available
    raise HomeAssistantError(f"I can't reach {_listed(lights)}")


async def _async_choose(
    hass: HomeAssistant, verb: Verb, said: str, lights: list[ExposedLight], context: Context
) -> str:
    chosen = {light: name for light in lights if (name := _offered(light, verb, said))}
    if not chosen:
        raise HomeAssistantError(f"There is no {verb} called {said} on {_listed(lights)}")
    for light, name in chosen.items():
        look = {"entity_id": light.state.entity_id, verb.value: name}
        await hass.services.async_call(DOMAIN, "set_look", look, blocking=True, context=context)
    return f"Set {_listed(chosen)} to {name}"


def _offered(light: ExposedLight, verb: Verb, said: str) -> str | None:
    names = {
        Verb.EFFECT: light.effect_list,
        Verb.PALETTE: light.palettes,
        Verb.PRESET: light.presets,
    }[verb]
    return next((name for name in names if said in spellings(name)), None)


def _running(lights: list[ExposedLight]) -> list[ExposedLight]:
    if running := [light for light in lights if light.reported.playlist or _showing(light)]:
        return running
    raise HomeAssistantError(f"No effect is running on {_listed(lights)}")


def _showing(light: ExposedLight) -> set[str]:
    """The effects on the lit parts of a light."""
    found = light.found
    states = [light.reported]
    segments = found.info.segments(found.light.id)
    # Pixels in no segment report no state of their own, so there "Mixed" may hide an effect.
    if sum(segment.pixels for segment in segments) == found.light.pixels:
        states = [found.agent.states[each.id] for each in segments if each.id in found.agent.states]
    return {state.effect for state in states if state.on and state.effect} - {EFFECT_OFF}


async def _async_stop(lights: list[ExposedLight]) -> str:
    for light in lights:
        # Between two effects a playlist may show a solid colour, which "off" would not change.
        playlist = {"playlist": PLAYLIST_OFF} if light.reported.playlist else {}
        await _async_adjust(light, effect=EFFECT_OFF, **playlist)
    return f"Stopped the effect on {_listed(lights)}"


async def _async_change_speed(verb: Verb, lights: list[ExposedLight]) -> str:
    step = SPEED_STEP if verb is Verb.FASTER else -SPEED_STEP
    changed = []
    for light in lights:
        speed = light.reported.speed
        if speed is None or not any(_has_speed(light, effect) for effect in _showing(light)):
            continue
        if (new_speed := min(max(speed + step, 0), 100)) != speed:
            await _async_adjust(light, speed=new_speed)
            changed.append(light)
    if not changed:
        return f"The effect on {_listed(lights)} can't go any {verb}"
    return f"Made the effect on {_listed(changed)} {verb}"


def _has_speed(light: ExposedLight, name: str) -> bool:
    effect = light.found.info.effects.get(name)
    return "speed" in effect.controls if effect else name != EFFECT_PAINTING


async def _async_adjust(light: ExposedLight, **command: Any) -> None:
    """An action would also turn on the segments that are off."""
    await light.found.agent.async_command(light.found.light.id, command)


def _listed(lights: Iterable[ExposedLight]) -> str:
    *others, last = (light.name for light in lights)
    return f"{', '.join(others)} and {last}" if others else last
