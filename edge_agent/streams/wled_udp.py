"""WLED's realtime formats: pixels under a header with a timeout, or raw with none."""

from typing import NamedTuple

import numpy as np

from edge_agent.model.config import WledUdpConfig
from edge_agent.streams.canvas import Canvas

_WARLS, _DRGB, _DRGBW, _DNRGB, _DNRGBW = range(1, 6)
# The bytes of the header, of each entry after it, and of each pixel
_FORMATS = {
    _WARLS: (2, 4, 3),
    _DRGB: (2, 3, 3),
    _DRGBW: (2, 4, 4),
    _DNRGB: (4, 3, 3),
    _DNRGBW: (4, 4, 4),
}
_NO_TIMEOUT = 255
# The wait for the rest of a frame that comes in several packets. It is short, as nothing marks a
# frame's end, and Prismatik sends only the pixels that have changed.
_FRAME_WAIT_S = 0.01


class Packet(NamedTuple):
    data: bytes
    channels: int | None = None  # to a pixel, if the packet says
    timeout_s: int | None = None  # likewise. 0 ends the stream
    start: int | None = None  # the first pixel, if the frame may come in parts
    pixels: bytes | None = None  # the number of each pixel, if they are not a run


def parse(datagram: bytes, *, raw: bool = False) -> Packet | None:
    """None for WLED's other packets, such as its state sync and JSON, which share the port."""
    if raw:
        return Packet(datagram) if datagram else None
    if len(datagram) < 2 or datagram[0] not in _FORMATS:
        return None
    header, entry, channels = _FORMATS[datagram[0]]
    timeout_s = None if datagram[1] == _NO_TIMEOUT else datagram[1]
    body = datagram[header:]
    body = body[: len(body) - len(body) % entry]
    if datagram[0] == _WARLS:
        colours = np.frombuffer(body, np.uint8).reshape(-1, entry)[:, 1:].tobytes()
        return Packet(colours, channels, timeout_s, pixels=body[::entry])
    return Packet(body, channels, timeout_s, int.from_bytes(datagram[2:4]) if header > 2 else None)


class Input:
    """One strip's share of the packets on a port."""

    def __init__(self, config: WledUdpConfig, pixels: int) -> None:
        self.config = config
        self.canvas = Canvas(pixels, config.timeout_s)
        self._previous = 0  # where the last run began

    def feed(self, packet: Packet, sender: str, now: float) -> bool:
        """Whether the packet has channels of this strip."""
        canvas, data = self.canvas, packet.data
        channels = packet.channels or self.config.channels_per_pixel
        offset = (packet.start or 0) * channels - (self.config.start_channel - 1)
        if packet.pixels:
            starts = np.frombuffer(packet.pixels, np.uint8).astype(np.intp) * channels + offset
            offsets = np.add.outer(starts, np.arange(channels)).ravel()
            ahead = offsets[offsets >= 0]
            ours = bool(ahead.size) and canvas.covers(int(ahead.min()), 1, channels)
        else:
            ours = canvas.covers(offset, len(data), channels)
        ends = packet.timeout_s == 0
        if sender != canvas.sender and (ends or not ours or not canvas.admit(sender, now)):
            return ours
        if ends:
            canvas.clear()
            return ours
        # Any packet keeps the stream alive, as a sender may leave out what has not changed.
        canvas.heard, canvas.timeout_s = now, packet.timeout_s or self.config.timeout_s
        if not data:
            canvas.due = now  # a still picture returns, should another protocol have replaced it
        elif ours and packet.pixels:
            canvas.scatter(offsets, data, channels, now)
        elif ours:
            if offset <= self._previous:
                canvas.finish()  # a new frame begins, so the last one had no more to come
            self._previous = offset
            canvas.write(offset, data, channels, now, _FRAME_WAIT_S)
            if packet.start is None or not canvas.covers(offset + len(data), 1, channels):
                canvas.finish()
        return ours
