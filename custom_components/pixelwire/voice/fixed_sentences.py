"""A short list of our sentences, with every name spelled out, as a sentence trigger.

Speech-to-Phrase hears only the sentences that it finds among the triggers, so they stand there
between conversations. They also take over if Home Assistant stops showing us a sentence in time.
"""

import re
from collections.abc import Awaitable, Callable, Iterable, Mapping
from contextlib import suppress

from homeassistant.components.conversation import ConversationInput
from homeassistant.components.conversation.agent_manager import get_agent_manager
from homeassistant.components.homeassistant.exposed_entities import async_listen_entity_updates
from homeassistant.const import EVENT_CORE_CONFIG_UPDATE, Platform
from homeassistant.core import CALLBACK_TYPE, HassJob, HomeAssistant, callback
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.event import async_call_later, async_track_state_added_domain

from ..actions.exposed import ExposedLight
from ..extras import contained
from .house import ASSISTANT, House
from .language import ENGLISH, Language, Role
from .looks import offered

_GATHER_S = 0.5  # changes to the registries come in bursts
_NAMES_CHANGE = (
    er.EVENT_ENTITY_REGISTRY_UPDATED,
    dr.EVENT_DEVICE_REGISTRY_UPDATED,
    ar.EVENT_AREA_REGISTRY_UPDATED,
    EVENT_CORE_CONFIG_UPDATE,
)

type Answer = Callable[[ConversationInput, object], Awaitable[str | None]]


class FixedSentences:
    def __init__(
        self, hass: HomeAssistant, languages: Mapping[str, Language], answer: Answer
    ) -> None:
        self._hass = hass
        self._languages = languages
        self._answer = answer
        self._templates: list[str] = []
        self._wanted = True
        self._unregister: CALLBACK_TYPE | None = None
        self._cancel_renewal: CALLBACK_TYPE | None = None
        self._stops = [
            *(hass.bus.async_listen(str(each), self.async_renew_soon) for each in _NAMES_CHANGE),
            async_listen_entity_updates(hass, ASSISTANT, self.async_renew_soon),
            async_track_state_added_domain(hass, Platform.LIGHT, self.async_renew_soon),
        ]
        self._async_renew()

    @callback
    def async_stop(self) -> None:
        self.async_offer(False)
        for stop in filter(None, (*self._stops, self._cancel_renewal)):
            stop()

    @callback
    def async_offer(self, wanted: bool) -> None:
        """Put the trigger in place, or take it away while a sentence is being matched."""
        self._wanted = wanted
        if self._unregister and not wanted:
            self._unregister()
            self._unregister = None
        elif wanted and self._templates and not self._unregister:
            manager = get_agent_manager(self._hass)
            self._unregister = manager.register_trigger(self._templates, self._answer)

    @callback
    def async_renew_soon(self, *_: object) -> None:
        if not self._cancel_renewal:
            job = HassJob(self._async_renew, cancel_on_shutdown=True)
            self._cancel_renewal = async_call_later(self._hass, _GATHER_S, job)

    @callback
    def _async_renew(self, *_: object) -> None:
        self._cancel_renewal, wanted = None, self._wanted
        with contained(self._hass, "voice", "listing"):
            lights = House(self._hass).lights
            codes = {ENGLISH, self._hass.config.language.partition("-")[0]} & self._languages.keys()
            self._templates = [
                each for code in sorted(codes) for each in _filled(self._languages[code], lights)
            ]
            self.async_offer(False)
            self.async_offer(wanted)


def _filled(language: Language, lights: list[ExposedLight]) -> Iterable[str]:
    places = [name for each in lights if each.area for name in (each.area.name, *each.area.aliases)]
    names = {"light": [*(name for each in lights for name in each.names), *places]}
    for kind in (Role.EFFECT, Role.PRESET, Role.PALETTE):
        names[kind] = [language.name(kind, name) for each in lights for name in offered(each, kind)]
    slots = {slot: f"({'|'.join(said)})" for slot in names if (said := _speakable(names[slot]))}
    for template in language.fixed_sentences:
        with suppress(KeyError):  # as when there are no presets
            yield template.format_map(slots)


def _speakable(names: list[str]) -> list[str]:
    """Only their words, as brackets and bars would be read as parts of the template."""
    return sorted({" ".join(re.findall(r"[\w']+", name.lower())) for name in set(names)} - {""})
