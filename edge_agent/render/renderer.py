"""One strip's frames: looks, then a stream, then overlays, then the current limit."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from edge_agent.lights.fades import level_at
from edge_agent.lights.state import Overlay, StripState
from edge_agent.model.config import StripConfig
from edge_agent.render.effects.base import Floats
from edge_agent.render.fonts import Font
from edge_agent.render.library import Library
from edge_agent.render.overlays import OverlayPainter
from edge_agent.render.painter import Painter
from edge_agent.render.power import Frame, Gaps, Limiter, Parts
from edge_agent.render.supply import Supplies
from edge_agent.render.zone import Zone

USUAL_FPS = 60
FAST_FPS = 120
_DITHER_FPS = 100  # slower than this, dithering in time is seen as flicker
_DIM_GAIN = 48  # above this byte value, one step is too small to see
# How long the current limit remembers a bright frame.
_EFFECT_HOLD_S = 30.0
_STREAM_HOLD_S = 1.0
_NEW_LOOK_HOLD_S = 0.1


@dataclass(slots=True)
class _Picture:
    """A frame as it is put together. `light * gain` are its bytes, before rounding."""

    light: Floats
    gain: float = 1
    level: float = 0  # the brightness of its brightest part
    animated: bool = False
    fading: bool = False
    dim_fade: bool = False
    parts: Parts = ()


class Renderer:
    def __init__(
        self,
        strip: StripConfig,
        library: Library,
        *,
        font: Font | None = None,
        supply: Supplies = None,
        gaps: Gaps | None = None,
        wire_fps: float,
        on_failure: Callable[[str, BaseException], None],
    ) -> None:
        self._strip = strip
        self._listening = {name for name, effect in library.effects.items() if effect.listens}
        self._painter = Painter(strip, library, font, on_failure)
        self._overlay_painter = OverlayPainter(self._painter)
        self._limiter = Limiter(strip, supply, gaps)
        self._usual_fps = strip.max_fps or USUAL_FPS
        self._fast_fps = min(strip.max_fps or FAST_FPS, wire_fps)
        self._dark = np.zeros((strip.chain.pixels, strip.format.columns), np.float32)
        self._ranges = {
            light: slice(area.start, area.start + area.pixels)
            for light, area in self._painter.lights.items()
        }
        self._state = StripState(looks={})
        self._zones: dict[str, Zone] = {}
        self._changed_at = 0.0
        self._phase = 0
        self.fps = self._usual_fps  # what suits the latest frame
        self.streaming = False  # whether the latest frame had a stream in it
        self.moving = False  # whether the next frame may differ from the latest
        self.foreseeable = True  # whether the next ones depend on nothing but the time
        self._listens_until = 0.0

    def show(self, state: StripState, now: float) -> None:
        """A state holds all that is under way, so only the latest one matters."""
        before, self._state = self._state, state
        self._painter.show(state)
        if _scene(state) != _scene(before):
            self._changed_at = now
        # The pixels that are in no segment come first, and the segments are laid over them.
        self._zones = {
            zone: Zone(self._painter, zone, state.looks[zone], state.fades.get(zone, {}))
            for zone in self._ranges
            if zone in state.looks
        }
        self._listens_until = _listens_until(state, self._listening) if self._listening else 0

    def frame(self, now: float, stream: NDArray[np.uint8] | None = None) -> Frame:
        overlays = self._visible_overlays(now) if self._state.overlays else []
        streamed = None if stream is None else self._streamed(stream, now)
        if overlays and overlays[0].light == self._strip.id:
            picture = _Picture(self._dark)
        else:
            picture = streamed or self._looks(now)
        if overlays:
            self._lay_over(picture, overlays, now)

        fine = picture.dim_fade and not picture.animated and self._fast_fps >= _DITHER_FPS
        self._phase = self._phase + 1 if fine else 0
        self.fps = self._fast_fps if fine or streamed else self._usual_fps
        self.streaming = streamed is not None
        self.foreseeable = now >= self._listens_until
        self.moving = picture.fading or picture.animated
        hold_s = _STREAM_HOLD_S if streamed else _EFFECT_HOLD_S if picture.animated else 0
        if now < self._changed_at + 1:  # a new look is not dimmed for the peak of the old one
            hold_s = min(hold_s, _NEW_LOOK_HOLD_S)
        return self._limiter.finish(
            picture.light,
            picture.gain,
            now,
            hold_s,
            self._phase,
            dimmed=self._painter.colors.gain(max(1, picture.level)) / 255,
            parts=picture.parts,
        )

    def _looks(self, now: float) -> _Picture:
        alone = not self._strip.segments
        picture = _Picture(self._dark if alone else self._dark.copy())
        for name, zone in self._zones.items():
            dimming, pixels = self._dimming(name, now), self._ranges[name]
            fading = now < zone.fades_end_at or dimming < 1
            picture.fading |= fading
            if (drawn := zone.draw(now, dimming)) is None:
                if not alone:
                    picture.light[pixels] = 0
                continue
            if alone:
                picture.light, picture.gain = drawn.light, drawn.gain
            else:
                np.multiply(drawn.light, np.float32(drawn.gain), out=picture.light[pixels])
            picture.level = max(picture.level, drawn.level)
            picture.animated |= drawn.animated
            picture.dim_fade |= drawn.changing and drawn.gain < _DIM_GAIN
            picture.parts += ((range(pixels.start, pixels.stop), not drawn.changing),)
        return picture

    def _streamed(self, stream: NDArray[np.uint8], now: float) -> _Picture | None:
        """The stream's picture. None if it is shut out or turned off, so that the looks show."""
        layer = self._state.stream
        if not self._state.allow_streams:
            return None
        picture = _Picture(self._dark.copy())
        values = self._painter.colors.channels.of_bytes(stream)
        for zone in self._zones:
            pixels, level = self._ranges[zone], self._dimming(zone, now)
            picture.fading |= level < 1
            fades = layer.fades.get(zone, {}) if layer else {}
            level *= level_at(layer.looks[zone], fades, now) if layer else 255
            picture.fading |= any(now < fade.end for fade in fades.values())
            picture.level = max(picture.level, level)
            gain = np.float32(self._painter.colors.gain(level) / 255)
            np.multiply(values[pixels], gain, out=picture.light[pixels, : values.shape[1]])
        return picture if picture.level or picture.fading else None

    def _dimming(self, zone: str, now: float) -> float:
        return self._state.dimming(zone, self._strip.id, now) if self._state.timers else 1

    def _lay_over(self, picture: _Picture, overlays: list[Overlay], now: float) -> None:
        picture.light, picture.gain = picture.light * np.float32(picture.gain), 1
        for overlay in overlays:
            pixels, moves = self._ranges[overlay.light], self._overlay_painter.moves(overlay, now)
            picture.light[pixels] = self._overlay_painter.draw(overlay, now)
            picture.level = max(picture.level, overlay.look.level)
            picture.animated |= moves
            picture.parts += ((range(pixels.start, pixels.stop), not moves),)

    def _visible_overlays(self, now: float) -> list[Overlay]:
        """The top overlay of each light, lowest first. The strip's own hides all under it."""
        top: dict[str, Overlay] = {}
        for overlay in sorted(self._state.overlays, key=lambda each: each.priority):
            if overlay.start <= now < overlay.end:
                if overlay.light == self._strip.id:
                    top.clear()
                top[overlay.light] = overlay
        return list(top.values())


def _listens_until(state: StripState, effects: set[str]) -> float:
    """Until when one of these effects, which follow sound, may show."""
    ends = [overlay.end for overlay in state.overlays if overlay.look.effect in effects]
    for zone, look in state.looks.items():
        if look.on and look.effect in effects:
            return math.inf
        for fade in state.fades.get(zone, {}).values():
            showing = {look.effect, *(old.effect for old, _ in fade.origin)}
            ends.append(fade.end if showing & effects else 0)
    return max(ends, default=0)


def _scene(state: StripState) -> object:
    return state.looks, state.overlays, state.shown_stream
