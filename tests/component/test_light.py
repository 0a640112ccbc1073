"""A light sends what was asked, and shows only what the agent reports."""

import logging

import pytest
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

from custom_components.pixelwire.agent import connection
from tests.component.fake_agent import strip


async def test_each_call_is_one_command_with_only_its_own_keys(agent, call):
    for action, fields, command in [
        ("turn_on", {}, {}),
        ("turn_on", {"brightness": 1}, {"brightness": 1}),
        ("turn_on", {"color_name": "blue"}, {"color": [0, 0, 255]}),
        ("turn_on", {"color_temp_kelvin": 2700}, {"color_temp": 2700}),
        ("turn_on", {"effect": "off", "transition": 0}, {"effect": "off", "transition": 0}),
        ("turn_on", {"flash": "short"}, {"flash": 2}),
        ("turn_on", {"flash": "long"}, {"flash": 10}),
        (
            "turn_on",
            {"rgb_color": [255, 0, 0], "brightness": 9, "effect": "Comet", "transition": 1800},
            {"color": [255, 0, 0], "brightness": 9, "effect": "Comet", "transition": 1800},
        ),
        ("turn_off", {"transition": 2.5}, {"transition": 2.5}),
    ]:
        agent.commands.clear()
        await call(f"light.{action}", "light.desk", **fields)
        assert agent.commands == [("desk", {"state": action[5:].upper(), **command})]


async def test_the_state_is_the_agents_by_the_time_a_call_returns(hass, agent, call):
    await call("light.turn_on", "light.desk_left", rgb_color=[1, 2, 3], effect="Comet")
    left = hass.states.get("light.desk_left")
    assert (left.state, left.attributes["rgb_color"]) == ("on", (1, 2, 3))
    assert left.attributes["effect"] == "Comet"
    assert hass.states.get("light.desk_right").state == "off"

    await call("light.turn_on", "light.desk", color_temp_kelvin=2700, brightness=7)
    expected = {"color_mode": "color_temp", "color_temp_kelvin": 2700, "brightness": 7}
    expected |= {"min_color_temp_kelvin": 2000, "max_color_temp_kelvin": 6500, "effect": "off"}
    assert expected.items() <= hass.states.get("light.desk").attributes.items()


@pytest.mark.parametrize("strips", [[strip("Desk", rgbw=True)]])
async def test_a_strip_with_white_leds_takes_four_channels(hass, agent, call):
    await call("light.turn_on", "light.desk", rgbw_color=[1, 2, 3, 4])
    assert agent.commands == [("desk", {"state": "ON", "color": [1, 2, 3, 4]})]
    attributes = hass.states.get("light.desk").attributes
    assert attributes["supported_color_modes"] == ["color_temp", "rgbw"]
    assert attributes["rgbw_color"] == (1, 2, 3, 4)


async def test_presets_and_playlists_are_effects_of_the_whole_strip(hass, agent, call):
    effects = ["off", "Rainbow", "Candle", "Comet"]
    assert hass.states.get("light.desk_left").attributes["effect_list"] == effects
    saved = ["Evening", "Disco", "Party"]
    assert hass.states.get("light.desk").attributes["effect_list"] == effects + saved


async def test_a_scene_taken_during_a_playlist_starts_it_again(hass, agent, call, settle):
    agent.set_state("left", state="ON", effect="Candle")
    agent.set_state("desk", state="ON", effect="Candle", playlist="Party", preset="Evening")
    await settle()
    assert hass.states.get("light.desk_left").attributes["effect"] == "Party"
    for entity_id in ("number.desk_effect_speed", "select.desk_palette", "select.desk_preset"):
        assert hass.states.get(entity_id).state == "unknown"

    await call("light.turn_on", "light.desk_left", effect="Party", rgb_color=[9] * 3, brightness=9)
    assert agent.commands == [("desk", {"state": "ON", "effect": "Party"})]


async def test_a_refusal_is_the_callers_error_and_changes_nothing(hass, agent, call):
    agent.refusal = 'unknown effect "{nope}"'
    with pytest.raises(ServiceValidationError, match=r'study refused: unknown effect "\{nope\}"'):
        await call("light.turn_on", "light.desk", effect="{nope}")
    assert hass.states.get("light.desk").state == "off"


async def test_an_agent_that_does_not_answer_is_an_error(hass, agent, call, monkeypatch):
    monkeypatch.setattr(connection, "ANSWER_TIMEOUT_S", 0.01)
    agent.silent = True
    with pytest.raises(HomeAssistantError, match="study did not answer"):
        await call("light.turn_on", "light.desk")
    assert hass.states.get("light.desk").state == "off"


async def test_a_call_ends_at_once_when_the_agent_goes_offline(broker, agent, entry, call):
    agent.silent = True
    broker.listen(agent.topic("light/desk/set"), lambda *_: agent.stop())
    with pytest.raises(HomeAssistantError, match="study is offline"):
        await call("light.turn_on", "light.desk")
    with pytest.raises(HomeAssistantError, match="study is offline"):
        await entry.runtime_data.agent.async_command("desk", {"state": "ON"})


async def test_everything_is_unavailable_without_the_agent_and_that_is_logged_once(
    hass, agent, settle, caplog
):
    caplog.set_level(logging.INFO)
    for _ in range(2):
        agent.stop()
        await settle()
    assert {state.state for state in hass.states.async_all()} == {"unavailable"}
    for _ in range(2):
        agent.start()
        await settle()
    assert "unavailable" not in {state.state for state in hass.states.async_all()}
    assert [line for line in caplog.messages if line.startswith("Agent ")] == [
        "Agent study is unavailable",
        "Agent study is back online",
    ]


async def test_a_renamed_light_keeps_following_the_agent(hass, agent, entity_registry, settle):
    entity_registry.async_update_entity("light.desk", new_entity_id="light.bureau")
    await settle()
    agent.set_state("desk", state="ON")
    await settle()
    assert hass.states.get("light.bureau").state == "on"
    assert hass.states.get("light.desk") is None
