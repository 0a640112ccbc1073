"""Scenes without a `look` keep a light's state, brightness, colour and effect."""

import random
from itertools import permutations

import pytest

from edge_agent.errors import CommandError
from testbed.core.rig import Rig

RED, GREEN, BLUE = (255, 0, 0), (0, 255, 0), (0, 0, 255)
HALVES = [{"name": "Left", "start": 0, "pixels": 2}, {"name": "Right", "start": 2, "pixels": 2}]
LIGHTS = ("desk", "left", "right")
SCENES = {
    "dark": {},
    "white": {"desk": {"color_temp": 2700}},
    "rainbow": {"desk": {"effect": "Rainbow"}},
    "left only": {"left": {"color_temp": 2700}},
    "right only": {"right": {"color_temp": 2700}},
    "left red": {"left": {"color": RED}},
    "red and blue": {"left": {"color": RED}, "right": {"color": BLUE}},
    "blue and red": {"left": {"color": BLUE}, "right": {"color": RED}},
    "red and candle": {"left": {"color": RED}, "right": {"effect": "Candle"}},
    "green around red": {"desk": {"color": GREEN}, "left": {"color": RED, "brightness": 50}},
}


@pytest.fixture
def rig():
    return Rig.of(pixels=5, segments=HALVES)


def snapshot(rig, light):
    report = rig.report(light)
    if report["state"] == "OFF":
        return {"state": "OFF"}
    report["effect"] = rig.report()["playlist"] or report["effect"]  # as the component names it
    keys = ("state", "brightness", "color", "color_temp", "effect")
    return {key: report[key] for key in keys if key in report}


def restore(rig, scene):
    # Home Assistant leaves out the lights that are right already.
    for light in [each for each in scene if snapshot(rig, each) != scene[each]]:
        rig.set(light, **scene[light])


def arrange(rig, scene):
    rig.set(state="OFF", effect="off", brightness=255, speed=50)
    for light, keys in SCENES[scene].items():
        rig.set(light, state="ON", **{"effect": "off", **keys})


@pytest.mark.parametrize("scene", SCENES)
def test_a_scene_of_all_the_lights_comes_back_from_any_other_in_any_order(rig, scene):
    arrange(rig, scene)
    wanted, shown = {light: snapshot(rig, light) for light in LIGHTS}, rig.colors()
    for other in SCENES:
        for order in permutations(LIGHTS):
            arrange(rig, other)
            restore(rig, {light: wanted[light] for light in order})
            assert {light: snapshot(rig, light) for light in LIGHTS} == wanted, (other, order)
            assert rig.colors() == shown, (other, order)


@pytest.mark.parametrize("scene", SCENES)
def test_a_scene_of_the_strip_alone_comes_back_after_other_mixes_and_a_restart(rig, scene):
    arrange(rig, scene)
    wanted, shown = {"desk": snapshot(rig, "desk")}, rig.colors()
    for restarts in (False, True):
        for other in SCENES:
            arrange(rig, other)
            if restarts:
                rig.cut_power()
            restore(rig, wanted)
            assert rig.colors() == shown, other


def test_a_scene_outlasts_the_hundreds_of_looks_that_a_slider_passes(rig):
    arrange(rig, "red and blue")
    wanted, shown = {"desk": snapshot(rig, "desk")}, rig.colors()
    rig.wait(10)
    for step in range(500):
        rig.set("left", color=(step % 250, step // 2, 9))
        rig.wait(0.1)
    restore(rig, wanted)
    assert rig.colors() == shown


def test_the_summary_of_a_forgotten_mix_is_not_spread_over_the_segments(rig):
    arrange(rig, "left red")
    shown = rig.colors()
    rig.set(state="ON", effect="Mixed", brightness=9, color=GREEN)
    assert rig.colors() == shown


def test_a_scene_brings_back_its_own_painting(rig):
    rig.act("paint", ranges=[{"colors": [RED, BLUE]}])
    wanted, shown = {"desk": snapshot(rig, "desk")}, rig.colors()
    rig.act("paint", ranges=[{"colors": [GREEN]}])
    restore(rig, wanted)
    assert rig.colors() == shown


def test_a_command_that_names_an_ordinary_effect_spans_the_strip_whatever_came_before():
    command = {"state": "ON", "effect": "Gradient", "brightness": 255, "color_temp": 2700}
    fresh = Rig.of(pixels=4, segments=HALVES)
    fresh.set(**command)
    rig = Rig.of(pixels=4, segments=HALVES)
    for light in ("left", "right"):
        rig.set(light, **command)
    assert rig.colors() != fresh.colors()
    rig.set(color=RED)
    rig.set(**command)
    assert rig.colors() == fresh.colors()
    assert len(rig.state.memories) == 2  # Left alone, and both: the two looks that were Mixed


def test_an_automation_that_says_all_that_a_scene_does_starts_an_ended_sunrise_again(rig):
    alarm = {"state": "ON", "effect": "Sunrise", "brightness": 255, "color_temp": 2700}
    rig.set(**alarm)
    dawn = rig.colors()
    rig.wait(86_400)
    rig.set(**alarm)
    assert rig.colors() == dawn


def test_a_scene_gives_a_dark_segment_its_own_colour_back(rig):
    arrange(rig, "red and blue")
    rig.set("right", state="OFF")
    wanted = {"desk": snapshot(rig, "desk")}
    rig.set(state="ON", color=GREEN)
    restore(rig, wanted)
    rig.set("right", state="ON")
    assert rig.colors()[2] == BLUE


def test_a_sunset_scene_starts_the_sunset_on_the_next_evening(rig):
    rig.set(state="ON", effect="Sunset")
    wanted, gold = {"desk": snapshot(rig, "desk")}, rig.colors()
    rig.wait(4000)
    rig.set(color=RED)
    rig.wait(80_000)
    restore(rig, wanted)
    assert rig.colors() == gold


def test_a_scene_brings_a_dimmed_playlist_back_where_it_was(rig):
    for name in ("left red", "blue and red", "white"):
        arrange(rig, name)
        rig.act("save_preset", name=name)
    rig.act("save_playlist", name="Tour", presets=list(rig.state.presets), duration=10)
    rig.set(playlist="Tour", brightness=100)
    rig.wait(10)
    wanted, shown = {"desk": snapshot(rig, "desk")}, rig.colors()
    rig.set(color=GREEN, brightness=255)
    restore(rig, wanted)
    assert rig.colors() == shown
    rig.wait(10)
    assert (rig.report()["preset"], rig.report()["brightness"]) == ("white", 100)


def random_command(dice):
    choices = {
        "state": ["ON", "ON", "OFF"],
        "brightness": [1, 20, 200, 255],
        "color": [RED, BLUE],
        "color_temp": [2700, 4000],
        "effect": ["off", "Rainbow", "Comet"],
        "speed": [10, 90],
        "palette": ["Ocean", "Party"],
        "transition": [1, 1000],
    }
    keys = {
        key: dice.choice(choices[key]) for key in dice.sample(list(choices), dice.randint(1, 3))
    }
    if "color" in keys:
        keys.pop("color_temp", None)
    return dice.choice(LIGHTS), keys


def looks(rig):
    """Each zone's settings. The pixels in no segment report nothing, so this reads the state."""
    keys = ("on", "level", "tint", "effect", "speed", "palette")
    return {zone: {k: getattr(look, k) for k in keys} for zone, look in rig.state.looks.items()}


def lit(rig):
    keys = ("level", "tint", "effect")
    return {zone: [each[k] for k in keys] for zone, each in looks(rig).items() if each["on"]}


MAY_CHANGE = {
    "state": {"on"},
    "brightness": {"level"},
    "color": {"tint", "effect"},  # it stops an effect that has no use for it
    "color_temp": {"tint", "effect"},
}


@pytest.mark.parametrize("seed", range(25))
def test_the_rules_hold_over_any_sequence_of_commands(seed):
    dice = random.Random(seed)
    rig = Rig.of(pixels=dice.choice([4, 5]), segments=HALVES)
    scenes = []
    for _ in range(40):
        light, keys = random_command(dice)
        before, fades = looks(rig), rig.state.fades
        rig.set(light, **keys)
        for zone, each in fades.items() if not keys.keys() & {"state", "brightness"} else ():
            if (fade := each.get("level")) and rig.now < fade.end:
                assert rig.state.fades[zone]["level"] == fade, (light, keys)
        allowed = set().union(*(MAY_CHANGE.get(key, {key}) for key in keys))
        for zone, look in looks(rig).items():
            changed = {key for key in look if look[key] != before[zone][key]}
            assert changed <= (allowed if light in ("desk", zone) else set()), (light, keys)
        rig.wait(dice.choice([0.6, 30]))
        assert rig.frame().max() <= 255
        assert not rig.failures

        if (light := dice.choice(LIGHTS)) and rig.report(light)["state"] == "ON":
            before = looks(rig)
            rig.set(light, state="OFF")
            rig.set(light, state="ON")
            assert looks(rig) == before
        if dice.random() < 0.1:
            before = looks(rig)
            rig.cut_power()
            assert looks(rig) == before

        order = dice.choice([["desk"], dice.sample(LIGHTS, 3)])
        scenes.append(({light: snapshot(rig, light) for light in order}, lit(rig)))
        if dice.random() < 0.3:
            scene, wanted = dice.choice(scenes[-10:])
            restore(rig, scene)
            assert lit(rig) == wanted, scene
            rig.wait(1)


def test_a_segment_takes_no_summary(rig):
    with pytest.raises(CommandError, match='unknown effect "Mixed"'):
        rig.set("left", effect="Mixed")
