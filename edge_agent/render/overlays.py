"""Draws overlays."""

import math
from bisect import bisect_right
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate

import numpy as np

from edge_agent.lights.look import Clock, pace
from edge_agent.lights.state import Overlay
from edge_agent.render.color import Light
from edge_agent.render.effects.base import Floats
from edge_agent.render.painter import Painter
from edge_agent.render.palettes import Palette
from edge_agent.render.sources import Lettering, Solid, Source, clock_of

_BLINK_S = 0.8
_PULSE_S = 1.4


class OverlayPainter:
    def __init__(self, painter: Painter) -> None:
        self._painter = painter
        self.source = lru_cache(maxsize=len(painter.lights))(self._source)

    def moves(self, overlay: Overlay, now: float) -> bool:
        if overlay.bar:
            return now < overlay.bar.end
        animated = len(overlay.frames) > 1 or clock_of(self.source(overlay)) is not None
        return animated or overlay.kind in ("pulse", "blink")

    def draw(self, overlay: Overlay, now: float) -> Floats:
        """Bytes, not yet rounded, for the pixels of the overlay's light."""
        painter, source = self._painter, self.source(overlay)
        if isinstance(source, Lettering) and overlay.frames:
            source = replace(source, icon=_frame(overlay, now))
        if overlay.kind == "image":
            light, peak = self._image(overlay, source.light, now), 1.0
        else:
            light, peak = painter.draw(source, overlay.light, now), painter.peak(source)
        if bar := overlay.bar:
            placement = painter.placement(overlay.light, "line", overlay.look.join)
            places = np.arange(placement.canvas.width, dtype=np.float32)[:, None]
            lit = np.clip(bar.part_at(now) * len(places) - places, 0, 1)
            light = light * placement.put(lit[::-1] if bar.reverse else lit)
        brightness = overlay.look.level * _envelope(overlay, now)
        return light * np.float32(painter.colors.gain(brightness, peak))

    def _source(self, overlay: Overlay) -> Source:
        clock = Clock(since=overlay.start, rate=pace(overlay.look.speed))
        look = replace(overlay.look, whole=False, clock=clock)
        source = self._painter.source(look, overlay.light)
        if overlay.bar and look.own_colors:
            palette, colors = Palette.from_colors(look.palette, look.colors), self._painter.colors
            color = palette.color(overlay.bar.part)
            if palette.has_whites:
                light = colors.picture(color[None], source.light, whites=True)
                return Solid(light=tuple(light[0].tolist()))
            return Solid(light=colors.solid(tuple(round(255 * float(part)) for part in color)))
        if overlay.kind != "message":
            return source
        return Lettering(
            light=source.light, text=overlay.look.text, clock=clock if overlay.scroll else None
        )

    def _image(self, overlay: Overlay, own: Light, now: float) -> Floats:
        frame = _frame(overlay, now)
        screen = np.divide(np.frombuffer(frame, np.uint8).reshape(-1, 3), 255, dtype=np.float32)
        placement = self._painter.placement(overlay.light, "grid")
        return placement.put(self._painter.colors.picture(screen, own))


def _frame(overlay: Overlay, now: float) -> bytes:
    ends = list(accumulate(overlay.delays_s))
    return overlay.frames[bisect_right(ends, (now - overlay.start) % ends[-1])]


def _envelope(overlay: Overlay, now: float) -> float:
    elapsed_s = (now - overlay.start) * pace(overlay.look.speed)
    if overlay.kind == "blink":
        return float((elapsed_s % _BLINK_S < _BLINK_S / 2) == overlay.look.on)
    if overlay.kind == "pulse":
        return 0.55 + 0.45 * math.cos(math.tau * elapsed_s / _PULSE_S)
    return 1
