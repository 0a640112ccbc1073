"""The link to one agent: what it last reported, and commands that wait for its answer."""

import asyncio
from collections.abc import Callable, Mapping
from datetime import datetime
from functools import partial
from typing import Any

from homeassistant.components import mqtt
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.event import async_call_later
from homeassistant.helpers.json import json_bytes
from homeassistant.util import dt as dt_util
from homeassistant.util.ulid import ulid_now

from ..const import LOGGER, TOPIC_ROOT
from ..wording.errors import translated_error, translated_refusal
from ..wording.refusals import async_can_word, refusal
from . import parts, protocol
from .broker import payload_of
from .models import (
    BrokerLimits,
    LightInfo,
    Part,
    Result,
    SoundReport,
    SoundSettings,
    StripStats,
    StripStatus,
)
from .source import LightSource, Piece

ANSWER_TIMEOUT_S = 10
ABSENT_AFTER_S = 300
FILE_TIMEOUT_S = 300  # for the slowest Pi to read the largest map
SLOWEST_BYTES_PER_S = 100_000  # of a Pi with poor Wi-Fi
MAX_PART_BYTES = 4 * protocol.MAX_PAYLOAD_BYTES  # of all parts held: more than two infos need
HEADER_BYTES = 64  # of a packet, with room for what the broker adds for its subscribers
SOUND = "/sound"  # for `async_listen`; no light has this id

_LOG = {
    None: "Agent %s is back online",
    "offline": "Agent %s is unavailable",
    "broker_offline": "Lost the MQTT broker, and with it agent %s",
}

type Handler = Callable[[str, bytes], None]  # the id in the topic, if any, and the payload


class AgentConnection(LightSource):
    """Mirrors the retained topics of one agent."""

    def __init__(self, hass: HomeAssistant, agent_id: str) -> None:
        super().__init__(hass, agent_id)
        self.foreign_protocol: int | None = None  # set while the agent speaks another version
        self.faults: dict[str, str] = {}  # messages by id
        self.claimed: bool | None = None  # as the broker has it
        self.handed_over: bool | None = None  # as the agent has it
        self.statuses: dict[str, StripStatus] = {}
        self.stats: dict[str, StripStats] = {}
        self.sound: SoundReport | None = None
        self.sound_settings: SoundSettings | None = None
        self.revision: tuple[str, int] | None = None  # of what the user made on it
        self.left_at: datetime | None = None  # when the broker said so, unless it is online
        # Whether the agent, or the broker, has been away for `ABSENT_AFTER_S`. The time without a
        # broker does not count against the agent.
        self.absent = self.broker_absent = False
        self._stop_waiting: CALLBACK_TYPE | None = None
        self._result_parts: dict[str, dict[int, Part]] = {}  # by request
        self._answers: dict[str, asyncio.Future[Result]] = {}
        self._info_cleared = False
        self._info_parts: dict[int, Part] = {}
        self._awaited_info: str | None = None  # the `whole` of the parts that we wait for
        self._complained_of: set[str] = set()
        self._logged: str | None = None  # why it can't be reached

    def topic(self, path: str) -> str:
        return f"{TOPIC_ROOT}/{self.id}/{path}"

    @property
    def limits(self) -> BrokerLimits:
        return self.info.broker if self.info else BrokerLimits()

    @property
    def withdrawn(self) -> bool:
        """Return whether it has left the broker, as it does after a change of its id."""
        return self._info_cleared and not self.online

    def pieces(self, light: LightInfo) -> list[Piece]:
        return [Piece(agent=self, light=light)]

    def room(self, light_id: str) -> int:
        """Return the bytes that one message to this light may have."""
        return self._room(f"light/{light_id}/action")

    def _room(self, path: str) -> int:
        return self.limits.packet_bytes - len(self.topic(path)) - HEADER_BYTES

    async def async_retain(self, topic: str, payload: str) -> None:
        """Publish with the best QoS and retention that the broker allows. More would drop us."""
        limits = self.limits
        await mqtt.async_publish(self.hass, topic, payload, qos=limits.qos, retain=limits.retain)

    async def async_start(self, on_stop: Callable[[CALLBACK_TYPE], object]) -> None:
        handlers: dict[str, Handler] = {
            "light/+/state": self._on_state,
            "strip/+/status": self._on_strip_status,
            "strip/+/stats": self._on_stats,
            "sound": self._on_sound,
            "sound/settings": self._on_sound_settings,
            "result": self._on_result,
            "result/part": self._on_result_part,
            "revision": self._on_revision,
            "claim": self._on_claim,
            "handover": self._on_handover,
            "status": self._on_status,
            "faults": self._on_faults,
            "info/+": self._on_info_part,
            "info": self._on_info,
        }
        on_stop(self._abandon_answers)
        on_stop(lambda: self._await_return(False))
        self._await_return(True)
        on_stop(mqtt.async_subscribe_connection_status(self.hass, self._on_broker))
        for path, handler in handlers.items():
            # The handler comes first: MQTT logs a partial by the name of its first argument.
            receive = partial(self._receive, handler, path)
            # As text, since the stock lights share these topics and need it so.
            on_stop(await mqtt.async_subscribe(self.hass, self.topic(path), receive))

    def is_available(self, light: LightInfo) -> bool:
        status = self.statuses.get(light.strip)
        return (
            super().is_available(light)
            and self.foreign_protocol is None
            and (status is None or status.available)
        )

    async def async_command(self, light_id: str, command: Mapping[str, Any]) -> None:
        await self._async_request(f"light/{light_id}/set", command)

    async def async_action(self, light_id: str, action: str, fields: Mapping[str, Any]) -> None:
        await self._async_request(f"light/{light_id}/action", {"action": action, **fields})

    async def async_set_sound(self, **settings: Any) -> None:
        await self._async_request("sound/set", settings)

    async def async_ask(self, light_id: str | None, action: str, **fields: Any) -> dict[str, Any]:
        """Return the answer to an action on copies. With no light, it is for the whole agent."""
        if not self.info:
            raise self._unreachable()
        if "content" in fields:
            fields["content"] = await self.hass.async_add_executor_job(
                parts.packed, fields["content"]
            )
        path = f"light/{light_id or next(iter(self.info.strips))}/action"
        return await self._async_request(path, {"action": action, **fields}, slow=True)

    @property
    def blame(self) -> str:
        """Return the key of the text that says why it is not online."""
        return "offline" if mqtt.is_connected(self.hass) else "broker_offline"

    def _unreachable(self) -> HomeAssistantError:
        return translated_error(self.blame, agent=self.id)

    async def _async_request(
        self, path: str, message: Mapping[str, Any], *, slow: bool = False
    ) -> dict[str, Any]:
        if not self.online:
            raise self._unreachable()
        request, room = ulid_now(), self._room(path)
        payloads = [json_bytes({**message, "request": request})]
        if len(payloads[0]) > room:
            if not self.can("parts"):
                raise translated_error("too_large", agent=self.id)
            whole = json_bytes(message)
            payloads = await self.hass.async_add_executor_job(parts.split, whole, request, room)
        answer = self._answers[request] = self.hass.loop.create_future()
        has_file = "content" in message or "map" in message.get("settings", ())
        wait_s = FILE_TIMEOUT_S if slow or has_file else ANSWER_TIMEOUT_S
        try:
            async with asyncio.timeout(wait_s + sum(map(len, payloads)) // SLOWEST_BYTES_PER_S):
                # At QoS 0 nothing is queued, so a command that failed can't take effect much later.
                for payload in payloads:
                    await mqtt.async_publish(self.hass, self.topic(path), payload)
                await asyncio.wait([answer])
        except TimeoutError:
            raise translated_error("no_answer", agent=self.id) from None
        finally:
            del self._answers[request]
            self._result_parts.pop(request, None)
        if answer.cancelled():
            raise self._unreachable()
        if (result := answer.result()).error is None:
            return dict(result.answer)
        if async_can_word(self.hass, result.kind, result.values):
            raise refusal(result.kind, result.path, **result.values)
        raise translated_refusal("refused", agent=self.id, cause=result.error)

    @callback
    def _abandon_answers(self) -> None:
        for answer in self._answers.values():
            answer.cancel()

    @callback
    def _receive(self, handler: Handler, path: str, message: mqtt.ReceiveMessage) -> None:
        payload = payload_of(message)
        # An empty payload clears a retained message. The last one read stays in use.
        if not payload and path not in ("status", "claim", "info"):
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
        self.broker_absent = False
        self._await_return(not self.online)
        self._notify(None)

    @callback
    def _await_return(self, waiting: bool) -> None:
        if self._stop_waiting:
            self._stop_waiting()
        self._stop_waiting = (
            async_call_later(self.hass, ABSENT_AFTER_S, self._on_absence) if waiting else None
        )

    @callback
    def _on_absence(self, now: datetime) -> None:
        self.broker_absent = not mqtt.is_connected(self.hass)
        if not self.broker_absent:
            self.absent, self.left_at = True, self.left_at or now
        self._notify(None)

    def _on_status(self, _: str, payload: bytes) -> None:
        self.left_at = None if payload == b"online" else self.left_at or dt_util.utcnow()
        self._set_online(payload == b"online")

    def _set_online(self, online: bool) -> None:
        if not online:
            self._abandon_answers()
        blame = None if online else self.blame
        if blame != self._logged and not self.hass.is_stopping:
            LOGGER.info(_LOG[blame], self.id)
            self._logged = blame
        if online != self.online:
            self.absent = False
            self._await_return(not online)
        self.online = online
        self._notify()

    def _on_info(self, _: str, payload: bytes) -> None:
        self._info_cleared, self._awaited_info = not payload, None
        try:
            info = protocol.parse_info(self.id, payload) if payload else self.info
        except protocol.ProtocolMismatchError as error:
            self.foreign_protocol = error.protocol
        else:
            self.foreign_protocol = None
            if info and info.whole:
                self._awaited_info = info.whole
                self._assemble_info()
            else:
                self.info = info
        self._notify()

    def _on_info_part(self, _: str, payload: bytes) -> None:
        part = protocol.parse_part(payload)
        if sum(len(each.data) for each in self._info_parts.values()) > MAX_PART_BYTES:
            self._info_parts.clear()
        self._info_parts[part.part] = part
        if self._assemble_info():
            self._notify()

    def _assemble_info(self) -> bool:
        whole = self._awaited_info and parts.assemble(self._info_parts, self._awaited_info)
        if not whole:
            return False
        self._awaited_info = None
        try:
            info = protocol.parse_info(self.id, whole)
        except protocol.ProtocolMismatchError as error:
            raise protocol.MalformedError(f"its parts are of {error}") from error
        if info.whole:
            raise protocol.MalformedError("its parts are abridged too")
        self.info = info
        return True

    def _on_faults(self, _: str, payload: bytes) -> None:
        self.faults = protocol.parse_faults(payload)
        self._notify(None)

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

    def _on_sound(self, _: str, payload: bytes) -> None:
        self.sound = protocol.parse_sound(payload)
        self._notify(SOUND)

    def _on_sound_settings(self, _: str, payload: bytes) -> None:
        self.sound_settings = protocol.parse_sound_settings(payload)
        self._notify(SOUND)

    def _on_result(self, _: str, payload: bytes) -> None:
        result = protocol.parse_result(payload)
        if (answer := self._answers.get(result.request)) and not answer.done():
            answer.set_result(result)

    def _on_result_part(self, _: str, payload: bytes) -> None:
        part = protocol.parse_part(payload)
        if part.whole not in self._answers:
            return
        held = self._result_parts.setdefault(part.whole, {})
        held[part.part] = part
        if sum(len(each.data) for each in held.values()) > MAX_PART_BYTES:
            held.clear()
        if whole := parts.assemble(held, part.whole, protocol.MAX_RESULT_BYTES):
            self._on_result("", whole)

    def _on_revision(self, _: str, payload: bytes) -> None:
        self.revision = protocol.parse_revision(payload)
        self._notify(None)

    def _keep[T](self, reports: dict[str, T], light_id: str, report: T) -> None:
        # A report may arrive before the info that lists its light, so unknown ids are kept too.
        if len(reports) < protocol.MAX_LIGHTS or (self.info and light_id in self.info.lights):
            reports[light_id] = report
