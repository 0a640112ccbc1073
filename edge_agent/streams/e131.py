"""E1.31 (sACN): a frame is a run of universes, each held by its highest-priority source."""

import math
import struct
from dataclasses import dataclass
from typing import NamedTuple

from edge_agent.config.streams import E131Config
from edge_agent.streams.canvas import Canvas

_HEADER = struct.Struct(">16s2xI16s2xI64xB2xBBH2xB5xHB")
_PREAMBLE = b"\x00\x10\x00\x00ASC-E1.17\x00\x00\x00"
_DATA_VECTORS = (4, 2, 2)  # of the root, framing and DMP layers
_PREVIEW, _TERMINATED = 0x80, 0x40
_LATE_WINDOW = 20
# How long a frame waits for its last universe. It never waits for a sync packet, as LedFx names
# a sync universe but sends to it by multicast only.
_FRAME_WAIT_S = 0.025


class Packet(NamedTuple):
    source: bytes
    priority: int
    sequence: int
    terminated: bool
    universe: int
    data: bytes


def parse(datagram: bytes) -> Packet | None:
    """None for anything but live levels and the end of a stream."""
    if len(datagram) < _HEADER.size:
        return None
    preamble, root, source, framing, priority, sequence, options, universe, dmp, count, code = (
        _HEADER.unpack_from(datagram)
    )
    terminated = bool(options & _TERMINATED)
    end = _HEADER.size + count - 1  # the count includes the start code
    if (
        preamble != _PREAMBLE
        or (root, framing, dmp) != _DATA_VECTORS
        or options & _PREVIEW
        or (code != 0 and not terminated)
        or not 1 <= count <= 513
        or len(datagram) < end
    ):
        return None
    return Packet(source, priority, sequence, terminated, universe, datagram[_HEADER.size : end])


def group(universe: int) -> str:
    """The universe's multicast address."""
    return f"239.255.{universe >> 8}.{universe & 0xFF}"


@dataclass(frozen=True, slots=True)
class _Holder:
    source: tuple[str, bytes]
    priority: int
    sequence: int
    heard: float


class Input:
    """One strip's share of the packets on a port.

    Only the holder of each universe is remembered, so no number of sources can use up memory.
    """

    def __init__(self, config: E131Config, pixels: int) -> None:
        self.config = config
        self.canvas = Canvas(pixels, config.timeout_s)
        self.universes = config.universes(pixels)
        self._holders: dict[int, _Holder] = {}
        self._previous = 0  # the universe written last
        self._standby_heard = -math.inf

    def feed(self, packet: Packet, sender: str, now: float) -> bool:
        """Whether the packet has a universe of this strip."""
        if packet.universe not in self.universes:
            return False
        # The address counts too, as machines cloned from one SD card share their source id.
        claim = _Holder((sender, packet.source), packet.priority, packet.sequence, now)
        if self._wins(claim, packet, now):
            if packet.terminated:
                self._release(packet.universe, now)
            else:
                self._holders[packet.universe] = claim
                self._write(packet, now)
        return True

    def _wins(self, claim: _Holder, packet: Packet, now: float) -> bool:
        holder = self._holders.get(packet.universe)
        if holder and holder.source == claim.source:
            late = (holder.sequence - packet.sequence) % 256 < _LATE_WINDOW
            return not (late and self._recent(holder.heard, now))
        if packet.terminated:
            return False
        if holder and self._recent(holder.heard, now):
            self._standby_heard = now  # whichever of the two loses is still sending
            return packet.priority > holder.priority
        return True

    def _release(self, universe: int, now: float) -> None:
        del self._holders[universe]
        heard = [self._standby_heard, *(holder.heard for holder in self._holders.values())]
        if not self._recent(max(heard), now):
            self.canvas.clear()

    def _write(self, packet: Packet, now: float) -> None:
        config, universe = self.config, packet.universe
        # The size is never taken from the packet: LedFx pads 510 channels to 512.
        data = packet.data[: config.universe_size]
        offset = (universe - config.universe) * config.universe_size - (config.start_channel - 1)
        if universe <= self._previous:
            self.canvas.finish()  # a new frame begins, so the last one had no more to come
        self._previous = universe
        if self.canvas.covers(offset, len(data), config.channels_per_pixel):
            self.canvas.write(offset, data, config.channels_per_pixel, now, _FRAME_WAIT_S)
        if universe == self.universes[-1]:
            self.canvas.finish()

    def _recent(self, heard: float, now: float) -> bool:
        return now < heard + self.canvas.hold_s
