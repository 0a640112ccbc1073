import json
import re
import time
from pathlib import Path

import pytest

from testbed.broker.probe import Probe

SET, STATE = "pixelwire/study/light/desk/set", "pixelwire/study/light/desk/state"
STATUS, ERROR = "pixelwire/study/status", "pixelwire/study/error"
CLAIM, HANDOVER = "pixelwire/study/claim", "pixelwire/study/handover"
DISCOVERY = "homeassistant/device/pixelwire_study/desk/config"
LEFT = {"segments": [{"name": "Left", "start": 0, "pixels": 2}]}


def retained(broker):
    with Probe(broker) as newcomer:
        newcomer.publish("end", "")
        newcomer.wait_for("end")
        return {each.topic: each for each in newcomer.messages() if each.retained}


def test_red_reaches_the_wire_green_first_and_the_answer_follows_the_state(start, probe, ask):
    agent = start()
    assert ask(state="ON", color={"r": 255, "g": 0, "b": 0}) is None
    assert probe.messages(STATE)[-1].json["color"] == {"r": 255, "g": 0, "b": 0}
    agent.strip("Desk").wait_for("00 FF 00")


def test_what_describes_the_agent_is_retained_and_names_stay_text(start, broker):
    name = "A/+# <b>{{ 1 }}"
    start({"name": name, "id": "desk"} | LEFT, palettes=[{"name": name, "colors": ["#102030"]}])
    kept = retained(broker)
    device, info = kept[DISCOVERY].json, kept["pixelwire/study/info"].json
    assert {STATUS, STATE, HANDOVER, "pixelwire/study/light/left/state"} <= kept.keys()
    assert device["device"]["name"] == name
    assert [light["name"] for light in device["components"].values()] == [None, "Left"]
    assert device["components"]["desk"]["supported_color_modes"] == ["rgb", "color_temp"]
    assert {"off", "Rainbow"} <= set(device["components"]["desk"]["effect_list"])
    assert (info["protocol"], [light["id"] for light in info["lights"]]) == (1, ["desk", "left"])
    assert set(next(p for p in info["palettes"] if p["name"] == name)["colors"]) == {"#102030"}


def test_the_agent_publishes_the_topics_that_the_docs_list_and_retains_as_they_say(
    start, broker, probe, ask
):
    page = (Path(__file__).parents[3] / "docs/mqtt.md").read_text()
    rows = re.findall(r"^\| `(\S+)` \| agent \| (yes|no) \|", page, re.MULTILINE)
    listed = {f"pixelwire/study/{re.sub('<.*>', 'desk', topic)}": kept for topic, kept in rows}
    # Only large messages have parts.
    del listed["pixelwire/study/info/desk"], listed["pixelwire/study/result/part"]
    start(sound={"pipe": "music"})
    ask(effect="nonsense")
    watches = {"pixelwire/study/strip/desk/watch", "pixelwire/study/sound/watch"}
    for topic in watches:
        probe.publish(topic, "")
    for topic in listed:
        probe.wait_for(topic)
    seen = {message.topic for message in probe.messages()}
    assert seen - listed.keys() == {DISCOVERY, SET, *watches}
    assert retained(broker).keys() - {DISCOVERY} == {t for t in listed if listed[t] == "yes"}


def test_info_is_the_same_after_a_restart_and_a_preset_joins_the_effect_list(start, probe, ask):
    agent = start()
    ask(action="save_preset", name="Evening")
    assert "Evening" in probe.messages(DISCOVERY)[-1].json["components"]["desk"]["effect_list"]
    before = probe.messages("pixelwire/study/info")[-1].payload
    probe.clear()
    agent.restart()
    assert probe.wait_for("pixelwire/study/info").payload == before


def test_bad_messages_change_nothing_and_their_cause_is_logged_and_published(start, probe, ask):
    agent = start()
    states = len(probe.messages(STATE))
    assert "did you mean" in ask(state="ON", effect="Rainbwo")
    assert 'unknown light "dusk"' in ask("dusk", state="ON")
    assert 'unknown action "explode"' in ask(action="explode")
    probe.publish(SET, "x" * (16 * 1024 + 1))
    probe.wait_for(ERROR, lambda m: "16385 bytes" in m.json["error"])
    probe.publish(SET, "x" * (9 << 20))  # the broker holds this one back
    for topic in ("claim", "hello"):
        probe.publish(f"pixelwire/study/{topic}", "[" * 5000)
    assert ask() is None
    assert probe.messages(ERROR)[0].json["light"] == "desk"
    assert 'desk: unknown effect "Rainbwo"' in agent.log
    assert len(probe.messages(STATE)) == states
    assert len(agent.strip("Desk").frames()) == 1


def test_a_flood_of_bad_commands_leaves_a_short_log(start, probe, ask):
    agent = start()
    for _ in range(800):
        probe.publish(SET, "{", qos=0)
    assert ask(brightness=999)
    assert len(agent.log.splitlines()) < 80
    assert len(probe.messages(ERROR)) < 150


def test_a_retained_command_is_obeyed_neither_live_nor_after_a_reconnect(start, probe, ask):
    agent = start()
    probe.publish(SET, "ON", retain=True)
    probe.wait_for(ERROR, lambda m: "retained" in m.json["error"])
    probe.clear()
    agent.restart()
    probe.wait_for(ERROR, lambda m: "retained" in m.json["error"])
    assert {frame.solid for frame in agent.strip("Desk").frames()} == {"00 00 00"}


def test_home_assistants_birth_brings_a_new_announcement(start, probe):
    start()
    probe.clear()
    probe.publish("homeassistant/status", "online")
    for topic in (DISCOVERY, STATE, STATUS):
        assert probe.wait_for(topic).payload


def test_a_late_will_is_put_right(start, probe):
    start()
    probe.clear()
    probe.publish(STATUS, "offline", retain=True)
    probe.wait_for_latest(STATUS, "online")


def test_a_claim_silences_discovery_across_a_wiped_broker_until_released(start, broker, probe):
    agent = start()
    probe.publish(CLAIM, {"claimed": True}, retain=True)
    probe.wait_for_latest(HANDOVER, {"claimed": True})
    assert retained(broker)[DISCOVERY].payload
    agent.stop()
    broker.restart()
    probe.wait_until_subscribed()
    probe.clear()
    agent.start()
    probe.wait_for_latest(STATUS, "online")
    assert DISCOVERY not in retained(broker)
    assert agent.run_command("release").returncode == 0
    probe.wait_for_latest(HANDOVER, {"claimed": False})
    assert retained(broker)[DISCOVERY].json["components"]


def test_a_claim_made_while_the_agent_was_away_is_read_before_it_announces(start, probe):
    probe.publish(CLAIM, {"claimed": True}, retain=True)
    start()
    assert not probe.messages(DISCOVERY)


def test_lights_that_leave_the_config_are_withdrawn_and_keep_their_look(start, broker, probe, ask):
    agent = start(LEFT, {"name": "Shelf"})
    ask("shelf", state="ON", color="#0000ff")
    desk, shelf = agent.config["strips"]
    del desk["segments"]
    agent.config["strips"] = [desk]
    agent.stop()
    probe.clear()
    agent.start()
    probe.wait_for_latest(STATUS, "online")
    first, last = (each.json["components"] for each in probe.messages(DISCOVERY))
    assert (first["left"], list(last)) == ({"platform": "light"}, ["desk"])
    assert probe.messages("pixelwire/study/light/left/state")[-1].json == {"state": "OFF"}
    agent.wait_until(
        lambda: not [topic for topic in retained(broker) if "shelf" in topic or "left" in topic],
        "their topics to go",
    )
    agent.config["strips"].append(shelf)
    agent.restart()
    agent.strip("Shelf").wait_for("00 00 FF")


def test_figures_are_published_and_a_still_strip_is_sent_once_a_second(start, probe, ask):
    start({"pixels": 100, "max_current_ma": 1000})
    ask(state="ON", color="#ffffff")
    stats = probe.wait_for("pixelwire/study/strip/desk/stats", lambda m: m.json["current_ma"] > 990)
    assert stats.json["current_ma"] <= 1000
    assert stats.json["power_w"] == pytest.approx(5, abs=0.05)
    assert (stats.json["limiting"], stats.json["fps"]) == (True, 1)


def test_preview_frames_flow_only_when_asked_for_and_at_a_bounded_rate(start, probe, ask):
    agent = start()
    preview = "pixelwire/study/strip/desk/preview"
    ask(state="ON", color="#ff0000")
    agent.strip("Desk").wait_for("00 FF 00")
    assert not probe.messages(preview)
    began = time.monotonic()
    probe.publish("pixelwire/study/strip/desk/watch", "")
    probe.wait_for(preview, lambda m: m.payload == b"\xff\0\0" * 4)
    ask(effect="Rainbow")
    agent.wait_until(lambda: len(probe.messages(preview)) > 10, "frames")
    assert len(probe.messages(preview)) <= 2 + 15 * (time.monotonic() - began)


def test_a_playlist_and_an_alert_run_on_the_agents_own_clock(start, probe, ask):
    agent = start()
    for name, color in (("Red", "#ff0000"), ("Blue", "#0000ff")):
        ask(state="ON", color=color)
        ask(action="save_preset", name=name)
    ask(action="save_playlist", name="Both", presets=["Red", "Blue"], duration=1, repeat=False)
    began = time.monotonic()
    ask(playlist="Both")
    probe.wait_for_latest(STATE, {"playlist": None, "preset": "Blue"})
    ask(action="alert", effect="solid", color="#00ff00", duration=1)
    probe.wait_for_latest(STATE, {"overlays": []})
    agent.strip("Desk").wait_for("00 00 FF")
    shown = [frame.solid for frame in agent.strip("Desk").frames(began)]
    assert shown[-4:] == ["00 FF 00", "00 00 FF", "FF 00 00", "00 00 FF"]


def test_the_last_command_of_a_flood_wins(start, probe):
    agent = start({"transition": 0.1})
    for number in range(900):
        command = {
            "state": "ON",
            "color": [number % 256, 9, 9],
            "effect": ("Comet", "off")[number % 2],
        }
        probe.publish(SET, json.dumps(command), qos=0)
    probe.publish(SET, {"color": "#0000ff"})
    agent.strip("Desk").wait_for("00 00 FF")
    probe.wait_for_latest(STATE, {"color": {"r": 0, "g": 0, "b": 255}})
    assert len(probe.messages(STATE)) < 450


def test_a_fade_starts_from_the_last_of_a_burst_that_came_between_two_frames(start, probe):
    agent = start({"max_fps": 1})
    for color in ["#00ff00"] * 6 + ["#ff0000"]:
        probe.publish(SET, {"state": "ON", "color": color})
    probe.publish(SET, {"color": "#0000ff", "transition": 100_000})
    agent.strip("Desk").wait_for("00 FF 00")
