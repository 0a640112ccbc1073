"""The one file of formats 1 and 2 becomes the two of format 3."""

import json
import os
import shutil
from dataclasses import replace
from itertools import count
from pathlib import Path

import pytest

from edge_agent.store.file import StateFile
from edge_agent.store.format import decode, encode

RELEASED = Path(__file__).with_name("released")


class Killed(BaseException):
    pass


def whole(saved):
    return json.loads(encode(replace(saved, origin=None, revision=0)))


def start(folder):
    file = StateFile(folder)
    file.write(saved := file.load(pytest.fail))
    return saved


def kill_at(patch, step):
    """Ends a save at its nth sync or rename. A file that was not synced loses half its bytes."""
    steps, rename = count(), Path.replace

    def fsync(descriptor):
        if next(steps) == step:
            if os.path.isfile(descriptor):  # noqa: PTH113 - Path takes no descriptor
                os.ftruncate(descriptor, os.fstat(descriptor).st_size // 2)
            raise Killed

    def renamed(path, target):
        if next(steps) == step:
            raise Killed
        rename(path, target)

    patch.setattr(os, "fsync", fsync)
    patch.setattr(Path, "replace", renamed)


@pytest.mark.parametrize("step", range(9))  # three files, each synced, renamed and synced
@pytest.mark.parametrize("version", [1, 2])
def test_a_kill_at_any_step_of_the_migration_loses_nothing(tmp_path, version, step):
    old = (RELEASED / f"state-{version}.json").read_bytes()
    (tmp_path / "state.json").write_bytes(old)
    with pytest.MonkeyPatch.context() as patch:
        kill_at(patch, step)
        with pytest.raises(Killed):
            start(tmp_path)
    assert whole(start(tmp_path)) == whole(start(tmp_path)) == whole(decode(old))
    files = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    assert files.pop(f"state.format-{version}.json") == old
    assert {name: b"presets" in each for name, each in files.items()} == {
        "state.json": False,
        "creations.json": True,
    }


def test_format_3_opens_whole(tmp_path):
    for name in ("state", "creations"):
        shutil.copy(RELEASED / f"{name}-3.json", tmp_path / f"{name}.json")
    saved = StateFile(tmp_path).load(pytest.fail)
    assert whole(saved) == whole(decode((RELEASED / "state-2.json").read_bytes()))
    assert saved.revision == 7


def test_an_upgrade_after_going_back_has_the_presets_of_both_releases(tmp_path):
    shutil.copy(RELEASED / "creations-3.json", tmp_path / "creations.json")
    older = json.loads((RELEASED / "state-2.json").read_bytes())
    guests = older["strips"]["sign"]["presets"]["Guests"]
    guests["sign"]["speed"] = 1
    older["strips"]["sign"]["presets"] = {"Guests": guests, "Since": guests}
    (tmp_path / "state.json").write_text(json.dumps(older))
    presets = start(tmp_path).strips["sign"].presets
    assert presets.keys() == {"Weather", "Guests", "Since"}
    assert presets["Guests"]["sign"].speed == 1
