"""One strip's frames: looks, then a stream, then overlays, then the current limit."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from edge_agent.config.model import StripConfig
from edge_agent.lights.look import Look
from edge_agent.lights.state import Overlay, StripState
from edge_agent.render.color import to_rgb
from edge_agent.render.effects.base import Floats
from edge_agent.render.fade import Fade
from edge_agent.render.fonts import Font
from edge_agent.render.library import Library
from edge_agent.render.overlays import OverlayPainter
from edge_agent.render.painter import Painter
from edge_agent.render.power import Frame, Limiter, Supply
from edge_agent.render.sources import (
    Clock,
    Source,
    clock_of,
    performance,
    with_clock,
)

USUAL_FPS = 60
FAST_FPS = 120
_DITHER_FPS = 100  # slower than this, dithering in time is seen as flicker
_DIM_GAIN = 48  # above this byte value, one step is too small to see
# How long the current limit remembers a bright frame.
_EFFECT_HOLD_S = 30.0
_STREAM_HOLD_S = 1.0
_SETTLING_HOLD_S = 0.1


class Renderer:
    def __init__(
        self,
        strip: StripConfig,
        library: Library,
        *,
        font: Font | None = None,
        supply: Supply | None = None,
        wire_fps: float,
        on_failure: Callable[[str, BaseException], None],
    ) -> None:
        self._strip = strip
        self._painter = Painter(strip, library, font, on_failure)
        self._overlay_painter = OverlayPainter(self._painter)
        self._limiter = Limiter(strip, supply)
        self._usual_fps = strip.max_fps or USUAL_FPS
        self._fast_fps = min(strip.max_fps or FAST_FPS, wire_fps)
        self._dark = np.zeros((strip.pixels, strip.chip.channels), np.float32)
        self._state = StripState(looks={})
        self._fades: dict[str, Fade] = {}
        self._changed_at = 0.0
        self._phase = 0
        self.fps = self._usual_fps  # what suits the latest frame
        self.moving = False  # whether the next frame may differ from the latest

    def show(self, state: StripState, now: float) -> None:
        before, self._state = self._state, state
        if _scene(state) != _scene(before):
            self._changed_at = now
        # A command gives the zones that it is meant for a new look, even if an equal one.
        sources = {
            zone: self._source(zone, look, now)
            for zone, look in state.looks.items()
            if look is not before.looks.get(zone)
        }
        # The parts of one strip-wide effect must share a clock: that of the longest running.
        running = [
            self._fades[z].target for z in self._fades if z not in sources and state.looks[z].on
        ]
        clocks: dict[object, Clock] = {}
        for source in [*running, *sorted(sources.values(), key=_newness)]:
            if clock := clock_of(source):
                clocks.setdefault((performance(source), clock.rate), clock)
        for zone, source in sources.items():
            if clock := clock_of(source):
                source = with_clock(source, clocks[performance(source), clock.rate])
            look = state.looks[zone]
            fade = self._fades.setdefault(zone, Fade(source))
            fade.aim(source, look.brightness if look.on else 0, state.transition_s, now)

    def _source(self, zone: str, look: Look, now: float) -> Source:
        """An effect that is showing carries on, at the look's speed. Any other begins now."""
        source = self._painter.source(look, self._strip.id if look.whole else zone, now)
        fade, fresh = self._fades.get(zone), clock_of(source)
        if not (fade and fade.brightness(now) and performance(fade.target) == performance(source)):
            return source
        running = clock_of(fade.target)
        return with_clock(source, running.at_rate(fresh.rate, now)) if running and fresh else source

    def frame(self, now: float, stream: NDArray[np.uint8] | None = None) -> Frame:
        overlays = self._visible_overlays(now) if self._state.overlays else []
        covered = bool(overlays) and overlays[0].light == self._strip.id
        fading = animated = False
        streaming = stream is not None and self._state.takes_streams
        if covered:
            light, gain = self._dark, 1.0
        elif stream is not None and streaming:
            light, gain = self._streamed(stream), 1.0
        else:
            fading = any(fade.running(now) for fade in self._fades.values())
            light, gain, animated = self._looks(now)
        if overlays:
            light, gain = light * np.float32(gain), 1.0
            for overlay in overlays:
                light[self._range(overlay.light)] = self._overlay_painter.draw(overlay, now)
                animated = animated or self._overlay_painter.moves(overlay)

        fine = fading and not animated and self._is_dim_fade(now)
        self._phase = self._phase + 1 if fine else 0
        self.fps = self._fast_fps if fine or streaming else self._usual_fps
        self.moving = fading or animated
        hold_s = _STREAM_HOLD_S if streaming else _EFFECT_HOLD_S if animated else 0
        if now < self._changed_at + 1:  # a new look is not dimmed for the peak of the old one
            hold_s = min(hold_s, _SETTLING_HOLD_S)
        return self._limiter.finish(light, gain, now, hold_s, self._phase)

    def _is_dim_fade(self, now: float) -> bool:
        return self._fast_fps >= _DITHER_FPS and any(
            fade.running(now) and self._painter.colors.gain(fade.brightness(now)) < _DIM_GAIN
            for fade in self._fades.values()
        )

    def _looks(self, now: float) -> tuple[Floats, float, bool]:
        if not self._strip.segments:
            return self._zone(self._strip.id, now)
        light, animated = self._dark.copy(), False
        # The pixels that are in no segment come first, and the segments are laid over them.
        for zone in filter(self._fades.__contains__, self._painter.lights):
            part, gain, moves = self._zone(zone, now)
            np.multiply(part, np.float32(gain), out=light[self._range(zone)])
            animated = animated or moves
        return light, 1, animated

    def _zone(self, zone: str, now: float) -> tuple[Floats, float, bool]:
        fade, painter = self._fades[zone], self._painter
        if not (brightness := fade.brightness(now)):
            return self._dark[self._range(zone)], 0, False
        if not fade.running(now):  # the usual frame, so it is kept short
            source = fade.target
            gain = painter.colors.gain(brightness, painter.peak(source))
            return painter.draw(source, zone, now), gain, clock_of(source) is not None
        mix = fade.mix(now)
        (source, weight), *others = mix.items()
        light = painter.draw(source, zone, now)
        if others:
            light = light * np.float32(weight)
            for other, other_weight in others:
                light += painter.draw(other, zone, now) * np.float32(other_weight)
        peak = sum(painter.peak(each) * share for each, share in mix.items())
        return light, painter.colors.gain(brightness, peak), any(map(clock_of, mix))

    def _streamed(self, stream: NDArray[np.uint8]) -> Floats:
        light = self._dark.copy()
        values = to_rgb(stream) if self._strip.chip.channels == 3 else stream
        light[:, : values.shape[1]] = values
        return light

    def _visible_overlays(self, now: float) -> list[Overlay]:
        """The top overlay of each light, lowest first. The strip's own hides all under it."""
        top: dict[str, Overlay] = {}
        for overlay in sorted(self._state.overlays, key=lambda each: each.priority):
            if overlay.start <= now < overlay.end:
                if overlay.light == self._strip.id:
                    top.clear()
                top[overlay.light] = overlay
        return list(top.values())

    def _range(self, light: str) -> slice:
        area = self._painter.lights[light]
        return slice(area.start, area.start + area.pixels)


def _scene(state: StripState) -> object:
    return state.looks, state.overlays, state.shown_stream


def _newness(source: Source) -> tuple[float, float]:
    clock = clock_of(source)
    return (clock.since, -clock.offset_s) if clock else (0, 0)
