"""The blueprints' timing and triggers, on a clock that the test moves."""

import asyncio
import shutil
from datetime import datetime
from pathlib import Path

import pytest
from homeassistant.core import CoreState
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import async_fire_time_changed

BLUEPRINTS = Path(__file__).parents[2] / "blueprints"
DARK = ("panel", {"state": "OFF", "transition": 0})


@pytest.fixture
async def automate(hass, agent, tmp_path):
    shutil.copytree(BLUEPRINTS, tmp_path / "blueprints")
    hass.config.config_dir = str(tmp_path)

    async def automate(name, **inputs):
        automation = {"use_blueprint": {"path": f"pixelwire/{name}.yaml", "input": inputs}}
        assert await async_setup_component(hass, "automation", {"automation": automation})
        await hass.async_block_till_done()

    yield automate
    await hass.services.async_call("automation", "turn_off", {"entity_id": "all"}, blocking=True)


@pytest.fixture
def clock(hass, freezer):
    """`await clock("2027-01-04 06:40")` moves to a local time. That day is a Monday."""

    async def clock(text):
        freezer.move_to(datetime.fromisoformat(text).replace(tzinfo=dt_util.DEFAULT_TIME_ZONE))
        async_fire_time_changed(hass)
        # Waiting for all tasks would wait for the automation's delay too.
        for _ in range(200):
            await asyncio.sleep(0)

    return clock


async def test_the_sunrise_ends_at_the_wake_up_time(automate, agent, clock):
    await clock("2027-01-04 06:00")
    await automate("sunrise_alarm", lights=["light.panel"])
    await clock("2027-01-04 06:39:59")
    assert agent.commands == []
    await clock("2027-01-04 06:40")
    # Speed 25 is half the pace at which the effect takes 10 minutes.
    sun = {"effect": "Sunrise", "palette": "Default", "speed": 25, "brightness": 255}
    assert agent.commands == [DARK, ("panel", sun | {"transition": 120, "state": "ON"})]
    await clock("2027-01-04 07:00:01")
    assert agent.commands[2:] == [("panel", {"speed": 50})]


async def test_a_sunrise_that_was_turned_off_stays_off_at_normal_speed(automate, agent, clock):
    await clock("2027-01-04 06:00")
    await automate("sunrise_alarm", lights=["light.panel"])
    await clock("2027-01-04 06:40")
    agent.set_state("panel", state="OFF")
    await clock("2027-01-04 06:50")
    assert agent.commands[2:] == [("panel", {"speed": 50})]
    await clock("2027-01-04 07:00:01")
    assert len(agent.commands) == 3


async def test_one_sunrise_goes_on_when_another_ends_early(automate, agent, clock):
    await clock("2027-01-04 06:00")
    await automate("sunrise_alarm", lights=["light.panel", "light.desk_left", "light.desk_right"])
    await clock("2027-01-04 06:40")
    agent.commands.clear()
    agent.set_state("left", effect="Comet")
    agent.set_state("right", effect="Comet", speed=80)
    await clock("2027-01-04 06:50")
    assert agent.commands == [("left", {"speed": 50})]
    await clock("2027-01-04 07:00:01")
    assert agent.commands[1:] == [("panel", {"speed": 50})]


@pytest.mark.parametrize("back_at", ["06:50", "07:10"])
async def test_the_speed_returns_although_home_assistant_restarted(
    hass, automate, agent, clock, back_at
):
    agent.set_state("panel", state="ON", effect="Sunrise", speed=25)
    agent.set_state("desk", state="ON", effect="Comet", speed=25)  # by the user's choice
    await clock(f"2027-01-04 {back_at}")
    hass.set_state(CoreState.not_running)
    await automate("sunrise_alarm", lights=["light.panel", "light.desk"])
    await hass.async_start()
    await clock(f"2027-01-04 {back_at}:01")
    if back_at < "07:00":
        assert agent.commands == []
        await clock("2027-01-04 07:00:01")
    assert agent.commands == [("panel", {"speed": 50})]


async def test_the_day_of_a_sunrise_is_the_one_on_which_it_ends(automate, agent, clock):
    await clock("2027-01-04 12:00")
    inputs = {"wake_time": "00:10:00", "minutes": 40.0, "days": ["wed"], "brightness": 40}
    await automate("sunrise_alarm", lights=["light.panel"], **inputs)
    await clock("2027-01-04 23:30")
    assert agent.commands == []
    await clock("2027-01-05 23:30")
    assert {"speed": 0, "brightness": 102}.items() <= agent.commands[1][1].items()


@pytest.mark.parametrize(
    ("doorbell", "states"),
    [
        ("binary_sensor.door", ["off", "on!", "off", "unavailable", "off", "on!", "unknown"]),
        ("event.door", ["unknown", "10:00!", "10:01!", "unavailable", "10:01", "10:02!"]),
        ("button.door", ["10:00", "10:01!"]),
    ],
)
async def test_only_a_ring_alerts(hass, automate, agent, settle, doorbell, states):
    """The states that are rings are marked with "!"."""
    await automate("doorbell_alert", doorbell=doorbell, lights=["light.panel"])
    for state in states:
        agent.actions.clear()
        for battery in (90, 80):
            hass.states.async_set(doorbell, state.rstrip("!"), {"battery": battery})
        await settle()
        assert len(agent.actions) == state.count("!"), state
    agent.actions.clear()
    hass.states.async_remove(doorbell)
    await settle()
    assert agent.actions == []


async def test_the_ring_keeps_up_with_a_quick_satellite(hass, automate, agent, settle):
    await automate("voice_satellite_ring", satellite="assist_satellite.ear", light="light.panel")
    for state in ("listening", "processing", "responding", "unavailable"):
        hass.states.async_set("assist_satellite.ear", state)
    hass.states.async_remove("assist_satellite.ear")
    await settle()
    assert [action.get("effect", action["action"]) for _, action in agent.actions] == [
        "Listening",
        "Thinking",
        "Speaking",
        "dismiss",
        "dismiss",
    ]


@pytest.fixture
async def able(agent, settle):
    agent.features = ["gauge", "icons", "message_id"]
    agent.start()
    await settle()


async def test_a_gauge_follows_its_sensor_and_goes_with_it(hass, automate, able, agent, settle):
    inputs = {"minimum": 400, "maximum": 2000, "duration": 0}
    await automate("sensor_display", sensor="sensor.air", lights=["light.desk"], **inputs)
    hass.states.async_set("sensor.air", "812")
    await settle()
    gauge = {"action": "progress", "value": 812, "min": 400, "max": 2000, "duration": 0}
    assert gauge.items() <= agent.actions.pop()[1].items()
    agent.stop()
    await settle()
    agent.start()
    await settle()
    assert gauge.items() <= agent.actions.pop()[1].items()
    hass.states.async_set("sensor.air", "unavailable")
    await settle()
    assert agent.actions == [("desk", {"action": "dismiss", "id": "progress"})]


async def test_a_toggle_ends_a_held_gauge_and_brings_it_back(hass, automate, able, agent, settle):
    hass.states.async_set("input_boolean.show", "on")
    inputs = {"only_while": ["input_boolean.show"], "duration": 0}
    await automate("sensor_display", sensor="sensor.air", lights=["light.desk"], **inputs)
    for entity_id, state, action in (
        ("sensor.air", "10", "progress"),
        ("input_boolean.show", "off", "dismiss"),
        ("sensor.air", "20", "dismiss"),
        ("input_boolean.show", "on", "progress"),
    ):
        hass.states.async_set(entity_id, state)
        await settle()
        assert agent.actions.pop()[1]["action"] == action


@pytest.mark.parametrize(
    ("state", "unit", "inputs", "sent"),
    [
        ("21.5", "°C", {"label": "Den", "icon": "sun"}, {"text": "Den 21.5°C", "icon": "sun"}),
        ("1.50", None, {}, {"text": "1.50"}),
        ("{{ 1 }}", None, {}, {"text": "{{ 1 }}"}),
    ],
)
async def test_a_sensor_is_shown_as_a_message(
    hass, automate, able, agent, settle, state, unit, inputs, sent
):
    inputs = {"sensor": "sensor.den", "lights": ["light.panel"], "show_as": "message", **inputs}
    await automate("sensor_display", **inputs)
    hass.states.async_set("sensor.den", state, {"unit_of_measurement": unit})
    await settle()
    rest = {"action": "message", "id": "sensor.den", "duration": 15, "brightness": 153}
    assert agent.actions == [("panel", rest | sent)]


async def test_the_stairs_light_from_the_end_that_is_stepped_on(hass, automate, able, agent, clock):
    async def sense(time, **states):
        await clock(f"2027-01-04 22:{time}")
        for name, state in states.items():
            hass.states.async_set(f"binary_sensor.{name}", state)
        await clock(f"2027-01-04 22:{time}")
        bars = {(action["value"], action["reverse"]) for _, action in agent.actions}
        agent.actions.clear()
        return bars

    await sense("00:00", foot="off", top="off")
    sensors = {"start_sensor": "binary_sensor.foot", "end_sensor": "binary_sensor.top"}
    await automate("stairs", light="light.desk", **sensors)
    assert await sense("00:01", top="on") == {(100, True)}
    assert await sense("00:09", top="off", foot="on") == {(100, True)}
    assert await sense("00:40") == {(100, True)}  # someone is still at the foot
    assert await sense("00:41", foot="off") == {(100, True)}
    assert await sense("01:00") == set()
    assert await sense("01:02") == {(0, False)}
    assert await sense("01:03", foot="on") == {(100, False)}  # in mid-sweep
    await sense("01:04", foot="off")
    assert await sense("01:25") == {(0, True)}
    await sense("01:30")
    agent.set_state("desk", state="ON")
    await sense("01:31")
    assert await sense("02:00", top="on") == set()


@pytest.mark.parametrize("at", ["00:10", "00:23"], ids=["while lit", "while it empties"])
async def test_the_stairs_give_way_to_a_light_turned_on_by_hand(
    hass, automate, able, agent, clock, at
):
    await clock("2027-01-04 22:00:00")
    hass.states.async_set("binary_sensor.foot", "off")
    sensors = {"start_sensor": "binary_sensor.foot", "end_sensor": "binary_sensor.top"}
    await automate("stairs", light="light.desk", **sensors)
    for state in ("on", "off"):
        hass.states.async_set("binary_sensor.foot", state)
        await clock("2027-01-04 22:00:00")
    await clock(f"2027-01-04 22:{at}")
    agent.actions.clear()
    agent.set_state("desk", state="ON")
    await clock(f"2027-01-04 22:{at}")
    await clock("2027-01-04 22:05:00")
    assert agent.actions == [("desk", {"action": "dismiss", "id": "progress"})]
