"""Runs the settings actions in order. One that reads a file is prepared on another thread.

A large map takes a small Pi a minute, in which the owner must still obey and feed the watchdog.
"""

import threading
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from edge_agent.errors import Cause, CommandError
from edge_agent.runtime.inbox import Inbox
from edge_agent.runtime.problems import refusal_for

MAX_WAITING = 8

Answer = dict[str, Any] | None
Change = Callable[[float], Answer]  # takes the time, and runs on the owner's thread


@dataclass(frozen=True, kw_only=True)
class QueuedAction:
    prepare: Callable[[], Change]  # changes nothing, and may raise `CommandError`
    slow: bool
    done: Callable[[str | None, Answer], None]  # takes the cause of a refusal, or the answer


class ActionQueue:
    def __init__(self, inbox: Inbox) -> None:
        self._inbox = inbox
        self._waiting: deque[QueuedAction] = deque()  # the first is under way

    def add(self, action: QueuedAction) -> None:
        if len(self._waiting) >= MAX_WAITING:
            raise CommandError(
                Cause("a file is still being read; try again when that is done", "busy")
            )
        self._waiting.append(action)
        if len(self._waiting) == 1:
            self._begin()

    def _begin(self) -> None:
        action = self._waiting[0]
        if action.slow:
            threading.Thread(
                target=lambda: self._inbox.call(partial(self._end, _prepared(action))),
                name="reader",
                daemon=True,
            ).start()
        else:
            self._end(_prepared(action))

    def _end(self, outcome: Change | Exception) -> None:
        action, error, answer = self._waiting.popleft(), None, None
        try:
            if isinstance(outcome, Exception):
                raise outcome
            answer = outcome(time.monotonic())
        except Exception as failure:
            error = refusal_for(failure)
        action.done(error, answer)
        if self._waiting:
            self._begin()


def _prepared(action: QueuedAction) -> Change | Exception:
    try:
        return action.prepare()
    except Exception as error:  # for the owner's thread to raise
        return error
