"""A joined light's members follow its look. These use real agents, and compare pixels."""

# ruff: noqa: F811

import asyncio
import json
from itertools import permutations, product
from pathlib import Path

import pytest
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import MockConfigEntry

from tests.component.house import ROOM, house  # noqa: F401

RED, GREEN, BLUE, DARK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)
SAMPLES = Path(__file__).with_name("released") / "joined"


@pytest.fixture
async def room(house):
    return (await house.join())["result"]


def strokes(*ranges):
    return [{"start": start, "pixels": count, "rgb_color": rgb} for start, count, rgb in ranges]


async def away(house, agent):
    agent.stop()
    await house.wait()


async def back(house, agent):
    agent.start()
    await house.wait()


async def test_a_flipped_member_shows_its_part_backwards(house, room):
    await house.do("light.turn_on", "light.room", effect="Rainbow")
    desk, eaves = house.pixels("desk"), house.pixels("eaves")
    assert desk + eaves == house.as_one()
    await house.join(room, flipped=["light.eaves"])
    assert house.pixels("desk", "eaves") == desk + eaves[::-1] != desk + eaves
    await house.do("pixelwire.paint", "light.room", ranges=strokes((11, 3, RED)), clear=True)
    assert house.pixels("desk", "eaves") == [DARK] * 11 + [RED] + [DARK] * 6 + [RED] * 2
    await house.do("pixelwire.progress", "light.room", value=75, rgb_color=GREEN)
    assert house.pixels("eaves")[4:] == [DARK] + [GREEN] * 3


async def test_a_member_gets_the_present_look_in_one_command_after_any_number_and_a_restart(
    house, room
):
    await away(house, house.porch)
    await house.do("pixelwire.set_look", "light.room", effect="Rainbow", palette="Ocean")
    for speed in range(70):
        await house.do("number.set_value", "number.room_effect_speed", value=speed)
    await house.restart_home_assistant()
    await house.do("light.turn_on", "light.room", brightness=99)
    await back(house, house.porch)
    assert house.pixels("desk", "eaves") == house.as_one()
    assert len(house.porch.commands) == 1

    await away(house, house.porch)
    await house.do("light.turn_on", "light.room", rgb_color=BLUE, brightness=255)
    await away(house, house.study)
    await house.restart_home_assistant()
    await back(house, house.porch)
    assert house.pixels("eaves") == [BLUE] * 8


async def test_a_member_keeps_what_no_command_to_the_joined_light_has_changed(house, room):
    await house.do("light.turn_on", "light.room", rgb_color=RED)
    await house.do("light.turn_on", "light.eaves", effect="Candle", brightness=60)
    await away(house, house.porch)
    await house.do("light.turn_on", "light.room", brightness=85)
    await house.do("light.turn_on", "light.room", flash="short")
    await back(house, house.porch)
    eaves = house.hass.states.get("light.eaves").attributes
    assert (eaves["effect"], eaves["brightness"], eaves["overlays"]) == ("Candle", 20, [])


ON, OFF = ("light.turn_on", "light.room", {}), ("light.turn_off", "light.room", {})
TIMER = ("pixelwire.set_look", "light.room", {"off_after": 30})


async def test_a_member_gets_no_stale_off_or_on(house, room):
    async def run(steps):
        for step in steps:
            await (house.wait(step) if isinstance(step, int) else house.do(*step[:2], **step[2]))

    for before, meanwhile, expected in [
        ([], [OFF], "off"),
        ([], [OFF, ON], "on"),
        ([], [OFF, ("light.turn_on", "light.desk", {})], "on"),
        ([], [TIMER, 60], "off"),
        ([], [TIMER, 60, ON], "on"),
        ([TIMER], [OFF, ON], "on"),
        ([OFF], [ON, ("light.turn_off", "light.desk", {})], "off"),
    ]:
        await run([("light.turn_on", "light.room", {"rgb_color": RED}), *before])
        await away(house, house.porch)
        await run(meanwhile)
        await back(house, house.porch)
        await house.wait(60)
        assert house.hass.states.get("light.eaves").state == expected, (before, meanwhile)


async def test_a_member_that_dies_unnoticed_gets_the_look_too(house, room):
    house.porch.disconnect(noticed=False)
    data = {"entity_id": "light.room", "rgb_color": RED}
    call = asyncio.create_task(house.hass.services.async_call("light", "turn_on", data, True))
    for _ in range(100):  # `idle` would wait for the answer
        await asyncio.sleep(0)
    assert house.study.commands
    await away(house, house.porch)
    await call
    await back(house, house.porch)
    assert house.pixels("desk", "eaves") == [RED] * 20


async def test_a_member_gets_the_painting_that_it_missed_and_stays_dark_with_the_rest(house, room):
    await house.do("light.turn_on", "light.room", rgb_color=GREEN)
    await away(house, house.porch)
    await house.do("pixelwire.paint", "light.room", ranges=strokes((10, 6, RED)))
    await house.do("pixelwire.paint", "light.room", ranges=strokes((14, 4, BLUE)))
    await house.do("light.turn_off", "light.room")
    await back(house, house.porch)
    assert house.pixels("eaves") == [DARK] * 8
    await house.do("light.turn_on", "light.room")
    painting = [GREEN] * 10 + [RED] * 4 + [BLUE] * 4 + [GREEN] * 2
    assert house.pixels("desk", "eaves") == painting

    await house.join(room, lights=ROOM["lights"][::-1])
    assert house.pixels("eaves", "desk") == painting
    await house.do("pixelwire.configure", "light.eaves", settings={"pixels": 4})
    assert house.pixels("eaves", "desk") == painting[:16]


async def test_a_new_order_length_mode_or_member_shows_at_once(house, room):
    await house.do("pixelwire.set_look", "light.room", effect="Rainbow", palette="Lava", speed=20)
    await house.join(room, lights=["light.eaves", "light.desk"])
    assert house.pixels("eaves", "desk") == house.as_one()
    await house.do("pixelwire.configure", "light.desk", settings={"pixels": 15})
    assert house.pixels("eaves", "desk") == house.as_one()
    await house.join(room, lights=["light.shelf", "light.desk", "light.eaves"])
    assert house.pixels("desk", "eaves") == house.as_one()[4:]
    assert house.hass.states.get("light.room").attributes["effect"] == "Rainbow"
    await house.join(room, mode="in_step")
    assert house.pixels("eaves") == house.as_one(8)


async def test_a_member_that_was_away_for_a_reconfiguring_gets_its_new_place(house, room):
    await house.do("light.turn_on", "light.room", effect="Rainbow")
    await away(house, house.porch)
    porch = house.hass.config_entries.async_entry_for_domain_unique_id("pixelwire", "porch")
    await house.hass.config_entries.async_unload(porch.entry_id)
    result = await house.join(room, lights=["light.eaves", "light.desk"])
    assert result["reason"] == "reconfigure_successful"
    await house.restart_home_assistant()
    await back(house, house.porch)
    assert house.pixels("eaves", "desk") == house.as_one()


async def test_deleting_it_frees_its_members_even_one_that_is_away_or_recalls_a_preset(house, room):
    await house.do("light.turn_on", "light.room", effect="Comet")
    await house.do("pixelwire.save_preset", "light.room", name="Evening")
    await away(house, house.porch)
    await house.hass.config_entries.async_remove(room.entry_id)
    await house.wait()
    assert house.report("desk")["join"] is None
    await house.restart_home_assistant()
    await back(house, house.porch)
    assert (house.report("eaves")["join"], house.report("eaves")["effect"]) == (None, "Comet")
    await house.do("pixelwire.set_look", "light.eaves", preset="Evening")
    assert house.report("eaves")["join"] is None


async def test_a_member_that_is_removed_is_freed_and_one_of_its_segments_can_stay(house, room):
    await house.do("light.turn_on", "light.room", effect="Rainbow")
    await house.join(room, lights=["light.desk_right", "light.eaves"])
    assert house.report("left")["join"] is None
    assert house.pixels("desk", "eaves")[6:] == house.as_one(light="right")


async def test_it_leaves_alone_a_member_that_plays_another_joined_light(house, room):
    await house.do("light.turn_on", "light.room", effect="Comet")
    await house.join(name="Hall", lights=["light.shelf", "light.eaves"])
    await house.do("light.turn_on", "light.hall", effect="Rainbow")
    join = house.report("eaves")["join"]
    await house.join(room, flipped=["light.eaves"])
    await house.do("light.turn_on", "light.room", brightness=200)
    await house.hass.config_entries.async_remove(room.entry_id)
    await house.wait()
    assert house.report("eaves")["join"] == join


async def test_a_repair_names_a_member_that_has_gone_until_it_is_taken_out(house, room):
    def named():
        issue = ir.async_get(house.hass).async_get_issue(
            "pixelwire", f"member_gone:{room.entry_id}"
        )
        return issue and issue.translation_placeholders

    await house.join(room, lights=["light.desk_left", "light.shelf", "light.eaves"])
    await away(house, house.porch)
    await house.wait(23 * 3600)
    assert named() is None
    await house.wait(2 * 3600)
    assert named()["members"] == "Eaves"
    await back(house, house.porch)
    await away(house, house.porch)
    assert named() is None
    await house.do("pixelwire.configure", "light.desk", settings={"segments": []})
    await house.restart_home_assistant()
    assert named() == {"name": "Room", "members": "Desk Left"}
    await house.join(room, lights=["light.shelf", "light.eaves"])
    assert named() is None
    porch = house.hass.config_entries.async_entry_for_domain_unique_id("pixelwire", "porch")
    await house.hass.config_entries.async_remove(porch.entry_id)
    assert named()["members"] == "Eaves"
    await house.hass.config_entries.async_remove(room.entry_id)
    assert named() is None


async def test_an_effect_leaves_out_a_palette_or_a_white_that_not_all_members_have(house, room):
    await house.join(room, lights=["light.shelf", "light.eaves"])
    await house.do("pixelwire.set_look", "light.room", palette="Ocean")
    await house.do("pixelwire.save_palette", "light.shelf", name="Mine", colors=[RED, BLUE])
    await house.do("pixelwire.set_look", "light.shelf", palette="Mine", rgbw_color=(0, 0, 9, 90))
    await house.do("light.turn_on", "light.room", effect="Comet")
    assert [house.report(each)["palette"] for each in ("shelf", "eaves")] == ["Ocean"] * 2
    assert house.report("eaves")["color"] == {"r": 90, "g": 90, "b": 99}


async def test_a_member_gets_its_own_preset_and_falls_in_with_a_playlist(house, room):
    await house.do("light.turn_on", "light.desk", rgb_color=RED)
    await house.do("light.turn_on", "light.eaves", rgb_color=BLUE)
    await house.do("pixelwire.save_preset", "light.room", name="Two")
    await house.do("light.turn_on", "light.room", effect="Rainbow")
    await house.do("pixelwire.save_preset", "light.room", name="One")
    await house.do("pixelwire.save_playlist", "light.room", name="Both", presets=["Two", "One"])
    await away(house, house.porch)
    await house.do("light.turn_on", "light.room", effect="Two")
    await back(house, house.porch)
    assert house.pixels("desk", "eaves") == [RED] * 12 + [BLUE] * 8
    await away(house, house.porch)
    await house.do("pixelwire.set_look", "light.room", playlist="Both")
    await house.wait(40)
    await back(house, house.porch)
    assert house.pixels("desk", "eaves") == house.as_one()
    assert house.hass.states.get("select.room_playlist").state == "Both"


async def test_a_preset_with_a_moving_effect_is_recognised(house, room):
    await house.do("light.turn_on", "light.room", effect="Comet")
    await house.do("pixelwire.save_preset", "light.room", name="Evening")
    await house.do("light.turn_on", "light.room", rgb_color=RED, effect="off")
    await house.do("select.select_option", "select.room_preset", option="Evening")
    assert house.hass.states.get("select.room_preset").state == "Evening"


async def test_it_passes_on_any_knob_and_steps_and_goes_on_from_a_pause(house, room):
    joined = room.runtime_data.agent
    desk = joined.pieces(None)[0].agent
    await desk.async_command("desk", {"state": "ON", "size": 2, "gap": 1, "background": "#000009"})
    await house.do("light.turn_on", "light.room", effect="Rainbow")
    assert [house.report("eaves")[key] for key in ("size", "gap")] == [2, 1]
    await joined.async_command("joined", {"paused": True})
    held = house.pixels("desk", "eaves")
    await house.wait(7)
    await joined.async_command("joined", {"speed_step": 20})
    await house.wait(7)
    await joined.async_command("joined", {"paused": False})
    assert house.pixels("desk", "eaves") == held
    await away(house, house.porch)
    for _ in range(2):
        await joined.async_command("joined", {"speed_step": -5})
    await back(house, house.porch)
    assert house.report("eaves")["speed"] == 60
    assert house.pixels("desk", "eaves") == house.as_one() != held


@pytest.mark.parametrize("missed", [{}, {"effect": "Gradient"}])
async def test_a_member_that_missed_a_pause_holds_the_same_moment(house, room, missed):
    await house.do("light.turn_on", "light.room", effect="Rainbow")
    await away(house, house.porch)
    await house.do("light.turn_on", "light.room", **missed)
    picture = house.as_one()
    await house.do("pixelwire.set_look", "light.room", paused=True)
    await house.wait(7)
    await back(house, house.porch)
    assert house.pixels("desk", "eaves") == picture
    await house.do("pixelwire.set_look", "light.room", paused=False)
    assert house.pixels("desk", "eaves") == house.as_one() != picture


async def test_it_names_an_effect_only_while_its_members_show_one_picture(house, room):
    for action, target, fields, effect in [
        ("light.turn_on", ROOM["lights"], {"effect": "Marble"}, "Mixed"),
        ("light.turn_on", "light.room", {"effect": "Marble"}, "Marble"),
        ("pixelwire.set_look", "light.eaves", {"palette": "Lava"}, "Mixed"),
        ("pixelwire.set_look", "light.room", {"palette": "Lava"}, "Marble"),
    ]:
        await house.do(action, target, **fields)
        assert house.hass.states.get("light.room").attributes["effect"] == effect


async def test_a_group_of_it_and_other_lights_reaches_each_agent_once(house, room, add_group):
    await add_group("All", "light.room", "light.shelf", "light.desk_left")
    await house.do("pixelwire.save_palette", "light.all", name="Mine", colors=[RED])
    await house.do("pixelwire.set_look", "light.all", effect="Marble", palette="Mine")
    assert {house.report(each)["palette"] for each in ("left", "shelf", "eaves")} == {"Mine"}
    assert house.report("left")["join"]["total"] == 20
    await house.do("pixelwire.delete_palette", "light.all", name="Mine")  # a second is refused
    assert {house.report(each)["palette"] for each in ("shelf", "eaves")} == {"Default"}


async def test_gaps_count_along_all_of_it_in_a_plain_colour(house, room):
    await house.do("light.turn_on", "light.room", rgb_color=RED)
    await room.runtime_data.agent.async_command("joined", {"gap": 4})
    assert house.pixels("desk", "eaves") == [RED, DARK, DARK, DARK, DARK] * 4
    await house.do("light.turn_on", "light.room", effect="Rainbow")
    await house.do("light.turn_on", "light.room", rgb_color=BLUE)
    assert house.pixels("desk", "eaves") == [BLUE, DARK, DARK, DARK, DARK] * 4


async def test_members_with_other_kinds_of_led_show_the_nearest_colour(house, room):
    house.study.stop()
    for name, order in (("Stairs", "WCX"), ("Larder", "WXX")):
        strip = {"name": name, "pixels": 2, "chip": "ws2811", "order": order}
        house.study.strips.append(house.study.strips[1] | strip)
    await back(house, house.study)
    await house.join(room, lights=["light.larder", "light.stairs", "light.eaves"])
    await house.do("light.turn_on", "light.room", rgb_color=RED)
    shown = house.hass.states.get("light.room").attributes
    assert (shown["effect"], shown["rgb_color"]) == ("off", RED)
    assert all(any(pixel) for pixel in house.pixels("larder", "stairs"))
    await house.join(room, lights=["light.larder", "light.stairs"])
    await house.do("light.turn_on", "light.room", effect="Candle", color_temp_kelvin=4000)
    shown = house.hass.states.get("light.room").attributes
    assert (shown["effect"], shown["supported_color_modes"]) == ("Candle", ["color_temp"])


async def save_scene(house, *entity_ids):
    await house.do("scene.create", scene_id="saved", snapshot_entities=list(entity_ids))


@pytest.fixture
async def scenes(hass):
    await async_setup_component(hass, "scene", {})


async def test_a_scene_of_it_alone_brings_back_each_members_look(house, room, scenes):
    await house.do("light.turn_on", "light.desk_left", rgb_color=RED)
    await house.do("light.turn_on", "light.eaves", rgb_color=BLUE, brightness=60)
    assert house.hass.states.get("light.room").attributes["effect"] == "Mixed"
    saved = house.pixels("desk", "eaves")
    await save_scene(house, "light.room")
    await house.do("light.turn_on", "light.room", effect="Comet")
    await house.do("scene.turn_on", "scene.saved")
    assert house.pixels("desk", "eaves") == saved
    await house.do("light.turn_on", "light.room", effect="Comet")
    await away(house, house.porch)
    await house.do("scene.turn_on", "scene.saved")
    await back(house, house.porch)
    assert house.pixels("desk", "eaves") == saved


async def test_a_scene_of_it_and_its_members_keeps_their_levels_in_any_order(house, room, scenes):
    await house.do("light.turn_on", "light.room", rgb_color=RED)
    await house.do("light.turn_on", "light.eaves", brightness=60)
    saved = house.pixels("desk", "eaves")
    states = [house.hass.states.get(f"light.{name}") for name in ("room", "desk", "eaves")]
    for order, unsaved in product(permutations(states), ("", "look")):  # as 0.2 saved it, too
        await house.do("light.turn_on", "light.room", rgb_color=BLUE, brightness=9)
        entities = {
            each.entity_id: {"state": "on"}
            | {k: v for k, v in each.attributes.items() if k != unsaved}
            for each in order
        }
        await house.do("scene.apply", entities=entities)
        assert house.pixels("desk", "eaves") == saved


async def test_a_scenes_effect_spans_the_members_that_it_has_now(house, room, scenes):
    await house.do("light.turn_on", "light.room", effect="Rainbow")
    await save_scene(house, "light.room")
    await house.do("light.turn_on", "light.room", effect="Comet")
    await house.join(room, lights=["light.shelf", "light.eaves", "light.desk"])
    await house.do("scene.turn_on", "scene.saved")
    assert house.report("shelf")["join"]["epoch"] == house.report("eaves")["join"]["epoch"]
    assert house.report("shelf")["effect"] == "Rainbow"
    assert house.pixels("eaves", "desk") == house.as_one()[4:]


async def test_a_scenes_look_of_format_1_opens_and_another_is_refused(house, room):
    look = (SAMPLES / "scene-look-1.json").read_text()
    await house.do("pixelwire.set_look", "light.room", look=look)
    assert house.pixels("desk", "eaves") == [RED] * 12 + [BLUE] * 8
    with pytest.raises(ServiceValidationError, match="look"):
        await house.do("pixelwire.set_look", "light.room", look=house.report("desk")["look"])


async def test_a_stored_look_of_format_1_opens(house, hass_storage):
    await house.do("light.turn_on", "light.desk")
    await away(house, house.porch)
    hass_storage["pixelwire.joined"] = json.loads((SAMPLES / "looks-1.json").read_text())
    stored = json.loads((SAMPLES / "entry-1.json").read_text())
    stored["data"]["members"][0] |= {"light": "desk"}
    MockConfigEntry(domain="pixelwire", entry_id="ROOM", **stored).add_to_hass(house.hass)
    await house.restart_home_assistant()
    await back(house, house.porch)
    assert house.pixels("eaves") == [BLUE] * 6 + [RED] * 2


async def test_two_joined_lights_on_one_agent_delete_a_palette_once(house, room):
    await house.join(name="Corner", lights=["light.shelf", "light.desk_left"])
    both = ["light.room", "light.corner"]
    await house.do("pixelwire.save_palette", both, name="Mine", colors=[RED, BLUE])
    assert "Mine" in room.runtime_data.agent.info.palettes
    await house.do("pixelwire.delete_palette", both, name="Mine")
    assert "Mine" not in room.runtime_data.agent.info.palettes
