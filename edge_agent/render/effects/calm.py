"""Effects to live with: flames, slow swells, dawn and dusk."""

import math

import numpy as np

from edge_agent.render.effects.base import PAINTED, TINTED, Canvas, Draw, Floats, Knobs, effect
from edge_agent.render.effects.chance import Lives, luck, noise, roll, rolls, strip_noise, wobble
from edge_agent.render.effects.pictures import fire, sky, solid
from edge_agent.render.effects.shading import add, bump, clamp, ease, fill, shade, streak
from edge_agent.render.effects.space import along, from_middle, from_start, haste, repeats, wrap

_TWILIGHT_S = 600


@effect(
    "Candle",
    category="calm",
    controls=PAINTED,
    palette="Candlelight",
    aliases=("Candlelight", "Candles", "Flicker", "Candle Flicker", "Candle Multi"),
    on_grid=fire.candle,
    flashes=True,
)
def candle(canvas: Canvas) -> Draw:
    """Warm flames that each waver, and now and then gutter in a draught."""
    count = repeats(canvas, 15)
    x = along(canvas) * count
    out = 2 * wrap(x) - 1  # from the nearest wick
    wicks = (np.floor(x) + 0.5) / count
    flicker = strip_noise(canvas, 9, 1.15, seed=8, places=wicks)
    sway = strip_noise(canvas, 9, 0.45, seed=9, places=wicks)
    room = 1 - out * out  # a flame's light ends where the next one's begins

    def draw(t: float, knobs: Knobs) -> Floats:
        draught = (0.2 + 1.3 * knobs.intensity) * (0.45 + 0.55 * wobble(t * 0.4))
        glow = room * bump(0.6 * out + draught * (sway(t) - 0.5))
        heat = glow * (1.15 - draught * flicker(t)) - 0.15 * draught * wobble(t * 3, 1)
        return shade(knobs.palette.at(1.25 * heat - 0.1), clamp(0.66 + 0.55 * heat))

    return draw


@effect(
    "Fireplace",
    category="calm",
    controls=PAINTED,
    palette="Fire",
    aliases=("Fire", "Flames", "Flame", "Log Fire", "Hearth", "Fire Flicker", "Campfire"),
    on_grid=fire.fireplace,
    in_space=solid.fireplace,
    flashes=True,
)
def fireplace(canvas: Canvas) -> Draw:
    """Flames that lick up all along a bed of glowing logs."""
    logs = strip_noise(canvas, 22, 0.13, seed=1)
    flames = strip_noise(canvas, 11, 0.55, seed=2)
    flicker = strip_noise(canvas, 6.3, 1.1, seed=7)

    def draw(t: float, knobs: Knobs) -> Floats:
        lick = flames(t + wobble(t * 0.6)) * (flicker(t + wobble(t * 0.5, 1)) + 0.5)
        heat = (logs(t) + 0.1) * (lick + 0.15) * (0.45 + knobs.intensity)
        return shade(knobs.palette.at(heat), clamp(0.45 + 1.1 * heat))

    return draw


@effect(
    "Torch",
    category="calm",
    controls=PAINTED,
    palette="Fire",
    aliases=("Fire 2012", "Flaming Torch"),
    on_grid=fire.torch,
    flashes=True,
)
def torch(canvas: Canvas) -> Draw:
    """One tall flame that rises from the start, for an upright strip."""
    height = from_start(canvas)
    tongues = strip_noise(canvas, 22, 0.35, flow=1.1 * haste(canvas), seed=3, places=height)
    looseness = 0.3 + 0.75 * height

    def draw(t: float, knobs: Knobs) -> Floats:
        reach = 0.45 + 0.7 * knobs.intensity + 0.15 * wobble(t * 1.7)
        heat = 0.95 - height / reach + (tongues(t) - 0.5) * looseness
        return shade(knobs.palette.at(heat), clamp(3 * heat + 0.2))

    return draw


@effect(
    "Embers",
    category="calm",
    controls=PAINTED,
    palette="Fire",
    layout="scatter",
    aliases=("Coals", "Glowing Embers"),
)
def embers(canvas: Canvas) -> Draw:
    """The last of a fire: dull red coals that glow up one by one."""
    coals = Lives(np.arange(canvas.width), 5, seed=1)
    rest = 0.15 * luck(canvas.width, 1)

    def draw(t: float, knobs: Knobs) -> Floats:
        age, keys = coals(t)
        fuel = rolls(keys)
        heat = rest + bump(2 * age - 1) * fuel * fuel * (0.2 + 0.65 * knobs.intensity)
        return shade(knobs.palette.at(heat - 0.05), clamp(0.3 + 1.2 * heat))

    return draw


@effect(
    "Breathing",
    category="calm",
    controls=TINTED,
    aliases=("Breathe", "Breath", "Pulse", "Pulsing", "Fade"),
)
def breathing(canvas: Canvas) -> Draw:
    """Swells and fades at the pace of a resting breath."""

    def draw(t: float, knobs: Knobs) -> Floats:
        angle = t / 6 * math.tau
        out = 0.5 - 0.5 * math.cos(angle - 0.25 * (1 - math.cos(angle)))  # out is slower than in
        depth = 0.25 + 0.75 * math.sqrt(knobs.intensity) * (0.75 + 0.25 * knobs.intensity)
        return fill(knobs.color * (1 - depth * out), canvas.width)

    return draw


@effect(
    "Heartbeat",
    category="calm",
    controls=TINTED,
    aliases=("Heart Rate",),
    layout="outward",
    flashes=True,
)
def heartbeat(canvas: Canvas) -> Draw:
    """A double beat that spreads from the middle."""
    out = from_middle(canvas)
    delay, strength = 0.12 * out, 1 - 0.55 * out * out

    def draw(t: float, knobs: Knobs) -> Floats:
        phase = wrap(t / 1.3 % 1 - delay)
        beat = np.maximum(streak(phase, 0.07, 0.2), 0.75 * streak(phase - 0.23, 0.07, 0.45))
        rest = 0.6 * (1 - knobs.intensity)
        return shade(knobs.color, rest + (1 - rest) * beat * strength)

    return draw


@effect(
    "Shimmer",
    category="calm",
    controls=TINTED,
    aliases=("Shimmering", "Glisten", "Underwater"),
    layout="both",
    flashes=True,
)
def shimmer(canvas: Canvas) -> Draw:
    """The light's own colour, moving like sunlight on the floor of a pool."""
    water = noise(canvas, 16, 0.22, seed=4)

    def draw(t: float, knobs: Knobs) -> Floats:
        shadow = ease(np.abs(water(t) - 0.5) * 3.2)
        return shade(knobs.color, 1 - (0.15 + 0.7 * knobs.intensity) * shadow)

    return draw


@effect(
    "Lava Lamp",
    category="calm",
    controls=PAINTED,
    palette="Lava",
    aliases=("Lava",),
    on_grid=fire.lava_lamp,
    in_space=solid.lava_lamp,
)
def lava_lamp(canvas: Canvas) -> Draw:
    """Hot blobs that slowly swell, merge and part."""
    wax = strip_noise(canvas, 26, 0.045, seed=5)

    def draw(t: float, knobs: Knobs) -> Floats:
        depth = wax(t) + (0.4 * knobs.intensity - 0.68)
        blob = ease(depth * 7)
        return shade(knobs.palette.at(blob * (0.5 + depth)), 0.5 + 0.5 * blob)

    return draw


@effect(
    "Sunrise",
    category="calm",
    controls=("palette", "speed"),
    palette="Sunrise",
    length_s=_TWILIGHT_S,
    aliases=("Dawn", "Daybreak", "Wake Up Light"),
    layout="both",
)
def sunrise(canvas: Canvas) -> Draw:
    """A red glow grows into daylight over ten minutes, and stays."""
    sun = sky.sun(canvas, from_middle(canvas) ** 2)

    def draw(t: float, knobs: Knobs) -> Floats:
        risen = min(t / _TWILIGHT_S, 1)
        out, disc = sun(risen)
        light = risen + (0.5 * disc - 0.3 * out) * (1 - risen)
        return shade(knobs.palette.at(light), clamp(0.3 + light))

    return draw


@effect(
    "Sunset",
    category="calm",
    controls=("palette", "speed"),
    palette="Dusk",
    length_s=_TWILIGHT_S,
    aliases=("Sundown", "Dusk"),
    layout="both",
)
def sunset(canvas: Canvas) -> Draw:
    """Gold sinks through rose to a dim blue night light over ten minutes."""
    sun = sky.sun(canvas, from_start(canvas))

    def draw(t: float, knobs: Knobs) -> Floats:
        left = 1 - min(t / _TWILIGHT_S, 1)
        out, disc = sun(left)
        light = 1.1 * left + (0.6 * disc - 0.4 * out) * math.sqrt(left)
        return shade(knobs.palette.at(light), clamp(0.3 + 0.9 * light))

    return draw


@effect(
    "Television",
    category="calm",
    controls=("speed", "intensity"),
    palette="Sky",  # only for a picker's swatch
    aliases=("TV", "TV Simulator", "Fake TV"),
    layout="both",
)
def television(canvas: Canvas) -> Draw:
    """The shifting glow of a screen, so that the house looks lived in."""
    action = noise(canvas, 45, 0.22, flow=0.1, seed=6)
    # Each scene has a setting and a subject.
    scenes = np.array(
        [
            [(0.1, 0.4, 1), (1, 0.72, 0.45)],
            [(0.05, 0.8, 0.2), (0.9, 1, 0.9)],
            [(0, 0.65, 0.8), (1, 0.5, 0.1)],
            [(0.08, 0.12, 0.7), (0.5, 0.85, 1)],
            [(0.9, 0.3, 0.08), (1, 0.85, 0.45)],
            [(0, 0.45, 1), (0.85, 1, 1)],
            [(0.4, 0.1, 0.8), (1, 0.4, 0.55)],
        ],
        dtype=np.float32,
    )

    def scene(number: int) -> Floats:
        colors: Floats = scenes[(3 * number + int(3 * roll(number))) % len(scenes)]
        return colors * (0.85 + 0.15 * roll(number, 1))

    def draw(t: float, knobs: Knobs) -> Floats:
        number, share = divmod(t / 2.6 + 0.9 * wobble(t / 4, 2), 1)
        cut = min(share * 14, 1)
        colors = scene(int(number)) * (1 - cut) + scene(int(number) + 1) * cut
        subject = ease(0.42 + (0.6 + 3 * knobs.intensity) * (action(t) - 0.5))
        return add(colors, np.array([1 - subject, subject]))

    return draw


@effect(
    "Pattern",
    category="calm",
    controls=("palette",),
    palette="Vintage",
    layout="scatter",
    still=True,
)
def pattern(canvas: Canvas) -> Draw:
    """The palette's own colours in turn, standing still."""
    counts = np.arange(canvas.pixels)
    return lambda _, knobs: knobs.palette.pick(counts)
