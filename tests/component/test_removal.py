"""An agent that is gone for good leaves nothing behind, and is not offered again."""

import pytest
from homeassistant.components.repairs import repairs_flow_manager
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component

from tests.component.fake_agent import FakeAgent, strip


@pytest.fixture
def expected_warnings():
    """The MQTT integration says the first of a discovery topic that is cleared after its lights."""
    return ["No device components to cleanup", "Error handling message.*(is online|not running)"]


@pytest.fixture(autouse=True)
def _short_wait(monkeypatch):
    for module in ("agent.broker", "devices.removal"):
        monkeypatch.setattr(f"custom_components.pixelwire.{module}.RETAINED_WAIT_S", 0.1)


def traces(hass, broker):
    devices = dr.async_get(hass)
    found = [
        *broker.retained,
        *(entity.unique_id for entity in er.async_get(hass).entities.values()),
        *(entry.unique_id for entry in hass.config_entries.async_entries("pixelwire")),
        *(flow["context"] for flow in hass.config_entries.flow.async_progress()),
        *(
            device.identifiers
            for entry in hass.config_entries.async_entries()
            for device in dr.async_entries_for_config_entry(devices, entry.entry_id)
        ),
    ]
    return [each for each in found if "study" in str(each)]


@pytest.fixture
async def delete_device(hass, agent, entry, hass_ws_client, device_registry, settle):
    assert await async_setup_component(hass, "config", {})
    client = await hass_ws_client(hass)

    async def delete_device(name):
        (device,) = device_registry.async_get_devices(
            identifiers={("pixelwire", f"pixelwire:study:{name}")}
        )
        await settle()
        message = {"type": "config/device_registry/remove", "device_id": device.id}
        await client.send_json_auto_id(message)
        answer = await client.receive_json()
        await settle()
        return answer.get("error", {}).get("message")

    return delete_device


async def test_the_agent_goes_with_its_last_device_and_its_neighbour_stays(
    hass, broker, agent, delete_device
):
    FakeAgent(broker, "hall", [strip("Stairs")]).start()
    neighbours = {topic for topic in broker.retained if "hall" in topic}
    assert "is online" in await delete_device("desk")
    agent.stop()
    assert await delete_device("desk") is None
    assert hass.states.get("light.panel")
    assert await delete_device("panel") is None
    assert traces(hass, broker) == []
    assert broker.retained.keys() == neighbours
    assert hass.states.get("light.stairs").state == "off"


async def test_a_deleted_strip_is_back_when_its_agent_is(hass, agent, delete_device, settle):
    before = set(hass.states.async_entity_ids())
    agent.stop()
    await delete_device("desk")
    assert not hass.states.get("light.desk")
    agent.start()
    await settle()
    assert set(hass.states.async_entity_ids()) == before


@pytest.mark.parametrize("strips", [[strip("Desk")]])
async def test_nothing_is_removed_while_the_agent_is_online_or_the_broker_is_away(
    hass, broker, delete_device
):
    before = traces(hass, broker)
    assert "is online" in await delete_device("desk")
    broker.stop()
    assert "MQTT" in await delete_device("desk")
    assert traces(hass, broker) == before


async def test_the_offer_of_an_offline_agent_can_remove_it(hass, broker, stock_agent, settle):
    flows = hass.config_entries.flow
    (offer,) = flows.async_progress_by_handler("pixelwire")
    assert (await flows.async_configure(offer["flow_id"]))["data_schema"] is None
    stock_agent.stop()
    await settle()
    assert "remove" in (await flows.async_configure(offer["flow_id"]))["data_schema"].schema
    done = await flows.async_configure(offer["flow_id"], {"remove": True})
    await settle()
    assert (done["reason"], traces(hass, broker)) == ("removed", [])

    stock_agent.start()
    await settle()
    assert len(flows.async_progress_by_handler("pixelwire")) == 1
    assert hass.states.get("light.desk").state == "off"


@pytest.mark.parametrize("way", ["repair", "entry"])
async def test_an_agent_that_has_left_its_id_is_not_claimed_again_and_can_go(
    hass, broker, agent, entry, settle, issue_registry, way
):
    agent.stop()
    for topic in [agent.topic("info"), *broker.retained]:
        broker.publish(topic, "", retain=True)
    await settle()
    assert not broker.retained
    assert issue_registry.async_get_issue("pixelwire", "agent_gone:study").is_fixable
    if way == "entry":
        await hass.config_entries.async_remove(entry.entry_id)
    else:
        assert await async_setup_component(hass, "repairs", {})
        flows = repairs_flow_manager(hass)
        form = await flows.async_init("pixelwire", data={"issue_id": "agent_gone:study"})
        assert (await flows.async_configure(form["flow_id"], {}))["type"] == "create_entry"
    await settle()
    assert (traces(hass, broker), list(issue_registry.issues)) == ([], [])
