"""Ready looks: settings for everyday evenings and holidays, which suit a roof line and a tree.

Each is a command, so it works on a segment or a joined light too. None sets the brightness.
"""

from functools import cache
from typing import Any

from edge_agent.lights import payloads
from edge_agent.lights.look import DEFAULT_PALETTE, NO_EFFECT, Look, reset
from edge_agent.lights.offer import Offer
from edge_agent.lights.payloads import Values
from edge_agent.lights.restyle import restyle

# What a look leaves unsaid is set too, so that it shows the same whatever came before.
_USUAL = {"state": "ON", "speed": 50, "intensity": 50, "size": 1, "gap": 0}
_RESET = {"background": None, "paused": False}


def _white(kelvin: int, effect: str = NO_EFFECT, **keys: Any) -> Values:
    return {"effect": effect, "color_temp": kelvin, "palette": DEFAULT_PALETTE, **keys}


def _in(colors: str, effect: str, **keys: Any) -> Values:
    return {"effect": effect, "colors": colors.split(), **keys}


CATEGORIES = {
    "everyday": {
        "Warm Glow": _white(2700),
        "Classic Bulbs": _white(2700, gap=2),
        "Cool Accents": _white(4500, size=2, gap=4),
        "Soft Twinkle": _white(2700, "Twinkle", speed=30, background="#8c5a28"),
        "Garden Party": _in("ff2800 ffb400 00dc64 2864ff ff3ca0", "Pattern", gap=1),
        "Spring Blossom": _in("ff5a96 ffb4cd fff0e1 ff82b4 78e65a", "Pattern", size=2),
        "Summer Evening": _in("ff2864 ff6428 ffb446 b428dc", "Gradient", speed=60),
        "Autumn Leaves": _in("e61400 ff5000 ff8c00 ffbe14", "Mosaic", speed=25),
        "Winter Frost": _in("2864ff 64c8ff dcf5ff ffffff", "Aurora", speed=35, intensity=80),
    },
    "holiday": {
        "Golden New Year": _in("ff9000 ffb81e ffd964 fff2c0", "Glitter", speed=25),
        "Lunar New Year": _in("ff0000 ff0000 ffb400", "Pattern", size=2),
        "Valentine": _in("ff0028 ff2878 ff96b9", "Lava Lamp", speed=35),
        "Saint Patrick": _in("00ff28 00ff28 fff4ea 00ff28 00ff28 ff8200", "Pattern"),
        "Holi": _in("ff1496 ffdc00 00e66e 00aaff ff6400 aa32ff", "Mosaic", speed=45),
        "Ramadan and Eid": _in("00dc50 ffc846 00dc50 3000K", "Pattern", size=2, gap=1),
        "Easter": _in("ff8fb4 fff06e 82ffa5 82c8ff c88cff", "Pattern", size=3),
        "Pride": _in("ff0000 ff7800 ffe600 00dc28 0046ff a000e6", "Rainbow", speed=20),
        "Red, White and Blue": _in("ff0000 5000K 0028ff", "Pattern", size=3),
        "Halloween Night": _in("ff5000 ff5000 8200ff", "Candy Cane", speed=15),
        "Diwali": _in("ff6400 ffb432 ff8c14 ff2878 ffc850", "Fairy Lights", speed=35),
        "Hanukkah": _in("0032ff 5000K 0032ff 50b4ff", "Pattern", size=2),
        "Classic Christmas": _in("ff0000 00e619 2700K", "Pattern", gap=1),
        "Christmas Candy": _in("ff0010 fff4ea", "Candy Cane", speed=20),
        "Kwanzaa": _in("ff0000 00dc1e", "Pattern", size=3, gap=1),
    },
}
_LOOKS = {name: keys for looks in CATEGORIES.values() for name, keys in looks.items()}
NAMES = tuple(_LOOKS)


@cache
def command(name: str) -> Values:
    return payloads.command(_USUAL | _RESET | _LOOKS[name])


def showing(offer: Offer, look: Look) -> str | None:
    """The ready look that this is, at any brightness."""
    seen = _essence(offer, look)
    alike = (name for name, keys in _LOOKS.items() if keys["effect"] == look.effect)
    blank = Look(on=True)
    return next(
        (name for name in alike if _essence(offer, restyle(offer, blank, command(name))) == seen),
        None,
    )


def _essence(offer: Offer, look: Look) -> Look:
    return reset(offer.visible(look), "brightness", "join", "whole")


def expanded(name: str, rest: Values) -> Values:
    """The look's command, with the other keys of the one that named it on top."""
    own = dict(command(name))
    if rest.keys() & {"color", "color_temp"}:
        own.pop("color_temp", None)
    if "palette" in rest:
        own.pop("colors", None)
    return own | rest
