"""The thread that listens for every strip."""

import logging
import math
import selectors
import socket
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field

from edge_agent.config.model import StripConfig
from edge_agent.streams import ddp, e131
from edge_agent.streams.canvas import Canvas, Frame
from edge_agent.streams.notes import Notes
from edge_agent.streams.ports import DdpPort, E131Port

Deliver = Callable[[str, str, Frame | None], None]


@dataclass
class _Strip:
    id: str
    canvases: dict[str, Canvas] = field(default_factory=dict)  # by protocol
    holder: str | None = None


class Receivers:
    """Binds the configured ports at once, and listens from `start` to `close`.

    Its thread calls `deliver(strip id, protocol, frame)` with a fresh array of (pixels, 3 or 4)
    bytes in chain order, or with None when that stream has ended.
    """

    def __init__(self, strips: Sequence[StripConfig], deliver: Deliver) -> None:
        self._deliver = deliver
        self._notes = Notes()
        self._strips: list[_Strip] = []
        self._ports: list[DdpPort | E131Port] = []
        self._thread: threading.Thread | None = None
        ddp_inputs: dict[tuple[str, int], list[ddp.Input]] = defaultdict(list)
        e131_inputs: dict[tuple[str, int], list[e131.Input]] = defaultdict(list)
        for config in strips:
            strip = _Strip(config.id)
            if config.ddp:
                by_ddp = ddp.Input(config.ddp, config.pixels)
                ddp_inputs[config.ddp.bind, config.ddp.port].append(by_ddp)
                strip.canvases["ddp"] = by_ddp.canvas
            if config.e131:
                by_e131 = e131.Input(config.e131, config.pixels)
                e131_inputs[config.e131.bind, config.e131.port].append(by_e131)
                strip.canvases["e131"] = by_e131.canvas
            if strip.canvases:
                self._strips.append(strip)
        with ExitStack() as opened:
            for ddp_group in ddp_inputs.values():
                self._ports.append(DdpPort(ddp_group, self._notes))
                opened.enter_context(self._ports[-1].socket)
            for e131_group in e131_inputs.values():
                self._ports.append(E131Port(e131_group, self._notes))
                opened.enter_context(self._ports[-1].socket)
            self._opened = opened.pop_all()

    def start(self) -> None:
        if self._ports:
            self._stop, stopped = map(self._opened.enter_context, socket.socketpair())
            self._thread = threading.Thread(
                target=self._listen, args=(stopped,), name="streams", daemon=True
            )
            self._thread.start()

    def close(self) -> None:
        """Frees the ports. `deliver` is not called after this returns."""
        if self._thread:
            self._stop.close()
            self._thread.join()
            self._thread = None
        self._opened.close()

    def _listen(self, stopped: socket.socket) -> None:
        with selectors.DefaultSelector() as selector:
            selector.register(stopped, selectors.EVENT_READ)
            for port in self._ports:
                selector.register(port.socket, selectors.EVENT_READ, port)
            while True:
                readable = [key.data for key, _ in selector.select(self._sleep_s())]
                if None in readable:
                    return
                try:
                    self._turn(readable, time.monotonic())
                except Exception:
                    self._notes.log(logging.ERROR, "A stream failed", exc_info=True)

    def _sleep_s(self) -> float | None:
        deadline = min(
            *(port.deadline for port in self._ports),
            *(canvas.deadline for strip in self._strips for canvas in strip.canvases.values()),
        )
        return None if deadline == math.inf else max(0.0, deadline - time.monotonic())

    def _turn(self, readable: list[DdpPort | E131Port], now: float) -> None:
        for port in self._ports:
            if port in readable:
                port.drain(now)
            if now >= port.deadline:
                port.tend(now)
        for strip in self._strips:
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
