"""The keys of a strip that Home Assistant may change: their checks, and their values for a form."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict
from itertools import count
from typing import Any

import voluptuous as vol

from edge_agent import checks
from edge_agent.config import matrix, names, skip, sources, strips
from edge_agent.errors import Cause
from edge_agent.model.config import SegmentConfig, StripConfig

Json = dict[str, Any]

SIZE = ("pixels", *strips.LAYOUTS)  # they say how long the strip is, so they replace one another
_AS_THEY_ARE = (
    *("name", "order", "reverse", "mirror", "ring", "offset", "group"),
    *("gamma", "white_kelvin", "power_on"),
)
_TWO_WHITES = ("warm_kelvin", "cold_kelvin")
EDITABLE = (*_AS_THEY_ARE, *_TWO_WHITES, *SIZE, "segments", "skip", "white_balance", "transition")

_EVERY_KEY = strips.keys(sources.no_file, sources.no_file, {})
_ELSEWHERE = ("mqtt", "supplies", "state_dir", "effects_dir", "port")
_editable = checks.section({key: _EVERY_KEY[key] for key in EDITABLE})


def refuse_guarded(keys: Iterable[str]) -> None:
    for key in keys:
        if key in EDITABLE:
            continue
        if key in _EVERY_KEY or key in _ELSEWHERE:
            raise vol.Invalid(
                Cause("can be set only in the config file on the Pi", "guarded"), [key]
            )
        raise vol.Invalid(checks.unknown("key", key, EDITABLE), [str(key)[:40]])


def checked(settings: Json) -> Json:
    """Checks settings as the config file's are checked, except that they may name no file."""
    refuse_guarded(settings)
    return _editable(settings)


def settings_of(strip: StripConfig) -> Json:
    """What is in effect, as plain JSON in the file's form. Sending it back changes nothing.

    `pixels` is left out where a matrix or map sets it, and a map comes without its points.
    """
    settings = {key: getattr(strip, key) for key in _AS_THEY_ARE} | {
        "segments": [_given(asdict(segment)) for segment in strip.segments],
        "skip": skip.written(strip.skip),
        "white_balance": list(strip.white_balance),
        "transition": strip.transition_s,
    }
    if strip.format.whites == 2:
        settings |= {key: getattr(strip, key) for key in _TWO_WHITES}
    given = strip.entry.checked
    if "pixels" in given or not strip.grid:
        settings["pixels"] = strip.pixels
    if "matrix" in given:
        settings["matrix"] = matrix.wiring(strip.entry.written["matrix"])
    if "map" in given:
        options = {key: getattr(given["map"], key) for key in ("up", "width", "serpentine")}
        settings["map"] = {key: value for key, value in options.items() if value}
    if "tree" in given:
        settings["tree"] = _given(asdict(given["tree"]))
    return settings


def _given(keys: Json) -> Json:
    return {key: value for key, value in keys.items() if value is not None}


# Ways to match a segment that came with no id to an existing one, the surest first.
_SAME: tuple[Callable[[Json, SegmentConfig], bool], ...] = (
    lambda new, old: new["name"] == old.name,
    lambda new, old: (new["start"], new["pixels"]) == (old.start, old.pixels),
    lambda new, old: -new["pixels"] < new["start"] - old.start < old.pixels,
)


def with_ids(
    segments: Sequence[Json], now: StripConfig, every: Sequence[StripConfig]
) -> list[Json]:
    """Each segment with an id: the one that it had, even under a new name, or else a new one."""
    _refuse_twins([each["name"] for each in segments], now)
    entries = [dict(each) for each in segments]
    for same in _SAME:
        for entry in entries:
            used = {each.get("id") for each in entries}
            found = [old.id for old in now.segments if old.id not in used and same(entry, old)]
            if found:
                entry.setdefault("id", found[0])
    taken = {each.id for each in every} | {entry["id"] for entry in entries if "id" in entry}
    taken |= {segment.id for each in every if each.id != now.id for segment in each.segments}
    for entry in entries:
        if "id" not in entry:
            slug = names.slug(entry["name"])
            ids = (slug if number == 1 else f"{slug[:60]}_{number}" for number in count(1))
            entry["id"] = next(each for each in ids if each not in taken)
            taken.add(entry["id"])
    return entries


def _refuse_twins(wanted: Sequence[str], now: StripConfig) -> None:
    """Refuses a second segment with the same name, unless the strip has both already."""
    had = [checks.fold(each.name) for each in now.segments]
    has = [checks.fold(name) for name in wanted]
    for index, name in reversed(list(enumerate(has))):
        if has.count(name) > max(had.count(name), 1):
            shown = checks.quote(wanted[index])
            cause = Cause(f"this strip has a segment {shown}; choose another", "taken", value=shown)
            raise vol.Invalid(cause, ["segments", index, "name"])
