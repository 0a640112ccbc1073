"""What a strip's thread is given to draw with and send to."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from edge_agent.lights.state import StripState
from edge_agent.model.config import StripConfig
from edge_agent.outputs import Output
from edge_agent.outputs.plan import Plan
from edge_agent.render.power import Frame


class Frames(Protocol):
    """A `Renderer`, or what stands in for one."""

    fps: float
    moving: bool
    streaming: bool
    foreseeable: bool

    def show(self, state: StripState, now: float) -> None: ...
    def frame(self, now: float, stream: NDArray[np.uint8] | None = None) -> Frame: ...


@dataclass(frozen=True, kw_only=True, eq=False)
class Pipeline:
    """All that changes with a strip's settings."""

    strip: StripConfig
    plan: Plan
    renderer: Frames
    open: Callable[[], Output]
