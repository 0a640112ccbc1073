"""What the user has named keeps its name when a release adds a built-in with that name."""

from dataclasses import replace

import pytest

from edge_agent.errors import CommandError
from edge_agent.mqtt import reports
from edge_agent.mqtt.topics import Topics
from edge_agent.render.palettes import PALETTES, Palette
from edge_agent.runtime.user_effects import load_effects
from testbed.core.rig import BUILT_IN, Rig, config_of

SEGMENTS = [{"name": "Left", "start": 0, "pixels": 2}, {"name": "Right", "start": 2, "pixels": 2}]
DESK = config_of({"pixels": 4, "transition": 0, "segments": SEGMENTS}).strips[0]
GREEN = [(0, 255, 0)] * 4
EFFECT = """
from edge_agent.render.effects import effect

@effect({!r})
def mine(canvas):
    return lambda seconds, knobs: [[0, 1, 0]] * canvas.pixels
"""


def info(rig, library=BUILT_IN):
    topics = Topics(agent="study", discovery_prefix="homeassistant")
    strip = reports.strip_info(topics, DESK, rig.state, "simulator")
    return reports.info(topics, library, [rig.offer], [strip])


def before_police():
    effects = {name: each for name, each in BUILT_IN.effects.items() if name != "Police"}
    rig = Rig(DESK, library=replace(BUILT_IN, effects=effects))
    rig.set(state="ON", color="#00ff00")
    return rig


@pytest.mark.parametrize("name", ["Police", "strobe", "CLOCK"])
def test_a_users_effect_takes_the_place_of_a_built_in_one(tmp_path, name):
    (tmp_path / "mine.py").write_text(EFFECT.format(name))
    library = load_effects(tmp_path, BUILT_IN, pytest.fail)
    rig = Rig(DESK, library=library)
    rig.set(state="ON", effect=name.title())
    assert (rig.colors(), rig.report()["effect"]) == (GREEN, name)
    assert len(library.effects) == len(BUILT_IN.effects)


def test_two_of_the_users_effects_cannot_share_a_name(tmp_path):
    for file in ("a.py", "b.py"):
        (tmp_path / file).write_text(EFFECT.format("Police"))
    reported = []
    load_effects(tmp_path, BUILT_IN, reported.append)
    assert reported == [f'{tmp_path / "b.py"}: the name "Police" is taken; choose another']


@pytest.mark.parametrize("name", ["Police", "police"])
@pytest.mark.parametrize("kind", ["preset", "playlist"])
def test_a_preset_or_playlist_wins_over_a_later_effect(kind, name):
    old = before_police()
    old.act("save_preset", name=name if kind == "preset" else "Green")
    if kind == "playlist":
        old.act("save_playlist", name=name, presets=["Green"])
    old.set(color="#ff0000")

    rig = Rig(DESK, saved=old.state)
    rig.set(state="ON", effect="Police")
    assert (rig.colors(), rig.report()[kind]) == (GREEN, name)
    # A call to an area reaches the segments too, and they must not cover the preset.
    with pytest.raises(CommandError, match="unknown effect"):
        rig.set("left", state="ON", effect="Police")
    assert not any("Police" in light["effects"] for light in info(rig)["lights"])


def test_a_scene_of_the_built_in_effect_is_not_taken_for_the_preset():
    old = before_police()
    old.act("save_preset", name="Police")
    rig = Rig(DESK, saved=old.state)
    rig.set(state="ON", effect="Police", brightness=200, color="#ff0000")
    assert rig.report()["effect"] == "Police"


@pytest.mark.parametrize("name", ["Rainbow", "rainbow"])
@pytest.mark.parametrize("saved", [True, False])
def test_a_users_palette_takes_the_place_of_a_built_in_one(name, saved):
    own = {name: Palette.from_colors(name, [(0, 255, 0)])}
    library = replace(
        BUILT_IN, **{"saved_palettes": own} if saved else {"palettes": PALETTES | own}
    )
    rig = Rig(DESK, library=library)
    for palette in ("Default", "Rainbow"):
        rig.set(state="ON", effect="Rainbow", palette=palette)
        assert (rig.colors(), rig.failures) == (GREEN, [])
    listed = [each for each in info(rig, library)["palettes"] if each["name"].lower() == "rainbow"]
    assert [(each["name"], each["saved"]) for each in listed] == [(name, saved)]


def test_the_config_files_palette_wins_over_a_saved_one():
    red, green = ({"Mine": Palette.from_colors("Mine", [c])} for c in [(255, 0, 0), (0, 255, 0)])
    library = replace(BUILT_IN, palettes=PALETTES | green, saved_palettes=red)
    assert library.all_palettes["Mine"] == green["Mine"]
