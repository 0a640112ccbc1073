"""Spacing, backgrounds, the pause and ready looks, from `pixelwire.set_look` to the real agent."""

from tests.component.house import house as house


def lit(house, *strips):
    return [n for n, pixel in enumerate(house.pixels(*strips)) if any(pixel)]


async def test_set_look_takes_the_calm_keys_and_a_pause_turns_no_light_on(house):
    await house.do("pixelwire.set_look", "light.eaves", paused=True)
    assert lit(house, "eaves") == []
    look = {"effect": "Comet", "rgb_color": [255, 0, 0], "background": [0, 0, 255]}
    await house.do("pixelwire.set_look", "light.eaves", size=2, gap=1, **look)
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
