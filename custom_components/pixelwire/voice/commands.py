"""Carries out a request, and words the answer."""

import random
from dataclasses import dataclass
from typing import Any

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.components.light import EFFECT_OFF
from homeassistant.core import Context, HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.util import dt as dt_util

from ..actions.exposed import ExposedLight, async_exposed_lights, without_covered
from ..const import DOMAIN, EFFECT_TEXT, PLAYLIST_OFF
from .house import ASSISTANT, in_areas
from .intents import Change, OffAfter, OffAt, Pause, Question, Step, Stop, Unclear
from .language import Language, Role
from .looks import Look, offered
from .settings import controls_of, first_offered, level_of, nudge_of, tint_of, visible
from .times import seconds_until
from .understanding import Request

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
                case Pause():
                    return await self._async_pause(intent, self._running(lights))
                case OffAfter() | OffAt():
                    return await self._async_timer(intent, lights)
                case Question():
                    return ". ".join(self._describe(intent, light) for light in lights)
                case Unclear(between=()):
                    return self._say("not_later" if intent.later else "unclear", lights)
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
        if step.kind is Role.PRESET:  # the ready looks only take the place of saved ones
            names = [name for name in names if name in lights[0].found.strip.presets] or names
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
            looks = [first_offered(each, light) for each in change.looks]
            levels = [(key, level_of(light, key, each)) for key, each in change.amounts.items()]
            if all(looks):
                alike.setdefault((*visible([*filter(None, looks)], light), *levels), []).append(
                    light
                )
        if not alike:
            look, *_ = next(each for each in change.looks if not first_offered(each, lights[0]))
            return self._say(f"no_{look.kind}", lights, name=self.language.name(*look))
        return ". ".join(
            [await self._async_apply(dict(each), change.color, alike[each]) for each in alike]
        )

    async def _async_apply(
        self, settings: dict[Role, Any], color: str | None, lights: Lights
    ) -> str:
        fields: dict[str, Any] = {str(key): value for key, value in settings.items()}
        parts = [self._setting(key, value) for key, value in settings.items()]
        if Role.BRIGHTNESS in fields:
            fields[Role.BRIGHTNESS] = max(1, round(fields[Role.BRIGHTNESS] * 2.55))
        if color:
            parts.append(self.language.name(Role.COLOR, color))
            if not (tint := tint_of(color, settings, lights[0])):
                return self.language.say("no_color", name=parts[0], color=parts[-1])
            fields |= tint
        unused = {Role.PALETTE, Role.SPEED, Role.INTENSITY} & settings.keys()
        if settings.keys() & {Role.PRESET, Role.PLAYLIST}:
            unused.clear()  # we don't know their effects
        for light in lights:
            unused -= controls_of(light, settings.get(Role.EFFECT))
        await self._async_set(lights, **fields)
        answer = self._say("set", lights, look=self.language.listed(parts))
        if names := [self._setting(key, settings[key]) for key in settings if key in unused]:
            return f"{answer}. {self.language.say('unused', look=self.language.listed(names))}"
        return answer

    async def _async_timer(self, timer: OffAfter | OffAt, lights: Lights) -> str:
        if timer == OffAfter(0):
            if not (timed := [part for light in lights for part in self._timed(light)]):
                return self._say("no_timer", lights)
            await self._async_set(timed, off_after=0)
            return self._say("timer_cancelled", without_covered(timed))
        if not all("off_after" in light.found.info.features for light in lights):
            return self._say("agent_too_old", lights)
        if not (lit := [each for each in lights if each.reported.on or each.reported.playlist]):
            return self._say("off_already", lights)
        seconds = timer.seconds if isinstance(timer, OffAfter) else seconds_until(timer.times)
        await self._async_set(lit, off_after=seconds)
        return self._say("off_after", lit, time=self._duration(seconds, isinstance(timer, OffAt)))

    def _timed(self, light: ExposedLight) -> Lights:
        """The light and those of its segments that have a sleep timer."""
        ours = {each.unique_id for each in light.found.info.segments(light.found.light.id)}
        exposed = async_exposed_lights(self.hass, ASSISTANT)
        parts = [each for each in exposed if each.found.light.unique_id in ours and each.available]
        return [each for each in (light, *parts) if each.reported.off_at]

    def _setting(self, key: Role, value: str | int) -> str:
        if isinstance(value, str):
            return self.language.name(key, value)
        return self.language.say(key, level=value)

    async def _async_nudge(self, change: Change, lights: Lights) -> str:
        answers = []
        for control, amount in change.amounts.items():
            changed = []
            for light in lights:
                if control in controls_of(light) and (fields := nudge_of(light, control, amount)):
                    await self._async_set([light], **fields)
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

    async def _async_pause(self, pause: Pause, lights: Lights) -> str:
        if any(light.reported.paused is None for light in lights):
            return self._say("agent_too_old", lights)
        await self._async_set(lights, paused=pause.paused, turn_on=False)
        return self._say("paused" if pause.paused else "resumed", lights)

    def _describe(self, question: Question, light: ExposedLight) -> str:
        if (about := question.about) is Role.TIMER:
            return self._describe_timer(light)
        value = getattr(light.reported, about)
        if about is not Role.EFFECT and value is not None:
            return self._say("is_set", [light], look=self._setting(about, value))
        if question.looks:
            showing = light.showing | {light.reported.preset if light.reported.on else None}
            if look := next((each for each in question.looks if each.name in showing), None):
                return self._say("is_set", [light], look=self.language.name(*look))
            return self._say("not_running", [light], name=self.language.name(*question.looks[0]))
        if names := [self.language.name(Role.EFFECT, name) for name in sorted(light.showing)]:
            return self._say("is_set", [light], look=self.language.listed(names))
        return self._say("no_effect_running", [light])

    def _describe_timer(self, light: ExposedLight) -> str:
        if not (timed := self._timed(light)):
            return self._say("no_timer", [light])
        first = timed[0]
        seconds = max(1, round((first.reported.off_at or 0) - dt_util.utcnow().timestamp()))
        return self._say("off_after", [first], time=self._duration(seconds, roughly=True))

    def _duration(self, seconds: int, roughly: bool) -> str:
        if roughly and seconds > 60:
            seconds = round(seconds / 60) * 60
        units = {"hour": seconds // 3600, "minute": seconds // 60 % 60, "second": seconds % 60}
        return self.language.listed(
            self.language.say(unit if count == 1 else f"{unit}s", count=count)
            for unit, count in units.items()
            if count
        )
