"""The format of the saved state and of its copies. Every later release must open every version.

All keys but `version` are optional, so a document may hold just a part of the state.
"""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import voluptuous as vol

from edge_agent import checks
from edge_agent.checks import Check, boolean, integer, items, number, or_none
from edge_agent.config.names import identifier
from edge_agent.config.remote import Edits, stored_edits
from edge_agent.errors import Cause
from edge_agent.lights.description import MANY, by_name, record
from edge_agent.lights.state import StripState
from edge_agent.render.palettes import MAX_COLORS, Palette
from edge_agent.store import upgrades
from edge_agent.store.strips import BLANK, NAMED, STRIP_KEYS, strip_data

VERSION = 3
SOUND_DEFAULTS: Mapping[str, Any] = {"listening": True, "sensitivity": 50}
Json = dict[str, Any]


class UnusableError(Exception):
    """The file is damaged, or from a newer release."""


@dataclass(frozen=True, kw_only=True)
class Saved:
    id: str | None = None
    claimed: bool = False
    announced: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # lights, by strip
    # These two let the holder of a copy tell a change from a loss. See `creations`.
    origin: str | None = None
    revision: int = 0
    # The next three keep strips that have left the config, for when they come back.
    strips: Mapping[str, StripState] = field(default_factory=dict)
    energy_kwh: Mapping[str, float] = field(default_factory=dict)
    settings: Edits = field(default_factory=dict)  # from Home Assistant, by strip
    palettes: Mapping[str, Palette] = field(default_factory=dict)
    sound: Mapping[str, Any] = field(default_factory=dict)  # empty if there never was a source


def encode(saved: Saved) -> bytes:
    data = {
        **{key: getattr(saved, key) for key in _PLAIN_KEYS},
        "settings": saved.settings,
        "palettes": [
            {"name": each.name, "colors": each.colors, "stops": each.stops}
            for each in saved.palettes.values()
        ],
        "strips": {key: strip_data(state) for key, state in saved.strips.items()},
    }
    data = {"version": VERSION} | {key: value for key, value in data.items() if value}
    return json.dumps(data, ensure_ascii=False, separators=(",", ":")).encode()


def decode(content: bytes) -> Saved:
    """Raises `UnusableError` if any part of it is damaged."""
    saved, dropped = salvage(parse(content))
    if dropped:
        raise UnusableError(f"is damaged ({dropped[0]})")
    return saved


def parse(content: bytes) -> Any:
    try:
        return json.loads(content)
    except (ValueError, RecursionError):
        raise UnusableError("is damaged (it is not whole JSON)") from None


def salvage(data: Any) -> tuple[Saved, list[Cause]]:
    """All that is whole in a document, and why the rest was dropped. Raises `UnusableError`."""
    version = data.get("version") if isinstance(data, dict) else None
    if type(version) is not int or version < 1:
        raise UnusableError("is damaged (it has no version)")
    if version > VERSION:
        raise UnusableError(f"is from a newer release (format {version})")
    try:
        data = upgrades.from_1(data) if version == 1 else data
    except (LookupError, TypeError, AttributeError):
        raise UnusableError(f"is damaged (it lacks a part of format {version})") from None
    reader = _Reader()
    return reader.saved({k: v for k, v in data.items() if k != "version"}), reader.dropped


class _Reader:
    """Checks part by part, so that a damaged one costs only itself."""

    def __init__(self) -> None:
        self.dropped: list[Cause] = []

    def saved(self, data: Json) -> Saved:
        keys: dict[str, Check[Any]] = {
            **_PLAIN_KEYS,
            "settings": lambda value: self._each(value, _edits, "settings"),
            "palettes": self._palettes,
            "strips": lambda value: self._each(value, self._strip, "strips"),
        }
        return Saved(**self._keys(data, keys))

    def _palettes(self, value: Any) -> dict[str, Palette]:
        listed = dict(enumerate(items(lambda entry: entry, MANY)(value)))
        whole = self._each(listed, lambda _, entry: _palette(entry), "palettes")
        return {each.name: each for each in whole.values()}

    def _strip(self, strip_id: str, value: Any) -> StripState:
        def named(key: str) -> Check[Json]:
            def check(name: str, entry: Any) -> Any:
                checks.text(MANY)(name)
                return NAMED[key](entry)

            return lambda value: self._each(value, check, "strips", strip_id, key)

        keys = STRIP_KEYS | {key: named(key) for key in NAMED}
        return replace(BLANK, **self._keys(value, keys, "strips", identifier(strip_id)))

    def _keys(self, value: Any, keys: Mapping[str, Check[Any]], *where: str) -> Json:
        def check(key: str, entry: Any) -> Any:
            if key not in keys:
                raise vol.Invalid(checks.unknown("key", key, keys))
            return keys[key](entry)

        return self._each(value, check, *where)

    def _each(self, value: Any, check: Callable[[Any, Any], Any], *where: str) -> dict[Any, Any]:
        """The entries of a mapping that pass. `check` takes the key and the value."""
        if not isinstance(value, dict):
            raise checks.expected("keys with values", value)
        whole = {}
        for key, entry in value.items():
            try:
                whole[key] = check(key, entry)
            except vol.Invalid as error:
                error.prepend([*where, key[:64] if isinstance(key, str) else key])
                self.dropped.append(checks.describe(error))
        return whole


def _edits(strip_id: str, value: Any) -> Mapping[str, Json]:
    return stored_edits({strip_id: value})[strip_id]


def _palette(value: Any) -> Palette:
    try:
        palette: Palette = _palette_keys(value)
    except ValueError as error:
        raise vol.Invalid(str(error)) from None
    return palette


_palette_keys = record(
    {
        "name": checks.text(MANY),
        "colors": items(checks.tint, MAX_COLORS, least=1),
        "stops": or_none(items(number(0, 1), MAX_COLORS)),
    },
    Palette.from_colors,
)
sound_settings = checks.section({"listening": boolean, "sensitivity": checks.integer(0, 100)})
_PLAIN_KEYS: dict[str, Check[Any]] = {
    "id": or_none(identifier),
    "claimed": boolean,
    "announced": by_name(items(identifier, MANY), identifier),
    "origin": checks.text(64),
    "revision": integer(0, 1 << 48),
    "sound": sound_settings,
    "energy_kwh": by_name(number(0, 1e12)),
}
