"""What a sentence asks for. Word order hardly counts, but every word must have a part in it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ..const import PALETTE_DEFAULT
from .language import Role
from .looks import KINDS, Look
from .phrases import Reading

STEP = 20
NORMAL = 50
LONGEST_WAIT_S = 24 * 3600

# Words that add nothing to any intent, or that say only which lights are meant.
_IDLE = {Role.FILLER, Role.TO, Role.AFTER, Role.AND, Role.PUT, Role.CHANGE}
_IDLE |= {Role.OUR_LIGHT, Role.PLACE, Role.LIGHT, Role.STRIP, Role.ALL, Role.HERE}
_NOUNS = (Role.SPEED, Role.INTENSITY, Role.BRIGHTNESS)
# The control that a word is about, its direction, and the level that it means by itself.
_ADJECTIVES = {
    Role.FASTER: (Role.SPEED, 1, None),
    Role.SLOWER: (Role.SPEED, -1, None),
    Role.STRONGER: (Role.INTENSITY, 1, None),
    Role.WEAKER: (Role.INTENSITY, -1, None),
    Role.FASTEST: (Role.SPEED, 1, 100),
    Role.SLOWEST: (Role.SPEED, -1, 0),
    Role.FAST: (Role.SPEED, 1, 75),
    Role.SLOW: (Role.SPEED, -1, 25),
    Role.STRONG: (Role.INTENSITY, 1, 75),
    Role.WEAK: (Role.INTENSITY, -1, 25),
    Role.BRIGHT: (Role.BRIGHTNESS, 1, 100),
    Role.DIM: (Role.BRIGHTNESS, -1, 20),
}
_DIRECTIONS = {Role.UP: 1, Role.DOWN: -1, Role.MORE: 1, Role.LESS: -1, Role.TOO: -1}
_AMOUNTS = {*_NOUNS, *_ADJECTIVES, *_DIRECTIONS, Role.NUMBER, Role.PERCENT, Role.NORMAL}
_STARTS = {Role.START, Role.PLAY}
_STEPS = (Role.RANDOM, Role.SURPRISE, Role.PREVIOUS, Role.NEXT)


class NoSenseError(Exception):
    """This reading of the sentence asks for nothing that we know."""


class Amount(NamedTuple):
    value: int
    relative: bool = False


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
class OffAfter:
    seconds: int


@dataclass(frozen=True)
class Question:
    about: Role


@dataclass(frozen=True)
class Unclear:
    between: tuple[Look, ...] = ()  # the names that are equally near, if that is why


type Intent = Change | Step | Stop | OffAfter | Question | Unclear


def intent_of(reading: Reading) -> Intent:
    if reading.has(Role.ASK, Role.WHAT_SHOWS):
        return _question(reading)
    if reading.has(Role.SECONDS):
        return _off_after(reading)
    if reading.has(*_STEPS):
        return _step(reading)
    if reading.has(Role.STOP, Role.OFF):
        return _stop(reading)
    if reading.has(Role.NORMAL) and not reading.has(Role.LOOK, *_NOUNS):
        _only(reading, Role.NORMAL, Role.EFFECT, Role.PALETTE)
        if reading.has(Role.PALETTE):
            return Change(looks=[[Look(Role.PALETTE, PALETTE_DEFAULT)]])
        return Stop([])
    if reading.has(Role.CHANGE) and not reading.has(Role.LOOK, *_AMOUNTS):
        require(reading.has(Role.EFFECT))
        return _step(reading)
    return _change(reading)


def kind_of(reading: Reading) -> Role | None:
    """In "the colours of the effect" it is the palette."""
    return next((kind for kind in reversed(KINDS) if reading.has(kind)), None)


def kinds_called(kind: Role | None) -> tuple[Role, ...]:
    """Presets and playlists are in a light's list of effects too."""
    if kind is None:
        return KINDS
    return (kind,) if kind is Role.PALETTE else KINDS[KINDS.index(kind) : -1]


def require(condition: object) -> None:
    if not condition:
        raise NoSenseError


def _only(reading: Reading, *roles: Role) -> None:
    require(all(phrase.role in _IDLE or phrase.role in roles for phrase in reading))


def _question(reading: Reading) -> Question:
    controls = {Role.FAST: Role.SPEED, Role.STRONG: Role.INTENSITY}
    controls |= {control: control for control in controls.values()}
    _only(reading, Role.ASK, Role.WHAT_SHOWS, Role.IS, Role.PLAY, *KINDS, *controls)
    about = [controls[reading[index].role] for index in reading.where(*controls)]
    require(about or reading.has(*KINDS, Role.PLAY, Role.WHAT_SHOWS))
    return Question(about[0] if about else kind_of(reading) or Role.EFFECT)


def _off_after(reading: Reading) -> OffAfter:
    _only(reading, Role.OFF, Role.NUMBER, Role.SECONDS)
    first, *_ = reading.where(Role.NUMBER, Role.SECONDS)
    require(reading.has(Role.OFF) and reading.before(first) is Role.AFTER)
    units = reading.where(Role.SECONDS)
    counts = {index + 1: reading[index].value for index in reading.where(Role.NUMBER)}
    require(counts.keys() <= set(units))
    seconds = sum(counts.get(index, 1) * reading[index].value for index in units)
    require(0 < seconds <= LONGEST_WAIT_S)
    return OffAfter(seconds)


def _step(reading: Reading) -> Step:
    _only(reading, *_STEPS, *KINDS, *_STARTS)
    require(reading.has(*KINDS) or not reading.has(Role.START))  # "turn on the other desk"
    return Step(kind_of(reading) or Role.EFFECT, next(filter(reading.has, _STEPS), Role.NEXT))


def _stop(reading: Reading) -> Stop:
    allowed = (Role.EFFECT, Role.PLAYLIST, Role.LOOK, Role.MORE, Role.NORMAL, Role.PLAY)
    _only(reading, Role.STOP, Role.OFF, *allowed)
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
    # "The desk is too fast" is an intent, but "is the desk fast" is a question.
    stated = [Role.IS] if reading.has(Role.TOO) else []
    _only(reading, Role.LOOK, Role.COLOR, *KINDS, *_AMOUNTS, *_STARTS, *stated)
    looks, amounts, colors = _looks(reading), _amounts(reading), reading.values(Role.COLOR)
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


def _amounts(reading: Reading) -> dict[Role, Amount]:
    heads = reading.where(*_NOUNS, *_ADJECTIVES)
    nouns = reading.where(*_NOUNS)
    numbers = reading.where(Role.NUMBER, Role.NORMAL)
    amounts = {}
    if numbers and not nouns and reading.has(Role.LOOK) and reading.has(Role.PERCENT):
        amounts[Role.BRIGHTNESS] = Amount(reading[numbers.pop()].value)  # "rainbow at 30%"
    takers = heads if len(heads) == 1 else nouns
    require(len(numbers) in (0, len(takers)))
    number_of = dict(zip(takers, numbers, strict=False))

    directions: dict[int, list[Role]] = {head: [] for head in heads}
    for index in reading.where(*_DIRECTIONS):
        require(heads)
        nearest = min(reversed(heads), key=lambda head: abs(head - index))
        directions[nearest].append(reading[index].role)

    for head in heads:
        control, amount = _amount(reading, head, directions[head], number_of.get(head))
        if amount:
            require(amounts.setdefault(control, amount) == amount)
    require(all(reading[index].role in amounts for index in nouns))
    if brightness := amounts.get(Role.BRIGHTNESS):
        require(not brightness.relative)
    require(all(each.value is not None and abs(each.value) <= 100 for each in amounts.values()))
    return amounts


def _amount(
    reading: Reading, head: int, directions: list[Role], number: int | None
) -> tuple[Role, Amount | None]:
    """There is none for the noun in "at a slow speed", where the adjective has it."""
    role = reading[head].role
    control, sign, level = _ADJECTIVES.get(role, (role, 1, None))
    relative = bool(directions) or (role in _ADJECTIVES and level is None)
    if ways := [_DIRECTIONS[each] for each in directions if each in (Role.UP, Role.DOWN)]:
        sign = ways[0]  # "slow down" is down, but "less slow" is up
    elif directions:
        sign *= min(_DIRECTIONS[each] for each in directions)

    if number is None:
        if relative:
            return control, Amount(sign * STEP, relative=True)
        return control, None if level is None else Amount(level)
    if reading[number].role is Role.NORMAL:
        return control, Amount(100 if control is Role.BRIGHTNESS else NORMAL)
    if relative and reading.before(number) is not Role.TO:
        return control, Amount(sign * reading[number].value, relative=True)
    return control, Amount(reading[number].value)
