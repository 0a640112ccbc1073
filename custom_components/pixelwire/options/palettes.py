"""Uploading and deleting palettes."""

from homeassistant.config_entries import ConfigFlowResult

from ..wording.markdown import as_text
from . import forms
from .dialog import Dialog, Input
from .forms import Values


class PaletteSteps(Dialog):
    async def async_step_palettes(self, _: Input = None) -> ConfigFlowResult:
        saved = self._saved_palettes()
        options = {"upload_palette": True, "delete_palette": saved, "strip": True}
        return self._menu("palettes", options, names=as_text(", ".join(saved)) or "0")

    async def async_step_upload_palette(self, user_input: Input = None) -> ConfigFlowResult:
        async def save(values: Values, _: Values) -> None:
            content = await self._uploaded(values)
            await self._edited.async_act("save_palette", name=values["name"], **content)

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
