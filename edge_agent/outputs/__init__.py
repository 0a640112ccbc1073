"""Outputs take frames to a strip, real or simulated."""

from collections.abc import Sequence

import voluptuous as vol

from edge_agent.config.outputs import located
from edge_agent.errors import OutputError, PinError
from edge_agent.model.config import Config, StripConfig, wires_of
from edge_agent.outputs.boards import Pi, find_pi
from edge_agent.outputs.plan import Output as Output
from edge_agent.outputs.plan import Plan, plan, transport


def check_pins(config: Config) -> None:
    """Raises `vol.Invalid` for the mistakes that only the model of this Pi shows."""
    pi = find_pi()
    for path, wire in reversed(list(located(config.strips))):  # of two that clash, the later
        try:
            plan(wire, config.strips, pi)
        except PinError as error:
            raise vol.Invalid(str(error), [*path, "gpio"]) from None
        except OutputError:
            pass  # it costs only this output, and becomes a repair


def checked_plan(strip: StripConfig, strips: Sequence[StripConfig], pi: Pi | None) -> Plan:
    """Raises OutputError, with the remedy, unless the strip can be driven as the Pi is now."""
    planned = plan(strip, strips, pi)
    if planned.bufsiz_problem:
        raise OutputError(planned.bufsiz_problem)
    return planned


def open_output(strip: StripConfig, strips: Sequence[StripConfig], pi: Pi | None = None) -> Output:
    """The output for `strip`, a wire of `strips`. Raises OutputError with the remedy.

    It sends whatever it is given: a `Gate` decides whether that is safe.
    """
    planned = checked_plan(strip, strips, pi or find_pi())
    (output,) = strip.outputs
    return transport(planned.output).connect(output, planned, wires_of(strips))
