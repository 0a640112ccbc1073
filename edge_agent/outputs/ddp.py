"""A strip on a board on the network, such as a WLED, which takes its frames by DDP."""

import struct
import time
from collections.abc import Sequence

import numpy as np

from edge_agent.model.config import OutputConfig, StripConfig
from edge_agent.outputs.boards import Pi
from edge_agent.outputs.plan import Output, Plan
from edge_agent.outputs.remote_board import RemoteBoard
from edge_agent.wire.encoder import Frame

_HEADER = struct.Struct(">BBBBIH")  # flags, sequence, type, destination, offset, length
_VERSION_1, _PUSH, _DISPLAY = 0x40, 0x01, 1
_TYPES = {3: 0x0B, 4: 0x1B}  # by the bytes of a pixel
_MOST_BYTES = 1440  # of a packet; whole pixels of either size
_FRAME_S = 0.0155  # WLED shows no frame that comes within 15 ms of the last


def plan(output: OutputConfig, outputs: Sequence[OutputConfig], pi: Pi | None) -> Plan:
    return Plan(output="ddp", frame_bytes=output.pixels * len(output.order), frame_s=_FRAME_S)


def connect(output: OutputConfig, plan: Plan, strips: Sequence[StripConfig]) -> Output:
    return DdpOutput(output)


class DdpOutput(Output):
    kind = "ddp"
    frame_s = _FRAME_S
    timing_warning = None

    def __init__(self, output: OutputConfig) -> None:
        self._output = output
        self._rows = np.zeros((output.pixels, len(output.order)), np.uint8)
        self._board = RemoteBoard(output)
        self._sequence = 0
        self._free_at = 0.0
        self._streaming = False

    @property
    def trouble(self) -> str | None:
        return self._board.trouble

    def encode(self, frame: Frame) -> bytes:
        return self._output.format.pack(frame, self._rows).tobytes()

    def send(self, encoded: bytes, *, followed: bool = False) -> None:
        """Waits before sending and not after, as a board does not say when it has latched."""
        if (ahead_s := self._free_at - time.monotonic()) > 0:
            time.sleep(ahead_s)
        self._free_at = time.monotonic() + _FRAME_S
        self._streaming = True
        self._sequence = self._sequence % 15 + 1
        self._board.send(self._packet(encoded, at) for at in range(0, len(encoded), _MOST_BYTES))

    def send_off(self, encoded: bytes) -> None:
        if not self._output.hand_back:
            self.send(encoded)
        elif self._streaming:
            self.send(encoded)  # for a receiver that would keep the last frame
            self._streaming = False
            self._board.hand_back()

    def close(self) -> None:
        self._board.close()

    def _packet(self, encoded: bytes, at: int) -> bytes:
        data = encoded[at : at + _MOST_BYTES]
        flags = _VERSION_1 | _PUSH * (at + len(data) == len(encoded))
        kind, offset = _TYPES[len(self._output.order)], self._output.start_channel - 1 + at
        return _HEADER.pack(flags, self._sequence, kind, _DISPLAY, offset, len(data)) + data
