"""Turns the state files of earlier releases into today's, before they are checked.

Format 2 needs nothing: it is format 3 with every key present, and in one file.
"""

from typing import Any

Json = dict[str, Any]

# Format 1 didn't say how far a sunrise or sunset had got. It has most likely ended.
_LONG_OVER = {"since": 0, "rate": 1, "offset_s": 1e6}


def from_1(data: Json) -> Json:
    """Raises `LookupError`, `TypeError` or `AttributeError` if the file is damaged."""
    strips = {key: _strip(value) for key, value in data["strips"].items()}
    return data | {"strips": strips, "sound": {}, "settings": {}, "palettes": []}


def _strip(strip: Json) -> Json:
    resume, playing = strip.pop("resume"), strip["playing"]
    if playing is not None:
        playing = {
            "name": playing,
            "showing": None,
            "to_come": strip["playlists"][playing]["presets"],
            "next_at": 0,
            "paused_at": None,
            "held": [],
            "dark": [],
        }
    return strip | {
        "looks": _looks(strip["looks"], _LONG_OVER),
        "last_lit": resume,
        "resumes": bool(resume),
        "presets": {name: _looks(looks, None) for name, looks in strip["presets"].items()},
        "playing": playing,
        "fades": {},
        "timers": {},
        "memories": [],
        "stream": None,
        "time_zone": None,
        "clock_format": "24h",
    }


def _looks(looks: Json, clock: Json | None) -> Json:
    added = {"colors": [], "before_text": [True, "off"], "join": None, "clock": clock}
    return {zone: look | added for zone, look in looks.items()}
