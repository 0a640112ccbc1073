"""Rounds light to bytes without losing what lies between two of them.

Each pixel rounds up at a threshold of its own, spread evenly along the strip. So a dim fade moves
one pixel at a time instead of all at once, and a still picture gives the same bytes for ever.
"""

import numpy as np
from numpy.typing import NDArray

from edge_agent.render.effects.base import Floats

_GOLDEN = (5**0.5 - 1) / 2  # its multiples are even over any run of pixels
_PHASES = (0, 0.5, 0.25, 0.75)


class Dither:
    def __init__(self, pixels: int, channels: int) -> None:
        places = 0.5 + _GOLDEN * np.arange(pixels).repeat(channels).reshape(pixels, channels)
        # Kept clear of 0 and 1, so that a whole number survives floating-point error.
        self._thresholds = [
            (0.002 + 0.996 * ((places + phase) % 1)).astype(np.float32) for phase in _PHASES
        ]

    def round(self, light: Floats, gain: float, phase: int = 0) -> NDArray[np.uint8]:
        """Counting `phase` up each frame dithers in time too, which needs a high frame rate."""
        values = light * gain
        values += self._thresholds[phase % len(_PHASES)]
        return values.astype(np.uint8)
