"""Settings and palettes that are sent to the running agent."""

import socket
from base64 import b64encode

import pytest

from testbed.system.ports import free_port

RED, BLUE, DARK = "00 FF 00", "00 00 FF", "00 00 00"
INFO = "pixelwire/study/info"
HALF = {"name": "Left", "start": 0, "pixels": 2}


def test_settings_apply_live_and_outlast_a_restart_until_the_file_changes(start, probe, ask):
    agent = start({}, {"name": "Shelf"})
    desk = agent.strip("Desk")
    ask(state="ON", color="#ff0000")
    ask(action="save_preset", name="Red")
    settings = {"name": "Bureau", "pixels": 6, "segments": [HALF]}
    assert ask(action="configure", settings=settings) is None
    desk.wait_for([RED] * 6)
    strip = probe.messages(INFO)[-1].json["strips"][0]
    assert (strip["id"], strip["name"], strip["settings"]["pixels"]) == ("desk", "Bureau", 6)
    assert sorted(strip["edited"]) == ["name", "pixels", "segments"]
    assert ask("left", color="#0000ff") is None
    desk.wait_for([BLUE] * 2 + [RED] * 4)

    agent.stop()
    said = " ".join(agent.run_command("doctor").stdout.split())
    assert "Bureau: 6 x xl-5050" in said
    assert "set from Home Assistant: name, segments, pixels" in said
    agent.start()
    desk.wait_for([BLUE] * 2 + [RED] * 4)

    agent.stop()
    agent.config["strips"][0]["pixels"] = 5
    probe.clear()
    agent.start()
    desk.wait_for([BLUE] * 2 + [RED] * 3)
    probe.wait_for_latest("pixelwire/study/status", "online")
    assert ask(action="configure", settings={"segments": None}) is None
    assert "unknown light" in ask("left", state="OFF")
    ask(preset="Red")
    desk.wait_for([RED] * 5)


def test_a_refusal_names_the_key_and_changes_nothing(start, probe, ask):
    start({}, {"name": "Shelf", "remote_config": False})
    for light, settings, cause in [
        (
            "desk",
            {"name": "New", "max_current_ma": 9000},
            "settings.max_current_ma: can be set only",
        ),
        ("desk", {"name": "New", "segments": [HALF | {"start": 3}]}, "settings.segments[0]: ends"),
        ("desk", {"pixels": 16_000}, "settings.pixels: "),
        ("desk", [], "settings: expected keys"),
        ("shelf", {"name": "New"}, "remote_config: false"),
    ]:
        assert cause in ask(light, action="configure", settings=settings)
    assert {tuple(s["name"] for s in m.json["strips"]) for m in probe.messages(INFO)} == {
        ("Desk", "Shelf")
    }


def upload(data):
    return {"content": {"base64": b64encode(data).decode()}}


def test_an_upload_is_read_as_the_same_file_on_the_pi_would_be(start, probe, ask):
    start()
    tree = "x,y,z\r\n0,0,0\r\n2,2,0\r\n1,1,2\r\n".encode("utf-16")
    assert ask(action="configure", settings={"map": upload(tree)}) is None
    assert "assuming that z is up" in probe.messages(INFO)[-1].json["strips"][0]["map_note"]
    for file, cause in [
        (upload(b"\x89PNG\r\n"), "seems to be a PNG picture"),
        (upload(b"1" * (1 << 20) + b"1"), "larger than 1 MiB"),
        ({"content": {"base64": "?"}}, "expected base64"),
        ({"content": {"base64": 5}}, "expected base64"),
    ]:
        assert cause in ask(action="configure", settings={"map": file})
        assert cause in ask(action="save_palette", name="Mine", **file)


# Each reading of a map is noted, and lasts until the file "go" exists.
SLOW_READER = """
import pathlib, time
from edge_agent.config import mapfile

def read_shape(*arguments, read=mapfile.read_shape, **keys):
    print("reading a map")
    while not pathlib.Path(__file__).with_name("go").exists():
        time.sleep(0.01)
    return read(*arguments, **keys)

mapfile.read_shape = read_shape
"""


def test_a_map_is_read_once_while_the_lights_obey_and_other_settings_wait(
    start, probe, ask, tmp_path
):
    (tmp_path / "sitecustomize.py").write_text(SLOW_READER)
    agent = start(env={"PYTHONPATH": str(tmp_path)})
    waiting = [{"map": upload(b"x,y\n0,0\n1,0\n1,1\n")}, {"map": {"up": "y"}}]
    for settings in waiting + [{"name": f"Take {number}"} for number in range(6)]:
        message = {"action": "configure", "settings": settings}
        probe.publish("pixelwire/study/light/desk/action", message)
    assert "still being read" in ask(action="configure", settings={"name": "Too many"})
    assert ask(state="ON", color="#ff0000") is None
    agent.strip("Desk").wait_for([RED] * 4)

    (tmp_path / "go").touch()
    info = probe.wait_for(INFO, lambda m: m.json["strips"][0]["name"] == "Take 5")
    assert info.json["strips"][0]["grid"]["cells"] == [2, 3, 1]
    agent.strip("Desk").wait_for([RED] * 3)
    assert agent.log.count("reading a map") == 1


def test_a_stream_fills_the_new_length(start, ask):
    port = free_port()
    agent = start({"ddp": {"bind": "127.0.0.1", "port": port, "timeout": 60}})
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
        for pixels in (4, 6, 2):
            assert ask(action="configure", settings={"pixels": pixels}) is None
            sender.sendto(bytes.fromhex("41000b01000000000012" + "ff0000" * 6), ("127.0.0.1", port))
            agent.strip("Desk").wait_for([RED] * pixels)


def test_a_pattern_tries_settings_out_within_the_limit_and_gives_the_strip_back(start, ask):
    desk = start({"max_current_ma": 100}).strip("Desk")
    ask(state="ON", color="#0000ff")
    trying = {"action": "test_pattern", "pattern": "red"}
    assert ask(**trying, settings={"pixels": 60, "order": "RGB"}) is None
    shown = desk.wait_for(lambda frame: len(frame.data) == 180 and frame.data[0] > 0).data
    assert not any(shown[1::3] + shown[2::3])
    assert sum(shown) / 255 * 12 + 60 * 0.3 <= 100
    ask(action="test_pattern", pattern="off")
    desk.wait_for([BLUE] * 4)
    ask(**trying, duration=0.3)
    desk.wait_for(["00 40 00"] * 4)
    desk.wait_for([BLUE] * 4)
    assert 'unknown pattern "layout"' in ask(action="test_pattern", pattern="layout")


def test_a_saved_palette_serves_every_strip_and_stays_while_a_preset_needs_it(start, probe, ask):
    agent = start({}, {"name": "Shelf"})
    shelf = agent.strip("Shelf")
    assert ask(action="save_palette", name="Mine", colors=["#ff0000"]) is None
    assert ask("shelf", state="ON", effect="Rainbow", palette="mine") is None
    shelf.wait_for([RED] * 4)
    ask(action="save_palette", name="MINE", colors=["#0000ff"] * 2, stops=[0, 30])
    shelf.wait_for([BLUE] * 4)
    ask("shelf", action="save_preset", name="Sea")
    agent.stop()
    probe.clear()
    agent.start()
    assert (
        probe.wait_for(INFO).json["palettes"][-1].items() >= {"name": "Mine", "saved": True}.items()
    )
    shelf.wait_for([BLUE] * 4)

    assert "choose another" in ask(action="save_palette", name="ocean", colors=["#ff0000"])
    assert "built in" in ask(action="delete_palette", name="Ocean")
    assert 'the preset "Sea" of "Shelf" uses' in ask(action="delete_palette", name="Mine")
    ask("shelf", action="delete_preset", name="Sea")
    assert ask(action="delete_palette", name="Mine") is None
    probe.wait_for_latest("pixelwire/study/light/shelf/state", {"palette": "Default"})


@pytest.mark.parametrize(
    ("before", "off"),
    [
        ({"state": "OFF"}, {"state": "OFF"}),
        ({"state": "OFF"}, {"brightness": 0}),
        ({"state": "ON"}, {"state": "TOGGLE"}),
        ({"state": "ON"}, {"off_after": 0.1}),
    ],
)
def test_off_ends_a_pattern(start, ask, before, off):
    desk = start().strip("Desk")
    ask(**before)
    ask(action="test_pattern", pattern="red", duration=3600)
    desk.wait_for("00 40 00")
    assert ask(**off) is None
    desk.wait_for("00 00 00")
