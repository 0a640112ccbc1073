"""The dialog's menu, and what its steps share: showing a form, saving it, and a refusal."""

import asyncio
from collections.abc import Awaitable, Callable, Coroutine
from dataclasses import replace
from typing import Any

from homeassistant.config_entries import ConfigFlowResult, OptionsFlow
from homeassistant.core import callback
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.exceptions import HomeAssistantError

from .. import extras
from ..agent.registry import async_strip_name
from ..wording.markdown import as_text
from ..wording.refusals import async_sentence, keys_of, refusal
from ..wording.translated import async_text
from . import forms
from .edited_strip import EditedStrip, strips_of
from .forms import Form, Values

type Input = Values | None
type Step = Callable[[], Awaitable[ConfigFlowResult]]
type Save = Callable[[Values, Values], Coroutine[Any, Any, None]]  # all the values, and the changed

QUICK_S = 2  # an answer that takes longer gets a spinner


class Dialog(OptionsFlow):
    _edited: EditedStrip
    _step: str  # of the last form, which is `_shown`
    _shown: Form
    _saving: tuple[asyncio.Task[None], Values] | None = None

    @callback
    def async_remove(self) -> None:
        if hasattr(self, "_edited"):
            self.hass.async_create_task(self._edited.async_end_pattern())

    async def async_step_init(self, user_input: Input = None) -> ConfigFlowResult:
        strips = strips_of(self.config_entry)
        chosen = user_input["strip"] if user_input else next(iter(strips))
        is_locked = chosen in strips and not strips[chosen].settings
        if len(strips) > 1 and (not user_input or is_locked):
            names = {
                key: async_strip_name(self.hass, self.config_entry, each)
                for key, each in strips.items()
            }
            return self.async_show_form(
                step_id="init",
                data_schema=forms.strips(names).schema({"strip": chosen}),
                errors={"strip": "locked"} if user_input else None,
                last_step=False,
            )
        self._edited = EditedStrip(self.hass, self.config_entry, chosen)
        return await self.async_step_strip()

    async def async_step_strip(self, _: Input = None) -> ConfigFlowResult:
        await self._edited.async_end_pattern()
        strip, settings = self._edited.strip, self._edited.settings
        return self._menu(
            "strip",
            {
                "shape": True,
                "outputs": strip.outputs,
                "length": not (strip.grid or strip.outputs),
                "order": not strip.outputs,
                "color": True,
                "segments": True,
                "layout": True,
                "palettes": True,
                "voice": True,
                "reset": strip.edited,
                "init": len(self._edited.info.strips) > 1,
                "done": True,
            },
            pixels=str(self._edited.chain_length),
            order=as_text(settings["order"]),
            segments=str(len(settings["segments"])),
        )

    async def async_step_done(self, _: Input = None) -> ConfigFlowResult:
        return self.async_create_entry(data=self.config_entry.options)

    async def _uploaded(self, values: Values) -> Values:
        file_id = values.pop("file", "")  # it is used up, so a refusal must not show it again
        return {"content": await extras.async_call(self.hass, "uploads", "async_content", file_id)}

    def _of_the_light(self, form: Form) -> Form:
        """Where there are several outputs, what each has for itself is set in the config file."""
        own = ("pixels", "skip", "order") if self._edited.strip.outputs else ()
        return replace(form, fields={k: v for k, v in form.fields.items() if k not in own})

    def _menu(self, step: str, offered: dict[str, Any], **words: str) -> ConfigFlowResult:
        return self.async_show_menu(
            step_id=step,
            menu_options=[option for option, is_offered in offered.items() if is_offered],
            description_placeholders={"strip": as_text(self._edited.name), **words},
        )

    async def _form(
        self, step: str, form: Form, user_input: Input, save: Save, then: Step | None = None
    ) -> ConfigFlowResult:
        """Show a form, save what comes back, and go on, or show it again with the refusal."""
        if not self._saving:
            if user_input is None:
                self._shown = form
                return self._ask(step, form.values)
            values = forms.tidy(user_input)
            if values.pop(forms.BACK, False):
                return await self.async_step_strip()
            if empty := self._shown.left_empty(values):
                return self._ask(step, values, refusal("empty", empty[:1]))
            task = self.hass.async_create_task(save(values, self._shown.changes(values)))
            self._saving = task, values
            await asyncio.wait([task], timeout=QUICK_S)
        task, values = self._saving
        if not task.done():
            return await self.async_step_waiting()
        self._saving = None
        try:
            task.result()
        except HomeAssistantError as error:
            return self._ask(step, values, error)
        return await (then or self.async_step_strip)()

    async def async_step_waiting(self, _: Input = None) -> ConfigFlowResult:
        assert self._saving
        if (task := self._saving[0]).done():
            return self.async_show_progress_done(next_step_id=self._step)
        return self.async_show_progress(
            step_id="waiting", progress_action="waiting", progress_task=task
        )

    def _ask(
        self, step: str, values: Values, error: HomeAssistantError | None = None
    ) -> ConfigFlowResult:
        self._step, errors = step, {}
        words = {"strip": as_text(self._edited.name), "last": str(self._edited.strip.pixels - 1)}
        if error:
            # An error is shown as plain text, so its words need no escaping. One with a text of
            # its own here is in the language of the user, who may not share Home Assistant's.
            key = str(error.translation_key)
            field = self._shown.blame(keys_of(error), values) if "refused" in key else "base"
            errors[field] = key if async_text(self.hass, f"options.error.{key}") else "refused"
            given = error.translation_placeholders or {}
            words = given | words | {"cause": async_sentence(self.hass, error)}
        return self.async_show_form(
            step_id=step,
            data_schema=self._shown.with_way_back().schema(values, opened=errors),
            errors=errors,
            description_placeholders=words,
        )

    async def _or_abort(self, request: Awaitable[object]) -> None:
        """For a step with no field to show a failure beside."""
        try:
            await request
        except HomeAssistantError as error:
            raise AbortFlow(
                "failed", {"cause": as_text(async_sentence(self.hass, error))}
            ) from error
