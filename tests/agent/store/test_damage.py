"""A damaged part of the saved state costs only itself, and a failed save only its turn."""

import json
import shutil
from pathlib import Path

import pytest

from edge_agent.store import saver
from edge_agent.store.file import StateFile
from edge_agent.store.format import Saved
from testbed.system.waiting import wait_until

RELEASED = Path(__file__).with_name("released")


def damage(path, place, value):
    holder = data = json.loads(path.read_bytes())
    for key in place[:-1]:
        holder = holder[key]
    holder[place[-1]] = value
    path.write_text(json.dumps(data))
    return path.read_bytes()


@pytest.fixture
def folder(tmp_path):
    for name in ("state", "creations"):
        shutil.copy(RELEASED / f"{name}-3.json", tmp_path / f"{name}.json")
    return tmp_path


@pytest.mark.parametrize("version", [1, 2, 3])
def test_a_preset_with_a_speed_of_150_is_dropped_alone_and_the_file_kept(folder, version):
    path = folder / "creations.json"
    if version < 3:
        path.unlink()
        path = shutil.copy(RELEASED / f"state-{version}.json", folder / "state.json")
    whole = StateFile(folder).peek()
    original = damage(path, ["strips", "sign", "presets", "Guests", "sign", "speed"], 150)
    reports = []
    StateFile(folder).load(reports.append)  # a start that is killed before it saves
    saved = (file := StateFile(folder)).load(reports.append)

    assert (saved.id, saved.claimed, saved.palettes) == ("study", True, whole.palettes)
    assert saved.strips["desk"].presets == whole.strips["desk"].presets
    sign = saved.strips["sign"]
    assert (list(sign.presets), sign.looks) == (["Weather"], whole.strips["sign"].looks)
    assert sign.playlists["Loop"].presets == ("Weather",)
    assert "Guests" not in sign.playing.to_come
    assert "strips.sign.presets.Guests.sign.speed: expected a number from 0 to 100" in reports[1]
    assert saved.origin != whole.origin  # so that Home Assistant's copy keeps the preset

    file.write(saved)
    assert [each.read_bytes() for each in file.kept_aside()] == [original]
    assert StateFile(folder).load(pytest.fail).origin == saved.origin


@pytest.mark.parametrize(
    ("name", "place", "value", "lost"),
    [
        ("creations", ["palettes", 0, "stops"], [1, 0], {"palettes"}),
        ("creations", ["settings", "sign"], 7, {"settings"}),
        ("creations", ["strips", "sign", "playlists", "Loop", "duration_s"], 0, {"playing"}),
        ("creations", ["version"], 99, {"palettes", "settings", "presets", "playing"}),
        ("state", ["energy_kwh", "desk"], "much", {"energy"}),
        ("state", ["strips", "desk", "looks", "left"], None, {"looks"}),
        ("state", ["strips", "desk", "memories"], {}, set()),
        ("state", ["version"], None, {"claim", "energy", "looks", "playing"}),
    ],
)
def test_any_other_damaged_part_costs_only_itself(folder, name, place, value, lost):
    damage(folder / f"{name}.json", place, value)
    reports = []
    saved = StateFile(folder).load(reports.append)
    parts = {"claim": saved.claimed, "energy": saved.energy_kwh, "settings": saved.settings}
    parts |= {"palettes": saved.palettes, "playing": saved.strips["sign"].playing}
    parts |= {"looks": saved.strips["desk"].looks, "presets": saved.strips["desk"].presets}
    assert {part for part, kept in parts.items() if not kept} == lost
    assert [f"kept as {name}.kept-1.json" in each for each in reports] == [True]


@pytest.mark.parametrize("error", [MemoryError, RecursionError])
def test_an_error_while_saving_is_a_fault_and_another_try(tmp_path, monkeypatch, error):
    file, faults = StateFile(tmp_path), []

    def fail_once(_):
        monkeypatch.delattr(file, "write")
        raise error

    file.write = fail_once
    monkeypatch.setattr(saver, "RETRY_S", 0.01)
    saving = saver.Saver(file, lambda *fault: faults.append(fault))
    saving.save(Saved(id="study"), at_once=True)
    wait_until(lambda: len(faults) == 2, "the second try")
    assert StateFile(tmp_path).peek().id == "study"
    saving.close(Saved(id="study"))
    assert (error.__name__ in faults[0][1], faults[1]) == (True, ("disk", None))
