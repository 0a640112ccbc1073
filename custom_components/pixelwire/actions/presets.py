"""Exports presets and playlists as plain data, and imports them on any strip."""

from typing import Any

from homeassistant.core import ServiceCall

from ..agent.connection import AgentConnection
from ..agent.registry import async_light_entity_id
from ..entity import PixelwireEntity
from ..wording.errors import translated_refusal


async def async_transfer(entities: list[PixelwireEntity], call: ServiceCall) -> dict[str, Any]:
    """Return the answer of each strip that the lights lie on, by the entity id of its light."""
    strips: dict[str, tuple[AgentConnection, str]] = {}
    for entity in entities:
        await entity.async_require_strip()
        for piece in entity.agent.pieces(entity.light):
            if not (isinstance(piece.agent, AgentConnection) and piece.agent.can("copies")):
                raise translated_refusal("agent_too_old", agent=piece.agent.id, name=call.service)
            strip = piece.info.lights[piece.light.strip]
            entity_id = async_light_entity_id(call.hass, strip.unique_id) or strip.id
            strips[entity_id] = piece.agent, strip.id
    fields = dict(call.data)
    if isinstance(content := fields.get("content"), dict) and len(content) == 1:
        (fields["content"],) = content.values()  # the whole response of an export
    answers = {}
    for entity_id, (agent, strip_id) in strips.items():
        answer = await agent.async_ask(strip_id, call.service, **fields)
        answers[entity_id] = answer.get("content", answer)
    return answers
