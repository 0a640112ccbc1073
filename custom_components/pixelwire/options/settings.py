"""The plain forms: name and shape, colors, and going back to the config file."""

from homeassistant.config_entries import ConfigFlowResult

from . import forms
from .dialog import Dialog, Input
from .forms import Values


class SettingsSteps(Dialog):
    async def async_step_shape(self, user_input: Input = None) -> ConfigFlowResult:
        async def save(_: Values, changes: Values) -> None:
            if "skip" in changes:
                changes["skip"] = forms.skip_ranges(changes["skip"])
            await self._edited.async_configure(changes)
            if "name" in changes:
                self._edited.async_drop_users_name()

        form = forms.shape(self._edited.settings | {"name": self._edited.name})
        return await self._form("shape", self._of_the_light(form), user_input, save)

    async def async_step_color(self, user_input: Input = None) -> ConfigFlowResult:
        form = self._of_the_light(forms.color(self._edited.settings))
        return await self._form(
            "color", form, user_input, lambda _, changes: self._edited.async_configure(changes)
        )

    async def async_step_reset(self, user_input: Input = None) -> ConfigFlowResult:
        async def save(values: Values, _: Values) -> None:
            await self._edited.async_configure(dict.fromkeys(values.get("keys", ())))

        return await self._form("reset", forms.reset(self._edited.strip.edited), user_input, save)
