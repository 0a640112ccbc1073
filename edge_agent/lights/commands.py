"""What a command on `set` does to a strip's state."""

from dataclasses import replace

from edge_agent.checks import fold
from edge_agent.errors import CommandError
from edge_agent.lights import overlays, presets
from edge_agent.lights.group import look_of, together
from edge_agent.lights.look import MIXED, NO_EFFECT
from edge_agent.lights.offer import Offer, find, need
from edge_agent.lights.payloads import Values
from edge_agent.lights.restyle import restyle
from edge_agent.lights.state import StripState

_STRIP_KEYS = ("preset", "playlist", "allow_streams", "text")
_LOOK_KEYS = {
    "brightness",
    "color",
    "color_temp",
    "effect",
    "speed",
    "intensity",
    "palette",
    "text",
}


def obey(offer: Offer, state: StripState, light: str, values: Values, now: float) -> StripState:
    if "flash" in values:
        return overlays.flash(offer, state, light, values, now)
    state = replace(state, transition_s=values.get("transition", offer.strip.transition_s))
    if light != offer.strip.id:
        if key := next((key for key in _STRIP_KEYS if key in values), None):
            raise CommandError(f'{key}: belongs to the strip; send it to "{offer.strip.id}"')
        return _set(offer, state, light, values, _power(offer, state, light, values))

    on = _power(offer, state, light, values)
    values = _effect_as_preset(offer, state, values)
    if "allow_streams" in values:
        state = replace(state, allow_streams=values["allow_streams"])
    if on is not None:
        state = replace(state, stream_muted=not on and state.stream is not None)
    if on is False:
        state = overlays.clear_screen(state)
    if fold(values.get("effect", "")) == fold(MIXED):
        return _back_to_mix(offer, state, values)
    if "preset" in values:
        state = presets.recall(offer, state, values["preset"])
    if "playlist" in values:
        state = presets.play(offer, state, values["playlist"], now)
    if "preset" in values or ("playlist" in values and state.playing):
        # A preset says which zones are lit, and the command's other keys only adjust it.
        adjusted = _set(offer, state, light, values, None if on else on)
        return adjusted if on is False else replace(adjusted, playing=state.playing)
    return _set(offer, state, light, values, on)


def _power(offer: Offer, state: StripState, light: str, values: Values) -> bool | None:
    if values.get("brightness") == 0:
        return False
    if values.get("state") == "TOGGLE":
        streaming = light == offer.strip.id and state.shown_stream
        return not (streaming or look_of(offer, state, light).on)
    return {"ON": True, "OFF": False}.get(values.get("state", ""))


def _effect_as_preset(offer: Offer, state: StripState, values: Values) -> Values:
    """Presets and playlists go by `effect` too, which is all that some assistants can send."""
    name = values.get("effect")
    if name is None or find(name, [*offer.effect_names, MIXED]):
        return values
    name = need("effect", name, [*offer.effect_names, *state.presets, *state.playlists])
    rest = {key: value for key, value in values.items() if key != "effect"}
    return rest | {"preset" if name in state.presets else "playlist": name}


def _set(
    offer: Offer, state: StripState, light: str, values: Values, on: bool | None
) -> StripState:
    if on is None and not values.keys() & _LOOK_KEYS:
        return state
    zones = offer.zones_of(light)
    is_strip = light == offer.strip.id
    lit = frozenset(zone for zone, look in state.looks.items() if look.on)
    # A plain "on" undoes a plain "off", also when only some zones were lit.
    resuming = is_strip and not lit and state.resume and not values.keys() & _LOOK_KEYS
    looks = dict(state.looks)
    for zone in zones:
        before = looks[zone]
        look = restyle(offer, before, values)
        if look.effect != before.effect or (is_strip and "effect" in values):
            look = replace(look, whole=is_strip or look.effect == NO_EFFECT)
        if on is not None:
            look = replace(look, on=on and (not resuming or zone in state.resume))
        looks[zone] = look
    if looks == state.looks:
        return replace(state, looks=looks, playing=None if on is False else state.playing)
    resume = lit if is_strip and not on else frozenset()
    was_mix = is_strip and len(lit) == len(looks) and together(state.looks).effect == MIXED
    return replace(
        state,
        looks=looks,
        resume=state.resume if on is None or (not on and not lit) else resume,
        last_mix=state.looks if was_mix else state.last_mix,
        playing=None,
    )


def _back_to_mix(offer: Offer, state: StripState, values: Values) -> StripState:
    """A scene replays the summary of zones that differed, in any order with their own lights.

    So the summary is never spread over the zones. It only brings back the very mix that it
    describes, for a scene that holds the strip's light alone.
    """
    if state.last_mix is None or together(state.looks).effect == MIXED:
        return state
    summary = together(state.last_mix)
    asked = restyle(offer, summary, values | {"effect": NO_EFFECT})
    if (asked.brightness, asked.tint) != (summary.brightness, summary.tint):
        return state
    return replace(state, looks=state.last_mix, playing=None)
