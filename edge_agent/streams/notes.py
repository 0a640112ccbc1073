"""A log that no stream of packets can flood."""

import logging
import time

_LOGGER = logging.getLogger(__package__)
_BURST = 3
_EVERY_S = 600.0


class Notes:
    """Logs each kind of message a few times, then once in ten minutes."""

    def __init__(self) -> None:
        self._spent_until: dict[str, float] = {}

    def log(self, level: int, template: str, *args: object, exc_info: bool = False) -> None:
        now = time.monotonic()
        spent_until = max(self._spent_until.get(template, now), now)
        if spent_until - now <= (_BURST - 1) * _EVERY_S:
            self._spent_until[template] = spent_until + _EVERY_S
            _LOGGER.log(level, template, *args, exc_info=exc_info)
