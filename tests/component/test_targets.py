"""Whom an action reaches, and who may call it."""

import pytest
from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized

DESK = ["light.desk_left", "light.desk", "light.desk_right"]
FOR_THE_STRIP = [
    ("pixelwire.set_look", {"preset": "Evening"}),
    ("pixelwire.set_look", {"playlist": "Party"}),
    ("pixelwire.save_preset", {"name": "New"}),
    ("pixelwire.delete_preset", {"name": "Evening"}),
    ("pixelwire.save_playlist", {"name": "New", "presets": ["Evening"]}),
    ("pixelwire.delete_playlist", {"name": "Party"}),
]
FOR_EACH_LIGHT = [
    ("pixelwire.set_look", {"effect": "Comet"}),
    ("pixelwire.progress", {"value": 5}),
    ("pixelwire.alert", {}),
    ("pixelwire.dismiss", {}),
    ("pixelwire.paint", {"ranges": [{"rgb_color": [1, 2, 3]}]}),
]


def reached(agent):
    lights = [light for light, _ in agent.commands + agent.actions]
    agent.commands.clear()
    agent.actions.clear()
    return lights


@pytest.mark.parametrize("kind", ["area_id", "label_id", "device_id"])
async def test_a_target_acts_once_on_each_strip(
    hass, agent, area_registry, label_registry, device_registry, kind
):
    area, label = area_registry.async_create("Study"), label_registry.async_create("Strips")
    devices = [device.id for device in device_registry.devices]
    for device in devices:
        device_registry.async_update_device(device, area_id=area.id, labels={label.label_id})
    target = {kind: {"area_id": area.id, "label_id": label.label_id, "device_id": devices}[kind]}
    for action, fields in [*FOR_THE_STRIP, *FOR_EACH_LIGHT]:
        await hass.services.async_call(*action.split("."), target | fields, True)
        assert sorted(reached(agent)) == ["desk", "panel"], action
    message = target | {"text": "Hi"}
    await hass.services.async_call("pixelwire", "show_message", message, True)
    assert reached(agent) == ["panel"]


async def test_segments_without_their_strip_each_get_what_is_theirs(agent, call):
    for actions, count in (FOR_THE_STRIP, 1), (FOR_EACH_LIGHT, 2):
        for action, fields in actions:
            await call(action, ["light.desk_left", "light.desk_right"], **fields)
            assert len(reached(agent)) == count, action


async def test_the_strip_is_switched_before_its_segments(agent, call):
    for order in (DESK, DESK[::-1]):
        await call("light.turn_off", order)
        assert reached(agent)[0] == "desk"


async def test_a_preset_as_the_effect_of_an_area_goes_to_the_strip(agent, call):
    await call("light.turn_on", DESK, effect="evening")
    assert set(reached(agent)) == {"desk"}


async def test_who_may_control_only_a_segment_cannot_change_the_strip(
    hass, agent, hass_read_only_user
):
    user = hass_read_only_user

    async def call(action, fields):
        data = {"entity_id": "light.desk_left", **fields}
        await hass.services.async_call(*action.split("."), data, True, Context(user_id=user.id))

    by_effect = [("light.turn_on", {"effect": name}) for name in ("Party", "Evening")]
    user.mock_policy({"entities": {"entity_ids": {"light.desk_left": True}}})
    for action, fields in [*FOR_THE_STRIP, *by_effect]:
        with pytest.raises(Unauthorized):
            await call(action, fields)
    for action, fields in FOR_EACH_LIGHT:
        await call(action, fields)
    assert reached(agent) == ["left"] * len(FOR_EACH_LIGHT)

    user.mock_policy({"entities": {"entity_ids": dict.fromkeys(DESK, True)}})
    for action, fields in [*FOR_THE_STRIP, *by_effect]:
        await call(action, fields)
        assert len(reached(agent)) == 1


async def test_a_palette_is_saved_once_for_an_agent(new_agent, call):
    await call("pixelwire.save_palette", [*DESK, "light.panel"], name="Sea", colors=["#0000ff"])
    assert [fields for _, fields in new_agent.actions] == [
        {"action": "save_palette", "name": "Sea", "colors": ["#0000ff"]}
    ]


async def test_only_an_administrator_changes_settings(
    hass, new_agent, hass_read_only_user, hass_admin_user
):
    async def configure(user):
        data = {"entity_id": DESK, "settings": {"pixels": 9}}
        await hass.services.async_call("pixelwire", "configure", data, True, Context(user.id))

    hass_read_only_user.mock_policy({"entities": True})
    with pytest.raises(Unauthorized):
        await configure(hass_read_only_user)
    await configure(hass_admin_user)
    assert new_agent.actions == [("desk", {"action": "configure", "settings": {"pixels": 9}})]
