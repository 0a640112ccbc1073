import itertools
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from edge_agent.render.palettes import PALETTES, Palette, gradient

RED, GREEN, BLUE = (255, 0, 0), (0, 255, 0), (0, 0, 255)
BLACK, WHITE, YELLOW = (0, 0, 0), (255, 255, 255), (255, 255, 0)
COLORS = st.lists(st.tuples(*[st.integers(0, 255)] * 3), min_size=1, max_size=64)


def as_bytes(pixels):
    return [tuple(pixel) for pixel in np.rint(pixels * 255).astype(int).tolist()]


@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(COLORS, st.integers(2, 300))
def test_a_gradient_is_in_range_with_exact_ends(colors, pixels):
    blend = gradient(colors, pixels)
    assert (blend.shape, blend.dtype) == ((pixels, 3), np.float32)
    assert 0 <= blend.min() <= blend.max() <= 1
    assert np.array_equal(blend[[0, -1]], np.float32(np.array([colors[0], colors[-1]]) / 255))


def test_a_gradient_of_one_pixel_or_one_colour_is_that_colour():
    assert as_bytes(gradient([RED, BLUE], 1)) == [RED]
    assert as_bytes(gradient([(1, 2, 3)], 3)) == [(1, 2, 3)] * 3


def test_colours_are_evenly_spaced():
    assert as_bytes(gradient([RED, GREEN, BLUE], 5))[::2] == [RED, GREEN, BLUE]


@pytest.mark.parametrize("ends", [(RED, GREEN), (RED, BLUE), (BLUE, YELLOW), (RED, (0, 255, 255))])
def test_the_middle_between_full_colours_is_neither_dim_nor_grey(ends):
    blend = gradient(ends, 101)
    assert blend.max(axis=1).min() > 0.999
    assert blend.min(axis=1).max() < 0.6  # a straight line gives 1 between opposites


def test_a_blend_from_black_or_white_keeps_the_hue():
    assert as_bytes(gradient([BLACK, (200, 100, 0)], 3))[1] == (100, 50, 0)
    red, green, blue = gradient([WHITE, RED], 3)[1]
    assert red == 1
    assert abs(green - blue) < 0.1


def test_at_holds_the_ends_and_around_closes_the_loop():
    palette = Palette.from_colors("Test", [RED, BLUE])
    assert as_bytes(palette.at(np.array([-3, 0, 1, 9.0]))) == [RED, RED, BLUE, BLUE]
    assert as_bytes(palette.around(np.array([0, 0.5, 1, -0.5, 7.0]))) == [RED, BLUE, RED, BLUE, RED]
    assert as_bytes(palette.pick(np.array([0, 1, 2, -1]))) == [RED, BLUE, RED, BLUE]
    assert as_bytes(np.array([palette.color(-1), palette.color(1)])) == [RED, BLUE]


def test_a_swatch_is_eight_samples_from_first_to_last():
    swatch = Palette.from_colors("Test", [(255, 128, 0), (0, 1, 255)]).swatch()
    assert (len(swatch), swatch[0], swatch[-1]) == (8, "#ff8000", "#0001ff")


@pytest.mark.parametrize(
    ("colors", "cause"),
    [([], "0 colours"), ([RED] * 65, "65 colours"), ([(256, 0, 0)], "256"), ([(1, 2)], "three")],
)
def test_a_bad_palette_is_refused_by_name_and_cause(colors, cause):
    with pytest.raises(ValueError, match=f'"Mine".*{cause}'):
        Palette.from_colors("Mine", colors)


def test_there_are_24_palettes_or_more_with_speakable_names():
    assert len(PALETTES) >= 24
    assert "Default" not in PALETTES
    assert all(re.fullmatch(r"[A-Z][a-z]+( [A-Za-z]+)*", name) for name in PALETTES)


@pytest.mark.parametrize("palette", PALETTES.values(), ids=PALETTES)
def test_a_palette_is_bright_and_has_no_steps_in_its_light(palette):
    places = np.linspace(0, 1, 1000)
    for colors in (palette.at(places), palette.around(places)):
        assert colors.max(axis=1).min() >= 0.5
        assert np.abs(np.diff(colors**2.2, axis=0)).max() < 0.06


def test_no_two_palettes_are_nearly_the_same():
    samples = {name: each.at(np.linspace(0, 1, 32)) for name, each in PALETTES.items()}
    alike = [
        (one, other)
        for one, other in itertools.combinations(samples, 2)
        if np.abs(samples[one] - samples[other]).max(axis=1).mean() < 0.15
    ]
    assert alike == []
