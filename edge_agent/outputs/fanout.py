"""One light over several outputs, which latch each frame together."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from edge_agent.errors import OutputError, ReplacedError
from edge_agent.model.config import StripConfig
from edge_agent.model.current import ma_per_step
from edge_agent.outputs.plan import Output

# Takes a wire, why it shows nothing new or else None, and the mA of light that it is stuck with.
OnGap = Callable[[StripConfig, str | None, float], None]

_LONGEST_RETRY_S = 10
_TOGETHER_S = 0.002  # outputs whose frames differ by less start at once


@dataclass(eq=False)
class _Branch:
    wire: StripConfig
    leds: slice  # of the light's chain
    output: Output | None = None
    failure: str | None = None
    told: str | None = ""  # the cause that was last passed on
    retry_at: float = 0
    retry_s: float = 1
    showing: NDArray[Any] | None = None

    def rows(self, frame: NDArray[Any]) -> NDArray[Any]:
        rows = frame[self.leds][::-1] if self.wire.reverse else frame[self.leds]
        spare = self.wire.format.columns - rows.shape[1]  # whites that another output lacks
        return np.pad(rows, ((0, 0), (0, spare))) if spare else rows

    def fail(self, error: OutputError) -> None:
        self.close()
        if not isinstance(error, ReplacedError):
            self.failure, self.retry_at = str(error), time.monotonic() + self.retry_s
            self.retry_s = min(2 * self.retry_s, _LONGEST_RETRY_S)

    def close(self) -> None:
        output, self.output = self.output, None
        if output:
            output.close()


class Fanout(Output):
    """An output that fails leaves a gap, and is opened again while the others go on."""

    kind = "fanout"

    def __init__(
        self, strip: StripConfig, open_wire: Callable[[StripConfig], Output], on_gap: OnGap
    ) -> None:
        """Raises `OutputError` if no output opens."""
        self._open_wire, self._on_gap = open_wire, on_gap
        self._shape = strip.pixels, strip.format.columns
        self._dtype = np.float32 if strip.deep else np.uint8
        self._branches = [_Branch(*each) for each in zip(strip.wires, strip.runs, strict=True)]
        self.frame_s = 0.0
        self._open_due()
        if not (opened := [each.output for each in self._branches if each.output]):
            raise OutputError(self.trouble or "no output opens")
        self.timing_warning = next(filter(None, (each.timing_warning for each in opened)), None)
        self._threads = ThreadPoolExecutor(len(self._branches), f"strip {strip.id} output")
        self._tell()

    @property
    def trouble(self) -> str | None:
        """The light is unavailable only when all its outputs are."""
        causes = [_cause(each) for each in self._branches]
        return f"output 1: {causes[0]}" if all(causes) else None

    def encode(self, frame: NDArray[Any]) -> bytes:
        """Outputs come and go while frames are drawn ahead, so each encodes only as it sends."""
        return frame.astype(self._dtype, copy=False).tobytes()

    def send(self, encoded: bytes, *, followed: bool = False) -> None:
        self._send(encoded, followed=followed, off=False)

    def send_off(self, encoded: bytes) -> None:
        self._send(encoded, followed=False, off=True)

    def close(self) -> None:
        self._threads.shutdown()
        for branch in self._branches:
            branch.close()

    def _open_due(self) -> None:
        for branch in self._branches:
            if not branch.output and time.monotonic() >= branch.retry_at:
                try:
                    branch.output = self._open_wire(branch.wire)
                    self.frame_s = max(self.frame_s, branch.output.frame_s)
                except OutputError as error:
                    branch.fail(error)

    def _send(self, encoded: bytes, *, followed: bool, off: bool) -> None:
        self._open_due()
        frame = np.frombuffer(encoded, self._dtype).reshape(self._shape)
        # The pins of a bank leave in one transfer. Any other output needs a thread of its own.
        transfers: dict[object, dict[_Branch, bytes]] = {}
        for branch in self._branches:
            if output := branch.output:
                data = output.encode(branch.rows(frame))
                transfers.setdefault(output.bank or branch, {})[branch] = data
        # A short output starts late, so that all latch at the same moment.
        lengths_s = [_wire_s(next(iter(each))) for each in transfers.values()]
        longest_s = max(lengths_s, default=0)
        jobs = [
            (transfer, longest_s - length_s, frame, followed, off)
            for transfer, length_s in zip(transfers.values(), lengths_s, strict=True)
        ]
        others = [self._threads.submit(_transfer, *job) for job in jobs[1:]]
        if jobs:
            _transfer(*jobs[0])
        for each in others:
            each.result()
        self._tell()

    def _tell(self) -> None:
        for branch in self._branches:
            if (cause := _cause(branch)) != branch.told:
                branch.told = cause
                lit = 0 if branch.showing is None else float(branch.showing.sum())
                self._on_gap(branch.wire, cause, lit * ma_per_step(branch.wire) if cause else 0)


def _cause(branch: _Branch) -> str | None:
    return branch.failure or (branch.output.trouble if branch.output else None)


def _wire_s(branch: _Branch) -> float:
    """From the start of a `send` to the latch. A board on the network has its frame at once."""
    return branch.output.frame_s if branch.output and not branch.wire.host else 0


def _transfer(
    frames: dict[_Branch, bytes], late_s: float, whole: NDArray[Any], followed: bool, off: bool
) -> None:
    if late_s > _TOGETHER_S:
        time.sleep(late_s)
        followed = False
    first, data = next(iter(frames.items()))
    assert first.output
    try:
        if bank := first.output.bank:
            bank.show({each.wire.gpio: its for each, its in frames.items()}, followed=followed)
        elif off:
            first.output.send_off(data)
        else:
            first.output.send(data, followed=followed)
    except OutputError as error:
        for branch in frames:
            branch.fail(error)
    else:
        for branch in frames:
            branch.failure, branch.retry_s, branch.showing = None, 1, whole[branch.leds]
