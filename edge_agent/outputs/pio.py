"""Strips on any pin of a Pi 5, through its PIO block. Neighbours share a state machine."""

import os
import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field

import numpy as np

from edge_agent.errors import OutputError, ReplacedError
from edge_agent.model.config import OutputConfig, StripConfig
from edge_agent.outputs.boards import Pi
from edge_agent.outputs.devices import PIO_DEVICE, open_device
from edge_agent.outputs.pio_device import StateMachine
from edge_agent.outputs.plan import (
    LONGEST_TRANSFER,
    USE_SPI,
    Bank,
    Output,
    Plan,
    check_length,
    need_pi,
    note_sent,
    one_wire_chip,
    transport_of,
)
from edge_agent.wire.encoder import Frame
from edge_agent.wire.pio import MACHINES, Group, Interleaver
from edge_agent.wire.solver import can_share_pio, solve_pio
from edge_agent.wire.waveform import reset_s

_LEAD_S = 0.003  # how early a frame may be queued, so that the wire does not wait for it


def plan(output: OutputConfig, outputs: Sequence[OutputConfig], pi: Pi | None) -> Plan:
    pi, chip = need_pi(output, pi), one_wire_chip(output)
    if not pi.board.pio:
        raise OutputError(f"only a Pi 5 has PIO, and this is a {pi.model}; set `output: auto`")
    alone = _group([output])
    room = LONGEST_TRANSFER - (alone.frame_bytes - 8 * alone.longest)
    check_length(output, room // 8 // chip.channels * chip.channels // len(output.order))
    on_pio = {each.gpio: each for each in [*outputs, output] if transport_of(each, pi) == "pio"}
    groups = _groups([on_pio[pin] for pin in sorted(on_pio)])
    if len(groups) > MACHINES:
        listed = "; ".join(", ".join(map(str, each.pins)) for each in groups)
        raise OutputError(
            f"PIO has {MACHINES} state machines, but the strips need {len(groups)} (GPIO {listed})"
            "; put strips with the same chip on neighbouring GPIO numbers, or move one to SPI"
        )
    group = next(each for each in groups if output.gpio in each.pins)
    misfit = group.waveform.misfit(chip)
    return PioPlan(
        output="pio",
        peripheral="pio",
        devices=(PIO_DEVICE,),
        waveform=group.waveform,
        margins_ns=group.waveform.margins_ns(chip),
        frame_bytes=group.frame_bytes,
        frame_s=group.frame_s,
        timing_warning=misfit
        and f"no PIO clock fits this chip. At the closest, {misfit}. If it flickers, {USE_SPI}",
        group=group,
        groups=tuple(groups),
    )


@dataclass(frozen=True, kw_only=True)
class PioPlan(Plan):
    group: Group
    groups: tuple[Group, ...]  # all that the config needs


def connect(output: OutputConfig, plan: Plan, strips: Sequence[StripConfig]) -> Output:
    assert isinstance(plan, PioPlan)
    return PioOutput(output, plan)


def _groups(outputs: Sequence[OutputConfig]) -> list[Group]:
    """Only neighbours share, as a machine also writes every pin between its first and its last."""
    runs: list[list[OutputConfig]] = []
    for output in outputs:
        if runs and _can_share([*runs[-1], output]):
            runs[-1].append(output)
        else:
            runs.append([output])
    return [_group(run) for run in runs]


def _can_share(outputs: Sequence[OutputConfig]) -> bool:
    chips = frozenset(map(one_wire_chip, outputs))
    return can_share_pio(chips) and _group(outputs).frame_bytes <= LONGEST_TRANSFER


def _group(outputs: Sequence[OutputConfig]) -> Group:
    chips = frozenset(map(one_wire_chip, outputs))
    return Group(
        pins=tuple(each.gpio for each in outputs),
        waveform=solve_pio(chips),
        longest=max(each.chips * each.chip.channels for each in outputs),
        reset_s=max(map(reset_s, chips)),
    )


class _Interleaved(dict[int, bytes]):
    data: memoryview  # of a transfer with these frames and no others


@dataclass
class _Transfer:
    frames: Mapping[int, bytes] = field(default_factory=dict)  # by pin
    latched_at: float | None = None  # known once it is under way


class PioBank(Bank):
    """A group's state machine. Frames that its strips bring on their own threads leave together.

    The thread that brings the last one sends them all.
    """

    def __init__(self, plan: PioPlan, claim: int | None) -> None:
        """`claim` is another bank's descriptor, as all banks share one lock on the device."""
        with ExitStack() as undo:
            self.claim = os.dup(claim) if claim else open_device(PIO_DEVICE, plan, exclusive=True)
            undo.callback(os.close, self.claim)
            self._machine = StateMachine(open_device(PIO_DEVICE, plan, exclusive=False), plan.group)
            undo.callback(self._machine.close)
            self._undo = undo.pop_all()
        self.users = 0
        self.failure: OutputError | None = None  # why it takes no more frames
        self._interleaver = Interleaver(plan.group)
        self._interleaving = threading.Lock()
        self._frame_s = plan.frame_s
        self._lead_s = min(_LEAD_S, plan.frame_s / 4)
        self._lock = threading.Condition()  # never notified: each thread knows when to look again
        self._sending = threading.Lock()
        self._next = _Transfer()
        self._expected: set[int] = set()  # the pins of the last transfer that are moving
        self._sent_at: dict[int, float] = {}
        self._free_at = 0.0

    def prepare(self, frames: Mapping[int, bytes]) -> Mapping[int, bytes]:
        prepared = _Interleaved(frames)
        prepared.data = self._interleave(frames)
        return prepared

    def show(self, frames: Mapping[int, bytes], *, followed: bool = False) -> None:
        """Returns when these frames, by pin, have latched; a little earlier if others follow."""
        with self._lock:
            transfer = self._next
            transfer.frames = {**transfer.frames, **frames} if transfer.frames else frames
            while transfer is self._next and (ahead_s := self._due() - time.monotonic()) > 0:
                self._lock.wait(ahead_s)
            if leads := transfer is self._next:
                self._sending.acquire()  # before the next can start, to keep their order
                starts_at = self._take(transfer)
        if leads:
            try:
                self._send(transfer, starts_at)
            finally:
                self._sending.release()
        elif transfer.latched_at is None:
            with self._sending:
                pass
        if self.failure:
            raise type(self.failure)(*self.failure.args)
        assert transfer.latched_at
        if (ahead_s := transfer.latched_at - followed * self._lead_s - time.monotonic()) > 0:
            time.sleep(ahead_s)

    def _interleave(self, frames: Mapping[int, bytes]) -> memoryview:
        with self._interleaving:
            return memoryview(bytearray(self._interleaver.frame(frames)))

    def _take(self, transfer: _Transfer) -> float:
        """Stops a transfer from taking more frames. Returns when the wire is free for it."""
        now, free_at = time.monotonic(), self._free_at
        self._expected = note_sent(self._sent_at, transfer.frames, self._frame_s)
        self._next, self._free_at = _Transfer(), max(now, free_at) + self._frame_s
        return free_at

    def _due(self) -> float:
        # Wait a little for the other moving strips. Taking turns would halve the rate of each.
        absent = self._expected - self._next.frames.keys()
        return self._free_at + (self._frame_s / 2 if absent else -self._lead_s)

    def _send(self, transfer: _Transfer, starts_at: float) -> None:
        if self.failure:
            return
        frames = transfer.frames
        data = frames.data if isinstance(frames, _Interleaved) else self._interleave(frames)
        # By the clock, because the call's return says nothing of the wire on newer kernels.
        transfer.latched_at = self._free_at = max(time.monotonic(), starts_at) + self._frame_s
        try:
            self._machine.transfer(data)
        except OutputError as error:
            self.failure = error

    def stop(self) -> None:
        with self._sending:
            self.failure = self.failure or ReplacedError("the strips on PIO have changed")
            time.sleep(max(0, self._free_at + self._lead_s - time.monotonic()))
            self._undo.close()


_banks: dict[Group, PioBank] = {}
_banks_lock = threading.Lock()


class PioOutput(Output):
    kind = "pio"

    def __init__(self, output: OutputConfig, plan: PioPlan) -> None:
        self.frame_s = plan.frame_s
        self.timing_warning = plan.timing_warning
        self.gpio = output.gpio
        self._group = plan.group
        self._format = output.format
        self._rows = np.zeros((output.pixels, len(output.order)), np.uint8)
        with _banks_lock:
            # After a failure or a change of length, a bank's other strips have to open anew too.
            for group, bank in list(_banks.items()):
                if bank.failure or group not in plan.groups:
                    _banks.pop(group).stop()
            if plan.group not in _banks:
                _banks[plan.group] = PioBank(plan, next((b.claim for b in _banks.values()), None))
            self._bank = _banks[plan.group]
            self._bank.users += 1
        self._open = True

    @property
    def bank(self) -> PioBank:
        return self._bank

    def encode(self, frame: Frame) -> bytes:
        """In wire order. The bits of all pins are interleaved when they leave."""
        return self._format.pack(frame, self._rows).tobytes()

    def send(self, encoded: bytes, *, followed: bool = False) -> None:
        self.bank.show({self.gpio: encoded}, followed=followed)

    def close(self) -> None:
        with _banks_lock:
            self.bank.users -= self._open
            self._open = False
            if not self.bank.users and _banks.get(self._group) is self.bank:
                _banks.pop(self._group).stop()
