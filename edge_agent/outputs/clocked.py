"""A strip with a clock wire, on the MOSI and SCLK pins of an SPI bus."""

import time
from collections.abc import Sequence
from typing import Any

from numpy.typing import NDArray

from edge_agent.model.config import OutputConfig, StripConfig
from edge_agent.outputs.boards import Pi
from edge_agent.outputs.plan import (
    LONGEST_TRANSFER,
    Output,
    Plan,
    bufsiz_problem,
    need_pi,
)
from edge_agent.outputs.spi import Spidev, bus_of
from edge_agent.wire.chips import ClockedChip
from edge_agent.wire.clocked import ClockedEncoder, transfer_bytes


def plan(output: OutputConfig, outputs: Sequence[OutputConfig], pi: Pi | None) -> Plan:
    pi, chip = need_pi(output, pi), clocked_chip(output)
    bus, size = bus_of(output, pi), transfer_bytes(chip, output.chips)
    return Plan(
        output="clocked",
        peripheral="spi",
        devices=(bus.device,),
        # Only a chip that latches on a pause needs its frame in one piece.
        frame_bytes=size if chip.latch_us else min(size, pi.bufsiz, LONGEST_TRANSFER),
        frame_s=frame_s(output),
        enable_lines=bus.config_lines,
        bufsiz_problem=bufsiz_problem(output, size, pi) if chip.latch_us else None,
    )


def connect(output: OutputConfig, plan: Plan, strips: Sequence[StripConfig]) -> Output:
    return ClockedOutput(output, plan)


def clocked_chip(output: OutputConfig) -> ClockedChip:
    assert isinstance(output.chip, ClockedChip)
    return output.chip


def frame_s(output: OutputConfig) -> float:
    chip = clocked_chip(output)
    return 8 * transfer_bytes(chip, output.chips) / chip.clock_hz + chip.pause_s


class ClockedOutput(Output):
    kind = "clocked"
    timing_warning = None

    def __init__(self, output: OutputConfig, plan: Plan) -> None:
        chip = clocked_chip(output)
        self.frame_s = plan.frame_s
        self._piece = plan.frame_bytes
        self._pause_s = chip.pause_s
        self._encoder = ClockedEncoder(chip, output.pixels, output.order)
        self._device = Spidev(plan, chip.clock_hz)

    def encode(self, frame: NDArray[Any]) -> bytes:
        return self._encoder.encode(frame)

    def send(self, encoded: bytes, *, followed: bool = False) -> None:
        for at in range(0, len(encoded), self._piece):
            self._device.write(encoded[at : at + self._piece])
        time.sleep(self._pause_s)

    def close(self) -> None:
        self._device.close()
