"""Each property of a zone fades by itself, so a command disturbs only those that it names."""

from bisect import bisect_left
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import accumulate, pairwise
from operator import attrgetter
from typing import Any

from edge_agent.lights.look import Look
from edge_agent.lights.state import Fade, Fades

Shares = tuple[tuple[Look, float], ...]  # oldest first; they add up to 1
# For each property that fades, an index in the fade's origin, or one past it for the new value.
Picks = tuple[tuple[str, int], ...]

LEVEL = "level"  # the brightness, with off as 0
# The other properties cross-fade between looks. These are the fields of a look that each has.
_FIELDS = {
    "tint": ("color", "kelvin"),
    "picture": ("effect", "whole", "text", "painting", "join", "clock", "held_s"),
    "intensity": ("intensity",),
    "palette": ("palette", "colors"),
    "spacing": ("size", "gap"),
    "background": ("background",),
}
# For each, what must differ between two looks for there to be anything to fade.
_SEEN = {name: attrgetter(name) for name in _FIELDS} | {
    "palette": attrgetter("palette", "own_colors")
}
PROPERTIES = (LEVEL, *_FIELDS)
# Commands faster than their transitions pile looks up, and each one costs a drawing.
_MOST_FADING_OUT = 3


def level_at(look: Look, fades: Fades, now: float) -> float:
    """The brightness that shows at this time, from 0 to 255."""
    target = look.level if look.on else 0
    if (fade := fades.get(LEVEL)) is None or now >= fade.end:
        return target
    origin = fade.origin[0][0].brightness
    return origin + (target - origin) * fade.part(now)


def level_fade(origin: float, start: float, end: float) -> Fade:
    """A fade of the level, from `origin` to whatever the zone's look has."""
    return Fade(start=start, end=end, origin=((Look(brightness=origin), 1),))


def mix_at(fades: Fades, now: float) -> Iterator[tuple[Picks, float]]:
    """The looks that show together, with their shares. `picked` makes each into a `Look`.

    Each property's values are laid end to end, oldest first, and cut wherever one of them changes.
    So properties that fade in step give just the old look and the new, and none in between.
    """
    ends = {}  # of each value but the newest, which ends at 1
    for name, fade in fades.items():
        if name != LEVEL and now < fade.end:
            left = 1 - fade.part(now)
            shares = accumulate([share * left for _, share in fade.origin])
            ends[name] = [round(end, 9) for end in shares]
    for low, high in pairwise(sorted({0, 1}.union(*ends.values()))):
        yield tuple([(name, bisect_left(each, high)) for name, each in ends.items()]), high - low


def picked(look: Look, fades: Fades, picks: Picks) -> Look:
    """The look, with the picked older values of the properties that are fading."""
    fields: dict[str, Any] = {}
    for name, index in picks:
        for old, _ in fades[name].origin[index : index + 1]:
            fields |= {field: getattr(old, field) for field in _FIELDS[name]}
    return replace(look, **fields)


def aim(
    before: Look,
    fades: Fades,
    after: Look,
    *,
    named: Collection[str],
    restarted: bool,
    duration_s: float,
    now: float,
) -> Fades:
    """The fades of a zone whose look has changed. Each starts from what is showing.

    Naming a property again can hurry its fade, but never holds it up. `restarted` says that the
    effect's clock has jumped, which needs a cross-fade even if the effect is the same.
    """
    end = now + duration_s
    aimed = {name: fade for name, fade in fades.items() if now < fade.end}

    def is_hurried(name: str) -> bool:
        return name in aimed and name in named and aimed[name].end > end

    showing = level_at(before, fades, now)
    if level_at(before, {}, now) != level_at(after, {}, now) or is_hurried(LEVEL):
        aimed[LEVEL] = level_fade(showing, now, end)
    if not showing:  # a dark zone fades in with its new look alone
        return {name: fade for name, fade in aimed.items() if name == LEVEL and now < fade.end}
    for name, seen in _SEEN.items():
        changed = seen(before) != seen(after) or (restarted and name == "picture")
        waiting = name in aimed and aimed[name].start > now
        if changed or waiting or is_hurried(name):
            origin = _thinned(_shares(before, aimed.get(name), now))
            # While a zone fades out, its old look stays. The new one takes over once it is dark.
            span = (now, end) if after.on else (aimed[LEVEL].end,) * 2
            aimed[name] = Fade(start=span[0], end=span[1], origin=origin)
    return {name: fade for name, fade in aimed.items() if now < fade.end}


def _shares(look: Look, fade: Fade | None, now: float) -> Shares:
    """The looks that show of one property at this time, and how much of each."""
    if fade is None:
        return ((look, 1),)
    part = fade.part(now)
    shares = (*((old, share * (1 - part)) for old, share in fade.origin), (look, part))
    return tuple(each for each in shares if each[1])


def _thinned(shares: Shares) -> Shares:
    """The faintest of too many looks gives its share to the next newer one."""
    if len(shares) <= _MOST_FADING_OUT:
        return shares
    at = min(range(len(shares) - 1), key=lambda index: shares[index][1])
    (_, faintest), (newer, share) = shares[at : at + 2]
    return (*shares[:at], (newer, share + faintest), *shares[at + 2 :])
