"""Everything but a command that changes a strip's state: start-up, actions, time and faults."""

import math
from dataclasses import replace

from edge_agent.lights import overlays, painting, presets
from edge_agent.lights.look import NO_EFFECT
from edge_agent.lights.offer import Offer
from edge_agent.lights.payloads import Values
from edge_agent.lights.state import StripState

_LIGHT_ACTIONS = {
    "alert": overlays.alert,
    "progress": overlays.progress,
    "dismiss": overlays.dismiss,
    "identify": overlays.identify,
    "message": overlays.message,
    "image": overlays.image,
    "paint": painting.paint,
}
_STRIP_ACTIONS = {
    "save_preset": presets.save_preset,
    "delete_preset": presets.delete_preset,
    "save_playlist": presets.save_playlist,
    "delete_playlist": presets.delete_playlist,
}


def act(
    offer: Offer, state: StripState, light: str, action: tuple[str, Values], now: float
) -> StripState:
    name, values = action
    if name in _STRIP_ACTIONS:
        return _STRIP_ACTIONS[name](offer, state, values)
    return _LIGHT_ACTIONS[name](offer, state, light, values, now)


def power_up(offer: Offer, saved: StripState | None, now: float) -> StripState:
    state = saved or StripState(looks={})
    looks = offer.fit(state.looks)
    lit = frozenset(zone for zone, look in looks.items() if look.on)
    resume = lit or state.resume & looks.keys()
    shown = {"restore": lit, "on": resume or frozenset(looks), "off": frozenset()}[
        offer.strip.power_on
    ]
    state = replace(
        state,
        looks={zone: replace(look, on=zone in shown) for zone, look in looks.items()},
        resume=frozenset() if shown else frozenset(resume),
    )
    if state.playing and offer.strip.power_on != "off":
        return presets.play(offer, state, state.playing.name, now)
    return replace(state, playing=None)


def next_due(state: StripState) -> float:
    """When `tick` next has something to do."""
    ends = [overlay.end for overlay in state.overlays]
    return min([state.playing.next_at if state.playing else math.inf, *ends])


def tick(offer: Offer, state: StripState, now: float) -> StripState:
    state = replace(state, overlays=tuple(each for each in state.overlays if each.end > now))
    if state.playing and state.playing.next_at <= now:
        return presets.step(offer, state, state.playing, now)
    return state


def stream_changed(state: StripState, protocol: str | None) -> StripState:
    return replace(state, stream=protocol, stream_muted=state.stream_muted and bool(protocol))


def effect_failed(state: StripState, effect: str) -> StripState:
    looks = {
        zone: replace(look, effect=NO_EFFECT) if look.effect == effect else look
        for zone, look in state.looks.items()
    }
    return replace(state, looks=looks, transition_s=0)
