"""Lets a frame through to its output only when that can do the strip no harm."""

import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from functools import partial

from edge_agent.config.relay import relays_of
from edge_agent.errors import OutputError
from edge_agent.model.config import Hardware, StripConfig, outputs_of
from edge_agent.outputs import Output
from edge_agent.outputs.boards import Pi
from edge_agent.outputs.fanout import Fanout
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
        self._relays = self._in_use = list(dict.fromkeys([*relays, *beside]))
        self._ask_again = refusal
        self.refusal = refusal()

    @property
    def powered(self) -> bool:
        return not self._own or all(relay.closed for relay in self._own)

    def earliest(self, now: float) -> float:
        """When light that is wanted now can show: at once, or after the relays' delay."""
        return max(now, *(each.ready_at(now) for each in self._in_use)) if self._in_use else now

    def check(self) -> None:
        """Raises `OutputError` unless frames may pass."""
        for relay in self._in_use:
            relay.acquire()  # here, so that a pin that fails is tried again like an output
        self.refusal = self.refusal and self._ask_again()
        if self.refusal:
            raise OutputError(self.refusal)

    def admit(self, wire: StripConfig) -> None:
        """Raises `OutputError` unless one of several wires may have frames."""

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
        wanted = bool(frame.any()) or (keep_power and all(each.closed for each in self._in_use))
        with ExitStack() as held:
            times = {
                relay: ready_at
                for relay in self._in_use
                if (ready_at := held.enter_context(relay.power(self, wanted=wanted))) is not None
            }
            if self._may_send(output, set(times)):
                time.sleep(max(0, max(times.values(), default=0) - time.monotonic()))
                send(encoded)

    def _may_send(self, output: Output, ready: set[Relay]) -> bool:
        return ready.issuperset(self._relays)


class SplitGate(Gate):
    """For a `Fanout`, whose wires each have their own relays and their own refusal.

    A wire's relays stay open until it is admitted, as chips that get no data can light at will.
    """

    def __init__(
        self,
        wires: Sequence[StripConfig],
        relays: Mapping[str, Sequence[Relay]],
        refusal: Callable[[StripConfig], str | None],
    ) -> None:
        super().__init__(
            [relay for each in relays.values() for relay in each],
            refusal=lambda: refusal(wires[0]) if all(map(refusal, wires)) else None,
        )
        self._of_wire, self._refusal_of = relays, refusal
        self._own = self._in_use = []

    def admit(self, wire: StripConfig) -> None:
        if refusal := self._refusal_of(wire):
            raise OutputError(refusal)
        for relay in self._of_wire[wire.id]:
            relay.acquire()
        self._own = self._in_use = list(dict.fromkeys([*self._in_use, *self._of_wire[wire.id]]))

    def _may_send(self, output: Output, ready: set[Relay]) -> bool:
        assert isinstance(output, Fanout)
        output.unpowered = {key for key, its in self._of_wire.items() if not ready.issuperset(its)}
        return True


class Switchboard:
    """The relays of a config, one for each pin however often that is named."""

    def __init__(self, strips: Sequence[StripConfig], pi: Pi | None) -> None:
        self._on_pwm = on_pwm(outputs_of(strips), pi)
        self._relays = {
            config: Relay(config, simulated=not pi)
            for output in outputs_of(strips)
            for config in relays_of(output)
        }

    def gate(self, strip: StripConfig, refusal: Callable[[StripConfig], str | None]) -> Gate:
        """`refusal` is asked about each wire."""
        if not strip.split:
            return Gate(self._feeding(strip), self._beside(strip), partial(refusal, strip))
        relays = {wire.id: self._feeding(wire) + self._beside(wire) for wire in strip.split}
        return SplitGate(strip.split, relays, refusal)

    def _feeding(self, wire: Hardware) -> list[Relay]:
        return [self._relays[config] for config in relays_of(wire)]

    def _beside(self, wire: StripConfig) -> list[Relay]:
        """One transfer carries both PWM channels."""
        together = self._on_pwm if any(each.id == wire.id for each in self._on_pwm) else []
        return [relay for each in together for relay in self._feeding(each)]
