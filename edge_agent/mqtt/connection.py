"""The lasting connection to the broker. Its callbacks run on paho's thread, and pass things on."""

import contextlib
import json
import logging
import socket
import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties
from paho.mqtt.reasoncodes import ReasonCode
from paho.mqtt.subscribeoptions import SubscribeOptions

from edge_agent.config.model import MqttConfig
from edge_agent.mqtt.client import new_client, refused, unreachable
from edge_agent.mqtt.topics import Topics

MAX_PACKET_BYTES = 8 << 20  # the broker drops what is larger, so it never takes our memory
_LONGEST_BACKOFF_S = 15
_LOGGER = logging.getLogger(__name__)


@dataclass(frozen=True, kw_only=True)
class Message:
    topic: str
    payload: bytes
    retained: bool


class Connection:
    def __init__(
        self,
        config: MqttConfig,
        topics: Topics,
        *,
        on_connect: Callable[[], None],
        on_message: Callable[[Message], None],
    ) -> None:
        self._config = config
        self._topics = topics
        self._connected = on_connect
        self._received = on_message
        self.up = False
        self._explained = False  # why this attempt failed
        self._complaint = ""
        self._client = client = new_client(config)
        client.will_set(topics.own("status"), "offline", qos=1, retain=True)
        client.reconnect_delay_set(1, _LONGEST_BACKOFF_S)
        client.on_connect = self._on_connect
        client.on_connect_fail = self._on_connect_fail
        client.on_disconnect = self._on_disconnect
        client.on_message = self._on_message

    def start(self) -> None:
        limits = Properties(PacketTypes.CONNECT)  # type: ignore[no-untyped-call]
        limits.MaximumPacketSize = MAX_PACKET_BYTES
        config = self._config
        self._client.connect_async(
            config.host, config.port, config.keepalive_s, clean_start=True, properties=limits
        )
        self._client.loop_start()

    def publish(self, topic: str, payload: object, *, retain: bool = False) -> None:
        """Nothing queues up while the broker is away: all that matters is sent again on connect."""
        if self.up:
            if not isinstance(payload, str | bytes):
                payload = json.dumps(payload, ensure_ascii=False).encode(errors="replace")
            self._client.publish(topic, payload, retain=retain)

    def expire(self, topic: str, last_payload: str) -> None:
        """Clears a retained topic whose subscribers would take an empty message for an error."""
        expiry = Properties(PacketTypes.PUBLISH)  # type: ignore[no-untyped-call]
        expiry.MessageExpiryInterval = 1
        self._client.publish(topic, last_payload, retain=True, properties=expiry)

    def close(self) -> None:
        self._client.on_disconnect = None
        if self.up:
            sent = self._client.publish(self._topics.own("status"), "offline", qos=1, retain=True)
            with contextlib.suppress(RuntimeError):  # the connection broke, and the will says it
                sent.wait_for_publish(2)
        self._client.disconnect()

    def _on_connect(self, client: Client, _: Any, __: Any, reason: ReasonCode, ___: Any) -> None:
        if reason.is_failure:
            self._explained = True
            self._complain(refused(self._config, reason))
            return
        _LOGGER.info("connected to the broker at %s:%d", self._config.host, self._config.port)
        self.up, self._complaint = True, ""
        if isinstance(sock := client.socket(), socket.socket):
            sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        own = ("claim", "hello", "status", "light/+/set", "light/+/action", "strip/+/watch")
        # At QoS 0 the broker keeps one order, so a retained claim comes before our own hello.
        options = SubscribeOptions(qos=0, retainAsPublished=True)
        client.subscribe([(t, options) for t in (*map(self._topics.own, own), self._topics.birth)])
        self._connected()

    def _on_connect_fail(self, *_: Any) -> None:
        self._complain(unreachable(self._config, sys.exception()))  # paho calls from its `except`

    def _on_disconnect(self, *_: Any) -> None:
        if self.up:
            self._complain("lost the broker")
        elif not self._explained and not self._complaint:
            self._complain(unreachable(self._config, None))
        self.up = self._explained = False

    def _on_message(self, _client: Client, _: Any, message: MQTTMessage) -> None:
        payload = bytes(message.payload)
        self._received(Message(topic=message.topic, payload=payload, retained=bool(message.retain)))

    def _complain(self, complaint: str) -> None:
        if complaint != self._complaint:
            self._complaint = complaint
            _LOGGER.warning("%s. The strips carry on, and the agent keeps trying", complaint)
