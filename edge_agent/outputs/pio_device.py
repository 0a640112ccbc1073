"""A state machine of a Pi 5's PIO, through the requests of the kernel's rp1-pio driver."""

import contextlib
import ctypes
import fcntl
import os
import struct

from edge_agent.advice import either
from edge_agent.errors import OutputError
from edge_agent.outputs.devices import PIO_DEVICE
from edge_agent.wire.pio import CLOCK_HZ, Group

# From misc/rp1_pio_if.h: each request's number, and its argument as this process lays it out.
_CONFIG_XFER = 0, "4H"
_XFER_DATA = 1, "4HP"
_ADD_PROGRAM = 11, "34H"
_CLAIM = 20, "H"
_INIT = 30, "2H4I"
_CLEAR_FIFOS = 33, "H"
_SET_PINS = 35, "2H2I"
_SET_PINDIRS = 36, "2H2I"
_SET_ENABLED = 37, "H2B"
_SET_FUNCTION = 51, "2H"

_ANY_MACHINE, _ANY_ORIGIN, _TO_MACHINE, _FUNCTION_PIO = 0, 0xFFFF, 0, 7
# One FIFO of 16 words, from which a word is taken when its last bit is out, low bits first.
_SHIFTCTRL = 1 << 30 | 1 << 19 | 1 << 18 | 1 << 17
_IN_USE = "stop other programs and remove overlays that use PIO, such as ws2812-pio and pwm-pio"


class StateMachine:
    """Runs a group's program. It takes over `descriptor`, whose closing frees all that it holds."""

    def __init__(self, descriptor: int, group: Group) -> None:
        self._descriptor = descriptor
        self._pins = sum(1 << pin for pin in group.pins)
        try:
            self._start(group)
        except OutputError:
            os.close(descriptor)
            raise

    def _start(self, group: Group) -> None:
        program = group.program
        self._number = number = self._ask(
            _CLAIM, _ANY_MACHINE, failure=f"has no free state machine; {_IN_USE}"
        )
        self._ask(
            _CONFIG_XFER,
            *(number, _TO_MACHINE, group.frame_bytes, 2),  # a gap between buffers would latch
            failure="gets no DMA channel; switch off an SPI bus or I2S that is not needed",
        )
        start = self._ask(
            _ADD_PROGRAM,
            *(len(program), _ANY_ORIGIN, *program, *[0] * (32 - len(program))),
            failure=f"has no room for the program; {_IN_USE}",
        )
        self._ask(_CLEAR_FIFOS, number)
        self._ask(_SET_PINS, number, 0, 0, self._pins)
        self._ask(_SET_PINDIRS, number, 0, self._pins, self._pins)
        for pin in group.pins:
            self._ask(_SET_FUNCTION, pin, _FUNCTION_PIO)
        clkdiv = round(CLOCK_HZ / group.waveform.clock_hz) << 16
        execctrl = (start + len(program) - 1) << 12 | start << 7
        pinctrl = group.span << 20 | group.pins[0]
        self._ask(_INIT, number, start, clkdiv, execctrl, _SHIFTCTRL, pinctrl)
        self._ask(_SET_ENABLED, 1 << number, True, 0)

    def transfer(self, data: memoryview) -> None:
        """Older kernels return when nearly all of it is out, and newer ones at once."""
        address = ctypes.addressof(ctypes.c_char.from_buffer(data))
        self._ask(_XFER_DATA, self._number, _TO_MACHINE, len(data), 0, address)

    def close(self) -> None:
        with contextlib.suppress(OutputError):  # stopped in mid-frame, a pin could stay high
            self._ask(_SET_ENABLED, 1 << self._number, False, 0)
            self._ask(_SET_PINS, self._number, 0, 0, self._pins)
        os.close(self._descriptor)

    def _ask(self, request: tuple[int, str], *values: int, failure: str | None = None) -> int:
        number, layout = request
        argument = struct.pack(layout, *values)
        code = 0x40006600 | len(argument) << 16 | number
        try:
            # With a result of n, the driver also copies n bytes back, so there is room to spare.
            return int(fcntl.ioctl(self._descriptor, code, bytearray(argument.ljust(128, b"\0"))))
        except OSError as error:
            log = either("see `dmesg`", app="see the host's log in Home Assistant")
            failure = failure or f"refused request {number}: {error.strerror}; {log}"
            raise OutputError(f"{PIO_DEVICE} {failure}") from None
