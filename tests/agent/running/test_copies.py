"""Backups and exports over MQTT."""

import base64
import json
import random
import shutil
import zlib
from itertools import count

import pytest

from edge_agent.store.file import StateFile

ROOT = "pixelwire/study"
HALVES = [{"name": "Left", "start": 0, "pixels": 2}, {"name": "Right", "start": 2, "pixels": 2}]
PANEL = {"name": "Panel", "pixels": 1024, "matrix": {"width": 32, "height": 32}}


@pytest.fixture
def fetch(probe):
    """Sends an action, and returns its answer."""
    numbers = count()

    def fetch(light="desk", **keys):
        token = f"fetch {next(numbers)}"
        probe.publish(f"{ROOT}/light/{light}/action", {**keys, "request": token})
        result = probe.wait_for(f"{ROOT}/result", lambda m: m.json["request"] == token).json
        assert result["error"] is None
        return result.get("answer")

    return fetch


def packed(content):
    return {"zlib": base64.b64encode(zlib.compress(content)).decode()}


def make_things(ask):
    steps = [
        {"action": "configure", "settings": {"segments": HALVES, "gamma": 1}},
        {"action": "save_palette", "name": "Ember", "colors": ["#ff0000", "#ffc800"]},
        {"state": "ON", "effect": "Rainbow", "palette": "Ember"},
        {"action": "save_preset", "name": "Glow"},
        {"light": "left", "color": "#ff0000", "effect": "off"},
        {"light": "right", "color": "#0000ff", "effect": "off"},
        {"action": "save_preset", "name": "Split"},
        {"action": "save_playlist", "name": "Both", "presets": ["Glow", "Split"]},
        {"allow_streams": False},
    ]
    assert [ask(**step) for step in steps] == [None] * len(steps)


def test_a_backup_brings_all_back_to_an_empty_agent_and_only_creations_count_as_changes(
    start, probe, ask, fetch
):
    agent = start({}, {"name": "Gone"})
    make_things(ask)
    ask("gone", action="save_preset", name="Kept")
    backup = fetch(action="backup")
    said = {key: backup["content"][key] for key in ("origin", "revision")}
    ask(brightness=9)
    assert fetch(action="backup") == backup
    assert probe.messages(f"{ROOT}/revision")[-1].json == said

    agent.stop()
    shutil.rmtree(agent.state_dir)
    del agent.config["strips"][1]
    agent.config["strips"][0]["gamma"] = 3  # a config that was written anew
    probe.clear()
    agent.start()
    assert probe.wait_for(f"{ROOT}/revision").json["origin"] != said["origin"]
    assert fetch(action="backup")["marks"] == []
    ask(action="save_preset", name="Since")
    fetch(action="restore", content=packed(json.dumps(backup["content"]).encode()))
    assert set(backup["marks"]) < set(fetch(action="backup")["marks"])
    assert ask(preset="Split") is None
    agent.strip("Desk").wait_for(lambda frame: frame.data.hex() == "00ff00" * 2 + "0000ff" * 2)
    assert probe.messages(f"{ROOT}/info")[-1].json["strips"][0]["playlists"] == ["Both"]
    agent.kill()
    agent.start()
    agent.wait_until(lambda: "gone" in StateFile(agent.state_dir).peek().strips, "the save")
    assert list(StateFile(agent.state_dir).peek().strips["gone"].presets) == ["Kept"]


def test_an_import_answers_with_its_names_and_a_bad_one_changes_nothing(start, ask, fetch):
    start({}, {"name": "Shelf", "pixels": 6})
    make_things(ask)
    content = fetch(action="export_presets", playlists=["both"])["content"]
    ask("shelf", action="save_preset", name="Glow")
    before = fetch(action="backup")
    with_a_pin = before["content"] | {"settings": {"desk": {"gpio": {"value": 2, "file": None}}}}
    for action, bad, cause in [
        ("import_presets", json.dumps(content)[:-9], "is damaged (it is not whole JSON)"),
        ("import_presets", {"0": {}, "1": {"n": "A WLED preset"}}, "not a backup or export"),
        ("import_presets", packed(b" " * (17 << 20)), "too large; the most is 16 MiB"),
        ("restore", with_a_pin, "gpio: can be set only in the config file"),
    ]:
        assert cause in ask("shelf", action=action, content=bad)
    assert fetch(action="backup") == before
    assert fetch("shelf", action="import_presets", content=content) == {
        "presets": {"Glow": "Glow 2", "Split": "Split"},
        "playlists": {"Both": "Both"},
        "palettes": {"Ember": "Ember"},
    }
    assert ask("shelf", playlist="Both") is None


def test_an_answer_that_is_too_large_for_a_packet_comes_in_parts(start, probe, ask):
    start(PANEL)
    dice = random.Random(1)
    for name in "ABC":
        ranges = [
            {"start": 4 * n, "pixels": 4, "colors": [dice.randbytes(3).hex() for _ in range(64)]}
            for n in range(256)
        ]
        assert ask("panel", action="paint", ranges=ranges) is None
        ask("panel", action="save_preset", name=name)
    probe.publish(f"{ROOT}/light/panel/action", {"action": "backup", "request": "large"})
    probe.wait_for(f"{ROOT}/result/part", lambda m: m.json["part"] == m.json["parts"] - 1)
    data = "".join(each.json["data"] for each in probe.messages(f"{ROOT}/result/part"))
    result = json.loads(zlib.decompress(base64.b64decode(data)))
    assert list(result["answer"]["content"]["strips"]["panel"]["presets"]) == ["A", "B", "C"]
