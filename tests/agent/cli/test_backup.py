"""`pixelwire backup` on one Pi, and `pixelwire restore` on another."""

import json
import shutil
import stat
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import pytest
import yaml

from edge_agent.config.loader import load_config
from edge_agent.store.file import StateFile
from tests.agent.host.scratch_pi import PI4_READY, ScratchPi

RELEASED = Path(__file__).parents[1] / "store/released"
BROKER = SimpleNamespace(host="127.0.0.1", port=1883)
MAP = "0,0\n1,0\n1,1\n"


def state_of(pi):
    return StateFile(pi.root / "var/lib/pixelwire").peek()


def tree(pi):
    return {path: path.read_bytes() for path in pi.root.rglob("*") if path.is_file()}


@pytest.fixture
def old(tmp_path):
    pi = ScratchPi(tmp_path / "old", config_txt=PI4_READY).with_service()
    pi.write("etc/pixelwire/effects/mine.py", "# an effect\n")
    tree = {"name": "Tree", "chip": "ws2812b", "map": str(pi.write("home/tree.csv", MAP))}
    text = (RELEASED / "agent.yaml").read_text()
    keys = yaml.safe_load(text)
    keys["strips"].append(tree | {"output": "simulator"})
    keys["mqtt"] |= {"username": "pi", "password": "hunter2"}
    keys.pop("state_dir", None)
    text = json.dumps(keys | {"effects_dir": "effects"})
    pi.write("etc/pixelwire/config.yaml", f"{text}\n# password: hunter1\n")
    shutil.copy(RELEASED / "state-2.json", pi.write("var/lib/pixelwire/state.json"))
    return pi


@pytest.fixture
def backup(old, tmp_path):
    result = old.pixelwire("backup", path := tmp_path / "backup.json")
    assert "1 playlist, 1 palette, 2 settings" in result.said
    return path


@pytest.fixture
def new(tmp_path):
    return ScratchPi(tmp_path / "new", config_txt=PI4_READY).with_service()


def test_a_new_card_gets_everything_but_the_password(old, backup, new):
    assert "hunter" not in backup.read_text()
    assert json.loads(backup.read_text())["version"] == 3
    assert "sudo pixelwire setup" in new.pixelwire("restore", backup).said

    was, now = state_of(old), state_of(new)
    assert (now.id, now.palettes) == ("study", was.palettes)
    assert now.settings["sign"]["name"]["value"] == "Board"
    for key, strip in was.strips.items():
        assert now.strips[key].playlists == strip.playlists
        assert strip.presets == {
            name: {zone: replace(look, place=None) for zone, look in looks.items()}
            for name, looks in now.strips[key].presets.items()
        }
    config = load_config(new.config)
    assert (config.mqtt.username, config.mqtt.password) == ("pi", None)
    assert config.strips[2].entry.checked["map"].content == MAP
    assert (config.effects_dir / "mine.py").read_text() == "# an effect\n"
    assert stat.S_IMODE(new.config.stat().st_mode) == 0o600


def test_a_config_that_is_there_keeps_its_login_and_the_service_is_paused(backup, new):
    new.configure(BROKER, {"name": "Strip", "gpio": 10})
    before = new.config.read_text()
    new.write("run/service-state", "active\n")
    assert new.pixelwire("restore", backup).exit_code == 0
    config = load_config(new.config)
    assert (config.mqtt.password, len(config.strips)) == ("secret", 3)
    assert new.config.with_name("config.yaml.pixelwire-1.bak").read_text() == before
    calls = new.systemctl_calls()
    assert (calls[0], calls[-1]) == ("stop pixelwire", "start --no-block pixelwire")


def test_a_pin_that_the_new_pi_lacks_is_named_and_stops_no_restore(tmp_path, new):
    old = ScratchPi(tmp_path / "pi5", "pi5").with_service()
    outputs = [{"pixels": 4}, {"pixels": 4, "gpio": 22}]
    old.configure(BROKER, {"name": "Wall", "pixels": 8, "outputs": outputs})
    old.pixelwire("backup", backup := tmp_path / "backup.json")
    result = new.pixelwire("restore", backup)
    assert result.exit_code == 0
    assert "Warning: Wall, output 2: GPIO 22 cannot drive a strip" in result.said
    assert "own `order`" in old.pixelwire("setup", "--only", "order").said


def test_with_the_config_kept_a_strip_of_another_name_gets_the_presets(old, backup, new):
    new.configure(BROKER, {"name": "Strip", "gpio": 10})
    before = new.config.read_text()
    new.pixelwire("restore", backup, "--keep-config")
    assert new.config.read_text() == before
    assert (
        state_of(new).strips["strip"].presets.keys() == state_of(old).strips["desk"].presets.keys()
    )
    assert state_of(new).strips["sign"].playlists  # they wait for a strip with that id


@pytest.mark.parametrize(
    ("before", "after", "cause"),
    [
        ('"format": "pixelwire"', '"format": "other"', "not a backup or export"),
        ('"version": 3', '"version": 99', "newer release"),
        ('"speed": 70', '"speed": 700', "speed: expected a number from 0 to 100"),
        ('"value": 2.0', '"value": 20', "gamma: expected a number from 1 to 4"),
        ('"layouts": {', '"layouts": ', "not whole JSON"),
        ('"effects/mine.py"', '"effects/../../mine.py"', "does not belong in it"),
        ('"chip": "ws2812b"', '"chip": "ws2899"', "unknown chip"),
        ('"keys": {', '"keys": 7, "other": {', "config is damaged"),
    ],
)
def test_a_bad_backup_is_refused_and_changes_nothing(backup, new, before, after, cause):
    backup.write_text(backup.read_text().replace(before, after))
    files = tree(new)
    result = new.pixelwire("restore", backup)
    assert (result.exit_code, tree(new)) == (1, files)
    assert cause in result.said


def test_a_backup_replaces_no_other_file_and_a_restore_no_running_agent_s(old, backup):
    assert "is not a backup" in old.pixelwire("backup", old.config).said
    assert old.pixelwire("backup", backup).exit_code == 0
    (running := StateFile(old.root / "var/lib/pixelwire")).lock()
    assert "stop it first" in old.pixelwire("restore", backup).said
    running.unlock()


def test_the_backup_of_0_3_0_still_restores(new):
    assert new.pixelwire("restore", RELEASED / "backup-3.json").exit_code == 0
    assert list(state_of(new).strips["sign"].playlists) == ["Loop"]
    assert [each.id for each in load_config(new.config).strips] == ["desk", "sign", "tree"]
