"""When a strip's transfers start, and when their frames latch."""

import time
from collections import deque


class Pace:
    """Each duration is the shorter of its last two, so that one hiccup misleads no frame."""

    def __init__(self, frame_s: float) -> None:
        self.draws_s = deque([0.0], maxlen=2)
        self.sends_s = deque([0.0], maxlen=2)
        self._frame_s = frame_s
        self._due = time.monotonic()

    @property
    def setup_s(self) -> float:
        """What an output adds to the wire's time. rpi_ws281x makes its waveform then."""
        return max(0, min(self.sends_s) - self._frame_s)

    def restart(self) -> None:
        self._due = time.monotonic()

    def wait(self, period_s: float) -> None:
        """Returns when the next transfer is due."""
        self._due += period_s
        if (ahead_s := self._due - time.monotonic()) > 0:
            time.sleep(ahead_s)
        elif ahead_s < -period_s:
            self._due -= ahead_s  # too late to catch up

    def starts(self, count: int, period_s: float) -> list[float]:
        """The start times of the transfers that follow one that starts now."""
        now, send_s = time.monotonic(), self._frame_s + self.setup_s
        return [max(self._due + n * period_s, now + n * send_s) for n in range(1, count + 1)]

    def times(self, start: float, now: float) -> tuple[float, float]:
        """When a frame that is wanted for `start` and drawn from `now` will start, and latch."""
        start = max(start, now + min(self.draws_s))
        return start, start + self._frame_s + self.setup_s
