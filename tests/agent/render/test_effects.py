"""What holds for every built-in effect. Each measure is first shown to catch a bad effect."""

import functools
import itertools
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from edge_agent.lights.look import pace
from edge_agent.render.effects import EFFECTS, Canvas, Knobs, effect
from edge_agent.render.palettes import PALETTES, Palette
from testbed.core import gallery

ROOT = Path(__file__).parents[3]
FPS = 30
YEARS = 5 * 365 * 86400.0
WHITE = np.ones(3, dtype=np.float32)
WARM_WHITE = np.array([1, 0.66, 0.34], dtype=np.float32)
TABLE_STEP = 0.07  # the most between a palette's entries, where a channel leaves zero
HARSH_PALETTES = ["Rainbow", "Halloween", "Fire and Ice", "Peppermint", "Vintage"]
SEARCHES = [(HARSH_PALETTES, 4), (HARSH_PALETTES, 15), (PALETTES, 5)]  # each for so many seconds
RUN_ONCE = {"Sunrise", "Sunset"}

# An effect that draws both a strip and a picture is tried as two. The clock has tests of its own.
SHOWS = [each for each in EFFECTS.values() if not each.tells_time]
STRIP = [each for each in SHOWS if each.layout != "grid"]
GRID = [replace(each, layout="grid") for each in SHOWS if each.layout in ("grid", "both")]
ALL = STRIP + GRID


def for_each(effects):
    return pytest.mark.parametrize("fx", effects, ids=lambda fx: f"{fx.name}-{fx.layout}")


def knobs_for(fx, **changes):
    return replace(Knobs(color=WHITE, intensity=0.5, palette=PALETTES[fx.palette]), **changes)


def usual_canvases(fx):
    if fx.layout == "grid":
        return [Canvas(width=16, height=16), Canvas(width=32, height=8), Canvas(width=8, height=8)]
    return [Canvas(width=60), Canvas(width=1), Canvas(width=12, ring=True), Canvas(width=300)]


def film(fx, canvas, times, **changes):
    draw, knobs = fx.prepare(canvas), knobs_for(fx, **changes)
    return np.array([draw(float(t), knobs).copy() for t in times])


@functools.lru_cache(maxsize=4)
def opening(fx, canvas, seconds=12):
    return film(fx, canvas, np.arange(seconds * FPS) / FPS)


def stand_in(level):
    """An effect whose whole picture is `level(t, x)`, for trying a measure out."""

    @effect("Stand-in")
    def made(canvas):
        x = np.arange(canvas.width) / canvas.width
        return lambda t, knobs: np.outer(level(t, x) + 0 * x, WHITE).astype(np.float32)

    return made


def test_the_usual_names_each_lead_to_one_effect():
    aliases = [alias for fx in EFFECTS.values() for alias in fx.aliases]
    assert len(aliases) == len(set(aliases))
    on_strips = {name for fx in STRIP for name in (fx.name, *fx.aliases)}
    assert {"Fire", "Strobe", "Police", "Christmas", "Colorloop"} <= on_strips


def test_the_set_is_whole():
    wanted = (
        "Candle, Fireplace, Aurora, Ocean, Sunrise, Breathing, Comet, Scanner, Chase, Wipe, "
        "Marquee, Twinkle, Fireworks, Fairy Lights, Listening, Thinking, Speaking, Rainbow"
    )
    assert set(wanted.split(", ")) <= {fx.name for fx in STRIP}
    assert len(STRIP) >= 40
    assert len(GRID) >= 10


@for_each(EFFECTS.values())
def test_an_effect_has_a_speakable_name_and_a_description(fx):
    assert re.fullmatch(r"[A-Z][a-z]+( [A-Z][a-z]+)?", fx.name)
    assert fx.name not in {"Off", "Mixed", "Painting", "Text", "Pulse", "Blink", "Solid"}
    assert re.fullmatch(r"[A-Z].{10,100}\.", fx.description)
    assert fx.palette in PALETTES


@for_each(ALL)
@pytest.mark.filterwarnings("error")
def test_frames_are_float32_from_0_to_1_at_any_size_time_and_setting(fx):
    if fx.layout == "grid":
        sizes = [(1, 1), (1, 9), (9, 1), (2, 2), (5, 7), (64, 2), (8, 32), (128, 128)]
        canvases = [Canvas(width=width, height=height) for width, height in sizes]
    else:
        canvases = [Canvas(width=n, ring=ring) for n in (1, 2, 3, 7, 25) for ring in (False, True)]
        canvases += [Canvas(width=2000), Canvas(width=16384)]
    one = Palette.from_colors("One", [(255, 255, 255)])
    many = Palette.from_colors("Many", [(4 * n, 255 * (n % 2), 0) for n in range(64)])
    cases = [
        (0.0, knobs_for(fx)),
        (1.37, knobs_for(fx, intensity=0.0, palette=one)),
        (8.9, knobs_for(fx, intensity=1.0, palette=one)),
        (YEARS, knobs_for(fx, intensity=1.0, palette=many)),
    ]
    for canvas in canvases:
        draw = fx.prepare(canvas)
        for t, knobs in cases:
            frame = draw(t, knobs)
            assert (frame.shape, frame.dtype) == ((canvas.pixels, 3), np.float32)
            assert 0 <= frame.min() <= frame.max() <= 1 + 1e-6, (canvas, t)


@for_each(ALL)
def test_a_frame_depends_on_its_time_and_not_on_earlier_frames(fx):
    canvas, times = usual_canvases(fx)[0], [0.5, 90.1, 3.3, 3.3, 0.7, 4000.0]
    assert np.array_equal(film(fx, canvas, times), film(fx, canvas, times[::-1])[::-1])


@for_each(ALL)
def test_exactly_the_declared_controls_change_the_picture(fx):
    canvas, times = usual_canvases(fx)[0], np.arange(12) * (47 if fx.name in RUN_ONCE else 1.73)
    usual = film(fx, canvas, times)

    def matters(**changes):
        change = np.abs(film(fx, canvas, times, **changes) - usual).max()
        assert change == 0 or change > 0.05, f"{changes} is too faint to see"
        return change > 0

    found = {
        "color": matters(color=np.array([0, 0.2, 1], dtype=np.float32)),
        "palette": matters(palette=PALETTES["Christmas"]),
        "intensity": matters(intensity=0.0),
        "speed": np.ptp(usual, axis=0).max() > 0.02,
    }
    assert {control for control, works in found.items() if works} == fx.controls
    assert matters(intensity=1.0) == found["intensity"]


@for_each(ALL)
def test_something_shows_at_once_in_warm_white(fx):
    for canvas in usual_canvases(fx):
        # A single pixel has to wait its turn.
        times = np.linspace(0, 0.5, 6) if canvas.pixels > 1 else np.linspace(0, 4, 41)
        assert film(fx, canvas, times, color=WARM_WHITE).max() >= 0.24, canvas


def largest_jump(fx, canvas, start):
    """Close in on the biggest changes between frames. Only a true jump is left at the end."""
    draw, knobs = fx.prepare(canvas), knobs_for(fx)
    times = start + np.arange(8 * FPS) / FPS
    frames = opening(fx, canvas)[: len(times)] if start == 0 else film(fx, canvas, times)
    jumps = []
    for index in np.abs(np.diff(frames, axis=0)).max(axis=(1, 2)).argsort()[-3:]:
        early, late = [(float(times[n]), frames[n]) for n in (index, index + 1)]
        for _ in range(13):
            t = (early[0] + late[0]) / 2
            middle = (t, draw(t, knobs).copy())
            first_half, second_half = (np.abs(middle[1] - end[1]).max() for end in (early, late))
            early, late = (early, middle) if first_half > second_half else (middle, late)
        jumps.append(np.abs(late[1] - early[1]).max())
    return max(jumps)


def test_the_jump_measure_catches_a_cut_and_time_in_float32():
    canvas = Canvas(width=4)
    assert largest_jump(stand_in(lambda t, x: t / 3 % 1), canvas, 0) > 0.9
    rounded = stand_in(lambda t, x: np.sin(np.float32(t)) ** 2)
    assert largest_jump(rounded, canvas, 0) < 0.001
    assert largest_jump(rounded, canvas, 1e7) > 0.1


@for_each(ALL)
def test_motion_has_no_jumps_at_first_or_after_years(fx):
    canvas = usual_canvases(fx)[0]
    assert largest_jump(fx, canvas, 0) < TABLE_STEP
    assert largest_jump(fx, canvas, YEARS) < TABLE_STEP
    moves = np.ptp(film(fx, canvas, YEARS + np.arange(6) * 0.7), axis=0).max() > 0.02
    assert moves == (fx.name not in RUN_ONCE and not fx.still)


def seam(fx):
    """The mean step across a ring's join, less what the roughest other neighbours allow."""
    frames = film(fx, Canvas(width=50, ring=True), np.arange(80) * 0.37)
    steps = np.abs(frames - np.roll(frames, 1, axis=1)).mean(axis=(0, 2))
    return steps[0] - 1.4 * steps[1:].max()


def test_the_seam_measure_catches_a_wave_that_does_not_close():
    assert seam(stand_in(lambda t, x: np.sin(4 * x + t) ** 2)) > 0.1


@for_each([fx for fx in STRIP if fx.layout != "scatter"])
def test_a_ring_has_no_seam(fx):
    assert seam(fx) <= 0.002


def swings(light):
    """List the frames at which light has turned round and moved by a tenth of full white."""
    slopes = np.sign(np.diff(light))
    turns = [0, *(np.flatnonzero(slopes[1:] != slopes[:-1]) + 1).tolist(), len(light) - 1]
    found, rising, low, high = [], None, light[0], light[0]
    for frame, value in zip(turns, light[turns].tolist(), strict=True):
        low, high = min(low, value), max(high, value)
        if rising is not True and value - low >= 0.1:
            found.append(frame)
            rising, high = True, value
        elif rising is not False and high - value >= 0.1:
            found.append(frame)
            rising, low = False, value
    return np.array(found)


def most_in_a_second(signals, fps):
    """Count the most pairs of opposite swings that any of the signals has in one second."""
    most = 0
    for at in map(swings, signals):
        within = np.searchsorted(at, at + fps) - np.arange(len(at))
        most = max(most, within.max(initial=0) // 2)
    return most


def flashes_a_second(frames, canvas, fps=FPS):
    """The strict measure, for default settings: in luminance or in red, down to small regions.

    The regions are the whole, and each half, quarter and eighth of a strip or ninth of a matrix.
    """
    light = frames**2.2 @ np.array([[0.2126, 1], [0.7152, 0], [0.0722, 0]], dtype=np.float32)
    light = light.reshape(len(frames), canvas.height, canvas.width, 2)
    signals = [
        signal
        for parts in ((1, 2, 4, 8) if canvas.height == 1 else (1, 2, 3))
        for band in np.array_split(light, min(parts, canvas.height), axis=1)
        for region in np.array_split(band, min(parts, canvas.width), axis=2)
        for signal in region.mean(axis=(1, 2)).T
    ]
    return most_in_a_second(signals, fps)


def large_flashes_a_second(frames, canvas, fps=FPS):
    return most_in_a_second(large_signals(frames, canvas), fps)


def large_signals(frames, canvas):
    """What counts for the mark, after WCAG: the whole light or a quarter of it.

    Luminance counts if the darker state is below 0.8, and red as far as it exceeds green and blue.
    """
    light = frames.reshape(len(frames), canvas.height, canvas.width, 3) ** 2.2
    red = np.maximum(light @ np.float32([1, -1, -1]), 0)
    both = np.stack([np.minimum(light @ np.float32([0.2126, 0.7152, 0.0722]), 0.9), red])

    def spans(size, parts):  # each overlaps the next by half
        length = -(-size // parts)
        return [slice(at, at + length) for at in range(0, size - length + 1, max(1, length // 2))]

    down, across = (1, 4) if canvas.height == 1 else (2, 2)
    quarters = itertools.product(spans(canvas.height, down), spans(canvas.width, across))
    regions = [both, *(both[:, :, rows, columns] for rows, columns in quarters)]
    return [each for part in regions for each in part.mean(axis=(2, 3))]


@pytest.mark.parametrize(("share", "count"), [(0.25, 7), (0.02, 0)])
def test_the_marks_measure_counts_a_strobe_in_a_quarter_but_not_in_a_speck(share, count):
    canvas = Canvas(width=160)
    strobe = stand_in(lambda t, x: (abs(x - 0.5) < share / 2) * ((t * 7 + 0.01) % 1 < 0.5))
    assert large_flashes_a_second(opening(strobe, canvas), canvas) == count


@pytest.mark.parametrize("hertz", [2, 3, 4, 7])
def test_the_flash_measure_counts_a_strobe_in_one_corner(hertz):
    canvas = Canvas(width=160)
    strobe = stand_in(lambda t, x: (x < 0.05) * ((t * hertz + 0.01) % 1 < 0.5))
    assert flashes_a_second(opening(strobe, canvas), canvas) == hertz


def most_flashes(measure, fx, seconds, fps, speed=50, **changes):
    """Give the flashes a second on each usual strip and matrix, as the agent lays it on them."""
    times = np.arange(seconds * fps) * pace(speed) / fps
    for canvas in usual_canvases(fx) if fx.layout != "grid" else ():
        yield measure(film(fx, canvas, times, **changes), canvas, fps)
    for canvas in usual_canvases(GRID[0]):
        placement = gallery.on_matrix(fx, canvas.width, canvas.height)
        frames = placement.put(film(fx, placement.canvas, times, **changes).swapaxes(0, 1))
        yield measure(frames.swapaxes(0, 1), canvas, fps)


@for_each(SHOWS)
@pytest.mark.parametrize("seconds", [8, pytest.param(900, marks=pytest.mark.long)])
def test_no_region_flashes_more_than_three_times_a_second_by_default(fx, seconds):
    assert max(most_flashes(flashes_a_second, fx, seconds, FPS)) <= 3


def can_flash(fx, palettes, seconds):
    names = [fx.palette, *palettes] if "palette" in fx.controls else [fx.palette]
    return any(
        rate > 3
        for name, intensity in itertools.product(names, (1.0, 0.0, 0.5))
        for rate in most_flashes(
            large_flashes_a_second,
            fx,
            seconds,
            60,
            100,
            intensity=intensity,
            palette=PALETTES[name],
        )
    )


@for_each(SHOWS)
def test_an_effect_is_marked_exactly_if_it_can_flash(fx):
    if fx.flashes:  # the search ends at the first setting that flashes
        assert any(can_flash(fx, *search) for search in SEARCHES)
    else:
        assert not can_flash(fx, [], 3)


@pytest.mark.long
@for_each([fx for fx in SHOWS if not fx.flashes])
def test_an_unmarked_effect_stays_calm_for_longer_and_in_every_palette(fx):
    assert not any(can_flash(fx, *search) for search in SEARCHES)


def fingerprint(fx, start=0):
    """Describe a look by its levels, and by how it changes over steps in space and time.

    All get the same palette and colour, so that a recoloured copy counts as a copy.
    """
    canvas = usual_canvases(fx)[0]
    frames = film(fx, canvas, start + np.arange(200) / 8, palette=PALETTES["Party"])
    frames = frames.reshape(len(frames), canvas.height, canvas.width, 3)
    levels = frames.max(axis=3)
    marks = [(levels > level).mean() for level in (0.1, 0.3, 0.5, 0.7, 0.9)]
    marks += [part.mean() for part in np.array_split(levels, 3, axis=1 if canvas.height > 1 else 2)]
    marks.append(np.abs(frames - frames[:, :, ::-1]).mean() / frames.std())
    marks.append(levels.mean(axis=0).std() / (levels.std() + 0.01))  # does it keep to one place?
    shifts = [(0, 0), (0, 1), (0, -1), (0, 3), (0, -3), (0, 8)]
    shifts += [(1, 0), (-1, 0), (1, 1), (1, -1), (2, -2)] if canvas.height > 1 else []
    for wait, shift in itertools.product((0, 1, 3, 10), shifts):
        moved = np.roll(frames, shift, axis=(1, 2))[wait:]
        marks.append(np.abs(moved - frames[: len(moved)]).mean() / frames.std())
    return np.array(marks)


ALIKE = 0.15


def test_the_likeness_measure_catches_a_recoloured_or_later_copy():
    copy = replace(EFFECTS["Fireplace"], palette="Ocean")
    assert np.abs(fingerprint(copy, 500) - fingerprint(EFFECTS["Fireplace"])).max() < ALIKE


@pytest.mark.parametrize("effects", [STRIP, GRID], ids=["strip", "matrix"])
def test_no_two_effects_are_nearly_the_same(effects):
    prints = {fx.name: fingerprint(fx) for fx in effects}
    gaps = {
        (one, other): np.abs(prints[one] - prints[other]).max()
        for one, other in itertools.combinations(prints, 2)
    }
    assert {pair: gap for pair, gap in gaps.items() if gap < ALIKE} == {}


def test_sunrise_only_brightens_and_sunset_ends_as_a_night_light():
    times = [*range(0, 601, 20), 86400]
    rise, fall = (
        film(EFFECTS[name], Canvas(width=30), times).mean(axis=(1, 2))
        for name in ("Sunrise", "Sunset")
    )
    assert (np.diff(rise[:-1]) > 0).all()
    assert rise[0] < 0.1 < 0.9 < rise[-2] == rise[-1]
    assert 0.05 < fall[-1] == fall[-2] < 0.15 < 0.5 < fall[0]


def test_importing_the_effects_leaves_numpy_random_unloaded():
    # Older numpy loads it by itself.
    code = (
        "import sys, numpy; before = 'numpy.random' in sys.modules; "
        "import edge_agent.render.effects; sys.exit(('numpy.random' in sys.modules) != before)"
    )
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)
