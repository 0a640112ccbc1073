"""Whatever happens on the way, each strip and segment ends with one light: the same one."""

import asyncio
import json

import pytest
from homeassistant.config_entries import ConfigEntryDisabler, ConfigEntryState
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity import entity_sources

from custom_components.pixelwire.devices import handover, inventory
from tests.component.fake_agent import FakeAgent, strip

CLAIM = "pixelwire/study/claim"
DISCOVERY = "homeassistant/device/pixelwire_study/desk/config"
LIGHTS = ["light.desk", "light.desk_left", "light.desk_right", "light.panel"]


def records(hass):
    """What must outlive a handover, for each light."""
    return {
        light.entity_id: (light.id, light.device_id, light.name, light.aliases, light.disabled_by)
        for light in er.async_get(hass).entities.values()
        if light.domain == "light"
    }


def assert_owned_by(hass, platform, before):
    assert records(hass) == before
    (owner,) = hass.config_entries.async_entries(platform)
    for entity_id in before:
        light = er.async_get(hass).async_get(entity_id)
        assert (light.platform, light.config_entry_id) == (platform, owner.entry_id)
    owners = {
        device.id: device.config_entry_id
        for entry in hass.config_entries.async_entries()
        for device in dr.async_entries_for_config_entry(dr.async_get(hass), entry.entry_id)
    }
    assert owners == {device_id: owner.entry_id for _, device_id, *_ in before.values()}


def assert_working(hass, platform, before):
    assert_owned_by(hass, platform, before)
    enabled = {entity_id for entity_id, (*_, disabled) in before.items() if not disabled}
    assert {s.entity_id: s.state for s in hass.states.async_all("light")} == dict.fromkeys(
        enabled, "off"
    )
    assert {entity_sources(hass)[entity_id]["domain"] for entity_id in enabled} == {platform}


@pytest.fixture
def before(hass, stock_agent):
    assert sorted(records(hass)) == LIGHTS
    return records(hass)


@pytest.fixture
def remove(hass, settle):
    async def remove(entry):
        await hass.config_entries.async_remove(entry.entry_id)
        await settle()

    return remove


async def test_what_the_user_set_survives_two_round_trips(
    hass, stock_agent, add_entry, remove, settle, area_registry
):
    entities, devices = er.async_get(hass), dr.async_get(hass)
    entities.async_update_entity("light.desk", new_entity_id="light.bureau", aliases=["Table"])
    entities.async_update_entity("light.desk_left", name="Window side")
    entities.async_update_entity_options("light.bureau", "conversation", {"should_expose": False})
    device_id = entities.async_get("light.bureau").device_id
    area = area_registry.async_create("Study")
    devices.async_update_device(device_id, area_id=area.id, name_by_user="Bureau")
    await settle()
    before = records(hass)
    names = {entity_id: hass.states.get(entity_id).name for entity_id in before}

    def assert_kept(platform):
        assert_working(hass, platform, before)
        assert {entity_id: hass.states.get(entity_id).name for entity_id in before} == names
        assert devices.async_get(device_id).area_id == area.id
        assert not entities.async_get("light.bureau").options["conversation"]["should_expose"]

    for _ in range(2):
        entry = await add_entry("study")
        assert_kept("pixelwire")
        assert stock_agent.claimed
        await remove(entry)
        assert_kept("mqtt")
        assert not stock_agent.claimed
        assert set(entities.entities) == set(before)


async def test_a_reload_keeps_the_claim(hass, broker, before, entry, settle):
    await hass.config_entries.async_reload(entry.entry_id)
    await settle()
    assert_working(hass, "pixelwire", before)
    assert all(json.loads(claim)["claimed"] for claim in broker.sent(CLAIM))


async def test_an_offline_agent_is_taken_over_and_handed_back(
    hass, stock_agent, before, add_entry, remove, settle
):
    stock_agent.stop()
    entry = await add_entry("study")
    assert_owned_by(hass, "pixelwire", before)
    assert hass.states.get("light.desk").state == "unavailable"
    stock_agent.start()
    await settle()
    assert_working(hass, "pixelwire", before)

    stock_agent.stop()
    await remove(entry)
    assert_owned_by(hass, "mqtt", before)
    stock_agent.start()
    await settle()
    assert_working(hass, "mqtt", before)


async def test_release_against_a_live_entry_is_undone(
    hass, broker, before, agent, entry, remove, settle
):
    broker.publish(CLAIM, '{"claimed": false}', retain=True)
    await settle()
    assert_working(hass, "pixelwire", before)
    assert agent.claimed
    await remove(entry)
    assert_working(hass, "mqtt", before)


async def test_a_late_announcement_leaves_no_second_light(hass, broker, before, agent, settle):
    agent.announce()
    await settle()
    assert_working(hass, "pixelwire", before)
    assert json.loads(broker.retained[DISCOVERY]) == {"migrate_discovery": True}


@pytest.mark.parametrize("remembers", [True, False])
@pytest.mark.parametrize("agent_first", [True, False])
async def test_a_wiped_broker_gets_the_claim_again(
    hass, broker, before, agent, settle, remembers, agent_first
):
    broker.stop()
    broker.retained.clear()
    agent.online, agent.claimed = False, remembers
    await settle()
    assert hass.states.get("light.desk").state == "unavailable"
    for party in (agent, broker) if agent_first else (broker, agent):
        party.start()
        await settle()
    assert_working(hass, "pixelwire", before)
    assert json.loads(broker.retained[CLAIM]) == {"claimed": True}


@pytest.mark.parametrize("steps_done", [1, 2, 3])
async def test_a_takeover_cut_short_is_finished(
    hass, broker, before, add_entry, settle, steps_done
):
    marker = '{"migrate_discovery": true}'
    steps = [(CLAIM, '{"claimed": true}'), (DISCOVERY, marker)]
    steps.append((DISCOVERY.replace("desk", "panel"), marker))
    for topic, payload in steps[:steps_done]:
        broker.publish(topic, payload, retain=True)
        await settle()
    await add_entry("study")
    assert_working(hass, "pixelwire", before)


@pytest.mark.parametrize("ticks", [0, 2, 5, 9, 14])
async def test_removal_in_the_middle_of_a_takeover_hands_back(
    hass, broker, before, entry, remove, ticks
):
    broker.publish(CLAIM, '{"claimed": false}', retain=True)
    for _ in range(ticks):
        await asyncio.sleep(0)
    await remove(entry)
    assert_working(hass, "mqtt", before)


async def test_a_disabled_light_stays_disabled(hass, stock_agent, add_entry, remove, settle):
    er.async_get(hass).async_update_entity(
        "light.desk_left", disabled_by=er.RegistryEntryDisabler.USER
    )
    await settle()
    before = records(hass)
    entry = await add_entry("study")
    assert_working(hass, "pixelwire", before)
    await remove(entry)
    assert_working(hass, "mqtt", before)


async def test_removing_a_disabled_entry_gives_working_lights(hass, before, entry, remove):
    await hass.config_entries.async_set_disabled_by(entry.entry_id, ConfigEntryDisabler.USER)
    await remove(entry)
    assert_working(hass, "mqtt", before)


async def test_removal_keeps_the_first_lights_where_a_release_has_doubled_them(
    hass, broker, before, entry, remove, settle
):
    await hass.config_entries.async_set_disabled_by(entry.entry_id, ConfigEntryDisabler.USER)
    broker.publish(CLAIM, '{"claimed": false}', retain=True)
    await settle()
    assert "light.desk_2" in records(hass)
    await remove(entry)
    assert_working(hass, "mqtt", before)


async def test_lights_that_began_native_are_handed_back(hass, agent, entry, remove, settle):
    agent.strips.append(strip("Shelf"))
    agent.start()
    await settle()
    before = records(hass)
    assert "light.shelf" in before
    await remove(entry)
    assert_working(hass, "mqtt", before)


async def test_an_entry_waits_for_an_agent_that_the_broker_does_not_know(
    hass, broker, add_entry, settle, monkeypatch
):
    monkeypatch.setattr(inventory, "FIRST_SYNC_TIMEOUT_S", 0)
    entry = await add_entry("study")
    assert entry.state is ConfigEntryState.LOADED
    FakeAgent(broker, "study", [strip("Desk")]).start()
    await settle()
    assert list(records(hass)) == ["light.desk"]
    assert_working(hass, "pixelwire", records(hass))


async def test_setup_without_a_broker_finishes_when_it_returns(
    hass, broker, before, add_entry, settle
):
    broker.stop()
    await add_entry("study")
    assert_owned_by(hass, "mqtt", before)
    broker.start()
    await settle()
    assert_working(hass, "pixelwire", before)


async def test_setup_is_retried_without_the_mqtt_integration(hass, broker, add_entry):
    broker.stop()
    (mqtt_entry,) = hass.config_entries.async_entries("mqtt")
    await hass.config_entries.async_set_disabled_by(mqtt_entry.entry_id, ConfigEntryDisabler.USER)
    entry = await add_entry("study")
    assert entry.state is ConfigEntryState.SETUP_RETRY


async def test_removal_without_a_broker_names_the_remedy(
    hass, broker, before, entry, remove, settle, caplog, expected_warnings
):
    expected_warnings.append("to release agent")
    broker.stop()
    await remove(entry)
    assert "add the agent here again and then delete it" in caplog.text
    assert_owned_by(hass, "mqtt", before)
    broker.start()
    broker.publish(CLAIM, '{"claimed": false}', retain=True)
    await settle()
    assert_working(hass, "mqtt", before)


async def test_a_frozen_agent_does_not_hold_up_the_takeover(
    hass, stock_agent, before, add_entry, monkeypatch
):
    monkeypatch.setattr(handover, "CONFIRM_TIMEOUT_S", 0.01)
    stock_agent.online = False
    await add_entry("study")
    assert_working(hass, "pixelwire", before)


async def test_a_lost_marker_is_sent_again(
    hass, broker, before, add_entry, monkeypatch, expected_warnings
):
    expected_warnings.append("Will try again to take over the lights of study")
    monkeypatch.setattr(handover, "UNLOAD_TIMEOUT_S", 0.2)
    monkeypatch.setattr(inventory, "RETRY_S", 0)
    publish = broker.publish

    def lose_the_first(topic, payload, retain=False):
        if topic != DISCOVERY or len(broker.sent(DISCOVERY)) > 1:
            publish(topic, payload, retain)

    broker.publish = lose_the_first
    await add_entry("study")
    assert_working(hass, "pixelwire", before)


async def test_a_rival_that_undoes_every_claim_causes_no_flood(
    hass, broker, agent, entry, monkeypatch
):
    monkeypatch.setattr(handover, "CONFIRM_TIMEOUT_S", 0)
    agent.stop()

    def release(topic, payload):
        if json.loads(payload)["claimed"]:
            broker.publish(topic, '{"claimed": false}', retain=True)

    broker.listen(CLAIM, release)
    broker.publish(CLAIM, '{"claimed": false}', retain=True)
    for _ in range(1000):  # enough for dozens of takeovers
        await asyncio.sleep(0)
    assert len(broker.sent(CLAIM)) == 5
    await hass.config_entries.async_unload(entry.entry_id)
