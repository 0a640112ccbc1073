"""Pictures of things, for matrices."""

import math

import numpy as np

from edge_agent.render.effects.base import PAINTED, Canvas, Draw, Floats, Knobs, effect
from edge_agent.render.effects.chance import (
    Lives,
    grid_noise,
    luck,
    rolls,
    skyline_noise,
)
from edge_agent.render.effects.dots import grid_dots, spots
from edge_agent.render.effects.pictures import solid
from edge_agent.render.effects.shading import bump, clamp, lighten, mix, shade, streak
from edge_agent.render.effects.space import along, heights, nearest, plane, polar


@effect(
    "Bonfire",
    category="matrix",
    controls=PAINTED,
    palette="Fire",
    layout="grid",
    aliases=("Big Fire",),
    flashes=True,
)
def bonfire(canvas: Canvas) -> Draw:
    """Tongues of flame leap from the bottom edge."""
    height = heights(canvas).repeat(canvas.width)
    size = max(canvas.height, 8)
    tongues = grid_noise(canvas, 2.1 * math.sqrt(size), 1.4 * size, 0.55, rise=1.2, seed=1)
    looseness = 0.55 + 1.1 * height

    def draw(t: float, knobs: Knobs) -> Floats:
        heat = 0.95 - height / (0.4 + 0.7 * knobs.intensity) + (tongues(t) - 0.5) * looseness
        return shade(knobs.palette.at(heat), clamp(3 * heat + 0.2))

    return draw


@effect("Northern Lights", category="matrix", controls=PAINTED, palette="Aurora", layout="grid")
def northern_lights(canvas: Canvas) -> Draw:
    """A green curtain hangs in the sky, its rays fading upwards into violet."""
    height = heights(canvas)
    hem = skyline_noise(canvas, 26, 0.08, seed=60)
    rays = skyline_noise(canvas, 7, 0.2, flow=0.2, seed=61)

    def draw(t: float, knobs: Knobs) -> Floats:
        light = rays(t)
        length = np.maximum(0.6 + 0.7 * light, 0.2) * (0.55 + 0.8 * knobs.intensity)
        above = (height - (0.55 * hem(t) - 0.12)) / length
        level = streak(above, 0.2, 0.85) * (0.7 + 0.7 * light)
        return shade(knobs.palette.at(1.1 - 1.35 * above.ravel()), clamp(level.ravel()))

    return draw


@effect(
    "Rolling Waves",
    category="matrix",
    controls=PAINTED,
    palette="Ocean",
    layout="grid",
    flashes=True,
)
def rolling_waves(canvas: Canvas) -> Draw:
    """The sea from the side, with white crests over deep water."""
    height = heights(canvas)
    surface = skyline_noise(canvas, 24, 0.08, flow=0.35, seed=62)

    def draw(t: float, knobs: Knobs) -> Floats:
        depth = (0.62 + (surface(t) - 0.5) * (0.2 + 0.8 * knobs.intensity) - height).ravel()
        level = clamp(np.minimum(depth * canvas.height + 0.8, 1.1 - 0.6 * depth))
        return shade(knobs.palette.at(0.2 / (0.2 + np.abs(depth)) * 1.3 - 0.3), level)

    return draw


@effect("Pond", category="matrix", controls=PAINTED, palette="Ocean", layout="grid", flashes=True)
def pond(canvas: Canvas) -> Draw:
    """Rings spread from raindrops on dark water."""
    x, y = plane(canvas)
    drops = Lives(np.arange(4), 3.4, seed=15)
    reach = 0.7 * math.sqrt(canvas.pixels) + 1
    sharpness, rank = 1 / max(1.3, reach / 10), np.arange(4, dtype=np.float32)

    def draw(t: float, knobs: Knobs) -> Floats:
        age, keys = drops(t)
        across = x - ((rolls(keys) - 0.5) * (canvas.width - 1))[:, None]
        down = y - ((rolls(keys, 1) - 0.5) * (canvas.height - 1))[:, None]
        out = np.sqrt(across * across + down * down) - (age * reach)[:, None]
        strength = streak(age, 0.04, 0.96) * clamp(1.5 + 3 * knobs.intensity - rank)
        height = np.dot(strength, bump(out * sharpness))
        return shade(knobs.palette.at(height), clamp(0.27 + 1.1 * height))

    return draw


@effect(
    "Snowfall",
    category="matrix",
    controls=PAINTED,
    palette="Ice",
    layout="grid",
    aliases=("Snow", "Snowflakes"),
    in_space=solid.snowfall,
)
def snowfall(canvas: Canvas) -> Draw:
    """Flakes sway down through a blue night, past fir trees and onto drifts."""
    count = 3 + round(canvas.width * math.sqrt(canvas.height) / 2)
    flakes = Lives(np.arange(count), 1.6 * math.sqrt(canvas.height + 2), seed=16)
    rank = np.linspace(0, 1, count, dtype=np.float32)
    up, size = heights(canvas), max(canvas.height, 8)
    drifts = clamp(
        (0.04 + 0.16 * skyline_noise(canvas, 16, 0, seed=63)(0) - up) * size + 0.5
    ).ravel()
    stands = along(canvas) * canvas.width / (1.4 * size) + 0.25
    trunks = np.rint((np.floor(stands) + 0.25) * 1.4 * size)
    below = (0.68 - 0.16 * (np.floor(stands) % 2) - up) * size
    firs = clamp(0.45 * below + 0.6 - np.abs(np.arange(canvas.width) - trunks)).ravel()
    night = mix(
        shade(np.array([0.03, 0.08, 0.45], dtype=np.float32), (1 - 0.55 * up).repeat(canvas.width)),
        np.array([0, 0.6, 0.2], dtype=np.float32),
        firs,
    )

    def draw(t: float, knobs: Knobs) -> Floats:
        age, keys = flakes(t)
        near = rolls(keys)
        x = rolls(keys, 1) * canvas.width - 0.5 + 0.7 * np.sin(9 * age + 50 * near)
        y = age * (1 + 0.7 * near) * (canvas.height + 2) - 1.5
        level = (0.7 + 0.8 * near) * (rank <= 0.15 + 0.85 * knobs.intensity)
        snow = clamp(np.maximum(spots(canvas, x, y, 1.05, 1.05, level), 0.85 * drifts))
        return np.maximum(shade(knobs.palette.at(snow), snow), night)

    return draw


@effect(
    "Digital Rain",
    category="matrix",
    controls=PAINTED,
    palette="Emerald",
    layout="grid",
    aliases=("Matrix", "Matrix Rain", "Code Rain"),
)
def digital_rain(canvas: Canvas) -> Draw:
    """Bright drops run down the columns and leave green trails."""
    rows = np.arange(canvas.height, dtype=np.float32)[:, None]
    drops = Lives(np.arange(canvas.width), math.sqrt(canvas.height + 8), seed=17)
    tail, grain = 3 + 0.5 * canvas.height, 0.3 * luck(canvas.pixels, 8)
    fewest = max(0.15, 1 / (canvas.width + 1))

    def draw(t: float, knobs: Knobs) -> Floats:
        age, keys = drops(t)
        falls = rolls(keys) < fewest + 0.85 * knobs.intensity
        level = streak(age * falls * (canvas.height + tail + 1.5) - rows, 1.5, tail).ravel()
        return shade(knobs.palette.at(level * level * level), level * (1 - grain * (1 - level)))

    return draw


@effect(
    "Starfield",
    category="matrix",
    controls=PAINTED,
    palette="Galaxy",
    layout="grid",
    aliases=("Warp", "Hyperspace"),
    flashes=True,
)
def starfield(canvas: Canvas) -> Draw:
    """Stars streak out from the centre, as if you flew through them."""
    turn, out = polar(canvas)
    size = math.sqrt(canvas.pixels)
    count = 4 * round(1 + 0.5 * size)
    # Each pixel belongs to the nearest of the rays that the stars fly along.
    rays = np.rint(turn * count).astype(np.intp) % count
    near = clamp(1.35 - 1.3 * np.abs(nearest(turn * count)) * (math.tau / count) * out * size)
    depth = np.sqrt(out / max(out.max(), 0.1))  # so a star gathers speed on its way out
    near *= clamp(1.4 * depth)
    stars, nose = Lives(np.arange(count), 1.9, seed=18), min(1.2 / size, 0.08)
    haze = 0.3 + 0.6 * bump(1.1 * depth)

    def draw(t: float, knobs: Knobs) -> Floats:
        age, keys = stars(t)
        heads = 1.46 * age * (rolls(keys) < 0.65 + 0.35 * knobs.intensity)
        level = streak(heads.take(rays) - depth, nose, 0.38) * near
        colors = knobs.palette.at(0.15 + 0.3 * rolls(keys, 1).take(rays) + 0.8 * level)
        return lighten(shade(colors, clamp(1.5 * level)), knobs.palette.color(0), haze)

    return draw


@effect(
    "Skyrockets",
    category="matrix",
    controls=PAINTED,
    palette="Party",
    layout="grid",
    aliases=("Rockets",),
)
def skyrockets(canvas: Canvas) -> Draw:
    """Rockets climb, and burst into rings of falling sparks."""
    short, long = sorted((canvas.width, canvas.height))
    count, each = 1 + round(long / max(short, 8) * 0.6 + short / 20), 3 * (1 + short // 4)
    shells = np.arange(count).repeat(each)
    headings = np.arange(len(shells), dtype=np.float32) * (math.tau / each)
    speeds = 0.5 * short * (1 - 0.5 * (np.arange(len(shells), dtype=np.float32) % 3 == 0))
    across, down = (
        (np.cos(headings) * speeds).astype(np.float32),
        (np.sin(headings) * speeds).astype(np.float32),
    )
    flights = Lives(shells, 3, seed=19)

    def draw(t: float, knobs: Knobs) -> Floats:
        age, keys = flights(t)
        to_go, since = np.maximum(1 - age / 0.22, 0), np.maximum(age - 0.22, 0)
        spread = (1 - np.exp(-5 * since)) * (0.5 + knobs.intensity)
        top = (0.25 + 0.2 * rolls(keys)) * canvas.height
        x = (0.15 + 0.7 * rolls(keys, 1)) * (canvas.width - 1) + across * spread
        y = top + (canvas.height - top) * (to_go * to_go + 0.6 * since * since) + down * spread
        # The rocket is all its sparks in one place, so each is faint until they part.
        level = clamp(np.minimum(0.8 / math.sqrt(each) + 7 * since, 3 - 3 * age))
        return grid_dots(canvas, x, y, shade(knobs.palette.around(rolls(keys, 2)), level))

    return draw


@effect(
    "Beating Heart",
    category="matrix",
    controls=PAINTED,
    palette="Rose",
    layout="grid",
    aliases=("Heart",),
    flashes=True,
)
def beating_heart(canvas: Canvas) -> Draw:
    """A heart that swells with each beat and sends out echoes."""
    x, y = plane(canvas)
    size = max(min(canvas.width, canvas.height), 3) / 2
    # A square on its corner, with a half circle on each upper side, as distances from the outline.
    side, up = np.abs(x) / size, -y / size + 0.08
    a, b = (up + side) * math.sqrt(0.5), (up - side) * math.sqrt(0.5)
    lobe = np.hypot(a - 0.62, b + 0.1) - 0.48
    outside = np.where(a > 0.62, lobe, np.maximum(-b - 0.58, b - 0.38)) * size

    def draw(t: float, knobs: Knobs) -> Floats:
        phase = t / 1.3 % 1
        beat = max(0, 1 - abs(phase - 0.1) / 0.1, 0.7 - abs(phase - 0.36) / 0.2)
        out = outside + size * (0.1 - 0.16 * beat)
        body = clamp(0.6 - out) * (0.8 + 0.2 * beat)
        echo = bump(nearest(outside / (1.6 * size) - phase) * 4) * clamp(outside / size)
        level = np.maximum(body, echo * (0.8 * knobs.intensity))
        return shade(knobs.palette.at(0.4 * clamp(out / size + 0.1) + 0.12 * beat * body), level)

    return draw
