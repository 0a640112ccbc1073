"""Whatever an agent publishes, the component carries on."""

import json
import random
from copy import deepcopy

import pytest
from homeassistant.components import mqtt

from custom_components.pixelwire.agent import protocol
from custom_components.pixelwire.agent.protocol import MalformedError, parse_info
from tests.component.fake_agent import FIRST_STATS, FakeAgent, strip

TOPICS = ("info", "light/desk/state", "strip/desk/status", "strip/desk/stats", "result", "handover")
NOT_MESSAGES = ("{", "null", "[]", "7", '"ON"', "NaN", "[" * 5000, '{"state": "\\ud800"}')
ODD_VALUES = (None, True, -1, 0, 0.5, 1e300, "", "{{ 1 }}", "x" * 300, [], [[]], {}, {"a": {}})
ODD_NAME = "a/b + #1 <b>{x}</b> {{ 1 + 1 }} 灯"


def snapshot(hass):
    return {state.entity_id: (state.state, state.attributes) for state in hass.states.async_all()}


def mutations(message):
    """The message with each of its values missing, or replaced by each odd one."""
    keys = range(len(message))[:2] if isinstance(message, list) else message
    for key in keys:
        inner = mutations(message[key]) if isinstance(message[key], dict | list) else ()
        for value in (*ODD_VALUES, *inner):
            changed = message.copy()
            changed[key] = value
            yield changed
        changed = message.copy()
        del changed[key]
        yield changed


async def test_what_is_no_message_changes_nothing_and_is_logged_once_a_topic(
    hass, agent, settle, caplog, expected_warnings
):
    expected_warnings.append("Ignoring a malformed message")
    before = snapshot(hass)
    agent.online = False  # it would not understand them either
    for topic in (*TOPICS, "claim"):
        for payload in NOT_MESSAGES:
            agent.publish(topic, payload)
    for topic in TOPICS:
        agent.publish(topic, "")
    await settle()
    assert snapshot(hass) == before
    warnings = [r for r in caplog.get_records("call") if r.name == "custom_components.pixelwire"]
    assert sum(record.levelname == "WARNING" for record in warnings) == len(TOPICS) + 1


async def test_bytes_that_are_not_text_change_nothing(hass, agent, settle, expected_warnings):
    expected_warnings.append("Can't decode payload")
    before = snapshot(hass)
    for topic in TOPICS:
        agent.publish(topic, b"\xff\xfe")
    await settle()
    assert snapshot(hass) == before


@pytest.mark.parametrize("strips", [[strip("Desk", size=(2, 1), streams=["ddp"], presets=["A"])]])
async def test_no_odd_value_in_any_place_breaks_an_entity(
    hass, agent, settle, call, expected_warnings
):
    expected_warnings.append("Ignoring a malformed message")
    state = agent.states["desk"] | {"state": "ON"}
    status = {"available": False, "error": "gone", "timing": "late"}
    for topic, message in [
        ("light/desk/state", state),
        ("light/desk/state", {"state": "ON", "color_mode": "color_temp", "color_temp": 2700}),
        ("strip/desk/stats", FIRST_STATS),
        ("strip/desk/status", status),
        ("result", {"request": "a", "error": None}),
    ]:
        for changed in mutations(message):
            agent.publish(topic, changed)
        await settle()
    agent.start()

    accepted = []
    for changed in mutations(agent.info()):
        try:
            parse_info("study", json.dumps(changed))
        except (MalformedError, protocol.ProtocolMismatchError):
            continue
        accepted.append(changed)
    for changed in random.Random(1).sample(accepted, 40):
        agent.publish("info", changed)
        await settle()

    agent.start()
    await settle()
    await call("light.turn_on", "light.desk", brightness=9)
    assert hass.states.get("light.desk").attributes["brightness"] == 9
    assert hass.states.async_entity_ids("light") == ["light.desk"]


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        (["id"], "porch", "not the one in the topic"),
        (["strips"], [], "no strips"),
        (["min_kelvin"], 9000, "above max_kelvin"),
        (["strips", 0, "device_id"], "pixelwire:porch:desk", "not its own"),
        (["strips", 0, "discovery_topic"], "homeassistant/device/lock/config", "not its own"),
        (["strips", 0, "discovery_topic"], "#/device/pixelwire_study/desk/config", "ildcards"),
        (["strips", 0, "discovery_topic"], "\uffff/device/pixelwire_study/desk/config", "non-char"),
        (["strips", 0, "grid", "cells"], [0, 2], "impossible grid"),
        (["lights"], [], "has no light"),
        (["lights", 0, "unique_id"], "zigbee-lamp", "not its own"),
        (["lights", 1, "strip"], "nowhere", "on no strip"),
        (["lights", 1, "id"], "a/#", "expected text like"),
        (["version"], "x" * 2**22, "larger than"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_an_info_that_contradicts_itself_or_names_another_device_is_refused(path, value, cause):
    class NoBroker:
        def listen(self, *_):
            pass

    strips = [strip("Desk", size=(2, 1), segments=["Left"])]
    info = place = deepcopy(FakeAgent(NoBroker(), "study", strips).info())
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    with pytest.raises(MalformedError, match=cause):
        parse_info("study", json.dumps(info))


async def test_states_of_lights_that_do_not_exist_are_bounded(
    hass, agent, entry, settle, monkeypatch
):
    monkeypatch.setattr(protocol, "MAX_LIGHTS", 10)
    for number in range(30):
        agent.publish(f"light/ghost{number}/state", {"state": "ON"})
    agent.set_state("desk", state="ON")
    await settle()
    assert len(entry.runtime_data.agent.states) == 10
    assert hass.states.get("light.desk").state == "on"


async def test_others_who_listen_to_the_agents_topics_get_text_as_they_asked(hass, agent, settle):
    heard = []
    for _ in range(20):  # MQTT decodes for whichever listener it meets first
        await mqtt.async_subscribe(hass, agent.topic("status"), lambda m: heard.append(m.payload))
    await settle()
    heard.clear()
    agent.stop()
    await settle()
    assert heard == ["offline"] * 20


@pytest.mark.parametrize(
    "strips", [[strip(ODD_NAME, id="odd", segments=[("part", ODD_NAME[::-1])], presets=[ODD_NAME])]]
)
async def test_odd_names_stay_text(hass, agent, call, entity_registry):
    def find(domain, name):
        return entity_registry.async_get_entity_id(domain, "pixelwire", f"pixelwire:study:{name}")

    assert hass.states.get(find("light", "odd")).name == ODD_NAME
    assert hass.states.get(find("light", "part")).name == f"{ODD_NAME} {ODD_NAME[::-1]}"
    speed = entity_registry.async_get(find("number", "part:speed"))
    assert speed.original_name == f"{ODD_NAME[::-1]} effect speed"
    await call("select.select_option", find("select", "odd:preset"), option=ODD_NAME)
    assert agent.commands == [("odd", {"preset": ODD_NAME})]
