"""Sleep timers, which fade a light out and turn it off."""

from dataclasses import replace

from edge_agent.lights.offer import Offer
from edge_agent.lights.payloads import Values
from edge_agent.lights.reading import look_of
from edge_agent.lights.state import StripState, Timer

_SHORTEST_S = 0.001  # the clock could not tell a much shorter timer's start from its end


def follow(offer: Offer, state: StripState, light: str, values: Values, now: float) -> StripState:
    """Starts a timer, and drops those that are cancelled with 0 or whose light is off."""
    timers = dict(state.timers)
    if seconds := values.get("off_after"):
        timers[light] = Timer(start=now, end=now + max(seconds, _SHORTEST_S))
    elif "off_after" in values:
        timers.pop(light, None)
    kept = {
        each: timer
        for each, timer in timers.items()
        if state.playlist or look_of(offer, state, each).on
    }
    return state if kept == state.timers else replace(state, timers=kept)


def relight(offer: Offer, state: StripState, light: str, now: float) -> StripState:
    """Shows a light in full although it was fading out. It fades out anew in the time left."""
    relit = dict(state.relit)
    for zone in offer.zones_of(light):
        timers = [state.timers[each] for each in (zone, offer.strip.id) if each in state.timers]
        if ends := [timer.end for timer in timers if timer.dims_at < now]:
            relit[zone] = now + min(state.transition_s, (min(ends) - now) / 2)
    return replace(state, relit=relit)
