"""A copy of what the user made, as plain data: a backup, or some exported presets.

It is a document of the saved state's format, with the layout of each strip beside it.
"""

import base64
import hashlib
import json
import zlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import voluptuous as vol

from edge_agent import checks
from edge_agent.checks import boolean, integer, items, quote, section
from edge_agent.config.editable import checked
from edge_agent.config.names import identifier
from edge_agent.config.palettes import MAX_PALETTES
from edge_agent.config.strips import MAX_PIXELS
from edge_agent.errors import Cause, CommandError
from edge_agent.lights.description import by_name
from edge_agent.lights.layouts import Layout
from edge_agent.lights.look import CUSTOM_PALETTE, DEFAULT_PALETTE, MIXED, NO_EFFECT
from edge_agent.lights.offer import is_taken, lights_of, without
from edge_agent.lights.payloads import MAX_PLAYLIST_LENGTH, MAX_TEXT
from edge_agent.lights.playlists import MAX_PLAYLISTS
from edge_agent.lights.presets import MAX_PRESETS, playable
from edge_agent.lights.state import Looks
from edge_agent.model.config import StripConfig
from edge_agent.store import creations
from edge_agent.store.format import VERSION, Json, Saved, UnusableError, encode, salvage
from edge_agent.store.strips import BLANK

FORMAT = "pixelwire"
_OWN_KEYS = ("format", "layouts", "config")  # the last is for `pixelwire restore`
MAX_BYTES = 16 << 20
_MOST_CONTAINERS = 1_000_000  # parsed, each takes many times the memory of its text
_MOST_STRIPS = 256  # with those that have left the config
_MOST_CELLS = 1 << 20


@dataclass(frozen=True, kw_only=True)
class Copy:
    saved: Saved
    layouts: Mapping[str, Layout]  # of the strips that were in the config


def document(saved: Saved, strips: Iterable[StripConfig]) -> Json:
    layouts, states = {}, dict(saved.strips)
    for strip in strips:
        presets = states.get(strip.id, BLANK).presets
        painted = any(look.painting for looks in presets.values() for look in looks.values())
        layout = Layout.of(strip, grid=painted)
        layouts[strip.id] = {
            key: each for key, each in vars(layout).items() if each and key != "id"
        }
        if presets:
            placed = {name: _placed(looks, strip) for name, looks in presets.items()}
            states[strip.id] = replace(states[strip.id], presets=placed)
    data = json.loads(encode(replace(saved, strips=states)))
    return {"format": FORMAT, **data, "layouts": layouts}


def _placed(looks: Looks, strip: StripConfig) -> Looks:
    """A preset from an earlier release does not say where its looks lie."""
    places = {key: (each.start, each.pixels) for key, each in lights_of(strip).items()}
    return {key: replace(each, place=each.place or places.get(key)) for key, each in looks.items()}


def marks(document: Json) -> list[str]:
    """A checksum of each thing, by which the holder of two copies sees what one of them lacks."""
    things = (json.dumps(each, sort_keys=True).encode() for each in _things(document))
    return [hashlib.sha256(each).hexdigest()[:16] for each in things]


def _things(document: Json) -> Iterator[object]:
    yield from document.get("palettes", ())
    yield from document.get("sound", {}).items()
    for strip, edits in document.get("settings", {}).items():
        yield from ((strip, key, edit["value"]) for key, edit in edits.items())
    for strip, keys in document.get("strips", {}).items():
        for key, value in keys.items():
            named = value.items() if isinstance(value, dict) else [value]
            yield from ((strip, key, each) for each in named)


def unpacked(content: Any) -> Json:
    """The document in an action: itself, its text, or `{"zlib": ...}` with base64 of that."""
    if isinstance(content, dict) and content.keys() == {"zlib"}:
        try:
            packed = base64.b64decode(content["zlib"], validate=True)
            content = zlib.decompressobj().decompress(packed, MAX_BYTES + 1)
        except (TypeError, ValueError, zlib.error):
            raise _damaged("it is not base64 of a zlib stream") from None
    if isinstance(content, str):
        content = content.encode(errors="replace")
    if isinstance(content, bytes):
        if len(content) > MAX_BYTES or sum(map(content.count, b"[{")) > _MOST_CONTAINERS:
            most = MAX_BYTES >> 20
            message = f"the data is too large; the most is {most} MiB, in a million lists"
            raise CommandError(Cause(message, "copy_too_large", most=most))
        try:
            content = json.loads(content)
        except (ValueError, RecursionError):
            raise _damaged("it is not whole JSON") from None
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        message = f'the data is not a backup or export of Pixelwire: it lacks "format": "{FORMAT}"'
        raise CommandError(Cause(message, "copy_foreign"))
    return content


def read(document: Json) -> Copy:
    """Raises `CommandError` unless all of it is whole, and within what an agent keeps."""
    data = {key: value for key, value in document.items() if key not in _OWN_KEYS}
    if type(version := data.get("version")) is int and version > VERSION:
        message = f"the data is from a newer release (format {version}); update the agent"
        raise CommandError(Cause(message, "copy_newer"))
    try:
        saved, dropped = salvage(data)
        if dropped:
            raise _damaged(dropped[0])
        layouts = _document({"layouts": document.get("layouts", {})})["layouts"]
        check_limits(saved)
        for strip_id, edits in saved.settings.items():
            identifier(strip_id)
            checked({key: edit["value"] for key, edit in edits.items()})
        _check_names(saved)
    except UnusableError as error:
        raise CommandError(Cause(f"the data {error}", "copy_damaged", cause=str(error))) from None
    except vol.Invalid as error:
        raise _damaged(checks.describe(error)) from None
    return Copy(
        saved=replace(creations.copy_of(saved), id=saved.id),
        layouts={key: Layout(id=key, **keys) for key, keys in layouts.items()},
    )


def check_limits(saved: Saved) -> None:
    """Allows twice the usual limits, so that a restore has room beside what was made since."""
    counts = [("strips", len({*saved.strips, *saved.settings}), _MOST_STRIPS)]
    counts.append(("palettes", len(saved.palettes), 2 * MAX_PALETTES))
    for state in saved.strips.values():
        counts.append(("presets", len(state.presets), 2 * MAX_PRESETS))
        counts.append(("playlists", len(state.playlists), 2 * MAX_PLAYLISTS))
        counts += [
            ("playlists", len(e.presets), MAX_PLAYLIST_LENGTH) for e in state.playlists.values()
        ]
    for key, count, most in counts:
        check_count(key, count, most)


def check_count(key: str, count: int, most: int) -> None:
    if count > most:
        message = f"would have {count} entries; the most is {most}"
        raise CommandError(Cause(message, "count", least=0, most=most).at(key))


def _check_names(saved: Saved) -> None:
    def check(name: str, *reserved: str) -> None:
        if checks.text(MAX_TEXT)(name) != name or is_taken(name, reserved):
            raise vol.Invalid(f"{quote(name)} can't be a name")

    for name in saved.palettes:
        check(name, DEFAULT_PALETTE, CUSTOM_PALETTE)
    for state in saved.strips.values():
        for name in (*state.presets, *state.playlists):
            check(name, NO_EFFECT, MIXED)
        known = playable(state.presets)
        for name, playlist in state.playlists.items():
            if missing := without(playlist.presets, known):
                raise vol.Invalid(f"the playlist {quote(name)} lacks {quote(missing[0])}")


def _damaged(cause: str) -> CommandError:
    return CommandError(Cause(f"the data is damaged ({cause})", "copy_damaged", cause=cause))


def _layout(value: Any) -> Json:
    keys = _layout_keys(value)
    if "cells" in keys and (len(keys["cells"]) != keys["pixels"] or "width" not in keys):
        raise vol.Invalid("a grid needs a width, and a cell for each pixel")
    return keys


_layout_keys = section(
    {
        "pixels": integer(1, MAX_PIXELS),
        "reverse": boolean,
        "width": integer(1, _MOST_CELLS),
        "cells": items(integer(0, _MOST_CELLS), MAX_PIXELS),
    },
    required=["pixels"],
)
_document = section({"layouts": by_name(_layout, identifier)})
