"""Adaptive Lighting leaves a chosen look alone.

The stand-in has the rules that its release 1.31.0 showed when it ran against this component.
"""

# ruff: noqa: F811

import pytest
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import EVENT_CALL_SERVICE, EVENT_STATE_CHANGED
from homeassistant.core import Context, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import MockConfigEntry, async_capture_events

from tests.component.house import house  # noqa: F401

DOMAIN, KELVIN = "adaptive_lighting", 3333
RAINBOW = {"effect": "Rainbow"}


class Adaptive:
    """With `detect_non_ha_changes`, which adapts every light that comes on, whoever lit it."""

    def __init__(self, hass, lights):
        self.hass, self.lights, self.manual = hass, lights, set()
        hass.services.async_register(DOMAIN, "set_manual_control", self._set_manual_control)
        hass.bus.async_listen(EVENT_STATE_CHANGED, self._on_state)

    async def adapt(self, lights=None):
        for light in set(lights or self.lights) - self.manual:
            if self.hass.states.is_state(light, "on"):
                data = {"entity_id": light, "color_temp_kelvin": KELVIN}
                context = Context(id="01JF0000AB:al:hash:ntrv:01")
                await self.hass.services.async_call("light", "turn_on", data, True, context)

    @callback
    def _set_manual_control(self, call):
        change = (
            self.manual.update if call.data["manual_control"] else self.manual.difference_update
        )
        change(call.data["lights"])

    @callback
    def _on_state(self, event):
        light, old, new = (event.data[key] for key in ("entity_id", "old_state", "new_state"))
        change = old and new and light in self.lights and (old.state, new.state)
        if change == ("on", "off"):
            self.manual.discard(light)
        elif change == ("off", "on") and light not in self.manual:
            self.hass.async_create_task(self.adapt([light]))


@pytest.fixture
def expected_warnings():
    return ["No such effect"]


@pytest.fixture
async def adaptive(hass, house, add_group, entity_registry):
    """It manages Desk through a group, and Eaves."""
    await house.join()
    await add_group("Study", "light.desk", "light.shelf")
    entry = MockConfigEntry(domain=DOMAIN, options={"lights": ["light.study", "light.eaves"]})
    entry.add_to_hass(hass)
    entry.mock_state(hass, ConfigEntryState.LOADED)
    entity_registry.async_get_or_create("switch", DOMAIN, "main", config_entry=entry)
    yield Adaptive(hass, ["light.desk", "light.shelf", "light.eaves"])
    entry.mock_state(hass, ConfigEntryState.NOT_LOADED)


async def test_an_effect_stays_however_it_was_started_until_the_light_is_off(house, adaptive):
    for action in ("light.turn_on", "pixelwire.set_look"):
        for target in ("light.desk", "light.desk_left", "light.room", "light.study"):
            for from_dark in (True, False):
                await house.do("light.turn_on", "light.desk", effect="off")
                await house.do("light.turn_off", "light.desk")
                if not from_dark:
                    await house.do("light.turn_on", "light.desk")
                    assert house.report("left")["color_temp"] == KELVIN
                await house.do(action, target, **RAINBOW)
                await adaptive.adapt()
                assert house.report("left")["effect"] == "Rainbow", (action, target, from_dark)


async def test_a_member_that_was_away_keeps_the_effect_that_it_gets(house, adaptive):
    house.porch.stop()
    await house.wait()
    await house.do("light.turn_on", "light.room", **RAINBOW)
    house.porch.start()
    await house.wait()
    await adaptive.adapt()
    assert house.report("eaves")["effect"] == "Rainbow"


async def test_a_scenes_call_names_an_effect_so_that_it_is_not_intercepted(hass, house, adaptive):
    """With `separate_turn_on_commands` it would send a colour later, whatever it is told."""
    await async_setup_component(hass, "scene", {})
    await house.do("light.turn_on", "light.desk", **RAINBOW)
    await house.do("scene.create", scene_id="saved", snapshot_entities=["light.desk"])
    await house.do("light.turn_off", "light.desk")
    calls = async_capture_events(hass, EVENT_CALL_SERVICE)
    await house.do("scene.turn_on", "scene.saved")
    (call,) = (each.data["service_data"] for each in calls if each.data["domain"] == "light")
    assert call["effect"] == house.report("desk")["effect"] == "Rainbow"


async def test_it_goes_on_adapting_after_a_knob_a_refusal_or_its_own_call(hass, house, adaptive):
    with pytest.raises(HomeAssistantError):
        await house.do("light.turn_on", "light.desk", effect="No such effect")
    await house.do("light.turn_on", "light.desk")
    await adaptive.adapt()
    calls = async_capture_events(hass, EVENT_CALL_SERVICE)
    await house.do("number.set_value", "number.desk_effect_speed", value=9)
    assert [each.data["domain"] for each in calls] == ["number"]
    assert adaptive.manual == set()
