"""A strip that exists only in software."""

import contextlib
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import BinaryIO

import numpy as np

from edge_agent.errors import OutputError
from edge_agent.model.config import OutputConfig, StripConfig
from edge_agent.outputs.boards import BOARDS, Pi
from edge_agent.outputs.clocked import frame_s
from edge_agent.outputs.plan import Output, Plan, one_wire_chip
from edge_agent.outputs.spi import timing_warning
from edge_agent.outputs.terminal import TERMINAL
from edge_agent.wire import clocked
from edge_agent.wire.chips import ClockedChip
from edge_agent.wire.decoder import Chain
from edge_agent.wire.encoder import Encoder, Frame, transfer_bytes
from edge_agent.wire.solver import solve_spi


def plan(output: OutputConfig, outputs: Sequence[OutputConfig], pi: Pi | None) -> Plan:
    if isinstance(chip := output.chip, ClockedChip):
        size = clocked.transfer_bytes(chip, output.chips)
        return Plan(output="simulator", frame_bytes=size, frame_s=frame_s(output))
    chip = one_wire_chip(output)
    waveform = solve_spi(chip, BOARDS["pi4"].spi_source_hz)
    size = transfer_bytes(chip, waveform, output.chips)
    return Plan(
        output="simulator",
        waveform=waveform,
        margins_ns=waveform.margins_ns(chip),
        frame_bytes=size,
        frame_s=waveform.duration_s(size),
        timing_warning=timing_warning(output, waveform),
    )


def connect(output: OutputConfig, plan: Plan, strips: Sequence[StripConfig]) -> Output:
    return Simulator(output, plan, next(each for each in strips if each.id == output.id))


class Simulator(Output):
    """Encodes as the SPI output does, and feeds the waveform to a chain of simulated chips.

    Decoding costs more than the whole of a real frame, so it waits until someone looks.
    """

    kind = "simulator"

    def __init__(self, output: OutputConfig, plan: Plan, strip: StripConfig) -> None:
        self.frame_s = plan.frame_s
        self.timing_warning = plan.timing_warning
        self._output = output
        self._strip = strip  # for the terminal, which shows its layout
        self._encoder: Encoder | clocked.ClockedEncoder
        self._chain: Chain | clocked.ClockedChain
        self._receive: Callable[[bytes], None]
        if isinstance(chip := output.chip, ClockedChip):
            self._encoder = clocked.ClockedEncoder(chip, output.pixels, output.order)
            self._followed_s = plan.frame_s
            self._chain = clocked.ClockedChain(chip, output.chips)
            self._receive = self._chain.receive
        else:
            assert plan.waveform
            chip = one_wire_chip(output)
            self._encoder = Encoder(chip, plan.waveform, output.pixels, output.order)
            self._followed_s = plan.waveform.duration_s(self._encoder.followed_bytes)
            self._chain = Chain(chip, output.chips)
            self._receive = partial(self._chain.receive, slot_ns=plan.waveform.slot_ns)
        self._lock = threading.Lock()  # the terminal looks from its own thread
        self._undecoded: bytes | None = None
        self._captured: bytes | None = None
        self._drawn = sys.stdout is not None and sys.stdout.isatty()
        if output.capture:
            with self._capture():
                pass  # a file that cannot be written fails the start, as a missing device does
        if self._drawn:
            TERMINAL.add(strip, self.colors)

    def encode(self, frame: Frame) -> bytes:
        return bytes(self._encoder.encode(frame))

    def send(self, encoded: bytes, *, followed: bool = False) -> None:
        done_at = time.monotonic() + (self._followed_s if followed else self.frame_s)
        with self._lock:
            self._undecoded = encoded
        latched = self.latched() if self._output.capture else None
        time.sleep(max(0, done_at - time.monotonic()))
        if latched is not None:
            with self._capture() as file:
                if latched != self._captured:
                    file.write(f"{time.monotonic():.6f} {latched.hex()}\n".encode())
            self._captured = latched
        if self._drawn:
            TERMINAL.refresh()

    def close(self) -> None:
        if self._drawn:
            self._drawn = False
            TERMINAL.remove(self._strip)

    def latched(self) -> bytes:
        """What the chips show, in wire order."""
        with self._lock:
            if self._undecoded is not None:
                self._receive(self._undecoded)
                self._undecoded = None
            return self._chain.latched

    def colors(self) -> Frame:
        """What the chips show, as a frame."""
        output, light = self._output, self.latched()
        if isinstance(self._chain, clocked.ClockedChain):
            light = self._chain.light
        on_wire = np.frombuffer(light, np.uint8, output.pixels * len(output.order))
        return output.format.unpack(on_wire.reshape(output.pixels, -1))

    @contextlib.contextmanager
    def _capture(self) -> Iterator[BinaryIO]:
        """Opened anew each time, so that the file can be moved or deleted while the agent runs."""
        path = self._output.capture
        assert path is not None
        try:
            with path.open("ab") as file:
                yield file
        except OSError as error:
            raise OutputError(
                f"cannot write the capture file {path}: {error.strerror}; "
                "give `capture` a file that can be written, or remove it"
            ) from None
