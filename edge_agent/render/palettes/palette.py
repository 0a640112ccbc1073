"""A named run of colours, and the look-ups that effects make in it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from edge_agent.checks import Tint, White
from edge_agent.model.limits import MAX_COLORS as MAX_COLORS
from edge_agent.render.palettes.blend import between_stops, gradient, has_whites, screen_colors

_STEPS = 2048  # a power of two, so that a mask wraps an index
_SEAM = 1 / 16  # of a loop with stops, for the way from its last colour back to its first


@dataclass(frozen=True)
class Palette:
    name: str
    colors: tuple[Tint, ...]
    stops: tuple[float, ...] | None = None  # where each colour lies, from 0 to 1; None: evenly

    @classmethod
    def from_colors(
        cls, name: str, colors: Sequence[Tint], stops: Sequence[float] | None = None
    ) -> Self:
        """Make a palette from colours, each red, green, blue from 0 to 255, or a `White`."""
        if not 1 <= len(colors) <= MAX_COLORS:
            raise ValueError(f'palette "{name}" has {len(colors)} colours; give 1 to {MAX_COLORS}')
        for color in colors:
            if isinstance(color, White):
                continue
            if len(color) != 3 or not all(0 <= value <= 255 for value in color):
                raise ValueError(f'palette "{name}": {color} is not three numbers from 0 to 255')
        if stops and (len(stops) != len(colors) or sorted([0, *stops, 1]) != [0, *stops, 1]):
            raise ValueError(f'palette "{name}": give each colour a stop, rising from 0 to 1')
        tints = tuple(c if isinstance(c, White) else (c[0], c[1], c[2]) for c in colors)
        return cls(name, tints, tuple(stops) if stops else None)

    @cached_property
    def has_whites(self) -> bool:
        return has_whites(self.colors)

    def at(self, places: NDArray[np.floating[Any]]) -> NDArray[np.float32]:
        """Look up a colour for each place: the first at 0 or less, the last at 1 or more."""
        return self._line.take((places * (_STEPS - 1)).astype(np.intp), axis=0, mode="clip")

    def around(self, turns: NDArray[np.floating[Any]]) -> NDArray[np.float32]:
        """Like `at`, but the last colour blends back into the first, and all repeats every 1."""
        return self._loop.take((turns * _STEPS).astype(np.intp) & (_STEPS - 1), axis=0, mode="clip")

    def color(self, place: float) -> NDArray[np.float32]:
        """Do `at` for one place."""
        return np.array(self._line[min(max(int(place * (_STEPS - 1)), 0), _STEPS - 1)])

    def pick(self, counts: int | NDArray[np.intp]) -> NDArray[np.float32]:
        """Look up the palette's own colours, unblended: 0 is the first, and they repeat."""
        return self._own.take(counts % len(self.colors), axis=0)

    def swatch(self) -> list[str]:
        """Give even samples as "#rrggbb", for a picker."""
        samples = np.rint(self._samples(32 if self.stops else 8) * 255).astype(np.uint8)
        return [f"#{sample.tobytes().hex()}" for sample in samples]

    def _samples(self, count: int) -> NDArray[np.float32]:
        if self.stops:
            return between_stops(self.colors, self.stops, count)
        return gradient(self.colors, count)

    # The tables are made on first use, as most palettes are never shown.
    @cached_property
    def _line(self) -> NDArray[np.float32]:
        return self._samples(_STEPS)

    @cached_property
    def _loop(self) -> NDArray[np.float32]:
        colors = (*self.colors, self.colors[0])
        if not self.stops:
            return gradient(colors, _STEPS + 1)
        stops = [stop * (1 - _SEAM) for stop in (*self.stops, 1)]
        return between_stops((*self.colors, *colors[-2:]), [*stops, 1], _STEPS + 1)

    @cached_property
    def _own(self) -> NDArray[np.float32]:
        return screen_colors(self.colors).astype(np.float32)
