"""Abstract patterns, for matrices."""

import math

import numpy as np

from edge_agent.render.effects.base import (
    PAINTED,
    TINTED,
    Canvas,
    Draw,
    Floats,
    Knobs,
    effect,
)
from edge_agent.render.effects.chance import Lives, grid_noise, luck, rolls
from edge_agent.render.effects.dots import spots
from edge_agent.render.effects.pictures import solid
from edge_agent.render.effects.shading import (
    add,
    bump,
    clamp,
    ease,
    mix,
    shade,
    streak,
)
from edge_agent.render.effects.space import nearest, plane, polar, wrap


@effect(
    "Plasma",
    category="matrix",
    controls=PAINTED,
    palette="Party",
    layout="grid",
    in_space=solid.plasma,
)
def plasma(canvas: Canvas) -> Draw:
    """Pools of colour that melt into each other."""
    size = 6 + 1.2 * math.sqrt(canvas.pixels)
    field = grid_noise(canvas, size, size, 0.09, seed=2)

    def draw(t: float, knobs: Knobs) -> Floats:
        return knobs.palette.around(field(t) * (0.3 + 1.4 * knobs.intensity) + t / 14 % 1)

    return draw


@effect(
    "Blobs",
    category="matrix",
    controls=PAINTED,
    palette="Lava",
    layout="grid",
    aliases=("Metaballs",),
    flashes=True,
)
def blobs(canvas: Canvas) -> Draw:
    """Glowing drops that wander, join and pull apart."""
    x, y = plane(canvas)
    rates = 0.25 + 0.4 * luck(8, 9).astype(np.float64).reshape(2, 4, 1)
    phases = 40 * luck(8, 10).reshape(2, 4, 1)
    reach = np.array([canvas.width - 1, canvas.height - 1]).reshape(2, 1, 1) * 0.45

    def draw(t: float, knobs: Knobs) -> Floats:
        centres = (np.sin(rates * t + phases) * reach).astype(np.float32)
        across, down = x - centres[0], y - centres[1]
        area = canvas.pixels * (0.008 + 0.03 * knobs.intensity)
        field = (area / (across * across + down * down + area)).sum(axis=0)
        return shade(knobs.palette.at(0.85 * field - 0.38), ease(3.5 * field - 1.3))

    return draw


@effect(
    "Pinwheel",
    category="matrix",
    controls=PAINTED,
    layout="grid",
    aliases=("Spiral", "Windmill"),
    in_space=solid.pinwheel,
)
def pinwheel(canvas: Canvas) -> Draw:
    """A spiral of colour turns round the centre."""
    turn, out = polar(canvas)

    def draw(t: float, knobs: Knobs) -> Floats:
        return knobs.palette.around(turn + out * (2.4 * knobs.intensity) - t / 5 % 1)

    return draw


@effect(
    "Tunnel",
    category="matrix",
    controls=PAINTED,
    palette="Neon",
    layout="grid",
    aliases=("Wormhole",),
    flashes=True,
)
def tunnel(canvas: Canvas) -> Draw:
    """Rings of light rush past, as you fly down a winding tunnel."""
    x, y = plane(canvas)
    size = max(math.sqrt(canvas.pixels), 4)
    squeeze = (canvas.width / canvas.height) ** 0.25
    x, y, rings = x / (size * squeeze), y * (squeeze / size), 0.55 * math.sqrt(size)

    def draw(t: float, knobs: Knobs) -> Floats:
        across, down = x - 0.2 * math.sin(t * 0.5), y - 0.12 * math.sin(t * 0.37)
        out = np.sqrt(across * across + down * down)
        depth = np.log(out + 0.22) * rings - t * 0.7 % 5
        wall = 0.5 + 0.5 * np.cos(depth * math.tau)
        level = clamp(wall * 1.1 + (0.7 * knobs.intensity - 0.15)) * clamp(5.5 * out - 0.1)
        return shade(knobs.palette.around(depth / 5), level)

    return draw


@effect("Radar", category="matrix", controls=TINTED, layout="grid", aliases=("Sonar",))
def radar(canvas: Canvas) -> Draw:
    """A beam sweeps over range rings, and the contacts that it finds glow on."""
    turn, out = polar(canvas)
    size = math.sqrt(canvas.pixels)
    gap = max(3.5, size / 4.6)
    scope = 0.17 + 0.25 * bump(nearest(out * size / gap) * gap)
    nose = np.minimum(0.2 / (out * size + 0.1), 0.25)  # about a pixel, at any distance
    count = 2 + round(size / 5)
    contacts, amber = Lives(np.arange(count), 16, seed=27), np.array([1, 0.75, 0.3], np.float32)

    def draw(t: float, knobs: Knobs) -> Floats:
        behind = wrap(t / 4 % 1 - turn)
        lead = np.minimum(behind / nose, 1)
        glow = lead * clamp(1 - behind / (0.15 + 0.6 * knobs.intensity))
        age, keys = contacts(t)
        x = (0.1 + 0.8 * rolls(keys) + 0.3 * (age - 0.5) * (rolls(keys, 2) - 0.5)) * canvas.width
        y = np.floor((0.1 + 0.8 * rolls(keys, 1)) * canvas.height)
        blips = spots(canvas, x, y, 1.4, 1.4, clamp(16 * streak(age, 0.5, 0.5)))
        beam = shade(knobs.color, clamp(scope + 0.85 * glow * glow))
        return mix(beam, amber, clamp(1.6 * blips * lead * (1 - behind)))

    return draw


@effect(
    "Helix",
    category="matrix",
    controls=PAINTED,
    palette="Candy",
    layout="grid",
    aliases=("DNA", "Double Helix"),
    in_space=solid.helix,
)
def helix(canvas: Canvas) -> Draw:
    """Two strands twist round each other."""
    x, y = plane(canvas)
    lengthwise, crosswise = (x, y) if canvas.width >= canvas.height else (y, x)
    short = min(canvas.width, canvas.height)
    angles, swing = lengthwise * (math.tau / (8 + 1.3 * short)), 0.4 * (short - 1)
    sides = np.array([[1], [-1]], dtype=np.float32)

    def draw(t: float, knobs: Knobs) -> Floats:
        twist = angles + t / 3 % 1 * math.tau
        thickness = 1 + short * (0.02 + 0.16 * knobs.intensity)
        strands = bump((crosswise - sides * (np.sin(twist) * swing)) / thickness)
        nearness = 0.72 + sides * (0.28 * np.cos(twist))
        return add(knobs.palette.at(np.array([0, 0.67])), strands * nearness)

    return draw


@effect(
    "Equalizer",
    category="matrix",
    controls=PAINTED,
    palette="Tropical",
    layout="grid",
    aliases=("Equaliser", "Graphic Equalizer", "GEQ"),
    flashes=True,
)
def equalizer(canvas: Canvas) -> Draw:
    """Bars dance to music that isn't there."""
    bars = np.arange(canvas.width) // max(1, round(canvas.width / 16))
    notes = Lives(bars, 0.62, seed=20)
    rows = np.arange(canvas.height, dtype=np.float32)[::-1, None]
    hues = (rows[:, 0] + 0.5) / canvas.height

    def draw(t: float, knobs: Knobs) -> Floats:
        age, keys = notes(t)
        before, after = rolls(keys), rolls(keys + 1)
        loudness = (before + (after - before) * ease(age * 1.6)) * (0.8 + 0.2 * math.cos(t * 6))
        tops = 0.6 + loudness * (canvas.height * (0.5 + knobs.intensity))
        colors = knobs.palette.at(hues).repeat(canvas.width, axis=0)
        return shade(colors, clamp(tops - rows).ravel())

    return draw


@effect(
    "Checkerboard",
    category="matrix",
    controls=PAINTED,
    palette="Fire and Ice",
    layout="grid",
    aliases=("Chessboard", "Checkers", "Chequerboard"),
)
def checkerboard(canvas: Canvas) -> Draw:
    """Squares that turn, and zoom in and out."""
    x, y = plane(canvas)
    size = 1.5 + 0.22 * math.sqrt(canvas.pixels)

    def draw(t: float, knobs: Knobs) -> Floats:
        square = size * (1.4 - 0.8 * knobs.intensity) * (1 + 0.25 * math.sin(t * 0.37))
        cos, sin = (math.pi / square * part(t * 0.17) for part in (math.cos, math.sin))
        field = np.sin(x * cos + y * sin) * np.sin(y * cos - x * sin)
        colors = knobs.palette.at(np.array([0.04, 0.92]))
        return add(colors, clamp(np.array([field, -field]) * (0.7 * square)))

    return draw
