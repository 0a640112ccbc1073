"""The link to one agent: what it last reported, and commands that wait for its answer."""

import asyncio
from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from homeassistant.components import mqtt
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers.json import json_bytes
from homeassistant.util.ulid import ulid_now

from . import protocol
from .const import DOMAIN, LOGGER, TOPIC_ROOT
from .models import AgentInfo, LightInfo, LightState, StripStats, StripStatus

ANSWER_TIMEOUT_S = 10

type Handler = Callable[[str, bytes], None]  # the id in the topic, if any, and the payload


class AgentConnection:
    """Mirrors the retained topics of one agent."""

    def __init__(self, hass: HomeAssistant, agent_id: str) -> None:
        self.hass = hass
        self.id = agent_id
        self.info: AgentInfo | None = None
        self.foreign_protocol: int | None = None  # set while the agent speaks another version
        self.online = False
        self.claimed: bool | None = None  # as the broker has it
        self.handed_over: bool | None = None  # as the agent has it
        self.states: dict[str, LightState] = {}
        self.statuses: dict[str, StripStatus] = {}
        self.stats: dict[str, StripStats] = {}
        self._listeners: defaultdict[str | None, list[CALLBACK_TYPE]] = defaultdict(list)
        self._answers: dict[str, asyncio.Future[str | None]] = {}
        self._complained_of: set[str] = set()
        self._logged_offline = False

    def topic(self, path: str) -> str:
        return f"{TOPIC_ROOT}/{self.id}/{path}"

    async def async_start(self, on_stop: Callable[[CALLBACK_TYPE], object]) -> None:
        """Follow the agent. `on_stop` is given each function that must be called to stop."""
        handlers: dict[str, Handler] = {
            "light/+/state": self._on_state,
            "strip/+/status": self._on_strip_status,
            "strip/+/stats": self._on_stats,
            "result": self._on_result,
            "claim": self._on_claim,
            "handover": self._on_handover,
            "status": self._on_status,
            "info": self._on_info,
        }
        on_stop(self._abandon_answers)
        on_stop(mqtt.async_subscribe_connection_status(self.hass, self._on_broker))
        for path, handler in handlers.items():
            # The handler comes first: MQTT logs a partial by the name of its first argument.
            receive = partial(self._receive, handler, path)
            on_stop(await mqtt.async_subscribe(self.hass, self.topic(path), receive))

    @callback
    def async_listen(self, listener: CALLBACK_TYPE, light_id: str | None = None) -> CALLBACK_TYPE:
        """Call back on news of the whole agent, and on the state and figures of `light_id`."""
        self._listeners[light_id].append(listener)
        return partial(self._listeners[light_id].remove, listener)

    def is_available(self, light: LightInfo) -> bool:
        status = self.statuses.get(light.strip)
        return (
            self.online
            and self.foreign_protocol is None
            and light.id in self.states
            and (status is None or status.available)
        )

    async def async_command(self, light_id: str, command: Mapping[str, Any]) -> None:
        """Send a command. On return, `states` holds its outcome."""
        await self._async_request(f"light/{light_id}/set", command)

    async def async_action(self, light_id: str, action: str, fields: Mapping[str, Any]) -> None:
        """Send an action, and wait until the agent has taken it."""
        await self._async_request(f"light/{light_id}/action", {"action": action, **fields})

    async def _async_request(self, path: str, message: Mapping[str, Any]) -> None:
        if not self.online:
            raise self._error("offline")
        request = ulid_now()
        answer = self._answers[request] = self.hass.loop.create_future()
        try:
            async with asyncio.timeout(ANSWER_TIMEOUT_S):
                # At QoS 0 nothing is queued, so a command that failed can't take effect much later.
                payload = json_bytes({**message, "request": request})
                await mqtt.async_publish(self.hass, self.topic(path), payload)
                await asyncio.wait([answer])
        except TimeoutError:
            raise self._error("no_answer") from None
        finally:
            del self._answers[request]
        if answer.cancelled():
            raise self._error("offline")
        if (cause := answer.result()) is not None:
            raise ServiceValidationError(
                translation_domain=DOMAIN,
                translation_key="refused",
                translation_placeholders={"agent": self.id, "cause": cause},
            )

    def _error(self, key: str) -> HomeAssistantError:
        return HomeAssistantError(
            translation_domain=DOMAIN,
            translation_key=key,
            translation_placeholders={"agent": self.id},
        )

    @callback
    def _abandon_answers(self) -> None:
        for answer in self._answers.values():
            answer.cancel()

    def _notify(self, *light_ids: str | None) -> None:
        """Tell the listeners of these lights, or with none, everyone."""
        for key in light_ids or list(self._listeners):
            for listener in list(self._listeners.get(key, ())):
                listener()

    @callback
    def _receive(self, handler: Handler, path: str, message: mqtt.ReceiveMessage) -> None:
        # MQTT decodes a message once for all who share a topic, as the first of them asked. So we
        # ask for text, as the stock lights do, and may still be given bytes.
        raw = message.payload
        payload = raw.encode() if isinstance(raw, str) else bytes(raw)
        # An empty payload clears a retained message. The last one read stays in use.
        if not payload and path not in ("status", "claim"):
            return
        try:
            handler(message.topic.split("/")[-2], payload)
        except protocol.MalformedError as error:
            log = LOGGER.debug if path in self._complained_of else LOGGER.warning
            log("Ignoring a malformed message on %s: %s", message.topic, error)
            self._complained_of.add(path)

    @callback
    def _on_broker(self, connected: bool) -> None:
        if not connected:
            # The broker may come back without its retained messages.
            self.claimed = self.handed_over = None
            self._set_online(False)
        self._notify(None)

    def _on_status(self, _: str, payload: bytes) -> None:
        self._set_online(payload == b"online")

    def _set_online(self, online: bool) -> None:
        if not online:
            self._abandon_answers()
        if online == self._logged_offline and not self.hass.is_stopping:
            LOGGER.info("Agent %s is %s", self.id, "back online" if online else "unavailable")
            self._logged_offline = not online
        self.online = online
        self._notify()

    def _on_info(self, _: str, payload: bytes) -> None:
        try:
            self.info = protocol.parse_info(self.id, payload)
        except protocol.ProtocolMismatchError as error:
            self.foreign_protocol = error.protocol
        else:
            self.foreign_protocol = None
        self._notify()

    def _on_claim(self, _: str, payload: bytes) -> None:
        self.claimed = bool(payload) and protocol.parse_claim(payload)
        self._notify(None)

    def _on_handover(self, _: str, payload: bytes) -> None:
        self.handed_over = protocol.parse_claim(payload)
        self._notify(None)

    def _on_state(self, light_id: str, payload: bytes) -> None:
        self._keep(self.states, light_id, protocol.parse_state(payload))
        if self.info and (light := self.info.lights.get(light_id)):
            # A segment's entities follow the strip's playlist, and the strip's sum up the segments.
            segments = self.info.segments(light.id)
            self._notify(*{light.id, light.strip, *(segment.id for segment in segments)})

    def _on_strip_status(self, strip_id: str, payload: bytes) -> None:
        self._keep(self.statuses, strip_id, protocol.parse_status(payload))
        self._notify()

    def _on_stats(self, strip_id: str, payload: bytes) -> None:
        self._keep(self.stats, strip_id, protocol.parse_stats(payload))
        self._notify(strip_id)

    def _on_result(self, _: str, payload: bytes) -> None:
        result = protocol.parse_result(payload)
        if (answer := self._answers.get(result.request)) and not answer.done():
            answer.set_result(result.error)

    def _keep[T](self, reports: dict[str, T], light_id: str, report: T) -> None:
        # A report may arrive before the info that lists its light, so unknown ids are kept too.
        if len(reports) < protocol.MAX_LIGHTS or (self.info and light_id in self.info.lights):
            reports[light_id] = report
