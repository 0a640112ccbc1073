"""The files in `released` were written by a release. Add to them; never change one."""

import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from edge_agent.config import remote
from edge_agent.config.loader import load_config
from edge_agent.lights.fades import level_at
from edge_agent.render.library import Library
from edge_agent.render.palettes import Palette
from edge_agent.store.creations import merged
from edge_agent.store.file import StateFile
from edge_agent.store.format import VERSION, Saved, UnusableError, decode, encode
from testbed.core.rig import BUILT_IN, Rig

RELEASED = Path(__file__).with_name("released")
FIRST, SECOND = ((RELEASED / f"state-{number}.json").read_bytes() for number in (1, 2))


def restored(strip_id, content=FIRST):
    config = load_config(RELEASED / "agent.yaml")
    own = {name: Palette.from_colors(name, colors) for name, colors in config.palettes.items()}
    library = Library(effects=BUILT_IN.effects, palettes=BUILT_IN.palettes | own)
    (strip,) = (each for each in config.strips if each.id == strip_id)
    saved = merged(decode(content), Saved())
    return Rig(strip, library=library, saved=saved.strips.get(strip_id))


def test_every_version_of_the_format_has_a_sample():
    samples = {json.loads(path.read_bytes())["version"] for path in RELEASED.glob("state-*.json")}
    assert samples == set(range(1, VERSION + 1))


def test_format_1_keeps_the_id_the_claim_and_the_energy():
    saved = decode(FIRST)
    assert (saved.id, saved.claimed) == ("study", True)
    assert saved.announced == {"desk": ("desk", "left", "right"), "sign": ("sign",)}
    assert saved.energy_kwh == json.loads(FIRST)["energy_kwh"]
    assert min(saved.energy_kwh.values()) > 0


def test_format_1_keeps_colours_a_painting_and_which_segments_were_lit():
    desk = restored("desk")
    assert not desk.frame().any()
    desk.set(state="ON", transition=0)
    painted = [(255, 0, 0, 0), (0, 0, 255, 0)]
    assert desk.colors() == [(10, 20, 30, 40)] * 2 + painted + [(0, 0, 0, 0)] * 2


def test_format_1_keeps_presets():
    desk = restored("desk")
    desk.set(preset="Früh / spät")
    assert {"color_temp": 3000, "brightness": 90}.items() <= desk.report("left").items()
    rainbow = {"effect": "Rainbow", "speed": 70, "intensity": 20, "palette": "Harbour"}
    assert rainbow.items() <= desk.report("right").items()


def test_format_1_resumes_a_playlist_and_keeps_text_and_the_stream_switch():
    sign = restored("sign")
    shown = {"playlist": "Loop", "preset": "Weather", "text": "21°C", "allow_streams": False}
    assert shown.items() <= sign.report("sign").items()
    sign.wait(45)
    assert (sign.report("sign")["effect"], sign.state.transition_s) == ("Plasma", 2)


def test_format_1_has_a_sunset_as_ended_and_opens_a_name_that_grew_too_long():
    name = "\u0915\u093c" * 64
    content = FIRST.replace(b'"Text"', b'"Sunset"').replace(
        b'"playing": "Loop"', b'"playing": null'
    )
    sign = restored("sign", content.replace(b"Guests", name.encode()))
    night = sign.frame()
    sign.wait(600)
    assert (sign.frame() == night).all()
    sign.set("sign", preset=name)
    assert sign.report("sign")["effect"] == "Plasma"


def test_format_2_keeps_what_was_under_way():
    desk = restored("desk", SECOND)
    assert (desk.report()["brightness"], desk.report()["off_at"]) == (200, desk.now + 1700)
    assert desk.state.looks["right"].clock.read(desk.now) == 300
    assert level_at(desk.state.looks["right"], desk.state.fades["right"], desk.now) == 130
    assert desk.frame(np.full((6, 4), 9, np.uint8))[:, 0].tolist() == [0, 0, 9, 9, 9, 9]

    sign = restored("sign", SECOND)
    assert (sign.report("sign")["preset"], sign.report("sign")["brightness"]) == ("Guests", 20)
    sign.wait(40)
    assert (sign.report("sign")["preset"], sign.report("sign")["brightness"]) == ("Weather", 20)


def test_format_2_keeps_settings_and_palettes():
    saved = decode(SECOND)
    sign = remote.restore(load_config(RELEASED / "agent.yaml"), saved.settings).config.strips[1]
    assert (sign.id, sign.name, sign.gamma) == ("sign", "Board", 2)
    assert saved.palettes == {"Ember": Palette("Ember", ((255, 0, 0), (255, 200, 0)), (0, 0.25))}


def test_format_2_keeps_the_looks_that_scenes_may_ask_for():
    desk = restored("desk", SECOND)
    desk.set(state="ON", effect="Mixed", brightness=255, color=[255, 88, 45])
    assert desk.report("left")["color"] == {"r": 255, "g": 0, "b": 0}
    assert desk.report("right")["colors"] == ["#0000ff", "#00ffff"]


def test_what_is_read_is_written_back_whole():
    assert decode(encode(decode(FIRST))) == decode(FIRST)
    assert encode(decode(encode(decode(SECOND)))) == encode(decode(SECOND))


def test_a_file_that_is_cut_anywhere_is_unusable():
    for length in range(len(FIRST)):
        with pytest.raises(UnusableError, match="damaged"):
            decode(FIRST[:length])


def places(data, path=()):
    yield path
    if isinstance(data, dict | list):
        for key in data if isinstance(data, dict) else range(len(data)):
            yield from places(data[key], (*path, key))


@settings(derandomize=True, deadline=None, max_examples=150)
@given(
    st.sampled_from(
        [
            (sample, path)
            for sample in (FIRST, SECOND)
            for path in places(json.loads(sample))
            if path
        ]
    ),
    st.sampled_from([None, True, -1, 0, 7, 1e99, float("nan"), "", "x", [], [[]], {}, {"a": 1}]),
)
def test_a_wrong_value_anywhere_is_refused_or_harmless(place, value):
    sample, path = place
    holder = data = json.loads(sample)
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value
    try:
        rigs = {name: restored(name, json.dumps(data).encode()) for name in ("desk", "sign")}
    except UnusableError:
        return
    for name, rig in rigs.items():
        rig.set(name, state="ON")
        rig.wait(50)
        assert len(rig.frame()) == rig.offer.strip.pixels
        assert not rig.failures


def test_a_second_unusable_file_does_not_replace_the_first(tmp_path):
    reports = []
    for content in (b"first", b"second"):
        (tmp_path / "state.json").write_bytes(content)
        assert not StateFile(tmp_path).load(reports.append).strips
    kept = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    assert kept == {"state.kept-1.json": b"first", "state.kept-2.json": b"second"}
    assert "kept as state.kept-2.json" in reports[1]


def test_an_unchanged_state_is_not_written_again(tmp_path):
    file = StateFile(tmp_path)
    file.write(Saved(id="study"))
    before = file.path.stat().st_ino
    file.write(Saved(id="study"))
    assert file.path.stat().st_ino == before
    file.write(Saved(id="hall"))
    assert file.path.stat().st_ino != before
