"""Holds each frame under the current limit."""

import math
from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from edge_agent.model.config import StripConfig
from edge_agent.model.current import current_ma, ma_per_step
from edge_agent.model.current import least_limit_ma as least_limit_ma  # released from here
from edge_agent.model.current import worst_case_ma as worst_case_ma
from edge_agent.render.dither import Dither
from edge_agent.render.effects.base import Floats
from edge_agent.render.supply import Supplies, listed, squeezed
from edge_agent.render.supply import Supply as Supply  # released from here

_Rounding = tuple[float, float]  # the room to leave for what it adds, and the most that is likely
Gaps = Mapping[str, float]  # the wires that get no frames, and the mA of light each is stuck with
Parts = tuple[tuple[range, bool], ...]  # pixels, later over earlier, and whether they stand still


@dataclass(slots=True, kw_only=True, eq=False)
class Frame:
    pixels: NDArray[np.uint8]  # a row for each LED of the chain
    current_ma: float
    limiting: bool
    power_mw: float = 0
    sums: Sequence[float] = ()  # of each wire's bytes
    seen: NDArray[np.uint8] | None = None  # before `skip` and `group` spread it over the chain
    exact: Floats | None = None  # `pixels` before rounding, for chips that have finer levels


class _Load:
    """Some of a light's wires, under one limit. It counts in steps of a byte, summed over them."""

    def __init__(
        self, strip: StripConfig, places: Sequence[int], supply: Supply | None, gaps: Gaps
    ) -> None:
        wires = [strip.wires[place] for place in places]
        self._id, self._supply, self._gaps = strip.id, supply, gaps
        self._ma_per_step = max(map(ma_per_step, wires))
        self._weights = [
            (at, wire.id, ma_per_step(wire) / self._ma_per_step)
            for at, wire in zip(places, wires, strict=True)
        ]
        room_ma = sum(wire.max_current_ma - current_ma(wire, 0) for wire in wires)
        self._budget = self.allowed = room_ma / self._ma_per_step  # the most, after rounding
        self.most_rounding = sum(wire.pixels for wire in wires) * len(strip.format.channels)
        # A group rounds as one.
        usual = strip.group * (8 + math.sqrt(self.most_rounding / strip.group))
        self.usual_rounding = min(self.most_rounding, usual)
        self._peak = 0.0
        self._peak_at = 0.0
        self._near_peak_at = 0.0

    def total(self, sums: Sequence[float]) -> float:
        total, gaps = 0.0, self._supply.gaps if self._supply else self._gaps
        for place, wire_id, weight in self._weights:
            if wire_id not in gaps:
                total += sums[place] * weight
        return total

    def part(
        self, at_full: float, dimmed: float, now: float, hold_s: float, rounding: _Rounding
    ) -> float:
        """The share of a frame's light that fits the limit, up to 1. It also sets `allowed`."""
        # The peak stands while frames keep coming close to it, and then sinks.
        sinking_s = max(0, now - max(self._peak_at, self._near_peak_at + hold_s))
        held = self._peak * math.exp(-sinking_s / hold_s) if hold_s else 0
        if at_full >= 0.9 * held or now < self._near_peak_at:  # or a frame drawn ahead was dropped
            self._near_peak_at = now
        self._peak, self._peak_at = max(at_full, held), now
        wanted, (room, worst) = self._peak * dimmed, rounding
        limit = max(self._budget - room, self._budget / 2)
        target = squeezed(wanted, self._peak, limit, self.most_rounding)
        if self._supply:
            asked, at_full = (
                min(self._budget, each + worst + 1) * self._ma_per_step if wanted else 0
                for each in (target, min(self._peak, limit))
            )
            self.allowed = self._supply.ask(self._id, asked, at_full) / self._ma_per_step
            target = min(target, max(self.allowed - room, self.allowed / 2))
        return target / wanted if target < wanted else 1


class Limiter:
    """The last step of a frame. It dims all colours and all outputs alike, so hues stay."""

    def __init__(
        self, strip: StripConfig, supply: Supplies = None, gaps: Gaps | None = None
    ) -> None:
        self._gaps = gaps = {} if gaps is None else gaps  # its owner keeps it up to date
        self._strip, self._deep, wires = strip, strip.deep, strip.wires
        self._runs = strip.runs if strip.split else None
        self._rounding = lru_cache(maxsize=4)(self._plan_rounding)
        fed = [each.places(strip) for each in listed(supply)]
        self._loads = [
            _Load(strip, [at], None, gaps) for at in range(len(wires)) if [at] not in fed
        ]
        self._loads += [_Load(strip, *each, gaps) for each in zip(fed, listed(supply), strict=True)]
        self._figures = [(w.id, current_ma(w, 0), ma_per_step(w), w.voltage) for w in wires]

    def finish(
        self,
        light: Floats,
        gain: float,
        now: float,
        hold_s: float,
        phase: int,
        *,
        dimmed: float = 1,
        parts: Parts = (),
    ) -> Frame:
        """Bytes for `light * gain`, which is `dimmed` times the picture at full brightness.

        The dimming follows the brightest frame of about the last `hold_s` seconds. Following each
        frame would flatten an effect's own swell, and make its steady parts pump.
        """
        spread = self._strip.chain.spread
        sums, (dither, roundings), part = self._sums(spread(light)), self._rounding(parts), 1.0
        for load, rounding in roundings:
            at_full = load.total(sums) * gain / dimmed
            part = min(part, load.part(at_full, dimmed, now, hold_s, rounding))
        gain, limiting, exact = gain * part, part < 1, None
        if self._deep:
            for load in self._loads:
                # A deep chip has finer steps at low levels. Rounding adds at most 1/170 of the
                # light, and 1/62 of a step for each colour.
                room = max(0, load.allowed - load.most_rounding / 62) * 170 / 171
                if (total := load.total(sums)) * gain > room:
                    gain = room / total
            exact = spread(light * np.float32(gain))
        pixels = spread(seen := dither.round(light, gain, phase, in_turns=limiting))
        sums = self._sums(pixels, np.uint32) if exact is None else self._sums(exact)
        if exact is None and self._is_over(sums):
            seen = self._largest(partial(dither.round, light, phase=phase, in_turns=limiting), gain)
            sums = self._sums(pixels := spread(seen), np.uint32)
        drawn_ma = drawn_mw = 0.0
        for place, (wire_id, idle_ma, step_ma, volts) in enumerate(self._figures):
            drawn_ma += (wire_ma := idle_ma + self._gaps.get(wire_id, sums[place] * step_ma))
            drawn_mw += wire_ma * volts
        return Frame(
            pixels=pixels,
            current_ma=drawn_ma,
            power_mw=drawn_mw,
            sums=sums,
            limiting=limiting,
            seen=seen,
            exact=exact,
        )

    def _sums(self, leds: NDArray[Any], kind: type | None = None) -> Sequence[float]:
        """The sum of each wire's values. `np.add.reduce` is quicker than `sum`."""
        if self._runs is None:
            return (float(np.add.reduce(leds, None, kind)),)
        return [float(np.add.reduce(leds[run], None, kind)) for run in self._runs]

    def _is_over(self, sums: Sequence[float]) -> bool:
        for load in self._loads:  # noqa: SIM110 - a generator is slower
            if load.total(sums) > load.allowed:
                return True
        return False

    def _largest(
        self, bytes_at: Callable[[float], NDArray[np.uint8]], gain: float
    ) -> NDArray[np.uint8]:
        """The brightest bytes that keep every limit, where rounding took those at `gain` over."""

        def is_over(gain: float) -> bool:
            return self._is_over(self._sums(self._strip.chain.spread(bytes_at(gain)), np.uint32))

        gains = np.linspace(0, gain, 4096).tolist()
        return bytes_at(gains[max(0, bisect_right(gains, False, key=is_over) - 1)])

    def _plan_rounding(self, parts: Parts) -> tuple[Dither, list[tuple[_Load, _Rounding]]]:
        chain, channels = self._strip.chain, self._strip.format.columns
        still = np.zeros(chain.pixels, np.bool_)
        for pixels, stands in parts:
            still[pixels.start : pixels.stop] = stands
        counts, roundings = self._sums(chain.spread(still), np.uint32), []
        for load in self._loads:
            # Still pixels all round the same way, where dithered ones make up for each other.
            count = load.total(counts)
            worst = load.usual_rounding + count * (channels - 0.5)
            # A picture that is all still is drawn once, so there is time to go close and try again.
            roundings.append((load, (count if still.all() else worst, worst)))
        return Dither(chain.pixels, channels, still), roundings
