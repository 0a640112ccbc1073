"""What a light shows, apart from its brightness. Equal sources give equal pictures."""

from dataclasses import dataclass, field

from edge_agent.checks import Tint
from edge_agent.lights.look import Clock, Join, Stroke
from edge_agent.render.color import Light


@dataclass(frozen=True, kw_only=True)
class Solid:
    light: Light


@dataclass(frozen=True, kw_only=True)
class Dotted:
    """A colour with gaps."""

    light: Light
    span: str
    join: Join | None
    spacing: tuple[int, int]  # the look's size and gap


@dataclass(frozen=True, kw_only=True)
class Painting:
    light: Light  # under the strokes
    strokes: tuple[Stroke, ...] = field(hash=False)
    brightness: float | None = None  # only if a stroke has a share of it, which is not linear


@dataclass(frozen=True, kw_only=True)
class Lettering:
    light: Light
    text: str
    clock: Clock | None  # None stands still
    icon: bytes = b""  # a square of red, green and blue


@dataclass(frozen=True, kw_only=True)
class Animation:
    light: Light  # shown if the effect fails; on whites alone, it is drawn in shades of this
    effect: str
    span: str  # the light over whose pixels it is drawn
    join: Join | None
    color: tuple[float, ...]
    intensity: int
    palette: str | tuple[Tint, ...]  # its name, or its colours
    spacing: tuple[int, int]
    background: Light | None
    clock: Clock  # with a rate of 0 if the picture stands still


Source = Solid | Dotted | Painting | Lettering | Animation
_MOVING = (Animation, Lettering)


def clock_of(source: Source) -> Clock | None:
    """None unless it moves."""
    clock = source.clock if isinstance(source, _MOVING) else None
    return clock if clock and clock.rate else None
