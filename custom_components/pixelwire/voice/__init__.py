"""Effects by voice.

Home Assistant tries sentence triggers before all else, and a trigger can't give a sentence back.
So one with wildcards would steal sentences, and one that spells out every name is slow. Instead we
read each sentence as it enters the chat log, which is just before the triggers are tried. If it is
ours, it becomes a trigger of its own, until the chat log next changes.
"""

import asyncio
import re
from collections.abc import Mapping
from contextlib import ExitStack
from functools import partial
from typing import Any

from hassil.util import normalize_text, remove_punctuation
from homeassistant.components import conversation
from homeassistant.components.conversation.agent_manager import get_agent_manager
from homeassistant.components.conversation.chat_log import async_subscribe_chat_logs
from homeassistant.components.conversation.const import METADATA_CUSTOM_SENTENCE, ChatLogEventType
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir
from homeassistant.setup import async_when_setup
from homeassistant.util.hass_dict import HassKey

from ..actions.exposed import async_speaker_area_id
from ..agent.models import AgentInfo
from ..const import CONF_AGENT_ID, DOMAIN
from ..extras import contained
from ..runtime import PixelwireConfigEntry, voice_is_on
from .chat import LIMITED, async_sentences_come_in_time, new_sentence
from .commands import Speaker
from .fixed_sentences import FixedSentences
from .house import ASSISTANT, House
from .language import ENGLISH, Language, load_languages
from .looks import prepare_names
from .understanding import Request, understand

LISTENER: HassKey[Listener] = HassKey(f"{DOMAIN}_voice")


@callback
def async_setup_voice(hass: HomeAssistant) -> None:
    listener = hass.data[LISTENER] = Listener(hass)
    # Assist may come later, with a first voice satellite, or never.
    async_when_setup(hass, ASSISTANT, listener.async_start)


@callback
def async_follow_agent(hass: HomeAssistant, entry: PixelwireConfigEntry) -> None:
    agent, listener = entry.runtime_data.agent, hass.data[LISTENER]
    entry.async_on_unload(agent.async_listen(lambda: listener.async_prepare(agent.info)))
    entry.async_on_unload(listener.async_renew)
    if CONF_AGENT_ID in entry.data:  # a joined light has no options, and reloads on a change
        entry.async_on_unload(entry.add_update_listener(listener.async_switch))


class Listener:
    """Listens to Assist for all agents together, as an area may hold lights of several."""

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self._languages: Mapping[str, Language] = {}
        self._infos: dict[str, AgentInfo] = {}  # by agent id
        self._for_this_sentence = ExitStack()
        self._fixed: FixedSentences | None = None  # None while voice is off
        self._undo = ExitStack()
        self._switching = asyncio.Lock()

    async def async_start(self, hass: HomeAssistant, _: str) -> None:
        with contained(hass, "voice", "start"):
            self._languages = await hass.async_add_executor_job(load_languages)
            await self.async_switch(hass)
            for info in list(self._infos.values()):
                await hass.async_add_executor_job(prepare_names, info, self._languages)

    async def async_switch(self, hass: HomeAssistant, *_: object) -> None:
        """Follow the off switch. While it is off, nothing of ours is in Assist's way."""
        async with self._switching:
            with contained(hass, "voice", "switching"):
                if not voice_is_on(hass):
                    self._fixed = None
                    self._undo.close()
                    self._for_this_sentence.close()
                    ir.async_delete_issue(hass, DOMAIN, LIMITED)
                elif self._languages and not self._fixed:
                    if await async_sentences_come_in_time(hass):
                        unsubscribe = async_subscribe_chat_logs(hass, self._async_chat_changed)
                        self._undo.callback(unsubscribe)
                    self._fixed = FixedSentences(hass, self._languages, self._async_answer_fixed)
                    self._undo.callback(self._fixed.async_stop)

    @callback
    def async_prepare(self, info: AgentInfo | None) -> None:
        """Work out the sounds of an agent's names ahead, so that no sentence waits for that."""
        if info and info is not self._infos.get(info.id):
            self._infos[info.id] = info
            self._hass.async_add_executor_job(prepare_names, info, self._languages)
            self.async_renew()

    @callback
    def async_renew(self) -> None:
        if self._fixed:
            self._fixed.async_renew_soon()

    @callback
    def _async_chat_changed(self, _: str, event: ChatLogEventType, data: dict[str, Any]) -> None:
        self._for_this_sentence.close()
        sentence = None
        with contained(self._hass, "voice", "listening"):
            sentence = new_sentence(event, data)
            # They would also catch sentences that aren't ours.
            self._async_offer_fixed(not sentence)
        if not sentence:
            return
        with contained(self._hass, "voice", "understanding"):
            if requests := understand(sentence, House(self._hass), self._languages):
                withdraw = get_agent_manager(self._hass).register_trigger(
                    [_template(sentence)], partial(self._async_answer, requests)
                )
                self._for_this_sentence.callback(withdraw)

    @callback
    def _async_offer_fixed(self, wanted: bool) -> None:
        if self._fixed:
            self._fixed.async_offer(wanted)

    async def _async_answer_fixed(
        self, heard: conversation.ConversationInput, result: object
    ) -> str | None:
        requests = {}
        with contained(self._hass, "voice", "understanding"):
            requests = understand(heard.text, House(self._hass), self._languages)
        return await self._async_answer(requests, heard, result)

    async def _async_answer(
        self, requests: Mapping[str, Request], heard: conversation.ConversationInput, _: object
    ) -> str | None:
        hass, code = self._hass, heard.language.partition("-")[0].lower()
        language = self._languages.get(code, self._languages[ENGLISH])
        with contained(hass, "voice", "answering"):
            if await self._async_has_own_trigger(heard):
                return None
            # The user's custom sentences win over ours. If the sentence turned out not to be ours,
            # Home Assistant's built-in ones get it too.
            if response := await conversation.async_handle_intents(
                hass,
                heard,
                conversation.ChatLog(hass, DOMAIN),
                intent_filter=lambda match: (
                    bool(requests) and METADATA_CUSTOM_SENTENCE not in (match.intent_metadata or ())
                ),
            ):
                return str(response.speech.get("plain", {}).get("speech", ""))
            if not requests:
                return language.say("which_light")
            area_id = async_speaker_area_id(hass, heard.satellite_id, heard.device_id)
            speaker = Speaker(hass=hass, language=language, area_id=area_id, context=heard.context)
            return await speaker.async_obey(requests.get(code) or next(iter(requests.values())))
        return language.say("failed")

    async def _async_has_own_trigger(self, heard: conversation.ConversationInput) -> bool:
        """Whether the user has a sentence trigger for it. Our own triggers are left out."""
        self._async_offer_fixed(False)
        try:
            agent = get_agent_manager(self._hass).default_agent
            return bool(agent and await agent.async_recognize_sentence_trigger(heard))
        finally:
            self._async_offer_fixed(True)


def _template(sentence: str) -> str:
    """A template that matches this sentence alone."""
    return re.sub(r"([^\w\s])", r"\\\1", remove_punctuation(normalize_text(sentence)).strip())
