"""Finds the waveform that a board can make with the widest margin inside a chip's windows."""

import functools
import itertools
import math
from collections.abc import Callable, Iterable, Iterator

from edge_agent.wire import pio
from edge_agent.wire.chips import Chip
from edge_agent.wire.waveform import Waveform

# 1,024 pixels reach 30 frames a second at this. Only a chip that needs slower bits gets them.
FULL_RATE_BIT_NS = 1300
SHORTEST_BIT_NS = 400
LONGEST_BIT_NS = 5200

# With these, a byte ends where a data bit does, so a pause between bytes only lengthens a low.
SPI_SLOTS = (4, 8)

_PIO_SLOTS = range(5, pio.MOST_CYCLES + 3)

_Candidates = Callable[[float], Iterable[Waveform]]


@functools.cache
def solve_spi(
    chip: Chip, source_hz: int, slots: tuple[int, ...] = SPI_SLOTS, *, byte_gap: bool = False
) -> Waveform:
    """The waveform for an SPI controller, which divides `source_hz` by an even number."""

    def candidates(longest_ns: float) -> Iterator[Waveform]:
        for count in slots:
            ticks = count * (8 + byte_gap) / 8
            for divisor in _divisors(source_hz, ticks, longest_ns, step=2):
                slot_ns = 1e9 * divisor / source_hz
                near_zero = _highs(chip.t0h_ns.least, chip.t0h_ns.most, slot_ns, count)
                near_one = _highs(chip.t1h_ns.least, chip.t1h_ns.most, slot_ns, count)
                for zero, one in itertools.product(near_zero, near_one):
                    if zero < one:
                        yield Waveform(
                            # The driver rounds the divisor up, so the request must not be low.
                            request_hz=math.ceil(source_hz / divisor),
                            clock_hz=source_hz / divisor,
                            slots=count,
                            zero_high=zero,
                            one_high=one,
                            byte_gap=byte_gap,
                        )

    return _widest(candidates, (chip,))


@functools.cache
def solve_ws281x(chips: tuple[Chip, ...], source_hz: int, *, spi: bool = False) -> Waveform:
    """For rpi_ws281x, whose patterns are fixed at 100 and 110. `chips` share the clock.

    The library is asked for data bits a second. It rounds the PWM and PCM divider down,
    whereas the SPI driver rounds up to an even one.
    """
    to_request = math.ceil if spi else math.floor

    def candidates(longest_ns: float) -> Iterator[Waveform]:
        for divisor in _divisors(source_hz, 3, longest_ns, step=2 if spi else 1):
            yield Waveform(
                request_hz=to_request(source_hz / (3 * divisor)),
                clock_hz=source_hz / divisor,
                slots=3,
                zero_high=1,
                one_high=2,
            )

    return _widest(candidates, chips)


@functools.cache
def solve_pio(chips: frozenset[Chip]) -> Waveform:
    """For a state machine of a Pi 5's PIO, which `chips` share. A slot is one of its cycles."""

    def middle(bit: int, slots: int, slot_ns: float) -> range:
        """The high times next to the best one. Trying others would only slow the search."""
        pairs = [(each.windows[f"T{bit}H"], each.windows[f"T{bit}L"]) for each in chips]
        least = max(max(high.least, slots * slot_ns - low.most) for high, low in pairs)
        most = min(min(high.most, slots * slot_ns - low.least) for high, low in pairs)
        best_ns = (least + most) / 2
        return _highs(best_ns, best_ns, slot_ns, slots - pio.LEAST_LOW_CYCLES + 1)

    def candidates(longest_ns: float) -> Iterator[Waveform]:
        for slots in _PIO_SLOTS:
            for divisor in _divisors(pio.CLOCK_HZ, slots, longest_ns, step=1):
                clock_hz = pio.CLOCK_HZ / divisor
                highs = (middle(bit, slots, 1e9 / clock_hz) for bit in (0, 1))
                for zero, one in itertools.product(*highs):
                    if zero < one:
                        yield Waveform(
                            request_hz=round(clock_hz),
                            clock_hz=clock_hz,
                            slots=slots,
                            zero_high=zero,
                            one_high=one,
                        )

    return _widest(candidates, tuple(chips))


@functools.cache
def can_share_pio(chips: frozenset[Chip]) -> bool:
    """Whether one waveform fits all the chips at full rate, or is the best for each anyway."""
    shared = solve_pio(chips)
    if shared.bit_ns <= FULL_RATE_BIT_NS and all(shared.margin_ns(each) >= 0 for each in chips):
        return True
    return all(solve_pio(frozenset([each])) == shared for each in chips)


def _divisors(source_hz: int, slots: float, longest_ns: float, *, step: int) -> range:
    steps_per_ns = source_hz / (1e9 * slots * step)
    first = math.ceil(SHORTEST_BIT_NS * steps_per_ns)
    return range(first * step, math.floor(longest_ns * steps_per_ns + 1e-9) * step + 1, step)


def _highs(least_ns: float, most_ns: float, slot_ns: float, slots: int) -> range:
    """The counts of high slots that fall inside a window, or next to it."""
    first = min(max(1, math.floor(least_ns / slot_ns)), slots - 1)
    return range(first, math.ceil(min(most_ns / slot_ns, slots - 1)) + 1)


def _widest(candidates: _Candidates, chips: tuple[Chip, ...]) -> Waveform:
    """The best at full rate if it fits, else the best or closest at any rate."""

    def merit(waveform: Waveform) -> tuple[bool, float, int, float]:
        margin = min(waveform.margin_ns(chip) for chip in chips)
        readable = all(_readable(waveform, chip) for chip in chips)
        return readable, margin, -waveform.slots, waveform.clock_hz

    best = max(candidates(FULL_RATE_BIT_NS), key=merit, default=None)
    if best is not None and merit(best)[1] >= 0:
        return best
    return max(candidates(LONGEST_BIT_NS), key=merit)


def _readable(waveform: Waveform, chip: Chip) -> bool:
    """Chips tell 0 from 1 by the high time, so a misfit there must stay well short of halfway."""
    leeway_ns = (chip.t1h_ns.least - chip.t0h_ns.most) / 4
    return (
        waveform.zero_high * waveform.slot_ns <= chip.t0h_ns.most + leeway_ns
        and waveform.one_high * waveform.slot_ns >= chip.t1h_ns.least - leeway_ns
    )
