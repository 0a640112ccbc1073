"""Our actions reach the members of Home Assistant's light groups."""

import pytest
from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized
from homeassistant.setup import async_setup_component

from tests.component.test_targets import FOR_EACH_LIGHT, FOR_THE_STRIP, reached


@pytest.fixture(autouse=True)
async def _groups(hass, agent, add_group):
    hass.states.async_set("light.bulb", "on")
    await add_group("Study", "light.desk", "light.desk_left", "light.bulb")
    await add_group("House", "light.study", "light.panel", "light.desk")


@pytest.mark.parametrize("target", ["light.house", ["light.study", "light.desk", "light.panel"]])
async def test_each_action_reaches_each_strip_in_nested_groups_once(agent, call, target):
    for action, fields in [*FOR_THE_STRIP, *FOR_EACH_LIGHT]:
        await call(action, target, **fields)
        assert sorted(reached(agent)) == ["desk", "panel"], action
    await call("pixelwire.show_message", target, text="Hi")
    assert reached(agent) == ["panel"]


async def test_a_group_is_found_by_its_area_and_in_an_old_style_group(
    hass, agent, call, area_registry, entity_registry
):
    area = area_registry.async_create("Upstairs")
    entity_registry.async_update_entity("light.study", area_id=area.id)
    await hass.services.async_call("pixelwire", "alert", {"area_id": area.id}, True)
    assert reached(agent) == ["desk"]
    await async_setup_component(hass, "group", {})
    await hass.services.async_call(
        "group", "set", {"object_id": "old", "entities": ["light.house"]}, True
    )
    await call("pixelwire.alert", "group.old")
    assert sorted(reached(agent)) == ["desk", "panel"]


async def test_a_group_gives_no_right_to_its_members(hass, agent, hass_read_only_user):
    hass_read_only_user.mock_policy({"entities": {"entity_ids": {"light.study": True}}})
    context = Context(user_id=hass_read_only_user.id)
    with pytest.raises(Unauthorized):
        await hass.services.async_call(
            "pixelwire", "alert", {"entity_id": "light.study"}, True, context
        )
    assert reached(agent) == []
