"""Presets: the whole look of a strip, under a name."""

from collections.abc import Collection
from dataclasses import replace

from edge_agent.checks import quote
from edge_agent.errors import Cause, CommandError
from edge_agent.lights import group, ready, zones
from edge_agent.lights.look import MIXED
from edge_agent.lights.offer import Offer, find, is_taken, need, without
from edge_agent.lights.payloads import Values
from edge_agent.lights.state import Looks, StripState

MAX_PRESETS = 100


def save_preset(offer: Offer, state: StripState, values: Values) -> StripState:
    name = find(values["name"], state.presets)
    name = name or new_name(offer, state, values["name"], len(state.presets), MAX_PRESETS)
    looks = {zone: look.showing() for zone, look in state.looks.items()}
    return replace(state, presets={**state.presets, name: looks})


def rename_preset(offer: Offer, state: StripState, values: Values) -> StripState:
    old = need("preset", values["name"], state.presets)
    others = replace(state, presets={k: v for k, v in state.presets.items() if k != old})
    new = new_name(offer, others, values["new_name"], 0, MAX_PRESETS, "new_name")

    def renamed(*names: str) -> tuple[str, ...]:
        return tuple(new if name == old else name for name in names)

    if playing := state.playing:
        showing = new if playing.showing == old else playing.showing
        playing = replace(playing, showing=showing, to_come=renamed(*playing.to_come))
    return replace(
        state,
        presets=dict(zip(renamed(*state.presets), state.presets.values(), strict=True)),
        playlists={k: replace(v, presets=renamed(*v.presets)) for k, v in state.playlists.items()},
        playing=playing,
    )


def delete_preset(_: Offer, state: StripState, values: Values) -> StripState:
    name = need("preset", values["name"], state.presets)
    for title, playlist in state.playlists.items():
        if name in playlist.presets:
            message = f"the playlist {quote(title)} uses {quote(name)}; change or delete that first"
            raise CommandError(Cause(message, "in_use", user=quote(title), value=quote(name)))
    return replace(state, presets={k: v for k, v in state.presets.items() if k != name})


def new_name(
    offer: Offer, state: StripState, name: str, count: int, most: int, key: str = "name"
) -> str:
    """Checks the name of a new preset or playlist, of which there are `count` already."""
    if count >= most:
        message = f"a strip keeps at most {most} of these; delete one first"
        raise CommandError(Cause(message, "full", most=most))
    # All of them share the light's list of effects.
    others = [*offer.effect_names, MIXED, *state.presets, *state.playlists]
    if is_taken(name, others):
        message = f"{quote(name)} is the name of an effect, preset or playlist, or reserved"
        raise CommandError(Cause(f"{message}; choose another", "taken", value=quote(name)).at(key))
    return name


def playable(saved: Collection[str]) -> list[str]:
    """What a playlist may hold: these presets, and the ready looks whose names they leave free."""
    return [*saved, *without(ready.NAMES, saved)]


def recall(offer: Offer, state: StripState, name: str) -> StripState:
    state = replace(state, playing=None)
    if (name := need("preset", name, playable(state.presets))) in state.presets:
        return replace(state, looks=zones.fit(offer, state.presets[name]))
    return group.change(offer, state, offer.strip.id, ready.command(name))


def active_preset(offer: Offer, state: StripState) -> str | None:
    """The newest preset that looks like the strip does now, or the playlist's present one."""
    if running := state.running:
        return running.showing
    if not state.presets:
        return None
    joined = any(look.join for look in state.looks.values())

    def picture(looks: Looks) -> object:
        """A joined light recalls a preset with a join of its own, which spans the strip."""
        fitted = zones.fit(offer, looks).items()
        alone = {z: replace(look, join=None, whole=look.whole or joined) for z, look in fitted}
        return zones.picture(offer, alone)

    showing = offer.kept(("showing", joined), state.looks, picture)
    for name, saved in reversed(list(state.presets.items())):
        if offer.kept(("preset", name, joined), saved, picture) == showing:
            return name
    return None
