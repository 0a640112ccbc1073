"""Finding the color order from what the user sees. Nothing is saved until they say that it fits."""

from functools import partialmethod

from homeassistant.config_entries import ConfigFlowResult

from ..wording.markdown import as_text
from .dialog import Dialog, Input

COLORS = {"R": "red", "G": "green", "B": "blue", "W": "white"}


class ColorOrderSteps(Dialog):
    _seen: str  # the letters of the colors that showed for red, green and blue
    _found: str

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
        self._found = "".join(shown_for[each] for each in order)
        await self._or_abort(self._edited.async_show("red", order=self._found))
        return await self.async_step_ordered()

    async_step_saw_red = partialmethod(_saw, "R")
    async_step_saw_green = partialmethod(_saw, "G")
    async_step_saw_blue = partialmethod(_saw, "B")
    async_step_saw_white = partialmethod(_saw, "W")

    async def async_step_ordered(self, _: Input = None) -> ConfigFlowResult:
        options = dict.fromkeys(["keep_order", "order", "strip"], True)
        return self._menu("ordered", options, order=as_text(self._found))

    async def async_step_keep_order(self, _: Input = None) -> ConfigFlowResult:
        if self._found != self._edited.settings["order"]:
            await self._or_abort(self._edited.async_configure({"order": self._found}))
        return await self.async_step_strip()
