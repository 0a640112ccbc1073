"""Reads how fast, how intense and how bright a sentence wants a light."""

from typing import NamedTuple

from .language import Role
from .phrases import Reading, require

STEP = 20
NORMAL = 50

CONTROLS = (Role.SPEED, Role.INTENSITY, Role.BRIGHTNESS)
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
AMOUNTS = {*CONTROLS, *_ADJECTIVES, *_DIRECTIONS, Role.NUMBER, Role.PERCENT, Role.NORMAL}


class Amount(NamedTuple):
    value: int
    relative: bool = False


def amounts_of(reading: Reading) -> dict[Role, Amount]:
    heads = reading.where(*CONTROLS, *_ADJECTIVES)
    nouns = reading.where(*CONTROLS)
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
    require(all(each.value in range(-100, 101) for each in amounts.values()))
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
