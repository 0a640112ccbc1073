"""The agent of commit 309d98d wrote `released/309d98d/state.json`, and last reported the rest."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from edge_agent.config import remote
from edge_agent.config.loader import load_config
from edge_agent.store.file import StateFile
from testbed.core.rig import BUILT_IN, Rig

SAMPLE = Path(__file__).with_name("released") / "309d98d"
REPORTED = json.loads((SAMPLE / "reported.json").read_text())


@pytest.fixture
def rigs(tmp_path):
    """After the upgrade, and one more restart."""
    shutil.copy(SAMPLE / "state.json", tmp_path)
    (file := StateFile(tmp_path)).write(file.load(pytest.fail))
    saved = StateFile(tmp_path).load(pytest.fail)
    assert (saved.id, saved.claimed) == ("study", True)
    config = remote.restore(load_config(SAMPLE / "agent.yaml"), saved.settings).config
    library = replace(BUILT_IN, saved_palettes=saved.palettes)
    return {
        each.id: Rig(each, library=library, saved=saved.strips[each.id]) for each in config.strips
    }


def test_each_light_reports_what_it_did(rigs):
    reports = {light: rig.report(light) for rig in rigs.values() for light in rig.offer.lights}
    assert reports.keys() == REPORTED.keys()
    for light, was in REPORTED.items():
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
