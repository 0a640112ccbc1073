"""Finding the color order from what the user sees. Nothing is saved until they say that it fits."""

from functools import partialmethod

from homeassistant.config_entries import ConfigFlowResult

from ..wording.markdown import as_text
from .dialog import Dialog, Input

# The test pattern that lights each channel, and what it is called beside a second white.
PATTERNS = {"R": "red", "G": "green", "B": "blue", "W": "white", "C": "cold"}
ONE_WHITE = PATTERNS | {"X": "nothing"}
TWO_WHITES = ONE_WHITE | {"W": "warm"}


class ColorOrderSteps(Dialog):
    _seen: str  # a letter for each answer so far
    _found: str

    async def async_step_order(self, _: Input = None) -> ConfigFlowResult:
        self._seen = ""
        return await self._saw("")

    async def _saw(self, letter: str, _: Input = None) -> ConfigFlowResult:
        """A color that is sent in some place of the order lights the LED that has that place."""
        self._seen += letter
        order: str = self._edited.settings["order"]
        places = sorted(range(len(order)), key=lambda at: "RGBWCX".find(order[at]))
        left = [order[at] for at in places]
        for each in self._seen:
            left.remove(each)
        if len(set(left)) > 1:
            await self._or_abort(self._light(order, places[len(self._seen)], places[0]))
            names = TWO_WHITES if "C" in order else ONE_WHITE
            options = dict.fromkeys([*(f"saw_{names[each]}" for each in left), "strip"], True)
            number, total = str(len(self._seen) + 1), str(len(order) - 1)
            return self._menu("order", options, number=number, total=total)
        found = sorted(zip(places, [*self._seen, *left], strict=True))
        self._found = "".join(each for _, each in found)
        await self._or_abort(self._edited.async_show(PATTERNS[order[places[0]]], order=self._found))
        return await self.async_step_ordered()

    async def _light(self, order: str, place: int, used: int) -> None:
        """Light one byte. An unused byte has no pattern, so it swaps places with a used one."""
        if order[place] in PATTERNS:
            await self._edited.async_show(PATTERNS[order[place]])
            return
        trial = list(order)
        trial[place], trial[used] = order[used], order[place]
        await self._edited.async_show(PATTERNS[order[used]], order="".join(trial))

    async_step_saw_red = partialmethod(_saw, "R")
    async_step_saw_green = partialmethod(_saw, "G")
    async_step_saw_blue = partialmethod(_saw, "B")
    async_step_saw_white = async_step_saw_warm = partialmethod(_saw, "W")
    async_step_saw_cold = partialmethod(_saw, "C")
    async_step_saw_nothing = partialmethod(_saw, "X")

    async def async_step_ordered(self, _: Input = None) -> ConfigFlowResult:
        options = dict.fromkeys(["keep_order", "order", "strip"], True)
        step = "ordered" if "R" in self._found else "ordered_white"
        return self._menu(step, options, order=as_text(self._found))

    async_step_ordered_white = async_step_ordered

    async def async_step_keep_order(self, _: Input = None) -> ConfigFlowResult:
        if self._found != self._edited.settings["order"]:
            await self._or_abort(self._edited.async_configure({"order": self._found}))
        return await self.async_step_strip()
