"""Frames to the bytes of one SPI transfer."""

import math

import numpy as np
from numpy.typing import NDArray

from edge_agent.wire.chips import Chip
from edge_agent.wire.pixel_format import PixelFormat
from edge_agent.wire.waveform import Waveform, reset_s

Frame = NDArray[np.uint8]  # a row for each pixel, with the first few of `pixel_format.COLUMNS`

# Below this the Broadcom driver uses no DMA, and pauses after each byte.
_LEAST_DMA_BYTES = 96


def reset_bytes(chip: Chip, waveform: Waveform) -> int:
    """The zeros at each end of a transfer, in whole 8-byte words so that the rest is aligned."""
    needed = max(reset_s(chip) * waveform.clock_hz / 8, _LEAST_DMA_BYTES / 2)
    return math.ceil(needed / 8) * 8


def transfer_bytes(chip: Chip, waveform: Waveform, chips: int) -> int:
    return chips * chip.channels * waveform.slots + 2 * reset_bytes(chip, waveform)


def most_chips(chip: Chip, waveform: Waveform, size: int) -> int:
    """The longest chain whose transfer fits in `size` bytes."""
    return max(0, (size - 2 * reset_bytes(chip, waveform)) // (chip.channels * waveform.slots))


class Encoder:
    """Looks each colour byte up in a table, straight into a buffer that holds the resets.

    The reset comes first as well as last because no board promises that MOSI idles low.
    Frames that are sent back to back need only the first: `followed_bytes` leaves out the last.
    """

    def __init__(self, chip: Chip, waveform: Waveform, pixels: int, order: str) -> None:
        patterns = np.array([[int(slot) for slot in waveform.pattern(bit)] for bit in (0, 1)])
        bits = np.unpackbits(np.arange(256, dtype=np.uint8))
        word = np.dtype(f"u{waveform.slots}")
        self._table = np.packbits(patterns[bits]).view(word)

        size = pixels * len(order)
        reset = reset_bytes(chip, waveform)
        # The last chip gets all its bytes, even those of no pixel, or it would not latch.
        buffer = np.zeros(transfer_bytes(chip, waveform, -(-size // chip.channels)), np.uint8)
        self._transfer = buffer.data
        self.followed_bytes = max(len(buffer) - reset, _LEAST_DMA_BYTES)
        self._words = buffer[reset:-reset].view(word)
        # take() would convert bytes to indexes in a new array; reordering does it on the way.
        self._indexes = np.zeros(len(self._words), np.intp)
        rows = self._indexes[:size].reshape(pixels, -1)
        self._columns = [(rows[:, at], column) for at, column in PixelFormat(order).places]

    def encode(self, frame: Frame) -> memoryview:
        """The transfer for `frame`, valid until the next call."""
        for target, column in self._columns:
            target[:] = frame[:, column]
        self._table.take(self._indexes, out=self._words, mode="clip")  # "raise" would buffer
        return self._transfer
