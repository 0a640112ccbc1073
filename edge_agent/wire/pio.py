"""The program with which a Pi 5's PIO drives many strips at once, and the data that it reads.

The data is a series of runs. A run is a word with a bit for each pin that takes part, a word with
its number of bit times less one, and then, for each bit time, a bit for each pin. A frame is two
runs: its bits, and a reset in which no pin takes part. So a strip that has no frame to send, or no
power, gets no pulse; and frames keep their reset however early the driver queues them.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from edge_agent.wire.waveform import Waveform

CLOCK_HZ = 200_000_000
MACHINES = 4
MOST_CYCLES = 32  # that one instruction can last
LEAST_LOW_CYCLES = 3  # the program needs them between two pulses

_HEADER_BYTES = 8
_OUT_ISR, _OUT_Y, _OUT_X = 0x60C0, 0x6040, 0x6020  # plus the number of bits, with 0 for 32
_PINS_FROM_ISR, _PINS_FROM_X, _PINS_LOW = 0xA006, 0xA001, 0xA003
_REPEAT_Y_TIMES = 0x0080  # plus an address, which the firmware moves with the program
# Three swaps transpose the 8 x 8 bits of a word: how far bits move, and which ones.
_SWAPS = [
    (np.uint64(shift), np.uint64(mask))
    for shift, mask in ((7, 0x00AA00AA00AA00AA), (14, 0x0000CCCC0000CCCC), (28, 0xF0F0F0F0))
]


@dataclass(frozen=True, kw_only=True)
class Group:
    """The strips that one state machine sends in parallel."""

    pins: tuple[int, ...]  # rising
    waveform: Waveform
    longest: int  # the bytes of its longest strip
    reset_s: float

    @property
    def span(self) -> int:
        """The machine writes the pins in between too, but only its own are connected to it."""
        return self.pins[-1] - self.pins[0] + 1

    @property
    def width(self) -> int:
        """The bytes for one bit time, which must divide a word."""
        return next(width for width in (1, 2, 4) if self.span <= 8 * width)

    @property
    def reset_bits(self) -> int:
        """In bit times, and so many that they fill whole words."""
        return 4 * math.ceil(self.reset_s * 1e9 / self.waveform.bit_ns / 4)

    @property
    def frame_bytes(self) -> int:
        return 2 * _HEADER_BYTES + (8 * self.longest + self.reset_bits) * self.width

    @property
    def frame_s(self) -> float:
        return (8 * self.longest + self.reset_bits) * self.waveform.bit_ns / 1e9

    @property
    def program(self) -> list[int]:
        """It waits for data only while the pins are low."""
        zero, one, slots = self.waveform.zero_high, self.waveform.one_high, self.waveform.slots
        cycles = [
            (_OUT_ISR, 1),
            (_OUT_Y, 1),
            (_OUT_X + 8 * self.width % 32, 1),
            (_PINS_FROM_ISR, zero),
            (_PINS_FROM_X, one - zero),
            (_PINS_LOW, slots - one - 2),
            (_REPEAT_Y_TIMES + 2, 1),
        ]
        return [opcode | (count - 1) << 8 for opcode, count in cycles]


class Interleaver:
    """Turns the bytes of each strip into a group's frame."""

    def __init__(self, group: Group) -> None:
        self._first_pin = group.pins[0]
        self._frame = np.zeros(group.frame_bytes, np.uint8)
        end = _HEADER_BYTES + 8 * group.longest * group.width
        self._words = self._frame.view("<u4")
        self._words[1] = 8 * group.longest - 1
        self._words[end // 4 + 1] = group.reset_bits - 1
        self._bit_times = self._frame[_HEADER_BYTES:end].reshape(group.longest, 8, group.width)
        # A word holds the same byte of eight neighbouring pins.
        self._squares = np.zeros((group.width, group.longest), "<u8")
        self._moved = np.zeros_like(self._squares)

    def frame(self, strips: Mapping[int, bytes]) -> memoryview:
        """The group's frame, from each pin's bytes. It is valid until the next call."""
        squares, moved = self._squares, self._moved
        squares.fill(0)
        lanes = squares.view(np.uint8).reshape(*squares.shape, 8)
        for pin, data in strips.items():
            eighth, lane = divmod(pin - self._first_pin, 8)
            lanes[eighth, : len(data), lane] = np.frombuffer(data, np.uint8)
        for shift, mask in _SWAPS:
            np.right_shift(squares, shift, out=moved)
            moved ^= squares
            moved &= mask
            squares ^= moved
            moved <<= shift
            squares ^= moved
        squares.byteswap(inplace=True)  # the high bit goes first
        for eighth, its_lanes in enumerate(lanes):  # one copy of all would be three times slower
            self._bit_times[:, :, eighth] = its_lanes
        self._words[0] = sum(1 << pin - self._first_pin for pin in strips)
        return self._frame.data
