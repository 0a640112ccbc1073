"""Voluptuous validators for config files and commands, lenient in form and exact in their errors.

Every scalar of a config file arrives as text, so each validator takes text too.
"""

import difflib
import json
import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

import voluptuous as vol

from edge_agent.errors import Cause

T = TypeVar("T")
Check = Callable[[Any], T]
Rgb = tuple[int, int, int]

WARMEST_KELVIN = 1500
COLDEST_KELVIN = 10_000


class White(str):
    """A colour temperature where a colour is taken, such as "2700K". It is saved as that text."""

    __slots__ = ()

    @property
    def kelvin(self) -> int:
        return int(self[:-1])


Tint = Rgb | White

_TRUTH = {"true": True, "yes": True, "on": True, "1": True}
_TRUTH |= {"false": False, "no": False, "off": False, "0": False}


def quote(value: object) -> str:
    """A value as an error shows it: short, and on one line."""
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "a mapping"
    shown = json.dumps(value[:200] if isinstance(value, str) else value, ensure_ascii=False)
    shown = shown.encode(errors="replace").decode()
    return shown if len(shown) <= 60 else f"{shown[:57]}..."


def fold(name: str) -> str:
    """What stays of a name when case, spaces, hyphens and underscores don't count."""
    return re.sub(r"[\s_-]+", "", unicodedata.normalize("NFKC", name).casefold())


def expected(what: str, value: object) -> vol.Invalid:
    """The error for a value of the wrong type or form."""
    shown = quote(value)
    return vol.Invalid(Cause(f"expected {what}, not {shown}", "malformed", value=shown))


def unknown(kind: str, value: object, known: Iterable[str]) -> Cause:
    """The message for a name that is not among `known`, with the nearest one or the choices."""
    names = {fold(name): name for name in known}
    start, shown = f"unknown {kind} {quote(value)}", quote(value)
    if near := difflib.get_close_matches(fold(str(value)[:80]), names, n=1):
        meant = names[near[0]]
        return Cause(f'{start}; did you mean "{meant}"?', "misspelled", value=shown, meant=meant)
    if not names:
        return Cause(f"{start}; there is none yet", "unknown", value=shown)
    listed = ", ".join(list(names.values())[:16]) + (", ..." if len(names) > 16 else "")
    return Cause(f"{start}; choose from {listed}", "choice", value=shown, choices=listed)


def choice(kind: str, names: Iterable[str]) -> Check[str]:
    """One of `names`, in any case and spacing; gives the proper spelling."""
    known = {fold(name): name for name in names}

    def check(value: Any) -> str:
        if isinstance(value, str) and (found := known.get(fold(value[:200]))):
            return found
        raise vol.Invalid(unknown(kind, value, known.values()))

    return check


def number(low: float, high: float, *, clamp: bool = False) -> Check[float]:
    """A finite number from `low` to `high`; with `clamp`, one outside moves to the nearer end."""

    def check(value: Any) -> float:
        try:
            result = math.nan if isinstance(value, bool) else float(value)
        except (TypeError, ValueError, OverflowError):
            result = math.nan
        if not math.isfinite(result) or not (clamp or low <= result <= high):
            message = f"expected a number from {low:.10g} to {high:.10g}, not {quote(value)}"
            raise vol.Invalid(Cause(message, "range", low=f"{low:.10g}", high=f"{high:.10g}"))
        return min(max(result, low), high)

    return check


def integer(low: int, high: int) -> Check[int]:
    """A whole number from `low` to `high`."""
    in_range = number(low, high)

    def check(value: Any) -> int:
        result = in_range(value)
        if result != int(result):
            raise vol.Invalid(Cause(f"expected a whole number, not {quote(value)}", "fraction"))
        return int(result)

    return check


def boolean(value: Any) -> bool:
    """True or false, also as yes/no, on/off or 1/0."""
    if isinstance(value, str | int) and (word := str(value).strip().lower()) in _TRUTH:
        return _TRUTH[word]
    raise expected("true or false", value)


def text(longest: int, *, empty: bool = False) -> Check[str]:
    """One line of at most `longest` characters. Runs of white space become one space."""

    def check(value: Any) -> str:
        if isinstance(value, bool) or not isinstance(value, str | int | float):
            raise expected("text", value)
        line = " ".join(str(value).split())
        # Normalising changes the length, to a quarter at the least. On a long run of accents it
        # would take minutes.
        if len(line) <= 4 * longest:
            line = unicodedata.normalize("NFC", line)
        if len(line) > longest:
            message = f"has {len(line)} characters; the most is {longest}"
            raise vol.Invalid(Cause(message, "too_long", most=longest))
        if any(unicodedata.category(char) in ("Cc", "Cs") for char in line):
            raise vol.Invalid(Cause("holds a control character; remove it", "control_character"))
        if not line and not empty:
            raise vol.Invalid(Cause("is empty; give it a value", "empty"))
        return line

    return check


def color(value: Any) -> Rgb:
    """A colour as {"r":, "g":, "b":}, [r, g, b] or "#rrggbb"."""
    if isinstance(value, str) and (match := re.fullmatch(r"#?([0-9a-fA-F]{6})", value.strip())):
        value = list(bytes.fromhex(match[1]))
    elif isinstance(value, dict) and value.keys() == {"r", "g", "b"}:
        value = [value[key] for key in "rgb"]
    if not isinstance(value, list) or len(value) != 3:
        forms = '"#ff8000" (in quotes), [255, 128, 0] or {"r": 255, "g": 128, "b": 0}'
        raise expected(f"a colour such as {forms}", value)
    red, green, blue = (round(number(0, 255)(part)) for part in value)
    return red, green, blue


def tint(value: Any) -> Tint:
    """A colour, or a white such as "2700K"."""
    if isinstance(value, str) and (match := re.fullmatch(r"(\d+) ?[Kk]", value.strip())):
        return White(f"{integer(WARMEST_KELVIN, COLDEST_KELVIN)(match[1])}K")
    return color(value)


def or_none(check: Check[T]) -> Check[T | None]:
    """None, or a value that passes `check`."""
    return lambda value: None if value is None else check(value)


def items(check: Check[T], most: int, *, least: int = 0) -> Check[tuple[T, ...]]:
    """A list of `least` to `most` entries that each pass `check`."""

    def check_all(value: Any) -> tuple[T, ...]:
        if not isinstance(value, list):
            raise expected("a list", value)
        if not least <= len(value) <= most:
            message = f"has {len(value)} entries; give {least} to {most}"
            raise vol.Invalid(Cause(message, "count", least=least, most=most))
        checked = []
        for index, entry in enumerate(value):
            try:
                checked.append(check(entry))
            except vol.Invalid as error:
                error.prepend([index])
                raise
        return tuple(checked)

    return check_all


def section(keys: Mapping[str, Check[Any]], required: Iterable[str] = ()) -> Check[dict[str, Any]]:
    """A mapping with only these keys. Absent optional keys stay absent."""
    schema = vol.Schema(dict(keys))
    needed = tuple(required)

    def check(value: Any) -> dict[str, Any]:
        if not isinstance(value, dict):
            raise expected("keys with values", value)
        for key in value:
            if key not in keys:
                raise vol.Invalid(unknown("key", key, keys), [str(key)[:40]])
        for key in needed:
            if key not in value:
                raise vol.Invalid(Cause(f'the key "{key}" is missing; add it', "missing", key=key))
        checked: dict[str, Any] = schema(value)
        return checked

    return check


def describe(error: vol.Invalid) -> Cause:
    """`strips[0].chip: unknown chip ...`"""
    path = (part if isinstance(part, int) else str(part) for part in error.path)
    return Cause.of(error.msg).at(*path)
