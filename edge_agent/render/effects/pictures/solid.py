"""What effects draw on a 3D shape, such as a tree.

A tree has few pixels for its size, and half of them are behind it. So these forms are bold, and
look alike from every side.
"""

import math

import numpy as np
from numpy.typing import NDArray

from edge_agent.render.effects.base import Canvas, Draw, Floats, Knobs, Values
from edge_agent.render.effects.chance import Lives, luck, roll, rolls, solid_noise
from edge_agent.render.effects.shading import (
    WHITE,
    add,
    bump,
    clamp,
    ease,
    lighten,
    mix,
    shade,
    streak,
)
from edge_agent.render.effects.space import nearest, round_trunk, spacing, wrap


def _pace(canvas: Canvas) -> float:
    """Slow things down on a shape with few pixels, where the flicker of two or three is a flash."""
    return min(max(math.sqrt(canvas.pixels / 250), 0.4), 1)


def _across(axes: Floats, heading: float, rise: float) -> Values:
    """Give how far each pixel lies in a direction, from 0 for the first to 1 for the last."""
    level = math.cos(rise)
    way = np.array([level * math.sin(heading), math.sin(rise), level * math.cos(heading)], "f")
    far: Values = np.dot(way, axes)
    far -= far.min()
    return far / (float(far.max()) + 1e-6)


def _lanes(canvas: Canvas, turn: Values, up: Values) -> tuple[NDArray[np.intp], int]:
    """Number the pixels by the ways down from the top, and count those.

    A plumb line would meet a cone at one pixel, so the lanes follow the shape's slope.
    """
    x, _, z = canvas.points.T
    out, sectors = np.hypot(x, z), max(3, round(0.9 * math.sqrt(canvas.pixels)))
    slope = np.dot(up - up.mean(), out) / (up.var() * len(up) + 1e-6)
    inner = out < 0.75 * (out.mean() + slope * (up - up.mean()))
    return (np.rint(turn * sectors).astype(np.intp) % sectors + sectors * inner), 2 * sectors


def wipe(canvas: Canvas) -> Draw:
    axes = canvas.points.T.copy()

    def draw(t: float, knobs: Knobs) -> Floats:
        turn, share = divmod(t / 3.5, 1)
        far = _across(axes, 2.4 * turn, math.asin(1.8 * roll(int(turn)) - 0.9))
        blur = spacing(canvas) + 0.5 * (1 - knobs.intensity) ** 3
        cover = clamp((1.1 * share * (1 + blur) - far) / blur)
        return mix(knobs.palette.pick(int(turn)), knobs.palette.pick(int(turn) + 1), cover)

    return draw


def scanner(canvas: Canvas) -> Draw:
    axes = canvas.points.T.copy()

    def draw(t: float, knobs: Knobs) -> Floats:
        far = _across(axes, t * 0.31, 0.7 + t * 0.13)
        half = 1.5 * spacing(canvas) + 0.02 + 0.2 * knobs.intensity
        sheet = bump((far - (0.5 - 0.42 * math.cos(t * 1.3 + 1))) / half)
        return shade(knobs.color, 0.1 + 0.9 * sheet)

    return draw


def rainbow(canvas: Canvas) -> Draw:
    axes = canvas.points.T.copy()

    def draw(t: float, knobs: Knobs) -> Floats:
        t *= _pace(canvas)
        far = _across(axes, t * 0.25, 1) - 0.5
        return knobs.palette.around(far * 3 ** (2 * knobs.intensity - 1) - t / 8 % 1)

    return draw


def chase(canvas: Canvas) -> Draw:
    rings = min(max(0.14 / spacing(canvas), 1.5), 3.5)
    up, sharpness = round_trunk(canvas)[1] * rings, 1 / (spacing(canvas) * rings)

    def draw(t: float, knobs: Knobs) -> Floats:
        inside = 0.07 + 0.24 * knobs.intensity - np.abs(nearest(up - t * 0.55 % 1))
        return shade(knobs.color, 0.15 + 0.85 * clamp(inside * sharpness + 0.5))

    return draw


def candy_cane(canvas: Canvas) -> Draw:
    turn, up = round_trunk(canvas)
    most = min(0.3 / spacing(canvas), 8)

    def draw(t: float, knobs: Knobs) -> Floats:
        # Once round the trunk passes each colour a whole number of times, which leaves no seam.
        colors = len(knobs.palette.colors)
        round_about = colors * (2 if colors < 4 else 1)
        place = (
            turn * round_about + up * (most * (0.15 + 0.85 * knobs.intensity)) - t * 0.7 % colors
        )
        stripe = np.floor(place)
        number = stripe.astype(np.intp)
        inks = knobs.palette.pick(np.arange(colors))
        before, after = (inks.take(each, axis=0, mode="wrap") for each in (number - 1, number))
        return mix(before, after, clamp((place - stripe) * 5))

    return draw


def pinwheel(canvas: Canvas) -> Draw:
    turn, up = round_trunk(canvas)
    return lambda t, knobs: knobs.palette.around(turn + up * (1.8 * knobs.intensity) - t / 6 % 1)


def helix(canvas: Canvas) -> Draw:
    turn, up = round_trunk(canvas)
    twist = turn + up * min(0.065 / spacing(canvas), 2)
    places = np.array([twist, twist + 0.5])

    def draw(t: float, knobs: Knobs) -> Floats:
        off = np.abs(nearest(places - t * _pace(canvas) / 4 % 1))
        strands = clamp((0.1 + 0.15 * knobs.intensity - off) * 12)
        return add(knobs.palette.at(np.array([0, 0.67])), strands)

    return draw


def comet(canvas: Canvas) -> Draw:
    turn, up = round_trunk(canvas)
    # Each pixel lies on the nearest winding of one wide track, which climbs from foot to tip.
    windings = 2
    winding = np.rint(up * windings - turn)
    track = (winding + turn + 0.2) / (windings + 0.4)
    near = clamp(2.2 - 8 * np.abs(up * windings - turn - winding))
    grain = 0.35 * luck(canvas.pixels, 4)

    def draw(t: float, knobs: Knobs) -> Floats:
        level = streak(wrap((t / 4.5 + 0.35) % 1 - track), 0.02, 0.25 + 0.7 * knobs.intensity)
        return shade(knobs.color, 0.1 + 0.9 * level * near * (1 - grain * (1 - level)))

    return draw


def fireworks(canvas: Canvas) -> Draw:
    points = canvas.points
    # With these, one product gives the square of each pixel's distance from each burst.
    terms = np.vstack([-2 * points.T, np.ones(len(points), np.float32)])
    squares = (points * points).sum(axis=1)
    # A burst lies just inside a pixel. Every height gets as many, though a tree's top has few.
    rising = points[points[:, 1].argsort()]
    picks = np.searchsorted(rising[:, 1], np.linspace(rising[0, 1], rising[-1, 1], 200))
    cores = rising.take(picks, axis=0, mode="clip") * np.array([0.75, 0.8, 0.75], np.float32)
    cores = np.column_stack([cores, (cores * cores).sum(axis=1) + 1e-5])
    bursts, shell = Lives(np.arange(4), 2.6, seed=9), 0.03 + 0.9 * spacing(canvas)
    grain = 1.1 * luck(canvas.pixels, 6)

    def draw(t: float, knobs: Knobs) -> Floats:
        age, keys = bursts(t)
        middles = cores.take((rolls(keys) * len(cores)).astype(np.intp), axis=0, mode="clip")
        out = np.sqrt(np.dot(middles, terms) + squares)
        radius = (1 - np.exp(-2.2 * age)) * (0.2 + 0.35 * knobs.intensity)
        level = clamp(np.minimum(age * 20, 3 - 3 * age))
        colors = lighten(shade(knobs.palette.around(rolls(keys, 1)), level), WHITE, level - 6 * age)
        sparks = 1.4 * bump((out - radius[:, None]) / shell) * (1 - grain * age[:, None])
        return add(colors, clamp(sparks))

    return draw


def snowfall(canvas: Canvas) -> Draw:
    turn, up = round_trunk(canvas)
    lanes, count = _lanes(canvas, turn, up)
    flakes, size = Lives(np.arange(2 * count), 10 / _pace(canvas), seed=16), 1.3 * spacing(canvas)
    both, depth = np.array([lanes, lanes + count]), (1 - up) / size
    drifts = 0.7 * clamp(1 - up / 0.12)
    night = shade(np.array([0.03, 0.08, 0.4], dtype=np.float32), 1 - 0.4 * up)

    def draw(t: float, knobs: Knobs) -> Floats:
        age, keys = flakes(t)
        fallen = age * (1 / size + 2) * (rolls(keys) < 0.2 + 0.8 * knobs.intensity) - 1
        snow = np.maximum(0.92 * bump(depth - fallen.take(both)).max(axis=0), drifts)
        return np.maximum(shade(knobs.palette.at(snow), snow), night)

    return draw


def meteor_shower(canvas: Canvas) -> Draw:
    turn, up = round_trunk(canvas)
    lanes, count = _lanes(canvas, turn, up)
    meteors = Lives(np.arange(count), 3.4 / _pace(canvas) ** 0.5, seed=6)
    nose, depth = spacing(canvas), 1 - up

    def draw(t: float, knobs: Knobs) -> Floats:
        age, keys = meteors(t)
        heads = age * (1.6 + nose) * (rolls(keys) < 0.45 + 0.55 * knobs.intensity)
        level = streak(heads.take(lanes) - depth, nose, 0.6)
        hues = 0.6 * rolls(keys, 1).take(lanes) + 0.4 * level * level
        return shade(knobs.palette.at(hues), clamp(1.4 * level))

    return draw


def plasma(canvas: Canvas) -> Draw:
    field = solid_noise(canvas, 1.1, 1.1, 0.08, seed=2)

    def draw(t: float, knobs: Knobs) -> Floats:
        t *= 0.7 * _pace(canvas)
        return knobs.palette.around(field(t) * (0.3 + 1.2 * knobs.intensity) + t / 14 % 1)

    return draw


def fireplace(canvas: Canvas) -> Draw:
    up = round_trunk(canvas)[1]
    tongues, looseness = solid_noise(canvas, 0.4, 0.9, 0.35, rise=0.9, seed=4), 0.45 + 0.7 * up

    def draw(t: float, knobs: Knobs) -> Floats:
        heat = 0.78 - up / (0.6 + 1.1 * knobs.intensity) + (tongues(t) - 0.5) * looseness
        return shade(knobs.palette.at(heat), clamp(2.2 * heat + 0.4))

    return draw


def lava_lamp(canvas: Canvas) -> Draw:
    wax = solid_noise(canvas, 0.65, 0.65, 0.03, rise=0.09, seed=5)

    def draw(t: float, knobs: Knobs) -> Floats:
        depth = wax(t * _pace(canvas)) + (0.4 * knobs.intensity - 0.68)
        blob = ease(depth * 7)
        return shade(knobs.palette.at(blob * (0.5 + depth)), 0.5 + 0.5 * blob)

    return draw


def aurora(canvas: Canvas) -> Draw:
    up = round_trunk(canvas)[1]
    curtains = solid_noise(canvas, 0.5, 3, 0.08, seed=10)

    def draw(t: float, knobs: Knobs) -> Floats:
        glow = curtains(t)
        level = 0.2 + 0.8 * ease(1.7 * glow + (0.7 * knobs.intensity - 0.55))
        return shade(knobs.palette.at(0.55 + 0.55 * glow - 0.9 * up), level)

    return draw
