"""A strip's `skip:` key."""

import re
from typing import Any

import voluptuous as vol

from edge_agent import checks
from edge_agent.config.formats.shape import MAX_LEDS
from edge_agent.errors import Cause

MAX_RANGES = 256

_led = checks.integer(0, MAX_LEDS - 1)
_as_segment = checks.section(
    {"start": _led, "pixels": checks.integer(1, MAX_LEDS)}, required=["start", "pixels"]
)


def _range(value: Any) -> range:
    """`7`, `10-12`, `[10, 12]` or `{start: 10, pixels: 3}`."""
    if isinstance(value, dict):
        given = _as_segment(value)
        return range(given["start"], given["start"] + given["pixels"])
    ends = re.split(r"(?<=\d)\s*[-\u2013]", value[:40]) if isinstance(value, str) else value
    ends = ends if isinstance(ends, list) else [ends]
    try:
        pixels = [_led(each) for each in ends[:3]]
    except vol.Invalid as error:
        raise vol.Invalid(Cause(error.msg, "pixel_range")) from None
    if len(pixels) not in (1, 2) or pixels[0] > pixels[-1]:
        message = f"expected a first and a last pixel, such as 10-12, not {checks.quote(value)}"
        raise vol.Invalid(Cause(message, "pixel_range"))
    return range(pixels[0], pixels[-1] + 1)


def skip(value: Any) -> tuple[range, ...]:
    """How many LEDs at the start stay dark, or a list of ranges that do."""
    if isinstance(value, list):
        return checks.items(_range, MAX_RANGES)(value)
    if isinstance(value, dict) or re.search(r"\d\s*[-\u2013]", str(value)[:40]):
        return (_range(value),)
    return (range(count),) if (count := _led(value)) else ()


def written(ranges: tuple[range, ...]) -> int | list[str]:
    """These ranges as the value of the key `skip`."""
    if len(ranges) <= 1 and not any(each.start for each in ranges):
        return sum(map(len, ranges))
    return [f"{each.start}-{each.stop - 1}" for each in ranges]
