"""What a pixel is made of: its `order`, its whites, and the power on the strip's label."""

import re
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import voluptuous as vol

from edge_agent import checks
from edge_agent.errors import Cause
from edge_agent.model.config import StripConfig
from edge_agent.wire.chips import Leds
from edge_agent.wire.pixel_format import UNUSED, PixelFormat

_KINDS = ("RGB", "RGBW", "RGBWC", "WC", "W")
_LETTERS = "W is white, or the warm one of two, C is cold white, and X an unused byte"
_LABEL = ("watts_per_meter", "pixels_per_meter", "voltage")


def _with_unit(unit: str, low: float, high: float) -> checks.Check[float]:
    """A number, which may be written with its unit."""

    def check(value: Any) -> float:
        if isinstance(value, str):
            value = re.sub(f"(?i) ?{unit}$", "", value.strip())
        return checks.number(low, high)(value)

    return check


def order(value: Any) -> str:
    letters = value.strip().upper() if isinstance(value, str) else ""
    lit, channels = letters.replace(UNUSED, ""), PixelFormat(letters).channels
    # Only a plain white may have several dies, as nothing else could tell them apart.
    each_once = sorted(lit) == sorted(channels) or set(lit) == {"W"}
    if channels not in _KINDS or not each_once or len(letters) > 8:
        shown = checks.quote(value)
        message = f"expected an order such as GRB, GRBW, RGBWC, WCX or W, not {shown}; {_LETTERS}"
        raise vol.Invalid(Cause(message, "malformed", value=shown))
    return letters


volts = _with_unit("V", 1, 60)
KEYS: dict[str, checks.Check[Any]] = {
    "order": order,
    "white_kelvin": checks.integer(2000, 10_000),
    "warm_kelvin": checks.integer(1500, 10_000),
    "cold_kelvin": checks.integer(1500, 10_000),
    "voltage": volts,
    "watts_per_meter": _with_unit("W(/m)?", 0.1, 500),
    "pixels_per_meter": checks.number(0.1, 2000),
}


def complete(given: dict[str, Any]) -> None:
    """Checks a strip's `KEYS` against its chip, and fills in what follows from them."""
    chip = given["chip"]
    pixel = PixelFormat(given.setdefault("order", chip.order))
    _check_size(pixel, chip)
    check_whites(given)
    if given.keys() & _LABEL[:2]:
        for key in _LABEL:
            if key not in given:
                raise vol.Invalid(
                    f'the key "{key}" is missing; the current follows from {", ".join(_LABEL)}'
                )
        watts = given.pop("watts_per_meter") / given.pop("pixels_per_meter")
        given["chip"] = _drawing(chip, pixel, 1000 * watts / given["voltage"])
    given.setdefault("voltage", chip.voltage)


def _check_size(pixel: PixelFormat, chip: Leds) -> None:
    """Refuses an order whose bytes don't divide into chips.

    A pixel must fill whole chips, or several pixels must fill one. Pixels of whites alone that are
    smaller than a chip may be packed in any way.
    """
    size, room = len(pixel.order), chip.channels
    if size % room and room % size and (pixel.has_color or size > room):
        shown = checks.quote(pixel.order)
        message = (
            f"expected the letters {chip.order} in any order, not {shown}; "
            f"{chip.name} takes {room} bytes, so choose another chip, or put X for an unused byte"
        )
        raise vol.Invalid(Cause(message, "malformed", value=shown), ["order"])


def check_whites(given: dict[str, Any]) -> None:
    pixel = PixelFormat(given["order"])
    named: list[Hashable] = [key for key in ("warm_kelvin", "cold_kelvin") if key in given]
    if named and pixel.whites < 2:
        message = (
            f"needs two whites, but the order {pixel.order} has no C; "
            "a single white is described by white_kelvin"
        )
        raise vol.Invalid(Cause(message, "needs_two_whites"), named[:1])
    warm = given.get("warm_kelvin", StripConfig.warm_kelvin)
    cold = given.get("cold_kelvin", StripConfig.cold_kelvin)
    if warm >= cold:
        message = f"the warm white, {warm} K, must be under the cold one, {cold} K"
        raise vol.Invalid(Cause(message, "whites", warm=warm, cold=cold), named[:1])


def _drawing(chip: Leds, pixel: PixelFormat, pixel_ma: float) -> Leds:
    """The chip, with the current that a pixel draws with every channel at full."""
    idle_ma = chip.idle_ma * len(pixel.order) / chip.channels
    if pixel_ma <= idle_ma:
        raise vol.Invalid(
            f"gives {pixel_ma:.2g} mA a pixel, no more than a dark {chip.name} draws; "
            "pixels_per_meter counts the groups that show one colour, not the LEDs",
            ["watts_per_meter"],
        )
    return replace(
        chip,
        ma_per_channel=(pixel_ma - idle_ma) / len(pixel.places),
        unverified=chip.unverified - {"ma_per_channel"},
    )
