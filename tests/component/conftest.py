"""Home Assistant with its real MQTT integration, a fake broker and a fake agent."""

import asyncio
import logging
import re

import pytest
from homeassistant.helpers import entity_registry as er
from pytest_homeassistant_custom_component.common import MockConfigEntry

# Imported before Home Assistant looks for it: the test plugin has a `custom_components` too.
from custom_components.pixelwire.const import DOMAIN
from tests.component.fake_agent import FakeAgent, strip
from tests.component.fake_broker import FakeBroker


@pytest.fixture(autouse=True)
def enable_event_loop_debug():
    """Replaces the plugin's. Its stack trace for each callback takes most of a test's time."""


@pytest.fixture
def expected_warnings():
    """Patterns of the warnings and errors that a test means to cause."""
    return []


@pytest.fixture(autouse=True)
def _clean_log(caplog, expected_warnings):
    """Fail on any warning or error, ours or Home Assistant's, that the test did not expect."""
    yield
    harmless = ["We found a custom integration", "zlib_ng", *expected_warnings]
    complaints = [
        f"{record.name}: {record.getMessage()}"
        for record in [*caplog.get_records("setup"), *caplog.get_records("call")]
        if record.levelno >= logging.WARNING
        and not any(re.search(pattern, record.getMessage()) for pattern in harmless)
    ]
    assert not complaints


@pytest.fixture
def settle(hass, mqtt_client_mock):
    """`await settle()` returns once messages have been delivered and their work is done."""

    def traffic():
        return mqtt_client_mock.publish.call_count + mqtt_client_mock.subscribe.call_count

    async def settle():
        quiet_rounds = 0
        while quiet_rounds < 3:
            before = traffic()
            for _ in range(10):
                await asyncio.sleep(0)
            await hass.async_block_till_done(wait_background_tasks=True)
            quiet_rounds = quiet_rounds + 1 if traffic() == before else 0

    return settle


@pytest.fixture
async def broker(hass, enable_custom_integrations, mqtt_client_mock, monkeypatch, settle):
    for name in ("INITIAL_SUBSCRIBE", "SUBSCRIBE", "UNSUBSCRIBE"):
        monkeypatch.setattr(f"homeassistant.components.mqtt.client.{name}_COOLDOWN", 0)

    async def no_yaml(*_):
        return {}

    async def no_retries(_):
        """`broker.start()` reconnects, and `settle` would wait for this loop for ever."""

    monkeypatch.setattr("homeassistant.components.mqtt.client.MQTT._reconnect_loop", no_retries)
    monkeypatch.setattr("homeassistant.config.async_hass_config_yaml", no_yaml)
    broker = FakeBroker(hass, mqtt_client_mock)
    entry = MockConfigEntry(
        domain="mqtt",
        data={"broker": "broker.example", "protocol": "5"},
        options={"birth_message": {}},
        minor_version=2,
    )
    entry.add_to_hass(hass)
    assert await hass.config_entries.async_setup(entry.entry_id)
    await settle()
    yield broker
    mqtt_client_mock.on_socket_close(mqtt_client_mock, None, _ClosedSocket())


class _ClosedSocket:
    def fileno(self):
        return -1


@pytest.fixture
def strips():
    """The agent's strips. Override or parametrize it for others."""
    return [
        strip(
            "Desk", segments=["Left", "Right"], presets=["Evening", "Disco"], playlists=["Party"]
        ),
        strip("Panel", size=(8, 4), streams=["ddp"]),
    ]


@pytest.fixture
async def stock_agent(broker, strips, settle):
    """The agent "study", online, with stock MQTT lights and no entry of ours."""
    agent = FakeAgent(broker, "study", strips)
    agent.start()
    await settle()
    return agent


@pytest.fixture
def add_entry(hass, settle):
    """`await add_entry("study")` sets the component up for an agent."""

    async def add_entry(agent_id):
        entry = MockConfigEntry(
            domain=DOMAIN, title=agent_id, unique_id=agent_id, data={"agent_id": agent_id}
        )
        entry.add_to_hass(hass)
        await hass.config_entries.async_setup(entry.entry_id)
        await settle()
        return entry

    return add_entry


@pytest.fixture
async def entry(stock_agent, add_entry):
    return await add_entry(stock_agent.id)


@pytest.fixture
def agent(stock_agent, entry):
    """The agent "study" with the component set up."""
    return stock_agent


@pytest.fixture
async def new_agent(agent, settle):
    """The same, with all that the first release lacked."""
    agent.features = ["colors", "configure", "message_id", "off_after", "palettes", "scenes"]
    agent.features += ["clock", "gauge", "icons", "sound"]
    agent.start()
    await settle()
    return agent


@pytest.fixture
def call(hass):
    """`await call("light.turn_on", "light.desk", brightness=9)` runs an action to its end."""

    async def call(action, entity_id, **fields):
        data = {"entity_id": entity_id, **fields}
        await hass.services.async_call(*action.split("."), data, blocking=True)

    return call


@pytest.fixture
def enable(hass, entry, settle):
    """`await enable(entity_id, ...)` turns on entities that are disabled by default."""

    async def enable(*entity_ids):
        for entity_id in entity_ids:
            er.async_get(hass).async_update_entity(entity_id, disabled_by=None)
        await hass.config_entries.async_reload(entry.entry_id)
        await settle()

    return enable


@pytest.fixture
def add_group(hass, settle):
    """`await add_group("Study", entity_id, ...)` makes a light group, as the Helpers page does."""

    async def add_group(name, *members):
        options = {"group_type": "light", "name": name, "entities": list(members)}
        entry = MockConfigEntry(domain="group", title=name, options=options)
        entry.add_to_hass(hass)
        await hass.config_entries.async_setup(entry.entry_id)
        await settle()

    return add_group
