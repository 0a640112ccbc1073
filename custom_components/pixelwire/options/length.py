"""Finding the length with a ruler that the strip shows, and telling its outputs apart."""

from homeassistant.config_entries import ConfigFlowResult
from homeassistant.exceptions import HomeAssistantError

from ..wording.markdown import as_text
from . import forms
from .dialog import Dialog, Input
from .forms import Values


class LengthSteps(Dialog):
    _counted: int

    async def async_step_outputs(self, _: Input = None) -> ConfigFlowResult:
        await self._or_abort(self._edited.async_show("outputs"))
        rows = [
            f"| {number} | {as_text(place)} | {pixels} |"
            for number, (place, pixels) in enumerate(self._edited.strip.outputs, 1)
        ]
        return self._menu("outputs", {"strip": True}, rows="\n".join(rows))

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
