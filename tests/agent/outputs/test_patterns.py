import itertools

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from edge_agent.model.config import SupplyConfig
from edge_agent.model.grid import Grid
from edge_agent.outputs.patterns import patterns, within_limit
from edge_agent.wire.chips import CHIPS


def drawn(strip, name, done=1):
    return next(each for each in patterns(strip) if each.name == name).draw(done)


@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(
    chip=st.sampled_from(list(CHIPS.values())),
    width=st.integers(1, 40),
    height=st.integers(1, 20),
    spare_ma=st.floats(0, 3000),
    done=st.floats(0, 1),
)
def test_no_pattern_exceeds_the_limit(strip_of, chip, width, height, spare_ma, done):
    pixels = width * height
    grid = Grid(width=width, height=height, cells=tuple(range(pixels)))
    strip = strip_of(chip, pixels, grid=grid, max_current_ma=pixels * chip.idle_ma + spare_ma)
    for pattern in patterns(strip):
        frame = within_limit(strip, pattern.draw(done))
        assert int(frame.sum()) / 255 * chip.ma_per_channel <= spare_ma + 1e-6


def test_a_shared_supply_also_feeds_the_dark_strips(strip_of):
    supply = SupplyConfig(name="main", max_current_ma=363.1)
    strips = [strip_of(pixels=10, supply=supply), strip_of(pixels=1000, gpio=18, supply=supply)]
    # 303 mA is idle, and 60 mA is half of what ten red pixels take.
    assert within_limit(strips[0], drawn(strips[0], "red"), strips).tolist() == [[127, 0, 0]] * 10


def test_counting_marks_the_ends_the_tens_and_the_hundreds(strip_of):
    strip = strip_of(pixels=105)
    frame = drawn(strip, "count").tolist()
    assert [frame[0], frame[99], frame[104]] == [[0, 255, 0], [255, 160, 0], [255, 0, 0]]
    assert [n for n, pixel in enumerate(frame, 1) if pixel == [0, 0, 255]] == [*range(10, 100, 10)]
    assert drawn(strip, "count", 0).any(axis=1).sum() == 1


def test_white_on_rgbw_is_the_white_led(strip_of):
    assert drawn(strip_of("sk6812-rgbw", 1), "white").tolist() == [[0, 0, 0, 255]]


def test_each_of_the_16_ways_to_wire_a_square_looks_different(strip_of):
    pictures = set()
    for turns, mirror, serpentine in itertools.product(range(4), (1, -1), (1, -1)):
        cells = np.rot90(np.arange(64).reshape(8, 8), turns)[:, ::mirror].copy()
        cells[1::2] = cells[1::2, ::serpentine].copy()
        grid = Grid(width=8, height=8, cells=tuple(cells.ravel().tolist()))
        pictures.add(drawn(strip_of(pixels=64, grid=grid), "layout").tobytes())
    assert len(pictures) == 16


def test_the_layout_is_what_its_description_says(strip_of):
    strip = strip_of(pixels=9, grid=Grid(width=3, height=3, cells=tuple(range(9))))
    letters = {(255,) * 3: "W", (255, 0, 0): "R", (0, 255, 0): "G", (0, 0, 255): "B", (0,) * 3: "."}
    for name, done, picture in [
        ("layout", 1, "WRR GB. G.B"),
        ("sweep", 0.1, "G.. G.. G.."),
        ("sweep", 0.6, "RRR GGG GGG"),
    ]:
        pixels = drawn(strip, name, done).tolist()
        assert [letters[tuple(pixel)] for pixel in pixels] == list(picture.replace(" ", ""))


def test_patterns_leave_skipped_leds_dark_and_count_groups(strip_of):
    grid = Grid(width=2, height=1, cells=(0, 1))
    strip = strip_of(pixels=5, skip=(range(1),), group=2, grid=grid)
    assert drawn(strip, "count").tolist() == [[0, 0, 0], *[[0, 255, 0]] * 2, *[[255, 0, 0]] * 2]
    for pattern in patterns(strip):
        assert pattern.draw(1).any(axis=1).tolist() == [False, True, True, True, True]


def test_whites_alone_have_a_pattern_each_and_a_ruler_in_shades(strip_of):
    strip = strip_of("ws2811", 12, order="WCX")
    assert [each.name for each in patterns(strip)] == ["white", "cold", "count"]
    assert drawn(strip, "cold")[0].tolist() == [0, 0, 0, 0, 255]
    ruler = drawn(strip, "count")
    assert ruler[:, 3].tolist() == ruler.sum(axis=1).tolist() == [64, *[8] * 8, 64, 8, 255]
    assert patterns(strip)[-1].expected.endswith("the last, is bright white")
