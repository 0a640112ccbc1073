"""A message that is too large for one packet travels compressed, in numbered parts."""

import base64
import zlib
from dataclasses import dataclass, field
from typing import Any

from edge_agent.errors import CommandError

_ENVELOPE_BYTES = 128  # the JSON around a part's data
_MOST_UNFINISHED = 32
_MOST_WAITING_BYTES = 8 << 20


def split(payload: bytes, room: int) -> list[dict[str, Any]]:
    """Parts that each take at most `room` bytes as JSON."""
    data = base64.b64encode(zlib.compress(payload)).decode()
    size = max(room - _ENVELOPE_BYTES, _ENVELOPE_BYTES)
    starts = range(0, len(data), size)
    return [
        {"part": number, "parts": len(starts), "data": data[start : start + size]}
        for number, start in enumerate(starts)
    ]


@dataclass
class _Unfinished:
    parts: int
    arrived: int = 0
    data: bytearray = field(default_factory=bytearray)


class Assembler:
    """Puts messages together again. Those of several senders may be under way at once."""

    def __init__(self) -> None:
        self._unfinished: dict[tuple[str, str], _Unfinished] = {}

    def add(self, topic: str, request: str | None, part: dict[str, Any], most: int) -> bytes | None:
        """The whole message, of at most `most` bytes, once this part is its last."""
        number, parts, data = part["part"], part.get("parts"), part.get("data")
        if not (request and type(number) is type(parts) is int and isinstance(data, str)):
            raise CommandError("a part needs the numbers part and parts, data, and a request")
        message = self._unfinished.pop((topic, request), None)
        if number == 0 or message is None:
            message = _Unfinished(parts)
        if number != message.arrived or not number < parts == message.parts:
            raise CommandError(
                f"part {number} of {parts} came out of turn; send them in order, from part 0"
            )
        message.arrived += 1
        message.data += data.encode(errors="replace")
        if len(message.data) > 2 * most:  # more than base64 makes of what can't be compressed
            raise _too_large(most)
        if message.arrived == parts:
            return _unpacked(message.data, most)
        waiting = self._unfinished
        waiting[topic, request] = message
        while (
            len(waiting) > _MOST_UNFINISHED
            or sum(len(each.data) for each in waiting.values()) > _MOST_WAITING_BYTES
        ):
            del waiting[next(iter(waiting))]
        return None


def _too_large(most: int) -> CommandError:
    return CommandError(f"the parts make too large a message; the most is {most} bytes")


def _unpacked(data: bytearray, most: int) -> bytes:
    inflater = zlib.decompressobj()
    try:
        whole = inflater.decompress(base64.b64decode(data, validate=True), most + 1)
    except (ValueError, zlib.error):
        whole = b""
    if len(whole) > most:
        raise _too_large(most)
    if not inflater.eof:
        raise CommandError("the data of the parts is not base64 of a whole zlib stream")
    return whole
