"""Frames for whoever is watching, and only while they do."""

import math

from edge_agent.model.channels import channels_of
from edge_agent.model.config import StripConfig
from edge_agent.render.power import Frame

WATCH_S = 10
FPS = 15


class Preview:
    def __init__(self) -> None:
        self.due = math.inf
        self._until = 0.0
        self._sent: bytes | None = None

    def watch(self, now: float) -> None:
        self._until = now + WATCH_S
        self._sent = None  # a new watcher needs a still picture too
        if self.due == math.inf:
            self.due = now

    def take(self, strip: StripConfig, frame: Frame | None, now: float) -> bytes | None:
        if now < self.due:
            return None
        self.due = now + 1 / FPS if now < self._until else math.inf
        if frame is None:
            return None
        seen = frame.pixels if frame.seen is None else frame.seen
        pixels = channels_of(strip).to_rgb(seen).tobytes()
        if pixels == self._sent:
            return None
        self._sent = pixels
        return pixels
