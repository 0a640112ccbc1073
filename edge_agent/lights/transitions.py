"""Works out what a change of looks sets under way: fades, effect clocks and checkpoints."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from operator import attrgetter

from edge_agent.lights import fades, memory
from edge_agent.lights.look import OVER_S, Clock, Look, pace
from edge_agent.lights.offer import Offer
from edge_agent.lights.state import AnyLayer, Layer, StripState

# A timer or effect that lasts longer than this has its progress saved, to outlast a power cut.
# That is done at each tenth of its way, but no more often than this.
CHECKPOINT_S = 10
FADE_CHECKPOINT_S = 100  # the same for a fade: Adaptive Lighting sends shorter ones all day
_AHEAD_S = 0.1  # how far the sender's clock may be ahead of ours, though both follow NTP


@dataclass(frozen=True)
class Named:
    """The zones and properties that a change asked for, whether or not it changed them."""

    zones: Collection[str] = ()
    properties: Collection[str] = fades.PROPERTIES


def start_transitions(
    offer: Offer, before: StripState, after: StripState, now: float, named: Named | None = None
) -> StripState:
    """`after`, with all that takes the strip there from `before`."""
    named, duration_s = named or Named(), after.transition_s
    if (after.timers, after.relit) != (before.timers, before.relit):
        before = _caught_dimming(offer, before, after, now)
    state = _set_going(offer, before, _by_wall_clock(after, now), named, duration_s, now)
    stream = after.stream
    if stream and before.stream:
        stream = _set_going(offer, before.stream, stream, named, duration_s, now)
    state = replace(state, at=now, heard=(), stream=stream)
    return replace(
        state,
        memories=memory.remembering(offer, state, now),
        checkpoint_at=_next_checkpoint(offer, state, now),
    )


def _caught_dimming(offer: Offer, before: StripState, after: StripState, now: float) -> StripState:
    """`before`, with a fade up from the level that a sleep timer had dimmed each zone to."""

    def caught(layer: AnyLayer) -> AnyLayer:
        going = dict(layer.fades)
        for zone, look in layer.looks.items():
            old, new = (each.dimming(zone, offer.strip.id, now) for each in (before, after))
            if old < new:
                level = fades.level_at(look, going.get(zone, {}), now) * old / new
                fade = fades.level_fade(level, now, now + after.transition_s)
                going[zone] = {**going.get(zone, {}), fades.LEVEL: fade}
        return replace(layer, fades=going)

    return replace(caught(before), stream=before.stream and caught(before.stream))


def _by_wall_clock(state: StripState, now: float) -> StripState:
    """Gives each joined effect its clock. One that has not begun by our wall clock runs freely."""
    looks = dict(state.looks)
    for zone, look in state.looks.items():
        if look.join and look.moves and (since := look.join.epoch - state.wall_s) <= now + _AHEAD_S:
            clock = Clock(since=since, rate=pace(look.speed))
            looks[zone] = look if look.clock == clock else replace(look, clock=clock)
    return state if all(looks[z] is state.looks[z] for z in looks) else replace(state, looks=looks)


def _set_going(
    offer: Offer, before: Layer, after: AnyLayer, named: Named, duration_s: float, now: float
) -> AnyLayer:
    """Gives each zone that was changed or named its effect's clock, and then its fades."""
    looks, going = dict(after.looks), dict(before.fades)
    touched = [
        zone for zone in looks if looks[zone] is not before.looks[zone] or zone in named.zones
    ]
    if not touched:
        return after if after.fades is before.fades else replace(after, fades=before.fades)
    carried = {}  # by zone: the clock that its effect would carry on with
    for zone in touched:
        old, look = before.looks[zone], looks[zone]
        again = zone in named.zones and "picture" in named.properties
        showing = fades.level_at(old, going.get(zone, {}), now) > 0
        carried[zone] = _carried(offer, old, look, now, again=again, showing=showing)
        # A clock that came with the new look wins. A scene brings one, and so does a join.
        brought = look.clock if look.join or look.clock is not old.clock else None
        clock = brought or carried[zone] or Clock(since=now, rate=1)
        clock = clock.at_rate(pace(look.speed), now)
        if old.held_s is not None and not (look.paused or brought) and carried[zone]:
            clock = Clock(since=now, rate=clock.rate, offset_s=old.held_s)  # on from the pause
        looks[zone] = replace(look, clock=clock if look.moves else None)
    for zone in touched:
        look = looks[zone] = _held(_in_step(looks[zone], looks.values(), now), now)
        going[zone] = fades.aim(
            before.looks[zone],
            going.get(zone, {}),
            look,
            named=named.properties if zone in named.zones else (),
            restarted=look.clock != carried[zone]
            or before.looks[zone].held_s not in (None, look.held_s),
            duration_s=duration_s,
            now=now,
        )
    return replace(after, looks=looks, fades={zone: each for zone, each in going.items() if each})


def _carried(
    offer: Offer, old: Look, look: Look, now: float, *, again: bool, showing: bool
) -> Clock | None:
    """An effect that shows carries on. One that has ended stays so, until it is asked for again."""
    if not old.clock or old.picture != look.picture:
        return None
    clock = old.clock.at_rate(pace(look.speed), now)
    if clock.offset_s >= OVER_S and old.effect in offer.lengths_s:
        return None if again else clock
    if not showing:
        return None
    if clock.read(now) < offer.lengths_s.get(old.effect, math.inf):
        return clock
    if again:
        return None
    # The clock keeps running while the light is off. Marking it tells the next ON that the effect
    # had ended before the light went off.
    return replace(clock, offset_s=OVER_S) if old.on and not look.on else clock


def _held(look: Look, now: float) -> Look:
    """A pause notes the effect's time, so that a scene or a restart shows the same picture."""
    if not (look.paused and look.clock):
        return replace(look, held_s=None)
    return look if look.held_s is not None else replace(look, held_s=look.clock.read(now))


def _in_step(look: Look, others: Collection[Look], now: float) -> Look:
    """The parts of a strip-wide effect share one clock: that of the longest running."""
    if not (look.on and look.whole and look.clock):
        return look
    kind = attrgetter("picture", "speed", "paused")
    clocks = [o.clock for o in others if o.on and o.clock and kind(o) == kind(look)]
    clock = max(clocks, key=lambda each: each.read(now))
    return look if clock is look.clock else replace(look, clock=clock)


def _next_checkpoint(offer: Offer, state: StripState, now: float) -> float:
    """When the progress of what is under way is next to be saved."""
    due = [
        min(end, now + max(least_s, (end - start) / 10))
        for start, end, least_s in _under_way(offer, state)
        if now < end and end - start > least_s
    ]
    return min([state.checkpoint_at if now < state.checkpoint_at else math.inf, *due])


def _under_way(offer: Offer, state: StripState) -> Iterator[tuple[float, float, float]]:
    """The start, end and saving interval of each thing that a restart must carry on with."""
    for timer in state.timers.values():
        yield timer.start, timer.end, CHECKPOINT_S
    if playing := state.running:
        playlist = state.playlists[playing.name]
        if not playlist.repeat:
            end = playing.next_at + len(playing.to_come) * playlist.duration_s
            yield end - len(playlist.presets) * playlist.duration_s, end, CHECKPOINT_S
        return  # saving the fades of each of its steps would wear the SD card out
    for zone, look in state.looks.items():
        for fade in state.fades.get(zone, {}).values():
            yield fade.start, fade.end, FADE_CHECKPOINT_S
        if look.on and look.clock and look.effect in offer.lengths_s:
            end = look.clock.reaches(offer.lengths_s[look.effect])
            yield look.clock.reaches(0), end, CHECKPOINT_S
