"""Presets: the whole look of a strip, under a name."""

from dataclasses import replace

from edge_agent.checks import quote
from edge_agent.errors import Cause, CommandError
from edge_agent.lights import zones
from edge_agent.lights.look import MIXED
from edge_agent.lights.offer import Offer, find, is_taken, need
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


def recall(offer: Offer, state: StripState, name: str) -> StripState:
    looks = zones.fit(offer, state.presets[need("preset", name, state.presets)])
    return replace(state, looks=looks, playing=None)


def active_preset(offer: Offer, state: StripState) -> str | None:
    """The newest preset that looks like the strip does now, or the playlist's present one."""
    if running := state.running:
        return running.showing
    if not state.presets:
        return None
    if len(offer.pictures) > 2 * MAX_PRESETS:  # some are of presets that have gone
        offer.pictures.clear()
    joined = any(look.join for look in state.looks.values())
    showing = _picture(offer, state.looks, joined)
    for name, saved in reversed(list(state.presets.items())):
        known = offer.pictures.get((name, joined))
        if not known or known[0] is not saved:
            picture = _picture(offer, zones.fit(offer, saved), joined)
            known = offer.pictures[name, joined] = saved, picture
        if known[1] == showing:
            return name
    return None


def _picture(offer: Offer, looks: Looks, joined: bool) -> object:
    """A joined light recalls a preset with a join of its own, which spans the strip."""
    alone = {z: replace(look, join=None, whole=look.whole or joined) for z, look in looks.items()}
    return zones.picture(offer, alone)
