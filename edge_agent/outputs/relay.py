"""When a power relay closes and opens, for strips that each have a thread of their own."""

import contextlib
import threading
import time
from collections.abc import Callable, Hashable, Iterator

from edge_agent.model.config import RelayConfig
from edge_agent.outputs.relay_pin import RelayPin


class Relay:
    """Closed while any of its users wants power, and for `off_delay_s` after that.

    It has no timer: users come by at least once a second, even with a still picture.
    """

    def __init__(self, config: RelayConfig, *, simulated: bool) -> None:
        self._config = config
        self._simulated = simulated
        self._pin: RelayPin | None = None
        self._lock = threading.Lock()
        self._wakers: dict[Hashable, Callable[[], None]] = {}
        self._wanted_by: set[Hashable] = set()
        self._sending = 0
        self._opens_at = 0.0  # once nobody wants power
        self._ready_at: float | None = None  # None while it is open

    @property
    def closed(self) -> bool:
        return self._ready_at is not None

    def ready_at(self, now: float) -> float:
        """The earliest time to send data, if power is asked for now."""
        return self._ready_at or now + self._config.on_delay_s

    def add_strip(self, user: Hashable, wake: Callable[[], None]) -> None:
        """`wake` asks for a frame when the power changes: chips can come up in any colour."""
        with self._lock:
            self._wakers[user] = wake

    def leave(self, user: Hashable) -> None:
        """After the last user, the relay opens at once."""
        with self._lock:
            self._note(user, wanted=False)
            del self._wakers[user]
            if not self._wakers:
                pin, self._pin, self._ready_at = self._pin, None, None
                if pin:
                    pin.release()

    def acquire(self) -> None:
        with self._lock:
            if not (self._pin or self._simulated):
                self._pin = RelayPin(self._config)

    @contextlib.contextmanager
    def power(self, user: Hashable, *, wanted: bool) -> Iterator[float | None]:
        """Gives the time from which data may be sent, or None. It does not open in between."""
        with self._lock:
            self._note(user, wanted=wanted)
            if wanted and not self.closed:
                self._switch(closed=True)
            ready_at = self._ready_at if self._needed() else None
            self._sending += ready_at is not None
        try:
            yield ready_at
        finally:
            with self._lock:
                self._sending -= ready_at is not None
                if self.closed and not self._needed() and not self._sending:
                    self._switch(closed=False)

    def _note(self, user: Hashable, *, wanted: bool) -> None:
        if wanted:
            self._wanted_by.add(user)
        elif user in self._wanted_by:
            self._wanted_by.remove(user)
            self._opens_at = time.monotonic() + self._config.off_delay_s

    def _needed(self) -> bool:
        return bool(self._wanted_by) or time.monotonic() < self._opens_at

    def _switch(self, *, closed: bool) -> None:
        if self._pin:
            self._pin.switch(closed=closed)
        self._ready_at = time.monotonic() + self._config.on_delay_s if closed else None
        for wake in self._wakers.values():
            wake()
