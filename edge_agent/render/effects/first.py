"""The first effects."""

import math

import numpy as np

from edge_agent.render.effects.base import Canvas, Draw, Floats, Knobs, effect
from edge_agent.render.effects.shading import bump, clamp, shade, tint
from edge_agent.render.effects.space import along, repeats, stretch, wrap


@effect("Rainbow", category="colour", controls=("speed", "intensity", "palette"))
def rainbow(canvas: Canvas) -> Draw:
    """Every colour in turn, flowing along the strip."""
    x = along(canvas)
    return lambda t, knobs: knobs.palette.around(x * (1 + int(knobs.intensity**3 * 5)) - t / 8 % 1)


@effect("Breathing", category="calm", controls=("color", "speed", "intensity"))
def breathing(canvas: Canvas) -> Draw:
    """Swells and fades at the pace of a resting breath."""
    ones = np.ones(canvas.width, dtype=np.float32)

    def draw(t: float, knobs: Knobs) -> Floats:
        depth = (0.3 + 0.7 * knobs.intensity) * math.sin(t * math.pi / 6) ** 2
        return tint(knobs.color * (1 - depth), ones)

    return draw


@effect(
    "Candle", category="calm", controls=("speed", "intensity", "palette"), palette="Candlelight"
)
def candle(canvas: Canvas) -> Draw:
    """A warm flame that wavers."""
    ones = np.ones(canvas.width, dtype=np.float32)

    def draw(t: float, knobs: Knobs) -> Floats:
        heat = ones * (1 - 0.5 * knobs.intensity * (math.sin(t * 4.3) * math.sin(t * 1.7)) ** 2)
        return shade(knobs.palette.at(heat), heat)

    return draw


@effect("Comet", category="motion", controls=("color", "speed", "intensity"))
def comet(canvas: Canvas) -> Draw:
    """A bright head with a long, fading tail."""
    x, lap = along(canvas), 3 * stretch(canvas)

    def draw(t: float, knobs: Knobs) -> Floats:
        behind = wrap((t / lap + 0.3) % 1 - x)
        return tint(knobs.color, clamp(1 - behind / (0.1 + 0.7 * knobs.intensity)))

    return draw


@effect("Scanner", category="motion", controls=("color", "speed", "intensity"))
def scanner(canvas: Canvas) -> Draw:
    """An eye that sweeps from end to end."""
    x, lap = along(canvas), 4 * stretch(canvas)

    def draw(t: float, knobs: Knobs) -> Floats:
        eye = 0.5 + 0.5 * math.sin(t / lap * math.tau)
        return tint(knobs.color, bump((x - eye) / (0.05 + 0.3 * knobs.intensity)))

    return draw


@effect("Chase", category="motion", controls=("color", "speed"))
def chase(canvas: Canvas) -> Draw:
    """Lights that run after each other."""
    x = along(canvas) * repeats(canvas, 12)
    return lambda t, knobs: tint(knobs.color, bump(4 * wrap(x - t % 1) - 2))
