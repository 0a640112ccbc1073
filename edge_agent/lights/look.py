"""How one light is set."""

from dataclasses import dataclass

from edge_agent.checks import Rgb

Rgbw = tuple[int, int, int, int]

NO_EFFECT = "off"  # Home Assistant's own word
MIXED = "Mixed"
PAINTING = "Painting"
TEXT = "Text"
DEFAULT_PALETTE = "Default"
MIN_KELVIN = 2000
MAX_KELVIN = 6500
MAX_TRANSITION_S = 7 * 24 * 3600


@dataclass(frozen=True, kw_only=True)
class Stroke:
    """A painted range, in the chain's own pixel numbers."""

    start: int
    pixels: int
    colors: tuple[Rgb, ...]

    @property
    def end(self) -> int:
        return self.start + self.pixels


@dataclass(frozen=True, kw_only=True)
class Look:
    on: bool = False
    brightness: int = 255
    color: Rgbw = (255, 255, 255, 0)
    kelvin: int | None = 2700  # while set, it stands in for `color`
    effect: str = NO_EFFECT
    whole: bool = True  # the effect spans the strip, and a segment shows its part of that
    speed: int = 50
    intensity: int = 50
    palette: str = DEFAULT_PALETTE
    text: str = ""
    painting: tuple[Stroke, ...] = ()

    @property
    def tint(self) -> Rgbw | int:
        return self.kelvin or self.color


def pace(speed: int) -> float:
    """How fast an effect's clock runs: a quarter at speed 0, and four times at 100."""
    return float(2 ** ((speed - 50) / 25))
