"""Lights of two agents as one."""

import json
from base64 import b64decode
from pathlib import Path
from unittest.mock import ANY

import pytest
from homeassistant.exceptions import ServiceValidationError
from pytest_homeassistant_custom_component.common import MockConfigEntry

from tests.component.fake_agent import FakeAgent, strip

ROOM = {"name": "Room", "lights": ["light.panel", "light.eaves"], "flipped": ["light.eaves"]}
FEATURES = ["join", "colors", "configure", "gauge", "off_after", "palettes"]


@pytest.fixture
async def porch(hass, agent, broker, add_entry, settle, monkeypatch):
    monkeypatch.setattr("custom_components.pixelwire.config_flow.SEARCH_S", 0)
    porch = FakeAgent(broker, "porch", [strip("Eaves", presets=["Evening"])])
    agent.strips[1]["info"]["presets"] = ["Evening", "Only here"]
    for each in (agent, porch):
        each.features = FEATURES
        each.start()
    await settle()
    await add_entry("porch")
    return porch


@pytest.fixture
def join(hass, porch, settle):
    async def join(**answers):
        form = await hass.config_entries.flow.async_init("pixelwire", context={"source": "user"})
        assert form["step_id"] == "join"
        result = await hass.config_entries.flow.async_configure(form["flow_id"], ROOM | answers)
        await settle()
        return result

    return join


@pytest.fixture
async def room(join):
    return (await join())["result"]


def last(*agents):
    """The latest command or action of each, which is then forgotten."""
    found = [([*each.commands, *each.actions] or [(None, None)])[-1][1] for each in agents]
    for each in agents:
        each.commands.clear()
        each.actions.clear()
    return found


async def test_an_effect_gives_each_member_its_place_and_the_same_epoch_and_knobs(
    hass, agent, porch, room, call, settle
):
    agent.set_state("panel", speed=70)
    await settle()
    await call("light.turn_on", "light.room", effect="Comet")
    first, second = last(agent, porch)
    epoch = first["join"]["epoch"]
    assert first.pop("join") == {"epoch": epoch, "start": 0, "total": 92, "reverse": False}
    assert second.pop("join") == {"epoch": epoch, "start": 32, "total": 92, "reverse": True}
    assert first == second | {"sent_at": ANY}
    assert (second["effect"], second["speed"]) == ("Comet", 70)
    assert hass.states.get("light.room").attributes["effect"] == "Comet"


async def test_in_step_each_shows_the_whole_effect(agent, porch, join, call):
    await join(mode="in_step")
    await call("pixelwire.progress", "light.room", value=5, max=20)
    assert [each["join"].keys() for each in last(agent, porch)] == [{"epoch", "reverse"}] * 2


async def test_a_new_speed_or_the_same_effect_makes_no_jump(agent, porch, room, call, freezer):
    await call("light.turn_on", "light.room", effect="Comet")
    began = last(agent, porch)[0]["join"]["epoch"]
    freezer.tick(100)
    await call("light.turn_on", "light.room", effect="comet")
    assert last(agent, porch)[1]["join"]["epoch"] == pytest.approx(began, abs=1e-3)
    await call("number.set_value", "number.room_effect_speed", value=75)
    # At twice the pace, the 100 seconds that have played count as 50.
    assert last(agent, porch)[1]["join"]["epoch"] == pytest.approx(began + 50, abs=1e-3)


async def test_a_new_speed_leaves_a_member_with_an_effect_of_its_own_alone(
    agent, porch, room, call, settle
):
    await call("light.turn_on", "light.room", effect="Comet")
    porch.set_state("eaves", effect="Rainbow", join=None)
    await settle()
    await call("pixelwire.set_look", "light.room", speed=9)
    assert ["join" in each for each in last(agent, porch)] == [True, False]


async def test_dimming_and_an_off_keep_the_members_proportions(
    hass, agent, porch, room, call, settle
):
    agent.set_state("panel", state="ON", brightness=200)
    porch.set_state("eaves", state="ON", brightness=20)
    await settle()
    await call("light.turn_on", "light.room", brightness=100)
    assert [each["brightness"] for each in last(agent, porch)] == [100, 10]
    await call("light.turn_off", "light.eaves")
    assert hass.states.get("light.room").attributes["effect"] == "Mixed"
    await call("light.turn_off", "light.room")
    await call("light.turn_on", "light.room")
    await call("light.turn_on", "light.room", effect="Mixed", brightness=9)
    assert last(agent, porch) == [{"state": "ON"}, {}]


async def test_the_rest_go_on_without_a_member_which_catches_up_when_it_returns(
    hass, agent, porch, room, call, settle
):
    agent.stop()
    await settle()
    await call("pixelwire.set_look", "light.room", effect="Rainbow", brightness=77, off_after=600)
    missed, sent = last(agent, porch)
    assert (missed, sent["join"]["start"]) == (None, 32)
    agent.start()
    await settle()
    (caught,) = last(agent)
    assert (caught["effect"], caught["brightness"]) == ("Rainbow", 77)
    assert 500 < caught["off_after"] < 600
    assert caught["join"]["epoch"] == sent["join"]["epoch"]
    for each in (agent, porch):
        each.stop()
    await settle()
    assert hass.states.get("light.room").state == "unavailable"


async def test_it_follows_a_members_new_length_reload_and_removal(
    hass, agent, porch, entry, room, call, settle
):
    await call("light.turn_on", "light.room", effect="Comet")
    porch.strips[0]["info"]["pixels"] = 100
    porch.start()
    await settle()
    moved = last(agent, porch)[0]
    assert (moved.keys(), moved["join"]["total"]) == ({"join", "sent_at"}, 132)
    await hass.config_entries.async_reload(entry.entry_id)
    await settle()
    await call("light.turn_off", "light.room")
    assert last(agent, porch) == [{"state": "OFF"}] * 2
    await hass.config_entries.async_unload(entry.entry_id)
    await call("pixelwire.alert", "light.room")
    assert last(porch)[0]["join"].items() >= {"start": 32, "total": 132}.items()


async def test_a_target_with_both_it_and_its_members_acts_once(agent, porch, room, call):
    targets = ["light.eaves", "light.room", "light.panel", "light.desk"]
    await call("pixelwire.progress", targets, value=50)
    assert sorted(light for light, _ in agent.actions + porch.actions) == ["desk", "eaves", "panel"]
    assert "join" in last(porch)[0]
    await call("light.turn_on", targets, effect="Comet")
    assert "join" in last(porch)[0]


async def test_presets_are_those_that_all_members_have(hass, agent, porch, room, join, call):
    assert hass.states.get("select.room_preset").attributes["options"] == ["Evening"]
    await call("pixelwire.set_look", "light.room", preset="Evening")
    assert [each["join"]["start"] for each in last(agent, porch)] == [0, 32]
    await call("pixelwire.save_preset", "light.room", name="New")
    assert last(agent, porch) == [{"action": "save_preset", "name": "New"}] * 2
    with pytest.raises(ServiceValidationError, match="Room is a joined light"):
        await call("pixelwire.configure", "light.room", settings={"pixels": 1})

    with pytest.raises(ServiceValidationError, match="agent study is too old"):
        await call("pixelwire.rename_preset", "light.room", name="New", new_name="Old")

    await join(name="Corner", lights=["light.desk_left", "light.eaves"])
    with pytest.raises(ServiceValidationError, match="has a segment among its members"):
        await call("pixelwire.save_preset", "light.corner", name="New")


async def test_the_card_gets_one_picture(hass, agent, porch, room, hass_ws_client, settle):
    client = await hass_ws_client(hass)
    await client.send_json_auto_id({"type": "pixelwire/preview", "entity_id": "light.room"})
    assert (await client.receive_json())["success"]
    await settle()
    porch.publish("strip/eaves/preview", bytes([1, 2, 3]) + bytes(59 * 3), retain=False)
    frame = b64decode((await client.receive_json())["event"]["frame"])
    assert frame == bytes(91 * 3) + bytes([1, 2, 3])


@pytest.mark.parametrize(
    ("answers", "errors"),
    [
        ({"lights": ["light.eaves"]}, {"lights": "too_few"}),
        ({"lights": ["light.eaves", "light.desk", "light.desk_left"]}, {"lights": "overlap"}),
        ({"name": " ", "flipped": ["light.desk"]}, {"name": "no_name", "flipped": "not_a_member"}),
    ],
)
async def test_the_form_names_what_is_wrong(join, answers, errors):
    assert (await join(**answers))["errors"] == errors


async def test_it_can_be_changed_and_deleted_and_its_members_stay(
    hass, agent, porch, entry, room, call, settle
):
    assert (await entry.start_reconfigure_flow(hass))["reason"] == "nothing_to_reconfigure"
    context = {"source": "reconfigure", "entry_id": room.entry_id}
    form = await hass.config_entries.flow.async_init("pixelwire", context=context)
    filled = {str(key): key.description["suggested_value"] for key in form["data_schema"].schema}
    assert filled == ROOM | {"mode": "in_line"}
    swapped = filled | {"lights": ROOM["lights"][::-1]}
    await hass.config_entries.flow.async_configure(form["flow_id"], swapped)
    await settle()
    await call("light.turn_on", "light.room", effect="Comet")
    assert [each["join"]["start"] for each in last(agent, porch)] == [60, 0]
    await hass.config_entries.async_remove(room.entry_id)
    await settle()
    assert (hass.states.get("light.room"), hass.states.get("light.eaves").state) == (None, "on")


async def test_a_stored_entry_of_format_1_opens(hass, agent, porch, call, settle):
    stored = json.loads(
        Path(__file__).with_name("released").joinpath("joined/entry-1.json").read_text()
    )
    entry = MockConfigEntry(domain="pixelwire", **stored)
    entry.add_to_hass(hass)
    await hass.config_entries.async_setup(entry.entry_id)
    await settle()
    await call("light.turn_on", "light.room", effect="Comet")
    assert [each["join"]["reverse"] for each in last(agent, porch)] == [False, True]
