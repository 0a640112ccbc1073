"""DDP: bytes at an offset, shown on a push."""

import json
import struct
from collections.abc import Sequence
from typing import NamedTuple

from edge_agent import __version__
from edge_agent.config.streams import DdpConfig
from edge_agent.streams.canvas import Canvas

_HEADER = struct.Struct(">BBBBIH")  # flags, sequence, type, destination, offset, length
_PUSH, _QUERY, _REPLY, _STORAGE, _TIMECODE, _VERSION_1 = 0x01, 0x02, 0x04, 0x08, 0x10, 0x40
_CONTROL, _CONFIG, _STATUS, _DMX = 246, 250, 251, 254
# By bits 5 to 3 of the type: unstated, RGB or RGBW. The others are HSL, grey or undefined.
_CHANNELS = {0: None, 1: 3, 3: 4}
# Bits 2 to 0 give a size. Senders disagree on how to say one byte a colour, but none says this.
_SIXTEEN_BITS = 4
_PUSH_WAIT_S = 0.5


class Packet(NamedTuple):
    offset: int
    data: bytes
    channels: int | None  # to a pixel, if the packet says
    push: bool


def parse(datagram: bytes) -> Packet | None:
    """None for anything but pixels and pushes."""
    if len(datagram) < _HEADER.size:
        return None
    flags, _, kind, destination, offset, length = _HEADER.unpack_from(datagram)
    start = _HEADER.size + (4 if flags & _TIMECODE else 0)
    if (
        flags >> 6 > 1
        or flags & (_QUERY | _REPLY | _STORAGE)
        or destination in (_CONTROL, _CONFIG, _STATUS, _DMX)
        or kind >> 3 & 7 not in _CHANNELS
        or kind & 7 == _SIXTEEN_BITS
        or len(datagram) < start + length
    ):
        return None
    data = datagram[start : start + length]
    return Packet(offset, data, _CHANNELS[kind >> 3 & 7], bool(flags & _PUSH))


class Input:
    """One strip's share of the packets on a port.

    Sequence numbers are not read: some senders count packets, some frames and some all outputs.
    """

    def __init__(self, config: DdpConfig, pixels: int) -> None:
        self.config = config
        self.pixels = pixels
        self.canvas = Canvas(pixels, config.timeout_s)
        self._pushes = False

    def feed(self, packet: Packet, sender: str, now: float) -> bool:
        """Whether the packet has channels of this strip."""
        canvas = self.canvas
        channels = packet.channels or self.config.channels_per_pixel
        offset = packet.offset - (self.config.start_channel - 1)
        ours = canvas.covers(offset, len(packet.data), channels)
        if sender != canvas.sender:
            if not (ours and canvas.admit(sender, now)):
                return ours
            self._pushes = False
        if ours:
            canvas.write(offset, packet.data, channels, now, _PUSH_WAIT_S)
        elif packet.push and not packet.data:
            canvas.heard = now  # xLights skips unchanged frames, but goes on with its sync
        self._pushes |= packet.push
        if packet.push or not self._pushes:
            canvas.finish()
        return ours


def answer(datagram: bytes, inputs: Sequence[Input]) -> bytes | None:
    """The reply to a status or config query, by which xLights discovers controllers."""
    if len(datagram) < _HEADER.size or datagram[0] & ~_PUSH != _VERSION_1 | _QUERY:
        return None
    body: dict[str, object]
    if datagram[3] == _STATUS:
        body = {"status": {"man": "Pixelwire", "mod": "Raspberry Pi", "ver": __version__}}
    elif datagram[3] == _CONFIG:
        ports = [
            {"port": number, "ts": 0, "l": strip.pixels, "ss": strip.config.start_channel - 1}
            for number, strip in enumerate(inputs)
        ]
        body = {"config": {"ports": ports}}
    else:
        return None
    data = json.dumps(body, separators=(",", ":")).encode()
    return _HEADER.pack(_VERSION_1 | _REPLY | _PUSH, 0, 0, datagram[3], 0, len(data)) + data
