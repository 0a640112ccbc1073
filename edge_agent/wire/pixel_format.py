"""Which channels a pixel has, and their order on the wire."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

# The columns of a frame: red, green, blue, white (the warm one of two) and cold white. A frame has
# them up to the last that its strip has, so a column means the same on every strip.
COLUMNS = "RGBWC"
WHITE, COLD = 3, 4
UNUSED = "X"  # a byte on the wire that lights nothing, and is sent as 0


@dataclass(frozen=True)
class PixelFormat:
    order: str  # a letter for each byte of a pixel on the wire, such as "GRB" or "WXGRBC"

    @cached_property
    def channels(self) -> str:
        """Those that it has, in a frame's order: "RGB", "RGBW", "RGBWC", "WC" or "W"."""
        return "".join(letter for letter in COLUMNS if letter in self.order)

    @property
    def has_color(self) -> bool:
        return "R" in self.order

    @cached_property
    def whites(self) -> int:
        return ("W" in self.order) + ("C" in self.order)

    @property
    def columns(self) -> int:
        """Of a frame. On a strip of whites alone, the first three stay 0."""
        return 3 + self.whites

    @cached_property
    def places(self) -> tuple[tuple[int, int], ...]:
        """For each byte that lights something, its place in a pixel and its column in a frame."""
        letters = enumerate(self.order)
        return tuple((at, COLUMNS.index(letter)) for at, letter in letters if letter != UNUSED)

    def pack(self, frame: NDArray[Any], out: NDArray[Any] | None = None) -> NDArray[Any]:
        """`frame` with its columns in wire order. Unused bytes of `out` are left as they are."""
        if out is None:
            out = np.zeros((len(frame), len(self.order)), frame.dtype)
        for at, column in self.places:
            out[:, at] = frame[:, column]
        return out

    def unpack(self, on_wire: NDArray[Any]) -> NDArray[Any]:
        """The frame that `pack` makes these rows of."""
        frame = np.zeros((len(on_wire), self.columns), on_wire.dtype)
        for at, column in self.places:
            frame[:, column] = on_wire[:, at]
        return frame
