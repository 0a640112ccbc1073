"""What a light shows, apart from its brightness. Equal sources give equal pictures."""

from dataclasses import dataclass, replace

from edge_agent.lights.look import Stroke
from edge_agent.render.color import Light


@dataclass(frozen=True, kw_only=True)
class Clock:
    """An effect's own time. A new rate takes over from where the old one had got to."""

    since: float
    rate: float
    offset_s: float = 0

    def read(self, now: float) -> float:
        return self.offset_s + max(0, now - self.since) * self.rate

    def at_rate(self, rate: float, now: float) -> "Clock":
        if rate == self.rate:
            return self
        return replace(self, since=now, rate=rate, offset_s=self.read(now))


@dataclass(frozen=True, kw_only=True)
class Solid:
    light: Light


@dataclass(frozen=True, kw_only=True)
class Painting:
    light: Light  # under the strokes
    strokes: tuple[Stroke, ...]


@dataclass(frozen=True, kw_only=True)
class Lettering:
    light: Light
    text: str
    clock: Clock | None  # None stands still


@dataclass(frozen=True, kw_only=True)
class Animation:
    light: Light  # shown instead if the effect fails
    effect: str
    span: str  # the light over whose pixels it is drawn
    color: tuple[float, ...]
    intensity: int
    palette: str
    clock: Clock


Source = Solid | Painting | Lettering | Animation
_MOVING = (Animation, Lettering)


def clock_of(source: Source) -> Clock | None:
    return source.clock if isinstance(source, _MOVING) else None


def with_clock(source: Source, clock: Clock) -> Source:
    return replace(source, clock=clock) if isinstance(source, _MOVING) else source


def performance(source: Source) -> tuple[str, str] | None:
    """Sources that agree in this are one running show with other settings, and share a clock."""
    if isinstance(source, Animation):
        return source.effect, source.span
    return ("", source.text) if isinstance(source, Lettering) and source.clock else None
