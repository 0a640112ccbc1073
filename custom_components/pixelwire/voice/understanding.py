"""From a sentence to a request, or to nothing if the sentence is not ours."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise, product

from .house import House
from .intents import Intent, Question, Unclear, intent_of, kind_of, kinds_called
from .language import ENGLISH, Language, Role, Sense, words
from .looks import KINDS, Look, Names, catalogue, names_of, offered
from .phrases import UNKNOWN, Lexicon, NoSenseError, Phrase, Reading, readings, require
from .targeting import Candidate, Target, target_of

LONGEST_SENTENCE = 250  # characters
MOST_UNKNOWN = 3  # words
# How like a name the words must be: with a light's name and a word such as "effect", and otherwise.
NEAR, VERY_NEAR = 0.74, 0.85
SHORTEST_GUESS = 6  # letters, for a very near one: shorter words are all like each other
TOO_CLOSE = 0.03  # between the best two names

# What a misheard name may have been cut into, beside unknown words: "collide a scope".
_PIECES = {Role.UNKNOWN, Role.LOOK, Role.FILLER, Role.LIGHT, Role.AND, Role.TO, Role.AFTER}
_PIECES |= {Role.NUMBER, Role.IS}


@dataclass(frozen=True)
class Request:
    intent: Intent
    target: Target


def understand(
    sentence: str, house: House, languages: Mapping[str, Language]
) -> dict[str, Request]:
    """The request in each language that the sentence may be in, if it is ours in all of those.

    Its language is not known yet, so it is taken to be the one that knows most of its words.
    """
    if not house.lights or len(sentence) > LONGEST_SENTENCE:
        return {}
    said, looks = words(sentence), catalogue(house.lights)
    english = languages[ENGLISH]
    lexicons = [Lexicon(each, house, names_of(looks, each, english)) for each in languages.values()]
    cuts = [(lexicon, lexicon.cut(said)) for lexicon in lexicons]
    unknown = [sum(senses is UNKNOWN for _, senses in parts) for _, parts in cuts]
    requests = {}
    for (lexicon, parts), count in zip(cuts, unknown, strict=True):
        if count == min(unknown):
            if not (request := _request(lexicon, parts)):
                return {}
            requests[lexicon.language.code] = request
    return requests


def _request(lexicon: Lexicon, parts: list[tuple[str, list[Sense]]]) -> Request | None:
    """The first reading that makes sense decides. If none does, it may still need an answer."""
    house, whole = lexicon.house, list(readings(parts))
    for interpret, candidates in (
        (_take_as_heard, whole),
        (_mend, whole),
        (_refuse_name, whole),
        (_refuse_time, whole),
        (_refuse_level, _clauses(whole[0])),
    ):
        for reading in candidates:
            with suppress(NoSenseError):
                target = target_of(reading, house)
                mended, intent = interpret(reading, target, lexicon.names)
                candidate = Candidate(mended, intent, target, house, lexicon.language)
                return Request(intent, target) if candidate.is_ours() else None
    return None


def _take_as_heard(reading: Reading, target: Target, names: Names) -> tuple[Reading, Intent]:
    return reading, intent_of(reading)


def _mend(reading: Reading, target: Target, names: Names) -> tuple[Reading, Intent]:
    require(len(reading.where(Role.UNKNOWN)) <= MOST_UNKNOWN)
    require(reading.has(Role.UNKNOWN) or len(reading.where(Role.LOOK)) > 1)
    kind = kind_of(reading)
    require(kind or not target.nearby)
    least = NEAR if _awaits_a_name(reading) and target.named else VERY_NEAR
    guesses = sorted(_guesses(reading, target, names), key=lambda guess: -guess[0])
    require(guesses and guesses[0][0] >= least)
    best, mended, look = guesses[0]
    heard = next(phrase.key for phrase in mended if phrase.misheard)
    require(least == NEAR or len(heard) >= SHORTEST_GUESS)
    intent = intent_of(mended)
    close = {each: None for score, _, each in guesses if score > best - TOO_CLOSE}
    return mended, intent if close.keys() == {look} else Unclear(tuple(close))


def _awaits_a_name(reading: Reading) -> bool:
    """An unknown word that opens a sentence is its verb: "describe the effect on the desk"."""
    if not reading.has(*KINDS) or reading.has(Role.STOP, Role.OFF):
        return False
    return reading[0].role is not Role.UNKNOWN or reading[1].role in KINDS


def _guesses(
    reading: Reading, target: Target, names: Names
) -> Iterator[tuple[float, Reading, Look]]:
    """Readings with a name in place of the unknown words, and how like them that name is."""
    kinds = kinds_called(kind_of(reading))
    if reading.has(Role.PALETTE) and reading.has(Role.LOOK):
        kinds = KINDS  # either of two names may be the misheard one
    unknown = reading.where(Role.UNKNOWN) or reading.where(Role.LOOK)  # "meteor rain"
    for start, end in product(range(unknown[0] - 1, unknown[0] + 1), range(1, 3)):
        pieces = Reading(reading[start : unknown[-1] + end])
        if start < 0 or any(phrase.role not in _PIECES for phrase in pieces):
            continue
        heard = "".join(phrase.key for phrase in pieces)
        for score, name in names.nearest(heard, kinds):
            looks = [look for look in names.by_key[name] if look.kind in kinds]
            there = [
                look
                for look in looks
                if any(look.name in offered(light, look.kind) for light in target.lights)
            ]
            # In "rainbow soon" the name was heard well, and the other word matters.
            if there and name not in (phrase.key for phrase in pieces):
                guess = Phrase(heard, Role.LOOK, there, misheard=True)
                yield (
                    score,
                    Reading([*reading[:start], guess, *reading[start + len(pieces) :]]),
                    there[0],
                )


def _refuse_name(reading: Reading, target: Target, _: Names) -> tuple[Reading, Intent]:
    """Read a sentence that is clear but for an unknown name, so that the answer can say so."""
    kind, names = kind_of(reading), reading.where(Role.UNKNOWN, Role.LOOK)
    if kind is Role.EFFECT and not names:  # "set the desk effect to white", for "wipe"
        names = [index for index in reading.where(Role.COLOR) if reading.before(index) is Role.TO]
    require(_awaits_a_name(reading) and names and names[-1] - names[0] < MOST_UNKNOWN)
    require(target.named or not (target.nearby or reading.has(Role.NUMBER)))
    require(all(phrase.role in _PIECES for phrase in reading[names[0] : names[-1]]))
    require(not (reading.has(Role.LOOK) and reading.has(Role.UNKNOWN)))
    assert kind
    heard = " ".join(phrase.key for phrase in reading[names[0] : names[-1] + 1])
    stand_in = Phrase(heard, Role.LOOK, [Look(kind, heard)])
    mended = Reading([*reading[: names[0]], stand_in, *reading[names[-1] + 1 :]])
    require(not isinstance(intent := intent_of(mended), Question))
    return mended, intent


def _refuse_time(reading: Reading, target: Target, _: Names) -> tuple[Reading, Intent]:
    """Home Assistant would skip the words about the time, and switch the light at once."""
    at_a_number = any(reading.before(index) is Role.AT for index in reading.where(Role.NUMBER))
    timed = reading.has(Role.LATER, Role.TIMER, Role.DAY_PART, Role.HOUR, Role.OCLOCK)
    require(timed or (at_a_number and reading.has(Role.OFF) and not reading.has(Role.PERCENT)))
    require(target.named and not reading.has(Role.ASK, Role.WHETHER, Role.HOW_LONG))
    require(reading[0].role is not Role.UNKNOWN)  # "remind me to turn off the desk tomorrow"
    require(reading.has(Role.OFF, Role.START) or not reading.has(Role.UNKNOWN, Role.FOREIGN))
    return reading, Unclear(later=True)


def _refuse_level(clause: Reading, target: Target, _: Names) -> tuple[Reading, Intent]:
    """Home Assistant would guess that the number is the light's brightness."""
    require(clause.has(Role.SPEED, Role.INTENSITY, Role.FASTER, Role.SLOWER))
    require(clause.has(Role.NUMBER) and not clause.has(Role.ASK, Role.SECONDS))
    require(target.named or not (target.nearby or clause.has(Role.UNKNOWN)))  # "the study fans"
    return clause, Unclear()


def _clauses(reading: Reading) -> Iterator[Reading]:
    joints = [-1, *reading.where(Role.AND), len(reading)]
    yield from (Reading(reading[start + 1 : end]) for start, end in pairwise(joints))
    yield reading
