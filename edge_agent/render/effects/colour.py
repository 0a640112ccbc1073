"""Effects that are about the palette itself."""

import math
from functools import lru_cache, partial

import numpy as np

from edge_agent.render.effects.base import PAINTED, Canvas, Draw, Floats, Knobs, effect
from edge_agent.render.effects.chance import Lives, grid_noise, luck, noise, rolls, strip_noise
from edge_agent.render.effects.pictures import solid
from edge_agent.render.effects.shading import clamp, ease, fill, mix, shade
from edge_agent.render.effects.space import along, from_start, nearest, plane, repeats, tiles


@effect(
    "Rainbow",
    category="colour",
    controls=PAINTED,
    aliases=("Rainbow Cycle", "Pride"),
    layout="slant",
    in_space=solid.rainbow,
)
def rainbow(canvas: Canvas) -> Draw:
    """Every colour in turn, flowing along the strip."""
    x = along(canvas)

    def draw(t: float, knobs: Knobs) -> Floats:
        count = 4 ** (2 * knobs.intensity - 1)
        return knobs.palette.around(x * (math.ceil(count) if canvas.ring else count) - t / 8 % 1)

    return draw


@effect(
    "Color Loop",
    category="colour",
    controls=("palette", "speed"),
    aliases=("Colorloop", "Color Cycle", "Color Fade", "Color Changing", "Prism"),
)
def color_loop(canvas: Canvas) -> Draw:
    """The whole strip glides from one colour to the next."""
    return lambda t, knobs: fill(knobs.palette.around(np.array([t / 24 % 1])), canvas.width)


@effect(
    "Gradient",
    category="colour",
    controls=PAINTED,
    palette="Dusk",
    aliases=("Ombre", "Blend", "Blends"),
    layout="slant",
)
def gradient(canvas: Canvas) -> Draw:
    """One smooth blend from end to end, whose colours change very slowly."""
    x = from_start(canvas)

    def draw(t: float, knobs: Knobs) -> Floats:
        angles = x * (0.5 + 3 * knobs.intensity) + (0.5 + t / 60 % 1 * math.tau)
        return knobs.palette.at(0.5 - 0.5 * np.cos(angles))

    return draw


@effect(
    "Marble",
    category="colour",
    controls=PAINTED,
    palette="Pastel",
    aliases=("Ink", "Swirl", "Colorwaves", "Opal"),
    layout="both",
    flashes=True,
)
def marble(canvas: Canvas) -> Draw:
    """Bands of colour swirl like ink on water."""
    ink = noise(canvas, 48, 0.05, seed=30)

    def draw(t: float, knobs: Knobs) -> Floats:
        return knobs.palette.around(ink(t) * (0.3 + 2 * knobs.intensity) + t / 25 % 1)

    return draw


@effect(
    "Kaleidoscope", category="colour", controls=PAINTED, palette="Neon", layout="both", flashes=True
)
def kaleidoscope(canvas: Canvas) -> Draw:
    """Mirrored patterns that open out and never repeat."""
    if canvas.height == 1:
        folded = np.abs(nearest(along(canvas) * repeats(canvas, 45) + 0.5)) / repeats(canvas, 45)
        glass = strip_noise(canvas, 30, 0.05, flow=0.2, seed=31, places=folded)
        lead = strip_noise(canvas, 14, 0.08, flow=0.35, seed=32, places=folded)
    else:  # eight mirrors round the centre
        wedge = np.sort(np.abs(plane(canvas)), axis=0)
        size = 3 + 0.5 * math.sqrt(canvas.pixels)
        glass = grid_noise(canvas, 2 * size, 2 * size, 0.05, rise=-0.2, seed=31, places=wedge)
        lead = grid_noise(canvas, size, size, 0.08, rise=-0.3, seed=32, places=wedge)

    def draw(t: float, knobs: Knobs) -> Floats:
        level = ease(2.4 * lead(t) + (1.2 * knobs.intensity - 1))
        return shade(knobs.palette.around(glass(t) + t / 30 % 1), level)

    return draw


@effect(
    "Mosaic",
    category="colour",
    controls=PAINTED,
    palette="Tropical",
    aliases=("Tiles", "Stained Glass"),
    layout="both",
)
def mosaic(canvas: Canvas) -> Draw:
    """Tiles of colour, each changing in its own time."""
    most = max(repeats(canvas, 3), min(canvas.width, 12), canvas.pixels // 4 * (canvas.height > 1))
    changes, laid = Lives(np.arange(most + 3), 6, seed=5), lru_cache(1)(partial(tiles, canvas))

    def draw(t: float, knobs: Knobs) -> Floats:
        age, keys = changes(t)
        before, after = knobs.palette.at(rolls(keys)), knobs.palette.at(rolls(keys + 1))
        colors = mix(before, after, ease(6 * age - 5))
        return colors.take(laid(max(3, round(most * (0.12 + 0.88 * knobs.intensity**1.5)))), axis=0)

    return draw


@effect("Dissolve", category="colour", controls=PAINTED, palette="Party", layout="scatter")
def dissolve(canvas: Canvas) -> Draw:
    """Pixel by pixel, one colour gives way to the next."""
    order = luck(canvas.width, 3)

    def draw(t: float, knobs: Knobs) -> Floats:
        turn, share = divmod(t / 5, 1)
        fade = 0.4 - 0.36 * knobs.intensity
        cover = clamp((1.15 * share - order * (1 - fade)) / fade)
        return mix(knobs.palette.pick(int(turn)), knobs.palette.pick(int(turn) + 1), cover)

    return draw
