from itertools import permutations

import numpy as np
import pytest

from edge_agent.errors import CommandError
from testbed.rig import Rig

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


def snapshot(rig, light):
    """What a Home Assistant scene keeps of a light."""
    report = rig.report(light)
    keys = ("state", "brightness", "color", "color_temp", "effect")
    return {
        key: report[key] for key in keys[: 5 if report["state"] == "ON" else 1] if key in report
    }


SCENES = {
    "dark": {},
    "white": {"desk": {"color_temp": 2700}},
    "rainbow": {"desk": {"effect": "Rainbow"}},
    "left only": {"left": {"color_temp": 2700}},
    "right only": {"right": {"color_temp": 2700}},
    "left red": {"left": {"color": RED}},
    "red and blue": {"left": {"color": RED}, "right": {"color": BLUE, "brightness": 50}},
    "red and candle": {"left": {"color": RED}, "right": {"effect": "Candle"}},
}


def arrange(rig, scene):
    rig.set(state="OFF", effect="off", brightness=255)
    for light, keys in SCENES[scene].items():
        rig.set(light, state="ON", **keys)


@pytest.mark.parametrize("scene", SCENES)
def test_a_scene_comes_back_from_any_other_in_any_order(rig, scene):
    arrange(rig, scene)
    wanted = {light: snapshot(rig, light) for light in LIGHTS}
    for first, second in permutations(SCENES, 2):
        for order in permutations(LIGHTS):
            arrange(rig, first)
            arrange(rig, second)
            # Home Assistant leaves out the lights that are right already.
            for light in [each for each in order if snapshot(rig, each) != wanted[each]]:
                rig.set(light, **wanted[light])
            assert {light: snapshot(rig, light) for light in LIGHTS} == wanted, (second, order)


def test_a_snapshot_of_the_strip_alone_brings_its_lit_segments_back(rig):
    arrange(rig, "red and blue")
    wanted, shown = snapshot(rig, "desk"), rig.colors()
    assert wanted["effect"] == "Mixed"
    rig.set(color=GREEN, brightness=255)
    rig.set(**wanted)
    assert rig.colors() == shown
