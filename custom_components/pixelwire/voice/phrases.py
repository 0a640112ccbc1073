"""Cuts a sentence into the phrases that a language and the house know."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice, product
from typing import Any, NamedTuple

from .house import House
from .language import START, Language, Role, Sense
from .looks import KINDS, Names

LONGEST_PHRASE = 8  # words
MOST_READINGS = 48
UNKNOWN: list[Sense] = [(Role.UNKNOWN, None)]
# What may end a compound word: "Regenbogeneffekt", "bureaulamp".
_TAILS = {*KINDS, Role.LIGHT, Role.STRIP, Role.SPEED, Role.INTENSITY, Role.BRIGHTNESS, Role.FILLER}
_VALUES = {Role.LOOK, Role.COLOR, Role.NUMBER, Role.NORMAL}


class NoSenseError(Exception):
    """This reading of the sentence asks for nothing that we know."""


def require(condition: object) -> None:
    if not condition:
        raise NoSenseError


class Phrase(NamedTuple):
    """A part of a sentence, in one of its senses."""

    key: str
    role: Role
    value: Any
    doubtful: bool = False  # it has a likelier sense
    misheard: bool = False


class Reading(tuple[Phrase, ...]):
    """A sentence with one sense chosen for each of its phrases."""

    __slots__ = ()

    def where(self, *roles: Role) -> list[int]:
        return [index for index, phrase in enumerate(self) if phrase.role in roles]

    def has(self, *roles: Role) -> bool:
        return any(phrase.role in roles for phrase in self)

    def values(self, role: Role) -> list[Any]:
        return [phrase.value for phrase in self if phrase.role is role]

    def before(self, index: int) -> Role | None:
        """The role of the last phrase before this one that says something."""
        earlier = (phrase.role for phrase in reversed(self[:index]))
        return next((role for role in earlier if role is not Role.FILLER), None)


@dataclass(frozen=True)
class Lexicon:
    language: Language
    house: House
    names: Names

    def cut(self, words: list[str]) -> list[tuple[str, list[Sense]]]:
        """Take the longest known phrase each time. Return the key and the senses of each."""
        parts: list[tuple[str, list[Sense]]] = []
        while words:
            opens = all(senses[0][0] is Role.POLITE for _, senses in parts)
            for count in range(min(len(words), LONGEST_PHRASE), 0, -1):
                if senses := self._senses(words[:count], opens):
                    parts.append(("".join(words[:count]), senses))
                    break
            else:
                parts += self._split(words[0])
            words = words[count:]
        return parts

    def _senses(self, words: list[str], opens: bool = False) -> list[Sense]:
        phrase, key = " ".join(words), "".join(words)
        phrases = self.language.phrases
        senses = (phrases.get(START + phrase, []) if opens else []) + phrases.get(phrase, [])
        number: float | None = self.language.numbers.get(key)
        if digits := re.fullmatch(r"\d+([.,]\d+)?", phrase):
            number = float(phrase.replace(",", ".")) if digits[1] else int(phrase)
        if number is not None and not senses:
            senses = [(Role.NUMBER, number)]
        return self._named(key, senses)

    def _named(self, key: str, senses: Iterable[Sense] = ()) -> list[Sense]:
        found: list[Sense] = []
        if lights := self.house.lights_by_key.get(key):
            found.append((Role.OUR_LIGHT, lights))
        if key in self.house.area_ids_by_key:
            found.append((Role.PLACE, self.house.area_ids_by_key[key]))
        found += senses
        if looks := self.names.by_key.get(key):
            found.append((Role.LOOK, looks))
        return found

    def _inflected(self, word: str) -> list[Sense]:
        return next(filter(None, map(self._named, self.language.forms(word))), [])

    def _split(self, word: str) -> list[tuple[str, list[Sense]]]:
        """An unknown word may be a name with an ending more or less, or two words in one."""
        if senses := self._inflected(word):
            return [(word, senses)]
        for cut in range(2, len(word) - 3):
            head, tail = word[:cut], word[cut:]
            if (last := self.language.phrases.get(tail)) and last[0][0] in _TAILS:
                first = self._senses([head]) or self._inflected(head)
                if last[0][0] in KINDS or (first and first[0][0] is not Role.FILLER):
                    return [(head, first or UNKNOWN), (tail, last)]
        return [(word, UNKNOWN)]


def readings(parts: list[tuple[str, list[Sense]]]) -> Iterator[Reading]:
    """The likeliest comes first."""
    choices = [
        [Phrase(key, role, value, rank > 0) for rank, (role, value) in enumerate(senses)]
        for key, senses in parts
    ]
    for chosen in islice(product(*choices), MOST_READINGS):
        yield _without_the_old(Reading(each for each in chosen if each.role is not Role.POLITE))


def _without_the_old(reading: Reading) -> Reading:
    """In "from candle to aurora" and "aurora instead of candle", the candle is what is to go."""
    if not reading.has(Role.FROM, Role.INSTEAD):
        return reading
    kept, said = list(reading), reading.where(*(set(Role) - {Role.FILLER, Role.EFFECT}))
    changes = reading.has(Role.CHANGE)
    for place in range(len(said)):
        role, *following = (reading[each].role for each in said[place : place + 4])
        if role not in (Role.FROM, Role.INSTEAD):
            continue
        old, to, new = [*following, None, None, None][:3]
        # "From" is also "of" in most languages: "l'effet de feu en vert" keeps its fire.
        replaced = to is Role.TO and (new is old or (changes and new in _VALUES - {Role.NUMBER}))
        goes = old in _VALUES and (role is Role.INSTEAD or replaced)
        for each in said[place : place + 1 + goes]:
            kept[each] = reading[each]._replace(role=Role.FILLER)
    return Reading(kept)
