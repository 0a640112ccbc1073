"""What a broker says, in its answer to the login, that it won't take."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, Self

from paho.mqtt.properties import Properties

MAX_SENT_BYTES = 256 << 10  # whatever the broker says: not all of them tell their limit
LEAST_USABLE_BYTES = 4096  # holds the state of a light, or the discovery of a plain strip
_HEADER_BYTES = 64  # of a packet, with room for what the broker adds for its subscribers


@dataclass(frozen=True, kw_only=True)
class Limits:
    packet_bytes: int = MAX_SENT_BYTES
    qos: int = 1
    retain: bool = True
    wildcards: bool = True

    @classmethod
    def of(cls, connack: Properties | None) -> Self:
        return cls(
            packet_bytes=min(MAX_SENT_BYTES, getattr(connack, "MaximumPacketSize", MAX_SENT_BYTES)),
            qos=min(1, getattr(connack, "MaximumQoS", 1)),
            retain=bool(getattr(connack, "RetainAvailable", True)),
            wildcards=bool(getattr(connack, "WildcardSubscriptionAvailable", True)),
        )

    def room(self, topic: str) -> int:
        """The bytes of payload that a message on this topic may have."""
        return self.packet_bytes - len(topic.encode()) - _HEADER_BYTES

    def packet_advice(self, consequence: str) -> str:
        return (
            f"the broker takes packets of at most {self.packet_bytes} bytes, so {consequence}; "
            f"raise its limit to {MAX_SENT_BYTES} or more (max_packet_size in Mosquitto)"
        )

    def shortcomings(self) -> Iterator[tuple[Literal["warning", "problem"], str]]:
        """Each limit that matters, with its remedy. A low QoS doesn't, as nothing needs more."""
        if self.packet_bytes < LEAST_USABLE_BYTES:
            yield "problem", self.packet_advice("the lights may not reach Home Assistant")
        elif self.packet_bytes < MAX_SENT_BYTES:
            missing = "long lists of effects, previews and scenes of large paintings may be missing"
            yield "warning", self.packet_advice(missing)
        if not self.retain:
            yield (
                "problem",
                "the broker keeps no retained messages, so Home Assistant misses the lights and "
                "their state; allow them (retain_available true in Mosquitto)",
            )
        if not self.wildcards:
            yield (
                "problem",
                "the broker allows no wildcard subscriptions, so no command arrives; allow them",
            )
