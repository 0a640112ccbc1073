"""Lets a frame through to its output only when that can do the strip no harm."""

import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import partial

from edge_agent.config.relay import relays_of
from edge_agent.errors import OutputError
from edge_agent.model.config import StripConfig, outputs_of
from edge_agent.outputs import Output
from edge_agent.outputs.boards import Pi
from edge_agent.outputs.plan import on_pwm
from edge_agent.outputs.relay import Relay
from edge_agent.wire.encoder import Frame

Refusal = Callable[[], str | None]  # gives the cause


class Gate:
    """Data on a strip without power feeds its first chip through the input, and can burn it.

    `relays` feed this strip, and `beside` feed another that gets a signal whenever this one does.
    Nothing passes until `refusal` gives None.
    """

    def __init__(
        self,
        relays: Sequence[Relay] = (),
        beside: Sequence[Relay] = (),
        refusal: Refusal = lambda: None,
    ) -> None:
        self._own = relays
        self._relays = list(dict.fromkeys([*relays, *beside]))
        self._ask_again = refusal
        self.refusal = refusal()

    @property
    def powered(self) -> bool:
        return not self._own or all(relay.closed for relay in self._own)

    def earliest(self, now: float) -> float:
        """When light that is wanted now can show: at once, or after the relays' delay."""
        return max(now, *(each.ready_at(now) for each in self._relays)) if self._relays else now

    def check(self) -> None:
        """Raises `OutputError` unless frames may pass."""
        for relay in self._relays:
            relay.acquire()  # here, so that a pin that fails is tried again like an output
        self.refusal = self.refusal and self._ask_again()
        if self.refusal:
            raise OutputError(self.refusal)

    def add_strip(self, wake: Callable[[], None]) -> None:
        """Call it before the first `send`. `wake` is called when the strip needs a frame."""
        for relay in self._relays:
            relay.add_strip(self, wake)

    def leave(self) -> None:
        for relay in self._relays:
            relay.leave(self)

    def send(
        self,
        output: Output,
        frame: Frame,
        encoded: bytes | None = None,
        *,
        keep_power: bool = False,
        followed: bool = False,
        off: bool = False,
    ) -> None:
        """A frame with light in it waits for power. A dark one is dropped if there is none.

        With `keep_power`, a dark frame does not start the time after which the relays open.
        With `off`, it is dark because its light is off.
        """
        self.check()
        encoded = encoded or output.encode(frame)
        send = output.send_off if off else partial(output.send, followed=followed)
        if not self._relays:
            send(encoded)
            return
        wanted = bool(frame.any()) or (keep_power and all(each.closed for each in self._relays))
        with ExitStack() as held:
            times = [held.enter_context(each.power(self, wanted=wanted)) for each in self._relays]
            if None not in times:
                time.sleep(max(0, max(filter(None, times)) - time.monotonic()))
                send(encoded)


class Switchboard:
    """The relays of a config, one for each pin however often that is named."""

    def __init__(self, strips: Sequence[StripConfig], pi: Pi | None) -> None:
        self._on_pwm = on_pwm(outputs_of(strips), pi)
        self._relays = {
            config: Relay(config, simulated=not pi)
            for output in outputs_of(strips)
            for config in relays_of(output)
        }

    def gate(self, strip: StripConfig, refusal: Refusal) -> Gate:
        ids = {wire.id for wire in strip.wires}
        # One transfer carries both PWM channels.
        together = self._on_pwm if any(each.id in ids for each in self._on_pwm) else []
        return Gate(
            [self._relays[config] for wire in strip.wires for config in relays_of(wire)],
            [self._relays[config] for each in together for config in relays_of(each)],
            refusal,
        )
