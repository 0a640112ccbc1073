"""A strip's light as the group of its zones."""

from dataclasses import replace
from statistics import fmean

from edge_agent.lights.kelvin import screen_color
from edge_agent.lights.look import MIXED, Look
from edge_agent.lights.offer import Offer
from edge_agent.lights.state import Looks, StripState


def look_of(offer: Offer, state: StripState, light: str) -> Look:
    return together(state.looks) if light == offer.strip.id else state.looks[light]


def together(looks: Looks) -> Look:
    """One look that sums up the zones: lit if any is, as bright as the brightest."""
    lit = [look for look in looks.values() if look.on]
    if not lit:
        return next(iter(looks.values()))
    if len({(look.on, look.brightness, look.tint, look.effect) for look in looks.values()}) == 1:
        return lit[0]
    summary = replace(lit[0], effect=MIXED, brightness=max(look.brightness for look in lit))
    if len({look.tint for look in lit}) == 1:
        return summary
    if len(whites := [look.kelvin for look in lit if look.kelvin]) == len(lit):
        return replace(summary, kelvin=round(fmean(whites)))
    red, green, blue = (
        round(255 * fmean(parts)) for parts in zip(*map(screen_color, lit), strict=True)
    )
    return replace(summary, kelvin=None, color=(red, green, blue, 0))
