"""Asks a WLED board about itself, over HTTP."""

import http.client
import json
from dataclasses import dataclass
from typing import Any

_TIMEOUT_S = 4  # longer than the kernel takes to find that a neighbour is not there
_LONGEST_ANSWER = 1 << 18


@dataclass(frozen=True, kw_only=True)
class Info:
    name: str
    version: str
    pixels: int
    white: bool
    matrix: tuple[int, int] | None  # width and height


class Wled:
    """Each call waits for the network. It raises OSError if nothing answers."""

    def __init__(self, host: str, port: int) -> None:
        self._host = host
        self._port = port

    def info(self) -> Info | None:
        """None if what answers is no WLED."""
        answer = self.get("info")
        pixels, abilities, width, height = (
            found if type(found := dig(answer, f"leds.{key}")) is int else 0
            for key in ("count", "lc", "matrix.w", "matrix.h")
        )
        if pixels < 1 or "ver" not in answer:
            return None
        return Info(
            name=str(answer.get("name", "")),
            version=str(answer["ver"]),
            pixels=pixels,
            white=bool(abilities & 2),
            matrix=(width, height) if min(width, height) > 0 else None,
        )

    def get(self, part: str) -> dict[str, Any]:
        """ "info", "state" or "cfg". It is empty if the board does not give it."""
        return self._ask("GET", part)

    def end_stream(self) -> None:
        """The board shows its own look at once, not after its timeout."""
        self._ask("POST", "state", '{"live":false}')

    def _ask(self, method: str, part: str, body: str | None = None) -> dict[str, Any]:
        connection = http.client.HTTPConnection(self._host, self._port, timeout=_TIMEOUT_S)
        try:
            headers = {"Content-Type": "application/json"} if body else {}
            connection.request(method, f"/json/{part}", body, headers)
            answer = json.loads(connection.getresponse().read(_LONGEST_ANSWER))
        except (http.client.HTTPException, ValueError, RecursionError):
            return {}
        finally:
            connection.close()
        return answer if isinstance(answer, dict) else {}


def dig(answer: Any, path: str) -> Any:
    """The value at a path such as "if.live.en", or None."""
    for key in path.split("."):
        answer = answer.get(key) if isinstance(answer, dict) else None
    return answer
