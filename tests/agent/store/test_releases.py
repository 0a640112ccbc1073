"""Each folder in `released` has the state that a release's agent wrote, and its last reports."""

import json
import re
import shutil
from dataclasses import fields, replace
from pathlib import Path

import pytest

from edge_agent.config import remote
from edge_agent.config.loader import load_config
from edge_agent.lights.description import FIELDS
from edge_agent.lights.look import Stroke
from edge_agent.store.file import StateFile
from edge_agent.store.format import Saved
from edge_agent.store.strips import NAMED, STRIP_KEYS
from testbed.core.rig import BUILT_IN, Rig

RELEASED = Path(__file__).with_name("released")


@pytest.fixture(params=["309d98d", "0.3.0"])
def sample(request):
    return RELEASED / request.param


@pytest.fixture
def rigs(tmp_path, sample):
    """After the upgrade, and one more restart."""
    shutil.copytree(sample, tmp_path, dirs_exist_ok=True)
    (file := StateFile(tmp_path)).write(file.load(pytest.fail))
    saved = StateFile(tmp_path).load(pytest.fail)
    assert (saved.id, saved.claimed) == ("study", True)
    config = remote.restore(load_config(sample / "agent.yaml"), saved.settings).config
    library = replace(BUILT_IN, saved_palettes=saved.palettes)
    return {
        each.id: Rig(each, library=library, saved=saved.strips[each.id]) for each in config.strips
    }


def test_each_light_reports_what_it_did(rigs, sample):
    reported = json.loads((sample / "reported.json").read_text())
    reports = {light: rig.report(light) for rig in rigs.values() for light in rig.offer.lights}
    assert reports.keys() == reported.keys()
    for light, was in reported.items():
        keys = was.keys() - {"off_at", *(["color"] if was["effect"] == "Mixed" else [])}
        assert {key: reports[light][key] for key in keys} == {key: was[key] for key in keys}
    assert reports["desk"]["off_at"] == pytest.approx(rigs["desk"].now + 3600, abs=5)


def test_presets_playlists_palettes_and_settings_work(rigs):
    desk, tree = rigs["desk"], rigs["tree"]
    desk.set(preset="Moving")
    assert (desk.report("left")["colors"], desk.report("right")["palette"]) == (
        ["#00ff00", "#0000ff"],
        "Ember",
    )
    desk.set(preset="Joined")
    assert desk.report()["join"]["total"] == 200
    desk.set(preset="Painted")
    lit = [[part > 0 for part in color[:3]] for color in desk.colors()]
    assert (lit[0], lit[1], lit[6]) == ([0, 0, 0], [1, 0, 0], [0, 0, 1])
    assert desk.state.playlists["Loop"].shuffle
    tree.set("tree", preset="Star")
    assert (tree.offer.strip.name, tree.offer.strip.grid.cells) == ("Fir", (0, 1, 3, 2))
    assert tree.colors() == [(0, 0, 0)] * 2 + [(255, 255, 0)] * 2


def test_each_stored_key_is_in_a_sample_of_format_3():
    paths = [*RELEASED.glob("*-3.json"), *RELEASED.glob("0.3*/[cs]*.json")]
    found = set(re.findall(r'"(\w+)":', "".join(path.read_text() for path in paths)))
    keys = {*FIELDS, *STRIP_KEYS, *NAMED, *(each.name for each in fields(Saved) + fields(Stroke))}
    assert keys | {"plain", "tree", "offset", "serpentine"} <= found, "add a sample that has it"
