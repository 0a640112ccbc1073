"""Adding, changing and deleting segments."""

from homeassistant.config_entries import ConfigFlowResult

from . import forms
from .dialog import Dialog, Input
from .forms import Values


class SegmentSteps(Dialog):
    _segment: Values

    async def async_step_segments(self, user_input: Input = None) -> ConfigFlowResult:
        existing = self._edited.named_segments
        if existing and user_input is None:
            self._shown = forms.segments(existing)
            return self._ask("segments", self._shown.values)
        if user_input and user_input.get(forms.BACK):
            return await self.async_step_strip()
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
                after = [{k: v for k, v in each.items() if v is not None} for each in after]
            else:
                after = [*before, values]
            await self._edited.async_configure({"segments": after} if after != before else {})
            if its_id and "name" in changes:
                self._edited.async_drop_users_name(its_id)

        form = forms.segment(self._segment, takes_offset="offset" in self._edited.info.features)
        return await self._form("segment", form, user_input, save)
