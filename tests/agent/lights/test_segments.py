from itertools import permutations

import numpy as np
import pytest

from edge_agent.errors import CommandError
from testbed.core.rig import Rig

RED, GREEN, BLUE, DARK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)
HALVES = [{"name": "Left", "start": 0, "pixels": 2}, {"name": "Right", "start": 2, "pixels": 2}]
LIGHTS = ("desk", "left", "right")


@pytest.fixture
def rig():
    return Rig.of(pixels=4, segments=HALVES)


def test_with_all_off_one_segment_lights_alone_and_as_bright_as_asked(rig):
    rig.set(state="ON", brightness=10)
    rig.set(state="OFF")
    rig.set("right", state="ON", color=RED, brightness=255)
    assert rig.colors() == [DARK, DARK, RED, RED]
    assert [rig.report(light)["state"] for light in LIGHTS] == ["ON", "OFF", "ON"]


def test_the_strip_sets_every_segment_and_the_pixels_outside_them():
    rig = Rig.of(pixels=4, segments=[{"name": "Middle", "start": 1, "pixels": 2}])
    rig.set("middle", state="ON", color=RED)
    assert rig.colors() == [DARK, RED, RED, DARK]
    rig.set(state="ON", color=BLUE)
    assert rig.colors() == [BLUE] * 4
    rig.set("middle", state="OFF")
    assert rig.colors() == [BLUE, DARK, DARK, BLUE]


def test_off_then_on_lights_only_the_segments_that_were_lit(rig):
    rig.set("left", state="ON", color=GREEN)
    for state in ("OFF", "OFF", "ON"):
        rig.set(state=state)
    assert rig.colors() == [GREEN, GREEN, DARK, DARK]


def test_on_lights_the_rest_of_a_partly_lit_strip(rig):
    rig.set(color=GREEN)
    rig.set("left", state="ON")
    rig.set(state="ON")
    assert rig.colors() == [GREEN] * 4


def test_a_strip_effect_spans_the_segments_and_keeps_its_place_when_one_leaves(rig):
    plain = Rig.of(pixels=4)
    for each in (rig, plain):
        each.set(state="ON", effect="Rainbow")
    assert np.abs(rig.film(1) - plain.film(1)).max() <= 1
    rig.set("left", color=RED)
    assert np.abs(rig.film(1)[:, 2:] - plain.film(1)[:, 2:]).max() <= 1
    rig.set(effect="Rainbow")
    assert np.abs(rig.film(1) - plain.film(1)).max() <= 1


@pytest.mark.parametrize(
    ("shape", "places"),
    [
        ({}, [0, 1, 2, 3, 4, 5]),
        ({"reverse": True}, [5, 4, 3, 2, 1, 0]),
        ({"mirror": True}, [0, 1, 2, 2, 1, 0]),
        ({"mirror": True, "reverse": True}, [2, 1, 0, 0, 1, 2]),
    ],
)
def test_a_segment_runs_an_effect_in_its_own_direction(shape, places):
    rig = Rig.of(pixels=8, segments=[{"name": "Part", "start": 2, "pixels": 6, **shape}])
    plain = Rig.of(pixels=max(places) + 1)
    rig.set("part", state="ON", effect="Rainbow")
    plain.set(state="ON", effect="Rainbow")
    assert np.abs(rig.film(1)[:, 2:] - plain.film(1)[:, places]).max() <= 1


def test_strip_keys_sent_to_a_segment_say_where_they_belong(rig):
    with pytest.raises(CommandError, match='send it to "desk"'):
        rig.set("left", preset="Evening")


def levels(rig):
    reports = [rig.report(light) for light in ("left", "right")]
    return [each["brightness"] if each["state"] == "ON" else None for each in reports]


@pytest.mark.parametrize(("right", "wanted"), [(20, [173, 17]), (0, [173, None])])
def test_dimming_the_strip_keeps_the_proportions_of_what_is_lit(rig, right, wanted):
    rig.set("left", state="ON", brightness=200)
    rig.set("right", state="ON", brightness=right)
    for brightness in (1, 255, 173):
        rig.set(state="ON", brightness=brightness)
    assert levels(rig) == wanted


@pytest.mark.parametrize("keys", [{"color_temp": 4000}, {"speed": 9}, {"brightness": 255}])
@pytest.mark.parametrize("dark_first", [False, True])
def test_an_adjustment_of_the_strip_lights_no_dark_segment(rig, keys, dark_first):
    rig.set("left", state="ON")
    if dark_first:
        rig.set(state="OFF")
    rig.set(state="ON", **keys)
    assert levels(rig) == [255, None]
    assert keys.items() <= rig.report("left").items()


@pytest.mark.parametrize("order", list(permutations(LIGHTS)))
@pytest.mark.parametrize("pixels", [4, 5])
@pytest.mark.parametrize("dark", [[], ["right"]])
def test_off_to_an_area_and_then_on_is_no_change(order, pixels, dark):
    rig = Rig.of(pixels=pixels, segments=HALVES)
    rig.set(state="ON", color=RED)
    for light in dark:
        rig.set(light, state="OFF")
    shown = rig.colors()
    for light in (*order, *reversed(order)):
        rig.set(light, state="OFF")
    rig.cut_power()
    rig.set(state="ON")
    assert rig.colors() == shown


@pytest.mark.parametrize("order", list(permutations(LIGHTS)))
def test_one_brightness_to_an_area_reaches_every_segment(rig, order):
    rig.set(state="ON", brightness=200)
    for light in order:
        rig.set(light, state="ON", brightness=100)
    assert levels(rig) == [100, 100]


@pytest.mark.parametrize("order", list(permutations(LIGHTS)))
def test_off_with_a_flash_to_an_area_blinks_all_of_it(rig, order):
    rig.set(state="ON", color=RED)
    for light in order:
        rig.set(light, state="OFF", flash=2)
    assert rig.film(2)[:, :, 0].any(axis=0).all()
    assert levels(rig) == [None, None]


def test_segments_turned_off_at_different_times_do_not_count_as_an_area(rig):
    rig.set(state="ON")
    for light in ("right", "left", "desk"):
        rig.wait(5)
        rig.set(light, state="OFF")
    rig.set(state="ON")
    assert levels(rig) == [255, None]


def test_on_lights_all_if_the_strip_itself_was_never_turned_off(rig):
    rig.set(color=GREEN)
    for state in ("ON", "OFF"):
        rig.set("left", state=state)
    rig.set(speed=10)
    rig.set(state="ON")
    assert rig.colors() == [GREEN] * 4


def test_the_strip_reports_the_mean_colour_of_its_segments(rig):
    rig.set("left", state="ON", color=RED)
    rig.set("right", state="ON", color=BLUE)
    assert list(rig.report()["color"].values()) == pytest.approx([128, 0, 128], abs=2)


def test_a_segment_that_is_lit_again_joins_the_effect_where_it_has_got_to(rig):
    plain = Rig.of(pixels=4)
    for each in (rig, plain):
        each.set(state="ON", effect="Rainbow")
        each.wait(1.3)
    for state in ("OFF", "ON"):
        rig.set("left", state=state)
    assert np.abs(rig.film(0.1) - plain.film(0.1)).max() <= 1


def test_an_effect_does_not_jump_when_an_area_gets_a_new_speed(rig):
    rig.set(state="ON", effect="Rainbow")
    for light in LIGHTS:
        rig.wait(0.4)
        before = rig.frame()
        rig.set(light, speed=90)
    assert np.abs(rig.frame() - before).max() <= 1
