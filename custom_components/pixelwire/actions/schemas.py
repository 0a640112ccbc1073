"""The fields of the `pixelwire.*` actions. The agent holds the defaults."""

import math
from typing import Any

import probatio
from homeassistant.helpers import config_validation as cv
from probatio import All, Coerce, ExactSequence, Exclusive, In, Length, Optional, Range, Required

from ..const import FITS, MAX_TEXT_LENGTH

MAX_SPACING = 1000
WEEK_S = 7 * 24 * 3600


def _finite(value: float) -> float:
    if not math.isfinite(value):
        raise probatio.Invalid("expected a finite number")
    return value


def _whole(low: int, high: int | None = None) -> Any:
    return All(Coerce(float), _finite, round, Range(min=low, max=high))


def _list_of(item: Any, most: int) -> Any:
    return All(cv.ensure_list, Length(min=1, max=most), [item])


BYTE = _whole(0, 255)
BRIGHTNESS = _whole(1, 255)
PERCENT = _whole(0, 100)
NUMBER = All(Coerce(float), _finite)
SECONDS = All(NUMBER, Range(min=0, max=WEEK_S))
WHITE = All(str, cv.matches_regex(r"\d+ ?[Kk]$"))
RGB = probatio.Any(All(Coerce(tuple), ExactSequence((BYTE,) * 3)), WHITE)
RGBW = All(Coerce(tuple), ExactSequence((BYTE,) * 4))
RGBWW = All(Coerce(tuple), ExactSequence((BYTE,) * 5))
HEX = All(str, cv.matches_regex(r"#?[0-9a-fA-F]{6}$"))
COLORS = _list_of(probatio.Any(HEX, RGB), 64)
NAME = All(cv.string, Length(min=1, max=64))
TEXT = All(cv.string, Length(max=MAX_TEXT_LENGTH))
# YAML reads a bare `off` as false.
NAME_OR_OFF = All(lambda value: "off" if value is False else value, NAME)


def _one_color_as_colors(fields: dict[str, Any]) -> dict[str, Any]:
    if "rgb_color" in fields:
        fields["colors"] = [fields.pop("rgb_color")]
    return fields


RANGE_FIELDS = {
    Optional("start"): _whole(0),
    Optional("pixels"): _whole(1),
    Exclusive("rgb_color", "color"): RGB,
    Exclusive("colors", "color"): COLORS,
}
PAINT_RANGE = All(
    RANGE_FIELDS, cv.has_at_least_one_key("rgb_color", "colors"), _one_color_as_colors
)
THRESHOLD = All(
    {Required("value"): NUMBER, Required("rgb_color"): RGB},
    lambda fields: {"value": fields["value"], "color": fields["rgb_color"]},
)
MEDIA = probatio.Any(
    cv.string,
    All(
        probatio.Schema({Required("media_content_id"): cv.string}, extra=probatio.ALLOW_EXTRA),
        lambda media: media["media_content_id"],
    ),
)
EFFECT_FIELDS = {
    Optional("effect"): NAME_OR_OFF,
    Optional("speed"): PERCENT,
    Optional("intensity"): PERCENT,
    Exclusive("palette", "palette"): cv.string,
    Exclusive("colors", "palette"): COLORS,
}
OVERLAY_FIELDS = {Optional("brightness"): BRIGHTNESS, Optional("duration"): SECONDS}

SCHEMAS: dict[str, dict[Any, Any]] = {
    "set_look": {
        Optional("brightness"): BRIGHTNESS,
        Exclusive("rgb_color", "color"): RGB,
        Exclusive("rgbw_color", "color"): RGBW,
        Exclusive("rgbww_color", "color"): RGBWW,
        Exclusive("color_temp_kelvin", "color"): _whole(1),
        **EFFECT_FIELDS,
        Exclusive("colors_from", "palette"): cv.entity_domain(["media_player", "image"]),
        Optional("size"): _whole(1, MAX_SPACING),
        Optional("gap"): _whole(0, MAX_SPACING),
        Optional("background"): probatio.Any(None, "none", HEX, RGB),
        Optional("speed_step"): _whole(-100, 100),
        Optional("intensity_step"): _whole(-100, 100),
        Optional("paused"): cv.boolean,
        Optional("text"): TEXT,
        Optional("off_after"): SECONDS,
        Optional("turn_on"): cv.boolean,
        Exclusive("look", "source"): cv.string,
        Exclusive("preset", "source"): NAME,
        Exclusive("playlist", "source"): NAME_OR_OFF,
        Optional("transition"): SECONDS,
    },
    "alert": {
        Optional("alert_id"): NAME,
        Optional("rgb_color"): RGB,
        **EFFECT_FIELDS,
        **OVERLAY_FIELDS,
        Optional("priority"): PERCENT,
    },
    "dismiss": {Optional("alert_id"): NAME},
    "progress": {
        Required("value"): NUMBER,
        Optional("min"): NUMBER,
        Optional("max"): NUMBER,
        Optional("rgb_color"): RGB,
        Exclusive("colors", "by_value"): COLORS,
        Exclusive("thresholds", "by_value"): All(cv.ensure_list, Length(max=64), [THRESHOLD]),
        Optional("reverse"): cv.boolean,
        Optional("transition"): SECONDS,
        **OVERLAY_FIELDS,
    },
    "paint": {
        Required("ranges"): _list_of(PAINT_RANGE, 256),
        Optional("clear"): cv.boolean,
        Optional("transition"): SECONDS,
    },
    "save_preset": {Required("name"): NAME},
    "rename_preset": {Required("name"): NAME, Required("new_name"): NAME},
    "delete_preset": {Required("name"): NAME},
    "save_playlist": {
        Required("name"): NAME,
        Required("presets"): _list_of(NAME, 100),
        Optional("duration"): All(SECONDS, Range(min=1)),
        Optional("transition"): SECONDS,
        Optional("shuffle"): cv.boolean,
        Optional("repeat"): cv.boolean,
    },
    "delete_playlist": {Required("name"): NAME},
    "export_presets": {
        Optional("presets"): _list_of(cv.string, 200),
        Optional("playlists"): _list_of(cv.string, 200),
    },
    "import_presets": {Required("content"): probatio.Any(dict, str)},
    "save_palette": {
        Required("name"): NAME,
        Required("colors"): COLORS,
        Optional("stops"): _list_of(All(Coerce(float), _finite, Range(min=0, max=100)), 64),
    },
    "delete_palette": {Required("name"): NAME},
    "configure": {Required("settings"): dict},
    "show_message": {
        Required("text"): All(TEXT, Length(min=1)),
        Optional("message_id"): NAME,
        Optional("rgb_color"): RGB,
        Optional("speed"): PERCENT,
        Optional("repeat"): _whole(1, 100),
        Optional("scroll"): cv.boolean,
        Exclusive("icon", "source"): NAME,
        Exclusive("media", "source"): MEDIA,
        Exclusive("path", "source"): cv.string,
        **OVERLAY_FIELDS,
    },
    "show_image": {
        Exclusive("media", "source"): MEDIA,
        Exclusive("path", "source"): cv.string,
        Optional("fit", default="contain"): In(FITS),
        **OVERLAY_FIELDS,
    },
}
