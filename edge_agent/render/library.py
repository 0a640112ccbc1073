"""The effects and palettes that an agent has, and which of them a strip is offered."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from edge_agent.lights.look import TEXT
from edge_agent.lights.offer import Offer, find, without
from edge_agent.model.config import StripConfig
from edge_agent.render.effects.base import Effect
from edge_agent.render.effects.heard import Sound
from edge_agent.render.fonts import Font
from edge_agent.render.palettes import PALETTES, Palette

T = TypeVar("T")


def displacing(built_in: Mapping[str, T], own: Mapping[str, T]) -> dict[str, T]:
    """Both, by name. What the user has named keeps its name, whatever a release adds."""
    return {**{name: built_in[name] for name in without(built_in, own)}, **own}


@dataclass(frozen=True, kw_only=True)
class Library:
    effects: Mapping[str, Effect]
    palettes: Mapping[str, Palette]  # built in, or from the config file
    saved_palettes: Mapping[str, Palette] = field(default_factory=dict)  # from Home Assistant
    hear: Callable[[float], Sound] | None = None  # the sound at a time, if there is a source

    @cached_property
    def all_palettes(self) -> Mapping[str, Palette]:
        """Of palettes with one name, the config file's wins, then the saved, then the built-in."""
        configured = {k: v for k, v in self.palettes.items() if v is not PALETTES.get(k)}
        saved = {k: v for k, v in self.saved_palettes.items() if not find(k, configured)}
        return displacing(self.palettes, configured | saved)

    def palette(self, name: str) -> Palette:
        """An effect's own palette may go by another spelling, if the user's has displaced it."""
        return self.all_palettes[find(name, self.all_palettes) or name]

    def offer(self, strip: StripConfig, font: Font | None) -> Offer:
        is_2d = strip.grid is not None and min(strip.grid.width, strip.grid.height) > 1
        offered = [each for each in self.effects.values() if self.hear or not each.listens]
        needing_2d = {each.name for each in offered if each.layout == "grid" and not is_2d}
        fitting = [each for each in offered if each.name not in needing_2d]
        # On whites alone, every effect is drawn in the light's colour temperature.
        shaded = set() if strip.format.has_color else {"color"}
        return Offer(
            strip=strip,
            controls={each.name: each.controls | shaded for each in fitting},
            unfit=frozenset([*needing_2d, *([] if strip.grid else [TEXT])]),
            own_palettes={each.name: each.palette for each in fitting},
            grid_effects=frozenset(each.name for each in fitting if each.layout == "grid"),
            lengths_s={each.name: each.length_s for each in fitting if each.length_s < math.inf},
            palettes=tuple(self.all_palettes),
            text_width=lambda text: font.draw(text).shape[1] if font else 0,
            clocks=frozenset(each.name for each in fitting if each.tells_time),
            icons=font.icon_bytes if font else dict,
        )
