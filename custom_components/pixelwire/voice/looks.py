"""The names of effects, palettes, presets and playlists, and the nearest one to what was heard."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import lru_cache
from heapq import nlargest
from itertools import pairwise
from typing import NamedTuple

from ..actions.exposed import ExposedLight
from ..agent.models import AgentInfo
from .language import ENGLISH, Language, Role, key

KINDS = (Role.EFFECT, Role.PRESET, Role.PLAYLIST, Role.PALETTE)
SHORTLIST = 8  # names that get the slow, exact comparison
BEGINNING = 0.8  # how like a name its first four or more letters are, at the least


class Look(NamedTuple):
    kind: Role
    name: str


type Catalogue = tuple[tuple[Look, tuple[str, ...]], ...]  # with each look's aliases


def offered(light: ExposedLight, kind: Role) -> list[str]:
    names: list[str] = getattr(light, f"{kind}s")
    return names


def catalogue(lights: Collection[ExposedLight]) -> Catalogue:
    infos = {light.found.info.id: light.found.info for light in lights}.values()
    aliases = {name: effect.aliases for info in infos for name, effect in info.effects.items()}
    return tuple(
        (Look(kind, name), aliases.get(name, ()) if kind is Role.EFFECT else ())
        for kind in KINDS
        for name in sorted(set().union(*(offered(light, kind) for light in lights)))
    )


class Names:
    """What the looks are called in one language. English names work in all."""

    def __init__(self, catalogue: Catalogue, language: Language, english: Language) -> None:
        self._language, looks = language, dict(catalogue)
        # A look's own name comes before another's translation: the user may have given it.
        own = [(look, look.name) for look in looks]
        own += [(look, language.name(*look)) for look in looks]
        other = [
            (look, name)
            for each in dict.fromkeys([language, english])
            for look in looks
            for name in each.spoken.get(look.kind, {}).get(look.name, ())
        ]
        other += [(look, alias) for look, aliases in looks.items() for alias in aliases]
        # A name may stand for several looks, and means the first that a light has. Palettes come
        # last, as they show only in some effects: "fire" is the Fireplace.
        by_key = defaultdict(list)
        for look, name in sorted(own + other, key=lambda each: each[0].kind is Role.PALETTE):
            by_key[key(name)].append(look)
        self.by_key: Mapping[str, list[Look]] = dict(by_key)
        self.nearest = lru_cache(maxsize=32)(self._nearest)  # each reading asks the same

    def _nearest(self, heard: str, kinds: tuple[Role, ...]) -> list[tuple[float, str]]:
        """The keys most like this one in spelling and sound, best first, with 1 for the same."""
        said = _form(heard, self._language)
        forms = (
            _form(name, self._language)
            for name, looks in self.by_key.items()
            if looks[0].kind in kinds or looks[-1].kind in kinds
        )
        shortlist = nlargest(SHORTLIST, forms, key=said.overlap)
        return sorted(((said.likeness(form), form.spelling) for form in shortlist), reverse=True)


names_of = lru_cache(maxsize=16)(Names)


def prepare_names(info: AgentInfo, languages: Mapping[str, Language]) -> None:
    """Fill the caches that `Names` uses. This is too slow for the event loop."""
    looks = {Look(Role.EFFECT, name): effect.aliases for name, effect in info.effects.items()}
    looks |= {Look(Role.PALETTE, name): () for name in info.palettes}
    for language in languages.values():
        for name in Names(tuple(looks.items()), language, languages[ENGLISH]).by_key:
            _form(name, language)


@dataclass(frozen=True)
class _Form:
    spelling: str
    sound: str
    pairs: frozenset[str]  # of neighbouring letters, in both

    def overlap(self, other: _Form) -> float:
        return len(self.pairs & other.pairs) / (len(self.pairs) + len(other.pairs))

    def likeness(self, name: _Form) -> float:
        spelling = SequenceMatcher(None, self.spelling, name.spelling).ratio()
        sound = SequenceMatcher(None, self.sound, name.sound).ratio()
        begins = len(self.spelling) >= 4 and name.spelling.startswith(self.spelling)
        return max((spelling + sound) / 2, BEGINNING * begins)


@lru_cache(maxsize=8192)
def _form(spelling: str, language: Language) -> _Form:
    sound = spelling
    for letters, spoken in language.sounds:
        sound = letters.sub(spoken, sound)
    sound = re.sub(r"(.)\1+", r"\1", sound)
    pairs = frozenset(map("".join, pairwise(f" {spelling} {sound.upper()} ")))
    return _Form(spelling, sound, pairs)
