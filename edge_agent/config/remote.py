"""Lays the settings from Home Assistant over those of the config file.

`file` is always the config as it was loaded. Nothing here reads a file or changes an argument.
"""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import voluptuous as vol

from edge_agent import checks
from edge_agent.config import strips
from edge_agent.config.agreement import check_together
from edge_agent.config.editable import SIZE, checked, refuse_guarded, settings_of, with_ids
from edge_agent.config.maps import SOURCES, long_form
from edge_agent.errors import Cause, CommandError, of_setup
from edge_agent.model.config import Config, Entry, StripConfig, wires_of

Json = dict[str, Any]
# Plain JSON, to be stored. For each strip's id and each key: the `value`, what the `file` had when
# it was set, and, while the value does not fit the file, why it is set `aside`. A layout keeps the
# length that the strip had while it was `plain`.
Edits = Mapping[str, Mapping[str, Json]]

_LOCKED = Cause(
    "the config file has remote_config: false, so settings change only there", "guarded"
)
LENGTH = (*SIZE, "skip", "group")


@dataclass(frozen=True, kw_only=True)
class Effective:
    config: Config  # the one in effect
    edits: Edits

    def edited(self, strip_id: str) -> list[str]:
        """The keys whose values came from Home Assistant."""
        return list(_in_effect(self.edits.get(strip_id, {})))

    def set_aside(self, strip_id: str) -> dict[str, str]:
        """The keys whose edits are kept but not in effect, each with the reason."""
        edits = self.edits.get(strip_id, {})
        return {key: edit["aside"] for key, edit in edits.items() if "aside" in edit}


def restore(file: Config, stored: Edits) -> Effective:
    """The config with the stored edits. One gives way if its key has changed in the file since."""
    edits = dict(stored)  # those of a strip that has left the file wait for its return
    for strip in file.strips:
        edits[strip.id] = {
            key: edit
            for key, edit in stored.get(strip.id, {}).items()
            if edit["file"] == _in_file(strip, key)
        }
    # Strips are tried together first, as one's edit may make room for another's.
    try:
        laid = [_lay(each, _in_effect(edits[each.id])) for each in file.strips]
        _check(laid)
    except vol.Invalid:
        laid = list(file.strips)
    for index, strip in enumerate(file.strips):
        laid[index], edits[strip.id] = _what_fits(strip, edits[strip.id], laid)
    kept = {strip_id: its for strip_id, its in edits.items() if its}
    return Effective(config=replace(file, strips=tuple(laid)), edits=kept)


def configure(file: Config, before: Effective, strip_id: str, settings: Any) -> Effective:
    """Change a strip's settings: all of them, or none with a `CommandError`."""
    index = [each.id for each in file.strips].index(strip_id)
    strip, edits = file.strips[index], dict(before.edits.get(strip_id, {}))
    try:
        changes = _changes(strip, before.config, settings)
        edits = _without_replaced(strip, edits, changes)
        values = _in_effect(edits) | {k: v for k, v in changes.items() if v is not None}
        changed = _try(strip, values, before.config.strips, list(changes))
    except vol.Invalid as error:
        error.prepend(["settings"])
        raise CommandError(checks.describe(error)) from None
    edits = {key: edit for key, edit in edits.items() if key not in values}
    now = before.config.strips[index]
    plain = now.plain_pixels if now.grid else now.pixels
    for key, value in _differences(strip, changed).items():
        if key in values:
            edits[key] = {"value": value, "file": _in_file(strip, key)}
            if key in strips.LAYOUTS and plain:
                edits[key]["plain"] = plain
    return restore(file, {**before.edits, strip_id: edits})


def with_edits(file: Config, stored: Edits, added: Edits) -> Edits:
    """Both. The added ones, from a backup, count as made with the file as it is now."""
    edits = {**added, **stored}
    for strip in (each for each in file.strips if each.id in added):
        new = {k: edit | {"file": _in_file(strip, k)} for k, edit in added[strip.id].items()}
        gone = SIZE if new.keys() & SIZE else ()
        edits[strip.id] = {k: v for k, v in stored.get(strip.id, {}).items() if k not in gone} | new
    return edits


def stored_edits(value: Any) -> Edits:
    """Check the form of what was stored. Whether its values fit is for `restore` to say."""
    edit = {vol.Required("value"): object, vol.Required("file"): object, "aside": str, "plain": int}
    edits: Edits = vol.Schema({str: {str: edit}})(value)
    return edits


def _changes(strip: StripConfig, config: Config, settings: Any) -> Json:
    """The settings, with what they leave unsaid about ids, a map and a tree filled in."""
    if not strip.remote_config:
        raise vol.Invalid(_LOCKED)
    if not isinstance(settings, dict):
        raise checks.expected("keys with values", settings)
    refuse_guarded(settings)
    changes = dict(settings)
    now = next(each for each in config.strips if each.id == strip.id)
    if changes.get("segments") is not None:
        segments = checked({"segments": changes["segments"]})["segments"]
        changes["segments"] = with_ids(segments, now, config.strips)
    if changes.get("map") is not None:
        changes["map"] = long_form(changes["map"])
        if "map" in now.entry.checked and not changes["map"].keys() & SOURCES:  # the same map
            kept = settings_of(now)
            options = {k: v for k, v in (kept["map"] | changes["map"]).items() if v is not None}
            changes["map"] = options | {"content": now.entry.checked["map"].content}
            changes.setdefault("pixels", kept.get("pixels"))
    if changes.get("tree") is not None:
        changes.setdefault("pixels", now.pixels)
    return changes


def _without_replaced(strip: StripConfig, edits: dict[str, Json], changes: Json) -> dict[str, Json]:
    """The keys of the size replace one another: to set or reset one drops the edits of all."""
    resized = any(
        changes[key] is not None or (key in strip.entry.written and key not in edits)
        for key in changes.keys() & SIZE
    )
    gone = {*changes, *(SIZE if resized else ())}
    return {key: edit for key, edit in edits.items() if key not in gone}


def _differences(strip: StripConfig, changed: StripConfig) -> Json:
    """The settings that differ from the file's, in the form to store."""
    old, new = settings_of(strip), settings_of(changed)
    differences = {key: new[key] for key in new if key not in SIZE and new[key] != old[key]}
    if any(strip.entry.checked.get(key) != changed.entry.checked.get(key) for key in SIZE):
        differences |= {key: new[key] for key in SIZE if key in new}
        if "map" in new:
            differences["map"] = new["map"] | {"content": changed.entry.checked["map"].content}
    return differences


def _what_fits(
    strip: StripConfig, edits: Mapping[str, Json], others: Sequence[StripConfig]
) -> tuple[StripConfig, dict[str, Json]]:
    """Sets edits aside until the rest fit, beginning with those that were aside before."""
    values = {key: edit["value"] for key, edit in edits.items()}
    reasons: dict[str, str] = {}
    while True:
        try:
            laid = _try(strip, values, others, list(values))
            break
        except vol.Invalid as error:
            if not values:  # another strip's edit is in the way, and its turn will come
                laid = strip
                break
            named = [key for key in values if [key] == error.path[:1] and key not in SIZE]
            length = [key for key in values if key in LENGTH and error.path]
            waiting = [[key for key in keys if "aside" in edits[key]] for keys in (named, length)]
            for key in next(filter(None, [*waiting, named, length, list(values)])):
                reasons[key] = checks.describe(error)
                del values[key]
    plain = [edit["plain"] for edit in edits.values() if "plain" in edit]
    plain.append(None if strip.grid else strip.pixels)
    return replace(laid, edited=tuple(edits), plain_pixels=plain[0]), {
        key: {name: part for name, part in edit.items() if name != "aside"}
        | ({"aside": reasons[key]} if key in reasons else {})
        for key, edit in edits.items()
    }


def _try(
    strip: StripConfig, values: Json, others: Sequence[StripConfig], changed: list[str]
) -> StripConfig:
    """The strip with these values, if it can stand beside the others."""
    laid = _lay(strip, values)
    try:
        # It goes last, so that the error for a clash names this strip.
        _check([*(each for each in others if each.id != strip.id), laid])
    except vol.Invalid as error:
        inside = error.path[2:]
        if inside[:1] == ["segments"]:
            raise vol.Invalid(error.msg, inside) from None
        # Of the other things that strips must agree on, an edit can change only a length.
        cause = [key for key in LENGTH if key in changed][:1]
        problem = " ".join([*map(str, inside), error.msg])
        raise vol.Invalid(
            of_setup(error.msg).saying(f"{problem}, in the config file"), [*cause]
        ) from None
    return laid


def _lay(strip: StripConfig, values: Json) -> StripConfig:
    if not values:
        return strip
    if not strip.remote_config:
        raise vol.Invalid(_LOCKED)
    if strip.split:
        now = settings_of(strip) | {"pixels": strip.pixels}
        for key in values.keys() & {"pixels", "order", "skip"}:
            if values[key] != now[key]:
                message = "is set for each of this strip's outputs, in the config file on the Pi"
                raise vol.Invalid(Cause(message, "guarded"), [key])
        values = {k: v for k, v in values.items() if k not in ("order", "skip")}
    # Other letters would change the size of a pixel, and what the current limit counts.
    if sorted(order := checked(values).get("order", strip.order)) != sorted(strip.order):
        message = f'expected the letters {strip.order} in any order, not "{order}"'
        raise vol.Invalid(Cause(message, "malformed", value=f'"{order}"'), ["order"])
    gone = set(SIZE) if values.keys() & SIZE else set()
    if gone:  # a plain strip shows no text, and only a plain one has an offset
        gone.add("offset" if values.keys() & strips.LAYOUTS else "font_file")
    written, given = (
        {key: value for key, value in keys.items() if key not in gone}
        for keys in (strip.entry.written, strip.entry.checked)
    )
    entry = Entry(written=written | values, checked=given | checked(values) | {"id": strip.id})
    return strips.build(entry)


def _check(laid: Sequence[StripConfig]) -> None:
    check_together(laid, list(dict.fromkeys(w.supply for w in wires_of(laid) if w.supply)))


def _in_effect(edits: Mapping[str, Json]) -> Json:
    return {key: edit["value"] for key, edit in edits.items() if "aside" not in edit}


def _in_file(strip: StripConfig, key: str) -> Any:
    """What the file says of a key. A map counts as changed when its own file does."""
    if key not in SIZE:
        return strip.entry.written.get(key)
    # This is stored and compared, so a key that came later stands in it only where it is used.
    written = strip.entry.written
    size = {each: written.get(each) for each in SIZE if each != "tree" or each in written}
    if found := strip.entry.checked.get("map"):
        digest = hashlib.sha256(found.content.encode()).hexdigest()
        size["map"] = [digest, found.up, found.width, *(["serpentine"] if found.serpentine else [])]
    return size
