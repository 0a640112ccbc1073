"""Playlists step through presets."""

import contextlib
import random
from dataclasses import replace

from edge_agent.errors import CommandError
from edge_agent.lights import group, presets
from edge_agent.lights.look import Join
from edge_agent.lights.offer import Offer, find, need
from edge_agent.lights.payloads import STEPS, Values
from edge_agent.lights.state import Held, Playing, Playlist, StripState

MAX_PLAYLISTS = 32
_EARLY_S = 0.1  # a joined playlist's step counts as due this early, as clocks differ a little


def save_playlist(offer: Offer, state: StripState, values: Values) -> StripState:
    name = values["name"]  # a playlist that it replaces takes this spelling
    if (old := find(name, state.playlists)) is None:
        presets.new_name(offer, state, name, len(state.playlists), MAX_PLAYLISTS)
    known = presets.playable(state.presets)
    playlist = Playlist(
        presets=tuple(need("preset", preset, known) for preset in values["presets"]),
        duration_s=values.get("duration", Playlist.duration_s),
        transition_s=values.get("transition"),
        shuffle=values.get("shuffle", Playlist.shuffle),
        repeat=values.get("repeat", Playlist.repeat),
    )
    playing = state.playing
    if playing and playing.name == old:
        playing = replace(playing, name=name, to_come=_round(playlist, playing.showing))
    playlists = {name if key == old else key: each for key, each in state.playlists.items()}
    return replace(state, playlists=playlists | {name: playlist}, playing=playing)


def delete_playlist(_: Offer, state: StripState, values: Values) -> StripState:
    name = need("playlist", values["name"], state.playlists)
    return replace(
        state,
        playlists={k: v for k, v in state.playlists.items() if k != name},
        playing=None if state.playing and state.playing.name == name else state.playing,
    )


def play(
    offer: Offer, state: StripState, name: str, now: float, join: Join | None = None
) -> StripState:
    """Starts a playlist from its first preset. The name "off" stops the one that plays."""
    name = need("playlist", name, ["off", *state.playlists])
    if name == "off":
        return replace(state, playing=None)
    held = ((offer.strip.id, "join", join),) if join else ()
    playing = Playing(
        name=name, to_come=_round(state.playlists[name], None), next_at=now, held=held
    )
    return replace(step(offer, state, playing, now), transition_s=state.transition_s)


def resume(offer: Offer, state: StripState, playing: Playing, now: float) -> StripState:
    """Takes a playlist up where a scene saw it. If it has been deleted, the looks stay."""
    if not (playlist := state.playlists.get(playing.name)):
        return state
    to_come = tuple(each for each in playing.to_come if each in playlist.presets)
    playing = replace(playing, to_come=to_come, next_at=now + playlist.duration_s, paused_at=None)
    if is_joined(playing):
        return replace(step(offer, state, playing, now), transition_s=state.transition_s)
    return replace(state, playing=playing)


def step(offer: Offer, state: StripState, playing: Playing, now: float) -> StripState:
    """Shows the next preset, with what was set by hand laid over it, or ends the playlist."""
    playlist, next_at = state.playlists[playing.name], None
    if (join := _join_of(playing)) and (played_s := now + state.wall_s - join.epoch) > -_EARLY_S:
        # The wall clock says how far it has got, so that all who play it agree.
        steps = int((max(0, played_s) + _EARLY_S) // playlist.duration_s)
        rounds, index = divmod(steps, len(playlist.presets))
        order = _round(playlist, None, random.Random(join.epoch + rounds))
        playing = replace(playing, to_come=order[index:] if playlist.repeat or not rounds else ())
        next_at = join.epoch - state.wall_s + (steps + 1) * playlist.duration_s
    if not playing.to_come and not playlist.repeat:
        return replace(state, playing=None)
    preset, *to_come = playing.to_come or _round(playlist, playing.showing)
    state = presets.recall(offer, state, preset)
    looks = {
        zone: replace(look, on=False) if zone in playing.dark else look
        for zone, look in state.looks.items()
    }
    state = replace(state, looks=looks)
    for light, key, value in playing.held:
        if light in offer.lights:
            with contextlib.suppress(CommandError):  # its palette has been deleted since
                state = group.change(offer, state, light, {key: value})
    fade_s = playlist.transition_s
    return replace(
        state,
        transition_s=offer.strip.transition_s if fade_s is None else fade_s,
        playing=replace(
            playing,
            showing=preset,
            to_come=tuple(to_come),
            next_at=next_at or now + playlist.duration_s,
        ),
    )


def follow(
    offer: Offer, before: StripState, after: StripState, light: str, values: Values, now: float
) -> Playing | None:
    """What a command leaves of the playlist.

    A new colour, effect or text ends it. Brightness, knobs and dark segments stay as set while it
    plays on, and it waits while the strip is off.
    """
    playing = before.playing
    replaced = group.gives_look(values) or "color_temp" in values
    if not playing or (replaced and "playlist" not in values):
        return None
    said = {key: values[key] for key in group.KNOBS if key in values}
    held = [(to, key, value) for to, key, value in playing.held if to != light or key not in said]
    held += [(light, key, value) for key, value in said.items()]
    for key in (key for step_key, key in STEPS.items() if step_key in values):
        stepped = offer.zones_of(light)  # the strip's id reaches all zones, so it goes first
        held = [each for each in held if each[1] != key or each[0] not in (light, *stepped)]
        held += [(z, key, getattr(after.looks[z], key)) for z in offer.lights if z in stepped]
    if "brightness" in values:
        held = _with_levels(offer, held, after, light)
    dark = (playing.dark | (before.lit - after.lit)) - after.lit
    playing = replace(playing, held=tuple(held), dark=dark)
    switched_off = values.get("state") == "OFF" and (before.lit or light == offer.strip.id)
    if playing.paused_at is None:
        return replace(playing, paused_at=now) if switched_off and not after.lit else playing
    if after.lit:
        left_s = 0 if is_joined(playing) else playing.next_at - playing.paused_at
        return replace(playing, paused_at=None, next_at=now + left_s)
    return playing


def _with_levels(offer: Offer, held: list[Held], state: StripState, light: str) -> list[Held]:
    """Holds the strip's brightness, and over it that of each segment that was set by itself."""
    strip = offer.strip.id
    dimmed = {light, *(each for each, key, _ in held if key == "brightness")}
    segments = [each for each in offer.lights if each in dimmed and each != strip]
    levels = {each: state.looks[each].brightness for each in segments}
    if strip in dimmed:
        # The strip's level is that of its other zones: the lit ones, or else any, or else all.
        rest = state.lit - {*segments} or state.looks.keys() - {*segments} or state.looks
        levels = {strip: max(state.looks[zone].brightness for zone in rest)} | levels
    others = [each for each in held if each[1] != "brightness"]
    return [*others, *((each, "brightness", level) for each, level in levels.items())]


def is_joined(playing: Playing) -> bool:
    return _join_of(playing) is not None


def _join_of(playing: Playing) -> Join | None:
    return next((value for _, key, value in playing.held if key == "join"), None)


def _round(
    playlist: Playlist, showing: str | None, dice: random.Random | None = None
) -> tuple[str, ...]:
    """The presets in the order of one round. A shuffled one avoids starting with `showing`."""
    order = list(playlist.presets)
    if playlist.shuffle:
        (dice or random).shuffle(order)
        if order[0] == showing:
            order.reverse()
    return tuple(order)
