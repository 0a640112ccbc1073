"""Constants of the Pixelwire integration."""

import logging
from typing import Final

DOMAIN: Final = "pixelwire"
LOGGER: Final = logging.getLogger(__package__)

CONF_AGENT_ID: Final = "agent_id"

TOPIC_ROOT: Final = "pixelwire"
PROTOCOL: Final = 1

EFFECT_TEXT: Final = "Text"
PALETTE_DEFAULT: Final = "Default"
PLAYLIST_OFF: Final = "off"
MAX_TEXT_LENGTH: Final = 255
