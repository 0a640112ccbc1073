"""The entry's Configure dialog. Each form goes to the agent at once; the entry keeps nothing."""

import asyncio
import re
from collections.abc import Awaitable, Callable, Coroutine
from functools import partialmethod
from typing import Any

from homeassistant.config_entries import ConfigFlowResult, OptionsFlow
from homeassistant.core import callback
from homeassistant.data_entry_flow import AbortFlow
from homeassistant.exceptions import HomeAssistantError

from .. import extras
from ..wording.markdown import as_text
from ..wording.translated import async_word
from . import forms, picture
from .edited_strip import EditedStrip, strips_of
from .forms import Form, Values

type Input = Values | None
type Step = Callable[[], Awaitable[ConfigFlowResult]]
type Save = Callable[[Values, Values], Coroutine[Any, Any, None]]  # all the values, and the changed

QUICK_S = 2  # an answer that takes longer gets a spinner
COLORS = {"R": "red", "G": "green", "B": "blue", "W": "white"}


class PixelwireOptionsFlow(OptionsFlow):
    _edited: EditedStrip
    _step: str  # of the last form, which is `_shown`
    _shown: Form
    _saving: tuple[asyncio.Task[None], Values] | None = None
    _segment: Values
    _sent_segments: list[Values] | None = None
    _counted: int
    _seen: str  # the letters of the colors that showed for red, green and blue

    @callback
    def async_remove(self) -> None:
        if hasattr(self, "_edited"):
            self.hass.async_create_task(self._edited.async_end_pattern())

    async def async_step_init(self, user_input: Input = None) -> ConfigFlowResult:
        strips = strips_of(self.config_entry)
        chosen = user_input["strip"] if user_input else next(iter(strips))
        is_locked = chosen in strips and not strips[chosen].settings
        if len(strips) > 1 and (not user_input or is_locked):
            return self.async_show_form(
                step_id="init",
                data_schema=forms.strips(strips.values()).schema({"strip": chosen}),
                errors={"strip": "locked"} if user_input else None,
                last_step=False,
            )
        self._edited = EditedStrip(self.config_entry, chosen)
        return await self.async_step_strip()

    async def async_step_strip(self, _: Input = None) -> ConfigFlowResult:
        await self._edited.async_end_pattern()
        strip, settings = self._edited.strip, self._edited.settings
        return self._menu(
            "strip",
            {
                "shape": True,
                "length": not strip.grid,
                "order": True,
                "color": True,
                "segments": True,
                "layout": True,
                "palettes": True,
                "reset": strip.edited,
                "init": len(self._edited.info.strips) > 1,
                "done": True,
            },
            pixels=str(self._edited.chain_length),
            order=as_text(settings["order"]),
            segments=str(len(settings["segments"])),
        )

    async def async_step_done(self, _: Input = None) -> ConfigFlowResult:
        return self.async_create_entry(data={})

    async def async_step_shape(self, user_input: Input = None) -> ConfigFlowResult:
        async def save(_: Values, changes: Values) -> None:
            if "skip" in changes:
                changes["skip"] = forms.skip_ranges(changes["skip"])
            await self._edited.async_configure(changes)

        return await self._form("shape", forms.shape(self._edited.settings), user_input, save)

    async def async_step_color(self, user_input: Input = None) -> ConfigFlowResult:
        form = forms.color(self._edited.settings)
        return await self._form(
            "color", form, user_input, lambda _, changes: self._edited.async_configure(changes)
        )

    async def async_step_reset(self, user_input: Input = None) -> ConfigFlowResult:
        async def save(values: Values, _: Values) -> None:
            await self._edited.async_configure(dict.fromkeys(values.get("keys", ())))

        return await self._form("reset", forms.reset(self._edited.strip.edited), user_input, save)

    # Finding the length

    async def async_step_length(self, _: Input = None) -> ConfigFlowResult:
        self._counted = self._edited.chain_length
        await self._or_abort(self._edited.async_show_long_ruler())
        return await self.async_step_count()

    async def async_step_count(self, user_input: Input = None) -> ConfigFlowResult:
        async def try_out(values: Values, _: Values) -> None:
            await self._edited.async_show_ruler(values["pixels"])
            self._counted = values["pixels"]

        form = forms.length(self._counted)
        return await self._form("count", form, user_input, try_out, self.async_step_counted)

    async def async_step_counted(self, _: Input = None) -> ConfigFlowResult:
        options = dict.fromkeys(["keep_count", "count", "strip"], True)
        return self._menu("counted", options, pixels=str(self._counted))

    async def async_step_keep_count(self, _: Input = None) -> ConfigFlowResult:
        values = {"pixels": self._counted}
        self._shown = forms.length(self._edited.chain_length)
        try:
            await self._edited.async_configure(self._shown.changes(values))
        except HomeAssistantError as error:
            return self._ask("count", values, error)
        return await self.async_step_strip()

    # Finding the color order

    async def async_step_order(self, _: Input = None) -> ConfigFlowResult:
        self._seen = ""
        return await self._saw("")

    async def _saw(self, letter: str, _: Input = None) -> ConfigFlowResult:
        """A color that is sent in some place of the order lights the LED that has that place."""
        self._seen += letter
        order = self._edited.settings["order"]
        left = [each for each in COLORS if each in order and each not in self._seen]
        if len(left) > 1:
            await self._or_abort(self._edited.async_show([*COLORS.values()][len(self._seen)]))
            options = dict.fromkeys([*(f"saw_{COLORS[each]}" for each in left), "strip"], True)
            number, total = str(len(self._seen) + 1), str(len(order) - 1)
            return self._menu("order", options, number=number, total=total)
        shown_for = dict(zip(COLORS, [*self._seen, *left], strict=False))
        if (true := "".join(shown_for[each] for each in order)) != order:
            await self._or_abort(self._edited.async_configure({"order": true}))
        await self._or_abort(self._edited.async_show("red"))
        return await self.async_step_ordered()

    async_step_saw_red = partialmethod(_saw, "R")
    async_step_saw_green = partialmethod(_saw, "G")
    async_step_saw_blue = partialmethod(_saw, "B")
    async_step_saw_white = partialmethod(_saw, "W")

    async def async_step_ordered(self, _: Input = None) -> ConfigFlowResult:
        order = as_text(self._edited.settings["order"])
        return self._menu("ordered", {"strip": True, "order": True}, order=order)

    # Segments

    async def async_step_segments(self, user_input: Input = None) -> ConfigFlowResult:
        existing = self._edited.settings["segments"]
        if existing and user_input is None:
            self._shown = forms.segments(existing, async_word(self.hass, "common", "add_segment"))
            return self._ask("segments", self._shown.values)
        by_id = {each["id"]: each | {"delete": False} for each in existing}
        new = forms.first_gap(existing, self._edited.strip.pixels)
        self._segment = by_id.get((user_input or {}).get("segment"), new)
        return await self.async_step_segment()

    async def async_step_segment(self, user_input: Input = None) -> ConfigFlowResult:
        async def save(values: Values, changes: Values) -> None:
            its_id, before = self._segment.get("id"), self._edited.settings["segments"]
            if values.get("delete"):
                after = [each for each in before if each["id"] != its_id]
            elif its_id:
                after = [each | changes if each["id"] == its_id else each for each in before]
            else:
                after = [*before, values]
            self._sent_segments = after
            await self._edited.async_configure({"segments": after} if after != before else {})

        return await self._form("segment", forms.segment(self._segment), user_input, save)

    # A matrix or a map

    async def async_step_layout(self, _: Input = None) -> ConfigFlowResult:
        strip, is_map = self._edited.strip, "map" in self._edited.settings
        options = {"turn_map": is_map, "matrix": True, "upload_map": True, "plain": strip.grid}
        if not strip.grid:
            return self._menu("layout", options | {"strip": True})
        await self._or_abort(self._edited.async_show("sweep" if is_map else "layout"))
        return self._menu(
            "mapped" if is_map else "wired",
            {"strip": True, "layout": is_map} | options,
            picture=picture.draw(strip.grid, wired=not is_map),
            size=f"{strip.grid.width} × {strip.grid.height}",  # noqa: RUF001
            # Its remedies are keys of the config file, which have their fields here.
            note=as_text(re.sub(r";[^;.]* set map\.\w+", "", strip.map_note)),
        )

    async_step_mapped = async_step_wired = async_step_layout

    async def async_step_matrix(self, user_input: Input = None) -> ConfigFlowResult:
        async def save(values: Values, changes: Values) -> None:
            has_panels = values["panels"].keys() & {"width", "height"}
            matrix = {key: each for key, each in values.items() if key != "panels" or has_panels}
            if changes or "matrix" not in self._edited.settings:
                await self._edited.async_configure({"matrix": matrix})

        form = forms.matrix(self._edited.settings, self._edited.strip.pixels)
        return await self._form("matrix", form, user_input, save, self.async_step_layout)

    async def async_step_upload_map(self, user_input: Input = None) -> ConfigFlowResult:
        async def save(values: Values, _: Values) -> None:
            up = {"up": axis} if (axis := forms.AXES[values["up"]]) else {}
            await self._edited.async_configure({"map": await self._uploaded(values) | up})

        form = forms.upload_map()
        return await self._form("upload_map", form, user_input, save, self.async_step_layout)

    async def async_step_turn_map(self, user_input: Input = None) -> ConfigFlowResult:
        async def save(_: Values, changes: Values) -> None:
            if "up" in changes:
                changes["up"] = forms.AXES[changes["up"]]
            if changes:  # without `map`, even an empty one, `pixels` would end the map
                pixels = {"pixels": changes.pop("pixels")} if "pixels" in changes else {}
                await self._edited.async_configure({"map": changes} | pixels)

        form = forms.turn_map(self._edited.settings, self._edited.strip.grid)
        return await self._form("turn_map", form, user_input, save, self.async_step_layout)

    async def async_step_plain(self, user_input: Input = None) -> ConfigFlowResult:
        form = forms.length(self._edited.chain_length)
        return await self._form(
            "plain", form, user_input, lambda values, _: self._edited.async_configure(values)
        )

    # Palettes

    async def async_step_palettes(self, _: Input = None) -> ConfigFlowResult:
        saved = self._saved_palettes()
        options = {"upload_palette": True, "delete_palette": saved, "strip": True}
        return self._menu("palettes", options, names=as_text(", ".join(saved)) or "0")

    async def async_step_upload_palette(self, user_input: Input = None) -> ConfigFlowResult:
        async def save(values: Values, _: Values) -> None:
            content = await self._uploaded(values)
            await self._edited.async_act("save_palette", name=values.get("name", ""), **content)

        form = forms.upload_palette()
        return await self._form("upload_palette", form, user_input, save, self.async_step_palettes)

    async def async_step_delete_palette(self, user_input: Input = None) -> ConfigFlowResult:
        async def save(values: Values, _: Values) -> None:
            if values:
                await self._edited.async_act("delete_palette", **values)

        form = forms.delete_palette(self._saved_palettes())
        return await self._form("delete_palette", form, user_input, save, self.async_step_palettes)

    def _saved_palettes(self) -> list[str]:
        return [name for name, each in self._edited.info.palettes.items() if each.saved]

    async def _uploaded(self, values: Values) -> Values:
        file_id = values.pop("file", "")  # it is used up, so a refusal must not show it again
        return {"content": await extras.async_call(self.hass, "uploads", "async_content", file_id)}

    # What the steps share

    def _menu(self, step: str, offered: dict[str, Any], **words: str) -> ConfigFlowResult:
        return self.async_show_menu(
            step_id=step,
            menu_options=[option for option, is_offered in offered.items() if is_offered],
            description_placeholders={"strip": as_text(self._edited.strip.name), **words},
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
        self._step, errors, strip = step, {}, self._edited.strip
        words = {"strip": as_text(strip.name), "last": str(strip.pixels - 1)}
        if error:
            # An error is shown as plain text, so this alone needs no escaping.
            field, words["cause"] = "base", str(error)
            if error.translation_key == "refused" and error.translation_placeholders:
                segments = self._sent_segments if step == "segment" else None
                field, words["cause"] = self._shown.blame(
                    error.translation_placeholders["cause"],
                    values,
                    segments or self._edited.settings["segments"],
                )
            errors[field] = "refused"
        return self.async_show_form(
            step_id=step,
            data_schema=self._shown.schema(values, opened=errors),
            errors=errors,
            description_placeholders=words,
        )

    async def _or_abort(self, request: Awaitable[object]) -> None:
        """For a step with no field to show a failure beside."""
        try:
            await request
        except HomeAssistantError as error:
            raise AbortFlow("failed", {"cause": as_text(str(error))}) from error
