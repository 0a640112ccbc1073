"""How loud the sound has lately been, which is what fills a meter."""

import numpy as np
from numpy.typing import NDArray

# A loudness lasts if it is reached in half of the last eight blocks, as by a beat of 60 a minute.
_BLOCK_S, _BLOCKS, _REACHED_IN = 0.5, 8, 4
_LASTING_FADES = 10 ** (-0.4 / 10)  # 0.4 dB a second, so a quiet passage looks quiet
_BRIEF_FADES = 10 ** (-8 / 10)  # so the music is back soon after a clap


class Gain:
    def __init__(self, figures: int) -> None:
        self._blocks = np.zeros((_BLOCKS, figures))  # the peaks of each, the newest first
        self._block_s = 0.0
        self._lasting = np.zeros(figures)
        self._loudest = np.zeros(figures)

    def wait(self, seconds: float) -> None:
        self._loudest *= _BRIEF_FADES**seconds
        self._block_s += seconds
        if self._block_s >= _BLOCK_S:
            reached = np.sort(self._blocks, axis=0)[-_REACHED_IN]
            self._lasting = np.maximum(self._lasting * _LASTING_FADES**self._block_s, reached)
            self._blocks[1:] = self._blocks[:-1]
            self._blocks[0] = self._block_s = 0

    def hear(self, powers: NDArray[np.float64]) -> NDArray[np.float64]:
        """Gives the power that counts as full, for each figure."""
        np.maximum(self._blocks[0], powers, out=self._blocks[0])
        np.maximum(self._loudest, powers, out=self._loudest)
        return np.maximum(self._loudest, self._lasting)
