"""Each `pixelwire.*` action becomes one message of docs/mqtt.md."""

import pytest
from homeassistant.exceptions import ServiceValidationError

RED, BLUE = [255, 0, 0], [0, 0, 255]


async def test_a_whole_look_is_one_command(agent, call):
    look = {"effect": "Comet", "speed": 70, "intensity": 5, "palette": "Ocean", "transition": 2}
    for fields, command in [
        (look | {"rgb_color": RED}, look | {"color": RED, "state": "ON"}),
        ({"color_temp_kelvin": "2700"}, {"color_temp": 2700, "state": "ON"}),
        ({"rgbw_color": [1, 2, 3, 4]}, {"color": [1, 2, 3, 4], "state": "ON"}),
        ({"preset": "Evening", "brightness": 9.6}, {"preset": "Evening", "brightness": 10}),
        # A bare `off` in YAML.
        ({"effect": False}, {"effect": "off", "state": "ON"}),
        ({"playlist": False}, {"playlist": "off"}),
    ]:
        agent.commands.clear()
        await call("pixelwire.set_look", "light.desk", **fields)
        assert agent.commands == [("desk", command)]


async def test_the_other_actions_reach_the_light_that_they_target(agent, call):
    playlist = {"name": "Party", "presets": ["Evening"], "duration": 5, "shuffle": True}
    for action, fields, message in [
        ("alert", {}, {}),
        (
            "alert",
            {"alert_id": "door", "rgb_color": BLUE, "duration": 0, "priority": 70},
            {"id": "door", "color": BLUE, "duration": 0, "priority": 70},
        ),
        ("dismiss", {"alert_id": "door"}, {"id": "door"}),
        ("progress", {"value": "40.5"}, {"value": 40.5}),
        (
            "paint",
            {"ranges": [{"pixels": 3, "rgb_color": RED}, {"start": 3, "colors": [RED, BLUE]}]},
            {"ranges": [{"pixels": 3, "colors": [RED]}, {"start": 3, "colors": [RED, BLUE]}]},
        ),
        ("save_preset", {"name": 2026}, {"name": "2026"}),
        ("delete_preset", {"name": "Evening"}, {"name": "Evening"}),
        ("save_playlist", playlist | {"presets": "Evening"}, playlist),
        ("delete_playlist", {"name": "Party"}, {"name": "Party"}),
    ]:
        await call(f"pixelwire.{action}", "light.desk_left", **fields)
        assert agent.actions.pop() == ("left", {"action": action, **message})

    await call("pixelwire.show_message", "light.panel", text="Hi", rgb_color=RED, repeat=2)
    assert agent.actions == [
        ("panel", {"action": "message", "text": "Hi", "color": RED, "repeat": 2})
    ]


async def test_the_agents_refusal_reaches_the_caller(agent, call):
    agent.refusal = 'no preset is named "Noon"'
    with pytest.raises(ServiceValidationError, match='no preset is named "Noon"'):
        await call("pixelwire.delete_preset", "light.desk", name="Noon")


async def test_text_and_pictures_need_a_matrix(agent, call):
    for action, fields in ("show_message", {"text": "Hi"}), ("show_image", {"path": "www/a.png"}):
        with pytest.raises(ServiceValidationError, match=r"light\.desk is not a matrix"):
            await call(f"pixelwire.{action}", "light.desk", **fields)


async def test_newer_fields_need_a_newer_agent(hass, agent, call):
    for action, fields in [
        ("set_look", {"colors": ["#ff0000"]}),
        ("set_look", {"off_after": 5}),
        ("show_message", {"text": "Hi", "message_id": "a"}),
    ]:
        with pytest.raises(ServiceValidationError, match=f"too old for {list(fields)[-1]}"):
            await call(f"pixelwire.{action}", "light.panel", **fields)
    assert agent.commands == agent.actions == []
    assert hass.states.get("sensor.panel_turns_off") is None


async def test_a_timer_or_the_end_of_a_text_turns_no_light_on(new_agent, call):
    for fields, command in [
        ({"off_after": 60}, {"off_after": 60}),
        ({"text": "", "transition": 1}, {"text": "", "transition": 1}),
        ({"off_after": 60, "speed": 9}, {"off_after": 60, "speed": 9, "state": "ON"}),
        ({"colors": ["#ff0000", BLUE]}, {"colors": ["#ff0000", BLUE], "state": "ON"}),
    ]:
        await call("pixelwire.set_look", "light.panel", **fields)
        assert new_agent.commands.pop() == ("panel", command)


async def test_a_timers_end_and_colours_for_the_moment_are_shown(hass, new_agent, settle):
    assert hass.states.get("sensor.panel_turns_off").state == "unknown"
    new_agent.set_state("panel", off_at=86_400, palette="Custom", colors=["#ff0000"])
    await settle()
    assert hass.states.get("sensor.panel_turns_off").state == "1970-01-02T00:00:00+00:00"
    assert hass.states.get("select.panel_palette").state == "Custom"
