"""Live frames of a light. They go from MQTT straight to the websocket, never into a state."""

from asyncio import TimerHandle
from base64 import b64encode
from contextlib import suppress
from datetime import timedelta
from functools import partial

from homeassistant.components import mqtt
from homeassistant.core import callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.event import async_track_time_interval

from ..agent.source import LightSource, Piece
from ..const import TOPIC_ROOT
from ..runtime import FoundLight
from .subscription import LightSubscription

MAX_FPS = 15
MAX_BYTES_PER_S = 100_000  # long strips get fewer frames, so that a phone can keep up
RENEWAL = timedelta(seconds=4)  # the agent stops 10 seconds after the last, so one may get lost


def _topic(piece: Piece) -> str:
    return f"{TOPIC_ROOT}/{piece.agent.id}/strip/{piece.light.strip}"


class Preview(LightSubscription):
    """Sends `frame`: red, green and blue of each of the light's pixels, in base64."""

    _sent = b""
    _pause: TimerHandle | None = None

    async def async_listen(self, found: FoundLight) -> None:
        hass = self.hass
        self._strip_frames: dict[str, bytes] = {}  # by the strip's topic
        for topic, agent in {_topic(p): p.agent for p in found.agent.pieces(found.light)}.items():
            preview, ask = f"{topic}/preview", partial(self._ask, agent, f"{topic}/watch")
            self.on_close(await mqtt.async_subscribe(hass, preview, self._receive, encoding=None))
            # A still picture comes once for each request, so ask only when we can hear it.
            self.on_close(mqtt.async_on_subscribe_done(hass, preview, 0, ask))
            self.on_close(async_track_time_interval(hass, ask, RENEWAL, cancel_on_shutdown=True))
        self.on_close(self._cancel_pause)

    def update(self, found: FoundLight) -> None:
        if self._pause:
            return
        members = found.agent.pieces(found.light)
        pieces = [(each, part) for each in members if (part := self._part(found, each))]
        frame = bytearray(found.light.pixels * 3)
        for piece, part in pieces:
            if piece.agent.online:  # one that has gone leaves a gap
                frame[piece.start * 3 : piece.start * 3 + len(part)] = part
        if not pieces or frame == self._sent:
            return
        self._sent = bytes(frame)
        self.send({"frame": b64encode(frame).decode()})
        pause_s = max(1 / MAX_FPS, len(frame) / MAX_BYTES_PER_S)
        self._pause = self.hass.loop.call_later(pause_s, self._resume)

    def _part(self, found: FoundLight, piece: Piece) -> bytearray | None:
        light, frame = piece.light, self._strip_frames.get(_topic(piece), b"")
        if len(frame) != piece.info.strips[light.strip].pixels * 3:
            return None
        part = bytearray(frame[light.start * 3 : (light.start + light.pixels) * 3])
        if piece.agent is not found.agent:  # a joined light counts from each member's offset
            part = part[light.shift * 3 :] + part[: light.shift * 3]
        if piece.backwards:
            part.reverse()
            part[0::3], part[2::3] = part[2::3], part[0::3]
        return part

    @callback
    def _receive(self, message: mqtt.ReceiveMessage) -> None:
        assert not isinstance(message.payload, str)
        self._strip_frames[message.topic.removesuffix("/preview")] = bytes(message.payload)
        self.refresh()

    @callback
    def _ask(self, agent: LightSource, topic: str, *_: object) -> None:
        if self.refresh() and agent.online:
            self.hass.async_create_task(self._async_publish(topic))

    async def _async_publish(self, topic: str) -> None:
        with suppress(HomeAssistantError):  # the broker just left, and the next request will do
            await mqtt.async_publish(self.hass, topic, "")

    def _resume(self) -> None:
        self._pause = None
        self.refresh()

    def _cancel_pause(self) -> None:
        if self._pause:
            self._pause.cancel()
