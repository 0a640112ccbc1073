"""Colours from a picture, by the action and by the blueprint, on a real agent."""

import shutil
from io import BytesIO
from pathlib import Path

import pytest
from homeassistant.components.image import ImageEntity
from homeassistant.components.media_player import MediaPlayerEntity
from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component
from PIL import Image

from custom_components.pixelwire.actions.cover_art import colors_in
from tests.component.house import house  # noqa: F401

RED, BLUE = (255, 0, 0), (0, 0, 255)


def picture(*stripes, kind="PNG"):
    """Stripes of (colour, percent)."""
    image, file = Image.new("RGB", (100, 100)), BytesIO()
    image.putdata([color for color, percent in stripes for _ in range(100 * percent)])
    image.save(file, kind)
    return file.getvalue()


def test_the_hues_come_out_bright_with_the_commonest_first():
    dull = [((0, 0, 0), 40), ((200, 200, 200), 30)]
    assert colors_in(picture(*dull, ((0, 0, 90), 10), ((120, 0, 0), 19), ((0, 255, 0), 1))) == [
        RED,
        BLUE,
    ]


def test_reds_on_both_sides_of_the_wheels_seam_are_one():
    first, *_ = colors_in(picture(((255, 0, 20), 30), ((255, 20, 0), 30), (BLUE, 40)))
    assert first == pytest.approx(RED, abs=3)


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "WEBP"])
def test_a_grey_picture_gives_warm_whites(kind):
    colors = colors_in(picture(((20, 20, 20), 50), ((180, 178, 170), 50), kind=kind))
    assert len(colors) > 1
    assert all(red == 255 > green > blue > 50 for red, green, blue in colors)


class Player(MediaPlayerEntity):
    _attr_name, _attr_state, _attr_should_poll, cover = "Radio", "playing", False, None

    async def async_get_media_image(self):
        return self.cover, "image/png"

    def play(self, cover):
        self.cover, self._attr_media_image_hash = cover, str(hash(cover))
        self.async_write_ha_state()


class Photo(ImageEntity):
    _attr_name = "Photo"

    async def async_image(self):
        return picture((BLUE, 100))


@pytest.fixture
async def player(hass):
    for domain, entity in (("image", Photo(hass)), ("media_player", player := Player())):
        assert await async_setup_component(hass, domain, {})
        await hass.data[domain].async_add_entities([entity])
    return player


async def test_a_plain_light_takes_the_main_colour_and_an_effect_all(hass, house, player):  # noqa: F811
    look = {"transition": 0, "brightness": 255}
    await house.do("pixelwire.set_look", "light.eaves", colors_from="image.photo", **look)
    assert set(house.pixels("eaves")) == {BLUE}
    await house.do("pixelwire.set_look", "light.eaves", effect="Gradient", **look)
    player.play(picture((RED, 60), (BLUE, 40)))
    await house.do("pixelwire.set_look", "light.eaves", colors_from="media_player.radio", **look)
    pixels = house.pixels("eaves")
    assert hass.states.get("light.eaves").attributes["effect"] == "Gradient"
    assert max(pixels)[0] > 200
    assert max(each[2] for each in pixels) > 200
    assert not any(each[1] for each in pixels)


@pytest.mark.parametrize("expected_warnings", [["the picture of media_player.radio failed"]])
async def test_missing_or_damaged_art_keeps_the_colours(house, player):  # noqa: F811
    await house.do("pixelwire.set_look", "light.eaves", rgb_color=RED, transition=0)
    for cover in (None, picture((BLUE, 100))[:60], b"<svg/>"):
        player.play(cover)
        await house.do("pixelwire.set_look", "light.eaves", colors_from="media_player.radio")
        assert {each[1:] for each in house.pixels("eaves")} == {(0, 0)}
    with pytest.raises(ServiceValidationError, match=r"no media player or image image\.gone"):
        await house.do("pixelwire.set_look", "light.eaves", colors_from="image.gone")


async def test_the_blueprint_follows_the_cover_on_lit_lights(hass, house, player, tmp_path):  # noqa: F811
    shutil.copytree(Path(__file__).parents[2] / "blueprints", tmp_path / "blueprints")
    hass.config.config_dir = str(tmp_path)
    inputs = {"player": "media_player.radio", "lights": ["light.eaves", "light.desk"]}
    automation = {"use_blueprint": {"path": "pixelwire/album_cover.yaml", "input": inputs}}
    assert await async_setup_component(hass, "automation", {"automation": automation})
    await house.do("light.turn_off", "light.desk")
    await house.do("light.turn_on", "light.eaves", brightness=255)
    for color in (RED, BLUE):
        player.play(picture((color, 100)))
        await house.wait(5)
        assert {each.index(max(each)) for each in house.pixels("eaves")} == {color.index(255)}
    assert hass.states.is_state("light.desk", "off")
