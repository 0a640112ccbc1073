"""Painted ranges and gradients."""

from collections.abc import Iterator
from dataclasses import replace

from edge_agent.errors import Cause, CommandError
from edge_agent.lights.look import BLACK, PAINTING, Look, Stroke
from edge_agent.lights.offer import Offer
from edge_agent.lights.payloads import Values
from edge_agent.lights.state import StripState
from edge_agent.model.config import SegmentConfig


def paint(offer: Offer, state: StripState, light: str, values: Values, _now: float) -> StripState:
    area = counted = offer.lights[light]
    if (
        join := values.get("join")
    ) and join.total:  # the ranges count along the whole of the joined light
        reverse = area.reverse != join.reverse
        before = join.total - join.start - area.pixels if reverse else join.start
        counted = replace(area, start=area.start - before, pixels=join.total, reverse=reverse)
    strokes = [_stroke(counted, index, entry) for index, entry in enumerate(values["ranges"])]
    if area.shift:
        strokes = [part for each in strokes for part in _shifted(each, area)]
    looks = dict(state.looks)
    for zone in offer.zones_of(light):
        looks[zone] = _painted(looks[zone], offer.lights[zone], strokes, values.get("clear", False))
    return replace(
        state,
        looks=looks,
        transition_s=values.get("transition", offer.strip.transition_s),
        playing=None,
    )


def _stroke(area: SegmentConfig, index: int, entry: Values) -> Stroke:
    """A range that counts along the light, as one that counts along the strip."""
    start = entry.get("start", 0)
    pixels = entry.get("pixels", max(1, area.pixels - start))
    if start + pixels > area.pixels:
        end, final = start + pixels - 1, area.pixels - 1
        message = f"ends at pixel {end}, but this light has pixels 0 to {final}"
        raise CommandError(Cause(message, "past_end", end=end, final=final).at("ranges", index))
    colors = entry["colors"]
    if area.reverse:
        start, colors = area.pixels - start - pixels, colors[::-1]
    return Stroke(start=area.start + start, pixels=pixels, colors=colors)


def _shifted(stroke: Stroke, area: SegmentConfig) -> Iterator[Stroke]:
    """Its part of the light, moved by the offset. What passes the end goes on at the start."""
    first, end = max(stroke.start, area.start), min(stroke.shown[1], area.start + area.pixels)
    for by in (area.shift, area.shift - area.pixels) if first < end else ():
        yield replace(stroke, start=stroke.start + by, clip=(first + by, end - first))


def _painted(look: Look, area: SegmentConfig, strokes: list[Stroke], clear: bool) -> Look:
    """The strokes lie over the zone's colour or painting. Anything else gives way to black."""
    start, end = area.start, area.start + area.pixels
    if clear or not look.on or look.moves:
        kept = [Stroke(start=start, pixels=area.pixels, colors=(BLACK,))]
    else:
        kept = list(look.painting) if look.effect == PAINTING else []
    painting = unhidden([*kept, *strokes], _bits(start, end))
    return replace(look, on=True, effect=PAINTING, join=None, painting=painting)


def unhidden(strokes: list[Stroke], bare: int = -1) -> tuple[Stroke, ...]:
    """The strokes that show on a pixel in `bare`, so that they never outnumber the pixels."""
    showing = []
    for stroke in reversed(strokes):
        if bare & (covered := _bits(*stroke.shown)):
            bare &= ~covered
            showing.append(stroke)
    return tuple(reversed(showing))


def _bits(start: int, end: int) -> int:
    """A set of pixels, as a number with a bit for each."""
    return (1 << max(0, end)) - (1 << max(0, start))
