"""A frame as a run of DMX universes, each held by its highest-priority source."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from edge_agent.model.config import UniverseConfig
from edge_agent.streams.canvas import Canvas
from edge_agent.streams.frame_ends import FRAME_WAIT_S, FrameEnds

_LATE_WINDOW = 20  # sequence numbers; a packet that is further behind is from a restarted sender


class Packet(NamedTuple):
    source: bytes
    priority: int
    sequence: int
    terminated: bool
    universe: int
    data: bytes


@dataclass(slots=True)
class _Holder:
    source: tuple[str, bytes]
    priority: int
    sequence: int
    heard: float


class Input:
    """One strip's share of the packets on a port.

    Only the holder of each universe is remembered, so no number of sources can use up memory.
    """

    def __init__(self, config: UniverseConfig, pixels: int) -> None:
        self.config = config
        self.canvas = Canvas(pixels, config.timeout_s)
        self.universes = config.universes(pixels)
        self._holders: dict[int, _Holder] = {}
        self._frame = FrameEnds(self.universes)
        self._standby_heard = -math.inf
        self._synced_until = -math.inf  # until then, a whole frame waits for a sync

    def feed(self, packet: Packet, sender: str, now: float) -> bool:
        """Whether the packet has a universe of this strip."""
        if packet.universe not in self.universes:
            return False
        # The address counts too, as machines cloned from one SD card share their source id.
        candidate = _Holder((sender, packet.source), packet.priority, packet.sequence, now)
        if self._wins(candidate, packet, now):
            if not self.canvas.live:
                self._frame = FrameEnds(self.universes)
            if packet.terminated:
                self._release(packet.universe, now)
            else:
                self._holders[packet.universe] = candidate
                self._write(packet, now)
        return True

    def sync(self, sender: str, now: float) -> None:
        """Shows a whole frame of this sender, whose next frames then wait for their sync."""
        held = [holder for holder in self._holders.values() if holder.source[0] == sender]
        if not (self.canvas.live and any(self._recent(holder.heard, now) for holder in held)):
            return
        self._synced_until = now + self.canvas.hold_s
        self.canvas.heard = now  # xLights skips unchanged universes, but goes on with its sync
        for holder in held:
            holder.heard = now
        if self._frame.whole:  # stupidartnet syncs after every universe
            self.canvas.finish()

    def _wins(self, candidate: _Holder, packet: Packet, now: float) -> bool:
        holder = self._holders.get(packet.universe)
        if holder and holder.source == candidate.source:
            late = self._late(packet.sequence, holder.sequence)
            return not (late and self._recent(holder.heard, now))
        if packet.terminated:
            return False
        if holder and self._recent(holder.heard, now):
            self._standby_heard = now  # whichever of the two loses is still sending
            return packet.priority > holder.priority
        return True

    def _late(self, sequence: int, last: int) -> bool:
        return (last - sequence) % 256 < _LATE_WINDOW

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
        if self._frame.add(universe, now):
            self.canvas.finish()  # a new frame begins, so the last one had no more to come
        if self.canvas.covers(offset, len(data), config.channels_per_pixel):
            self.canvas.write(offset, data, config.channels_per_pixel, now, FRAME_WAIT_S)
        if self._frame.whole and now >= self._synced_until:
            self.canvas.finish()

    def _recent(self, heard: float, now: float) -> bool:
        return now < heard + self.canvas.hold_s
