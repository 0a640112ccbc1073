"""Lets a scene that has no `look` bring back more than the strip's light can report.

Such a scene, over plain MQTT or from an older release, sends back a brightness, a colour and an
effect. For `Mixed`, `Painting`, `Text` or a playlist, those are only a summary. So the strip
remembers its recent looks of those kinds, and takes a command that repeats one's summary as a
request for that look. Where two looks would have the same summary, the later one's colour is
reported a step off, which tells them apart.
"""

import math
from dataclasses import replace
from itertools import chain

from edge_agent.lights import playlists, zones
from edge_agent.lights.group import blend, together
from edge_agent.lights.look import MIXED, PAINTING, TEXT, Look
from edge_agent.lights.offer import Offer
from edge_agent.lights.payloads import Values
from edge_agent.lights.state import Looks, Memory, Playing, StripState
from edge_agent.lights.tints import fit_tint
from edge_agent.model.kelvin import MAX_KELVIN, MIN_KELVIN

MAX_MEMORIES = 64
_NEWEST_KEPT = 8  # these are never forgotten to make room
_FLEETING_S = 3  # looks that showed for less, such as a slider's steps, are forgotten first
_SUMMARIES = (MIXED, PAINTING, TEXT)


def is_replay(values: Values) -> bool:
    """Whether a command has the three things that a scene sends back."""
    has_tint = "color" in values or "color_temp" in values
    return has_tint and "brightness" in values and "effect" in values


def repeats(values: Values, look: Look) -> bool:
    """Whether the command is a scene's, with the brightness and colour that this look reports."""
    return is_replay(values) and _asked(values) == (look.level, look.tint)


def _asked(values: Values) -> tuple[object, ...]:
    return values["brightness"], values.get("color") or values.get("color_temp")


def summary(offer: Offer, state: StripState) -> Look:
    """The look of the strip's own light."""
    look = together(offer, state.looks)
    present = _present(state)
    return _marked(look, present.mark) if present else look


def remembering(offer: Offer, state: StripState, now: float) -> tuple[Memory, ...]:
    """The state's memories, brought up to date with its looks."""
    memories, present = list(state.memories), _present(state)
    playing, look = state.running, together(offer, state.looks)
    is_summary = look.on and (playing or look.effect in _SUMMARIES)
    if not (present or is_summary):
        return state.memories
    looks = {zone: each.reachable() for zone, each in state.looks.items()}
    if present:
        if (present.looks, present.playing) == (looks, playing):
            return state.memories
        memories[-1] = replace(present, end=now)
    if not is_summary:
        return tuple(memories)
    new = _memory(looks, playing, 0)
    if (playing or look.effect != TEXT) and (mark := _free_mark(offer, new, memories, present)):
        new = _memory(looks, playing, mark)
    # The new memory replaces any that has the same summary.
    others = [each for each in memories if each.report != new.report or each.effects != new.effects]
    # If it does, the look has come back, so it is dated back to count as more than fleeting.
    new = replace(new, start=now - _FLEETING_S if len(others) < len(memories) else now)
    return (*_with_room(others), new)


def _with_room(memories: list[Memory]) -> list[Memory]:
    """Makes room for one more. A playlist's step or a fleeting look goes, or else the oldest."""
    if len(memories) < MAX_MEMORIES:
        return memories
    older = memories[:-_NEWEST_KEPT]
    fleeting = [each for each in older if each.playing or each.end - each.start < _FLEETING_S]
    forgotten = fleeting[-1] if fleeting else older[0]
    return [each for each in memories if each is not forgotten]


def recall(offer: Offer, state: StripState, values: Values, now: float) -> StripState | None:
    """The state with the look that this command sums up, if the strip remembers one."""
    strip = offer.strip
    if strip.format.channels == "W":  # it reports no colour, so the newest of a brightness is meant
        values = {"color_temp": strip.white_kelvin, **values}
    if not is_replay(values):
        return None
    (level, tint), effect = _asked(values), values["effect"]
    matches = (
        each
        for each in reversed(state.memories)
        if effect in each.effects and each.report[0] == level
        if fit_tint(strip, _marked(blend(each.looks), each.mark).tint) == tint
    )
    if (memory := next(matches, None)) is None:
        return None
    playing = memory.playing if memory.playing and memory.playing.name == effect else None
    if not (playing and effect in state.playlists) and effect not in _SUMMARIES:
        return None  # the playlist has been deleted, and an effect has its name
    looks = dict(zones.fit(offer, memory.looks))
    for zone, look in looks.items():
        # The knobs and the text have entities of their own, which a scene may be setting as well.
        # So they are restored only where they show in a look whose summary no other shares.
        if not (look.on and look.moves and (playing or effect == MIXED)):
            kept = ("speed", "intensity", "palette", "colors", "text")
            looks[zone] = replace(look, **{key: getattr(state.looks[zone], key) for key in kept})
    state = replace(state, looks=looks, playing=None)
    return playlists.resume(offer, state, playing, now) if playing else state


def _memory(looks: Looks, playing: Playing | None, mark: int) -> Memory:
    look = _marked(blend(looks), mark)
    effects = {playing.name} if playing else set()
    if len(kinds := {(each.on, each.effect) for each in looks.values()}) == 1:
        effects |= {look.effect} & {PAINTING, TEXT}
    if kinds != {(True, PAINTING)} or len({(each.level, each.tint) for each in looks.values()}) > 1:
        effects |= {MIXED} if len(looks) > 1 or not look.whole else set()
    return Memory(
        looks=looks,
        playing=playing,
        mark=mark,
        report=(look.level, look.tint),
        effects=frozenset(effects),
    )


def from_disk(looks: Looks, playing: Playing | None, mark: int) -> Memory:
    looks = {zone: look.reachable() for zone, look in looks.items()}
    return replace(_memory(looks, playing, mark), start=-math.inf, end=0)


def _present(state: StripState) -> Memory | None:
    """The memory of the looks that show now, if they have one."""
    return state.memories[-1] if state.memories and state.memories[-1].end == math.inf else None


def _free_mark(offer: Offer, new: Memory, memories: list[Memory], previous: Memory | None) -> int:
    """The mark that the same pixels had before, or else one that gives a summary of its own."""
    plain, pixels = blend(new.looks), [offer.visible(look) for look in new.looks.values()]
    rivals = [each for each in memories if each.effects & new.effects]
    for each in rivals:
        might_be = (
            each.report[0] == plain.level and each.report[1] == _marked(plain, each.mark).tint
        )
        if might_be and [offer.visible(look) for look in each.looks.values()] == pixels:
            return each.mark
    taken = {each.report for each in rivals}
    # The mark stays where it can, so that dimming doesn't change the reported colour.
    same_tint = previous and not new.playing and blend(previous.looks).tint == plain.tint
    first = previous.mark if previous and same_tint else 0
    marks = chain(range(first, MAX_MEMORIES + 1), range(first))
    return next(mark for mark in marks if (plain.level, _marked(plain, mark).tint) not in taken)


def _marked(look: Look, mark: int) -> Look:
    """The look with its colour moved towards the middle of the range, by too little to see."""
    if not mark:
        return look
    if look.kelvin:
        warm = look.kelvin < (MIN_KELVIN + MAX_KELVIN) / 2
        return replace(look, kelvin=look.kelvin + (mark if warm else -mark))
    # The mark's digits in base 4 are the steps of red, green and blue.
    steps = (mark // 16, mark // 4 % 4, mark % 4, 0, 0)
    moved = (a + (b if a < 128 else -b) for a, b in zip(look.color, steps, strict=False))
    return replace(look, color=tuple(moved))
