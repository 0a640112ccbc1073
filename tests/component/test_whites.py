"""Strips with warm and cold white, from Home Assistant's actions to the real agent's pixels."""

import pytest

from tests.component.house import house  # noqa: F401
from tests.component.real_agent import RealAgent, replace_edges
from tests.component.test_options import Dialog

TWO = {"warm_kelvin": 3000, "cold_kelvin": 6000}
STRIPS = [
    {"name": "Cove", "pixels": 2, "chip": "fw1906", **TWO},
    {"name": "Stairs", "pixels": 2, "chip": "ws2811", "order": "WCX", **TWO},
    {"name": "Larder", "pixels": 2, "chip": "ws2811", "order": "WXX"},
]
WARM, COLD = (0, 0, 0, 255, 0), (0, 0, 0, 0, 255)


@pytest.fixture
async def home(house):  # noqa: F811
    house.study.stop()
    house.study.strips += [{"output": "simulator", "transition": 0} | each for each in STRIPS]
    house.study.start()
    await house.wait()
    return house


async def test_without_the_component_the_stock_lights_have_the_modes(
    hass, broker, settle, freezer, tmp_path, monkeypatch
):
    monkeypatch.setattr(hass.loop, "_clock_resolution", 1e-5)
    replace_edges(monkeypatch)
    agent = RealAgent(broker, tmp_path, "study", *STRIPS)
    agent.start()
    for name, fields, modes, pixel in [
        ("cove", {"rgbww_color": (0, 0, 0, 255, 0)}, ["color_temp", "rgbww"], COLD),
        ("stairs", {"color_temp_kelvin": 6000}, ["color_temp"], COLD),
        ("larder", {"brightness": 1}, ["brightness"], (0, 0, 0, 1)),
    ]:
        await settle()
        data = {"entity_id": f"light.{name}", **fields}
        await hass.services.async_call("light", "turn_on", data, blocking=True)
        await settle()
        expected = fields | {"supported_color_modes": modes, "color_mode": modes[-1]}
        assert expected.items() <= hass.states.get(f"light.{name}").attributes.items()
        assert agent.pixels(name) == [pixel] * 2
    assert hass.states.get("light.stairs").attributes["min_color_temp_kelvin"] == 3000
    agent.stop(save=False)


async def test_a_joined_light_gives_each_kind_the_nearest_that_it_has(hass, home):
    await home.join(lights=["light.eaves", "light.cove", "light.stairs", "light.larder"])
    await home.do("light.turn_on", "light.room", color_temp_kelvin=6000)
    assert home.pixels("cove", "stairs", "larder") == [COLD] * 4 + [(0, 0, 0, 255)] * 2
    await home.do("light.turn_on", "light.room", rgb_color=(255, 0, 0))
    assert home.pixels("eaves") == [(255, 0, 0)] * 8
    assert home.pixels("cove", "stairs") == [(255, 0, 0, 0, 0)] * 2 + [WARM] * 2
    assert hass.states.get("light.room").attributes["effect"] == "off"


async def test_each_kind_has_its_color_modes_and_shows_what_it_is_set_to(hass, home):
    def attributes(name, *keys):
        return [hass.states.get(f"light.{name}").attributes.get(key) for key in keys]

    offered = "supported_color_modes", "min_color_temp_kelvin", "max_color_temp_kelvin"
    assert attributes("cove", *offered) == [["color_temp", "rgbww"], 2000, 6500]
    assert attributes("stairs", *offered) == [["color_temp"], 3000, 6000]
    assert attributes("larder", *offered) == [["brightness"], None, None]

    lights = ["light.cove", "light.stairs", "light.larder"]
    await home.do("light.turn_on", lights, color_temp_kelvin=6000)
    assert home.pixels("cove", "stairs", "larder") == [COLD] * 4 + [(0, 0, 0, 255)] * 2
    assert attributes("larder", "color_mode", "brightness") == ["brightness", 255]
    for action, color, pixel in [
        ("light.turn_on", (255, 0, 0, 255, 0), (255, 0, 0, 0, 255)),
        ("pixelwire.set_look", (0, 0, 255, 0, 255), (0, 0, 255, 255, 0)),
    ]:
        await home.do(action, "light.cove", rgbww_color=color)
        assert home.pixels("cove") == [pixel] * 2
        assert attributes("cove", "color_mode", "rgbww_color") == ["rgbww", color]


async def test_the_actions_take_a_white_wherever_they_take_a_color(home):
    ranges = [{"pixels": 1, "rgb_color": "6000K"}, {"start": 1, "colors": ["3000K"]}]
    await home.do("pixelwire.paint", "light.cove", ranges=ranges)
    assert home.pixels("cove") == [COLD, WARM]
    await home.do("pixelwire.save_palette", "light.cove", name="Cool", colors=["6000K"] * 2)
    home.study.stop()
    home.study.start()
    await home.wait()
    await home.do("pixelwire.set_look", "light.cove", effect="Gradient", palette="Cool")
    assert home.pixels("cove") == [COLD] * 2
    await home.do("pixelwire.alert", "light.cove", rgb_color="3000K", effect="solid")
    assert home.pixels("cove") == [WARM] * 2


@pytest.mark.parametrize(
    ("strip", "true_order"), [("cove", "WXGRBC"), ("stairs", "XCW"), ("larder", "XXW")]
)
async def test_the_color_order_is_found_from_what_the_leds_show(hass, home, strip, true_order):
    names = {"R": "red", "G": "green", "B": "blue", "C": "cold", "X": "nothing"}
    names["W"] = "warm" if "C" in true_order else "white"
    running = home.study._agent._strips[strip]

    def seen():
        pipeline = running.driver._showing_pattern()
        on_wire = pipeline.strip.format.pack(pipeline.renderer.frame(0).pixels)
        (place,) = on_wire[0].nonzero()[0]
        return names[true_order[place]]

    entry = next(e for e in hass.config_entries.async_entries("pixelwire") if "study" in e.title)
    dialog = Dialog(hass, entry, home.study)
    await dialog.open(strip, "order")
    while dialog.step == "order":
        await dialog.choose(f"saw_{seen()}")
    assert seen() == ("red" if "R" in true_order else names["W"])
    await dialog.choose("keep_order")
    assert running.offer.strip.order == true_order
