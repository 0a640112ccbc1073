"""The off switch for Pixelwire's sentences."""

from homeassistant.config_entries import ConfigFlowResult

from ..const import CONF_VOICE, DOMAIN
from ..runtime import voice_is_on
from .dialog import Dialog, Input
from .forms import Form, Values


class VoiceSteps(Dialog):
    async def async_step_voice(self, user_input: Input = None) -> ConfigFlowResult:
        async def save(values: Values, _: Values) -> None:
            entries = self.hass.config_entries
            for entry in entries.async_entries(DOMAIN):
                entries.async_update_entry(entry, options={**entry.options, **values})

        form = Form({CONF_VOICE: {"boolean": {}}}, {CONF_VOICE: voice_is_on(self.hass)})
        return await self._form("voice", form, user_input, save)
