"""What a command on `set` does to a strip's state."""

from dataclasses import replace

from edge_agent.errors import CommandError
from edge_agent.lights import areas, fades, group, overlays, playlists, presets, scenes
from edge_agent.lights.look import MIXED
from edge_agent.lights.offer import Offer, need_effect, without
from edge_agent.lights.payloads import Values
from edge_agent.lights.reading import look_of
from edge_agent.lights.restyle import check_join
from edge_agent.lights.state import StripState, Timer
from edge_agent.lights.tints import color_for
from edge_agent.lights.transitions import Named, start_transitions

_STRIP_KEYS = ("preset", "playlist", "allow_streams", "clock_format", "text")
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
}


def obey(offer: Offer, state: StripState, light: str, values: Values, now: float) -> StripState:
    """The state after a checked command to one light. Raises `CommandError` to refuse it."""
    if light != offer.strip.id and (key := next((k for k in _STRIP_KEYS if k in values), None)):
        raise CommandError(f'{key}: belongs to the strip; send it to "{offer.strip.id}"')
    check_join(offer, light, values)
    values = _plain(offer, state, light, values)
    if "flash" in values:
        flashing = overlays.flash(offer, state, light, values, now)
        if values.get("state") != "OFF":
            return start_transitions(offer, state, flashing, now)
        state, values = flashing, {"state": "OFF", "transition": 0}  # it blinks, and ends off

    heard = areas.with_heard(state, light, values, now)
    after, lights = state, [light]
    if len(heard) == len(offer.lights) > 1:  # every light has now had this command
        after, lights = areas.rewound(state, heard[0].before), list(offer.lights)
    for each in lights:
        after = apply(offer, after, each, values, now)
    named = Named(offer.zones_of(lights[0]), _named(offer, state, light, values, now))
    return replace(start_transitions(offer, state, after, now, named), heard=heard)


def apply(offer: Offer, state: StripState, light: str, values: Values, now: float) -> StripState:
    """The new looks, and what becomes of the stream, the playlist and the timers.."""
    is_strip = light == offer.strip.id
    state = replace(
        state,
        transition_s=values.get("transition", offer.strip.transition_s),
        allow_streams=values.get("allow_streams", state.allow_streams),
        clock_format=values.get("clock_format", state.clock_format),
    )
    if is_strip and values.get("state") == "OFF":
        state = overlays.clear_screen(state)
    if state.stream and state.allow_streams:
        state, values = _over_stream(offer, state, light, values)
    if is_strip:
        state, values = _bring_back(offer, state, values, now)
    changed = group.change(offer, state, light, values)
    if state.playing:
        playing = playlists.follow(offer, state, changed, light, values, now)
        changed = replace(changed, playing=playing)
    return _timed(offer, changed, light, values, now)


def _plain(offer: Offer, state: StripState, light: str, values: Values) -> Values:
    """The command with one way to say each thing: ON or OFF, and an effect by its proper name."""
    values = dict(values)
    if values.get("brightness") == 0:
        del values["brightness"]
        values["state"] = "OFF"
    elif values.get("state") == "TOGGLE":
        values["state"] = "OFF" if look_of(offer, state, light).on else "ON"
    if "color" in values:
        values["color"] = color_for(offer.strip, values["color"])
    if values.get("text") == "" and state.playlist:
        del values["text"]  # any text that shows belongs to the playlist, so it stays
    if name := values.get("effect"):
        saved = _saved_names(offer, state, values)
        known = without(offer.effect_names, saved)
        if light == offer.strip.id:
            known += [*saved, MIXED]
        values["effect"] = need_effect(name, known)
    return values


def _saved_names(offer: Offer, state: StripState, values: Values) -> list[str]:
    """The presets and playlists that go by `effect`, which is all that some assistants can send.

    They win over an effect that a later release gave the same name. But no light reports a preset
    as its effect, so a scene that sends such a name back means the effect.
    """
    replay = scenes.is_replay(values)
    return [*without(state.presets, offer.effect_names if replay else ()), *state.playlists]


def _named(offer: Offer, state: StripState, light: str, values: Values, now: float) -> set[str]:
    """The properties that a command asks for, whether or not it changes them."""
    if values.keys() & {"preset", "playlist"} or values.get("effect") in state.presets:
        return set(fades.PROPERTIES)
    named = {_PROPERTY_OF[key] for key in values if key in _PROPERTY_OF}
    if values.get("state") == "OFF":
        named.add(fades.LEVEL)
    follows_strip = light != offer.strip.id and areas.recent(state, now)
    if follows_strip and scenes.repeats(values, look_of(offer, state, light)):
        # A scene has just restored this segment through the strip's light. Its command to the
        # segment itself must not restart an effect that has ended, such as a sunset.
        named.discard("picture")
    return named


def _over_stream(
    offer: Offer, state: StripState, light: str, values: Values
) -> tuple[StripState, Values]:
    """Switches and dims the stream. Returns the command as it applies to the looks beneath."""
    assert state.stream
    switching: Values = {key: values[key] for key in ("state", "brightness") if key in values}
    look = look_of(offer, state, light)
    if scenes.repeats(values, look):
        # An undimmed stream reports the brightness of the look beneath. A scene that sends that
        # back must not dim the stream to it.
        del switching["brightness"]
    if state.shown_stream and look.on and group.adjusts(values) and values.get("state") == "ON":
        # Home Assistant sends ON with every slider. It must not turn on the looks beneath.
        del switching["state"]
        values = {key: value for key, value in values.items() if key != "state"}
    return replace(state, stream=group.change(offer, state.stream, light, switching)), values


def _bring_back(
    offer: Offer, state: StripState, values: Values, now: float
) -> tuple[StripState, Values]:
    """Brings the preset, playlist or scene that a command names. Returns the keys left to apply."""
    effect = values.get("effect")
    names_saved = effect is not None and effect in (MIXED, *_saved_names(offer, state, values))
    preset = effect if names_saved and effect in state.presets else values.get("preset")
    used = {"effect"} if names_saved else set()

    if scenes.is_replay(values) and not preset:
        recalled = scenes.recall(offer, state, values, now)
        if recalled or names_saved:
            used |= {"effect", *_SUMMARY_KEYS}
        state = recalled or state
    elif effect == MIXED:
        used |= _SUMMARY_KEYS  # they sum up zones that differ, and would make them all alike
    if preset:
        state = presets.recall(offer, state, preset)
    started = state.playing and state.playing.name
    if "playlist" in values:
        state = playlists.play(offer, state, values["playlist"], now, values.get("join"))
    elif effect and effect in state.playlists and effect != started:
        state = playlists.play(offer, state, effect, now, values.get("join"))

    # What was brought says which zones are lit, so ON is dropped, unless it resumes a playlist.
    brought = used or preset or (state.running and "playlist" in values)
    resumes = state.playing and not state.running and effect in state.playlists
    if brought and values.get("state") == "ON" and not resumes:
        used.add("state")
    return state, {key: value for key, value in values.items() if key not in used}


def _timed(offer: Offer, state: StripState, light: str, values: Values, now: float) -> StripState:
    """Starts a sleep timer, and drops those that are cancelled with 0 or whose light is off."""
    if not (timers := dict(state.timers)) and "off_after" not in values:
        return state
    if "off_after" in values:
        timers[light] = Timer(start=now, end=now + values["off_after"])
    return replace(
        state,
        timers={
            each: timer
            for each, timer in timers.items()
            if timer.start < timer.end and (state.playlist or look_of(offer, state, each).on)
        },
    )
