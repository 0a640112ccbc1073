"""From readings to the figures that effects draw. Its only clock is the count of readings."""

import functools
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from edge_agent.render.effects.heard import BANDS, SILENCE, TRAIL_ROWS, TRAIL_STEP_S, Sound
from edge_agent.sound.floor import Floor
from edge_agent.sound.gain import Gain
from edge_agent.sound.spectrum import STEP_S, Reading
from edge_agent.sound.tempo import Tempo

# The figures are the level, the bands, and then these runs of bands: bass, mid and treble.
_RUNS = ((0, 3), (3, 11), (11, 16))
_FIGURES = np.vstack(
    [np.eye(1 + BANDS), *([start < n <= end for n in range(1 + BANDS)] for start, end in _RUNS)]
)
_BANDS = slice(1, 1 + BANDS)
_WITH_THE_WHOLE = 2 * np.vstack([np.ones(BANDS), np.eye(BANDS)])  # twice the noise is taken away
_KICKS_FIRST = np.array([3, 3, 2, *[0.7] * 13]) / 17.1

# These two powers hold at the middle sensitivity. The least and the most shift them by 20 dB.
_FAINTEST = 10 ** (-66 / 10)  # in a band; anything less is silence
_FULL_AT_LEAST = 10 ** (-36 / 10)  # caps the gain
_MOST_LIFT = 10 ** (22 / 10)  # of a weak band over the strongest
_CURVE = 0.4  # from power to a level: 10 dB less is 0.4

_GAP_S = 0.35  # between onsets, and between a figure's falls: under three flashes a second
_HALVES_IN_S = 0.12
_PEAK_HOLD_S, _PEAK_FALL_PER_S = 0.7, 0.5
_STOPPED_AFTER_S = 2.0
_APPEARS_S, _VANISHES_S = 0.025, 1.5


class Analysis:
    def __init__(self, *, learns: bool = True) -> None:
        """`learns`: whether there may be noise, which is then learnt and taken away."""
        self.sensitivity = 0.5  # 0 to 1
        self._now = 0.0
        self._floor = Floor() if learns else None
        self._tempo = Tempo()
        self._heard_at = -_STOPPED_AFTER_S
        self._presence = 0.0
        self._gain = Gain(len(_FIGURES))
        self._values = np.zeros(len(_FIGURES))
        self._falling = np.zeros(len(_FIGURES), bool)
        self._may_fall_at = np.zeros(len(_FIGURES))
        self._peak = self._peak_at = 0.0
        self._lately = np.zeros(BANDS)
        self._strongest_rise = 0.0
        self._hits_at = -SILENCE.hits.astype(float)
        self._hit_count = 0
        self._trail, self._trail_at = SILENCE.trail, 0.0

    @property
    def playing(self) -> bool:
        return self._now < self._heard_at + _STOPPED_AFTER_S

    @property
    def at_rest(self) -> bool:
        return not (self.playing or self._presence)

    def take(self, readings: Sequence[Reading]) -> Sound:
        """Gives the figures after these readings. Of several, the loudest counts."""
        keenness = 100 ** (2 * self.sensitivity - 1)
        passed_s = len(readings) * STEP_S
        self._now += passed_s
        power = functools.reduce(np.maximum, (each.power for each in readings))
        if self._is_audible(power, _FAINTEST / keenness):
            if not self.playing:
                self._tempo.forget()
            self._heard_at = self._now
        self._gain.wait(passed_s)
        for reading in readings:
            if self._floor:
                self._floor.step(reading.power[1:])
            if not self.at_rest:
                self._tempo.step(reading.power[1:])
        if self.at_rest:
            return SILENCE
        change = passed_s / (_APPEARS_S if self.playing else -_VANISHES_S)
        self._presence = min(max(self._presence + change, 0), 1)
        targets = self._scale(power, keenness)
        self._find_hit(targets[_BANDS], any(each.onset for each in readings), passed_s)
        self._follow(targets, passed_s)
        return self._sound(passed_s)

    def _is_audible(self, power: NDArray[np.float64], faintest: float) -> bool:
        if not self._floor:
            return bool(power[0] > faintest)
        return bool((power[1:] - self._floor.ceiling).max() > faintest)

    def _scale(self, power: NDArray[np.float64], keenness: float) -> NDArray[np.float64]:
        """Takes the noise away, and applies the gain."""
        if self._now > self._heard_at + _GAP_S:
            return np.zeros(len(_FIGURES))
        if self._floor:
            power = np.maximum(power - _WITH_THE_WHOLE @ self._floor.power, 0)
        figures = _FIGURES @ power
        loudest = self._gain.hear(figures)
        least = _FULL_AT_LEAST / keenness
        full = np.maximum(loudest, max(loudest[1:].max(), least) / _MOST_LIFT)
        full[0] = max(loudest[0], least)
        levels: NDArray[np.float64] = (figures / full) ** _CURVE * 2 ** (2 * self.sensitivity - 1)
        return np.minimum(levels, 1)

    def _find_hit(self, bands: NDArray[np.float64], told: bool, passed_s: float) -> None:
        rise = float(np.maximum(bands - self._lately, 0) @ _KICKS_FIRST)
        self._lately += (1 - 0.5 ** (passed_s / 0.03)) * (bands - self._lately)
        self._strongest_rise = max(self._strongest_rise * 0.6**passed_s, rise)
        stands_out = rise > max(0.07, 0.65 * self._strongest_rise)
        if (told or stands_out) and self._now > self._hits_at[0] + _GAP_S:
            self._hits_at = np.append(self._now, self._hits_at[:-1])
            self._hit_count += 1

    def _follow(self, targets: NDArray[np.float64], passed_s: float) -> None:
        """A figure rises at once. If its last fall began a moment ago, it waits before the next."""
        values, free = self._values, self._may_fall_at <= self._now
        # A ripple does not end a fall that has just begun.
        falling = np.where(free, targets < values, self._falling & (targets < values + 0.2))
        self._may_fall_at[falling & ~self._falling] = self._now + _GAP_S
        self._falling = falling
        sunk = np.maximum(np.minimum(targets, values), values * 0.5 ** (passed_s / _HALVES_IN_S))
        self._values = np.where(falling, sunk, np.maximum(targets, values))

    def _sound(self, passed_s: float) -> Sound:
        figures = self._values.astype(np.float32)
        level, *_, bass, mid, treble = figures.tolist()
        if self._now > self._peak_at + _PEAK_HOLD_S:
            self._peak -= _PEAK_FALL_PER_S * passed_s
        if level > self._peak:
            self._peak, self._peak_at = level, self._now
        if (rows := int((self._now - self._trail_at) / TRAIL_STEP_S)) > 0:
            self._trail_at += rows * TRAIL_STEP_S
            self._trail = np.concatenate(
                [[figures[: 1 + BANDS]] * min(rows, TRAIL_ROWS), self._trail]
            )[:TRAIL_ROWS]
        return Sound(
            presence=self._presence,
            level=level,
            peak=self._peak,
            bass=bass,
            mid=mid,
            treble=treble,
            bands=figures[_BANDS],
            hits=(self._now - self._hits_at).astype(np.float32),
            hit_count=self._hit_count,
            bpm=self._tempo.bpm if self.playing else None,
            beats=self._tempo.beats,
            trail=self._trail,
            trail_age_s=self._now - self._trail_at,
        )
