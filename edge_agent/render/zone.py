"""Draws one zone: its look, and whatever is still fading out under it."""

import math
from typing import NamedTuple

import numpy as np

from edge_agent.lights.fades import LEVEL, Picks, level_at, mix_at, picked
from edge_agent.lights.look import Look
from edge_agent.lights.state import Fades
from edge_agent.render.color import Light, blend
from edge_agent.render.effects.base import Floats
from edge_agent.render.painter import Painter
from edge_agent.render.sources import Solid, Source, clock_of

Mix = dict[Source, float]  # the shares add up to 1


class Drawn(NamedTuple):
    light: Floats
    gain: float
    level: float
    animated: bool
    changing: bool  # animated, or fading in a way that shows


class Zone:
    def __init__(self, painter: Painter, zone: str, look: Look, fades: Fades) -> None:
        self.look, self.fades = look, fades
        self.fades_end_at = max((fade.end for fade in fades.values()), default=-math.inf)
        self._painter, self._zone = painter, zone
        self._source = painter.source(look, zone)
        self._peak, self._animated = painter.peak(self._source), bool(clock_of(self._source))
        # What stays the same for many frames of a fade.
        self._sources: dict[Picks, Source] = {}
        self._span = 0.0, 0.0
        self._ends: list[tuple[Light | None, float]] = []

    def draw(self, now: float, dimming: float = 1) -> Drawn | None:
        """None while it is dark."""
        painter = self._painter
        if not (level := level_at(self.look, self.fades, now) * dimming):
            return None
        if now >= self.fades_end_at:  # the usual frame, so it is kept short
            gain, animated = painter.colors.gain(level, self._peak), self._animated
            light = painter.draw(self._source, self._zone, now)
            return Drawn(light, gain, level, animated, animated or dimming < 1)
        mix = self._mix(now)
        gain, animated = self._gain(mix, level), any(map(clock_of, mix))
        (source, share), *others = mix.items()
        light = painter.draw(source, self._zone, now)
        if others:
            light = light * np.float32(share)
            for other, other_share in others:
                light += painter.draw(other, self._zone, now) * np.float32(other_share)
        elif isinstance(source, Solid) and dimming == 1:
            light = light + self._rounding(source, gain, now) / np.float32(gain)
        dims = LEVEL in self.fades and now < self.fades[LEVEL].end
        changing = animated or dims or dimming < 1 or bool(others) or source != self._source
        return Drawn(light, gain, level, animated, changing)

    def _mix(self, now: float) -> Mix:
        mix: Mix = {}
        for picks, share in mix_at(self.fades, now):
            if (source := self._sources.get(picks)) is None:
                look = picked(self.look, self.fades, picks)
                source = self._sources[picks] = self._painter.source(look, self._zone)
            mix[source] = mix.get(source, 0) + share
        return _one_solid(mix)

    def _gain(self, mix: Mix, level: float) -> float:
        peak = sum(self._painter.peak(source) * share for source, share in mix.items())
        return self._painter.colors.gain(level, peak)

    def _rounding(self, solid: Solid, gain: float, now: float) -> Floats:
        """What to add to a fading colour, so that it starts and ends on whole bytes.

        A still colour is rounded alike on all pixels, and a fading one is dithered. Without this,
        the change from one to the other would be a step.
        """
        if not self._span[0] <= now < self._span[1]:
            fades = self.fades.values()
            start = max(fade.start for fade in fades if fade.start <= now)
            end = min(fade.end for fade in fades if now < fade.end)
            self._ends = [self._solid_at(start), self._solid_at(end)]
            self._span = now, min([end, *(fade.start for fade in fades if now < fade.start)])
        (first, first_gain), (last, last_gain) = self._ends
        rounding = []
        for index, light in enumerate(solid.light):
            old = (first[index] if first else light) * first_gain
            new = (last[index] if last else light) * last_gain
            part = min(1, max(0, (light * gain - old) / (new - old))) if new != old else 0
            to_old, to_new = math.floor(old + 0.5) - old, math.floor(new + 0.5) - new
            rounding.append(to_old + (to_new - to_old) * part)
        return np.array(rounding, np.float32)

    def _solid_at(self, time: float) -> tuple[Light | None, float]:
        """The colour that shows then, if one does, and the gain."""
        mix = self._mix(time)
        source = next(iter(mix))
        light = source.light if isinstance(source, Solid) else None
        return light, self._gain(mix, level_at(self.look, self.fades, time))


def _one_solid(mix: Mix) -> Mix:
    solids = [source for source in mix if isinstance(source, Solid)]
    if len(solids) < 2:
        return mix
    light, share = solids[0].light, mix.pop(solids[0])
    for solid in solids[1:]:
        added = mix.pop(solid)
        share += added
        light = blend(light, solid.light, added / share)
    return {Solid(light=light): share, **mix}
