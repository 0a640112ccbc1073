"""Exports a strip's presets and playlists with their palettes, and imports them on any strip."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from itertools import count
from typing import TypeVar

from edge_agent.config.palettes import MAX_PALETTES
from edge_agent.errors import Cause, CommandError
from edge_agent.lights.layouts import adapted
from edge_agent.lights.offer import Offer, find, need
from edge_agent.lights.playlists import MAX_PLAYLISTS
from edge_agent.lights.presets import MAX_PRESETS
from edge_agent.lights.state import Looks, Playlist, StripState
from edge_agent.render.library import Library
from edge_agent.render.palettes import PALETTES, Palette
from edge_agent.store import copies
from edge_agent.store.format import Json, Saved
from edge_agent.store.strips import BLANK

T = TypeVar("T")
_LONGEST_NAME = 64


def exported(
    offer: Offer, state: StripState, library: Library, names: Mapping[str, Collection[str]]
) -> Json:
    """The named `presets` and `playlists`, or with neither all. Each brings what it needs."""
    names = names or {"presets": state.presets, "playlists": state.playlists}
    titles = [need("playlist", each, state.playlists) for each in names.get("playlists", ())]
    playlists = {title: state.playlists[title] for title in titles}
    wanted = {need("preset", each, state.presets) for each in names.get("presets", ())}
    wanted.update(*(each.presets for each in playlists.values()))
    presets = {name: looks for name, looks in state.presets.items() if find(name, wanted)}
    used = {look.palette for looks in presets.values() for look in looks.values()}
    palettes = {
        name: palette
        for name, palette in library.all_palettes.items()
        if name in used and palette is not PALETTES.get(name)
    }
    strip = replace(BLANK, presets=presets, playlists=playlists)
    return copies.document(Saved(strips={offer.strip.id: strip}, palettes=palettes), [offer.strip])


def for_strip(copy: copies.Copy, offer: Offer) -> tuple[StripState, Mapping[str, Palette]]:
    """The copy's presets as this strip can show them, its playlists, and their palettes."""
    strips = {
        key: each for key, each in copy.saved.strips.items() if each.presets or each.playlists
    }
    key = next(iter(strips)) if len(strips) == 1 else offer.strip.id
    if key not in strips or key not in copy.layouts:
        message = "the data has no presets for this strip; export those of one strip"
        raise CommandError(Cause(message, "copy_empty"))
    old = copy.layouts[key]
    presets = {name: adapted(each, old, offer.strip) for name, each in strips[key].presets.items()}
    used = {look.palette for looks in presets.values() for look in looks.values()}
    palettes = {name: each for name, each in copy.saved.palettes.items() if name in used}
    return replace(strips[key], presets=presets), palettes


@dataclass(frozen=True, kw_only=True)
class Imported:
    """The strip's presets and playlists and the agent's saved palettes, old and new."""

    presets: Mapping[str, Looks]
    playlists: Mapping[str, Playlist]
    palettes: Mapping[str, Palette]
    names: dict[str, dict[str, str]]  # for each kind, the name that each thing now has


def named(
    added: StripState,
    palettes: Mapping[str, Palette],
    offer: Offer,
    state: StripState,
    library: Library,
) -> Imported:
    """Replaces nothing: a name that is in use for something else gets a number."""
    known = {name: (each.colors, each.stops) for name, each in library.all_palettes.items()}
    saved, palette_names = dict(library.saved_palettes), {}
    for name, palette in palettes.items():
        new = palette_names[name] = _add(name, (palette.colors, palette.stops), known, ())
        if new not in library.all_palettes:
            saved[new] = replace(palette, name=new)

    presets, playlists = dict(state.presets), dict(state.playlists)
    preset_names, playlist_names = {}, {}
    for name, looks in added.presets.items():
        looks = {
            zone: replace(look, palette=palette_names.get(look.palette, look.palette), clock=None)
            for zone, look in looks.items()
        }
        preset_names[name] = _add(name, looks, presets, [*offer.effect_names, *playlists])
    for name, playlist in added.playlists.items():
        steps = (
            preset_names.get(find(each, added.presets) or "", each) for each in playlist.presets
        )
        playlist = replace(playlist, presets=tuple(steps))
        playlist_names[name] = _add(name, playlist, playlists, [*offer.effect_names, *presets])

    for key, after, before, most in (
        ("palettes", saved, library.saved_palettes, MAX_PALETTES),
        ("presets", presets, state.presets, MAX_PRESETS),
        ("playlists", playlists, state.playlists, MAX_PLAYLISTS),
    ):
        copies.check_count(key, len(after), max(most, len(before)))
    return Imported(
        presets=presets,
        playlists=playlists,
        palettes=saved,
        names={"presets": preset_names, "playlists": playlist_names, "palettes": palette_names},
    )


def _add(name: str, thing: T, things: dict[str, T], others: Collection[str]) -> str:
    """Adds a thing under the first of "Name", "Name 2" and so on that is free or has it."""
    for number in count(1):
        ending = f" {number}"
        tried = name if number == 1 else name[: _LONGEST_NAME - len(ending)].rstrip() + ending
        found = find(tried, things)
        if found and things[found] == thing:
            return found
        if not (found or find(tried, others)):
            break
    things[tried] = thing
    return tried
