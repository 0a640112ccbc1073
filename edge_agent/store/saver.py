"""Saves on a thread of its own, and seldom, to spare the SD card."""

import contextlib
import math
import threading
import time

from edge_agent.errors import Fault
from edge_agent.store.file import StateFile
from edge_agent.store.format import Saved

QUIET_S = 1.5  # a change is saved once no other has followed it for this long
LONGEST_WAIT_S = 30  # for changes that keep coming
RETRY_S = 10


class Saver:
    def __init__(self, file: StateFile, fault: Fault) -> None:
        self._file = file
        self._fault = fault
        self._changed = threading.Condition()
        self._waiting: Saved | None = None
        self._due = math.inf
        self._latest_due = math.inf
        self._closing = False
        self._thread = threading.Thread(target=self._run, name="saver", daemon=True)
        self._thread.start()

    def save(self, saved: Saved, *, at_once: bool = False) -> None:
        now = time.monotonic()
        with self._changed:
            was_due = self._due
            self._waiting = saved
            self._latest_due = min(self._latest_due, now if at_once else now + LONGEST_WAIT_S)
            self._due = min(self._latest_due, now + QUIET_S)
            if self._due < was_due:
                self._changed.notify()

    def close(self, saved: Saved) -> None:
        with self._changed:
            self._closing = True
            self.save(saved, at_once=True)
        self._thread.join(10)

    def _run(self) -> None:
        while True:
            saved, last = self._next()
            try:
                self._file.write(saved)
                self._fault("disk", None)
            except Exception as error:  # whatever it is, this thread must live to try again
                self._retry(saved)
                with contextlib.suppress(MemoryError):
                    self._fault("disk", self._complaint(error))
            if last:
                return

    def _complaint(self, error: Exception) -> str:
        cause, until = type(error).__name__, "another try succeeds"
        if isinstance(error, OSError):
            cause, until = str(error.strerror), "the disk has room and is writable"
        return (
            f"cannot save {self._file.path} ({cause}); the lights carry on, but "
            f"changes won't survive a restart until {until}"
        )

    def _next(self) -> tuple[Saved, bool]:
        with self._changed:
            while self._waiting is None or time.monotonic() < self._due:
                self._changed.wait(self._due - time.monotonic() if self._waiting else None)
            saved, self._waiting = self._waiting, None
            self._due = self._latest_due = math.inf
            return saved, self._closing

    def _retry(self, saved: Saved) -> None:
        with self._changed:
            if self._waiting is None:
                self._waiting, self._due = saved, time.monotonic() + RETRY_S
