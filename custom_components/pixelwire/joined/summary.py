"""What a joined light offers and reports, worked out from its members."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..agent.models import AgentInfo, LightInfo, LightState
from ..agent.protocol import id_prefix
from ..agent.source import Piece
from ..const import EFFECT_MIXED

LIGHT_ID = "joined"
# A joined light has the features that all its members' agents have, except these.
_OF_AN_AGENT = {"clock", "copies", "join", "sound"}


def _common(lists: Iterable[Iterable[str]]) -> tuple[str, ...]:
    first, *others = map(tuple, lists)
    return tuple(name for name in first if all(name in other for other in others))


def info_of(
    agent_id: str, name: str, model: str, pixels: int, pieces: Sequence[Piece]
) -> AgentInfo:
    infos = [piece.info for piece in pieces]
    strips = [piece.info.strips[piece.light.strip] for piece in pieces]
    # A preset is of a whole strip, so it would reach beyond a member that is a segment.
    whole = not any(piece.light.is_segment for piece in pieces)
    playlists = _common(strip.playlists for strip in strips) if whole else ()
    details = strips[0].playlist_details or {}
    # It has colour if any member has. The others show the nearest that they can.
    best = max(richness(piece.light) for piece in pieces)
    richest = [piece for piece in pieces if richness(piece.light) == best]
    unique_id = id_prefix(agent_id) + LIGHT_ID
    strip = replace(
        strips[0],
        id=LIGHT_ID,
        name=name,
        pixels=pixels,
        chip=model,
        streams=(),
        grid=None,
        points=(),
        presets=_common(strip.presets for strip in strips) if whole else (),
        playlists=playlists,
        playlist_details={key: details[key] for key in playlists if key in details},
        settings=None,
        device_id=unique_id,
    )
    light = replace(
        pieces[0].light,
        id=LIGHT_ID,
        strip=LIGHT_ID,
        name=name,
        unique_id=unique_id,
        start=0,
        pixels=pixels,
        ring=False,
        shift=0,
        reverse=False,
        color_modes=_common(piece.light.color_modes for piece in richest),
        kelvin_range=_kelvin_range(richest),
        effects=_common(piece.light.effects for piece in pieces),
    )
    return replace(
        infos[0],
        id=agent_id,
        features=tuple(
            f for f in _common(info.features for info in infos) if f not in _OF_AN_AGENT
        ),
        knobs=_common(info.knobs for info in infos),
        strips={LIGHT_ID: strip},
        lights={LIGHT_ID: light},
        palettes={key: infos[0].palettes[key] for key in _common(i.palettes for i in infos)},
    )


def richness(light: LightInfo) -> int:
    """How truly a light reports a colour that it was given. Whites alone keep little of it."""
    kinds = ("color_temp", "rgbww", "rgb")
    return max((rank for rank, mode in enumerate(kinds, 1) if mode in light.color_modes), default=0)


def _kelvin_range(pieces: Sequence[Piece]) -> tuple[int, int]:
    ranges = [p.light.kelvin_range or (p.info.min_kelvin, p.info.max_kelvin) for p in pieces]
    warmest, coldest = max(low for low, _ in ranges), min(high for _, high in ranges)
    return min(warmest, coldest), max(warmest, coldest)


def state_of(pieces: Sequence[Piece]) -> LightState:
    """Lit if any member is, as bright as the brightest, and `Mixed` while they differ."""
    ranks = [(state, richness(each.light)) for each in pieces if (state := each.state)]
    states = [state for state, _ in ranks]
    lit = [state for state in states if state.on]
    ranks = [(state, rank) for state, rank in ranks if state.on or not lit]
    first, best = max(ranks, key=lambda each: (each[1], each[0].brightness or 0))
    alike = len(lit) in (0, len(states)) and all(state.effect == first.effect for state in lit)
    if first.effect == "off" and lit:  # an effect may report its colour a step off
        alike &= len({(s.color, s.color_temp) for s, rank in ranks if rank == best}) == 1
        alike &= len({s.gap and (s.size, s.gap) for s in lit if s.gap is not None}) <= 1
    elif first.look and (effect := pieces[0].info.effects.get(first.effect or "")):
        # Not for an older agent, whose scenes can bring back only an effect that is named.
        knobs = {"speed", "intensity", "palette"}.intersection(effect.controls)
        knobs |= {"size", "gap", "background", "paused"}
        alike &= len({(s.epoch, *(getattr(s, knob) for knob in knobs)) for s in lit}) <= 1
        alike &= first.epoch is not None or len(lit) < 2

    def shared(key: str) -> str | None:
        values = {getattr(state, key) for state in states}
        return values.pop() if len(values) == 1 else None

    return replace(
        first,
        brightness=max(state.brightness or 0 for state, _ in ranks) or None,
        effect=first.effect if alike else EFFECT_MIXED,
        overlays=tuple(dict.fromkeys(name for state in states for name in state.overlays)),
        preset=first.preset if shared("playlist") else shared("preset"),  # they step in turn
        playlist=shared("playlist"),
    )
