"""What the user made: presets, playlists, palettes, and settings with their maps.

They change seldom and may be large, so they have a file of their own, and copies elsewhere. Their
`origin` is drawn when they begin, and again when a part is lost; their `revision` counts changes.
So whoever holds a copy knows that another origin, or a lower revision, is not to replace it.
"""

import secrets
from collections.abc import Collection
from dataclasses import replace

from edge_agent.lights.offer import find
from edge_agent.lights.presets import playable
from edge_agent.lights.state import StripState
from edge_agent.render.library import displacing
from edge_agent.store.format import SOUND_DEFAULTS, Saved
from edge_agent.store.strips import BLANK, NAMED

# Copies hold these too. They stay out of the file, as an automation may switch them all day.
_PREFERENCES = ("allow_streams", "clock_format")


def new_origin() -> str:
    return secrets.token_hex(8)


def split(saved: Saved) -> tuple[Saved, Saved]:
    """The creations, and the rest."""
    strips = {key: replace(each, presets={}, playlists={}) for key, each in saved.strips.items()}
    rest = replace(saved, origin=None, strips=strips, settings={}, palettes={})
    return _creations(saved, *NAMED), rest


def copy_of(saved: Saved) -> Saved:
    """What a second copy holds."""
    sound = {key: value for key, value in saved.sound.items() if value != SOUND_DEFAULTS[key]}
    return replace(_creations(saved, *NAMED, *_PREFERENCES), revision=saved.revision, sound=sound)


def revised(before: Saved, after: Saved) -> Saved:
    """`after`, with the next revision if a copy of `before` is now out of date."""
    same = copy_of(before) == copy_of(after)
    return after if same else replace(after, revision=before.revision + 1)


def summary(saved: Saved) -> str:
    counts = {
        "preset": sum(len(each.presets) for each in saved.strips.values()),
        "playlist": sum(len(each.playlists) for each in saved.strips.values()),
        "palette": len(saved.palettes),
        "setting": sum(map(len, saved.settings.values())),
    }
    return ", ".join(f"{count} {kind}{'s' * (count != 1)}" for kind, count in counts.items())


def _creations(saved: Saved, *strip_keys: str) -> Saved:
    strips = {
        strip_id: replace(BLANK, **{key: getattr(state, key) for key in strip_keys})
        for strip_id, state in saved.strips.items()
    }
    return Saved(
        origin=saved.origin,
        strips={strip_id: state for strip_id, state in strips.items() if state != BLANK},
        settings=saved.settings,
        palettes=saved.palettes,
    )


def merged(saved: Saved, added: Saved) -> Saved:
    """`saved`, with what a copy of `added` holds. Of two things with one name, the added stays."""
    strips = {
        strip_id: merged_strip(saved.strips.get(strip_id, BLANK), added.strips.get(strip_id, BLANK))
        for strip_id in {**saved.strips, **added.strips}
    }
    return replace(
        saved,
        strips=strips,
        settings={**saved.settings, **added.settings},
        palettes=displacing(saved.palettes, added.palettes),
        sound={**saved.sound, **added.sound},
    )


def merged_strip(state: StripState, added: StripState) -> StripState:
    """As `merged`, for one strip. A playlist drops the presets that the strip lacks."""
    presets = displacing(state.presets, added.presets)
    known = playable(presets)
    playlists = {
        name: replace(each, presets=left)
        for name, each in displacing(state.playlists, added.playlists).items()
        if (left := tuple(filter(None, (_spelled(preset, known) for preset in each.presets))))
    }
    playing = state.playing if state.playing and state.playing.name in playlists else None
    if playing:
        playing = replace(playing, to_come=tuple(p for p in playing.to_come if p in known))
    chosen = {k: getattr(added, k) for k in _PREFERENCES if getattr(added, k) != getattr(BLANK, k)}
    return replace(state, presets=presets, playlists=playlists, playing=playing, **chosen)


def _spelled(name: str, known: Collection[str]) -> str | None:
    return name if name in known else find(name, known)
