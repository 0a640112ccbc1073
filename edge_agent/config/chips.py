"""A strip's `chip` and `gpio`."""

import math
import re
from collections.abc import Collection
from dataclasses import replace
from typing import Any

import voluptuous as vol

from edge_agent import checks
from edge_agent.config import pixel
from edge_agent.wire.chips import ALL_CHIPS, UNSUPPORTED, Chip, Leds, Window
from edge_agent.wire.pins import HEADER_GPIOS
from edge_agent.wire.solver import LONGEST_BIT_NS

_time_ns = checks.number(50, 1_000_000)  # the floor catches a figure given in microseconds


def chip_name(value: Any, known: Collection[str] = ALL_CHIPS) -> str:
    """The chip's proper name.

    A similar name is suggested only for a typing slip. A chip with another part number would garble
    the strip.
    """
    typed = checks.fold(str(value)[:80])
    if found := next((name for name in known if checks.fold(name) == typed), None):
        return found
    for names, reason in UNSUPPORTED.items():
        if typed.startswith(names):
            raise vol.Invalid(f"the chip {checks.quote(value)} is not supported: {reason}")
    digits = _digits(str(value)[:80])
    slips = [n for n in known if _digits(n) == digits or len(_digits(n)) != len(digits)]
    same = [name for name in slips if _digits(name) == digits]
    if (error := checks.unknown("chip", value, same or slips)).kind == "misspelled":
        raise vol.Invalid(error)
    raise vol.Invalid(
        f"unknown chip {checks.quote(value)}; describe it by its datasheet's figures, "
        f"or choose from {', '.join(known)}"
    )


def _digits(name: str) -> list[str]:
    """The digits of a chip's part number, sorted so that swapped ones compare equal."""
    number = re.search(r"\d+", name)
    return sorted(number[0]) if number else []


def _named(value: Any) -> Leds:
    return ALL_CHIPS[chip_name(value)]


def _window(value: Any) -> Window:
    """`200-400`, `[200, 400]` or `900 or more`."""
    ends = value
    if isinstance(value, str):
        if match := re.fullmatch(r"([\d.]+) ?(?:\+|or more)", value.strip()):
            ends = [match[1], None]
        else:
            ends = re.split(r"-|\u2013|to", value)
    if not isinstance(ends, list) or len(ends) != 2:
        raise vol.Invalid(
            f'expected nanoseconds such as "200-400" or "900 or more", not {checks.quote(value)}'
        )
    try:
        window = Window(_time_ns(ends[0]), math.inf if ends[1] is None else _time_ns(ends[1]))
    except vol.Invalid as error:
        raise vol.Invalid(f"{error.msg}; times are in nanoseconds, so 0.4 us is 400") from None
    if window.least >= window.most:
        raise vol.Invalid("give the shortest time first and then a longer one")
    if window.least > LONGEST_BIT_NS * 3 / 4:
        raise vol.Invalid(f"is too slow: a whole bit can last {LONGEST_BIT_NS} ns at most")
    return window


_KEYS: dict[str, checks.Check[Any]] = {
    "name": checks.text(40),
    "like": _named,
    "order": pixel.order,
    "t0h_ns": _window,
    "t0l_ns": _window,
    "t1h_ns": _window,
    "t1l_ns": _window,
    "period_ns": _window,
    "reset_us": checks.number(6, 10_000),
    "ma_per_channel": checks.number(0.1, 5000),
    "idle_ma": checks.number(0, 100),
    "voltage": pixel.volts,
}
_NEEDED = ("t0h_ns", "t0l_ns", "t1h_ns", "t1l_ns", "reset_us", "ma_per_channel")


def chip(value: Any) -> Leds:
    """A chip's name, or a mapping of datasheet figures, which may start from one `like` it."""
    if not isinstance(value, dict):
        return _named(value)
    figures = checks.section(_KEYS, () if "like" in value else _NEEDED)(value)
    figures = {"name": "custom", "part": "described in the config"} | figures
    if like := figures.pop("like", None):
        if timed := [key for key in figures if not hasattr(like, key)]:
            raise vol.Invalid(f"{like.name} has a clock wire, so no times; remove it", [timed[0]])
        described: Leds = replace(like, **figures, unverified=like.unverified.difference(figures))
    else:
        figures.setdefault("idle_ma", 1)
        described = Chip(**figures)
    if isinstance(described, Chip) and described.t0h_ns.most > described.t1h_ns.least:
        raise vol.Invalid(
            f"t0h_ns ({described.t0h_ns}) must end where t1h_ns ({described.t1h_ns}) starts or "
            "earlier, or a chip could not tell 0 from 1; check both against the datasheet"
        )
    return described


def gpio(value: Any) -> int:
    """`18`, `GPIO18` or `BCM 18`. What it can drive depends on the board."""
    match = re.fullmatch(r"(?:(?:gpio|bcm)[ _-]?)?([0-9]{1,3})", str(value).strip().lower())
    if not match:
        raise vol.Invalid(f"expected a GPIO number such as 10 or GPIO18, not {checks.quote(value)}")
    if (number := int(match[1])) in HEADER_GPIOS:
        return number
    remedy = "give the GPIO number, from 0 to 27, not the position on the header"
    for pin, position in HEADER_GPIOS.items():
        if position == number:
            remedy = f"if you mean header pin {number}, that is GPIO {pin}"
    raise vol.Invalid(f"the header has no GPIO {number}; {remedy}")
