"""Places on the cone of a tree that is 1 high: x to the right, y up and z to the front."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from edge_agent.config.formats.shape import Point

Floats = NDArray[np.floating]


@dataclass(frozen=True, kw_only=True)
class Cone:
    foot: float  # the radius there
    top: float

    def heights(self, shares: Floats, turns: float) -> Floats:
        """How high a string has come after these shares of its length, from the foot.

        Its windings are evenly apart, so the wide ones take more of it.
        """
        steps = np.linspace(0, 1, 201)
        radii = self._radii((steps[1:] + steps[:-1]) / 2)
        lengths = np.hypot(2 * np.pi * turns * radii, np.hypot(1, self.foot - self.top)).cumsum()
        return np.interp(shares, np.append(0, lengths / lengths[-1]), steps)

    def points(self, turns: Floats, heights: Floats, *, flat: bool = False) -> list[Point | None]:
        """`turns` count from the front towards the right. A flat tree's edges are at a quarter."""
        radii, angles = self._radii(heights), 2 * np.pi * turns
        across, ahead = (4 * turns, 0 * turns) if flat else (np.sin(angles), np.cos(angles))
        places = np.stack([radii * across, heights, radii * ahead], axis=1).round(6).tolist()
        return [Point(x, y, f"pixel {n}", z) for n, (x, y, z) in enumerate(places)]

    def _radii(self, heights: Floats) -> Floats:
        return self.foot + (self.top - self.foot) * heights
