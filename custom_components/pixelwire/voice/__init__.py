"""Effects by voice.

Home Assistant tries sentence triggers before all else, and a trigger can't give a sentence back.
So one with wildcards would steal sentences, and one that spells out every name is slow. Instead we
read each sentence as it enters the chat log, which is just before the triggers are tried. If it is
ours, it becomes a trigger of its own, until the chat log next changes.
"""

import re
from collections.abc import Mapping
from functools import partial
from typing import Any

from hassil.util import normalize_text, remove_punctuation
from homeassistant.components import conversation
from homeassistant.components.conversation.agent_manager import get_agent_manager
from homeassistant.components.conversation.chat_log import async_subscribe_chat_logs
from homeassistant.components.conversation.const import METADATA_CUSTOM_SENTENCE, ChatLogEventType
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.setup import async_when_setup
from homeassistant.util.hass_dict import HassKey

from ..actions.exposed import async_speaker_area_id
from ..agent.models import AgentInfo
from ..const import DOMAIN
from ..extras import contained
from ..runtime import PixelwireConfigEntry
from .commands import Speaker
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
    """Work out the sounds of an agent's names ahead, so that no sentence waits for that."""
    agent, listener = entry.runtime_data.agent, hass.data[LISTENER]
    entry.async_on_unload(agent.async_listen(lambda: listener.async_prepare(agent.info)))


class Listener:
    """One for all agents, as an area may hold lights of several."""

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self._languages: Mapping[str, Language] = {}
        self._infos: dict[str, AgentInfo] = {}  # by agent id
        self._withdraw: CALLBACK_TYPE | None = None

    async def async_start(self, hass: HomeAssistant, _: str) -> None:
        with contained(hass, "voice", "start"):
            self._languages = await hass.async_add_executor_job(load_languages)
            async_subscribe_chat_logs(hass, self._async_chat_changed)
            for info in list(self._infos.values()):
                await hass.async_add_executor_job(prepare_names, info, self._languages)

    @callback
    def async_prepare(self, info: AgentInfo | None) -> None:
        if info and info is not self._infos.get(info.id):
            self._infos[info.id] = info
            self._hass.async_add_executor_job(prepare_names, info, self._languages)

    @callback
    def _async_chat_changed(self, _: str, event: ChatLogEventType, data: dict[str, Any]) -> None:
        if self._withdraw:
            self._withdraw()
            self._withdraw = None
        sentence = None
        with contained(self._hass, "voice", "listening"):
            sentence = _new_sentence(event, data)
        if not sentence:
            return
        with contained(self._hass, "voice", "understanding"):
            if requests := understand(sentence, House(self._hass), self._languages):
                self._withdraw = get_agent_manager(self._hass).register_trigger(
                    [_template(sentence)], partial(self._async_answer, requests)
                )

    async def _async_answer(
        self, requests: Mapping[str, Request], heard: conversation.ConversationInput, _: object
    ) -> str | None:
        hass, code = self._hass, heard.language.partition("-")[0].lower()
        language = self._languages.get(code, self._languages[ENGLISH])
        with contained(hass, "voice", "answering"):
            # The user's own sentences come first. Our trigger is gone by now.
            agent = get_agent_manager(hass).default_agent
            if agent and await agent.async_recognize_sentence_trigger(heard):
                return None
            if response := await conversation.async_handle_intents(
                hass,
                heard,
                conversation.ChatLog(hass, DOMAIN),
                intent_filter=lambda match: (
                    METADATA_CUSTOM_SENTENCE not in (match.intent_metadata or ())
                ),
            ):
                return str(response.speech.get("plain", {}).get("speech", ""))
            area_id = async_speaker_area_id(hass, heard.satellite_id, heard.device_id)
            speaker = Speaker(hass=hass, language=language, area_id=area_id, context=heard.context)
            return await speaker.async_obey(requests.get(code) or next(iter(requests.values())))
        return language.say("failed")


def _new_sentence(event: ChatLogEventType, data: Mapping[str, Any]) -> str | None:
    """Some releases put a conversation's first sentence in the event of its creation."""
    if event is ChatLogEventType.CREATED:
        content = data["chat_log"]["content"][-1]
    elif event is ChatLogEventType.CONTENT_ADDED:
        content = data["content"]
    else:
        return None
    return str(content["content"]) if content["role"] == "user" else None


def _template(sentence: str) -> str:
    """A template that matches this sentence alone."""
    return re.sub(r"([^\w\s])", r"\\\1", remove_punctuation(normalize_text(sentence)).strip())
