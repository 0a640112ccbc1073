"""Presets, and the playlists that step through them."""

import random
from dataclasses import replace

from edge_agent.checks import fold, quote
from edge_agent.errors import CommandError
from edge_agent.lights.look import MIXED, NO_EFFECT, PAINTING, TEXT, Look
from edge_agent.lights.offer import Offer, find, need
from edge_agent.lights.payloads import Values
from edge_agent.lights.state import Playing, Playlist, StripState

MAX_PRESETS = 100
MAX_PLAYLISTS = 32


def save_preset(offer: Offer, state: StripState, values: Values) -> StripState:
    name = find(values["name"], state.presets)
    name = name or _new_name(offer, state, values["name"], len(state.presets), MAX_PRESETS)
    return replace(state, presets={**state.presets, name: state.looks})


def delete_preset(_: Offer, state: StripState, values: Values) -> StripState:
    name = need("preset", values["name"], state.presets)
    for title, playlist in state.playlists.items():
        if name in playlist.presets:
            raise CommandError(
                f"the playlist {quote(title)} uses {quote(name)}; change or delete that first"
            )
    return replace(state, presets={k: v for k, v in state.presets.items() if k != name})


def save_playlist(offer: Offer, state: StripState, values: Values) -> StripState:
    name = find(values["name"], state.playlists)
    name = name or _new_name(offer, state, values["name"], len(state.playlists), MAX_PLAYLISTS)
    playlist = Playlist(
        presets=tuple(need("preset", preset, state.presets) for preset in values["presets"]),
        duration_s=values.get("duration", Playlist.duration_s),
        transition_s=values.get("transition"),
        shuffle=values.get("shuffle", Playlist.shuffle),
        repeat=values.get("repeat", Playlist.repeat),
    )
    playing = state.playing
    if playing and playing.name == name:
        playing = replace(playing, to_come=_round(playlist, playing.showing))
    return replace(state, playlists={**state.playlists, name: playlist}, playing=playing)


def delete_playlist(_: Offer, state: StripState, values: Values) -> StripState:
    name = need("playlist", values["name"], state.playlists)
    return replace(
        state,
        playlists={k: v for k, v in state.playlists.items() if k != name},
        playing=None if state.playing and state.playing.name == name else state.playing,
    )


def _new_name(offer: Offer, state: StripState, name: str, count: int, most: int) -> str:
    if count >= most:
        raise CommandError(f"a strip keeps at most {most} of these; delete one first")
    # All of them share the light's list of effects. The last two mean "no value" to a select.
    others = [*offer.effect_names, MIXED, *state.presets, *state.playlists]
    if not fold(name) or find(name, [*others, "unknown", "unavailable"]):
        raise CommandError(
            f"{quote(name)} is the name of an effect, preset or playlist, or reserved; "
            "choose another"
        )
    return name


def recall(offer: Offer, state: StripState, name: str) -> StripState:
    looks = offer.fit(state.presets[need("preset", name, state.presets)])
    return replace(state, looks=looks, resume=frozenset(), playing=None)


def active_preset(state: StripState) -> str | None:
    """The preset that looks like the strip does now. Being derived, it can't contradict it."""
    if not state.presets:
        return None
    showing = {zone: _visible(look) for zone, look in state.looks.items()}
    stepped_to = [state.playing.showing] if state.playing and state.playing.showing else []
    for name in [*stepped_to, *reversed(list(state.presets))]:
        saved = state.presets.get(name, {})
        if all(zone in saved and _visible(saved[zone]) == showing[zone] for zone in showing):
            return name
    return None


def _visible(look: Look) -> tuple[object, ...]:
    if not look.on:
        return ()
    details = {NO_EFFECT: (), PAINTING: look.painting, TEXT: (look.text, look.speed)}
    knobs = (look.speed, look.intensity, look.palette)
    return look.brightness, look.tint, look.effect, details.get(look.effect, knobs)


def play(offer: Offer, state: StripState, name: str, now: float) -> StripState:
    name = need("playlist", name, ["off", *state.playlists])
    if name == "off":
        return replace(state, playing=None)
    playing = Playing(name=name, to_come=_round(state.playlists[name], None), next_at=now)
    return replace(step(offer, state, playing, now), transition_s=state.transition_s)


def step(offer: Offer, state: StripState, playing: Playing, now: float) -> StripState:
    playlist = state.playlists[playing.name]
    if not playing.to_come and not playlist.repeat:
        return replace(state, playing=None)
    preset, *to_come = playing.to_come or _round(playlist, playing.showing)
    fade_s = playlist.transition_s
    return replace(
        recall(offer, state, preset),
        transition_s=offer.strip.transition_s if fade_s is None else fade_s,
        playing=replace(
            playing, showing=preset, to_come=tuple(to_come), next_at=now + playlist.duration_s
        ),
    )


def _round(playlist: Playlist, showing: str | None) -> tuple[str, ...]:
    order = list(playlist.presets)
    if playlist.shuffle:
        random.shuffle(order)
        if order[0] == showing:
            order.reverse()
    return tuple(order)
