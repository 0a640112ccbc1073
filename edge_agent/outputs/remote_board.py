"""The way to a board on the network. All that can wait for the network has a thread of its own."""

import contextlib
import errno
import math
import socket
import threading
import time
from collections.abc import Iterable
from typing import Any

from edge_agent.model.config import OutputConfig
from edge_agent.outputs.wled import Wled

_ASK_EVERY_S = 5
_ASK_AGAIN_S = 1  # after a WLED has missed a question
_SILENT_S = 12  # two questions in a row have then gone unanswered
_SLOW_NAME_S = 10
_LOOK_UP_EVERY_S = 60  # for a receiver that cannot show that it still has its address
_FIRST_LOOK_UP_S = 0.2  # how long the first frame waits for the address
_REFUSED_S = 3  # a still picture is sent every second, so this outlasts the gaps
_NO_ROUTE = (errno.EHOSTUNREACH, errno.ENETUNREACH)
CHECK_IT = "check that it has power and is on the network, and that `host` is its address"


class RemoteBoard:
    def __init__(self, output: OutputConfig) -> None:
        assert output.host
        self._host, self._port, self._http_port = output.host, output.port, output.http_port
        self._socket: socket.socket | None = None
        self._address: Any = None
        self._lock = threading.Lock()  # for the socket
        self._opened_at = time.monotonic()
        self._looked_up_at = self._refused_at = -math.inf
        self._answered_at: float | None = None  # None unless it has shown itself to be a WLED
        self._lost: str | None = None  # why there is no way to it
        self._handing_back = self._closed = False
        self._stale = False  # the socket fails, as when this computer has a new address
        self._looked_up = threading.Event()
        self._woken = threading.Event()
        threading.Thread(target=self._watch, name=f"board {output.id}", daemon=True).start()

    @property
    def trouble(self) -> str | None:
        now = time.monotonic()
        if self._answered_at is not None:
            silent = now > self._answered_at + _SILENT_S
            return f"the WLED at {self._host} does not answer; {CHECK_IT}" if silent else None
        if self._lost:
            return self._lost
        if not self._socket and now > self._opened_at + _SLOW_NAME_S:
            return not_found(self._host)
        if now < self._refused_at + _REFUSED_S:
            return f"nothing takes DDP at {self._host}, port {self._port}; {CHECK_IT}"
        return None

    def send(self, packets: Iterable[bytes]) -> None:
        """What the network does not take at once is dropped, as the next frame replaces it."""
        self._handing_back = False
        if not self._socket:
            self._looked_up.wait(max(0, self._opened_at + _FIRST_LOOK_UP_S - time.monotonic()))
        with self._lock:
            if not self._socket:
                return
            for packet in packets:
                try:
                    self._socket.send(packet)
                # This is about an earlier packet, so send this one again.
                except ConnectionRefusedError:
                    self._refused_at = time.monotonic()
                    with contextlib.suppress(OSError):
                        self._socket.send(packet)
                except OSError as error:
                    self._stale |= not isinstance(error, BlockingIOError)

    def hand_back(self) -> None:
        self._handing_back = True
        self._woken.set()

    def close(self) -> None:
        self._closed = True
        self._woken.set()
        self._use(None)

    def _watch(self) -> None:
        answered = missed = False
        while not self._closed:
            self._woken.clear()
            old = not answered and time.monotonic() > self._looked_up_at + _LOOK_UP_EVERY_S
            if missed or old or self._stale or self.trouble:
                self._look_up()
            answered = bool(self._socket) and self._ask()
            missed = not answered and self._answered_at is not None
            self._woken.wait(_ASK_AGAIN_S if missed else _ASK_EVERY_S)

    def _look_up(self) -> None:
        """An address that was found before stays in use until there is another."""
        try:
            family, address = look_up(self._host, self._port)
            if address != self._address or self._stale:
                with contextlib.ExitStack() as undo:
                    sender = undo.enter_context(socket.socket(family, socket.SOCK_DGRAM))
                    sender.setblocking(False)
                    sender.connect(address)
                    undo.pop_all()
                self._address, self._stale = address, False
                self._use(sender)
            self._looked_up_at = time.monotonic()
        except OSError as error:
            if not self._socket:
                self._lost = unreachable(self._host, error) or not_found(self._host)
        self._looked_up.set()

    def _use(self, sender: socket.socket | None) -> None:
        with self._lock:
            if self._socket:
                self._socket.close()
            self._socket = sender
            if self._closed and sender:
                sender.close()

    def _ask(self) -> bool:
        wled = Wled(self._address[0], self._http_port)
        try:
            if self._handing_back and self._answered_at is not None:
                self._handing_back = False
                wled.end_stream()
            info, self._lost = wled.info(), None
        except OSError as error:
            info, self._lost = None, unreachable(self._host, error)
        if info:
            self._answered_at = time.monotonic()
        return info is not None


def look_up(host: str, port: int) -> tuple[socket.AddressFamily, Any]:
    """IPv4 where the name has both kinds of address, as few boards take DDP by the other."""
    found = socket.getaddrinfo(host, port, type=socket.SOCK_DGRAM)
    family, *_, address = min(found, key=lambda each: each[0] != socket.AF_INET)
    return family, address


def not_found(host: str) -> str:
    return (
        f"the name {host} is not found; check that the board has power and is on the network, "
        "or give its IP address as `host`"
    )


def unreachable(host: str, error: OSError) -> str | None:
    """Why a board can't be reached. A refusal or silence gives None, as it may just lack HTTP."""
    if isinstance(error, socket.gaierror):
        return not_found(host)
    return f"{host} cannot be reached; {CHECK_IT}" if error.errno in _NO_ROUTE else None
