"""How one light is set."""

from dataclasses import dataclass, field, fields, replace
from typing import Any

from edge_agent.checks import Tint
from edge_agent.model.limits import DEFAULT_PALETTE as DEFAULT_PALETTE
from edge_agent.model.limits import MAX_TRANSITION_S as MAX_TRANSITION_S

NO_EFFECT = "off"  # Home Assistant's own word
MIXED = "Mixed"  # the effect that a strip reports while its zones differ
PAINTING = "Painting"
TEXT = "Text"
CUSTOM_PALETTE = "Custom"  # the look's own `colors`
BLACK = (0, 0, 0)
OVER_S = 1e6  # a clock with this offset is that of an effect that has ended

Color = tuple[int, ...]  # red, green and blue, then any of white, or of cold and warm white


@dataclass(frozen=True, kw_only=True)
class Stroke:
    """A painted range, in the strip's own pixel numbers. It may reach past either end."""

    start: int
    pixels: int
    colors: tuple[Tint, ...] = ()
    # These three are for where several zones have become one painting. See `zones`.
    tint: Color | int | None = None  # in place of `colors`: what a zone's solid colour was
    level: float = 1  # its share of the look's brightness
    clip: tuple[int, int] | None = None  # the start and length of the part that is left of it

    @property
    def shown(self) -> tuple[int, int]:
        """Its first pixel, and the one past its last."""
        start, pixels = self.clip or (self.start, self.pixels)
        return start, start + pixels


@dataclass(frozen=True, kw_only=True)
class Clock:
    """An effect's own time. A new rate takes over from where the old one had got to."""

    since: float
    rate: float
    offset_s: float = 0

    def read(self, now: float) -> float:
        return self.offset_s + max(0, now - self.since) * self.rate

    def reaches(self, reading_s: float) -> float:
        """The time at which it shows that reading."""
        return self.since + (reading_s - self.offset_s) / self.rate

    def at_rate(self, rate: float, now: float) -> "Clock":
        if rate == self.rate:
            return self
        return replace(self, since=now, rate=rate, offset_s=self.read(now))


@dataclass(frozen=True, kw_only=True)
class Join:
    """A light's place in an effect that it shares with others, perhaps on other Pis."""

    epoch: float  # the Unix time at which the effect's time was 0
    start: int = 0
    total: int | None = None  # None: each light shows the whole effect
    reverse: bool = False


@dataclass(frozen=True, kw_only=True)
class Look:
    on: bool = False
    brightness: float = 255  # unrounded, so that zones keep their proportions through any dimming
    color: Color = (255, 255, 255)
    kelvin: int | None = 2700  # while set, it stands in for `color`
    effect: str = NO_EFFECT
    whole: bool = True  # the effect spans the strip, and a segment shows its part of that
    speed: int = 50
    intensity: int = 50
    palette: str = DEFAULT_PALETTE
    colors: tuple[Tint, ...] = ()  # of the palette "Custom"
    size: int = 1  # so many pixels act as one,
    gap: int = 0  # and then so many stay dark
    background: Tint | None = None  # behind an effect's dark parts
    paused: bool = False
    held_s: float | None = None  # the effect's time in the picture that a pause holds
    text: str = ""
    before_text: tuple[bool, str] = (True, NO_EFFECT)  # `on` and `effect` for when the text ends
    painting: tuple[Stroke, ...] = field(default=(), hash=False)  # thousands are slow to hash
    join: Join | None = None
    clock: Clock | None = None  # of an effect or a text, once it has begun
    place: tuple[int, int] | None = None  # the start and length of the zone that it is for

    @property
    def level(self) -> int:
        """The brightness that is reported and shown."""
        return max(1, round(self.brightness))

    @property
    def tint(self) -> Color | int:
        """The colour temperature, or else the colour."""
        return self.kelvin or self.color

    @property
    def moves(self) -> bool:
        return self.effect not in (NO_EFFECT, PAINTING)

    @property
    def spacing(self) -> tuple[int, int]:
        return self.size, self.gap

    @property
    def picture(self) -> tuple[object, ...]:
        """What is drawn, whatever its colour, brightness and knobs."""
        details = {NO_EFFECT: None, PAINTING: self.painting, TEXT: self.text}
        return self.effect, details.get(self.effect, (self.whole, self.join))

    @property
    def own_colors(self) -> tuple[Tint, ...]:
        return self.colors if self.palette == CUSTOM_PALETTE else ()

    def reachable(self) -> "Look":
        """What a scene keeps: not the clock, nor a painting that something has replaced."""
        look = self if self.effect == TEXT else reset(self, "before_text")
        painted = PAINTING in (look.effect, look.before_text[1])
        return reset(look, "clock", *([] if painted else ["painting"]))

    def showing(self) -> "Look":
        """What a preset keeps: no painting, text or colours that don't show."""
        dark_painting = self.effect == PAINTING and not self.on
        look = replace(self, effect=NO_EFFECT if dark_painting else self.effect)
        if look.effect != TEXT:
            look = reset(look, "text")
        elif look.before_text[1] == PAINTING:
            look = replace(look, before_text=(False, NO_EFFECT))
        return replace(look.reachable(), colors=look.own_colors)


_DEFAULTS = {each.name: each.default for each in fields(Look)}


def reset(look: Look, *names: str) -> Look:
    """The look with these fields at their defaults."""
    defaults: dict[str, Any] = {name: _DEFAULTS[name] for name in names}
    return replace(look, **defaults)


def pace(speed: int) -> float:
    """How fast an effect's clock runs: a quarter at speed 0, and four times at 100."""
    return float(2 ** ((speed - 50) / 25))
