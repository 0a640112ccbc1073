"""The ways in which a name may be said."""

from collections.abc import Iterable

from homeassistant.helpers import area_registry as ar

from .grammar import speakable

NOUNS = ("light", "lights", "strip", "leds")


def spoken(names: Iterable[str]) -> set[str]:
    return set(map(speakable, names)) - {""}


def spellings(name: str) -> set[str]:
    """Speech to text may write British or American English."""
    american = speakable(name).replace("colour", "color")
    return spoken([name, american, american.replace("color", "colour")])


def with_nouns(names: Iterable[str]) -> set[str]:
    return {f"{name} {noun}" for name in names for noun in NOUNS}


def area_names(area: ar.AreaEntry | None) -> set[str]:
    return spoken([area.name, *area.aliases]) if area else set()


def placed(names: set[str], area: ar.AreaEntry | None) -> set[str]:
    """The names alone, and with their area."""
    return names | {
        phrase
        for place in area_names(area)
        for name in names
        for phrase in (f"{place} {name}", f"{name} in {place}", f"{name} in the {place}")
    }
