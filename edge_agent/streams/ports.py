"""A UDP port, and the strips that share it."""

import errno
import logging
import math
import socket
from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from ipaddress import ip_address
from typing import Any, Generic, TypeVar

from edge_agent.config.streams import StreamConfig
from edge_agent.errors import PixelwireError
from edge_agent.streams import ddp, e131
from edge_agent.streams.notes import Notes

# Holds a few of the largest frames. A larger buffer would only hold older ones.
_BUFFER_BYTES = 1 << 18
_BATCH = 256  # packets in one turn, so that a flood on one port can't starve the others
_ANSWERS_PER_S = 10
_JOIN_RETRY_S = 5.0
_REMEDIES = {
    errno.EADDRINUSE: "stop the program that has the port, such as another agent, or set another",
    errno.EADDRNOTAVAIL: "set bind to an address of this machine, or remove it",
    errno.EACCES: "set a port above 1023",
}
_Input = TypeVar("_Input", ddp.Input, e131.Input)


class Port(ABC, Generic[_Input]):
    protocol: str
    deadline = math.inf  # when `tend` next has work to do

    def __init__(self, inputs: Sequence[_Input], notes: Notes) -> None:
        config = inputs[0].config
        self._inputs: Sequence[_Input] = inputs
        self._notes = notes
        self._name = f"{self.protocol} port {config.port}"
        try:
            self.socket = _bound(config.bind, config.port)
        except OSError as error:
            remedy = _REMEDIES.get(error.errno or 0, "check bind and port")
            raise PixelwireError(
                f"cannot listen on {self._name} of {config.bind} ({error.strerror}); {remedy}"
            ) from None

    def drain(self, now: float) -> None:
        """Reads what has arrived, so that of several frames only the newest is shown."""
        for _ in range(_BATCH):
            try:
                datagram, address = self.socket.recvfrom(65_535)
            except BlockingIOError:
                return
            if inputs := [each for each in self._inputs if _allows(each.config, address[0])]:
                self._receive(datagram, address, inputs, now)
            else:
                self._notes.log(
                    logging.WARNING,
                    "%s: ignoring %s; add it to allowed_senders if it is yours",
                    self._name,
                    address[0],
                )

    def tend(self, now: float) -> None:
        """Does what is due at `deadline`."""

    @abstractmethod
    def _receive(self, datagram: bytes, address: Any, inputs: list[_Input], now: float) -> None:
        """Gives a packet to the strips that allow its sender."""


class DdpPort(Port[ddp.Input]):
    protocol = "ddp"

    def __init__(self, inputs: Sequence[ddp.Input], notes: Notes) -> None:
        super().__init__(inputs, notes)
        self._second = self._answers = 0

    def _receive(self, datagram: bytes, address: Any, inputs: list[ddp.Input], now: float) -> None:
        sender = address[0]
        if packet := ddp.parse(datagram):
            used = [each.feed(packet, sender, now) for each in inputs]
            if packet.data and not any(used) and not any(each.canvas.live for each in inputs):
                self._notes.log(
                    logging.INFO,
                    "%s: no strip has channel %d from %s; if none lights, set start_channel",
                    self._name,
                    packet.offset + 1,
                    sender,
                )
        elif reply := ddp.answer(datagram, inputs):
            self._answer(reply, address, int(now))

    def _answer(self, reply: bytes, address: Any, second: int) -> None:
        """Answers are rationed, as the address of a query can be forged."""
        if second != self._second:
            self._second, self._answers = second, 0
        self._answers += 1
        if self._answers <= _ANSWERS_PER_S:
            with suppress(OSError):
                self.socket.sendto(reply, address)


class E131Port(Port[e131.Input]):
    protocol = "e131"

    def __init__(self, inputs: Sequence[e131.Input], notes: Notes) -> None:
        super().__init__(inputs, notes)
        self._unjoined = sorted(
            {universe for each in inputs if each.config.multicast for universe in each.universes}
        )
        try:
            self.tend(-math.inf)
        except PixelwireError:
            self.socket.close()
            raise

    def tend(self, now: float) -> None:
        self.deadline = math.inf
        while self._unjoined:
            group = e131.group(self._unjoined[0])
            request = socket.inet_aton(group) + bytes(4)  # on the default interface
            try:
                self.socket.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, request)
            except OSError as error:
                problem = f"{self._name}: cannot join multicast group {group} ({error.strerror})"
                if error.errno != errno.ENODEV:
                    raise PixelwireError(
                        f"{problem}; send by unicast and remove multicast, or raise the sysctl "
                        "net.ipv4.igmp_max_memberships to the number of universes"
                    ) from None
                # A Pi may well start the agent before its Wi-Fi is up.
                self._notes.log(logging.WARNING, "%s; waiting for the network", problem)
                self.deadline = now + _JOIN_RETRY_S
                return
            del self._unjoined[0]

    def _receive(self, datagram: bytes, address: Any, inputs: list[e131.Input], now: float) -> None:
        sender = address[0]
        if packet := e131.parse(datagram):
            used = [each.feed(packet, sender, now) for each in inputs]
            if not any(used) and not any(each.canvas.live for each in inputs):
                self._notes.log(
                    logging.INFO,
                    "%s: no strip has universe %d from %s; if none lights, set universe",
                    self._name,
                    packet.universe,
                    sender,
                )


def _bound(address: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in address else socket.AF_INET
    udp = socket.socket(family, socket.SOCK_DGRAM)
    try:
        if family == socket.AF_INET6:
            udp.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, 0)
        udp.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, _BUFFER_BYTES)
        udp.setblocking(False)
        # No SO_REUSEADDR: with it a second listener would silently take the packets.
        udp.bind((address, port))
    except OSError:
        udp.close()
        raise
    return udp


def _allows(config: StreamConfig, sender: str) -> bool:
    if config.allowed_senders is None:
        return True
    address = _address(sender.removeprefix("::ffff:") if "." in sender else sender)
    return any(address in network for network in config.allowed_senders)


_address = lru_cache(maxsize=64)(ip_address)
