"""One light over several outputs, which latch each frame together."""

import threading
import time
from collections.abc import Callable, Collection, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from edge_agent.errors import OutputError, ReplacedError
from edge_agent.model.config import StripConfig
from edge_agent.model.current import ma_per_step
from edge_agent.outputs.plan import Output

# Takes a wire, and why it shows nothing new or else None. Then the mA of light that it is stuck
# with, or None if it is sent its frames.
OnGap = Callable[[StripConfig, str | None, float | None], None]

_LONGEST_RETRY_S = 10
_TOGETHER_S = 0.002  # outputs whose frames differ by less start at once


@dataclass(eq=False)
class _Branch:
    wire: StripConfig
    leds: slice  # of the light's chain
    output: Output | None = None
    failure: str | None = None
    told: object = None  # what was last passed on
    retry_at: float = 0
    retry_s: float = 1
    showing: NDArray[Any] | None = None

    def rows(self, frame: NDArray[Any]) -> NDArray[Any]:
        rows = frame[self.leds][::-1] if self.wire.reverse else frame[self.leds]
        if self.failure:  # no current was set aside for it, so it comes back dark
            rows = np.zeros_like(rows)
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


class _Transfer(NamedTuple):
    """The part of a frame that goes to one output, or to the pins of one bank."""

    branches: list[_Branch]
    frames: Mapping[int, bytes]  # by pin
    late_s: float  # a short output starts late, so that all latch at the same moment


class _Encoded(bytes):
    """A frame, with the transfers for the outputs that were open when it was drawn."""

    outputs: list[tuple[Output | None, str | None]]
    transfers: list[_Transfer]


class Fanout(Output):
    """An output that fails leaves a gap, and is opened again while the others go on."""

    kind = "fanout"

    def __init__(
        self,
        strip: StripConfig,
        open_wire: Callable[[StripConfig], Output],
        on_gap: OnGap,
        admit: Callable[[StripConfig], None] = lambda _: None,
    ) -> None:
        """Raises `OutputError` if no output opens. `admit` raises it for one that may not send."""
        self._open_wire, self._on_gap, self._admit = open_wire, on_gap, admit
        self.unpowered: Collection[str] = ()  # the wires that the next frames must leave out
        self.timing_warning: str | None = None
        self._shape = strip.pixels, strip.format.columns
        self._dtype = np.float32 if strip.deep else np.uint8
        self._branches = [_Branch(*each) for each in zip(strip.wires, strip.runs, strict=True)]
        self._encoding = threading.Lock()  # after an output has come or gone, two threads do
        self.frame_s = 0.0
        self._open_due()
        if not self.frame_s:
            raise OutputError(self.trouble)
        self._threads = ThreadPoolExecutor(len(self._branches), f"strip {strip.id} output")

    @property
    def trouble(self) -> str | None:
        """The light is unavailable only when all its outputs are."""
        causes = [_cause(each) for each in self._branches]
        return f"output 1: {causes[0]}" if all(causes) else None

    def encode(self, frame: NDArray[Any]) -> _Encoded:
        frame = frame.astype(self._dtype, copy=False)
        encoded = _Encoded(frame.tobytes())
        encoded.outputs = self._reachable()
        # The pins of a bank leave in one transfer. Any other output needs a thread of its own.
        together: dict[object, dict[_Branch, Output]] = {}
        for branch, (output, _) in zip(self._branches, encoded.outputs, strict=True):
            if output:
                together.setdefault(output.bank or branch, {})[branch] = output
        longest_s = max(map(_wire_s, together.values()), default=0)
        with self._encoding:
            encoded.transfers = [
                _Transfer(list(each), _frames(each, frame), longest_s - _wire_s(each))
                for each in together.values()
            ]
        return encoded

    def send(self, encoded: bytes, *, followed: bool = False) -> None:
        self._send(encoded, followed=followed, off=False)

    def send_off(self, encoded: bytes) -> None:
        self._send(encoded, followed=False, off=True)

    def close(self) -> None:
        self._threads.shutdown()
        for branch in self._branches:
            branch.close()

    def _reachable(self) -> list[tuple[Output | None, str | None]]:
        return [
            (None if each.wire.id in self.unpowered else each.output, each.failure)
            for each in self._branches
        ]

    def _open_due(self) -> None:
        for branch in self._branches:
            if not branch.output and time.monotonic() >= branch.retry_at:
                try:
                    branch.output = self._open_wire(branch.wire)
                    self.frame_s = max(self.frame_s, branch.output.frame_s)
                    self.timing_warning = self.timing_warning or branch.output.timing_warning
                    self._admit(branch.wire)
                except OutputError as error:
                    branch.fail(error)

    def _send(self, encoded: bytes, *, followed: bool, off: bool) -> None:
        self._open_due()
        frame = np.frombuffer(encoded, self._dtype).reshape(self._shape)
        if not isinstance(encoded, _Encoded) or encoded.outputs != self._reachable():
            encoded = self.encode(frame)
        jobs = [(transfer, frame, followed, off) for transfer in encoded.transfers]
        others = [self._threads.submit(_transfer, *job) for job in jobs[1:]]
        if jobs:
            _transfer(*jobs[0])
        for each in others:
            each.result()
        self._tell()

    def _tell(self) -> None:
        for branch in self._branches:
            if branch.output and branch.wire.id in self.unpowered:
                branch.failure = branch.showing = None  # it is open again, and surely dark
            if (news := (cause := _cause(branch), branch.failure)) != branch.told:
                branch.told = news
                lit = 0 if branch.showing is None else float(branch.showing.sum())
                stuck_ma = lit * ma_per_step(branch.wire) if branch.failure else None
                self._on_gap(branch.wire, cause, stuck_ma)


def _cause(branch: _Branch) -> str | None:
    return branch.failure or (branch.output.trouble if branch.output else None)


def _wire_s(outputs: dict[_Branch, Output]) -> float:
    """From the start of a `send` to the latch. A board on the network has its frame at once."""
    branch, output = next(iter(outputs.items()))
    return 0 if branch.wire.host else output.frame_s


def _frames(outputs: dict[_Branch, Output], frame: NDArray[Any]) -> Mapping[int, bytes]:
    frames = {each.wire.gpio: output.encode(each.rows(frame)) for each, output in outputs.items()}
    bank = next(iter(outputs.values())).bank
    return bank.prepare(frames) if bank else frames


def _transfer(transfer: _Transfer, whole: NDArray[Any], followed: bool, off: bool) -> None:
    if transfer.late_s > _TOGETHER_S:
        time.sleep(transfer.late_s)
        followed = False
    first = transfer.branches[0]
    assert first.output
    try:
        if bank := first.output.bank:
            bank.show(transfer.frames, followed=followed)
        elif off:
            first.output.send_off(transfer.frames[first.wire.gpio])
        else:
            first.output.send(transfer.frames[first.wire.gpio], followed=followed)
    except OutputError as error:
        for branch in transfer.branches:
            branch.fail(error)
    else:
        for branch in transfer.branches:
            branch.showing = None if branch.failure else whole[branch.leds]
            branch.failure, branch.retry_s = None, 1
