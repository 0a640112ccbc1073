"""The bytes of one strip, as a stream fills them in."""

import math

import numpy as np
from numpy.typing import NDArray

Frame = NDArray[np.uint8]

# A sender that has been quiet this long gives way to another, however long the timeout is.
HOLD_S = 2.5


class Canvas:
    """Collects packets, and keeps the newest whole frame until it is taken."""

    def __init__(self, pixels: int, timeout_s: float) -> None:
        self._pixels = pixels
        self._timeout_s = timeout_s
        self.hold_s = min(timeout_s, HOLD_S)
        self.clear()

    def clear(self) -> None:
        """Ends the stream, and forgets its picture."""
        self.live = False
        self.heard = -math.inf
        self.due = math.inf  # when what was written shows, even if its frame is never finished
        self._bytes = bytearray()
        self._ready: bytearray | None = None

    def covers(self, offset: int, length: int, channels: int) -> bool:
        return max(offset, 0) < min(offset + length, self._pixels * channels)

    def write(self, offset: int, data: bytes, channels: int, now: float, wait_s: float) -> None:
        """Copies in the part of `data` that is on the strip, which `covers` must have found."""
        size = self._pixels * channels
        if len(self._bytes) != size:
            self._bytes = bytearray(size)
        start, end = max(offset, 0), min(offset + len(data), size)
        self._bytes[start:end] = data[start - offset : end - offset]
        self.live = True
        self.heard = now
        self.due = min(self.due, now + wait_s)

    def finish(self) -> None:
        """Makes what was written the newest frame."""
        if self.due < math.inf:
            self._ready = self._bytes.copy()
            self.due = math.inf

    def take(self, now: float) -> Frame | None:
        """The newest frame, once."""
        if now >= self.due:
            self.finish()
        if self._ready is None and self.live and now >= self.heard + self._timeout_s:
            self.clear()
        ready, self._ready = self._ready, None
        return None if ready is None else np.frombuffer(ready, np.uint8).reshape(self._pixels, -1)

    @property
    def deadline(self) -> float:
        """When `take` next has work to do, if no packet comes."""
        return min(self.due, self.heard + self._timeout_s) if self.live else math.inf
