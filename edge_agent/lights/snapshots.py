"""A light's whole look as one text, which it reports as `look` and takes back in a command.

The text holds all that it needs, paintings too. So a scene that keeps it works for as long as the
scene exists, and the agent has nothing to remember.
"""

import math
from dataclasses import replace
from typing import Any

from edge_agent.lights import description, playlists, zones
from edge_agent.lights.description import Snapshot
from edge_agent.lights.look import OVER_S, Clock, Look, pace
from edge_agent.lights.offer import Offer
from edge_agent.lights.payloads import Values
from edge_agent.lights.state import Looks, StripState

_DETOUR_S = 600  # a sunset goes on if it is brought back within this time of its end


def take(offer: Offer, state: StripState, light: str) -> str:
    """A light's `look`. The text does not change with time, except when an effect ends."""
    own = {zone: state.looks[zone] for zone in offer.zones_of(light)}
    data: dict[str, Any] = {
        "version": description.VERSION,
        "looks": {zone: look.reachable() for zone, look in own.items()},
        "began": {
            zone: None
            if look.clock.read(state.at) >= offer.lengths_s[look.effect]
            else round(look.clock.reaches(0) + state.wall_s, 2)
            for zone, look in own.items()
            if look.on and look.clock and look.effect in offer.lengths_s
        },
    }
    if state.stream and state.shown_stream:
        data["stream"] = {zone: state.stream.looks[zone] for zone in own}
    essence: object = data
    if (playing := state.running) and light == offer.strip.id:
        data["playing"] = replace(playing, next_at=0)
        if playlists.is_joined(playing):  # the clock says which preset shows, so any step will do
            essence = playing.name, playing.held, playing.dark, data.get("stream")
    packed: str = offer.kept(("look", light), essence, lambda _: description.pack(data))
    return packed


def restore(offer: Offer, state: StripState, light: str, values: Values, now: float) -> StripState:
    """The state with the command's `look` on the light."""
    snapshot: Snapshot = values["look"]
    sent_at = values.get("sent_at", now + state.wall_s)
    saved = dict(snapshot.looks)
    for zone, began in snapshot.began.items():
        if zone in saved:
            saved[zone] = _resumed(offer, state, saved[zone], began, now, sent_at)
    stream = state.stream
    if stream and state.allow_streams:
        switched = {
            zone: Look(on=look.on, brightness=look.brightness, place=look.place)
            for zone, look in _laid(offer, light, snapshot.stream or saved).items()
        }
        stream = replace(stream, looks={**stream.looks, **switched})
    restored = replace(
        state,
        looks={**state.looks, **_laid(offer, light, saved)},
        last_lit=state.lit or state.last_lit,
        stream=stream,
        playing=None,
    )
    if snapshot.playing and light == offer.strip.id:
        return playlists.resume(offer, restored, snapshot.playing, now)
    return restored


def _laid(offer: Offer, light: str, saved: Looks) -> Looks:
    """The light's own zones. A look of one zone fills the light, wherever that lies now."""
    if len(saved) == 1:
        (look,) = saved.values()
        saved = {light: replace(look, place=offer.place(light))}
    fitted = zones.fit(offer, saved)
    return {zone: fitted[zone] for zone in offer.zones_of(light)}


def _resumed(
    offer: Offer, state: StripState, look: Look, began: float | None, now: float, sent_at: float
) -> Look:
    """An effect with an end stays ended, goes on after a doorbell, or else starts anew."""
    if began is None:
        return replace(look, clock=Clock(since=now, rate=pace(look.speed), offset_s=OVER_S))
    clock = Clock(since=began - state.wall_s, rate=pace(look.speed))
    end = clock.reaches(offer.lengths_s.get(look.effect, -math.inf))
    # Whether the light is dark can differ between joined lights, which must all decide alike.
    if (state.lit or look.join) and now < end + _DETOUR_S:
        return replace(look, clock=clock)
    return replace(look, join=look.join and replace(look.join, epoch=sent_at))
