"""How other threads hand work to the one that owns the lights."""

import contextlib
import queue
import threading
from collections import deque
from collections.abc import Callable

from edge_agent.mqtt.connection import Message

MAX_MESSAGES = 2048
MAX_BYTES = 8 << 20
Job = Callable[[], None]


class Inbox:
    def __init__(self) -> None:
        self._jobs: queue.SimpleQueue[Job | None] = queue.SimpleQueue()
        self._lock = threading.Lock()
        self._messages: deque[Message] = deque()
        self._bytes = 0
        self._dropped = 0

    def call(self, job: Job) -> None:
        """Safe in a signal handler too."""
        self._jobs.put(job)

    def post(self, message: Message) -> None:
        """When it is full the oldest message goes, so that the last command always wins."""
        with self._lock:
            if not self._messages:
                self._jobs.put(None)
            self._messages.append(message)
            self._bytes += len(message.payload)
            while len(self._messages) > MAX_MESSAGES or self._bytes > MAX_BYTES:
                self._bytes -= len(self._messages.popleft().payload)
                self._dropped += 1

    def run_jobs(self, wait_s: float) -> None:
        """Waits for anything to do, and runs the calls that have come."""
        with contextlib.suppress(queue.Empty):
            job = self._jobs.get(timeout=0 if self._messages else max(0, wait_s))
            for _ in range(MAX_MESSAGES):
                if job:
                    job()
                job = self._jobs.get_nowait()
            if job:
                job()

    def take(self) -> Message | None:
        with self._lock:
            if not self._messages:
                return None
            self._bytes -= len(self._messages[0].payload)
            return self._messages.popleft()

    def take_dropped(self) -> int:
        with self._lock:
            dropped, self._dropped = self._dropped, 0
            return dropped
