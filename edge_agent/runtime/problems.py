"""Logs and publishes refusals and faults, at a bounded rate."""

import logging
import time
from collections import deque
from collections.abc import Callable

_LOGGER = logging.getLogger(__name__)


class Ration:
    """Allows `burst` at once, and `per_second` in the long run."""

    def __init__(self, *, burst: int, per_second: float) -> None:
        self._burst = burst
        self._per_second = per_second
        self._left = float(burst)
        self._at = time.monotonic()

    def allows(self) -> bool:
        now = time.monotonic()
        self._left = min(self._burst, self._left + (now - self._at) * self._per_second)
        self._at = now
        if self._left < 1:
            return False
        self._left -= 1
        return True


class Problems:
    """Any thread may report. The lights' owner takes what is to be published."""

    def __init__(self, wake: Callable[[], None]) -> None:
        self.unpublished: deque[dict[str, str | None]] = deque(maxlen=64)
        self._wake = wake
        self._publishing = Ration(burst=60, per_second=3)
        # Faults have a ration of their own, so that a flood of bad commands can't hide one.
        self._logging = {kind: Ration(burst=60, per_second=0.1) for kind in (False, True)}
        self._unlogged = 0

    def report(self, error: str, light: str | None = None, *, refusal: bool = False) -> None:
        if self._logging[refusal].allows():
            skipped = f" (and {self._unlogged} more not logged)" if self._unlogged else ""
            self._unlogged = 0
            _LOGGER.warning("%s%s%s", f"{light}: " if light else "", error, skipped)
        else:
            self._unlogged += 1
        if not refusal or self._publishing.allows():
            self.unpublished.append({"light": light, "error": error})
            self._wake()
