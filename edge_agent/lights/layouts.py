"""Carries a preset from one strip to another that has another length, grid or segments."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from math import ceil, floor
from typing import Any

from edge_agent.checks import fold
from edge_agent.lights.look import PAINTING, Stroke
from edge_agent.lights.state import Looks
from edge_agent.lights.tints import screen_color
from edge_agent.model.config import SegmentConfig, StripConfig
from edge_agent.model.kelvin import on_screen


@dataclass(frozen=True, kw_only=True)
class Layout:
    """What a preset takes for granted about its strip."""

    id: str
    pixels: int
    reverse: bool = False
    segments: tuple[SegmentConfig, ...] = ()
    # Of a grid, as in `Grid`. A copy has them only if it has a painting.
    width: int = 0
    cells: tuple[int, ...] = ()

    @classmethod
    def of(cls, strip: StripConfig) -> "Layout":
        segments = tuple(replace(s, mirror=False, ring=False, offset=None) for s in strip.segments)
        plain = cls(
            id=strip.id, pixels=strip.chain.pixels, reverse=strip.reverse, segments=segments
        )
        grid = strip.grid
        return replace(plain, width=grid.width, cells=grid.cells) if grid else plain

    @cached_property
    def zone_of(self) -> list[str]:
        """For each pixel."""
        zones = [self.id] * self.pixels
        for each in self.segments:
            zones[each.start : each.start + each.pixels] = [each.id] * each.pixels
        return zones[: self.pixels]

    @cached_property
    def zones(self) -> dict[str, list[int]]:
        """The pixels of each."""
        zones: dict[str, list[int]] = {}
        for pixel, zone in enumerate(self.zone_of):
            zones.setdefault(zone, []).append(pixel)
        return zones

    @property
    def height(self) -> int:
        return max(self.cells) // self.width + 1


def adapted(presets: dict[str, Looks], old: Layout, new: Layout) -> dict[str, Looks]:
    """A segment takes the look of its namesake, or else of what lay at its place."""
    if old == (new if old.cells else replace(new, width=0, cells=())):
        return presets
    nearest = _nearest(old, new)
    origins = {zone: [nearest[pixel] for pixel in pixels] for zone, pixels in new.zones.items()}
    namesakes = {fold(each.name): each for each in old.segments if each.id in old.zones}
    for each in new.segments:
        if twin := namesakes.get(fold(each.name)):
            pixels = old.zones[twin.id]
            origins[each.id] = _stretched(pixels, each.pixels, twin.reverse != each.reverse)
    return {name: _preset(looks, old, new, origins) for name, looks in presets.items()}


def _stretched(pixels: Sequence[int], length: int, flip: bool) -> list[int]:
    stretched = [pixels[int((index + 0.5) * len(pixels) / length)] for index in range(length)]
    return stretched[::-1] if flip else stretched


def _nearest(old: Layout, new: Layout) -> list[int]:
    """For each new pixel, the old one at the same place: in the picture, or along the strip."""
    along = _stretched(range(old.pixels), new.pixels, old.reverse != new.reverse)
    if not (old.cells and new.cells):
        return along
    at = {cell: pixel for pixel, cell in enumerate(old.cells)}
    columns = _stretched(range(old.width), new.width, False)
    rows = _stretched(range(old.height), new.height, False)
    return [
        at.get(rows[cell // new.width] * old.width + columns[cell % new.width], otherwise)
        for cell, otherwise in zip(new.cells, along, strict=True)
    ]


def _preset(saved: Looks, old: Layout, new: Layout, origins: dict[str, list[int]]) -> Looks:
    spare = saved.get(old.id) or next(iter(saved.values()))  # for a segment that is newer than it
    looks = {zone: saved.get(zone, spare) for zone in old.zones}
    adapted = {}
    for zone, pixels in new.zones.items():
        shares = Counter(old.zone_of[pixel] for pixel in origins[zone])
        under = [looks[each] for each, _ in shares.most_common()]
        lit = [each for each in under if each.on]
        # A place in a joined light means nothing on another strip.
        look = replace((lit or under)[0], join=None)
        if zone == new.id:
            look = replace(look, whole=True)
        mixed = len({each.visible for each in under}) > 1
        if look.effect == PAINTING and origins[zone] == pixels and not mixed:
            pass  # its gradients stay gradients
        elif look.effect == PAINTING or (mixed and not look.moves):
            level = max(each.brightness for each in lit or under)
            shown = _colors({each: looks[each] for each in shares}, old, level, look.on)
            colors = [shown[pixel] for pixel in origins[zone]]
            look = replace(look, effect=PAINTING, brightness=level, painting=_runs(pixels, colors))
        adapted[zone] = look
    return adapted


def _colors(looks: Looks, layout: Layout, level: float, on: bool) -> dict[int, Any]:
    """The colour of each pixel of these zones, for a painting of this brightness."""
    colors: dict[int, Any] = {}
    for zone, look in looks.items():
        share = look.brightness / max(level, 1) if look.on == on else 0
        pixels = layout.zones[zone]
        first, count = pixels[0], pixels[-1] + 1 - pixels[0]
        solid = tuple(255 * part for part in screen_color(look))
        top = [Stroke(start=first, pixels=count, colors=(_dimmed(solid, 1),))] * count
        for stroke in look.painting if look.effect == PAINTING else ():
            start, end = max(0, stroke.start - first), min(count, stroke.end - first)
            top[start : max(start, end)] = [stroke] * (end - start)
        colors |= {pixel: _dimmed(_color_at(top[pixel - first], pixel), share) for pixel in pixels}
    return colors


def _color_at(stroke: Stroke, pixel: int) -> Any:
    place = (pixel - stroke.start) * (len(stroke.colors) - 1) / max(1, stroke.pixels - 1)
    low, high = (on_screen(stroke.colors[each]) for each in (floor(place), ceil(place)))
    return tuple(255 * (a + (b - a) * (place % 1)) for a, b in zip(low, high, strict=True))


def _dimmed(color: Any, share: float) -> Any:
    return tuple(round(part * share) for part in color)


def _runs(pixels: list[int], colors: list[Any]) -> tuple[Stroke, ...]:
    strokes = []
    for color, run in groupby(zip(pixels, colors, strict=True), key=lambda pair: pair[1]):
        covered = [pixel for pixel, _ in run]
        strokes.append(
            Stroke(start=covered[0], pixels=covered[-1] + 1 - covered[0], colors=(color,))
        )
    return tuple(strokes)
