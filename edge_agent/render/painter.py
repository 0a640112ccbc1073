"""Draws sources as light on a strip's pixels."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache, lru_cache

import numpy as np

from edge_agent.checks import Tint
from edge_agent.lights.daytime import local_time
from edge_agent.lights.look import (
    CUSTOM_PALETTE,
    DEFAULT_PALETTE,
    NO_EFFECT,
    PAINTING,
    TEXT,
    Clock,
    Join,
    Look,
)
from edge_agent.lights.offer import lights_of
from edge_agent.lights.state import StripState
from edge_agent.lights.tints import screen_color
from edge_agent.model.config import StripConfig
from edge_agent.model.kelvin import on_screen
from edge_agent.render.color import Colors
from edge_agent.render.effects.base import Draw, Floats, Knobs, Layout
from edge_agent.render.flashes import FlashGuard
from edge_agent.render.fonts import Font
from edge_agent.render.fonts.direction import reads_leftwards
from edge_agent.render.lettering import lay_out
from edge_agent.render.library import Library
from edge_agent.render.palettes import Palette, gradient
from edge_agent.render.palettes.blend import has_whites
from edge_agent.render.placement import Placement
from edge_agent.render.sources import Animation, Dotted, Lettering, Painting, Solid, Source


class Painter:
    def __init__(
        self,
        strip: StripConfig,
        library: Library,
        font: Font | None,
        on_failure: Callable[[str, BaseException], None],
    ) -> None:
        self.colors = Colors(strip)
        self.lights = lights_of(strip)
        self._state = StripState(looks={})  # for the time of day
        self._strip = strip
        self._library = library
        self._font = font
        self._on_failure = on_failure
        self._failed: set[Clock] = set()  # runs of an effect; choosing it anew tries it again
        self._drawn_at = 0.0
        self._drawn: dict[Source, Floats] = {}  # for this frame: zones share a strip-wide picture
        # Room for every zone to fade between two sources under an alert, and no more.
        remember = lru_cache(maxsize=4 + 3 * len(self.lights))
        self.source = remember(self._source)
        self.placement = remember(self._placement)
        self._prepared = remember(self._prepare)
        self._still = remember(self._draw_still)
        self._held = remember(lambda source: self._animate(source, self._drawn_at))
        self._knobs = remember(self._make_knobs)
        self._guard = remember(self._make_guard)
        self._letters = lru_cache(maxsize=4)(self._draw_letters)

    def show(self, state: StripState) -> None:
        self._state = state
        self._drawn.clear()

    def _source(self, look: Look, light: str) -> Source:
        solid = self.colors.solid(look.tint)
        if look.effect == PAINTING:
            shared = any(stroke.level < 1 for stroke in look.painting)
            brightness = look.brightness if shared else None
            return Painting(light=solid, strokes=look.painting, brightness=brightness)
        span = self._strip.id if look.whole else light
        if look.effect == NO_EFFECT and look.gap:
            return Dotted(light=solid, span=span, join=look.join, spacing=look.spacing)
        if look.effect == NO_EFFECT or (clock := look.clock) is None:
            return Solid(light=solid)
        if look.held_s is not None:
            clock = replace(clock, rate=0, offset_s=look.held_s)
        if look.effect == TEXT:
            fits = self._strip.grid and self._letters(look.text).shape[1] <= self._strip.grid.width
            return Lettering(light=solid, text=look.text, clock=None if fits else clock)
        effect = self._library.effects[look.effect]
        palette = effect.palette if look.palette == DEFAULT_PALETTE else look.palette
        # A sunrise begins in the dark, and a sunset ends there.
        background = look.background if effect.length_s == math.inf else None
        return Animation(
            light=solid,
            effect=look.effect,
            span=self._strip.id if effect.layout == "grid" else span,
            join=look.join,
            color=screen_color(look) if self._strip.format.has_color else (1, 1, 1),
            intensity=look.intensity,
            palette=look.own_colors or palette,
            spacing=look.spacing,
            background=self.colors.solid(background) if background else None,
            clock=replace(clock, rate=0) if effect.still else clock,
        )

    def peak(self, source: Source) -> float:
        """The most light that a colour of the source gives, where the look's colour sets that."""
        if isinstance(source, Painting):
            return 1
        if isinstance(source, Animation):
            tinted = "color" in self._library.effects[source.effect].controls
            return max(source.light) if tinted else 1
        return max(source.light)

    def draw(self, source: Source, light: str, now: float) -> Floats:
        """The source on that light's pixels. The array is shared: don't write to it."""
        if now != self._drawn_at:
            self._drawn_at = now
            self._drawn.clear()
        if (picture := self._drawn.get(source)) is None:
            picture = self._drawn[source] = self._draw(source, now)
        area = self.lights[light]
        if len(picture) == area.pixels:
            return picture
        return picture[area.start : area.start + area.pixels]

    def _draw(self, source: Source, now: float) -> Floats:
        if isinstance(source, Animation):
            return self._animate(source, now) if source.clock.rate else self._held(source)
        if isinstance(source, Lettering):
            return self._letter(source, now)
        return self._still(source)

    def _animate(self, source: Animation, now: float) -> Floats:
        if not self._failed or source.clock not in self._failed:
            try:
                placement, draw = self._prepared(
                    source.effect, source.span, source.join, source.spacing
                )
                knobs = self._knobs(source.color, source.intensity, source.palette)
                seconds, hear = source.clock.read(now), self._library.hear
                effect = self._library.effects[source.effect]
                if effect.tells_time:
                    style, local = self._state.clock_format, local_time(self._state, now)
                    knobs = replace(knobs, twelve_hours="12h" in style, date="date" in style)
                    seconds = -1 - seconds if local is None else local
                own, whites = source.light, knobs.palette.has_whites
                if hear and effect.listens:
                    picture = draw(seconds, replace(knobs, sound=hear(now)))
                    picture = self._guard(source)(placement.put(picture), now)
                    light = self.colors.picture(picture, own, whites=whites)
                else:
                    light = self.colors.picture(draw(seconds, knobs), own, whites=whites)
                    light = placement.put(light)
                return self._backed(source, light, placement) if source.background else light
            except (Exception, SystemExit) as error:  # a user's effect may do anything
                self._failed = {source.clock, *list(self._failed)[:64]}
                self._on_failure(source.effect, error)
        return self._still(Solid(light=source.light))

    def _backed(self, source: Animation, light: Floats, placement: Placement) -> Floats:
        """The background shows as far as the effect leaves a pixel dark."""
        bare = 1 - light.max(axis=1, keepdims=True) / np.float32(self.peak(source) or 1)
        backed: Floats = light + (bare * placement.lit).clip(0, 1) * np.array(
            source.background, np.float32
        )
        return backed.clip(0, 1)

    def _placement(
        self,
        light: str,
        layout: Layout,
        join: Join | None = None,
        *,
        in_3d: bool = False,
        spacing: tuple[int, int] = (1, 0),
    ) -> Placement:
        area, strip = self.lights[light], self._strip
        if light != strip.id:
            return Placement(area, None, layout, join, spacing=spacing)
        return Placement(
            area, strip.grid, layout, join, points=strip.points, in_3d=in_3d, spacing=spacing
        )

    def _make_guard(self, source: Animation) -> FlashGuard:
        grid = self._strip.grid if source.span == self._strip.id else None
        return FlashGuard(self.lights[source.span].pixels, grid)

    def _prepare(
        self, name: str, light: str, join: Join | None, spacing: tuple[int, int]
    ) -> tuple[Placement, Draw]:
        effect = self._library.effects[name]
        placement = self.placement(light, effect.layout, join, in_3d=effect.in_3d, spacing=spacing)
        return placement, effect.prepare(placement.canvas)

    def _make_knobs(
        self, color: tuple[float, ...], intensity: int, palette: str | tuple[Tint, ...]
    ) -> Knobs:
        return Knobs(
            color=np.array(color, np.float32),
            intensity=intensity / 100,
            palette=self._library.palette(palette)
            if isinstance(palette, str)
            else Palette.from_colors(CUSTOM_PALETTE, palette),
        )

    def _draw_still(self, source: Solid | Dotted | Painting) -> Floats:
        if isinstance(source, Dotted):
            placement = self.placement(source.span, "scatter", source.join, spacing=source.spacing)
            return placement.lit * np.array(source.light, np.float32)
        picture = np.array([source.light], np.float32).repeat(self._strip.chain.pixels, axis=0)
        return picture if isinstance(source, Solid) else self._painted(source, picture)

    def _painted(self, source: Painting, picture: Floats) -> Floats:
        """There may be a stroke for each pixel, so their colours become light all at once."""
        screen, gains = np.zeros((len(picture), 3), np.float32), np.ones_like(picture[:, :1])
        whites = np.full(len(picture), -1)  # 1 or 0 where `screen` counts: whether it has whites
        solid, spread = cache(self.colors.solid), cache(gradient)
        for stroke in source.strokes:
            first, end = stroke.shown
            part = slice(first := max(0, first), max(0, min(end, len(picture))))
            if stroke.tint:
                picture[part] = solid(stroke.tint)
            elif len(stroke.colors) == 1:
                screen[part] = on_screen(stroke.colors[0])
            else:
                colors = spread(stroke.colors, stroke.pixels)[first - stroke.start :]
                screen[part] = colors[: len(screen[part])]
            whites[part] = -1 if stroke.tint else has_whites(stroke.colors)
            if full := source.brightness:
                own, full = (max(1, round(each)) for each in (stroke.level * full, full))
                gains[part] = self.colors.gain(own) / self.colors.gain(full)
        for kind in (False, True):
            if (chosen := whites == kind).any():
                picture[chosen] = self.colors.picture(screen[chosen], source.light, whites=kind)
        return picture * gains

    def _draw_letters(self, text: str) -> Floats:
        assert self._font
        return self._font.paint(text)

    def _letter(self, source: Lettering, now: float) -> Floats:
        grid = self._strip.grid
        assert grid
        scrolled_s = source.clock.read(now) if source.clock else None
        line, leftwards = self._letters(source.text), reads_leftwards(source.text)
        cells = lay_out(grid, line, source.icon, scrolled_s, leftwards=leftwards)
        placed = self.placement(self._strip.id, "grid").put(cells)
        light: Floats = placed[:, :1] @ np.array([source.light], np.float32)
        colored = placed[:, 1:]
        return light + self.colors.picture(colored, source.light) if colored.any() else light
