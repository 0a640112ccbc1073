"""Logs and publishes refusals and faults, at a bounded rate, and lists the faults that last."""

import logging
import threading
import time
from collections import deque
from collections.abc import Callable

from edge_agent.errors import Cause, CommandError

_LONGEST_FAULT = 1000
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


_TRACEBACKS = Ration(burst=3, per_second=1 / 600)


def refusal_for(failure: Exception) -> Cause:
    """Whatever goes wrong with a message costs only that message."""
    if isinstance(failure, CommandError):
        return failure.cause
    if _TRACEBACKS.allows():
        _LOGGER.error("a message could not be handled", exc_info=failure)
    return Cause(
        f"the agent failed on this message ({type(failure).__name__}), and changed nothing; "
        "please report that, with the agent's log"
    )


class Problems:
    """Any thread may report. The lights' owner takes what is to be published."""

    def __init__(self, wake: Callable[[], None]) -> None:
        self.unpublished: deque[dict[str, str | None]] = deque(maxlen=64)
        self._wake = wake
        self._publishing = Ration(burst=60, per_second=3)
        # Faults have a ration of their own, so that a flood of bad commands can't hide one.
        self._logging = {kind: Ration(burst=60, per_second=0.1) for kind in (False, True)}
        self._unlogged = 0
        self._standing: dict[str, tuple[str, Callable[[], bool] | None]] = {}
        self._lock = threading.Lock()

    def fault(
        self,
        key: str,
        message: str | None,
        /,
        *,
        until: Callable[[], bool] | None = None,
        light: str | None = None,
    ) -> None:
        """See `Fault`. Saying the same again costs nothing."""
        with self._lock:
            before, _ = self._standing.get(key, (None, None))
            if message is None:
                self._standing.pop(key, None)
            else:
                self._standing[key] = message, until
        if message != before:
            if message:
                self.report(message, light)
            self._wake()

    def standing(self) -> list[dict[str, str]]:
        with self._lock:
            return [
                {"id": key, "message": message[:_LONGEST_FAULT]}
                for key, (message, _) in self._standing.items()
            ]

    def review(self) -> None:
        """Drops the faults whose `until` has come."""
        with self._lock:
            asked = list(self._standing.items())
        for key, fault in asked:
            if fault[1] and fault[1]():  # outside the lock, as it may wait for a disk
                with self._lock:
                    if self._standing.get(key) is fault:
                        del self._standing[key]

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
