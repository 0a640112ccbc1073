"""Keeps the broker's retained picture of the agent true, and handles the component's claim."""

import json
import logging
import secrets
import zlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from edge_agent.errors import Fault
from edge_agent.mqtt import abridged, discovery, parts
from edge_agent.mqtt.connection import Connection, Message, encode
from edge_agent.mqtt.previous_id import PreviousId
from edge_agent.mqtt.reports import Json
from edge_agent.mqtt.topics import Topics
from edge_agent.store.format import Saved

_LOGGER = logging.getLogger(__name__)


class Announcer:
    def __init__(
        self,
        connection: Connection,
        topics: Topics,
        saved: Saved,
        *,
        report: Callable[[str], None],
        fault: Fault,
    ) -> None:
        self._previous_id: PreviousId | None = None
        if saved.id not in (None, topics.agent):
            self._previous_id, saved = PreviousId(connection, topics, saved), Saved()
        self.claimed = saved.claimed
        self.announced = saved.announced  # lights by strip, so that those taken out can be cleared
        self._had_sound = bool(saved.sound)
        self.stale = False  # all must be sent again
        self._connection = connection
        self._topics = topics
        self._report = report
        self._fault = fault
        self._token = secrets.token_hex(8)
        self.ready = False
        self._unanswered = 0
        self._has_twin = False
        self._sent: dict[str, object] = {}
        self._info_parts: set[str] = set()  # the topics of those that the broker holds

    def noted_in(self, saved: Saved) -> Saved:
        """`saved`, with what was announced. A former id stays in it until it is withdrawn."""
        if self._previous_id:
            old = self._previous_id.saved
            return replace(saved, id=old.id, claimed=old.claimed, announced=old.announced)
        return replace(saved, id=self._topics.agent, claimed=self.claimed, announced=self.announced)

    def connected(self) -> None:
        """Nothing is announced until our hello comes back, behind all that is retained."""
        self.ready = False
        self._unanswered = 0
        if self._previous_id:
            self._previous_id.look()
        self._look_for_twins()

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
        path = self._topics.parts(message.topic)
        if path == ["hello"] and not message.retained:
            self._heard_hello(_json(message.payload))
        elif path == ["claim"] and message.payload:
            self._heard_claim(_json(message.payload).get("claimed"))
        elif path == ["status"] and message.payload != b"online":
            # The late will of an earlier connection, or the leaving of an agent with the same id,
            # whose states the broker now holds in place of ours.
            self._forget()
            if self._has_twin:
                self._look_for_twins()
        elif path[:1] == ["info"] and message.payload:
            self._info_parts.add(message.topic)
        elif message.topic == self._topics.birth and message.payload != b"offline":
            self._forget()
        elif self._previous_id:
            self._previous_id.receive(message)

    def retain(self, topic: str, payload: object) -> None:
        """Publishes unless the broker has it already."""
        if self.ready and self._sent.get(topic) != payload:
            self._sent[topic] = payload
            self._connection.publish(topic, payload, retain=True)

    def retain_fitting(self, topic: str, forms: Iterable[Json]) -> Json:
        """Retains the first form that fits in a packet, and returns it."""
        for form in forms:
            if self._connection.fits(topic, form):
                break
        self.retain(topic, form)
        return form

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
        self._announce_info(info)
        self._clear_removed(lights)
        if self._had_sound and "sound" not in info["features"]:
            self.retain(topics.own("sound"), "")
            self.retain(topics.own("sound", "settings"), "")
        devices = {s["id"]: discovery.device(topics, info, s) for s in info["strips"]}
        for strip, device in {} if self.claimed else devices.items():
            if gone := [
                each for each in self.announced.get(strip, ()) if each not in lights[strip]
            ]:
                self._discover(strip, discovery.dropping(device, gone))
        shortened = [
            strip
            for strip, device in ({} if self.claimed else devices).items()
            if self._discover(strip, device) is not device
        ]
        complaint = (
            f"the discovery of {', '.join(shortened)} does not fit in a packet of "
            f"{self._connection.limits.packet_bytes} bytes, so lists of effects are left out; "
            "add this agent to the Pixelwire component, which gets them in parts"
        )
        self._fault("discovery", complaint if shortened else None)
        self.announced = lights
        self.retain(topics.own("handover"), {"claimed": self.claimed})
        self.retain(topics.own("status"), "online")

    def _discover(self, strip: str, device: Json) -> Json:
        return self.retain_fitting(self._topics.discovery(strip), abridged.discovery(device, strip))

    def _announce_info(self, info: Json) -> None:
        own, limits = self._topics.own, self._connection.limits
        info = info | {
            "broker": {
                "packet_bytes": limits.packet_bytes,
                "qos": limits.qos,
                "retain": limits.retain,
            }
        }
        whole, pieces = encode(info), {}
        forms: Iterable[Json] = [info]
        if not self._connection.fits(own("info"), whole):
            mark = {"whole": f"{zlib.crc32(whole):08x}"}
            split = parts.split(whole, limits.room(own("info", "0000")))
            pieces = {own("info", str(part["part"])): part | mark for part in split}
            forms = abridged.info(info | mark)
        for topic, part in pieces.items():
            self.retain(topic, part)
        self.retain_fitting(own("info"), forms)
        for topic in self._info_parts - pieces.keys():
            self.retain(topic, "")
        self._info_parts = set(pieces)

    def _clear_removed(self, lights: Mapping[str, tuple[str, ...]]) -> None:
        present = {light for each in lights.values() for light in each}
        for strip, earlier in self.announced.items():
            for light in set(earlier) - present:
                self._connection.clear_state(topic := self._topics.own("light", light, "state"))
                self._sent.pop(topic, None)  # it may be added again
            if strip not in lights:
                self.retain(self._topics.discovery(strip), "")
                self.retain(self._topics.own("strip", strip, "status"), "")
                self.retain(self._topics.own("strip", strip, "stats"), "")

    def _heard_hello(self, hello: Json) -> None:
        if hello.get("token") == self._token:
            if not self.ready:
                self.ready = True
                self._forget()
                if self._previous_id:
                    self._previous_id.withdraw()
                    self._previous_id = None
        elif "token" in hello:
            self._has_twin = True
            self._fault(
                "duplicate_id",
                f'another agent has the id "{self._topics.agent}" too; '
                "give each its own `id` in its config",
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

    def _look_for_twins(self) -> None:
        """Clears the fault and says hello. Another agent with our id answers, and renews it."""
        self._has_twin = False
        self._fault("duplicate_id", None)
        self._hello(reply=False)

    def _hello(self, *, reply: bool) -> None:
        self._connection.publish(self._topics.own("hello"), {"token": self._token, "reply": reply})

    def _forget(self) -> None:
        """The broker may no longer hold what was sent, so all of it is to be sent again."""
        self._sent.clear()
        self.stale = True


def _json(payload: bytes) -> Json:
    try:
        value: Any = json.loads(payload[:1024])
    except (ValueError, RecursionError):
        return {}
    return value if isinstance(value, dict) else {}
