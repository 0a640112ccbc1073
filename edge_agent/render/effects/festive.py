"""Effects for holidays and parties."""

import numpy as np

from edge_agent.render.effects.base import PAINTED, TINTED, Canvas, Draw, Floats, Knobs, effect
from edge_agent.render.effects.chance import Lives, luck, noise, rolls, strip_noise
from edge_agent.render.effects.dots import strip_dots
from edge_agent.render.effects.pictures import play, sky, solid, water
from edge_agent.render.effects.shading import (
    WHITE,
    bump,
    clamp,
    ease,
    fill,
    lighten,
    mix,
    shade,
    streak,
)
from edge_agent.render.effects.space import along, edge, haste, nearest, repeats, stretch, tiles


@effect(
    "Twinkle",
    category="festive",
    controls=TINTED,
    layout="scatter",
    aliases=("Twinkling", "Twinkle Lights", "Twinklefox", "Sparkle"),
)
def twinkle(canvas: Canvas) -> Draw:
    """Points of light swell and fade over a faint glow."""
    lamps = Lives(np.arange(canvas.width), 2.2, seed=7)
    fewest = max(0.1, 1 / (canvas.width + 1))

    def draw(t: float, knobs: Knobs) -> Floats:
        age, keys = lamps(t)
        lit = rolls(keys) < fewest + 0.9 * knobs.intensity**1.5
        return shade(knobs.color, 0.17 + 0.83 * bump(2 * age - 1) * lit)

    return draw


@effect(
    "Fairy Lights",
    category="festive",
    controls=PAINTED,
    palette="Vintage",
    aliases=("Christmas", "Christmas Lights", "Xmas", "String Lights", "Holiday Lights"),
    layout="scatter",
)
def fairy_lights(canvas: Canvas) -> Draw:
    """A string of coloured bulbs with gaps between, each dimming now and then."""
    count = (canvas.width + 1) // 2 if canvas.width < 24 else canvas.width // 3
    bulbs = np.arange(count)
    places = bulbs * canvas.width // count if canvas.ring else bulbs * (2 + (canvas.width >= 24))
    sockets = np.full(canvas.width, count)
    sockets[places] = bulbs
    flickers = Lives(np.arange(count + 1), 3, seed=8)
    numbers = np.arange(count + 1)  # the last is for the gaps, and stays dark

    def draw(t: float, knobs: Knobs) -> Floats:
        age, keys = flickers(t)
        level = 1 - bump(2 * age - 1) * clamp(rolls(keys) * (0.25 + 1.3 * knobs.intensity))
        level[count] = 0
        colors = knobs.palette.pick(numbers)
        if canvas.ring and count > 1 and count % len(knobs.palette.colors) == 1:
            colors[count - 1] = knobs.palette.pick(1)  # or two of a colour meet at the join
        return shade(colors, level).take(sockets, axis=0)

    return draw


@effect(
    "Fireworks",
    category="festive",
    controls=PAINTED,
    palette="Party",
    aliases=("Starburst",),
    on_grid=sky.fireworks,
    in_space=solid.fireworks,
    flashes=True,
)
def fireworks(canvas: Canvas) -> Draw:
    """White flashes burst into coloured sparks that spread and die away."""
    count = 1 + repeats(canvas, 22)
    reach = max(canvas.width / count * 0.95, min(canvas.width / 2, 6))
    each = max(3, round(reach * 0.9))
    shells = np.arange(count).repeat(each)
    speeds = np.tile(np.linspace(-1, 1, each, dtype=np.float32), count) * reach
    speeds += (luck(len(shells), 5) - 0.5) * min(2, reach / 3)
    stamina = 1 + 0.5 * luck(len(shells), 6)
    bursts = Lives(shells, 4.2, seed=9)
    margin = 0 if canvas.ring else min(0.3 * reach, 0.1 * (canvas.width - 1))

    def draw(t: float, knobs: Knobs) -> Floats:
        life, keys = bursts(t)
        age = life * 1.5  # the rest of a life is dark sky
        spread = (1 - np.exp(-4.5 * age)) * (0.4 + 1.2 * knobs.intensity)
        x = margin + rolls(keys) * (canvas.width - 1 - 2 * margin) + speeds * spread
        level = clamp(np.minimum(age * 40, 1.5 - 1.5 * age * stamina))
        sparks = shade(knobs.palette.around(rolls(keys, 1)), level)
        return strip_dots(canvas, x, lighten(sparks, WHITE, level * (0.6 - 4 * age)))

    return draw


@effect(
    "Confetti",
    category="festive",
    controls=PAINTED,
    layout="scatter",
    aliases=("Colortwinkles", "Sprinkles"),
    flashes=True,
)
def confetti(canvas: Canvas) -> Draw:
    """Specks of every colour pop up and fade."""
    specks = Lives(np.arange(canvas.width), 1.7, seed=10)
    fewest = max(0.08, 1 / (canvas.width + 1))

    def draw(t: float, knobs: Knobs) -> Floats:
        age, keys = specks(t)
        lit = rolls(keys) < fewest + 0.92 * knobs.intensity
        return shade(knobs.palette.at(rolls(keys, 1)), streak(age, 0.06, 0.94) * lit)

    return draw


@effect(
    "Glitter",
    category="festive",
    controls=PAINTED,
    palette="Rose",
    aliases=("Glittering", "Glints"),
    layout="both",
    flashes=True,
)
def glitter(canvas: Canvas) -> Draw:
    """Quick white glints on a slowly changing sheen."""
    sheen = noise(canvas, 40, 0.05, seed=50)
    glints = Lives(np.arange(canvas.pixels), 0.5 / haste(canvas), seed=11)

    def draw(t: float, knobs: Knobs) -> Floats:
        age, keys = glints(t)
        glint = streak(age, 0.2, 0.8) * (rolls(keys) < 0.015 + 0.25 * knobs.intensity**2)
        return lighten(knobs.palette.at(0.7 * sheen(t) - 0.1) * 0.68, WHITE, glint)

    return draw


@effect(
    "Candy Cane",
    category="festive",
    controls=PAINTED,
    palette="Peppermint",
    aliases=("Barber Pole", "Stripes"),
    layout="slant",
    in_space=solid.candy_cane,
    flashes=True,
)
def candy_cane(canvas: Canvas) -> Draw:
    """Crisp stripes that wind slowly along."""
    x = along(canvas)

    def draw(t: float, knobs: Knobs) -> Floats:
        colors = len(knobs.palette.colors)
        stripes = colors * repeats(canvas, colors * (9 - 7 * knobs.intensity))
        place = x * stripes + (colors - t * 0.7 % colors)
        stripe = np.floor(place)
        cover = clamp((place - stripe) * max(canvas.width / stripes, 2))
        inks = knobs.palette.pick(np.arange(-1, stripes + colors + 1))
        number = stripe.astype(np.intp)
        return mix(inks.take(number, axis=0), inks[1:].take(number, axis=0), cover)

    return draw


@effect(
    "Champagne",
    category="festive",
    controls=PAINTED,
    palette="Gold",
    aliases=("Bubbles", "Fizz"),
    on_grid=water.champagne,
    flashes=True,
)
def champagne(canvas: Canvas) -> Draw:
    """Bubbles rise through swirling gold, faster as they go, and burst."""
    count = 2 + canvas.width // 4
    bubbles = Lives(np.arange(count), 3 / haste(canvas), seed=12)
    rank = np.linspace(0, 1, count, dtype=np.float32)
    climb, wine = min(canvas.width / 2, 14), strip_noise(canvas, 24, 0.1, flow=0.15, seed=51)

    def draw(t: float, knobs: Knobs) -> Floats:
        age, keys = bubbles(t)
        x = rolls(keys) * canvas.width + (age * (0.4 + 0.6 * age) - 0.5) * climb
        level = clamp(2.5 * streak(age, 0.9, 0.1)) * (rank <= 0.15 + 0.85 * knobs.intensity)
        dots = strip_dots(canvas, x, shade(knobs.palette.at(0.8 + 0.4 * age), level))
        swirl = wine(t)
        return np.maximum(
            dots, shade(knobs.palette.at(0.5 * swirl - 0.1), clamp(0.45 + 0.5 * swirl))
        )

    return draw


@effect(
    "Sparkler",
    category="festive",
    controls=PAINTED,
    palette="Gold",
    aliases=("Sparks", "Fuse"),
    on_grid=play.sparkler,
    flashes=True,
)
def sparkler(canvas: Canvas) -> Draw:
    """A white-hot point creeps along, spitting sparks."""
    x, lap_s = along(canvas), 14 * stretch(canvas)
    sparks = Lives(np.arange(canvas.width), 0.55, seed=13)
    sharpness = 1 / (1.8 * edge(canvas))

    def draw(t: float, knobs: Knobs) -> Floats:
        age, keys = sparks(t)
        offsets = nearest(x - (t / lap_s + 0.2) % 1)
        near = bump(offsets / (0.1 + 0.35 * knobs.intensity))
        spark = streak(age, 0.15, 0.85) * clamp(3 * (0.8 * near - rolls(keys)))
        heat = np.maximum(spark, bump(offsets * sharpness))
        return shade(knobs.palette.at(heat * near), np.sqrt(heat))

    return draw


@effect(
    "Disco",
    category="festive",
    controls=PAINTED,
    palette="Neon",
    aliases=("Party", "Party Lights", "Nightclub"),
    layout="both",
    flashes=True,
)
def disco(canvas: Canvas) -> Draw:
    """Blocks of colour take turns to pulse, at 120 beats a minute."""
    count = 2 * repeats(canvas, 20) if canvas.height == 1 else 16
    blocks = tiles(canvas, count)
    numbers = np.arange(count)
    delays = (numbers % 2 / 2).astype(np.float32)

    def draw(t: float, knobs: Knobs) -> Floats:
        clocks = (t % 1024 + 1) + delays.astype(np.float64)
        beats = clocks.astype(np.intp)
        level = streak((clocks - beats).astype(np.float32), 0.07, 0.33 + 0.6 * knobs.intensity)
        hues = rolls(beats % 1024 * 8 + numbers % 1024)
        return shade(knobs.palette.around(hues), np.sqrt(level)).take(blocks, axis=0)

    return draw


@effect(
    "Strobe",
    category="festive",
    controls=TINTED,
    aliases=("Strobe Light", "Stroboscope", "Blink", "Flashing"),
    flashes=True,
)
def strobe(canvas: Canvas) -> Draw:
    """Sharp flashes of the whole light, from one in two seconds up to eight a second."""

    def draw(t: float, knobs: Knobs) -> Floats:
        # At top speed the shortest flash lasts 35 ms, so it can't fall between two frames.
        phase, lit = 2 * t % 1, 0.28 + 0.4 * knobs.intensity**2
        level = max(0, min(1, 50 * phase, 50 * (lit - phase)))
        return fill(knobs.color * level, canvas.width)

    return draw


@effect(
    "Spooky Eyes",
    category="festive",
    controls=PAINTED,
    palette="Halloween",
    aliases=("Halloween", "Halloween Eyes", "Spooky"),
    on_grid=play.spooky_eyes,
)
def spooky_eyes(canvas: Canvas) -> Draw:
    """Pairs of eyes open in the dark, blink and slip away."""
    count = max(1, canvas.width // 12)
    room, gap = canvas.width // count, min(3, canvas.width // 2)
    lairs = np.arange(count) * room
    watchers = Lives(np.arange(count), 6, seed=14)
    rank = (luck(count, 7).argsort() / count).astype(np.float32)

    def draw(t: float, knobs: Knobs) -> Floats:
        age, keys = watchers(t)
        lids = clamp(np.abs(age - 0.3 - 0.3 * rolls(keys)) * 45 - 0.4)
        level = ease(np.minimum(7 * age, 7 - 7.5 * age)) * lids * (rank < 0.2 + knobs.intensity)
        eyes = shade(knobs.palette.pick((rolls(keys, 1) * 64).astype(np.intp)), level)
        left = lairs + (rolls(keys, 2) * max(1, room - gap - 2)).astype(np.intp)
        pixels = np.zeros((canvas.width, 3), dtype=np.float32)
        pixels[left] = pixels[left + gap] = eyes
        return pixels

    return draw
