"""The 3D forms keep what holds for every effect, and do use the depth."""

import itertools

import numpy as np
import pytest

from edge_agent.config.tree import Tree, view_of
from edge_agent.lights.look import pace
from edge_agent.render.effects import EFFECTS, Canvas
from edge_agent.render.palettes import PALETTES, Palette
from tests.agent.render.test_effects import (
    FPS,
    HARSH_PALETTES,
    TABLE_STEP,
    YEARS,
    film,
    for_each,
    largest_jump,
    most_in_a_second,
)


def solid(points):
    return Canvas(width=len(points), solid=tuple(points))


FORMS = [each for each in EFFECTS.values() if each.in_3d]
WOUND = solid(view_of(Tree(turns=10), 300).points)
CUBE = solid(list(itertools.product(range(-500, 501, 200), repeat=3)))
SHAPES = [
    WOUND,
    solid(view_of(Tree(turns=5), 50).points),
    solid(view_of(Tree(strands=12, serpentine=True), 240).points),
    CUBE,
]
LUMINANCE = np.float32([0.2126, 0.7152, 0.0722])


@for_each(FORMS)
@pytest.mark.filterwarnings("error")
def test_frames_are_float32_from_0_to_1_on_any_shape(fx):
    many = Palette.from_colors("Many", [(4 * n, 255 * (n % 2), 0) for n in range(64)])
    one = Palette.from_colors("One", [(255, 255, 255)])
    for canvas in (*SHAPES, solid([(0, -500, 0), (9, 500, 300)]), solid([(9, 0, 0), (0, 0, 9)])):
        for intensity, palette in ((0.0, one), (1.0, many)):
            frames = film(fx, canvas, [0, 1.37, 8.9, YEARS], intensity=intensity, palette=palette)
            assert (frames.shape[1:], frames.dtype) == ((canvas.pixels, 3), np.float32)
            assert 0 <= frames.min() <= frames.max() <= 1 + 1e-6


@for_each(FORMS)
def test_a_form_shows_at_once_and_follows_exactly_its_controls(fx):
    times = np.arange(12) * 1.73
    usual = film(fx, WOUND, times)
    changes = {"color": np.float32([0, 0.2, 1]), "palette": PALETTES["Christmas"], "intensity": 0.0}
    works = {
        control
        for control, value in changes.items()
        if np.abs(film(fx, WOUND, times, **{control: value}) - usual).max() > 0.05
    }
    assert works | {"speed"} == fx.controls
    assert usual[0].max() > 0.24
    assert np.array_equal(film(fx, WOUND, times[::-1])[::-1], usual)


@for_each(FORMS)
def test_motion_has_no_jumps_at_first_or_after_years(fx):
    assert max(largest_jump(fx, WOUND, start) for start in (0, YEARS)) < TABLE_STEP
    assert np.ptp(film(fx, WOUND, YEARS + np.arange(6) * 0.7), axis=0).max() > 0.1


@for_each([fx for fx in FORMS if fx.name != "Chase"])  # its rings are level
def test_the_back_is_no_copy_of_the_front(fx):
    frames = film(fx, CUBE, np.arange(20) * 0.7).reshape(20, 6, 6, 6, 3)
    assert np.abs(frames - frames[:, :, :, ::-1]).max() > 0.3


@pytest.mark.parametrize(("name", "way"), [("Chase", 1), ("Snowfall", -1), ("Meteor Shower", -1)])
def test_rings_rise_and_snow_falls(name, way):
    strands = solid(view_of(Tree(strands=8, serpentine=False), 320).points)
    light = film(EFFECTS[name], strands, np.arange(60) * 0.1).sum(axis=2).reshape(60, 8, 40)
    moved = [np.abs(light[1:] - np.roll(light[:-1], by, axis=2)).mean() for by in (way, -way)]
    assert moved[0] < 0.7 * moved[1]


def regions(canvas, spans):
    """The weights of the mean of each part of the view, from the front and from the side."""
    x, y, z = (axis.argsort().argsort() / canvas.pixels for axis in canvas.points.T)
    parts = [
        (low <= across) & (across < high) & (foot <= y) & (y < top)
        for across in (x, z)
        for (low, high), (foot, top) in itertools.product(spans, spans)
    ]
    return np.array([part / part.sum() for part in [x >= 0, *parts] if part.any()])


def small_flashes(frames, canvas, fps):
    light, thirds = frames**2.2, regions(canvas, [(0, 1 / 3), (1 / 3, 2 / 3), (2 / 3, 1)])
    return most_in_a_second([*thirds @ (light @ LUMINANCE).T, *thirds @ light[..., 0].T], fps)


def large_flashes(frames, canvas, fps):
    return most_in_a_second(solid_signals(frames, canvas), fps)


def solid_signals(frames, canvas):
    light, halves = frames**2.2, regions(canvas, [(0, 0.5), (0.25, 0.75), (0.5, 1)])
    both = np.minimum(light @ LUMINANCE, 0.9), np.maximum(light @ np.float32([1, -1, -1]), 0)
    return [each for signal in both for each in halves @ signal.T]


@pytest.mark.parametrize("measure", [small_flashes, large_flashes])
def test_the_measures_count_a_strobe_in_one_corner(measure):
    lit = (CUBE.points[:, :2] > 0).all(axis=1)
    frames = (np.arange(120) // 6 % 2)[:, None, None] * lit[:, None] * np.ones(3)
    assert measure(frames, CUBE, 60) == 5


@for_each(FORMS)
@pytest.mark.parametrize("seconds", [8, pytest.param(900, marks=pytest.mark.long)])
def test_no_region_flashes_more_than_three_times_a_second_by_default(fx, seconds):
    times = np.arange(seconds * FPS) / FPS
    assert max(small_flashes(film(fx, each, times), each, FPS) for each in SHAPES) <= 3


@for_each([fx for fx in FORMS if not fx.flashes])
@pytest.mark.parametrize(
    ("palettes", "seconds"),
    [([], 3), pytest.param([*HARSH_PALETTES, "Party"], 15, marks=pytest.mark.long)],
)
def test_an_unmarked_effect_stays_calm_at_top_speed(fx, palettes, seconds):
    times = np.arange(seconds * 60) * pace(100) / 60
    for shape, name, intensity in itertools.product(SHAPES, [fx.palette, *palettes], (0, 0.5, 1)):
        frames = film(fx, shape, times, intensity=intensity, palette=PALETTES[name])
        assert large_flashes(frames, shape, 60) <= 3, (shape, name, intensity)
