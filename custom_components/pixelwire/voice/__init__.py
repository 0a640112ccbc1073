"""Effects by voice: keeps a sentence trigger in step with the lights that Assist may control."""

import logging
from collections.abc import Mapping
from typing import Any

from homeassistant.components.homeassistant.exposed_entities import async_listen_entity_updates
from homeassistant.const import EVENT_HOMEASSISTANT_STOP, EVENT_STATE_CHANGED
from homeassistant.core import (
    CALLBACK_TYPE,
    Context,
    EventStateChangedData,
    HomeAssistant,
    callback,
)
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.debounce import Debouncer
from homeassistant.helpers.script import ScriptRunResult
from homeassistant.helpers.start import async_at_started
from homeassistant.helpers.trigger import async_initialize_triggers, async_validate_trigger_config
from homeassistant.setup import async_when_setup
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN, LOGGER
from ..runtime import PixelwireConfigEntry
from .commands import async_obey
from .grammar import parse, sentences
from .lights import ASSISTANT, async_speaker_area_id
from .others import CAPABILITIES
from .vocabulary import async_vocabulary

COOLDOWN_S = 0.5
TRIGGER: HassKey[SentenceTrigger] = HassKey(f"{DOMAIN}_voice")


@callback
def async_setup_voice(hass: HomeAssistant) -> None:
    trigger = hass.data[TRIGGER] = SentenceTrigger(hass)

    async def start(*_: object) -> None:
        async_at_started(hass, trigger.async_start)

    # Assist may come later, with a first voice satellite, or never.
    async_when_setup(hass, ASSISTANT, start)


@callback
def async_follow_agent(hass: HomeAssistant, entry: PixelwireConfigEntry) -> None:
    """Lights count only while their entry is loaded, and their names come from its agent."""
    refresh = hass.data[TRIGGER].async_refresh_soon
    entry.async_on_unload(entry.async_on_state_change(refresh))
    entry.async_on_unload(entry.runtime_data.agent.async_listen(refresh))


class SentenceTrigger:
    """One for all agents, as an area may hold lights of several."""

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self._debouncer: Debouncer[Any] | None = None
        self._sentences: list[str] = []
        self._detach: CALLBACK_TYPE | None = None

    @callback
    def async_start(self, hass: HomeAssistant) -> None:
        debouncer = self._debouncer = Debouncer(
            hass, LOGGER, cooldown=COOLDOWN_S, immediate=True, function=self._async_refresh
        )
        refresh = self.async_refresh_soon
        hass.bus.async_listen_once(
            EVENT_HOMEASSISTANT_STOP, callback(lambda _: debouncer.async_shutdown())
        )
        hass.bus.async_listen(ar.EVENT_AREA_REGISTRY_UPDATED, refresh)
        hass.bus.async_listen(dr.EVENT_DEVICE_REGISTRY_UPDATED, refresh)
        hass.bus.async_listen(er.EVENT_ENTITY_REGISTRY_UPDATED, refresh)
        hass.bus.async_listen(EVENT_STATE_CHANGED, refresh, event_filter=_may_change_names)
        async_listen_entity_updates(hass, ASSISTANT, refresh)
        refresh()

    @callback
    def async_refresh_soon(self, *_: object) -> None:
        if self._debouncer:
            self._debouncer.async_schedule_call()

    async def _async_refresh(self) -> None:
        wanted = sentences(async_vocabulary(self._hass).slots)
        if wanted == self._sentences:
            return
        config = [{"platform": ASSISTANT, "command": wanted}] if wanted else []
        config = await async_validate_trigger_config(self._hass, config)
        if self._detach:
            self._detach()
        self._sentences = wanted
        self._detach = await async_initialize_triggers(
            self._hass, config, self._async_heard, DOMAIN, "Pixelwire sentences", _log
        )

    async def _async_heard(
        self, variables: Mapping[str, Any], _: Context | None = None
    ) -> ScriptRunResult:
        heard = variables["trigger"]
        # Made afresh, so that a light is out of reach from the moment that it is hidden.
        vocabulary = async_vocabulary(self._hass)
        answer = "Sorry, I couldn't understand that"
        if command := parse(heard["sentence"], vocabulary.slots):
            area_id = async_speaker_area_id(self._hass, heard["satellite_id"], heard["device_id"])
            context = Context(**heard["user_input"]["context"])
            answer = await async_obey(self._hass, command, vocabulary, area_id, context)
        return ScriptRunResult(answer, None, {})


@callback
def _may_change_names(change: EventStateChangedData) -> bool:
    old, new = change["old_state"], change["new_state"]
    if old is None or new is None:
        return True
    return old.name != new.name or any(
        old.attributes.get(key) != new.attributes.get(key) for key in CAPABILITIES
    )


def _log(level: int, message: str, **details: Any) -> None:
    LOGGER.log(logging.DEBUG if level <= logging.INFO else level, message, **details)
