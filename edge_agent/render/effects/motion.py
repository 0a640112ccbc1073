"""Things that travel along the strip."""

import math

import numpy as np

from edge_agent.render.effects.base import PAINTED, TINTED, Canvas, Draw, Floats, Knobs, effect
from edge_agent.render.effects.chance import Lives, luck, rolls, strip_noise
from edge_agent.render.effects.pictures import play, sky, solid
from edge_agent.render.effects.shading import add, bump, clamp, ease, mix, shade, streak
from edge_agent.render.effects.space import (
    along,
    edge,
    from_middle,
    from_start,
    nearest,
    repeats,
    stretch,
    wrap,
)


@effect(
    "Comet",
    category="motion",
    controls=TINTED,
    aliases=("Shooting Star", "Meteor"),
    on_grid=play.comet,
    in_space=solid.comet,
    flashes=True,
)
def comet(canvas: Canvas) -> Draw:
    """A bright head with a long tail that crumbles as it fades."""
    x, nose, lap_s = along(canvas), edge(canvas), 3.2 * stretch(canvas)
    grain = 0.7 * luck(canvas.width, 4)

    def draw(t: float, knobs: Knobs) -> Floats:
        level = streak(wrap((t / lap_s + 0.2) % 1 - x), nose, 0.1 + 0.65 * knobs.intensity)
        return shade(knobs.color, level * (1 - grain * (1 - level)))

    return draw


@effect(
    "Meteor Shower",
    category="motion",
    controls=PAINTED,
    palette="Galaxy",
    aliases=("Meteors", "Shooting Stars", "Multi Comet"),
    on_grid=sky.meteor_shower,
    in_space=solid.meteor_shower,
    flashes=True,
)
def meteor_shower(canvas: Canvas) -> Draw:
    """Streaks of many colours and speeds, falling towards the start."""
    depth, nose = 1 - from_start(canvas), edge(canvas, folded=True)
    meteors = Lives(np.arange(5), 3 * max(stretch(canvas), 0.9), seed=6)
    rank = np.arange(5, dtype=np.float32)

    def draw(t: float, knobs: Knobs) -> Floats:
        age, keys = meteors(t)
        tail = 0.2 + 0.12 / stretch(canvas)
        heads = age * (1 + nose + tail + 0.9 * rolls(keys))
        colors = shade(knobs.palette.at(rolls(keys, 1)), clamp(1 + 4 * knobs.intensity - rank))
        return add(colors, streak(heads[:, None] - depth, nose, tail))

    return draw


@effect(
    "Scanner",
    category="motion",
    controls=TINTED,
    aliases=("Larson Scanner", "Knight Rider", "Cylon", "Scan"),
    in_space=solid.scanner,
    flashes=True,
)
def scanner(canvas: Canvas) -> Draw:
    """An eye that sweeps from end to end and leaves a glow behind."""
    # When in a lap the eye passes each pixel on its way out. It slows a little for the turns.
    outward = 0.25 + np.arcsin(1.8 * from_start(canvas) - 0.9) * (0.25 / math.asin(0.9))
    nose, lap_s = edge(canvas, folded=True) / 2 + 0.01, 3.6 * max(stretch(canvas), 0.8)

    def draw(t: float, knobs: Knobs) -> Floats:
        phase, tail = (t / lap_s + 0.05) % 1, nose + 0.01 + 0.25 * knobs.intensity
        there = streak(wrap(phase - outward), nose, tail)
        back = streak(wrap(phase + outward), nose, tail)
        return shade(knobs.color, np.maximum(there, back))

    return draw


@effect(
    "Chase",
    category="motion",
    controls=TINTED,
    aliases=("Chaser", "Chasing Lights", "Running Lights"),
    layout="slant",
    in_space=solid.chase,
    flashes=True,
)
def chase(canvas: Canvas) -> Draw:
    """Bars of light run after each other over a dim glow."""
    count = max(repeats(canvas, 14), min(3, canvas.width // 4))
    x, sharpness = along(canvas) * count, min(max(canvas.width / count / 1.2, 4), 16)

    def draw(t: float, knobs: Knobs) -> Floats:
        inside = 0.07 + 0.28 * knobs.intensity - np.abs(nearest(x - t * 0.9 % 1))
        return shade(knobs.color, 0.18 + 0.82 * clamp(inside * sharpness + 0.5))

    return draw


@effect(
    "Marquee",
    category="motion",
    controls=TINTED,
    aliases=("Theater Chase", "Theatre Chase", "Theater"),
    layout="scatter",
    flashes=True,
)
def marquee(canvas: Canvas) -> Draw:
    """Every third bulb steps along, as round a theatre's sign."""
    groups = max(1, round(canvas.width / 3)) if canvas.ring else canvas.width / 3
    x = (np.arange(canvas.width) * (groups / canvas.width) % 1).astype(np.float32)

    def draw(t: float, knobs: Knobs) -> Floats:
        step, share = divmod(t * 4.5, 1)
        lit = (step % 3 + min(2.5 * share, 1)) / 3
        level = clamp(1.3 - 3.9 * np.abs(nearest(x - lit)))
        rest = 0.5 * (1 - knobs.intensity) ** 1.5
        return shade(knobs.color, rest + (1 - rest) * level)

    return draw


@effect(
    "Wipe",
    category="motion",
    controls=PAINTED,
    palette="Tropical",
    aliases=("Color Wipe", "Sweep"),
    layout="slant",
    in_space=solid.wipe,
)
def wipe(canvas: Canvas) -> Draw:
    """Each colour in turn sweeps over the last."""
    x, sweep_s = from_start(canvas), 3 * stretch(canvas)

    def draw(t: float, knobs: Knobs) -> Floats:
        turn, share = divmod(t / sweep_s, 1)
        blur = edge(canvas, folded=True) + 0.5 * (1 - knobs.intensity) ** 3
        cover = clamp((1.1 * share * (1 + blur) - x) / blur)
        return mix(knobs.palette.pick(int(turn)), knobs.palette.pick(int(turn) + 1), cover)

    return draw


@effect("Curtains", category="motion", controls=TINTED, flashes=True)
def curtains(canvas: Canvas) -> Draw:
    """Light opens from the middle to both ends, and darkness follows it."""
    out, cycle_s = from_middle(canvas), 5 * stretch(canvas)

    def draw(t: float, knobs: Knobs) -> Floats:
        behind = wrap((t / cycle_s + 0.1) % 1 - 0.42 * out)
        half = 0.12 + 0.32 * knobs.intensity
        return shade(knobs.color, ease((half - np.abs(behind - half)) / (0.03 + edge(canvas) / 3)))

    return draw


@effect(
    "Stacking",
    category="motion",
    controls=PAINTED,
    aliases=("Tetris", "Tetrix", "Falling Blocks"),
    layout="upright",
    flashes=True,
)
def stacking(canvas: Canvas) -> Draw:
    """Blocks drop in and pile up until the strip is full."""
    x, blur, fall_s = from_start(canvas), edge(canvas, folded=True), 1.6 * max(stretch(canvas), 1)

    def draw(t: float, knobs: Knobs) -> Floats:
        blocks = min(
            4 + round(12 * knobs.intensity), max(1, canvas.width // (4 if canvas.ring else 2))
        )
        # Time is counted in block lengths fallen. The first falls them all, and the last only one.
        total = blocks * (blocks + 1) / 2
        left = total - (t / fall_s * blocks + 1) % (total + blocks)
        free = math.ceil((math.sqrt(1 + 8 * max(left, 0)) - 1) / 2)
        piled = blocks - free
        foot = piled + max(left, 0) - free * (free - 1) / 2
        slot, sharpness = x * blocks, max(1 / (blur * blocks), 1)
        falling = clamp((0.5 - np.abs(slot - (foot + 0.5))) * sharpness + 0.5)
        cover = np.maximum(falling * min(1, 2 * (blocks - foot)), slot < piled)
        hues = np.minimum(np.floor(slot), piled) / max(blocks - 1, 1)
        return shade(knobs.palette.at(hues), cover * min(1, 2 + 2 * left / blocks))

    return draw


def _bounce(share: float) -> float:
    """Give the height of a ball thrown from the floor, at a share of the time until it rests."""
    keep = 0.78  # of its speed, at each bounce
    left = max(1 - share, 1e-6)
    size = keep ** math.floor(math.log(left, keep))
    phase = (size - left) / (size * (1 - keep))
    return 4 * phase * (1 - phase) * size * size


@effect(
    "Bouncing Balls",
    category="motion",
    controls=PAINTED,
    palette="Party",
    aliases=("Balls", "Bounce", "Popcorn"),
    on_grid=play.bouncing_balls,
    flashes=True,
)
def bouncing_balls(canvas: Canvas) -> Draw:
    """Balls spring from the start, and bounce lower each time."""
    radius = max(1.7 * edge(canvas, folded=True), 0.04)
    x, throw_s = from_start(canvas) / radius, 16 * max(stretch(canvas), 1)

    def draw(t: float, knobs: Knobs) -> Floats:
        count = min(1 + round(4 * knobs.intensity), 1 + canvas.width // 4)
        shares = [(t / throw_s * (1 + 0.07 * ball) + ball / count) % 1 for ball in range(count)]
        heights = np.array([_bounce(0.72 * share) for share in shares], dtype=np.float32)
        fades = np.array(
            [min(1, 40 * share, 12 * (1 - share)) for share in shares], dtype=np.float32
        )
        colors = shade(knobs.palette.around(np.arange(count) / count), fades)
        return add(colors, bump(x - (0.4 + (1 / radius - 0.8) * heights)[:, None]))

    return draw


@effect(
    "Pendulums",
    category="motion",
    controls=PAINTED,
    aliases=("Pendulum Wave", "Juggle"),
    on_grid=play.pendulums,
    flashes=True,
)
def pendulums(canvas: Canvas) -> Draw:
    """A row of swinging lights that fall out of step and find it again."""
    radius = max(1.6 * edge(canvas, folded=True), 0.07)
    x, round_s = (from_start(canvas) - 0.5) / radius, 90 * max(stretch(canvas), 1)

    def draw(t: float, knobs: Knobs) -> Floats:
        bobs = np.arange(min(2 + round(6 * knobs.intensity), 1 + canvas.width // 4))
        swings = np.cos((bobs + 10) * ((t / round_s + 0.04) % 1 * math.tau)) * (0.5 / radius - 0.5)
        colors = knobs.palette.around(bobs / len(bobs))
        return add(colors, bump(x - swings.astype(np.float32)[:, None]))

    return draw


@effect(
    "Traffic",
    category="motion",
    controls=PAINTED,
    palette="Peppermint",
    aliases=("Highway", "Motorway"),
    on_grid=play.traffic,
    flashes=True,
)
def traffic(canvas: Canvas) -> Draw:
    """A road at night from afar: head lamps one way, and tail lamps the other."""
    going = strip_noise(canvas, 13, 0.03, flow=0.55, seed=40)
    coming = strip_noise(canvas, 15, 0.03, flow=-0.75, seed=41)
    pace = 0.85 * min(stretch(canvas), 1)

    def draw(t: float, knobs: Knobs) -> Floats:
        lanes = np.array([going(t * pace), coming(t * pace)])
        lamps = clamp(5 * lanes + (1.8 * knobs.intensity - 3.9))
        return add(np.array([knobs.palette.color(0), knobs.palette.color(1)]), lamps)

    return draw
