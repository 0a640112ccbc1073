"""Shows a test pattern in place of a strip's looks."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from edge_agent.lights.state import StripState
from edge_agent.model.config import StripConfig
from edge_agent.outputs.patterns import Pattern
from edge_agent.render.power import Frame, Gaps, Limiter
from edge_agent.render.renderer import USUAL_FPS
from edge_agent.render.supply import Supplies

_BRIGHTNESS = 0.25  # someone is looking at it from close by


class PatternRenderer:
    fps: float = USUAL_FPS
    streaming = False
    foreseeable = False  # it may be ended at any time

    def __init__(
        self, pattern: Pattern, strip: StripConfig, supply: Supplies, gaps: Gaps, start: float
    ) -> None:
        self.moving = True
        self._pattern = pattern
        self._start = start
        self._limiter = Limiter(replace(strip, skip=(), group=1), supply, gaps)  # of every LED
        self._still = ((range(strip.pixels), True),)

    def show(self, state: StripState, now: float) -> None:
        """The looks wait until it is over."""

    def frame(self, now: float, stream: NDArray[np.uint8] | None = None) -> Frame:
        done = min(1, (now - self._start) / self._pattern.seconds)
        self.moving = done < 1
        light = self._pattern.draw(done).astype(np.float32)
        return self._limiter.finish(light, _BRIGHTNESS, now, 0, 0, parts=self._still)
