"""An agent is added with one click, or picked from a list."""

import pytest
from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers.service_info.mqtt import MqttServiceInfo

from custom_components.pixelwire import config_flow
from tests.component.fake_agent import FakeAgent, strip


@pytest.fixture
def ask(hass, monkeypatch, settle):
    """Start the manual flow. Its search lasts until the retained messages are in."""

    class Searching:
        @staticmethod
        async def sleep(_):
            await settle()

    monkeypatch.setattr(config_flow, "asyncio", Searching)
    return lambda: hass.config_entries.flow.async_init("pixelwire", context={"source": "user"})


def offered(hass):
    return hass.config_entries.flow.async_progress_by_handler("pixelwire")


def discover(hass, topic, payload):
    info = MqttServiceInfo(topic, payload, 0, True, "pixelwire/+/info", 0)
    return hass.config_entries.flow.async_init("pixelwire", context={"source": "mqtt"}, data=info)


async def test_a_discovered_agent_is_added_with_one_click(hass, stock_agent, settle):
    (flow,) = offered(hass)
    assert flow["context"]["title_placeholders"] == {"name": "study"}
    form = await hass.config_entries.flow.async_configure(flow["flow_id"])
    assert form["description_placeholders"] == {"agent": "study", "strips": r"Desk\, Panel"}

    entry = (await hass.config_entries.flow.async_configure(flow["flow_id"], {}))["result"]
    await settle()

    assert (entry.title, entry.unique_id, entry.data) == ("study", "study", {"agent_id": "study"})
    assert entry.state is ConfigEntryState.LOADED


async def test_an_agent_is_offered_once_and_not_after_it_is_added(
    hass, stock_agent, add_entry, settle
):
    async def change_info(name):
        stock_agent.strips.append(strip(name))
        stock_agent.start()
        await settle()

    await change_info("Shelf")
    (flow,) = offered(hass)
    hass.config_entries.flow.async_abort(flow["flow_id"])
    await add_entry("study")
    await change_info("Stairs")
    assert offered(hass) == []


async def test_what_is_no_agent_of_ours_is_not_offered(hass, broker):
    for payload, reason in {
        "": "invalid_discovery_info",
        "[1]": "invalid_discovery_info",
        '{"protocol": 1}': "invalid_discovery_info",
        '{"protocol": 2}': "protocol_mismatch",
    }.items():
        assert (await discover(hass, "pixelwire/x/info", payload))["reason"] == reason


async def test_the_manual_step_lists_the_agents_that_are_new(hass, broker, agent, ask, settle):
    for name in ("porch", "attic"):
        FakeAgent(broker, name, [strip("Eaves"), strip("Door")]).start()
    broker.publish("pixelwire/junk/info", "{", retain=True)
    broker.publish("pixelwire/future/info", '{"protocol": 2}', retain=True)
    await settle()

    form = await ask()
    assert form["data_schema"].schema["agent_id"].config["options"] == [
        {"value": "attic", "label": "attic (Eaves, Door)"},
        {"value": "porch", "label": "porch (Eaves, Door)"},
    ]
    done = await hass.config_entries.flow.async_configure(form["flow_id"], {"agent_id": "porch"})
    await settle()

    assert done["data"] == {"agent_id": "porch"}
    assert [flow["context"]["unique_id"] for flow in offered(hass)].count("porch") == 0


async def test_an_agent_added_while_the_list_is_open_is_not_added_twice(
    hass, stock_agent, ask, add_entry
):
    form = await ask()
    await add_entry("study")
    done = await hass.config_entries.flow.async_configure(form["flow_id"], {"agent_id": "study"})
    assert done["reason"] == "already_configured"


async def test_the_manual_step_says_why_it_has_nothing_to_offer(broker, ask, settle):
    assert (await ask())["reason"] == "no_agents"
    broker.publish("pixelwire/future/info", '{"protocol": 2}', retain=True)
    await settle()
    assert (await ask())["reason"] == "protocol_mismatch"
    broker.stop()
    assert (await ask())["reason"] == "mqtt_unavailable"
