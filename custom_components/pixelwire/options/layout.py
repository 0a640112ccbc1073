"""Setting up a matrix, a tree or a map, and going back to a plain strip."""

from homeassistant.config_entries import ConfigFlowResult

from ..wording.markdown import as_text
from . import forms, picture
from .dialog import Dialog, Input
from .forms import Values


class LayoutSteps(Dialog):
    @property
    def _knows_trees(self) -> bool:
        """Such an agent also turns a matrix, and reads gap files."""
        return "trees" in self._edited.info.features

    async def async_step_layout(self, _: Input = None) -> ConfigFlowResult:
        strip, is_map = self._edited.strip, "map" in self._edited.settings
        step = "mapped" if is_map else "round" if "tree" in self._edited.settings else "wired"
        options = {"turn_map": is_map, "matrix": True, "tree": self._knows_trees}
        options |= {"upload_map": True, "plain": bool(strip.grid)}
        if not strip.grid:
            return self._menu("layout", options | {"strip": True})
        await self._or_abort(self._edited.async_show("layout" if step == "wired" else "sweep"))
        return self._menu(
            step,
            {"strip": True, "layout": step != "wired"} | options,
            picture=picture.draw(strip.grid, wired=step == "wired"),
            size=f"{strip.grid.width} × {strip.grid.height}",  # noqa: RUF001
            pixels=str(len(strip.grid.cells) - len(strip.grid.unplaced)),
            note=as_text(strip.map_note),
        )

    async_step_mapped = async_step_round = async_step_wired = async_step_layout

    async def async_step_matrix(self, user_input: Input = None) -> ConfigFlowResult:
        async def save(values: Values, changes: Values) -> None:
            has_panels = values["panels"].keys() & {"width", "height"}
            matrix = {key: each for key, each in values.items() if key != "panels" or has_panels}
            if changes or "matrix" not in self._edited.settings:
                await self._edited.async_configure({"matrix": matrix})

        form = forms.matrix(
            self._edited.settings, self._edited.strip.pixels, turns=self._knows_trees
        )
        return await self._form("matrix", form, user_input, save, self.async_step_layout)

    async def async_step_tree(self, user_input: Input = None) -> ConfigFlowResult:
        async def save(values: Values, _: Values) -> None:
            keys = ["start", "clockwise", *(["serpentine"] if values["kind"] == "strands" else [])]
            tree = {values["kind"]: values["count"]} | {key: values[key] for key in keys}
            pixels = values.get("pixels", self._edited.chain_length)
            await self._edited.async_configure({"pixels": pixels, "tree": tree})

        form = self._of_the_light(forms.tree(self._edited.settings, self._edited.chain_length))
        return await self._form("tree", form, user_input, save, self.async_step_layout)

    async def async_step_upload_map(self, user_input: Input = None) -> ConfigFlowResult:
        async def save(values: Values, _: Values) -> None:
            content = await self._uploaded(values)
            keys = values | {"up": forms.AXES[values["up"]]}
            given = {key: value for key, value in keys.items() if value}
            await self._edited.async_configure({"map": content | given})

        form = forms.upload_map(reads_gaps=self._knows_trees)
        return await self._form("upload_map", form, user_input, save, self.async_step_layout)

    async def async_step_turn_map(self, user_input: Input = None) -> ConfigFlowResult:
        async def save(_: Values, changes: Values) -> None:
            if "up" in changes:
                changes["up"] = forms.AXES[changes["up"]]
            if changes:  # without `map`, even an empty one, `pixels` would end the map
                pixels = {"pixels": changes.pop("pixels")} if "pixels" in changes else {}
                await self._edited.async_configure({"map": changes} | pixels)

        form = self._of_the_light(forms.turn_map(self._edited.settings, self._edited.strip.grid))
        return await self._form("turn_map", form, user_input, save, self.async_step_layout)

    async def async_step_plain(self, user_input: Input = None) -> ConfigFlowResult:
        async def save(values: Values, _: Values) -> None:
            await self._edited.async_configure({"pixels": self._edited.chain_length} | values)

        form = forms.length(self._edited.strip.plain_pixels or self._edited.chain_length)
        return await self._form("plain", self._of_the_light(form), user_input, save)
