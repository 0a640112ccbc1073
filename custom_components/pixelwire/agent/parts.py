"""A message that is too large for one packet travels compressed, in numbered parts."""

import zlib
from base64 import b64decode, b64encode
from collections.abc import Mapping

from homeassistant.helpers.json import json_bytes

from .models import Part
from .protocol import MAX_PAYLOAD_BYTES, MalformedError

_ENVELOPE_BYTES = 128  # the JSON around a part's data


def split(payload: bytes, request: str, room: int) -> list[bytes]:
    """Return payloads of at most `room` bytes. A large message makes this block."""
    data = b64encode(zlib.compress(payload)).decode()
    size = max(room - _ENVELOPE_BYTES, _ENVELOPE_BYTES)
    starts = range(0, len(data), size)
    return [
        json_bytes(
            {"part": n, "parts": len(starts), "data": data[at : at + size], "request": request}
        )
        for n, at in enumerate(starts)
    ]


def packed(content: object) -> dict[str, str]:
    """Return a backup or an export in the form in which a large one fits in an action."""
    text = content.encode(errors="replace") if isinstance(content, str) else json_bytes(content)
    return {"zlib": b64encode(zlib.compress(text)).decode()}


def assemble(parts: Mapping[int, Part], whole: str, most: int = MAX_PAYLOAD_BYTES) -> bytes | None:
    """Return the message with the mark `whole`, if all of its parts are there."""
    ours = {number: part for number, part in parts.items() if part.whole == whole}
    if 0 not in ours or any(number not in ours for number in range(ours[0].parts)):
        return None
    data = "".join(ours[number].data for number in range(ours[0].parts))
    try:
        return zlib.decompressobj().decompress(b64decode(data), most + 1)
    except (ValueError, zlib.error) as error:
        raise MalformedError("its parts are not base64 of a zlib stream") from error
