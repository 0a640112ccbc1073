"""What a command on `set` does to a strip's state. `obey` has its whole way."""

from dataclasses import replace

from edge_agent.checks import section
from edge_agent.errors import CommandError
from edge_agent.lights import (
    description,
    fades,
    group,
    memory,
    overlays,
    playlists,
    presets,
    ready,
    snapshots,
    timers,
)
from edge_agent.lights.look import MIXED
from edge_agent.lights.offer import Offer, find, need_effect, needs_matrix, without
from edge_agent.lights.payloads import Values, checked
from edge_agent.lights.reading import look_of
from edge_agent.lights.restyle import check_join
from edge_agent.lights.state import Heard, StripState
from edge_agent.lights.tints import color_for
from edge_agent.lights.transitions import Named, start_transitions

_AT_ONCE_S = 0.5  # the longest gap between two commands that belong together
_STRIP_KEYS = ("preset", "playlist", "allow_streams", "clock_format", "text")
_WHOLE_LOOK_KEYS = {"look", "preset", "playlist"}
_SUMMARY_KEYS = {"brightness", "color", "color_temp"}  # with `effect`, what a scene sends back
_PROPERTY_OF = {  # by key of a command
    "brightness": fades.LEVEL,
    "color": "tint",
    "color_temp": "tint",
    "effect": "picture",
    "text": "picture",
    "intensity": "intensity",
    "palette": "palette",
    "colors": "palette",
    "size": "spacing",
    "gap": "spacing",
    "background": "background",
}
_look = section({"look": description.snapshot})


def obey(offer: Offer, state: StripState, light: str, values: Values, now: float) -> StripState:
    """The state after a command to one light. Raises `CommandError` to refuse it."""
    # 1. Check it against what this light has.
    values = _checked(offer, state, light, values)
    if "flash" in values:
        flashing = overlays.flash(offer, state, light, values, now)
        if values.get("state") != "OFF":
            return start_transitions(offer, state, flashing, now)
        state, values = flashing, {"state": "OFF", "transition": 0}  # it blinks, and ends off

    # 2. Resolve the target. For an area, Home Assistant sends the same to the strip and to each
    # segment, in no set order. Once all have had it, it is done again, from the strip down.
    heard = _heard(state, light, values, now)
    after, lights = state, [light]
    if len(heard) == len(offer.lights) > 1:
        after, lights = _rewound(state, heard[0].before), list(offer.lights)

    # 3. Change the looks.
    for each in lights:
        after = change(offer, after, each, values, now)

    # 4. Start the fades.
    named = Named(offer.zones_of(lights[0]), _named(values))
    return replace(start_transitions(offer, state, after, now, named), heard=heard)


def _checked(offer: Offer, state: StripState, light: str, values: Values) -> Values:
    """Checks a command, and returns it in a standard form with properly spelt names."""
    values = _with_ready_look(offer, state, values)
    if light != offer.strip.id and (key := next((k for k in _STRIP_KEYS if k in values), None)):
        raise CommandError(f'{key}: belongs to the strip; send it to "{offer.strip.id}"')
    check_join(offer, light, values)
    values = dict(values)
    if values.get("brightness") == 0:
        del values["brightness"]
        values["state"] = "OFF"
    elif values.get("state") == "TOGGLE":
        values["state"] = "OFF" if look_of(offer, state, light).on else "ON"
    if "color" in values:
        values["color"] = color_for(offer.strip, values["color"])
    if "look" in values:
        values |= checked(_look, {"look": values["look"]})
    if values.get("text") == "" and state.playlist:
        del values["text"]  # any text that shows belongs to the playlist, so it stays
    if "effect" in values:
        values |= _effect_key(offer, state, light, values.pop("effect"), values)
    return values


def _with_ready_look(offer: Offer, state: StripState, values: Values) -> Values:
    """Expands a ready look given as `preset` or `effect`, unless something else has its name."""
    effects = (*state.presets, *state.playlists, *offer.effect_names, *offer.unfit)
    for key, rivals in (("preset", state.presets), ("effect", effects)):
        if key in values and (name := find(values[key], ready.NAMES)) and not find(name, rivals):
            return ready.expanded(name, {k: v for k, v in values.items() if k != key})
    return values


def _effect_key(offer: Offer, state: StripState, light: str, name: str, rest: Values) -> Values:
    """What `effect` stands for. Some assistants can reach a preset or playlist in no other way.

    Those win over an effect that a later release gave the same name. But no light reports a preset
    as its effect, so a scene that sends such a name back means the effect.
    """
    replay = memory.is_replay({**rest, "effect": name})
    saved = without(state.presets, offer.effect_names if replay else ())
    known = without(offer.effect_names, [*saved, *state.playlists])
    if light == offer.strip.id:
        known += [*saved, *state.playlists, MIXED]
    if (unfit := find(name, offer.unfit)) and not find(name, known):
        if rest.keys() <= {"transition", "join", "sent_at"}:
            raise needs_matrix(unfit)
        return {}  # the command may be for a group, in which another light can draw it
    effect = need_effect(name, known)
    return {"preset" if effect in saved else "effect": effect}


def _heard(state: StripState, light: str, values: Values, now: float) -> tuple[Heard, ...]:
    """The unbroken run of equal commands to different lights that ends with this one."""
    run = [Heard(light=light, values=values, before=replace(state, heard=()))]
    for earlier in reversed(state.heard if now - state.at <= _AT_ONCE_S else ()):
        if earlier.light == light or earlier.values != values:
            break
        run.insert(0, earlier)
    return tuple(run)


def _rewound(state: StripState, earlier: StripState) -> StripState:
    """The earlier state, but for overlays and the effects' clocks, which have gone on."""
    looks = {
        zone: replace(look, clock=state.looks[zone].clock) for zone, look in earlier.looks.items()
    }
    return replace(earlier, looks=looks, overlays=state.overlays)


def change(offer: Offer, state: StripState, light: str, values: Values, now: float) -> StripState:
    """Where the zones are heading, and what becomes of the stream, the playlist and the timers."""
    state = replace(
        state,
        transition_s=values.get("transition", offer.strip.transition_s),
        allow_streams=values.get("allow_streams", state.allow_streams),
        clock_format=values.get("clock_format", state.clock_format),
    )
    if values.get("state") == "OFF":
        state = overlays.turn_off(offer, state, light)
    if state.timers and values.get("state") != "OFF" and fades.LEVEL in _named(values):
        state = timers.relight(offer, state, light, now)
    # A whole look comes first, and the other keys apply on top of it.
    if "look" in values:
        state, values = snapshots.restore(offer, state, light, values, now), _without_on(values)
    if state.stream and state.allow_streams:
        state, values = _over_stream(offer, state, light, values)
    if light == offer.strip.id:
        state, values = _bring_back(offer, state, values, now)
    after = group.change(offer, state, light, values)
    if state.playing:
        after = replace(after, playing=playlists.follow(offer, state, after, light, values, now))
    return timers.follow(offer, after, light, values, now)


def _over_stream(
    offer: Offer, state: StripState, light: str, values: Values
) -> tuple[StripState, Values]:
    """Switches and dims the stream. Returns the command as it applies to the looks beneath."""
    assert state.stream
    switching: Values = {key: values[key] for key in ("state", "brightness") if key in values}
    look = look_of(offer, state, light)
    if memory.repeats(values, look):
        # An undimmed stream reports the brightness of the look beneath. A scene that sends that
        # back must not dim the stream to it.
        del switching["brightness"]
    if state.shown_stream and look.on and group.adjusts(values) and values.get("state") == "ON":
        # Home Assistant sends ON with every slider. It must not turn on the looks beneath.
        del switching["state"]
        values = _without_on(values)
    return replace(state, stream=group.change(offer, state.stream, light, switching)), values


def _bring_back(
    offer: Offer, state: StripState, values: Values, now: float
) -> tuple[StripState, Values]:
    """Brings the remembered look, preset or playlist that is named. Returns the keys left over."""
    effect, used = values.get("effect"), set()
    if effect == MIXED or effect in state.playlists:
        used.add("effect")
    if effect == MIXED or (used and memory.is_replay(values)):
        used |= _SUMMARY_KEYS  # they sum up zones that differ, and would make them all alike
    if "preset" in values:
        state = presets.recall(offer, state, values["preset"])
    elif recalled := memory.recall(offer, state, values, now):
        state, used = recalled, {"effect", *_SUMMARY_KEYS}
    started = state.playing and state.playing.name
    if "playlist" in values:
        state = playlists.play(offer, state, values["playlist"], now, values.get("join"))
    elif effect and effect in state.playlists and effect != started:
        state = playlists.play(offer, state, effect, now, values.get("join"))

    brought = used or "preset" in values or (state.running and "playlist" in values)
    resumes = state.playing and not state.running and effect in state.playlists
    values = {key: value for key, value in values.items() if key not in used}
    return state, _without_on(values) if brought and not resumes else values


def _without_on(values: Values) -> Values:
    """The command without its ON, for when a look or preset has decided which zones are lit."""
    return {key: value for key, value in values.items() if (key, value) != ("state", "ON")}


def _named(values: Values) -> set[str]:
    """The properties that a command asks for, whether or not it changes them."""
    if values.keys() & _WHOLE_LOOK_KEYS:
        return set(fades.PROPERTIES)
    named = {_PROPERTY_OF[key] for key in values if key in _PROPERTY_OF}
    return named | {fades.LEVEL} if values.get("state") == "OFF" else named
