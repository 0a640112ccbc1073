"""Keeps the broker's retained picture of the agent true, and handles the component's claim."""

import json
import logging
import secrets
from collections.abc import Callable, Mapping
from typing import Any

from edge_agent.mqtt import discovery
from edge_agent.mqtt.connection import Connection, Message
from edge_agent.mqtt.reports import Json
from edge_agent.mqtt.topics import Topics

_LAST_STATE = '{"state": "OFF"}'
_LOGGER = logging.getLogger(__name__)


class Announcer:
    def __init__(
        self,
        connection: Connection,
        topics: Topics,
        report: Callable[[str], None],
        *,
        claimed: bool,
        announced: Mapping[str, tuple[str, ...]],
    ) -> None:
        self.claimed = claimed
        self.announced = announced  # lights by strip, so that those taken out can be cleared
        self.stale = False  # all must be sent again
        self._connection = connection
        self._topics = topics
        self._report = report
        self._token = secrets.token_hex(8)
        self.ready = False
        self._unanswered = 0
        self._sent: dict[str, object] = {}

    def connected(self) -> None:
        """Nothing is announced until our hello comes back, behind any retained claim."""
        self.ready = False
        self._unanswered = 0
        self._hello(reply=False)

    def remind(self) -> None:
        """Call it every few seconds. A broker's access rules drop messages without a word."""
        if self.ready or not self._connection.up:
            return
        self._hello(reply=False)
        self._unanswered += 1
        if self._unanswered == 2:
            self._report(
                f"the broker passes nothing on under {self._topics.own('#')}; "
                "check that its access rules let this user read and write there"
            )

    def receive(self, message: Message) -> None:
        parts = self._topics.parts(message.topic)
        if parts == ["hello"] and not message.retained:
            self._heard_hello(_json(message.payload))
        elif parts == ["claim"] and message.payload:
            self._heard_claim(_json(message.payload).get("claimed"))
        elif parts == ["status"] and message.payload != b"online":
            # The late will of an earlier connection, or the leaving of an agent with the same id,
            # whose states the broker now holds in place of ours.
            self._forget()
        elif message.topic == self._topics.birth and message.payload != b"offline":
            self._forget()

    def retain(self, topic: str, payload: object) -> None:
        """Publishes unless the broker has it already."""
        if self.ready and self._sent.get(topic) != payload:
            self._sent[topic] = payload
            self._connection.publish(topic, payload, retain=True)

    def announce(self, info: Json) -> None:
        """Call it after the states, so that no light appears without one."""
        self.stale = False
        if not self.ready:
            return
        topics = self._topics
        lights = {
            strip["id"]: tuple(
                each["id"] for each in info["lights"] if each["strip"] == strip["id"]
            )
            for strip in info["strips"]
        }
        self.retain(topics.own("info"), info)
        self._clear_removed(lights)
        devices = {s["id"]: discovery.device(topics, info, s) for s in info["strips"]}
        for strip, device in {} if self.claimed else devices.items():
            if gone := [
                each for each in self.announced.get(strip, ()) if each not in lights[strip]
            ]:
                self.retain(topics.discovery(strip), discovery.dropping(device, gone))
        for strip, device in {} if self.claimed else devices.items():
            self.retain(topics.discovery(strip), device)
        self.announced = lights
        self.retain(topics.own("handover"), {"claimed": self.claimed})
        self.retain(topics.own("status"), "online")

    def _clear_removed(self, lights: Mapping[str, tuple[str, ...]]) -> None:
        present = {light for each in lights.values() for light in each}
        for strip, earlier in self.announced.items():
            for light in set(earlier) - present:
                self._connection.expire(self._topics.own("light", light, "state"), _LAST_STATE)
            if strip not in lights:
                self.retain(self._topics.discovery(strip), "")
                self.retain(self._topics.own("strip", strip, "status"), "")
                self.retain(self._topics.own("strip", strip, "stats"), "")

    def _heard_hello(self, hello: Json) -> None:
        if hello.get("token") == self._token:
            if not self.ready:
                self.ready = True
                self._forget()
        elif "token" in hello:
            self._report(
                f'another agent has the id "{self._topics.agent}" too; '
                "give each its own `id` in its config"
            )
            if not hello.get("reply"):
                self._hello(reply=True)

    def _heard_claim(self, claimed: object) -> None:
        if not isinstance(claimed, bool):
            self._report('a claim must be {"claimed": true} or {"claimed": false}')
            return
        if claimed != self.claimed:
            owner = "the Pixelwire component" if claimed else "MQTT discovery"
            _LOGGER.info("the lights now reach Home Assistant through %s", owner)
        self.claimed = claimed
        self._forget()

    def _hello(self, *, reply: bool) -> None:
        self._connection.publish(self._topics.own("hello"), {"token": self._token, "reply": reply})

    def _forget(self) -> None:
        self._sent.clear()
        self.stale = True


def _json(payload: bytes) -> Json:
    try:
        value: Any = json.loads(payload[:1024])
    except (ValueError, RecursionError):
        return {}
    return value if isinstance(value, dict) else {}
