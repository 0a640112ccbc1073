"""The palettes that come with the agent.

All are bright and clean: effects add their own shadows, and on LEDs brown is only dim orange and
grey dim white. Most run from their deepest colour to their lightest, which effects use as heat,
height or foam.
"""

from edge_agent.render.palettes.palette import Palette

_COLORS = {
    "Rainbow": "ff0000 ff8a00 ffe600 00ff1e 00e5ff 0038ff b400ff",
    "Pastel": "ff8fa8 ffc182 fff08a 8cffb0 85d2ff c496ff",
    "Party": "7a00ff ff00a8 ff3c00 ffd000 00d5ff",
    "Neon": "ff00c8 6a00ff 00f0ff 8cff00",
    "Candy": "ff2d8a ffb0d8 38e0ff ffee70",
    "Fire": "d80c00 ff3c00 ff7800 ffb414 ffe482",
    "Candlelight": "ff5400 ff801a ffa53c ffc068",
    "Lava": "7000c8 d8005a ff1e00 ff7a00 ffc400",
    "Gold": "ff9000 ffb81e ffd964 fff2c0",
    "Autumn": "c8001e ff4600 ffa000 c8c800 64b400",
    "Sunrise": "e01000 ff4e08 ff9430 ffcd82 fff1dc",
    "Dusk": "2a14c8 8c14dc ff2878 ff6a28 ffb446",
    "Peach": "ff5078 ff7864 ffa064 ffc88c",
    "Rose": "e6003c ff2870 ff78aa ffc8dc",
    "Lavender": "5a1eff 9146ff c382ff e8c8ff",
    "Galaxy": "1e0adc 7800ff e61ec8 50a0ff d8ecff",
    "Aurora": "9614ff 1e64ff 00e6b4 00ff50 96ff3c",
    "Ocean": "0018d2 005aff 00aaf0 14ebdc d2fff8",
    "Sky": "0a50ff 328cff 96c8ff ffffff",
    "Ice": "28a0ff 64e6ff c3faff ffffff",
    "Moonlight": "1e1ec8 323cdc 5f6ef5 a5b4ff ffffff ffe6b4",
    "Forest": "00821e 14be14 78e600 e6f03c",
    "Emerald": "00aa28 00ff46 5aff96 d2ffe1",
    "Citrus": "ff6400 ffb400 fff000 82ff00",
    "Tropical": "00d2c8 46ff50 ffdc00 ff6e28 ff1e78",
    "Spring": "46e650 d7ff64 fff0c8 ff82be",
    "Fire and Ice": "0046ff 50d2ff ffffff ffa01e ff2800",
    "Christmas": "ff0000 00e619 ffbe3c",
    "Peppermint": "ff0010 fff4ea",
    "Halloween": "ff6400 8200ff ff6400 50ff00",
    "Vintage": "ff1400 00dc3c ff9b00 1450ff ff3ca0",
}


def _parse(name: str, colors: str) -> Palette:
    channels = map(bytes.fromhex, colors.split())
    return Palette.from_colors(name, [(red, green, blue) for red, green, blue in channels])


PALETTES = {name: _parse(name, colors) for name, colors in _COLORS.items()}
