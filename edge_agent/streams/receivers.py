"""The thread that listens for every strip."""

import logging
import math
import selectors
import socket
import threading
import time
from collections import defaultdict, deque
from collections.abc import Callable, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from edge_agent.config.streams import ARTNET_SILENCE_S, configured
from edge_agent.errors import Fault
from edge_agent.model.config import StripConfig
from edge_agent.streams.canvas import HOLD_S, Canvas, Frame
from edge_agent.streams.notes import Notes

if TYPE_CHECKING:
    from edge_agent.streams.udp import Port

Deliver = Callable[[str, str, Frame | None], None]


@dataclass
class _Strip:
    id: str
    inputs: dict[str, Any]  # by protocol
    holder: str | None = None
    # By light: what to call if the sender stays silent. It was last heard at `wanted_since`.
    wanted: dict[str, Callable[[], None]] = field(default_factory=dict)
    wanted_since: float = -math.inf

    @classmethod
    def of(cls, config: StripConfig) -> "_Strip":
        streams, pixels = configured(config).items(), config.chain.pixels
        return cls(config.id, {name: _port(name).input_of(each, pixels) for name, each in streams})

    @property
    def canvases(self) -> dict[str, Canvas]:
        return {protocol: share.canvas for protocol, share in self.inputs.items()}

    @property
    def taken_back_at(self) -> float:
        if not (self.holder and self.canvases[self.holder].heard == self.wanted_since):
            return math.inf
        return self.wanted_since + (ARTNET_SILENCE_S if self.holder == "artnet" else HOLD_S)


def _port(protocol: str) -> "type[Port[Any]]":
    from edge_agent.streams.ports import PORTS  # only those who stream pay for the protocols

    return PORTS[protocol]


def _log(_key: str, message: str | None, /, **_: object) -> None:
    if message:
        logging.getLogger(__package__).warning("%s", message)


class Receivers:
    """Binds the configured ports at once, and listens from `start` to `close`.

    Its thread calls `deliver(strip id, protocol, frame)` with a fresh array of (pixels, 3 or 4)
    bytes in chain order, or with None when that stream has ended. A port that can't be bound is
    a `fault`, and is tried again.
    """

    def __init__(
        self, strips: Sequence[StripConfig], deliver: Deliver, fault: Fault = _log
    ) -> None:
        self._deliver = deliver
        self._notes = Notes()
        self._fault = fault
        self._strips = {each.id: _Strip.of(each) for each in strips if configured(each)}
        self._thread: threading.Thread | None = None
        self._requests: deque[tuple[str, str, Callable[[], None] | None, bool]] = deque()
        self._opened = ExitStack()
        self._bind()

    def _bind(self) -> None:
        inputs: dict[tuple[str, str, int], list[Any]] = defaultdict(list)
        for strip in self._strips.values():
            for protocol, share in strip.inputs.items():
                inputs[protocol, share.config.bind, share.config.port].append(share)
        self._ports = [_port(name)(each, self._fault) for (name, *_), each in inputs.items()]
        for port in self._ports:
            self._opened.callback(port.close)
            port.tend(time.monotonic())

    def resize(self, config: StripConfig) -> None:
        """Takes a strip's new length. The other strips keep their pictures and their senders."""
        if old := self._strips.get(config.id):
            self.close()
            if old.holder:
                self._deliver(old.id, old.holder, None)
            self._strips[config.id] = _Strip.of(config)
            self._bind()
            self.start()

    def take_back(
        self, strip_id: str, light: str, then: Callable[[], None] | None, *, despite_timeout: bool
    ) -> None:
        """Ends the strip's stream unless its sender is still sending.

        A timeout allows for a still picture, so a stream that has one ends only `despite_timeout`.
        The thread calls `then` just before it delivers that end: the newest one for each light.
        """
        if self._thread and strip_id in self._strips:
            self._requests.append((strip_id, light, then, despite_timeout))
            with suppress(BlockingIOError):  # it has been woken already
                self._bell.send(b"!", socket.MSG_DONTWAIT)

    def start(self) -> None:
        if self._ports:
            self._bell, rung = map(self._opened.enter_context, socket.socketpair())
            self._thread = threading.Thread(
                target=self._listen, args=(rung,), name="streams", daemon=True
            )
            self._thread.start()

    def close(self) -> None:
        """Frees the ports. `deliver` is not called after this returns."""
        if self._thread:
            self._bell.close()
            self._thread.join()
            self._thread = None
        self._opened.close()

    def _listen(self, rung: socket.socket) -> None:
        with selectors.DefaultSelector() as selector:
            selector.register(rung, selectors.EVENT_READ)
            unheard = list(self._ports)
            while True:
                for port in unheard[:]:
                    if port.socket:
                        selector.register(port.socket, selectors.EVENT_READ, port)
                        unheard.remove(port)
                readable = [key.data for key, _ in selector.select(self._sleep_s())]
                if None in readable and not rung.recv(4096):
                    return
                try:
                    self._turn(readable, time.monotonic())
                except Exception:
                    self._notes.log(logging.ERROR, "A stream failed", exc_info=True)

    def _sleep_s(self) -> float | None:
        deadline = min(
            *(port.deadline for port in self._ports),
            *(strip.taken_back_at for strip in self._strips.values()),
            *(
                canvas.deadline
                for strip in self._strips.values()
                for canvas in strip.canvases.values()
            ),
        )
        return None if deadline == math.inf else max(0.0, deadline - time.monotonic())

    def _turn(self, readable: "list[Port[Any]]", now: float) -> None:
        for port in self._ports:
            if port in readable:
                port.drain(now)
            if now >= port.deadline:
                port.tend(now)
        while self._requests:
            strip_id, light, then, despite_timeout = self._requests.popleft()
            if (strip := self._strips[strip_id]).holder:
                canvas = strip.canvases[strip.holder]
                ends = despite_timeout or canvas.timeout_s == math.inf
                if ends and strip.taken_back_at == math.inf:
                    strip.wanted, strip.wanted_since = {}, canvas.heard
                strip.wanted |= {light: then} if then else {}
        for strip in self._strips.values():
            if strip.holder and now >= strip.taken_back_at:
                strip.canvases[strip.holder].clear()
                for then in strip.wanted.values():
                    then()
            self._show(strip, now)

    def _show(self, strip: _Strip, now: float) -> None:
        """Delivers the newest frame of the protocol that holds the strip."""
        frames = {protocol: canvas.take(now) for protocol, canvas in strip.canvases.items()}
        waiting = [protocol for protocol, frame in frames.items() if frame is not None]
        if strip.holder and strip.holder not in waiting:
            held = strip.canvases[strip.holder]
            if not held.live or (waiting and now >= held.heard + held.hold_s):
                ended, strip.holder = strip.holder, None
                self._notes.log(logging.INFO, "%s: the %s stream ended", strip.id, ended)
                self._deliver(strip.id, ended, None)
        if waiting and not strip.holder:
            strip.holder = waiting[0]
            self._notes.log(logging.INFO, "%s: receiving %s", strip.id, strip.holder)
        if strip.holder in waiting:
            self._deliver(strip.id, strip.holder, frames[strip.holder])
