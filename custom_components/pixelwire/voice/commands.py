"""Carries out a request, and words the answer."""

import random
from dataclasses import dataclass
from typing import Any

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.components.light import EFFECT_OFF
from homeassistant.core import Context, HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.util.color import color_name_to_rgb

from ..actions.exposed import ExposedLight, without_covered
from ..const import DOMAIN, EFFECT_TEXT, PLAYLIST_OFF
from .house import in_areas
from .intents import Amount, Change, OffAfter, Question, Step, Stop, Unclear
from .language import Language, Role
from .looks import Look, offered
from .understanding import Request

EFFECT_PAINTING = "Painting"

type Lights = list[ExposedLight]


@dataclass(frozen=True, kw_only=True)
class Speaker:
    """Someone who asked for something."""

    hass: HomeAssistant
    language: Language
    area_id: str | None
    context: Context

    async def async_obey(self, request: Request) -> str:
        """Return the answer. The text of an error is one too."""
        try:
            lights = await self._async_usable(self._meant(request))
            match intent := request.intent:
                case Change():
                    return await self._async_change(intent, lights)
                case Step():
                    return await self._async_change(
                        Change(looks=[self._step(intent, lights)]), lights
                    )
                case Stop():
                    return await self._async_stop(intent, lights)
                case OffAfter():
                    await self._async_set(lights, off_after=intent.seconds)
                    return self._say("off_after", lights, time=self._duration(intent.seconds))
                case Question():
                    return ". ".join(self._describe(intent.about, light) for light in lights)
                case Unclear(between=()):
                    return self._say("unclear", lights)
                case Unclear():
                    names = [self.language.name(*look) for look in intent.between]
                    return self.language.say("which_look", names=self.language.listed(names, "or"))
        except HomeAssistantError as error:
            return str(error)

    def _say(self, answer: str, lights: Lights, **values: object) -> str:
        names = self.language.listed(light.name for light in lights)
        return self.language.say(answer, lights=names, **values)

    def _meant(self, request: Request) -> Lights:
        target = request.target
        lights = [self._one_of(namesakes) for namesakes in target.named] or target.lights
        if target.nearby and self.area_id is not None:
            lights = in_areas(lights, [self.area_id])
        lights = without_covered(dict.fromkeys(lights))
        if target.nearby and self.area_id is None and len(lights) > 1:
            # "Stop the effect" is clear while there is only one.
            starts = isinstance(request.intent, Change) and request.intent.looks
            running = [light for light in lights if light.showing and not starts]
            lights = running if len(running) == 1 else []
        if not lights:
            raise HomeAssistantError(self.language.say("which_light"))
        return lights

    def _one_of(self, namesakes: Lights) -> ExposedLight:
        for lights in (namesakes, in_areas(namesakes, [self.area_id])):
            if len(lights) == 1:
                return lights[0]
        raise HomeAssistantError(self.language.say("which_area"))

    async def _async_usable(self, lights: Lights) -> Lights:
        if self.context.user_id is not None:
            user = await self.hass.auth.async_get_user(self.context.user_id)
            lights = [
                light
                for light in lights
                if user and user.permissions.check_entity(light.state.entity_id, POLICY_CONTROL)
            ]
            if not lights:
                raise HomeAssistantError(self.language.say("forbidden"))
        if available := [light for light in lights if light.available]:
            return available
        raise HomeAssistantError(self._say("unavailable", lights))

    async def _async_set(self, lights: Lights, **fields: Any) -> None:
        data = {"entity_id": [light.state.entity_id for light in lights], **fields}
        await self.hass.services.async_call(
            DOMAIN, "set_look", data, blocking=True, context=self.context
        )

    def _step(self, step: Step, lights: Lights) -> list[Look]:
        first, *others = (offered(light, step.kind) for light in lights)
        names = [name for name in first if name != EFFECT_TEXT and all(name in o for o in others)]
        now = getattr(lights[0].reported, step.kind)
        if now in names:
            names = names[names.index(now) + 1 :] + names[: names.index(now)]
        if not names:
            raise HomeAssistantError(self._say("no_other", lights))
        chosen = {Role.NEXT: names[0], Role.PREVIOUS: names[-1]}.get(step.way)
        return [Look(step.kind, chosen or random.choice(names))]

    async def _async_change(self, change: Change, lights: Lights) -> str:
        if not change.looks and all(each.relative for each in change.amounts.values()):
            return await self._async_nudge(change, self._running(lights))
        alike: dict[tuple[tuple[Role, Any], ...], Lights] = {}
        for light in lights:
            looks = [_first_offered(each, light) for each in change.looks]
            levels = [(key, _level(light, key, each)) for key, each in change.amounts.items()]
            if all(looks):
                alike.setdefault((*filter(None, looks), *levels), []).append(light)
        if not alike:
            look, *_ = next(each for each in change.looks if not _first_offered(each, lights[0]))
            return self._say(f"no_{look.kind}", lights, name=self.language.name(*look))

        answers = []
        for settings, group in alike.items():
            fields: dict[str, Any] = {str(key): value for key, value in settings}
            parts = [self._setting(key, value) for key, value in settings]
            if Role.BRIGHTNESS in fields:
                fields[Role.BRIGHTNESS] = max(1, round(fields[Role.BRIGHTNESS] * 2.55))
            if change.color:
                fields["rgb_color"] = color_name_to_rgb(change.color)
                parts.append(self.language.name(Role.COLOR, change.color))
            await self._async_set(group, **fields)
            answers.append(self._say("set", group, look=self.language.listed(parts)))
        return ". ".join(answers)

    def _setting(self, key: Role, value: str | int) -> str:
        if isinstance(value, str):
            return self.language.name(key, value)
        return self.language.say(key, level=value)

    async def _async_nudge(self, change: Change, lights: Lights) -> str:
        answers = []
        for control, amount in change.amounts.items():
            changed = []
            for light in lights:
                level = _level(light, control, amount)
                if level != getattr(light.reported, control) and _has_control(light, control):
                    await self._async_set([light], **{str(control): level})
                    changed.append(light)
            way = f"{control}_{'up' if amount.value > 0 else 'down'}"
            answers.append(self._say(way, changed) if changed else self._say(f"no_{way}", lights))
        return ". ".join(answers)

    def _running(self, lights: Lights) -> Lights:
        if running := [light for light in lights if light.showing]:
            return running
        raise HomeAssistantError(self._say("no_effect_running", lights))

    async def _async_stop(self, stop: Stop, lights: Lights) -> str:
        lights = self._running(lights)
        if names := {look.name for look in stop.looks}:
            if not (showing := [light for light in lights if names & light.showing]):
                return self._say("not_running", lights, name=self.language.name(*stop.looks[0]))
            lights = showing
        for light in lights:
            # Between two effects a playlist may show a solid colour, which "off" would not change.
            playlist = {"playlist": PLAYLIST_OFF} if light.reported.playlist else {}
            await self._async_set([light], effect=EFFECT_OFF, **playlist)
        return self._say("stopped", lights)

    def _describe(self, about: Role, light: ExposedLight) -> str:
        value = getattr(light.reported, about)
        if about is not Role.EFFECT and value is not None:
            return self._say("is_set", [light], look=self._setting(about, value))
        if names := [self.language.name(Role.EFFECT, name) for name in sorted(light.showing)]:
            return self._say("is_set", [light], look=self.language.listed(names))
        return self._say("no_effect_running", [light])

    def _duration(self, seconds: int) -> str:
        units = {"hour": seconds // 3600, "minute": seconds // 60 % 60, "second": seconds % 60}
        return self.language.listed(
            self.language.say(unit if count == 1 else f"{unit}s", count=count)
            for unit, count in units.items()
            if count
        )


def _first_offered(looks: list[Look], light: ExposedLight) -> Look | None:
    return next((look for look in looks if look.name in offered(light, look.kind)), None)


def _level(light: ExposedLight, control: Role, amount: Amount) -> int:
    start = (getattr(light.reported, control) or 0) if amount.relative else 0
    return min(max(start + amount.value, 0), 100)


def _has_control(light: ExposedLight, control: Role) -> bool:
    effects = light.found.info.effects
    return any(
        control in effects[name].controls if name in effects else name != EFFECT_PAINTING
        for name in light.showing
    )
