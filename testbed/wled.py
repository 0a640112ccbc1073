"""A stand-in for a WLED board on loopback. It follows WLED 16's source, and no board was used."""

import json
import select
import socket
import threading
import time
from http.server import BaseHTTPRequestHandler, HTTPServer
from typing import Any, Self

import numpy as np

from testbed.system.ports import LOOPBACK, free_port

_LEAST_GAP_S = 0.015
_TIMEOUT_S = 2.5


class StandInWled:
    """`info`, `state` and `cfg` are what it answers, and may be changed while it runs."""

    def __init__(
        self,
        pixels: int,
        *,
        name: str = "WLED",
        white: bool = False,
        matrix: tuple[int, int] | None = None,
        http: bool = True,
    ) -> None:
        self.host = LOOPBACK
        self.port, self.http_port = free_port(), free_port()
        leds: dict[str, Any] = {"count": pixels, "lc": 3 if white else 1, "maxpwr": 850}
        if matrix:
            leds["matrix"] = {"w": matrix[0], "h": matrix[1]}
        self.info: dict[str, Any] = {"ver": "16.0.1", "name": name, "leds": leds}
        self.state: dict[str, Any] = {"on": True, "bri": 255, "lor": 0}
        live = {"en": True, "mso": False, "rlm": True, "maxbri": False, "no-gc": True, "offset": 0}
        self.cfg: dict[str, Any] = {
            "if": {"live": live | {"dmx": {"addr": 1}, "timeout": 25}},
            "hw": {"led": {"rgbwm": 255, "ins": [{"len": pixels, "rgbwm": 0}]}},
        }
        self.packets: list[bytes] = []  # the latest few thousand, as are the times
        self.pushed_at: list[float] = []
        self.shown_at: list[float] = []
        self._pixels = np.zeros((pixels, 4), np.uint8)
        self._shown = self._pixels.copy()
        self._live_until = 0.0
        self._http = http
        self._running = False

    @property
    def keys(self) -> dict[str, Any]:
        """Those of a strip on this board."""
        return {"output": "ddp", "host": self.host, "port": self.port, "http_port": self.http_port}

    @property
    def shown(self) -> list[tuple[int, ...]] | None:
        """Red, green, blue and white of each pixel, or None while it shows its own look."""
        live = self.shown_at and time.monotonic() < self._live_until
        return list(map(tuple, self._shown.tolist())) if live else None

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def start(self) -> None:
        udp = socket.socket(type=socket.SOCK_DGRAM)
        udp.bind((self.host, self.port))
        server = HTTPServer((self.host, self.http_port), self._handler()) if self._http else None
        self._running = True
        self._thread = threading.Thread(target=self._run, args=(udp, server), daemon=True)
        self._thread.start()

    def stop(self) -> None:
        self._running, self._live_until = False, 0
        self._thread.join()

    def _run(self, udp: socket.socket, server: HTTPServer | None) -> None:
        sockets = [udp, server.socket] if server else [udp]
        while self._running:
            ready = select.select(sockets, [], [], 0.05)[0]
            if udp in ready:
                self._receive(udp.recv(2000))
            elif ready and server:
                server.handle_request()
        for each in sockets:
            each.close()

    def _receive(self, packet: bytes) -> None:
        now = time.monotonic()
        self.packets.append(packet)
        del self.packets[:-4000], self.pushed_at[:-4000], self.shown_at[:-4000]
        if packet[3] != 1:
            return
        if now > self._live_until:  # a stream starts from black
            self._pixels.fill(0)
        self._live_until = now + _TIMEOUT_S
        size = 4 if packet[2] == 0x1B else 3
        first = int.from_bytes(packet[4:8]) // size
        count = int.from_bytes(packet[8:10]) // size
        arrived = np.frombuffer(packet, np.uint8, count * size, 10).reshape(count, size)
        rows = self._pixels[first : first + count]
        rows[:, :size], rows[:, size:] = arrived[: len(rows)], 0
        if not packet[0] & 1:
            return
        self.pushed_at.append(now)
        if not (self.shown_at and now < self.shown_at[-1] + _LEAST_GAP_S):
            self._shown = self._pixels.copy()
            self.shown_at.append(now)

    def _handler(self) -> type[BaseHTTPRequestHandler]:
        board = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self) -> None:
                parts = {f"/json/{name}": getattr(board, name) for name in ("info", "state", "cfg")}
                self._answer(parts.get(self.path))

            def do_POST(self) -> None:
                asked = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
                if self.path == "/json/state" and "live" in asked:
                    board._live_until = float("inf") if asked["live"] else 0
                self._answer({"success": True})

            def _answer(self, body: object) -> None:
                self.send_response(404 if body is None else 200)
                self.end_headers()
                self.wfile.write(b"Not found" if body is None else json.dumps(body).encode())

            def log_message(self, *_: Any) -> None:
                pass

        return Handler
