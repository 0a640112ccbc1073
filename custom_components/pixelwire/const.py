"""Constants of the Pixelwire integration."""

import logging
from typing import Final

DOMAIN: Final = "pixelwire"
LOGGER: Final = logging.getLogger(__package__)

CONF_AGENT_ID: Final = "agent_id"
CONF_MEMBERS: Final = "members"  # a joined light's entry has this, and no agent id
CONF_VOICE: Final = "voice"  # an option, which Configure gives to all entries alike
MODE_IN_LINE: Final = "in_line"
MODE_IN_STEP: Final = "in_step"

TOPIC_ROOT: Final = "pixelwire"
PROTOCOL: Final = 1
# The largest packet that we send: a broker drops a client that passes its limit.
MAX_PACKET_BYTES: Final = 256 * 1024

EFFECT_TEXT: Final = "Text"
EFFECT_PAINTING: Final = "Painting"
EFFECT_MIXED: Final = "Mixed"
PALETTE_CUSTOM: Final = "Custom"
PALETTE_DEFAULT: Final = "Default"
PLAYLIST_OFF: Final = "off"
MAX_TEXT_LENGTH: Final = 255
FITS: Final = ("contain", "cover", "stretch")

PALETTE_ACTIONS: Final = frozenset({"save_palette", "delete_palette"})  # for the whole agent
PRESET_ACTIONS: Final = frozenset(
    {"save_preset", "rename_preset", "delete_preset", "save_playlist", "delete_playlist"}
)
