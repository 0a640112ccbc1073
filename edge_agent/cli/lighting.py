"""Lights one strip for `test` and `setup`, under the same guards as the agent."""

import contextlib
import signal
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

import click

from edge_agent.cli import report
from edge_agent.host.boot_checks import clock_refusal, hidden_faults
from edge_agent.host.machine import Machine
from edge_agent.model.config import StripConfig
from edge_agent.outputs import open_output
from edge_agent.outputs.fanout import Fanout
from edge_agent.outputs.gate import Switchboard
from edge_agent.outputs.patterns import dark, within_limit
from edge_agent.wire.encoder import Frame


def _tell_of_gap(wire: StripConfig, cause: str | None, _stuck_ma: float | None) -> None:
    if cause:
        report.say(f"{wire.name}: {cause}", click.style("  Warning: ", fg="yellow"), 11)


@contextlib.contextmanager
def lighting(
    strip: StripConfig, strips: Sequence[StripConfig]
) -> Iterator[Callable[[Frame], None]]:
    """Gives a function that shows a frame. Afterwards the strip is dark, and its relay open."""
    machine = Machine(Path("/"))
    switchboard = Switchboard(strips, machine.pi)
    gate = switchboard.gate(strip, partial(clock_refusal, machine))
    open_wire = partial(open_output, strips=strips, pi=machine.pi)
    with contextlib.ExitStack() as stack:
        # Each ends it dark and cleaned up. A script's background job starts with SIGINT ignored.
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            stack.callback(signal.signal, number, signal.signal(number, signal.default_int_handler))
        output = (
            Fanout(strip, open_wire, _tell_of_gap, gate.admit) if strip.split else open_wire(strip)
        )
        stack.callback(output.close)
        if output.timing_warning:
            report.say(output.timing_warning, click.style("  Warning: ", fg="yellow"), 11)
        for wire in strip.wires:
            for fault in hidden_faults(wire, strips, machine):
                report.show(fault)
        gate.add_strip(wake=lambda: None)
        stack.callback(gate.leave)
        stack.callback(gate.send, output, dark(strip), off=True)
        yield lambda frame: gate.send(output, within_limit(strip, frame, strips), keep_power=True)
