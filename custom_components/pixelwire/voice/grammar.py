"""The sentences that we understand.

A sentence trigger runs before every other intent and can't give a sentence back. So there is no
wildcard here: each slot is spelled out with the names that exist, and any other sentence goes
its usual way.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum


class Verb(StrEnum):
    EFFECT = "effect"
    PALETTE = "palette"
    PRESET = "preset"
    STOP = "stop"
    FASTER = "faster"
    SLOWER = "slower"


@dataclass(frozen=True, kw_only=True)
class Command:
    verb: Verb
    target: str | None  # the phrase for a light or an area; None means where the speaker is
    value: str | None  # the phrase for an effect, a palette or a preset


# The phrases of each slot. A sentence with an empty slot is left out. A slot with a prefix holds
# those phrases of the plain one that, in its sentences, can't mean anything else in the house.
type Slots = Mapping[str, Collection[str]]

_SET = "(set|change|switch)"
_ON = "(on|in|of|for)"
_STOP = "(stop|end|cancel|turn off)"


def _the(slot: str) -> str:
    return f"[the|my] {{{slot}}}"


def _setting(word: str, target: str) -> list[str]:
    value = f"[the] {{{word}}}"
    return [
        f"{_SET} {_the(target)} ({word} to {value} [{word}]|to {value} {word})",
        f"{_SET} [the] {word} {_ON} {_the(target)} to {value}",
    ]


def _pace(adjective: str, verb: str, particle: str) -> list[str]:
    more = f"[go] [a bit|a little] {adjective}"
    effect = f"([the] effect {_ON} {_the('target')}|{_the('target')} effect)"
    return [
        f"make {effect} {more}",
        f"{verb} {particle} {effect}",
        f"make {_the('own_target')} {more}",
        f"{verb} {particle} {_the('own_target')}",
        f"make [the] effect {more} {{here}}",
        f"{verb} {particle} [the] effect {{here}}",
    ]


_TEMPLATES = {
    Verb.EFFECT: [
        *_setting("effect", "target"),
        f"(play|put) [the|a] {{effect}} effect (on|in) {_the('play_target')}",
        f"(start|run|show|turn on) [the|a] {{own_effect}} effect (on|in) {_the('target')}",
        "(start|run|show) [the|a] {own_effect} effect {here}",
    ],
    Verb.PALETTE: _setting("palette", "target"),
    Verb.PRESET: _setting("preset", "preset_target"),
    Verb.STOP: [
        f"{_STOP} [the] {{own_word}} {_ON} {_the('target')}",
        f"{_STOP} [the] {{own_effect}} effect {_ON} {_the('target')}",
        f"{_STOP} {_the('own_target')} effect",
        f"{_STOP} [the] {{own_word}} {{here}}",
        f"{_STOP} [the] {{own_effect}} effect {{here}}",
        f"{_SET} {_the('target')} effect to (off|none)",
    ],
    Verb.FASTER: _pace("faster", "speed", "up"),
    Verb.SLOWER: _pace("slower", "slow", "down"),
}
_SLOT = re.compile(r"\{(\w+)\}")
_NOTHING = "(?!)"
_EMOJI_STYLE = "\N{VARIATION SELECTOR-16}"


def speakable(name: str) -> str:
    """A name as it is said, with nothing left that has a meaning in a template."""
    name = unicodedata.normalize("NFC", name).lower()
    name = name.replace("\N{RIGHT SINGLE QUOTATION MARK}", "'").replace(_EMOJI_STYLE, "")
    return " ".join("".join(" " if _is_silent(letter) else letter for letter in name).split())


def _is_silent(letter: str) -> bool:
    return unicodedata.category(letter)[0] in "CPS" and letter not in "'&+"


def sentences(slots: Slots) -> list[str]:
    """The templates for a sentence trigger."""
    choices = {slot: _choice(phrases) for slot, phrases in slots.items() if phrases}
    return [_SLOT.sub(lambda slot: choices[slot[1]], each) for _, each in _templates(slots)]


def _choice(phrases: Collection[str]) -> str:
    """A template for exactly these phrases, with shared beginnings and endings written once.

    Home Assistant parses and matches templates in its event loop, so their length matters.
    """
    endings: defaultdict[str, set[str]] = defaultdict(set)
    for phrase in filter(None, phrases):
        first, _, rest = phrase.partition(" ")
        endings[first].add(rest)
    beginnings: defaultdict[str, list[str]] = defaultdict(list)
    for first in sorted(endings):
        beginnings[_choice(endings[first])].append(first)
    options = [f"{_one_of(words)} {ending}".rstrip() for ending, words in beginnings.items()]
    if "" in phrases:
        return f"[{'|'.join(options)}]" if options else ""
    return _one_of(options)


def _one_of(options: list[str]) -> str:
    return options[0] if len(options) == 1 else f"({'|'.join(options)})"


def parse(sentence: str, slots: Slots) -> Command | None:
    """Find what a sentence asks for: a trigger tells only that it matched."""
    sentence = _squeeze(speakable(sentence))
    present = {
        slot: {_squeeze(phrase): phrase for phrase in phrases if _squeeze(phrase) in sentence}
        for slot, phrases in slots.items()
    }

    def group(slot: re.Match[str]) -> str:
        longest_first = sorted(present[slot[1]], key=len, reverse=True)
        options = "|".join(map(re.escape, longest_first)) if longest_first else _NOTHING
        # A slot may occur twice in a template, and a group's name may not.
        return f"(?P<{slot[1]}_{slot.start()}>{options})"

    for verb, template in _templates(slots):
        pattern = template.replace(" ", "").replace("[", "(").replace("]", ")?")
        if match := re.fullmatch(_SLOT.sub(group, pattern), sentence):
            said = {}
            for name, text in match.groupdict().items():
                if text:
                    slot = name.rpartition("_")[0]
                    said[slot.rpartition("_")[2]] = present[slot][text]
            return Command(verb=verb, target=said.get("target"), value=said.get(verb))
    return None


def _templates(slots: Slots) -> Iterator[tuple[Verb, str]]:
    for verb, templates in _TEMPLATES.items():
        for template in templates:
            if all(slots[slot] for slot in _SLOT.findall(template)):
                # Triggers, unlike built-in sentences, don't skip polite words by themselves.
                yield verb, f"[(can|could|would) you] [please] {template} [for me] [please]"


def _squeeze(phrase: str) -> str:
    """Drop the spaces, as the trigger is lenient about them."""
    return phrase.replace(" ", "")
