"""An integration with a media player, which appears when a test first has it play a cover."""

from io import BytesIO

from homeassistant.components.media_player import MediaPlayerEntity
from homeassistant.setup import async_setup_component
from PIL import Image


class Player(MediaPlayerEntity):
    _attr_name, _attr_state, _attr_should_poll = "Radio", "playing", False

    async def async_get_media_image(self):
        cover = BytesIO()
        Image.new("RGB", (8, 8), self.media_image_hash).save(cover, "PNG")
        return cover.getvalue(), "image/png"


async def async_setup(hass, config):
    player = Player()

    async def play(call):
        player._attr_media_image_hash = call.data["color"]
        if not player.hass:
            await async_setup_component(hass, "media_player", {})
            await hass.data["media_player"].async_add_entities([player])
        player.async_write_ha_state()

    hass.services.async_register("player_stand_in", "play", play)
    return True
