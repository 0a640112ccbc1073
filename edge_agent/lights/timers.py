"""Sleep timers, which fade a light out and turn it off."""

from dataclasses import replace

from edge_agent.lights.offer import Offer
from edge_agent.lights.payloads import Values
from edge_agent.lights.reading import look_of
from edge_agent.lights.state import Stream, StripState, Timer

_SHORTEST_S = 0.001  # the clock could not tell a much shorter timer's start from its end
_LONGEST_PAUSE_S = 30 * 60  # after a longer silence, a stream counts as a new one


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
    state = state if kept == state.timers else replace(state, timers=kept)
    if not (stream := state.stream):
        return state
    stream = replace(stream, slept=stream.slept - stream.lit)
    needed = state.timers or stream.slept or not stream.paused
    return replace(state, stream=stream if needed else None)


def put_to_sleep(offer: Offer, state: StripState, light: str) -> StripState:
    """Notes that a timer is turning this light's part of the stream off."""
    if not (stream := state.stream):
        return state
    return replace(state, stream=replace(stream, slept=stream.slept.union(offer.zones_of(light))))


def paused_stream(state: StripState) -> Stream | None:
    """Remembers an ended stream, so that a sender's pause does not undo a sleep timer."""
    if not (state.stream and (state.timers or state.stream.slept)):
        return None
    until = state.at + _LONGEST_PAUSE_S
    return replace(state.stream, protocol=None, paused=True, awaited_until=until)


def relight(offer: Offer, state: StripState, light: str, now: float) -> StripState:
    """Undoes a sleep timer's dimming. The light then dims again over the time that is left."""
    relit = dict(state.relit)
    for zone in offer.zones_of(light):
        timers = [state.timers[each] for each in (zone, offer.strip.id) if each in state.timers]
        if ends := [timer.end for timer in timers if timer.dims_at < now]:
            relit[zone] = now + min(state.transition_s, (min(ends) - now) / 2)
    return replace(state, relit=relit)
