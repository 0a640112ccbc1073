"""Asks the MQTT broker what it holds, also of agents that have no entry."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import ExitStack, asynccontextmanager, suppress

from homeassistant.components import mqtt
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError

from ..const import TOPIC_ROOT

RETAINED_WAIT_S = 2  # nothing marks the end of the retained messages


def payload_of(message: mqtt.ReceiveMessage) -> bytes:
    """Return the payload as bytes.

    MQTT decodes a message once for all who share a topic, as the first of them asked. So it may be
    text or bytes, whichever we asked for.
    """
    raw = message.payload
    return raw.encode() if isinstance(raw, str) else bytes(raw)


async def async_is_reachable(hass: HomeAssistant) -> bool:
    """Wait for the MQTT integration to start, and return whether it is connected."""
    return await mqtt.async_wait_for_mqtt_client(hass) and mqtt.is_connected(hass)


@asynccontextmanager
async def async_collecting(
    hass: HomeAssistant, *filters: str, encoding: str | None
) -> AsyncIterator[list[tuple[str, bytes]]]:
    """Give a list that gathers topics and payloads for as long as the block lasts."""
    found: list[tuple[str, bytes]] = []

    @callback
    def receive(message: mqtt.ReceiveMessage) -> None:
        found.append((message.topic, payload_of(message)))

    with ExitStack() as stack:
        for each in filters:
            stack.callback(await mqtt.async_subscribe(hass, each, receive, encoding=encoding))
        yield found


async def async_is_online(hass: HomeAssistant, agent_id: str) -> bool:
    """Return whether the agent's status on the broker is "online"."""
    status: asyncio.Future[bool] = hass.loop.create_future()

    @callback
    def receive(message: mqtt.ReceiveMessage) -> None:
        if not status.done():
            status.set_result(payload_of(message) == b"online")

    with ExitStack() as stack, suppress(TimeoutError, HomeAssistantError):
        stack.callback(await mqtt.async_subscribe(hass, f"{TOPIC_ROOT}/{agent_id}/status", receive))
        return await asyncio.wait_for(status, RETAINED_WAIT_S)
    return False
