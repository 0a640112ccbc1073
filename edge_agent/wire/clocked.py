"""Frames to the bytes for chips that have a clock wire, and back as those chips read them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from edge_agent.wire.chips import ClockedChip
from edge_agent.wire.pixel_format import PixelFormat

_FULL_LEVEL = 31
_MARK = 0xE0  # the three bits before a chip's level
_START_BYTES = 4


def transfer_bytes(chip: ClockedChip, chips: int) -> int:
    """After the last chip come another start, at which an SK9822 shows the frame, and the half
    clock by which each chip delays the data. All are zeros, which light no surplus pixel.
    """
    return 2 * _START_BYTES + 4 * chips + -(-chips // 16) if chip.has_level else 3 * chips


class ClockedEncoder:
    def __init__(self, chip: ClockedChip, pixels: int, order: str) -> None:
        chips = -(-pixels * len(order) // chip.channels)
        self._deep = chip.deep
        self._format = PixelFormat(order)
        self._values = np.zeros((chips, 3), np.float32)
        self._rows = self._values.ravel()[: pixels * len(order)].reshape(pixels, -1)
        self._transfer = np.zeros(transfer_bytes(chip, chips), np.uint8)
        if chip.has_level:
            words = self._transfer[_START_BYTES : _START_BYTES + 4 * chips].reshape(chips, 4)
            self._levels, self._colors = words[:, 0], words[:, 1:]
            self._levels[:] = _MARK | _FULL_LEVEL
        else:
            self._colors = self._transfer.reshape(chips, 3)

    def encode(self, frame: NDArray[Any]) -> bytes:
        self._format.pack(frame, self._rows)
        values = self._values
        if self._deep:
            # The least level that holds the brightest colour leaves the most steps to all three.
            peaks = np.maximum(np.maximum(values[:, 0], values[:, 1]), values[:, 2])
            levels = np.ceil(peaks * np.float32(_FULL_LEVEL / 255)).clip(1, _FULL_LEVEL)
            self._levels[:] = levels + _MARK
            values = np.rint(values * (_FULL_LEVEL / levels)[:, None]).clip(0, 255)
        self._colors[:] = values
        return self._transfer.tobytes()


class ClockedChain:
    """Each chip keeps the first word that reaches it after a start or a pause."""

    def __init__(self, chip: ClockedChip, chips: int) -> None:
        self._chip = chip
        self._shown = np.zeros((chips, 3 + chip.has_level), np.uint8)

    @property
    def latched(self) -> bytes:
        """What the chips hold, in wire order: the byte with its level, if any, and its colours."""
        return self._shown.tobytes()

    @property
    def light(self) -> bytes:
        """Their colours, dimmed by their levels."""
        if not self._chip.has_level:
            return self.latched
        dimmed = self._shown[:, 1:] * (self._shown[:, :1] % 32 / _FULL_LEVEL)
        return np.rint(dimmed).astype(np.uint8).tobytes()

    def receive(self, transfer: bytes) -> None:
        """Take the bytes of one transfer, after which the clock rests."""
        size, start = self._shown.shape[1], bytes(_START_BYTES)
        if self._chip.has_level:
            transfer = transfer.partition(start)[2].lstrip(b"\0")
        words = np.frombuffer(transfer, np.uint8, len(transfer) // size * size).reshape(-1, size)
        count = len(words)
        if self._chip.has_level:
            count = int(np.append(words[:, 0] < _MARK, True).argmax())
            if self._chip.shows_at_next_start and not transfer.startswith(start, size * count):
                return
            # The word for chip n, counted from 0, has reached it after 32 (n + 1) + n / 2 clocks.
            count = min(count, (16 * len(transfer) + 1) // 65)
        count = min(count, len(self._shown))
        self._shown[:count] = words[:count]
