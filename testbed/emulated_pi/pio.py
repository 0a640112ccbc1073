"""Finds what the pins did in a PIO transfer, by running its program in rp2040-pio-emulator."""

import struct
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from testbed.emulated_pi.analyser import Transfer

_RECORD = struct.Struct("d10I32H")  # struct pio_record in pio.c


@dataclass(frozen=True)
class PioTransfer:
    time_s: float
    machine: int
    start: int
    clkdiv: int
    execctrl: int
    shiftctrl: int
    pinctrl: int
    connected: int  # this and the next two have a bit for each GPIO
    outputs: int
    levels: int
    memory: tuple[int, ...]
    data: bytes

    @property
    def pins(self) -> list[int]:
        """Those that the machine writes, and that carry what it writes."""
        first, count = self.pinctrl & 31, self.pinctrl >> 20 & 63
        return [n for n in range(first, first + count) if (self.connected & self.outputs) >> n & 1]

    @property
    def sending(self) -> list[int]:
        """Of `pins`, those with a frame in it. Our program reads that from the first word."""
        taking_part = int.from_bytes(self.data[:4], "little") << (self.pinctrl & 31)
        return [pin for pin in self.pins if taking_part >> pin & 1]

    def on(self, gpio: int) -> Transfer:
        """One pin's signal. The emulator takes a second for about 80 pixels."""
        if gpio not in self.pins:
            raise ValueError(f"machine {self.machine} drives GPIO {self.pins}, not {gpio}")
        # The emulator's MOV ignores which pin is the first, so it runs at pin 0.
        bit = gpio - (self.pinctrl & 31)
        levels = "".join(str(pins >> bit & 1) * cycles for pins, cycles in self._steps)
        levels += levels[-1] * (-len(levels) % 8)
        return Transfer(
            gpio=gpio,
            time_s=self.time_s,
            clock_hz=200e6 * 65536 / self.clkdiv,
            data=int(levels, 2).to_bytes(len(levels) // 8),
        )

    @cached_property
    def _steps(self) -> list[tuple[int, int]]:
        """The pins after each instruction and its cycles, until the machine waits for data."""
        from pioemu import State, emulate  # type: ignore[import-untyped]

        if self.pinctrl >> 29 or self.clkdiv & 0xFFFF:
            raise ValueError("side-set and fractional divisors are not emulated")
        threshold = self.shiftctrl >> 25 & 31 or 32
        steps = emulate(
            list(self.memory),
            stop_when=lambda opcode, state: (
                opcode >> 13 == 3
                and not state.transmit_fifo
                and state.output_shift_register.counter >= threshold
            ),
            initial_state=State(
                program_counter=self.start,
                pin_values=self.levels >> (self.pinctrl & 31),
                transmit_fifo=deque(word for (word,) in struct.iter_unpack("<I", self.data)),
            ),
            auto_pull=bool(self.shiftctrl >> 17 & 1),
            pull_threshold=threshold,
            shift_osr_right=bool(self.shiftctrl >> 19 & 1),
            wrap_target=self.execctrl >> 7 & 31,
            wrap_top=self.execctrl >> 12 & 31,
        )
        return [(after.pin_values, after.clock - before.clock) for before, after in steps]


def read_transfers(recording: bytes) -> Iterator[PioTransfer]:
    at = 0
    while at + _RECORD.size <= len(recording):
        fields = _RECORD.unpack_from(recording, at)
        length = fields[10]
        at += _RECORD.size + length
        if at <= len(recording):
            yield PioTransfer(*fields[:10], fields[11:], recording[at - length : at])  # type: ignore[call-arg]
