"""Our own icons, drawn in icons.txt, and the emoji that they stand for."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from edge_agent.render.fonts.glyphs import sheet

_INKS = {
    ".": "000000",
    "w": "ffffff",
    "s": "7888a0",  # slate
    "r": "ff1010",
    "o": "ff8000",
    "y": "ffd800",
    "g": "10e030",
    "c": "40e0ff",
    "b": "1060ff",
    "p": "ff50b0",
    "n": "a05018",  # brown
}

# The states of Home Assistant's weather entities. "fog" and "partlycloudy" are names already.
WEATHER = {
    "clear-night": "moon",
    "cloudy": "cloud",
    "exceptional": "warning",
    "hail": "snow",
    "lightning": "bolt",
    "lightning-rainy": "storm",
    "pouring": "rain",
    "rainy": "rain",
    "snowy": "snow",
    "snowy-rainy": "snow",
    "sunny": "sun",
    "windy": "wind",
    "windy-variant": "wind",
}

EMOJI = {
    char: name
    for name, chars in {
        "sun": "☀🌞🌅🔆",
        "moon": "🌙🌛🌜💤😴",
        "cloud": "☁",
        "partly_cloudy": "⛅🌤🌥",
        "rain": "🌧🌦☔☂",
        "snow": "❄🌨⛄☃🥶",
        "storm": "⛈🌩",
        "fog": "🌫",
        "wind": "💨🌬🌪",
        "thermometer": "🌡",
        "drop": "💧💦🚿🚰",
        "fire": "🔥",
        "door": "🚪",
        "window": "🪟",
        "lock": "🔒🔐",
        "unlocked": "🔓",
        "washer": "🧺👕",
        "battery": "🔋",
        "battery_low": "🪫",
        "bolt": "⚡🔌",
        "bulb": "💡",
        "warning": "⚠🚨❗‼",
        "bell": "🔔🛎",
        "up": "⬆↗📈🔺🔼",
        "down": "⬇↘📉🔻🔽",
        "steady": "➡",
        "check": "✅☑",
        "cross": "❌❎✖⛔🚫",
        "heart": "💕💖💗💓💘💝😍🥰😘",
        "star": "⭐🌟✨",
        "smile": "🙂😀😃😄😁😊☺😉😂🤣😆😎",
        "sad": "🙁☹😞😢😭😟",
        "thumbs_up": "👍",
        "home": "🏠🏡",
        "mail": "✉📧📨📩📬📫📮",
        "parcel": "📦🎁",
        "bin": "🗑♻🚮",
        "car": "🚗🚘🚙",
        "alarm": "⏰⏱⏲",
        "music": "🎵🎶",
        "party": "🎉🎊🥳",
        "cake": "🎂🍰",
        "tree": "🎄🌲",
        "cup": "☕🍵",
        "meal": "🍽🍴",
    }.items()
    for char in chars
}


@cache
def icons() -> dict[str, NDArray[np.uint8]]:
    """By name: rows of red, green and blue."""
    return {
        name: np.array([[list(bytes.fromhex(_INKS[dot])) for dot in row] for row in rows], np.uint8)
        for name, rows in sheet("icons.txt")
    }
