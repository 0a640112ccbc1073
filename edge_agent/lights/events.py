"""Everything but a command that changes a strip's state: start-up, actions, time and faults."""

import math
from dataclasses import replace

from edge_agent.lights import (
    commands,
    daytime,
    gauge,
    messages,
    overlays,
    painting,
    playlists,
    presets,
    timers,
    zones,
)
from edge_agent.lights.look import NO_EFFECT, Look
from edge_agent.lights.offer import Offer
from edge_agent.lights.payloads import Values
from edge_agent.lights.restyle import check_join
from edge_agent.lights.saving import shifted
from edge_agent.lights.state import AnyLayer, Stream, StripState
from edge_agent.lights.transitions import Named, start_transitions

# After a restart, a stream that arrives within this time counts as the one that was showing.
STREAM_RETURN_S = 30

_LIGHT_ACTIONS = {
    "alert": overlays.alert,
    "progress": gauge.progress,
    "dismiss": overlays.dismiss,
    "identify": overlays.identify,
    "message": messages.message,
    "image": overlays.image,
    "paint": painting.paint,
    "set_time": daytime.set_time,
}
_STRIP_ACTIONS = {
    "save_preset": presets.save_preset,
    "rename_preset": presets.rename_preset,
    "delete_preset": presets.delete_preset,
    "save_playlist": playlists.save_playlist,
    "delete_playlist": playlists.delete_playlist,
}


def act(
    offer: Offer, state: StripState, light: str, action: tuple[str, Values], now: float
) -> StripState:
    """The state after a checked action. Raises `CommandError` to refuse it."""
    name, values = action
    check_join(offer, light, values)
    if name in _STRIP_ACTIONS:
        return start_transitions(offer, state, _STRIP_ACTIONS[name](offer, state, values), now)
    return start_transitions(
        offer, state, _LIGHT_ACTIONS[name](offer, state, light, values, now), now
    )


def power_up(offer: Offer, saved: StripState | None, now: float, wall_s: float = 0) -> StripState:
    """The state at start-up. What was under way goes on from where it was saved."""
    saved = saved or StripState(looks={})
    # Only an effect with an end keeps its clock. The others restart, which keeps their times small.
    looks = {
        zone: look if look.effect in offer.lengths_s else replace(look, clock=None)
        for zone, look in saved.looks.items()
    }
    state = refit(offer, shifted(replace(saved, looks=looks, wall_s=wall_s), now), now)
    stream = state.stream
    state = replace(state, stream=None)
    playing = state.running
    if playing and (playing.next_at <= now or playlists.is_joined(playing)):
        stepped = playlists.step(offer, state, playing, now)
        state = start_transitions(offer, state, replace(stepped, transition_s=0), now)
    power_on = offer.strip.power_on
    if power_on == "off" or (power_on == "on" and not state.lit):
        switch = {"state": power_on.upper(), "transition": 0}
        state = commands.obey(offer, state, offer.strip.id, switch, now)
    if stream and power_on != "on":
        awaited = replace(stream, protocol=None, awaited_until=now + STREAM_RETURN_S)
        return replace(state, stream=awaited, heard=())
    return replace(state, heard=())


def refit(offer: Offer, state: StripState, now: float) -> StripState:
    """The state, made to fit a strip whose shape, effects or palettes may have changed."""
    fades = {
        zone: {
            name: replace(
                fade, origin=tuple((offer.fit_look(old), share) for old, share in fade.origin)
            )
            for name, fade in state.fades[before].items()
        }
        for zone, before in zones.forerunners(offer, state.looks).items()
        if before in state.fades
    }
    state = _refitted(offer, state)
    stream = state.stream
    state = replace(
        state,
        fades=fades,
        stream=stream and replace(_refitted(offer, stream), fades={}),
        presets={name: zones.placed(offer, looks) for name, looks in state.presets.items()},
        timers={light: each for light, each in state.timers.items() if light in offer.lights},
        overlays=tuple(each for each in state.overlays if overlays.fits(offer, each)),
    )
    return start_transitions(offer, state, state, now, Named(offer.zones, ()))


def _refitted(offer: Offer, layer: AnyLayer) -> AnyLayer:
    """A dark strip is fitted as the next ON would light it."""
    if layer.lit or not layer.looks:
        return replace(layer, looks=zones.fit(offer, layer.looks))
    last_lit = layer.last_lit if layer.resumes and layer.last_lit else layer.looks
    lit = zones.fit(offer, {z: replace(look, on=z in last_lit) for z, look in layer.looks.items()})
    return replace(
        layer,
        looks={zone: replace(look, on=False) for zone, look in lit.items()},
        last_lit=frozenset(zone for zone in lit if lit[zone].on and layer.last_lit),
    )


def next_due(state: StripState) -> float:
    """When `tick` next has something to do."""
    times = [state.checkpoint_at, *(overlay.end for overlay in state.overlays)]
    times += [t.dims_at if state.at < t.dims_at else t.end for t in state.timers.values()]
    if running := state.running:
        times.append(running.next_at)
    return min(*times, state.stream.awaited_until if state.stream else math.inf)


def tick(offer: Offer, state: StripState, now: float) -> StripState:
    """Ends the overlays and timers that have run out, and steps the playlist."""
    after = replace(state, overlays=tuple(each for each in state.overlays if each.end > now))
    named = None
    if after.stream and after.stream.awaited_until <= now:
        after = replace(after, stream=None)
    if after.running and after.running.next_at <= now:
        after = playlists.step(offer, after, after.running, now)
        named = Named(offer.zones, ("picture",)) if after.playing else None
    for light, timer in state.timers.items():
        if timer.end <= now:
            off = {"state": "OFF", "off_after": 0, "transition": 0}
            after = commands.change(
                offer, timers.put_to_sleep(offer, after, light), light, off, now
            )
    return start_transitions(offer, state, after, now, named)


def clock_checked(offer: Offer, state: StripState, wall_s: float, now: float) -> StripState:
    """Puts joined lights back in step after the wall clock was set, or has reached their epoch."""
    joined = any(look.join for look in state.looks.values())
    if wall_s == state.wall_s and not joined:
        return state
    after = replace(state, wall_s=wall_s, transition_s=offer.strip.transition_s)
    if wall_s != state.wall_s and after.playing and playlists.is_joined(after.playing):
        after = replace(after, playing=replace(after.playing, next_at=now))
    return start_transitions(offer, state, after, now)


def stream_changed(state: StripState, protocol: str | None) -> StripState:
    """A new stream starts as sent: all lit, at full brightness."""
    if protocol is None:
        return replace(state, stream=timers.paused_stream(state), heard=())
    looks = {zone: Look(on=True, place=look.place) for zone, look in state.looks.items()}
    stream = state.stream or Stream(looks=looks, protocol=None)
    stream = replace(stream, protocol=protocol, paused=False, awaited_until=math.inf)
    return replace(state, stream=stream, heard=())


def effect_failed(offer: Offer, state: StripState, effect: str, now: float) -> StripState:
    """Shows the solid colour wherever this effect was."""
    looks = {
        zone: replace(look, effect=NO_EFFECT) if look.effect == effect else look
        for zone, look in state.looks.items()
    }
    return start_transitions(offer, state, replace(state, looks=looks, transition_s=0), now)
