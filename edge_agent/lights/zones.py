"""Lays looks on a strip whose segments may have changed since they were made.

Each look knows the pixels that it was made for, so a new zone gets what lay on its own pixels.
Where several still looks lay there, they become one painting.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from edge_agent.lights.look import BLACK, NO_EFFECT, PAINTING, Look, Stroke, reset
from edge_agent.lights.offer import Offer
from edge_agent.lights.painting import unhidden
from edge_agent.lights.state import Looks
from edge_agent.lights.tints import tint_fields

Run = tuple[int, int, str]  # the first pixel, the one past the last, and the zone that has them
_PLAIN = Look(on=True)


def placed(offer: Offer, looks: Looks) -> Looks:
    """Older formats don't say where a look lay, so it lies where the light with its id does."""
    if not (unplaced := [z for z, look in looks.items() if not look.place and z in offer.lights]):
        return looks
    return {**looks, **{zone: replace(looks[zone], place=offer.place(zone)) for zone in unplaced}}


def fit(offer: Offer, looks: Looks) -> Looks:
    """A look for each of the strip's zones, which together show the same picture if they can."""
    looks = {zone: offer.fit_look(look) for zone, look in placed(offer, looks).items()}
    if {zone: look.place for zone, look in looks.items()} == offer.places:
        return {zone: looks[zone] for zone in offer.zones}
    fitted = {}
    for zone, runs in _runs_by_zone(offer, looks).items():
        main = looks.get(_main(zone, runs, looks)) or offer.fit_look(Look())
        look = _merged(offer, main, runs, looks)
        whole = look.whole or zone == offer.strip.id
        fitted[zone] = replace(look, whole=whole, place=offer.place(zone))
    return fitted


def forerunners(offer: Offer, looks: Looks) -> dict[str, str]:
    """For each of the strip's zones, the zone of `looks` that it takes after."""
    runs = _runs_by_zone(offer, placed(offer, looks))
    return {zone: _main(zone, runs[zone], looks) for zone in offer.zones}


def picture(offer: Offer, looks: Looks) -> list[tuple[object, int]]:
    """What the looks show, as runs of equal pixels, so that two layouts can be compared."""
    pixels: list[object] = [None] * offer.strip.chain.pixels
    for zone in largest_first(looks):
        look, area = looks[zone], offer.lights[zone]
        start, end = area.start, area.start + area.pixels
        if not _is_flat(offer, look):
            pixels[start:end] = [(offer.visible(look), look.whole or zone)] * area.pixels
            continue
        for first, last, stroke in strokes(look, start, end):
            paint = stroke.tint or (stroke.start, stroke.pixels, stroke.colors)
            level = 0 if paint == BLACK else max(1, round(stroke.level * look.brightness))
            pixels[first:last] = [(paint, level)] * (last - first)
    return [(shown, len(list(run))) for shown, run in groupby(pixels)]


def stretched(looks: Looks, pixels: int) -> Looks:
    """The looks of one strip, in proportion on a strip of this length."""
    length = max((sum(look.place) for look in looks.values() if look.place), default=pixels)

    def span(start: int, count: int) -> tuple[int, int]:
        first, end = (round(at * pixels / length) for at in (start, start + count))
        return first, max(1, end - first)

    def scaled(stroke: Stroke) -> Stroke:
        start, count = span(stroke.start, stroke.pixels)
        clip = stroke.clip and span(*stroke.clip)
        end = max(start + count, sum(clip or ()))
        return replace(stroke, start=start, pixels=end - start, clip=clip)

    return {
        zone: replace(
            look, place=look.place and span(*look.place), painting=tuple(map(scaled, look.painting))
        )
        for zone, look in looks.items()
    }


def largest_first(looks: Looks) -> list[str]:
    """The zone of the pixels in no segment spans the whole strip, and the segments lie over it."""
    sizes = {zone: look.place[1] for zone, look in looks.items() if look.place}
    return sorted(sizes, key=lambda zone: -sizes[zone])


def _runs_by_zone(offer: Offer, looks: Looks) -> dict[str, list[Run]]:
    """For each of the strip's zones, which zones of `looks` had its pixels."""
    length = offer.strip.chain.pixels
    old, new = [""] * length, [offer.strip.id] * length
    for zone in largest_first(looks):
        start, pixels = looks[zone].place or (0, 0)
        old[start : start + pixels] = [zone] * len(old[start : start + pixels])
    for segment in offer.strip.segments:
        new[segment.start : segment.start + segment.pixels] = [segment.id] * segment.pixels
    runs: dict[str, list[Run]] = {zone: [] for zone in offer.zones}
    start = 0
    for (before, zone), run in groupby(zip(old, new, strict=True)):
        end = start + len(list(run))
        if before:
            runs[zone].append((start, end, before))
        start = end
    return runs


def _main(zone: str, runs: list[Run], looks: Looks) -> str:
    """The old zone that a new one takes after: itself, or else the one with most of its pixels."""
    shares: Counter[str] = Counter()
    for start, end, before in runs:
        shares[before] += end - start
    if zone in shares or (not shares and zone in looks):
        return zone
    return max(shares or [*largest_first(looks), *looks, ""], key=lambda each: shares[each])


def _merged(offer: Offer, main: Look, runs: list[Run], looks: Looks) -> Look:
    """Merges the looks of these runs into one.

    An effect can't be cut up. If `main` has one, it covers all the runs. Any other run's effect is
    replaced by `main`.
    """
    parts = [looks[zone] if _is_flat(offer, looks[zone]) else main for _, _, zone in runs]
    was_merged = main.on and main.effect == PAINTING and any(each.tint for each in main.painting)
    alike = len({offer.visible(look) for look in parts}) == 1 and not was_merged
    if alike or not parts or not _is_flat(offer, main):
        return main
    peak = max(look.brightness for look in parts if look.on)
    painting = unhidden(
        [
            replace(each, clip=(first, last - first), level=each.level * look.brightness / peak)
            for (start, end, _), look in zip(runs, parts, strict=True)
            for first, last, each in strokes(look, start, end)
        ]
    )
    (tint, level), *others = {(each.tint, each.level) for each in painting}
    if others or tint is None:
        return replace(main, on=True, brightness=peak, effect=PAINTING, painting=painting)
    plain = replace(main, effect=NO_EFFECT, painting=())  # a segment that was merged is back
    if tint == BLACK:
        return replace(plain, on=False)
    return replace(plain, **tint_fields(offer.strip, tint), on=True, brightness=peak * level)


def _is_flat(offer: Offer, look: Look) -> bool:
    """Whether a look is dark, or so plain that a painting can show it."""
    if not look.on or look.moves:
        return not look.on
    plain = reset(offer.visible(look), "brightness", "color", "kelvin", "effect", "painting")
    return plain == _PLAIN


def strokes(look: Look, start: int, end: int) -> Iterator[tuple[int, int, Stroke]]:
    """What a flat look shows on these pixels, lowest first, with the range where each lies."""
    if not look.on:
        yield start, end, Stroke(start=start, pixels=end - start, tint=BLACK, level=0)
        return
    yield start, end, Stroke(start=start, pixels=end - start, tint=look.tint)
    for stroke in look.painting if look.effect == PAINTING else ():
        first, last = stroke.shown
        if (first := max(first, start)) < (last := min(last, end)):
            yield first, last, stroke
