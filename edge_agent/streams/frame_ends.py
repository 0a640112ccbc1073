"""Tells which universes make up one frame, in whatever order a sender sends them."""

import math
from collections import deque

FRAME_WAIT_S = 0.025  # from a frame's first universe, for the others or for its sync
_BURST_S = 0.002  # packets that are closer than this were sent together


class FrameEnds:
    """A frame is whole once it has the universes that were in two of the three frames before.

    So one lost packet changes nothing, and a universe that is seldom sent is not waited for.
    """

    def __init__(self, universes: range) -> None:
        self._earlier = deque([set(universes)] * 3, maxlen=3)
        self._frame: set[int] = set()
        self._missing = set(universes)
        self._heard = -math.inf
        self._ending_gap_s = FRAME_WAIT_S

    @property
    def whole(self) -> bool:
        return not self._missing

    def add(self, universe: int, now: float) -> bool:
        """Whether this universe begins a new frame."""
        gap_s, self._heard = now - self._heard, now
        begins = universe in self._frame or gap_s > (_BURST_S if self.whole else self._ending_gap_s)
        if begins and self._frame:
            self._earlier.append(self._frame)
            first, second, third = self._earlier
            self._frame, self._missing = set(), first & second | first & third | second & third
            # The longest silence lies between frames. Without this, one lost packet would pair
            # the end of every frame with the start of the next.
            self._ending_gap_s = min(max(2 * gap_s, _BURST_S), FRAME_WAIT_S)
        self._frame.add(universe)
        self._missing.discard(universe)
        return begins
