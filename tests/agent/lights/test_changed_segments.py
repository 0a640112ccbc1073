"""Changing segments changes no picture."""

import random

import numpy as np
import pytest

from edge_agent.lights import events
from testbed.core.rig import Rig

RED, WHITE, BLUE, DARK = (255, 0, 0), (255, 255, 255), (0, 0, 255), (0, 0, 0)
LEFT, RIGHT = ("Left", 0, 30), ("Right", 30, 20)
FLAG = [BLUE] * 20 + [WHITE] * 20 + [RED] * 20


def desk(*segments, chip="xl-5050", pixels=60):
    keys = [dict(zip(("name", "start", "pixels"), each, strict=True)) for each in segments]
    return Rig.of(pixels=pixels, chip=chip, segments=keys)


def with_segments(rig, *segments, **keys):
    """The same strip after a change in Configure."""
    changed = desk(*segments, **keys)
    changed.now = rig.now
    changed.show(events.refit(changed.offer, rig.state, rig.now))
    return changed


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ([LEFT], [LEFT, ("New", 35, 15)]),
        ([LEFT, RIGHT], [LEFT]),
        ([LEFT, ("Right", 30, 30)], [("Middle", 15, 35)]),
        ([LEFT, RIGHT], []),
    ],
)
def test_a_painting_and_its_preset_keep_their_pixels(before, after):
    rig = desk(*before)
    thirds = [{"start": at, "pixels": 20, "colors": [FLAG[at]]} for at in (0, 20, 40)]
    rig.act("paint", ranges=thirds)
    rig.act("save_preset", name="Flag")
    rig = with_segments(rig, *after)
    assert (rig.colors(), rig.report()["effect"], rig.report()["preset"]) == (
        FLAG,
        "Painting",
        "Flag",
    )
    rig.set(color=RED)
    assert rig.report()["preset"] is None
    rig.set(preset="Flag")
    assert rig.colors() == FLAG


def test_segments_that_were_merged_come_apart_again():
    rig = desk(LEFT, RIGHT)
    rig.set("left", state="ON", color_temp=3000, brightness=90)
    rig.set("right", state="ON", color=BLUE)
    reports = [rig.report(light) for light in ("left", "right")]
    rig = with_segments(with_segments(rig), LEFT, RIGHT)
    for light, before in zip(("left", "right"), reports, strict=True):
        assert rig.report(light) | {"look": ""} == before | {"look": ""}


def test_a_new_segment_shares_the_effect_and_the_fade_and_the_preset_is_recognised():
    rig = desk(LEFT)
    rig.set(state="ON", effect="Rainbow", transition=100)
    rig.act("save_preset", name="Bow")
    rig.wait(50)
    changed = with_segments(rig, LEFT, RIGHT)
    assert np.abs(changed.film(3, fps=1) - rig.film(3, fps=1)).max() <= 1
    assert changed.report()["preset"] == "Bow"


def test_a_segment_that_grows_keeps_its_effect():
    rig = desk(("Left", 0, 10))
    rig.set("left", state="ON", effect="Comet")
    assert with_segments(rig, ("Left", 0, 50)).report("left")["effect"] == "Comet"


def test_a_deleted_segments_effect_costs_no_colour_of_another():
    rig = desk(("Left", 0, 10), RIGHT)
    rig.set(state="ON", color=RED)
    rig.set("left", effect="Rainbow")
    rig.set("right", color=BLUE)
    assert with_segments(rig).colors() == [RED] * 30 + [BLUE] * 20 + [RED] * 10


def random_segments(dice):
    edges = sorted(dice.sample(range(61), dice.choice([0, 2, 3, 5])))
    names = dice.sample("ABCDE", 5)
    return [
        (names[at], edges[at], edges[at + 1] - edges[at])
        for at in range(len(edges) - 1)
        if dice.random() < 0.8
    ]


@pytest.mark.parametrize("seed", range(12))
def test_any_still_picture_outlasts_any_changes_of_segments(seed):
    dice, chip = random.Random(seed), ["xl-5050", "sk6812-rgbw"][seed % 2]
    rig, kept = desk(*random_segments(dice), chip=chip), {}
    for number in range(6):
        for light in dice.choices(list(rig.offer.lights), k=3):
            color = dice.choice([RED, "2700K", (9, 200, 90)])
            rig.set(light, state="ON", color=color, brightness=dice.choice([40, 150, 255]))
            if dice.random() < 0.4:
                rig.act("paint", light, ranges=[{"colors": [BLUE, (number, 99, 0)]}])
            elif light != "desk" and dice.random() < 0.3:
                rig.set(light, state="OFF")
            rig.wait(1)
        rig.act("save_preset", name=f"p{number}")
        shown = rig.frame()
        kept[f"p{number}"] = shown, rig.report()["look"]
        dark = shown.any() and dice.random() < 0.3
        if dark:
            rig.set(state="OFF")
        for _ in range(2):
            rig = with_segments(rig, *random_segments(dice), chip=chip)
        if dark:
            rig.set(state="ON")
        assert np.abs(rig.frame() - shown).max() <= 1
        assert rig.report()["preset"] == f"p{number}"
    rig.act("save_preset", name="Written")
    rig.cut_power()
    for name, (shown, look) in kept.items():
        for command in ({"preset": name}, {"look": look}):
            rig.set(color=WHITE)
            rig.set(**command)
            assert np.abs(rig.frame() - shown).max() <= 1


def test_a_stroke_over_an_effect_lies_on_a_dark_canvas():
    rig = desk(LEFT)
    rig.set("left", state="ON", effect="Rainbow")
    rig.act("paint", "left", ranges=[{"start": 2, "pixels": 1, "colors": [RED]}])
    assert rig.colors() == [DARK, DARK, RED] + [DARK] * 57


def test_an_effect_that_the_strip_can_no_longer_draw_gives_way_to_its_colour():
    matrix = Rig.of(matrix={"width": 10, "height": 6})
    matrix.set(state="ON", color=RED, effect="Plasma")
    rig = with_segments(matrix)
    assert (rig.report()["effect"], rig.colors()) == ("off", [RED] * 60)
