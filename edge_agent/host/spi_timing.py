"""Finds the real SPI clock, by timing transfers while the Pi is idle and while it is busy.

They hold no pulse, so the line stays low and the strip as it is. A black frame would not do:
a slow clock makes that full white.
"""

import hashlib
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager

from edge_agent.errors import OutputError
from edge_agent.host.findings import Finding
from edge_agent.model.config import OutputConfig, StripConfig
from edge_agent.outputs.boards import Pi
from edge_agent.outputs.plan import Output, Plan, transport

_TOPIC = "SPI clock"
_SHORT_BYTES, _LONG_BYTES = 128, 16_384  # both go by DMA
_TRIES = 5
_SETTLE_S = 0.3  # for the Pi to change its clocks
_REST_S = 0.03  # so that timing an idle Pi does not make it busy
_TOLERANCE = 0.1  # a core clock that varies drops by a fifth or more


def time_spi(
    pi: Pi, output: OutputConfig, plan: Plan, strips: Sequence[StripConfig]
) -> Iterator[Finding]:
    size = min(pi.bufsiz, _LONG_BYTES)
    if plan.output != "spi" or not plan.waveform or plan.bufsiz_problem or size <= _SHORT_BYTES:
        return
    try:
        with closing(transport("spi").connect(output, plan, strips)) as bus:
            idle_s = _wire_s(bus, size)
            with _load():
                busy_s = _wire_s(bus, size)
    except OutputError as error:
        yield Finding("ok", _TOPIC, f"not timed, because {error}")
        return
    planned_s = plan.waveform.duration_s(size - _SHORT_BYTES)
    planned_mhz = plan.waveform.clock_hz / 1e6
    idle_mhz, busy_mhz = (planned_mhz * planned_s / each for each in (idle_s, busy_s))
    message = (
        f"timed at {idle_mhz:.2f} MHz when idle and {busy_mhz:.2f} MHz under load; "
        f"the signal is made for {planned_mhz:.2f} MHz"
    )
    if all(abs(each / planned_mhz - 1) < _TOLERANCE for each in (idle_mhz, busy_mhz)):
        yield Finding("ok", _TOPIC, message)
    else:
        fix = ("Hold the core clock as docs/boards.md says, and keep the Pi cool.",)
        yield Finding("warning", _TOPIC, message, fix)


def _wire_s(bus: Output, size: int) -> float:
    """A transfer's time on the wire. A short transfer's is subtracted, as the kernel's share."""

    def timed(data: bytes) -> float:
        time.sleep(_REST_S)
        began = time.perf_counter()
        bus.send(data)
        return time.perf_counter() - began

    time.sleep(_SETTLE_S)
    long_s, short_s = (min(timed(bytes(n)) for _ in range(_TRIES)) for n in (size, _SHORT_BYTES))
    return long_s - short_s


@contextmanager
def _load() -> Iterator[None]:
    """One busy core raises the clocks of all. Hashing leaves Python free for the timing."""
    done, data = threading.Event(), bytes(4 << 20)

    def work() -> None:
        while not done.is_set():
            hashlib.sha256(data)

    threading.Thread(target=work, daemon=True).start()
    try:
        yield
    finally:
        done.set()
