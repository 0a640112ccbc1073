"""A strip on the MOSI pin of an SPI bus, through the kernel's spidev."""

import fcntl
import os
import struct
from collections.abc import Sequence
from dataclasses import replace

from edge_agent.advice import either
from edge_agent.errors import OutputError, PinError
from edge_agent.model.config import OutputConfig, StripConfig
from edge_agent.outputs.boards import Board, Pi, SpiBus
from edge_agent.outputs.devices import open_device
from edge_agent.outputs.plan import (
    LONGEST_TRANSFER,
    Output,
    Plan,
    bufsiz_problem,
    check_length,
    need_pi,
    one_wire_chip,
    transport_of,
)
from edge_agent.wire.chips import Chip
from edge_agent.wire.encoder import Encoder, Frame, most_chips, transfer_bytes
from edge_agent.wire.pins import HEADER_PINS
from edge_agent.wire.solver import SPI_SLOTS, solve_spi
from edge_agent.wire.waveform import Waveform

# From linux/spi/spidev.h.
_WR_MODE = 0x40016B01
_WR_BITS_PER_WORD = 0x40016B03
_WR_MAX_SPEED_HZ = 0x40046B04


def plan(output: OutputConfig, outputs: Sequence[OutputConfig], pi: Pi | None) -> Plan:
    pi = need_pi(output, pi)
    chip, board = one_wire_chip(output), pi.board
    bus = bus_of(output, pi)
    most = longest_spi_strip(chip, board, LONGEST_TRANSFER)
    check_length(output, most * chip.channels // len(output.order))
    waveforms = (_spi_waveforms if bus.dma else _waveforms_without_dma)(chip, board)
    room = min(pi.bufsiz, LONGEST_TRANSFER)
    waveform = next(
        (each for each in waveforms if transfer_bytes(chip, each, output.chips) <= room),
        waveforms[-1],
    )
    size = transfer_bytes(chip, waveform, output.chips)
    return Plan(
        output="spi",
        peripheral="spi",
        devices=(bus.device,),
        waveform=waveform,
        margins_ns=waveform.margins_ns(chip),
        frame_bytes=size,
        frame_s=waveform.duration_s(size),
        timing_warning=timing_warning(output, waveform),
        enable_lines=bus.config_lines,
        core_lines=board.core_lines,
        bufsiz_problem=bufsiz_problem(output, size, pi),
    )


def connect(output: OutputConfig, plan: Plan, strips: Sequence[StripConfig]) -> Output:
    return SpiOutput(output, plan)


def bus_of(output: OutputConfig, pi: Pi) -> SpiBus:
    if bus := pi.board.buses.get(output.gpio):
        return bus
    has_other = transport_of(replace(output, output="auto"), pi) in ("pio", "ws281x")
    usable = has_other or output.gpio in HEADER_PINS  # by some other means, or on another model
    lack = "has no SPI bus that can" if usable else "cannot"
    raise (OutputError if usable else PinError)(
        f"GPIO {output.gpio} {lack} drive a strip on a {pi.model}; use GPIO "
        f"{', '.join(map(str, pi.board.buses))}{', or set `output: auto`' if has_other else ''}"
    )


def longest_spi_strip(chip: Chip, board: Board, bufsiz: int) -> int:
    """In chips."""
    size = min(bufsiz, LONGEST_TRANSFER)
    return max(most_chips(chip, waveform, size) for waveform in _spi_waveforms(chip, board))


def _spi_waveforms(chip: Chip, board: Board) -> list[Waveform]:
    """The widest margin first; then one of fewer bytes, if that is inside the windows too."""
    widest = solve_spi(chip, board.spi_source_hz)
    compact = solve_spi(chip, board.spi_source_hz, SPI_SLOTS[:1])
    return [widest, compact] if compact.margin_ns(chip) >= 0 else [widest]


def _waveforms_without_dma(chip: Chip, board: Board) -> list[Waveform]:
    """First one that is inside the windows with its gaps, if there is any; then the usual ones.

    In those the gaps only lengthen the lows. Chips forgive that sooner than a wrong high time.
    """
    fitted = solve_spi(chip, board.spi_source_hz, byte_gap=True)
    usual = [replace(each, byte_gap=True) for each in _spi_waveforms(chip, board)]
    return [fitted, *usual] if fitted.margin_ns(chip) >= 0 else usual


def timing_warning(output: OutputConfig, waveform: Waveform) -> str | None:
    chip = one_wire_chip(output)
    misfit = waveform.misfit(chip)
    if waveform.byte_gap:
        fit = misfit or f"the least margin is {waveform.margin_ns(chip):.0f} ns"
        return (
            f"GPIO {output.gpio} has no DMA on this board, so the signal pauses after each byte, "
            f"and a busy Pi can show half a frame. With those pauses, {fit}. "
            "If it flickers, use GPIO 10 (header pin 19)"
        )
    return misfit and (
        f"no SPI clock fits this chip. At the closest, {misfit}. "
        "Check the chip's figures against its datasheet"
    )


class Spidev:
    """A plan's SPI bus, in mode 0. The kernel sends a write whole or refuses it."""

    def __init__(self, plan: Plan, clock_hz: int) -> None:
        (self._path,) = plan.devices
        self._descriptor = open_device(self._path, plan, exclusive=True)
        try:
            fcntl.ioctl(self._descriptor, _WR_MODE, b"\x00")
            fcntl.ioctl(self._descriptor, _WR_BITS_PER_WORD, b"\x08")
            fcntl.ioctl(self._descriptor, _WR_MAX_SPEED_HZ, struct.pack("I", clock_hz))
        except OSError as error:
            self.close()
            raise self._failure(f"cannot be set up: {error.strerror}") from None

    def write(self, transfer: bytes | memoryview) -> None:
        try:
            sent = os.write(self._descriptor, transfer)
        except OSError as error:
            raise self._failure(f"refused a frame: {error.strerror}") from None
        if sent != len(transfer):
            raise self._failure(f"sent only {sent} of a frame's {len(transfer)} bytes")

    def close(self) -> None:
        descriptor, self._descriptor = self._descriptor, -1
        if descriptor >= 0:
            os.close(descriptor)

    def _failure(self, what: str) -> OutputError:
        remedy = either(
            "see `dmesg`, and run `pixelwire doctor`", app="see the host's log in Home Assistant"
        )
        return OutputError(f"{self._path} {what}; {remedy}")


class SpiOutput(Output):
    """A frame is one write: it is never split."""

    kind = "spi"

    def __init__(self, output: OutputConfig, plan: Plan) -> None:
        assert plan.waveform
        self.frame_s = plan.frame_s
        self.timing_warning = plan.timing_warning
        self._encoder = Encoder(one_wire_chip(output), plan.waveform, output.pixels, output.order)
        self._device = Spidev(plan, plan.waveform.request_hz)

    def encode(self, frame: Frame) -> bytes:
        return bytes(self._encoder.encode(frame))

    def send(self, encoded: bytes, *, followed: bool = False) -> None:
        self._device.write(
            memoryview(encoded)[: self._encoder.followed_bytes] if followed else encoded
        )

    def close(self) -> None:
        self._device.close()
