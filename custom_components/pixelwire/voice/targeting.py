"""Which lights a sentence is about, and whether it could mean anything else in the house."""

from dataclasses import dataclass
from itertools import combinations, pairwise

from homeassistant.const import Platform

from ..actions.exposed import ExposedLight
from .house import House, Other, in_areas
from .intents import Change, Intent, OffAfter, OffAt, Pause, Question, Step, Stop
from .language import Language, Role
from .looks import KINDS
from .phrases import Reading, require

_NOUNS = (Role.LIGHT, Role.STRIP)
_TARGETS = (Role.OUR_LIGHT, Role.PLACE)
_SMALL_WORDS = {Role.FILLER, Role.TO, Role.AFTER, Role.PUT, Role.CHANGE}


@dataclass(frozen=True, kw_only=True)
class Target:
    lights: list[ExposedLight]  # all that may be meant
    named: list[list[ExposedLight]]  # for each name that was said, the lights that have it
    area_ids: set[str]  # of the places that were said
    nearby: bool  # nothing was said, so it is the speaker's area


def target_of(reading: Reading, house: House) -> Target:
    area_ids = set().union(*reading.values(Role.PLACE))
    named = reading.values(Role.OUR_LIGHT)
    for first, second in pairwise(reading.where(Role.OUR_LIGHT)):
        require(any(first < index < second for index in reading.where(Role.AND)))
    lights = in_areas(house.lights, area_ids) if reading.has(Role.PLACE) else house.lights
    if named := [[light for light in each if light in lights] for each in named]:
        require(all(named))
        lights = [light for each in named for light in each]
    require(lights)
    nearby = not reading.has(*_TARGETS) and (reading.has(Role.HERE) or not reading.has(Role.ALL))
    return Target(lights=lights, named=named, area_ids=area_ids, nearby=nearby)


@dataclass(frozen=True)
class Candidate:
    reading: Reading
    intent: Intent
    target: Target
    house: House
    language: Language

    def is_ours(self) -> bool:
        """Whether the sentence is ours. If in doubt, it is not."""
        if not self._can_be_done() or self._means_brightness() or self._means_a_white():
            return False
        plain = self._is_plain() if self.target.named else self._is_plain_without_a_name()
        return plain and not self._names_another()

    @property
    def _of_lights(self) -> bool:
        """Whether the sentence has a word that can only be about lights."""
        return self.reading.has(Role.EFFECT, Role.PALETTE, *_NOUNS)

    def _there(self, domain: Platform) -> bool:
        return any(other.domain == domain for other in self._others_there())

    def _others_there(self) -> list[Other]:
        places = self.target.area_ids
        return [other for other in self.house.others if not places or other.area_id in places]

    def _can_be_done(self) -> bool:
        """Home Assistant can delay a command itself, and sets a colour that tints no effect."""
        reading = self.reading
        match self.intent:
            case OffAfter() if not reading.has(Role.TIMER):
                return all("off_after" in light.found.info.features for light in self.target.lights)
            case Change(color=str(), looks=[[look, *_], *_]):
                # "To ocean blue" names a colour, and "to blue ocean" an effect in a colour.
                [color], name = reading.where(Role.COLOR), reading.where(Role.LOOK)[0]
                shade = color - name == (1 if self.language.color_first else -1)
                set_to = reading.before(min(color, name)) is Role.TO
                return look.kind is Role.EFFECT and not (shade and set_to)
        return True

    def _means_brightness(self) -> bool:
        """Some words are said of a light's brightness too: "softer", and Dutch "intensiteit"."""
        reading, target = self.reading, self.target
        if reading.has(Role.EFFECT, Role.LOOK):
            return False
        phrases = self.language.phrases
        senses = {role for phrase in reading for role, _ in phrases.get(phrase.key, ())}
        if Role.BRIGHTNESS in senses and not reading.has(Role.BRIGHTNESS):
            return not (target.named and any(light.showing for light in target.lights))
        return bool(senses & {Role.BRIGHT, Role.DIM}) and not reading.has(Role.INTENSITY)

    def _means_a_white(self) -> bool:
        """Home Assistant sets a light "to candle light" as a colour temperature."""
        if self.reading.has(*KINDS) or self._has_amounts():
            return False
        return any(
            ("" if before.role in (*_TARGETS, *_NOUNS, Role.HERE) else before.key) + phrase.key
            in self.language.whites
            for before, phrase in pairwise(self.reading)
        )

    def _may_be_a_thing(self) -> bool:
        """A fireplace may be a real one, and "reading" a lamp. Nothing is set "to" those."""
        reading = self.reading
        return not reading.has(Role.EFFECT, Role.PALETTE, Role.PRESET) and any(
            reading.before(index) is not Role.TO
            and (
                not self.language.things.isdisjoint(self.language.forms(reading[index].key))
                or reading[index].misheard
                or reading[index].value[0].kind is not Role.EFFECT
            )
            for index in reading.where(Role.LOOK)
        )

    def _is_plain(self) -> bool:
        reading = self.reading
        return not (reading.has(Role.AND) and self._may_be_a_thing() and not self._has_amounts())

    def _has_amounts(self) -> bool:
        return isinstance(self.intent, Change) and bool(self.intent.amounts)

    def _is_plain_without_a_name(self) -> bool:
        reading, nearby = self.reading, self.target.nearby
        if nearby and any(other.has_effects for other in self.house.others):
            return False
        if reading.has(Role.PLAY) and not isinstance(self.intent, Question | Stop):
            return reading.has(*_NOUNS) or (reading.has(Role.EFFECT) and not nearby)  # or music
        if isinstance(self.intent, OffAfter | OffAt) or self.intent == Question(Role.TIMER):
            # "The lights" are those of other makers too, but only ours have a timer.
            return reading.has(Role.STRIP) or (reading.has(Role.LIGHT) and reading.has(Role.TIMER))
        if reading.has(Role.EFFECT, Role.PALETTE):
            return True
        if isinstance(self.intent, Pause):
            return self._of_lights  # or else it is music
        if reading.has(Role.PLAYLIST) or (isinstance(self.intent, Question) and nearby):
            return reading.has(Role.STRIP)  # or else it is music, or "the speed of light"
        if isinstance(self.intent, Step):
            return reading.has(Role.SURPRISE)
        if self._may_be_a_thing():
            return False
        return self._of_lights or self._fits_nothing_else()

    def _fits_nothing_else(self) -> bool:
        """Whether a sentence with no word about lights is ours, like "fireworks upstairs"."""
        reading, nearby = self.reading, self.target.nearby
        showing = {name for light in self.target.lights for name in light.showing}
        has_presets = any(other.has_presets for other in self._others_there())
        match self.intent:
            case Stop(looks=[]):
                return reading.has(Role.NORMAL) and bool(showing) and (nearby or not has_presets)
            case Stop(looks=looks):
                return any(look.name in showing for look in looks)
            case Change(looks=[[look, *_], *_]):
                if look.kind is not Role.EFFECT or reading.has(Role.PRESET):
                    return not has_presets and (not nearby or reading.has(Role.PRESET))
                set_to = reading.before(reading.where(Role.LOOK)[0]) is Role.TO
                if reading.has(Role.PUT, Role.START) and not set_to:
                    return not nearby and not self._there(Platform.MEDIA_PLAYER)
                return not nearby or reading.has(Role.HERE)
            case Question(about=about) if about in KINDS:
                return False
        return bool(showing or not nearby) and not self._there(Platform.FAN)

    def _names_another(self) -> bool:
        reading = self.reading
        spans = {
            "".join(phrase.key for phrase in reading[start:end]): Reading(reading[start:end])
            for start, end in combinations(range(len(reading) + 1), 2)
        }
        return any(
            self._is_meant(other, spans[name])
            for other in self.house.others
            for name in other.keys & spans.keys()
        )

    def _is_meant(self, other: Other, name: Reading) -> bool:
        """Whether something else is meant by its `name`, which is a part of the sentence."""
        reading, named = self.reading, self.target.named
        roles = {phrase.role for phrase in name} - _SMALL_WORDS
        if name.has(*_TARGETS):
            if named and self.target.area_ids and other.area_id not in self.target.area_ids:
                return False
            if len(name) == 1:
                return self._is_namesake_meant(other)
            # "Desk lamp" is not the desk. But "Study lights" may be a group, with ours in it.
            group = roles == {Role.PLACE, Role.LIGHT} and not other.has_effects
            return not (group and reading.has(*KINDS))
        if roles <= {Role.LOOK, *KINDS}:  # a scene called "Sunset" or "Rainbow effect"
            if named or not roles:
                return False
            return not reading.has(*KINDS) or (name.has(*KINDS) and not reading.has(Role.PLAY))
        # Something called "Lamp" is not meant by "the shelf lamp".
        return not (named and len(name) == 1 and name.has(*_NOUNS)) or reading.has(Role.AND)

    def _is_namesake_meant(self, other: Other) -> bool:
        reading = self.reading
        if other.has_effects:
            return True
        if reading.has(*_NOUNS):
            return False
        if other.domain in (Platform.MEDIA_PLAYER, Platform.TODO):
            puts = reading.has(Role.PUT) and not reading.has(Role.TO)
            if puts or reading.has(Role.PLAY, Role.SHOWS):
                return True
        elif other.has_presets and not self._of_lights:
            return True
        if reading.has(*KINDS, Role.LOOK):
            return False
        # Home Assistant would take "set the TV speed to 80" for our light's brightness.
        return other.domain == Platform.FAN or not reading.has(Role.SPEED, Role.INTENSITY)
