"""Skies, water and woods."""

import math

import numpy as np

from edge_agent.render.effects.base import PAINTED, Canvas, Draw, Floats, Knobs, effect
from edge_agent.render.effects.chance import Lives, luck, noise, roll, rolls, strip_noise, wobble
from edge_agent.render.effects.dots import spots, strip_dots
from edge_agent.render.effects.pictures import sky, solid, water
from edge_agent.render.effects.shading import bump, clamp, ease, mix, shade, streak
from edge_agent.render.effects.space import along, edge, from_start, heights, nearest, repeats, wrap


@effect(
    "Aurora",
    category="nature",
    controls=PAINTED,
    palette="Aurora",
    aliases=("Aurora Borealis", "Polar Lights", "Northern Lights"),
    on_grid=sky.aurora,
    in_space=solid.aurora,
)
def aurora(canvas: Canvas) -> Draw:
    """Curtains of green and violet that drift and fold."""
    curtains = strip_noise(canvas, 34, 0.06, seed=10)
    hues = strip_noise(canvas, 55, 0.035, seed=11)
    rays = strip_noise(canvas, 7, 0.2, flow=0.15, seed=12)

    def draw(t: float, knobs: Knobs) -> Floats:
        glow = curtains(t) + 0.22 * rays(t)
        level = 0.16 + 0.84 * ease(1.5 * glow + (0.7 * knobs.intensity - 0.65))
        return shade(knobs.palette.at(0.9 * hues(t) + 0.6 * glow - 0.28), level)

    return draw


@effect(
    "Ocean",
    category="nature",
    controls=PAINTED,
    palette="Ocean",
    aliases=("Sea", "Waves", "Ocean Waves", "Water", "Pacifica"),
    on_grid=water.ocean,
    flashes=True,
)
def ocean(canvas: Canvas) -> Draw:
    """A deep blue swell, with foam where the waves meet."""
    swell = strip_noise(canvas, 32, 0.03, flow=0.17, seed=13)
    chop = strip_noise(canvas, 11, 0.12, flow=-0.2, seed=14)

    def draw(t: float, knobs: Knobs) -> Floats:
        height = 0.75 * swell(t) + 0.35 * chop(t)
        crest = height * height * (0.5 + 1.3 * knobs.intensity)
        return shade(knobs.palette.at(crest), clamp(0.42 + 0.8 * height))

    return draw


@effect(
    "Shoreline",
    category="nature",
    controls=PAINTED,
    palette="Ocean",
    aliases=("Beach", "Surf", "Seaside"),
    layout="both",
    flashes=True,
)
def shoreline(canvas: Canvas) -> Draw:
    """Waves run up golden sand and slide back."""
    x, sharpness = from_start(canvas), 1 / max(edge(canvas, folded=True), 0.035)
    sand = np.array([0.9, 0.6, 0.16], dtype=np.float32)
    ripples = strip_noise(canvas, 12, 0.1, flow=0.3, seed=15, places=x)
    if canvas.height > 1:  # seen from above, with the sea at the top and a winding waterline
        x = 1 - heights(canvas).repeat(canvas.width) + 0.3 * (noise(canvas, 40, 0)(0) - 0.5)
        sharpness, ripples = canvas.height / 1.2, noise(canvas, 12, 0.2, seed=15)

    def draw(t: float, knobs: Knobs) -> Floats:
        wave, phase = divmod(t / 7, 1)
        surge = math.sin(math.pi * (phase + 0.5 * phase * (1 - phase))) ** 2
        reach = (0.25 + 0.5 * knobs.intensity) * (0.7 + 0.5 * roll(int(wave)))
        depth = 0.3 + reach * surge - x
        foam = 0.1 / (0.1 + np.abs(depth))
        sea = knobs.palette.at(foam * (0.8 + 0.4 * surge) + 0.35 * ripples(t) - 0.1)
        return mix(sand, sea, clamp(depth * sharpness + 0.5))

    return draw


@effect(
    "Waterfall",
    category="nature",
    controls=PAINTED,
    palette="Ice",
    aliases=("Cascade",),
    on_grid=water.waterfall,
    flashes=True,
)
def waterfall(canvas: Canvas) -> Draw:
    """Water that gathers speed as it pours towards the start, and churns white."""
    height = from_start(canvas)
    stream = strip_noise(canvas, 9, 0.15, flow=0.85, seed=16, places=np.sqrt(1.08 - height))
    spray = 0.45 * bump(height * 4)

    def draw(t: float, knobs: Knobs) -> Floats:
        foam = stream(t) + spray + (0.6 * knobs.intensity - 0.4)
        return shade(knobs.palette.at(1.2 * foam - 0.25), clamp(0.35 + 0.8 * foam))

    return draw


@effect(
    "Raindrops",
    category="nature",
    controls=PAINTED,
    palette="Ocean",
    aliases=("Rain", "Ripple", "Ripples", "Drip"),
    on_grid=water.raindrops,
    flashes=True,
)
def raindrops(canvas: Canvas) -> Draw:
    """Drops land on dark water, and their ripples spread."""
    count = repeats(canvas, 20)
    # Two rows of pools, half a pool apart, so that no stretch of the strip is always a border.
    places = along(canvas) * count + np.array([[0], [0.5]], dtype=np.float32)
    pools = places.astype(np.intp) % count + np.array([[0], [count]])
    offsets = 2 * wrap(places) - 1
    shore = ease(4 - 4 * np.abs(offsets))
    drops = Lives(np.arange(2 * count), 2.6, seed=2)
    sharpness = min(6, 0.4 * canvas.width / count)

    def draw(t: float, knobs: Knobs) -> Floats:
        age, keys = drops(t)
        strength = streak(age, 0.04, 0.96) * clamp(3 * (knobs.intensity + 0.45 - rolls(keys)))
        out = np.abs(offsets - (0.6 * rolls(keys, 1) - 0.3).take(pools))
        rings = bump((out - age.take(pools)) * sharpness) * strength.take(pools) * shore
        height = np.maximum(rings[0], rings[1])
        return shade(knobs.palette.at(height), clamp(0.3 + 1.1 * height))

    return draw


@effect(
    "Clouds",
    category="nature",
    controls=PAINTED,
    palette="Sky",
    aliases=("Cloudy Sky",),
    layout="both",
    flashes=True,
)
def clouds(canvas: Canvas) -> Draw:
    """White clouds sail across a blue sky."""
    vapour = noise(canvas, 28, 0.012, flow=0.08, seed=17)
    return lambda t, knobs: knobs.palette.at(ease(2.2 * vapour(t) + (1.4 * knobs.intensity - 1.45)))


@effect(
    "Thunderstorm",
    category="nature",
    controls=PAINTED,
    palette="Moonlight",
    aliases=("Lightning", "Storm", "Thunder"),
    layout="both",
    flashes=True,
)
def thunderstorm(canvas: Canvas) -> Draw:
    """Dark clouds roll by, lit from within by distant lightning."""
    x, bolt = np.tile(along(canvas), canvas.height), sky.bolt(canvas)
    vapour = noise(canvas, 20, 0.08, flow=0.12, seed=18)

    def draw(t: float, knobs: Knobs) -> Floats:
        turn, since = divmod(t, 4)
        storm = int(turn)
        since -= 0.3 + 1.8 * roll(storm)
        strike = max(0, min(since / 0.07, 1 - since / 0.45))
        echo = max(0, min((since - 0.42) / 0.08, 1 - (since - 0.42) / 1.3)) * roll(storm, 1)
        power = min(1, max(0, 2 * (1.2 * knobs.intensity + 0.35 - roll(storm, 2))))
        offsets = x - roll(storm, 3)
        reach = bump(
            (nearest(offsets) if canvas.ring else offsets) * (3 - power - 1.3 * knobs.intensity)
        )
        glow = vapour(t)
        flash = reach * (0.7 + 0.7 * glow) * (max(strike, echo) * power)
        if canvas.height > 1:
            flash = 0.45 * flash + bolt(storm) * (min(1, 2 * max(strike, echo)) * power)
        return shade(knobs.palette.at(0.2 * glow + 0.7 * flash), clamp(0.2 + 0.3 * glow + flash))

    return draw


@effect(
    "Starry Night",
    category="nature",
    controls=PAINTED,
    palette="Moonlight",
    layout="both",
    aliases=("Stars", "Night Sky", "Starry Sky", "Starlight", "Cosmos"),
    flashes=True,
)
def starry_night(canvas: Canvas) -> Draw:
    """Stars of many tints glimmer in a deep blue sky, and now and then one falls."""
    rank = (luck(canvas.pixels, 2).argsort() / canvas.pixels).astype(np.float32)
    glimmer = Lives(np.arange(canvas.pixels), 1.5, seed=3)
    haze = noise(canvas, 40, 0.03, flow=0.03, seed=21)
    tints = 0.62 + 0.45 * luck(canvas.pixels, 24)
    moon, falling = sky.moon(canvas), sky.falling_star(canvas)
    if canvas.height > 1:  # fewer, and none beside the moon
        rank = 2.2 * rank + 9 * moon

    def draw(t: float, knobs: Knobs) -> Floats:
        age, keys = glimmer(t)
        size = clamp(1.5 - rank / (0.03 + 0.26 * knobs.intensity))
        star = np.maximum(size * (1 - rolls(keys) * bump(2 * age - 1)), falling(t))
        star, glow = np.maximum(star, moon), 0.3 * haze(t)
        return shade(knobs.palette.at(glow + star * tints - 0.1), clamp(0.28 + glow + star))

    return draw


@effect(
    "Woodland",
    category="nature",
    controls=PAINTED,
    palette="Forest",
    aliases=("Forest", "Woods"),
    layout="both",
    flashes=True,
)
def woodland(canvas: Canvas) -> Draw:
    """Patches of sun fall through leaves that sway in gusts."""
    boughs = noise(canvas, 30, 0.03, seed=19)
    leaves = noise(canvas, 7, 0.1, flow=0.25, seed=20)

    def draw(t: float, knobs: Knobs) -> Floats:
        sway = 0.3 * t + 2.2 * wobble(t * 0.25) * math.sin(t * 1.3)
        gap = 0.6 * boughs(t) + 0.6 * leaves(sway) + (0.4 * knobs.intensity - 0.25)
        return shade(knobs.palette.at(2.1 * gap - 0.75), clamp(0.25 + gap))

    return draw


@effect(
    "Fireflies",
    category="nature",
    controls=PAINTED,
    palette="Citrus",
    aliases=("Glowworms", "Lightning Bugs"),
    layout="both",
)
def fireflies(canvas: Canvas) -> Draw:
    """Small lights wake in the dark, wander a little and go out."""
    count = 2 + round(canvas.width * math.sqrt(canvas.height) / 5)
    flies, rank = Lives(np.arange(count), 4.5, seed=4), np.linspace(0, 1, count, dtype=np.float32)
    roam = min(5, canvas.width / 4)

    def draw(t: float, knobs: Knobs) -> Floats:
        age, keys = flies(t)
        whim = rolls(keys, 1)
        x = rolls(keys) * (canvas.width - 1) + np.sin(4 * age + 40 * whim) * (roam * whim)
        awake = rank <= 0.15 + 0.85 * knobs.intensity
        glow = ease(np.minimum(3.5 * age, 2.5 - 2.5 * age)) * awake
        colors = shade(knobs.palette.at(0.55 + 0.45 * whim), glow)
        if canvas.height == 1:
            return strip_dots(canvas, x, colors)
        y = (rolls(keys, 2) + 0.15 - 0.3 * age) * (canvas.height - 1)
        return spots(canvas, x, y, 1.6, 1.6, 1.2 * colors)

    return draw
