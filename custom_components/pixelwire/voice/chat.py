"""Reads sentences from the chat log, and checks that they get there before triggers are tried."""

from collections.abc import Mapping
from contextlib import ExitStack, suppress
from typing import Any

from homeassistant.components import conversation
from homeassistant.components.conversation.agent_manager import get_agent_manager
from homeassistant.components.conversation.chat_log import async_subscribe_chat_logs
from homeassistant.components.conversation.const import ChatLogEventType
from homeassistant.core import Context, HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir

from ..const import DOMAIN

LIMITED = "voice_limited"  # the repair
_PROBE = "pixelwire voice check"  # it means nothing to anyone else


def new_sentence(event: ChatLogEventType, data: Mapping[str, Any]) -> str | None:
    """Some releases put a conversation's first sentence in the event of its creation."""
    if event is ChatLogEventType.CREATED:
        content = data["chat_log"]["content"][-1]
    elif event is ChatLogEventType.CONTENT_ADDED:
        content = data["content"]
    else:
        return None
    return str(content["content"]) if content["role"] == "user" else None


async def async_sentences_come_in_time(hass: HomeAssistant) -> bool:
    """Say a sentence, and see whether a trigger made as it enters the log still gets it.

    That order is private to Home Assistant. If it has changed, this raises a repair.
    """
    manager, answered = get_agent_manager(hass), False
    probe = conversation.ConversationInput(
        text=_PROBE,
        context=Context(),
        conversation_id=None,
        device_id=None,
        satellite_id=None,
        language=hass.config.language,
        agent_id=conversation.HOME_ASSISTANT_AGENT,
    )
    agent = manager.default_agent
    if agent and await agent.async_recognize_sentence_trigger(probe):
        return True  # the user has a trigger for any sentence, which a check must not set off

    async def answer(*_: object) -> str:
        nonlocal answered
        answered = True
        return ""

    @callback
    def listen(_: str, event: ChatLogEventType, data: dict[str, Any]) -> None:
        with suppress(LookupError, TypeError):  # an event of another shape fails the check
            if new_sentence(event, data) == _PROBE:
                undo.callback(manager.register_trigger([_PROBE], answer))

    with ExitStack() as undo:
        undo.callback(async_subscribe_chat_logs(hass, listen))
        await conversation.async_converse(
            hass, _PROBE, None, probe.context, agent_id=probe.agent_id
        )
    if not answered:
        ir.async_create_issue(
            hass,
            DOMAIN,
            LIMITED,
            is_fixable=False,
            severity=ir.IssueSeverity.WARNING,
            translation_key="voice_limited",
        )
    return answered
