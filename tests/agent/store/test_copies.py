"""Presets go from one strip to another, and a bad copy goes nowhere."""

import json
from dataclasses import replace
from functools import partial
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from edge_agent.config import remote
from edge_agent.errors import CommandError
from edge_agent.render.palettes import Palette
from edge_agent.store import copies, importing, restoring
from testbed.core.rig import BUILT_IN, Rig, config_of
from tests.agent.store.test_format import places

RED, GREEN, BLUE, DARK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)
EMBER = Palette.from_colors("Ember", [RED, GREEN])


def strip(*lengths, names="ABC", **keys):
    starts = [sum(lengths[:index]) for index in range(len(lengths))]
    segments = [
        {"name": name, "start": start, "pixels": pixels}
        for name, start, pixels in zip(names, starts, lengths, strict=False)
    ]
    return Rig.of(gamma=1, **{"pixels": sum(lengths), "segments": segments} | keys)


def plain(pixels, **keys):
    return Rig.of(gamma=1, pixels=pixels, **keys)


def export(rig, library=BUILT_IN, **names):
    return json.loads(json.dumps(importing.exported(rig.offer, rig.state, library, names)))


def take(rig, content, library=BUILT_IN):
    added = importing.for_strip(copies.read(copies.unpacked(content)), rig.offer)
    new = importing.named(*added, rig.offer, rig.state, library)
    rig.show(replace(rig.state, presets=new.presets, playlists=new.playlists))
    return new


def copied(source, target):
    source.act("save_preset", name="Look")
    target.set(preset=take(target, export(source)).names["presets"]["Look"])
    return target.colors()


@pytest.mark.parametrize(
    ("target", "shown"),
    [
        (lambda: strip(2, 2), [RED] * 2 + [BLUE] * 2),
        (lambda: strip(4, 4, names="XY"), [RED] * 4 + [BLUE] * 4),
        (lambda: strip(1, 5), [RED] + [BLUE] * 5),
        (lambda: plain(6), [RED] * 3 + [BLUE] * 3),
        (lambda: plain(6, reverse=True), [BLUE] * 3 + [RED] * 3),
        (lambda: strip(2, 4, 2, names="XYZ"), [RED] * 4 + [BLUE] * 4),
    ],
)
def test_two_colours_keep_their_segments_or_else_their_places(target, shown):
    source = strip(2, 2)
    source.set("a", state="ON", color=RED)
    source.set("b", state="ON", color=BLUE)
    assert copied(source, target()) == shown


def test_a_dark_segment_stays_dark_and_an_effect_goes_on():
    source, target = strip(3, 3), strip(10, 10, names="XY", chip="sk6812-rgbw")
    source.set("b", state="ON", effect="Rainbow", speed=80)
    copied(source, target)
    assert target.report("x")["state"] == "OFF"
    assert {"state": "ON", "effect": "Rainbow", "speed": 80}.items() <= target.report("y").items()
    copied(source, target := plain(5))
    assert (target.report()["state"], target.report()["effect"]) == ("ON", "Rainbow")


def test_a_painting_is_stretched_along_a_strip():
    source = plain(3)
    source.act("paint", ranges=[{"start": 1, "pixels": 1, "colors": [GREEN]}], clear=True)
    assert copied(source, plain(6)) == [DARK] * 2 + [GREEN] * 2 + [DARK] * 2


def test_a_painting_keeps_its_picture_on_a_larger_matrix_that_is_wired_otherwise():
    source = Rig.of(gamma=1, matrix={"width": 2, "height": 2, "serpentine": False})
    source.act("paint", ranges=[{"start": 2, "pixels": 1, "colors": [GREEN]}], clear=True)
    shown = copied(source, Rig.of(gamma=1, matrix={"width": 4, "height": 4, "serpentine": True}))
    # The lower left quarter, of which the last row runs from the right.
    assert [index for index, color in enumerate(shown) if color == GREEN] == [8, 9, 14, 15]


def test_a_gradient_keeps_its_colours_on_another_matrix():
    source = Rig.of(gamma=1, matrix={"width": 3, "height": 2, "serpentine": False})
    source.act("paint", ranges=[{"colors": [RED, BLUE]}])
    was = source.colors()
    shown = copied(source, Rig.of(gamma=1, matrix={"width": 3, "height": 2, "serpentine": True}))
    assert shown == was[:3] + was[:2:-1]


def test_a_place_in_a_joined_light_stays_behind():
    source, target = plain(4), plain(8)
    source.set(state="ON", effect="Comet", join={"epoch": 5, "start": 60, "total": 64})
    copied(source, target)
    assert (target.report()["effect"], target.report()["join"]) == ("Comet", None)


def ember_export():
    library = replace(BUILT_IN, saved_palettes={"Ember": EMBER, "Unused": EMBER})
    source = Rig(strip(2, 2).offer.strip, library=library)
    source.act("save_preset", name="Other")
    source.act("paint", "a", ranges=[{"colors": [RED, BLUE]}])
    source.set("b", state="ON", effect="Rainbow", palette="Ember")
    source.act("save_preset", name="Glow")
    source.act("save_playlist", name="Loop", presets=["Glow"])
    return export(source, library, playlists=["Loop"])


def test_nothing_is_replaced_and_a_second_import_adds_nothing():
    other = Palette.from_colors("ember", [BLUE])
    library, target = replace(BUILT_IN, saved_palettes={"ember": other}), strip(2, 2)
    target.act("save_preset", name="Loop")
    new = take(target, ember_export(), library)
    assert new.names == {
        "presets": {"Glow": "Glow"},
        "playlists": {"Loop": "Loop 2"},
        "palettes": {"Ember": "Ember 2"},
    }
    assert new.palettes == {"ember": other, "Ember 2": replace(EMBER, name="Ember 2")}
    assert new.presets["Glow"]["b"].palette == "Ember 2"
    assert take(target, ember_export(), replace(library, saved_palettes=new.palettes)) == new


def changed(content, place, value):
    holder = content = json.loads(json.dumps(content))
    for key in place[:-1]:
        holder = holder[key]
    holder[place[-1]] = value
    return content


EXPORT = ember_export()
GLOW = EXPORT["strips"]["desk"]["presets"]["Glow"]


@pytest.mark.parametrize(
    ("place", "value", "kind", "said"),
    [
        (["format"], "wled", "copy_foreign", "not a backup or export"),
        (["version"], 99, "copy_newer", "update the agent"),
        (["strips"], {}, "copy_empty", "no presets"),
        (["strips", "desk", "presets", "Glow", "b", "speed"], 150, "copy_damaged", "Glow.b.speed"),
        (["strips", "desk", "presets", "off"], GLOW, "copy_damaged", "can't be a name"),
        (["strips", "desk", "presets", "x" * 300], GLOW, "copy_damaged", "the most is 255"),
        (["strips", "desk", "presets"], {"Other": GLOW}, "copy_damaged", 'lacks "Glow"'),
        (
            ["strips", "desk", "presets"],
            {f"Glow{'s' * n}": GLOW for n in range(101)},
            "count",
            "presets: would have 101 entries; the most is 100",
        ),
    ],
)
def test_a_bad_import_is_refused_with_its_cause(place, value, kind, said):
    with pytest.raises(CommandError, match=said) as caught:
        take(plain(4), changed(EXPORT, place, value))
    assert caught.value.cause.kind == kind


@settings(derandomize=True, deadline=None, max_examples=200)
@given(
    st.sampled_from([path for path in places(EXPORT) if path]),
    st.sampled_from([None, True, -1, 0, 7, 1e99, float("nan"), "", "x", [], [[]], {}, {"a": 1}]),
)
def test_a_wrong_value_anywhere_is_refused_or_harmless(place, value):
    target = strip(3, 4, names="AZ")
    try:
        new = take(target, changed(EXPORT, place, value))
    except CommandError:
        return
    target.set(preset=next(iter(new.presets)))
    assert (len(target.frame()), target.failures) == (7, [])


def test_the_export_of_0_3_0_still_imports():
    target = strip(4, 4)
    take(target, Path(__file__).with_name("released").joinpath("export-3.json").read_bytes())
    target.set(playlist="Loop")
    assert (target.colors()[0], target.report("b")["effect"]) == (RED, "Rainbow")


@pytest.mark.parametrize(
    ("place", "value", "said"),
    [
        (["layouts", "desk", "cells"], [0, 1, 2, 3], "a grid needs a width"),
        (["settings"], {"a/b": {"ring": {"value": True, "file": None}}}, "a_b"),
        (
            ["palettes"],
            [EXPORT["palettes"][0] | {"name": f"P{n}"} for n in range(999)],
            "999 entries",
        ),
    ],
)
def test_a_copy_that_no_agent_could_keep_is_refused_as_it_is_read(place, value, said):
    with pytest.raises(CommandError, match=said):
        copies.read(changed(EXPORT, place, value))


def test_a_long_name_that_is_taken_is_cut_to_fit_its_number():
    source, target, name = plain(4), plain(4), "x" * 64
    source.set(state="ON")
    for rig in (source, target):
        rig.act("save_preset", name=name)
    assert take(target, export(source)).names["presets"] == {name: "x" * 62 + " 2"}


def test_an_export_leaves_built_in_palettes_out():
    source = plain(4)
    source.set(state="ON", effect="Rainbow", palette="Ocean")
    source.act("save_preset", name="Sea")
    assert "palettes" not in export(source)


def test_a_backup_moves_to_a_strip_with_another_id():
    file = config_of({"name": "Shelf", "pixels": 4})
    saved, _ = restoring.fitted(copies.read(EXPORT), file, partial(remote.restore, file))
    assert {key: list(each.presets) for key, each in saved.strips.items()} == {"shelf": ["Glow"]}
