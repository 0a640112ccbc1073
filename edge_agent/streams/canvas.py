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
        self.timeout_s = timeout_s
        self.clear()

    @property
    def hold_s(self) -> float:
        return min(self.timeout_s, HOLD_S)

    def clear(self) -> None:
        """Ends the stream, and forgets its picture."""
        self.live = False
        self.sender: str | None = None  # the one that was admitted
        self.heard = -math.inf
        self.due = math.inf  # when what was written shows, even if its frame is never finished
        self._bytes = bytearray()
        self._ready: bytearray | None = None

    def admit(self, sender: str, now: float) -> bool:
        """Starts afresh for a new sender, unless the last one still holds the strip."""
        if now < self.heard + self.hold_s:
            return False
        self.clear()
        self.sender = sender
        return True

    def covers(self, offset: int, length: int, channels: int) -> bool:
        return max(offset, 0) < min(offset + length, self._pixels * channels)

    def write(self, offset: int, data: bytes, channels: int, now: float, wait_s: float) -> None:
        """Copies in the part of `data` that is on the strip, which `covers` must have found."""
        self._begin(channels, now, wait_s)
        start, end = max(offset, 0), min(offset + len(data), len(self._bytes))
        self._bytes[start:end] = data[start - offset : end - offset]

    def scatter(self, offsets: NDArray[np.intp], data: bytes, channels: int, now: float) -> None:
        """Like `write`, with an offset for each byte."""
        self._begin(channels, now, 0)
        on_strip = (offsets >= 0) & (offsets < len(self._bytes))
        values = np.frombuffer(data, np.uint8)
        np.frombuffer(self._bytes, np.uint8)[offsets[on_strip]] = values[on_strip]

    def _begin(self, channels: int, now: float, wait_s: float) -> None:
        if len(self._bytes) != self._pixels * channels:
            self._bytes = bytearray(self._pixels * channels)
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
        if self._ready is None and self.live and now >= self.heard + self.timeout_s:
            self.clear()
        ready, self._ready = self._ready, None
        return None if ready is None else np.frombuffer(ready, np.uint8).reshape(self._pixels, -1)

    @property
    def deadline(self) -> float:
        """When `take` next has work to do, if no packet comes."""
        return min(self.due, self.heard + self.timeout_s) if self.live else math.inf
