"""What a sentence asks for. Word order hardly counts, but every word must have a part in it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import time

from ..const import PALETTE_DEFAULT
from .amounts import AMOUNTS, CONTROLS, Amount, amounts_of
from .language import Role
from .looks import KINDS, Look
from .phrases import Reading, require
from .times import CLOCK, duration_s, times_of_day

# Words that add nothing to any intent, or that say only which lights are meant.
_IDLE = {Role.FILLER, Role.TO, Role.AFTER, Role.AND, Role.PUT, Role.CHANGE}
_IDLE |= {Role.OUR_LIGHT, Role.PLACE, Role.LIGHT, Role.STRIP, Role.ALL, Role.HERE}
_STARTS = {Role.START, Role.PLAY}
_ORDERS = {*_STARTS, Role.PUT, Role.CHANGE, Role.STOP, Role.OFF, Role.PAUSE, Role.RESUME}
_ASKED_ABOUT = {
    **dict.fromkeys([Role.SPEED, Role.FAST, Role.SLOW], Role.SPEED),
    **dict.fromkeys([Role.INTENSITY, Role.STRONG, Role.WEAK], Role.INTENSITY),
}
_STEPS = (Role.RANDOM, Role.SURPRISE, Role.PREVIOUS, Role.NEXT)


@dataclass(frozen=True, kw_only=True)
class Change:
    looks: list[list[Look]] = field(default_factory=list)  # of each list, the first that is there
    amounts: Mapping[Role, Amount] = field(default_factory=dict)
    color: str | None = None


@dataclass(frozen=True)
class Step:
    kind: Role
    way: Role  # one of _STEPS


@dataclass(frozen=True)
class Stop:
    looks: list[Look]  # if there are any, only where one of them shows


@dataclass(frozen=True)
class Pause:
    paused: bool


@dataclass(frozen=True)
class OffAfter:
    seconds: int  # 0 cancels the timer


@dataclass(frozen=True)
class OffAt:
    times: list[time]  # the next of these counts, as "at ten" may be morning or evening


@dataclass(frozen=True)
class Question:
    about: Role
    looks: list[Look] = field(default_factory=list)  # if it asks whether one of these shows


@dataclass(frozen=True)
class Unclear:
    between: tuple[Look, ...] = ()  # the names that are equally near, if that is why
    later: bool = False  # it asks for something later, which we can't schedule


type Intent = Change | Step | Stop | Pause | OffAfter | OffAt | Question | Unclear


def intent_of(reading: Reading) -> Intent:
    if _asks(reading):
        return _question(reading)
    if reading.has(Role.SECONDS, Role.TIMER, *CLOCK):
        return _timer(reading)
    if reading.has(Role.PAUSE, Role.RESUME):
        _only(reading, Role.PAUSE if reading.has(Role.PAUSE) else Role.RESUME, Role.EFFECT)
        return Pause(reading.has(Role.PAUSE))
    if reading.has(*_STEPS):
        return _step(reading)
    if reading.has(Role.STOP, Role.OFF):
        return _stop(reading)
    if reading.has(Role.NORMAL) and not reading.has(Role.LOOK, *CONTROLS):
        _only(reading, Role.NORMAL, Role.EFFECT, Role.PALETTE)
        if reading.has(Role.PALETTE):
            return Change(looks=[[Look(Role.PALETTE, PALETTE_DEFAULT)]])
        return Stop([])
    if reading.has(Role.CHANGE) and not reading.has(Role.LOOK, *AMOUNTS):
        require(reading.has(Role.EFFECT))
        return _step(reading)
    return _change(reading)


def kind_of(reading: Reading) -> Role | None:
    """The kind of look that is meant. "The colours of the effect" means the palette."""
    return next((kind for kind in reversed(KINDS) if reading.has(kind)), None)


def kinds_called(kind: Role | None) -> tuple[Role, ...]:
    """Presets and playlists are in a light's list of effects too."""
    if kind is None:
        return KINDS
    return (kind,) if kind is Role.PALETTE else KINDS[KINDS.index(kind) : -1]


def _only(reading: Reading, *roles: Role) -> None:
    require(all(phrase.role in _IDLE or phrase.role in roles for phrase in reading))


def _asks(reading: Reading) -> bool:
    """Speech has no question mark. So a sentence that opens by stating something is a question."""
    if reading.has(Role.ASK, Role.WHETHER, Role.WHAT_SHOWS, Role.HOW_LONG):
        return True
    verbs = reading.where(Role.IS, Role.SHOWS, *_ORDERS)
    return bool(verbs) and reading[verbs[0]].role not in _ORDERS and not reading.has(Role.TOO)


def _question(reading: Reading) -> Question:
    asking = (Role.ASK, Role.WHETHER, Role.WHAT_SHOWS, Role.IS, Role.SHOWS, Role.PLAY)
    if reading.has(Role.TIMER, Role.HOW_LONG):
        _only(reading, *asking, Role.TIMER, Role.HOW_LONG, Role.OFF)
        return Question(Role.TIMER)
    whether = not reading.has(Role.ASK, Role.WHAT_SHOWS) and reading.has(Role.LOOK, Role.EFFECT)
    stated = (Role.LOOK, Role.COLOR, Role.NORMAL, *_ORDERS) if whether else ()
    _only(reading, *asking, *KINDS, *_ASKED_ABOUT, *stated, Role.TOO)
    if about := reading.where(*_ASKED_ABOUT):
        return Question(_ASKED_ABOUT[reading[about[0]].role])
    if looks := _looks(reading):
        kind = looks[0][0].kind
        return Question(kind) if kind is Role.PALETTE else Question(Role.EFFECT, looks[0])
    what_plays = reading.has(Role.ASK) and reading.has(Role.PLAY, Role.SHOWS)
    require(what_plays or reading.has(*KINDS, Role.WHAT_SHOWS))
    return Question(kind_of(reading) or Role.EFFECT)


def _timer(reading: Reading) -> OffAfter | OffAt:
    _only(reading, Role.TIMER, Role.OFF, Role.STOP, *_STARTS, Role.NUMBER, Role.SECONDS, *CLOCK)
    require(reading.has(Role.OFF, Role.TIMER))
    if not reading.has(Role.NUMBER, Role.SECONDS, *CLOCK):
        require(reading.has(Role.OFF, Role.STOP))
        return OffAfter(0)
    require(not reading.has(Role.STOP))
    if reading.has(*CLOCK):
        return OffAt(times_of_day(reading))
    amount = reading.where(Role.NUMBER, Role.SECONDS)[0]
    if timers := reading.where(Role.TIMER):  # but not "add five minutes to the timer"
        require(not Reading(reading[amount : timers[0]]).has(Role.TO))
    else:
        require(reading.before(amount) is Role.AFTER)
    return OffAfter(duration_s(reading))


def _step(reading: Reading) -> Step:
    _only(reading, *_STEPS, *KINDS, *_STARTS)
    require(reading.has(*KINDS) or not reading.has(Role.START))  # "turn on the other desk"
    return Step(kind_of(reading) or Role.EFFECT, next(filter(reading.has, _STEPS), Role.NEXT))


def _stop(reading: Reading) -> Stop:
    allowed = (Role.EFFECT, Role.PLAYLIST, Role.LOOK, Role.MORE, Role.NORMAL, Role.PLAY)
    _only(reading, Role.STOP, Role.OFF, Role.SHOWS, *allowed)
    # "Turn off the desk" is about the light, and so is "turn off the desk and its effect".
    bare = reading.has(Role.STOP) and reading.has(Role.OUR_LIGHT, Role.STRIP)
    require(bare or reading.has(Role.EFFECT, Role.PLAYLIST, Role.LOOK))
    require(not reading.has(Role.AND) or not reading.has(Role.OFF) or _lists_lights(reading))
    looks = _looks(reading)
    require(len(looks) < 2 and all(each[0].kind is not Role.PALETTE for each in looks))
    return Stop(looks[0] if looks else [])


def _lists_lights(reading: Reading) -> bool:
    return len(reading.where(Role.OUR_LIGHT, Role.PLACE)) > 1


def _change(reading: Reading) -> Change:
    # "The desk is too fast" asks for a change.
    stated = [Role.IS, Role.SHOWS] if reading.has(Role.TOO) else []
    _only(reading, Role.LOOK, Role.COLOR, *KINDS, *AMOUNTS, *_STARTS, *stated)
    looks, amounts, colors = _looks(reading), amounts_of(reading), reading.values(Role.COLOR)
    require(len(colors) <= len(looks) and len(colors) < 2)
    if not looks:
        # Power and brightness are Home Assistant's, even if they are to be set quickly.
        require(amounts.keys() - {Role.BRIGHTNESS})
        plain = reading.has(Role.SPEED, Role.INTENSITY, Role.EFFECT)
        require(plain or not (reading.has(Role.START) or Role.BRIGHTNESS in amounts))
    return Change(looks=looks, amounts=amounts, color=colors[0] if colors else None)


def _looks(reading: Reading) -> list[list[Look]]:
    """One look, or an effect and a palette."""
    places, kind = reading.where(Role.LOOK), kind_of(reading)
    if kind is not Role.PALETTE:  # "flicker like a candle" names one effect twice
        places = list({reading[index].value[0]: index for index in places}.values())
    # A palette called Rose or a preset called Off must be said to be one.
    require(kind or not any(reading[index].doubtful for index in places))

    def only(index: int, kind: Role | None) -> list[Look]:
        return [look for look in reading[index].value if look.kind in kinds_called(kind)]

    if len(places) == 2:
        marks = reading.where(Role.PALETTE)
        palettes = [i for i in places if only(i, Role.PALETTE) and (marks or not only(i, KINDS[0]))]
        require(palettes)
        palette = min(reversed(palettes), key=lambda index: abs(index - marks[0]) if marks else 0)
        places.remove(palette)
        looks = [only(places[0], Role.EFFECT), only(palette, Role.PALETTE)]
    else:
        looks = [only(index, kind) for index in places]
    require(len(looks) <= 2 and all(looks))
    return looks
