"""Reads a waveform as a chain of chips does."""

import numpy as np
from numpy.typing import NDArray

from edge_agent.wire.chips import Chip


class Chain:
    """Each chip keeps the first bits that reach it, passes the rest on, and latches on reset."""

    def __init__(self, chip: Chip, pixels: int) -> None:
        self._chip = chip
        self._shown = np.zeros(pixels * chip.channels, np.uint8)
        self._taken = np.zeros(0, np.bool_)  # bits since the last reset

    @property
    def latched(self) -> bytes:
        """What the chips show, in wire order."""
        return self._shown.tobytes()

    def receive(self, transfer: bytes | memoryview, slot_ns: float) -> None:
        """Take the line's levels, one bit of `transfer` for each slot, high bit first."""
        chip = self._chip
        levels = np.unpackbits(np.frombuffer(transfer, np.uint8)).view(np.bool_)
        edges = np.flatnonzero(np.diff(levels, prepend=False, append=False))
        rises, falls = edges[::2], edges[1::2]
        bits = falls - rises > (chip.t0h_ns.most + chip.t1h_ns.least) / 2 / slot_ns
        # The low before each pulse, and the one after the last.
        lows = np.append(rises, len(levels)) - np.append(0, falls)
        *ended, rest = np.split(bits, np.flatnonzero(lows >= chip.reset_us * 1000 / slot_ns))
        for run in ended:
            self._take(run)
            self._latch()
        self._take(rest)

    def _take(self, bits: NDArray[np.bool_]) -> None:
        self._taken = np.append(self._taken, bits)[: len(self._shown) * 8]

    def _latch(self) -> None:
        """A chip that did not get all of its bits keeps its old colour."""
        whole = len(self._taken) // (8 * self._chip.channels) * self._chip.channels
        self._shown[:whole] = np.packbits(self._taken[: whole * 8])
        self._taken = self._taken[:0]
