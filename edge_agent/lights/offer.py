"""What a strip has to offer: its lights, and the effects and palettes that fit them."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from edge_agent.checks import fold, unknown
from edge_agent.errors import CommandError
from edge_agent.lights.look import DEFAULT_PALETTE, NO_EFFECT, PAINTING, TEXT, Look
from edge_agent.lights.state import Looks
from edge_agent.lights.tints import fit_tint, tint_fields
from edge_agent.model.config import SegmentConfig, StripConfig

_NO_VALUE = ("unknown", "unavailable")  # what these mean to a select entity


@dataclass(frozen=True, kw_only=True)
class Offer:
    strip: StripConfig
    tinted: Mapping[str, bool]  # each effect that fits, and whether it uses the light's colour
    grid_effects: frozenset[str]  # those of them that need the whole matrix
    lengths_s: Mapping[str, float]  # of those that end
    palettes: tuple[str, ...]
    text_width: Callable[[str], int]  # in columns
    clocks: frozenset[str]  # the effects that need a ring or the whole matrix
    icons: Callable[[], Mapping[str, bytes]]  # by name: squares of red, green and blue

    @cached_property
    def lights(self) -> Mapping[str, SegmentConfig]:
        return lights_of(self.strip)

    @cached_property
    def zones(self) -> tuple[str, ...]:
        """The parts that have a look of their own. The strip's light is the group of them."""
        segments = self.strip.segments
        uncovered = sum(segment.pixels for segment in segments) < self.strip.chain.pixels
        return (*(segment.id for segment in segments), *([self.strip.id] if uncovered else []))

    def zones_of(self, light: str) -> tuple[str, ...]:
        return self.zones if light == self.strip.id else (light,)

    def effects_of(self, light: str) -> list[str]:
        whole = light == self.strip.id
        unfit = frozenset() if whole else self.grid_effects
        if not (self.lights[light].ring or (whole and self.strip.grid)):
            unfit |= self.clocks
        return [name for name in self.tinted if name not in unfit]

    @cached_property
    def effect_names(self) -> tuple[str, ...]:
        """Every value that a look's `effect` can have."""
        return (NO_EFFECT, *self.tinted, PAINTING, *([TEXT] if self.strip.grid else []))

    def fit(self, looks: Looks) -> Looks:
        """Saved looks, made to fit a config that may have changed since."""
        spare = looks.get(self.spare(looks), Look())
        return {zone: self.fit_look(looks.get(zone, spare)) for zone in self.zones}

    def spare(self, looks: Looks) -> str:
        """The zone whose look a new zone starts with."""
        return self.strip.id if self.strip.id in looks else next(iter(looks), "")

    def fit_look(self, look: Look) -> Look:
        if look.effect not in self.effect_names:
            look = replace(look, effect=find(look.effect, self.effect_names) or NO_EFFECT)
        if look.before_text[1] not in self.effect_names:
            look = replace(look, before_text=(look.before_text[0], NO_EFFECT))
        if not look.own_colors and look.palette not in (DEFAULT_PALETTE, *self.palettes):
            look = replace(look, palette=find(look.palette, self.palettes) or DEFAULT_PALETTE)
        if fit_tint(self.strip, look.tint) != look.tint:
            look = replace(look, **tint_fields(self.strip, look.tint))
        return look


def lights_of(strip: StripConfig) -> dict[str, SegmentConfig]:
    """The range of each light, the strip's own first."""
    whole = SegmentConfig(
        id=strip.id,
        name=strip.name,
        start=0,
        pixels=strip.chain.pixels,
        reverse=strip.reverse,
        mirror=strip.mirror,
        ring=strip.ring,
        offset=strip.offset,
    )
    return {light.id: light for light in (whole, *strip.segments)}


def is_taken(name: str, names: Iterable[str]) -> bool:
    """Whether something new can't have this name, beside `names` in a list in Home Assistant."""
    return not fold(name) or bool(find(name, [*names, *_NO_VALUE]))


def find(name: str, known: Iterable[str]) -> str | None:
    """The proper spelling of `name`, if it is known."""
    folded = fold(name)
    return next((each for each in known if fold(each) == folded), None)


def without(names: Iterable[str], taken: Iterable[str]) -> list[str]:
    """The names that are not among `taken` in any spelling."""
    folded = {fold(each) for each in taken}
    return [each for each in names if fold(each) not in folded] if folded else list(names)


def need_effect(name: str, known: Collection[str]) -> str:
    """As `need`, but it also takes the words that other makes have for no effect."""
    if find(name, ("None", "Solid", "No Effect")) and not find(name, known):
        return NO_EFFECT
    return need("effect", name, known)


def need(kind: str, name: str, known: Iterable[str]) -> str:
    """The proper spelling of `name`. Raises `CommandError` if it is not known."""
    names = list(known)
    if found := find(name, names):
        return found
    raise CommandError(unknown(kind, name, names))
