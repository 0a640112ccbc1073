"""A language, as read from `languages/<code>.yaml` and from the component's translations."""

import json
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum, auto
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from hassil.parse_expression import parse_sentence
from hassil.sample import sample_expression
from homeassistant.util.yaml import load_yaml_dict
from unicode_rbnf import RbnfEngine

FOLDER = Path(__file__).with_name("languages")
TRANSLATIONS = FOLDER.parents[1] / "translations"
ENGLISH = "en"
START = "^"  # before a phrase that has its role only at the start of a sentence
LARGEST_NUMBER = 180


class Role(StrEnum):
    """What a phrase does in a sentence. `languages/en.yaml` explains those that it lists.

    A phrase with several roles is tried in them in this order.
    """

    OUR_LIGHT = auto()
    PLACE = auto()
    FOREIGN = auto()
    DAY_PART = auto()
    HOUR = auto()
    LATER = auto()
    TIMER = auto()
    EFFECT = auto()
    PALETTE = auto()
    PRESET = auto()
    PLAYLIST = auto()
    LIGHT = auto()
    STRIP = auto()
    ALL = auto()
    HERE = auto()
    START = auto()
    PLAY = auto()
    PUT = auto()
    CHANGE = auto()
    STOP = auto()
    OFF = auto()
    PAUSE = auto()
    RESUME = auto()
    NORMAL = auto()
    NEXT = auto()
    PREVIOUS = auto()
    RANDOM = auto()
    SURPRISE = auto()
    HOW_LONG = auto()
    WHETHER = auto()
    ASK = auto()
    WHAT_SHOWS = auto()
    SHOWS = auto()
    IS = auto()
    SPEED = auto()
    INTENSITY = auto()
    BRIGHTNESS = auto()
    FASTER = auto()
    SLOWER = auto()
    FASTEST = auto()
    SLOWEST = auto()
    STRONGER = auto()
    WEAKER = auto()
    FAST = auto()
    SLOW = auto()
    STRONG = auto()
    WEAK = auto()
    BRIGHT = auto()
    DIM = auto()
    UP = auto()
    DOWN = auto()
    MORE = auto()
    LESS = auto()
    TOO = auto()
    PERCENT = auto()
    INSTEAD = auto()
    FROM = auto()
    TO = auto()
    AFTER = auto()
    AND = auto()
    FILLER = auto()
    POLITE = auto()
    AT = auto()
    OCLOCK = auto()
    NUMBER = auto()
    SECONDS = auto()
    COLOR = auto()
    LOOK = auto()  # the name of an effect, a palette, a preset or a playlist
    UNKNOWN = auto()


type Sense = tuple[Role, Any]


@dataclass(frozen=True, kw_only=True, eq=False)
class Language:
    code: str
    phrases: Mapping[str, list[Sense]]  # by their words, with spaces between
    numbers: Mapping[str, int]  # by key
    whites: frozenset[str]  # keys
    things: frozenset[str]  # keys
    endings: tuple[str, ...]
    sounds: tuple[tuple[re.Pattern[str], str], ...]
    shown: Mapping[Role, Mapping[str, str]]  # of effects, palettes and colours, by English name
    spoken: Mapping[Role, Mapping[str, list[str]]]  # their other names
    color_first: bool  # "green fire", not "feu vert"
    fixed_sentences: tuple[str, ...]  # templates
    answers: Mapping[str, str]

    def forms(self, word: str) -> list[str]:
        """The word, and it with an ending more or less."""
        longer = (word + ending for ending in self.endings)
        return [word, *longer, *map(word.removesuffix, self.endings)]

    def name(self, kind: Role, english: str) -> str:
        return self.shown.get(kind, {}).get(english, english)

    def say(self, answer: str, **values: object) -> str:
        return self.answers[answer].format(**values)

    def listed(self, names: Iterable[str], joint: str = "and") -> str:
        *others, last = names
        return self.say(joint, first=", ".join(others), last=last) if others else last


def words(text: str) -> list[str]:
    """Without case, accents and punctuation, on which speech to text is not to be trusted."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("œ", "oe"))
    plain = "".join(each for each in letters if unicodedata.category(each) not in ("Mn", "Cf"))
    return re.findall(r"\d+(?:[.,]\d+)?|[^\W\d_]+|[%&+]", plain)


@lru_cache(maxsize=16384)
def key(name: str) -> str:
    """Names are compared without spaces too: "sky rockets" is "Skyrockets"."""
    return "".join(words(name))


@cache
def load_languages() -> Mapping[str, Language]:
    """English comes first. This reads files."""
    codes = sorted((path.stem for path in FOLDER.glob("*.yaml")), key=lambda c: (c != ENGLISH, c))
    data = {code: load_yaml_dict(FOLDER / f"{code}.yaml") for code in codes}
    return {code: _language(code, data[code], data[ENGLISH]) for code in codes}


def _language(code: str, data: Mapping[str, Any], english: Mapping[str, Any]) -> Language:
    listed: list[tuple[Sense, str]] = [
        *(((Role(role), None), text) for role, text in data["words"].items()),
        *(((Role.NUMBER, number), text) for number, text in data["numbers"].items()),
        *(((Role.SECONDS, seconds), text) for seconds, text in data["seconds"].items()),
        *(((Role.HOUR, hour), text) for hour, text in data["hours"].items()),
        *(((Role.DAY_PART, hour), text) for hour, text in data["day_parts"].items()),
        *(((Role.COLOR, color), text) for color, text in data["colors"].items()),
    ]
    phrases = defaultdict(list)
    for sense, text in sorted(listed, key=lambda each: list(Role).index(each[0][0])):
        for said in {START * (START in each) + " ".join(words(each)) for each in _expand(text)}:
            phrases[said].append(sense)

    engine = RbnfEngine.for_language(code)
    entities = json.loads((TRANSLATIONS / f"{code}.json").read_bytes())["entity"]
    effect = entities["light"]["pixels"].get("state_attributes", {}).get("effect", {})
    return Language(
        code=code,
        phrases=dict(phrases),
        numbers={
            key(text): number
            for number in range(LARGEST_NUMBER + 1)
            for text in engine.format_number(number).text_by_ruleset.values()
        },
        whites=frozenset(map(key, _expand(data["whites"]))),
        things=frozenset(map(key, _expand(f"{data['things']}, {english['things']}"))),
        endings=tuple(data["endings"]),
        sounds=tuple((re.compile(spelling), sound) for spelling, sound in data["sounds"].items()),
        shown={
            **dict.fromkeys([Role.EFFECT, Role.PRESET], effect.get("state", {})),  # ready looks
            Role.PALETTE: entities["select"]["palette"].get("state", {}),
            Role.COLOR: {color: _expand(text)[0] for color, text in data["colors"].items()},
        },
        spoken={
            kind: {name: _expand(text) for name, text in data[f"{kind}s"].items()}
            for kind in (Role.EFFECT, Role.PALETTE)
        },
        color_first=data["color_first"],
        fixed_sentences=tuple(data["fixed_sentences"]),
        answers=data["answers"],
    )


def _expand(templates: str) -> list[str]:
    """All that a list of Home Assistant's sentence templates, with commas between, stands for."""
    return [
        said.strip()
        for template in templates.split(",")
        if template.strip()
        for said in sample_expression(parse_sentence(template.strip()).expression)
    ]
