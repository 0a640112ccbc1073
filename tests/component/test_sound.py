from datetime import timedelta

import pytest
from homeassistant.helpers.entity_registry import RegistryEntryDisabler
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import async_fire_time_changed

PLAYING, TEMPO = "binary_sensor.desk_sound_playing", "sensor.desk_tempo"
SENSITIVITY, LISTENING = "number.desk_sound_sensitivity", "switch.desk_listening"
ALL = (PLAYING, TEMPO, SENSITIVITY, LISTENING)


@pytest.fixture
def states(hass):
    return lambda: [getattr(hass.states.get(each), "state", None) for each in ALL]


async def test_an_agent_without_a_source_has_none_of_them(agent, states):
    assert states() == [None] * 4


async def test_they_show_what_is_reported_and_send_the_settings(new_agent, states, call, settle):
    assert states() == ["off", "unknown", "50", "on"]
    new_agent.publish("sound", {"playing": True, "bpm": 128})
    await call("number.set_value", SENSITIVITY, value=70)
    await call("switch.turn_off", LISTENING)
    assert states() == ["on", "128", "70", "off"]
    await call("switch.turn_on", LISTENING)
    assert new_agent.sound_settings == {"listening": True, "sensitivity": 70}
    new_agent.stop()
    await settle()
    assert states() == ["unavailable"] * 4


async def test_they_move_to_the_agents_device_and_keep_their_ids_and_area(
    hass, entry, agent, settle, entity_registry, device_registry, area_registry
):
    desk = entity_registry.async_get("light.desk").device_id
    device_registry.async_update_device(desk, area_id=area_registry.async_create("Den").id)
    entity_registry.async_get_or_create(
        "sensor", "pixelwire", f"pixelwire:{agent.id}::tempo",
        config_entry=entry, device_id=desk, suggested_object_id="my_beat",
    )  # fmt: skip
    agent.features = ["sound"]
    agent.start()
    await settle()
    (shared,) = {entity_registry.async_get(each).device_id for each in (PLAYING, "sensor.my_beat")}
    device = device_registry.async_get(shared)
    assert (device.name, device.area_id) == (f"Pixelwire {agent.id}", "den")
    assert hass.states.get("sensor.my_beat").name == f"Pixelwire {agent.id} Tempo"

    agent.features = []
    agent.start()
    await settle()
    assert device_registry.async_get(shared) is None


async def test_they_outlast_the_first_strip(new_agent, states, settle):
    del new_agent.strips[0]
    new_agent.start()
    await settle()
    assert states() == ["off", "unknown", "50", "on"]


async def test_the_agent_is_kept_listening_only_while_a_sensor_is_enabled(
    hass, new_agent, broker, settle, entity_registry
):
    watches = []
    broker.listen(new_agent.topic("sound/watch"), lambda *_: watches.append(1))

    async def asks(seconds=0):
        async_fire_time_changed(hass, dt_util.utcnow() + timedelta(seconds=seconds))
        await settle()
        asked, watches[:] = bool(watches), []
        return asked

    assert await asks(26)
    new_agent.stop()
    await settle()
    assert not await asks(52)
    new_agent.start()
    assert await asks()
    for each in (PLAYING, TEMPO):
        entity_registry.async_update_entity(each, disabled_by=RegistryEntryDisabler.USER)
    await settle()
    assert not await asks(28)
