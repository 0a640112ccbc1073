"""Finds the tempo and the place of the beat.

Rises in the bands' power are correlated with themselves. A beat shows as likeness at its period,
and also at half, twice and four times that, which tells it from a rhythm of three against two.
"""

import numpy as np
from numpy.typing import NDArray

from edge_agent.render.effects.heard import BANDS
from edge_agent.sound.spectrum import STEP_S

_MEMORY, _FIRST, _EVERY = 640, 260, 38  # steps: 8.5 s, 3.5 s and 0.5 s
_FFT = 1024
_FINER = 4  # lags for each step, so that a period between two steps loses nothing
# Slow swells are no beat, and the finest detail depends on where in a step a sound fell.
_TURNS = np.arange(_FFT // 2 + 1) / _FFT
_PASSED = np.cos(np.pi * _TURNS) ** 2 * (_TURNS / STEP_S > 0.7)
_VOICES = (0, 2, 6, 12)  # the first bands of kicks, bodies, voices and cymbals, which count alike
_ON_THE_BEAT = np.array([2, 1, 1, 0.5])  # how far each of those tends to mark the beat itself
_BPM = np.geomspace(56, 210, 700)
_PERIODS = 60 / STEP_S / _BPM
_MULTIPLES, _WEIGHTS = np.array([0.5, 1, 2, 4]), np.array([0.1, 0.5, 0.2, 0.2])
_LAGS = np.rint(_MULTIPLES[:, None] * _PERIODS * _FINER).astype(np.intp)
# Half and double a tempo often fit as well. This leans to the one that people would tap.
_LIKELY = np.exp(-0.5 * np.log2(_BPM / 140) ** 2)
# How like itself a beat later the sound must be, from 0 to 1, to find a tempo and to keep it.
# Speech reaches about 0.06.
_FINDS, _KEEPS = 0.085, 0.06
_LATE_STEPS = 1.5  # a rise is seen this long after its sound


class Tempo:
    def __init__(self) -> None:
        self.bpm: float | None = None
        self.beats = 0.0
        self._powers = np.zeros((_MEMORY, BANDS))
        self._steps = 0
        self._likeness = np.zeros(_LAGS.shape)
        self._choice = 0
        self._behind = 0.0  # beats that are still to be made up

    def forget(self) -> None:
        """Drops the tempo after a gap, as another song may follow."""
        self.bpm, self._steps = None, 0

    def step(self, bands: NDArray[np.float64]) -> None:
        self._powers[self._steps % _MEMORY] = bands
        self._steps += 1
        if self.bpm:  # the count never jumps or runs backwards
            pace = self.bpm / 60 * STEP_S
            nudge = min(max(0.06 * self._behind, -pace / 2), pace / 2)
            self._behind -= nudge
            self.beats += pace + nudge
        if self._steps >= _FIRST and (self._steps - _FIRST) % _EVERY == 0:
            rises = self._rises()
            self._judge(rises)
            if self.bpm:
                self._align(rises @ _ON_THE_BEAT)

    def _rises(self) -> NDArray[np.float64]:
        powers = np.roll(self._powers, -self._steps, axis=0)[-self._steps :]
        usual = powers.mean(axis=0)
        loudness = np.log(powers + (0.5 * usual + 1e-3 * usual.mean() + 1e-15))
        rises = np.add.reduceat(np.maximum(loudness[2:] - loudness[:-2], 0), _VOICES, axis=1)
        return np.asarray((rises - rises.mean(axis=0)) / (rises.std(axis=0) + 0.05))

    def _judge(self, rises: NDArray[np.float64]) -> None:
        count = len(rises)
        spectrum = (np.abs(np.fft.rfft(rises, _FFT, axis=0)) ** 2).mean(axis=1) * _PASSED
        sums = np.fft.irfft(spectrum, _FFT * _FINER)[_LAGS] * _FINER
        likeness = sums / np.maximum(count - _LAGS / _FINER, count / 2)
        self._likeness += (likeness - self._likeness) * (0.2 if count == _MEMORY - 2 else 1)
        fit = _WEIGHTS @ self._likeness
        scores = fit * _LIKELY
        # Where every half beat is like the beat, the halves are the beats.
        scores[(self._likeness[0] > 0.85 * self._likeness.max(axis=0)) & (_BPM[-1] / 2 > _BPM)] *= (
            0.8
        )
        if self.bpm:  # a rival has to be clearly better
            scores[max(self._choice - 10, 0) : self._choice + 11] *= 1.1
        self._choice = int(scores.argmax())
        # Chance gives more likeness in a shorter time.
        needed = (_KEEPS if self.bpm else _FINDS) * _MEMORY / count
        self.bpm = float(_BPM[self._choice]) if fit[self._choice] > needed else None

    def _align(self, rises: NDArray[np.float64]) -> None:
        phases = np.arange(32) / 32  # of a beat, since the last one
        back = np.arange(8)[:, None]
        ages = (phases + back) * _PERIODS[self._choice] - _LATE_STEPS
        found = np.interp(ages, np.arange(len(rises)), rises[::-1], left=0, right=0)
        scores = (np.maximum(found, 0) * 0.85**back).sum(axis=0)
        errors = (phases - self.beats + 0.5) % 1 - 0.5
        self._behind = float(errors[(scores * (1 - 0.4 * np.abs(errors))).argmax()])
