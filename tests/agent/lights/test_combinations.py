"""Seeded random steps with every key of a look, on every kind of strip."""

import json
import random
from dataclasses import replace

import numpy as np
import pytest

from edge_agent.lights import ready
from edge_agent.lights.look import Clock
from edge_agent.store import copies, importing
from testbed.core.rig import BUILT_IN, Rig

HALVES = [{"name": "Left", "start": 0, "pixels": 12}, {"name": "Right", "start": 12, "pixels": 12}]
APART = [HALVES[0] | {"reverse": True}, HALVES[1] | {"pixels": 9, "ring": True, "offset": 4}]
STRIPS = {
    "halves": {"pixels": 24, "segments": HALVES},
    "offset": {"pixels": 24, "segments": APART, "offset": 5, "reverse": True},
    "rgbw": {"pixels": 24, "segments": APART, "chip": "sk6812-rgbw"},
    "two whites": {"pixels": 24, "segments": HALVES, "chip": "ws2805"},
    "whites alone": {"pixels": 24, "segments": HALVES, "chip": "ws2811", "order": "WCX"},
    "one white": {"pixels": 24, "segments": HALVES, "chip": "ws2811", "order": "W"},
    "tree": {"pixels": 24, "segments": HALVES, "tree": {"turns": 3}},
    "matrix": {"matrix": {"width": 6, "height": 4}, "segments": HALVES},
}
CHOICES = {
    "state": ["ON", "ON", "ON", "OFF"],
    "brightness": [90, 255],
    "color": ["#ff0000", "#0000ff", "3000K"],
    "effect": ["off", "off", "Rainbow", "Comet", "Pattern", "Marble", "Sunset"],
    "speed": [10, 90],
    "intensity": [20, 80],
    "colors": [["#ff0000", "2700K"], ["#00ff00", "#0000ff", "#ffff00"]],
    "size": [1, 2],
    "gap": [0, 0, 2],
    "background": [None, "#003000", "4000K"],
    "paused": [True, False],
}


def random_step(rig, dice):
    light, kind = dice.choice(["desk", "desk", "left", "right"]), dice.random()
    if kind < 0.1:
        colors = dice.choice(CHOICES["colors"])[: dice.randint(1, 2)]
        rig.act(
            "paint", light, ranges=[{"start": dice.randrange(4), "pixels": 5, "colors": colors}]
        )
    elif kind < 0.2:
        rig.set(light, preset=dice.choice(ready.NAMES))
    elif kind < 0.3:
        rig.set(light, palette=dice.choice(["Ocean", "Default"]))
    else:
        keys = dice.sample(list(CHOICES), dice.randint(1, 5))
        rig.set(light, **{key: dice.choice(CHOICES[key]) for key in keys})
    rig.wait(1)


def picture(rig, *, held=True):
    """The pixels at some ages of each effect. With `held`, a pause keeps its own picture."""
    looks = {
        zone: replace(
            look,
            clock=look.clock and Clock(since=rig.now, rate=look.clock.rate),
            held_s=look.held_s if held or look.held_s is None else 2,
        )
        for zone, look in rig.state.looks.items()
    }
    viewer = Rig(rig.offer.strip)
    viewer.now = rig.now
    viewer.show(replace(rig.state, looks=looks))
    return viewer.film(8, fps=0.4)


def same(first, second):
    return np.abs(first - second).max() <= 1


def sent_back(rig, report):
    """What a new agent shows of the report's own keys."""
    keys = {key: report[key] for key in (*CHOICES, "color_temp", "palette") if key in report}
    if report["palette"] == "Custom":
        del keys["palette"]
        kelvins = report.get("colors_kelvin") or [None] * len(keys["colors"])
        keys["colors"] = [f"{k}K" if k else c for c, k in zip(keys["colors"], kelvins, strict=True)]
    else:
        del keys["colors"]
    fresh = Rig(rig.offer.strip)
    fresh.set(**keys)
    return picture(fresh, held=False)


seeds = pytest.mark.parametrize("seed", [0, pytest.param(1, marks=pytest.mark.long)])


@seeds
@pytest.mark.parametrize("kind", STRIPS)
def test_an_effect_is_named_when_the_report_gives_the_same_picture(kind, seed):
    rig, dice = Rig.of(**STRIPS[kind]), random.Random(f"{kind}{seed}")
    mixed = []  # for each such report, whether naming an effect would have done
    for _ in range(24):
        random_step(rig, dice)
        report, shown = rig.report(), picture(rig, held=False)
        effects = {look.effect for look in rig.state.looks.values() if look.on}
        if report["effect"] != "Mixed" and effects and "Painting" not in effects:
            assert same(sent_back(rig, report), shown), rig.state.looks
        elif report["effect"] == "Mixed":
            tried = [report | {"effect": effect} for effect in effects - {"Painting"}]
            mixed.append(any(same(sent_back(rig, each), shown) for each in tried))
    # Other settings may give the same pixels by chance, as when an effect hides two backgrounds.
    assert sum(mixed) <= len(mixed) / 4


@seeds
@pytest.mark.parametrize("kind", STRIPS)
def test_scenes_presets_exports_and_restarts_keep_any_picture(kind, seed):
    rig, dice, kept = Rig.of(**STRIPS[kind]), random.Random(f"{kind}{seed}"), {}
    for name in map(str, range(5)):
        for _ in range(3):
            random_step(rig, dice)
        rig.act("save_preset", name=name)
        kept[name] = picture(rig), rig.report()
        rig.cut_power()
        assert same(picture(rig), kept[name][0])
        assert rig.report()["preset"] == name
    exported = importing.exported(rig.offer, rig.state, BUILT_IN, {})
    other = Rig(rig.offer.strip)
    added, _ = importing.for_strip(copies.read(json.loads(json.dumps(exported))), other.offer)
    other.show(replace(other.state, presets=added.presets))
    for name, (shown, report) in kept.items():
        for each, command in [
            (rig, {"look": report["look"]}),
            (rig, {"preset": name}),
            (other, {"preset": name}),
        ]:
            random_step(each, dice)
            each.set(**command)
            assert same(picture(each), shown), command
            assert each.report()["effect"] == report["effect"] or report["state"] == "OFF"


def test_a_new_strip_starts_in_a_white_that_it_has():
    rig = Rig.of(
        **STRIPS["whites alone"]
    )  # from 3000 K, which is colder than the usual first white
    rig.set(state="ON")
    rig.set("left", color_temp=3000)
    assert rig.report()["effect"] == "off"
