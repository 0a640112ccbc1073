"""What a strip has to offer: its lights, and the effects and palettes that fit them."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

from edge_agent.checks import fold, unknown
from edge_agent.errors import Cause, CommandError
from edge_agent.lights.look import DEFAULT_PALETTE, NO_EFFECT, PAINTING, TEXT, Look, reset
from edge_agent.lights.tints import fit_tint, tint_fields
from edge_agent.model.config import SegmentConfig, StripConfig

_NO_VALUE = ("unknown", "unavailable")  # what these mean to a select entity
_FIELDS_OF = {  # by an effect's control
    "color": ("color", "kelvin"),
    "speed": ("speed",),
    "intensity": ("intensity",),
    "palette": ("palette", "colors"),
}
_CONTROLS = {NO_EFFECT: {"color"}, PAINTING: {"color"}, TEXT: {"color", "speed"}}
_DARK = Look()
_MOST_KEPT = 1024  # past that, most are of presets that have gone

T = TypeVar("T")


@dataclass(frozen=True, kw_only=True)
class Offer:
    strip: StripConfig
    controls: Mapping[str, Collection[str]]  # each effect that fits, and the controls that it uses
    own_palettes: Mapping[str, str]  # what the palette "Default" is for each of them
    grid_effects: frozenset[str]  # those of them that need the whole matrix
    lengths_s: Mapping[str, float]  # of those that end
    palettes: tuple[str, ...]
    text_width: Callable[[str], int]  # in columns
    clocks: frozenset[str]  # the effects that need a ring or the whole matrix
    icons: Callable[[], Mapping[str, bytes]]  # by name: squares of red, green and blue
    unfit: frozenset[str]  # the other effects, which need a matrix
    _kept: dict[object, tuple[Any, Any]] = field(default_factory=dict, init=False)

    def kept(self, purpose: object, given: T, work: Callable[[T], Any]) -> Any:
        """The result of slow work for a report. It is done again only for something else."""
        if len(self._kept) > _MOST_KEPT:
            self._kept.clear()
        known = self._kept.get(purpose)
        self._kept[purpose] = given, known[1] if known and known[0] == given else work(given)
        return self._kept[purpose][1]

    @cached_property
    def lights(self) -> Mapping[str, SegmentConfig]:
        return lights_of(self.strip)

    @cached_property
    def zones(self) -> tuple[str, ...]:
        """The parts that have a look of their own. The strip's light is the group of them."""
        segments = self.strip.segments
        uncovered = sum(segment.pixels for segment in segments) < self.strip.chain.pixels
        return (*(segment.id for segment in segments), *([self.strip.id] if uncovered else []))

    @cached_property
    def places(self) -> Mapping[str, tuple[int, int]]:
        return {zone: self.place(zone) for zone in self.zones}

    def place(self, light: str) -> tuple[int, int]:
        return self.lights[light].start, self.lights[light].pixels

    def zones_of(self, light: str) -> tuple[str, ...]:
        return self.zones if light == self.strip.id else (light,)

    def effects_of(self, light: str) -> list[str]:
        whole = light == self.strip.id
        unfit = frozenset() if whole else self.grid_effects
        if not (self.lights[light].ring or (whole and self.strip.grid)):
            unfit |= self.clocks
        return [name for name in self.controls if name not in unfit]

    @cached_property
    def effect_names(self) -> tuple[str, ...]:
        """Every value that a look's `effect` can have."""
        return (NO_EFFECT, *self.controls, PAINTING, *([TEXT] if self.strip.grid else []))

    def visible(self, look: Look) -> Look:
        """The look with all that doesn't show at its default. Equal ones give the same pixels."""
        if not look.on:
            return _DARK
        used = _CONTROLS.get(look.effect) or self.controls.get(look.effect, ())
        hidden = ["before_text", "clock", "held_s", "place"]
        hidden += [name for key, names in _FIELDS_OF.items() if key not in used for name in names]
        is_effect = look.effect in self.controls
        for names, shows in (
            (["color"], not look.kelvin),
            (["colors"], look.own_colors),
            (["palette"], look.own_colors or look.palette != self.own_palettes.get(look.effect)),
            (["text"], look.effect == TEXT),
            (["painting"], look.effect == PAINTING),
            (
                ["whole", "join", "size", "gap"],
                is_effect or (look.gap and look.effect == NO_EFFECT),
            ),
            (["background"], is_effect and look.effect not in self.lengths_s),
            (["paused"], look.moves),
        ):
            hidden += [] if shows else names
        return reset(replace(look, brightness=look.level), *hidden)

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


def needs_matrix(what: str) -> CommandError:
    message = f"{what} needs a strip with a matrix or a map in its config"
    return CommandError(Cause(message, "needs_matrix"))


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
