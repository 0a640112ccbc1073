"""Spacing, backgrounds, the pause and ready looks, from `pixelwire.set_look` to the real agent."""

from base64 import b64decode

from homeassistant.setup import async_setup_component

from tests.component.house import house as house


def lit(house, *strips):
    return [n for n, pixel in enumerate(house.pixels(*strips)) if any(pixel)]


async def test_set_look_takes_the_calm_keys_and_a_pause_turns_no_light_on(house):
    await house.do("pixelwire.set_look", "light.eaves", paused=True)
    assert lit(house, "eaves") == []
    look = {"effect": "Comet", "rgb_color": [255, 0, 0], "background": [0, 0, 255]}
    await house.do("pixelwire.set_look", "light.eaves", size=2, gap=1, paused=True, **look)
    held = house.pixels("eaves")
    await house.wait()
    assert (house.pixels("eaves"), lit(house, "eaves")) == (held, [0, 1, 3, 4, 6, 7])
    assert any(blue for _, _, blue in held)
    await house.do("pixelwire.set_look", "light.eaves", background="none")
    assert not any(blue for _, _, blue in house.pixels("eaves"))


async def test_a_ready_look_goes_to_a_segment_alone_and_is_in_no_list_of_effects(hass, house):
    await house.do("pixelwire.set_look", "light.desk_right", preset="Classic Bulbs")
    assert lit(house, "desk") == [6, 9]
    assert "Classic Bulbs" not in hass.states.get("light.desk").attributes["effect_list"]


async def test_a_joined_lights_gaps_run_on_from_member_to_member(house):
    await house.join()
    for look in ({"color_temp_kelvin": 2700, "gap": 2}, {"preset": "Classic Bulbs"}):
        await house.do("pixelwire.set_look", "light.room", **look)
        assert lit(house, "desk", "eaves") == list(range(0, 20, 3))


async def test_a_joined_light_plays_ready_looks_in_a_playlist_and_a_scene_brings_it_back(house):
    await house.join()
    await async_setup_component(house.hass, "scene", {})
    steps = ["Classic Bulbs", "Cool Accents"]
    await house.do("pixelwire.save_playlist", "light.room", name="Calm", presets=steps, duration=60)
    await house.do("pixelwire.set_look", "light.room", playlist="Calm")
    assert lit(house, "desk", "eaves") == list(range(0, 20, 3))
    await house.do("scene.create", scene_id="calm", snapshot_entities=["light.room"])
    await house.do("light.turn_on", "light.room", effect="Rainbow")
    await house.do("scene.turn_on", "scene.calm")
    await house.wait(60)
    assert lit(house, "desk", "eaves") == [0, 1, 6, 7, 12, 13, 18, 19]


async def test_another_effect_ends_a_joined_lights_pause(house):
    await house.join()
    await house.do("pixelwire.set_look", "light.room", effect="Comet", paused=True)
    await house.do("light.turn_on", "light.room", effect="Rainbow")
    await house.wait(2)
    assert house.pixels("desk", "eaves") == house.as_one()


async def test_a_joined_light_is_mixed_while_one_member_has_a_background(hass, house):
    await house.join()
    await house.do("pixelwire.set_look", "light.room", effect="Comet")
    await house.do("pixelwire.set_look", "light.eaves", background="2700K")
    assert hass.states.get("light.room").attributes["effect"] == "Mixed"


async def test_the_card_shows_a_member_with_an_offset_as_it_is_painted(
    hass, house, broker, hass_ws_client
):
    await house.do("pixelwire.configure", "light.eaves", settings={"offset": 3})
    await house.join(flipped=["light.eaves"])
    dot = {"start": 13, "pixels": 1, "colors": ["#ff0000"]}
    await house.do("pixelwire.paint", "light.room", ranges=[dot], clear=True)
    assert lit(house, "eaves") == [1]  # flipped, it counts 2, 1, 0, 7 and so on to 3
    client = await hass_ws_client(hass)
    await client.send_json_auto_id({"type": "pixelwire/preview", "entity_id": "light.room"})
    assert (await client.receive_json())["success"]
    await house.idle()
    broker.publish("pixelwire/porch/strip/eaves/preview", bytes(sum(house.pixels("eaves"), ())))
    assert b64decode((await client.receive_json())["event"]["frame"]).index(255) == 13 * 3


async def test_a_joined_light_is_mixed_while_gaps_differ_and_its_own_run_on(hass, house):
    await house.join()
    await house.do("light.turn_on", "light.room")
    await house.do("pixelwire.set_look", "light.eaves", gap=1)
    assert hass.states.get("light.room").attributes["effect"] == "Mixed"
    await house.do("pixelwire.set_look", "light.room", gap=4)
    assert lit(house, "desk", "eaves") == [0, 5, 10, 15]


async def test_a_joined_light_that_got_gaps_in_a_pause_goes_on_from_its_picture(hass, house):
    await house.join()
    await house.do("light.turn_on", "light.room", effect="Rainbow")
    await house.do("pixelwire.set_look", "light.room", paused=True)
    await house.do("pixelwire.set_look", "light.room", gap=1)
    held = house.pixels("desk", "eaves")
    going_on = {"entity_id": "light.room", "paused": False}
    await hass.services.async_call("pixelwire", "set_look", going_on, blocking=True)
    assert house.pixels("desk", "eaves") == held
