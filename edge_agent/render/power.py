"""Holds each frame under the current limit."""

import math
import threading
from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from edge_agent.model.config import StripConfig, SupplyConfig
from edge_agent.model.current import current_ma, ma_per_step
from edge_agent.model.current import least_limit_ma as least_limit_ma  # released from here
from edge_agent.model.current import worst_case_ma as worst_case_ma
from edge_agent.render.dither import Dither
from edge_agent.render.effects.base import Floats

Parts = tuple[tuple[range, bool], ...]  # pixels, later over earlier, and whether they stand still
_LONGEST_YIELD_S = 1  # a strip whose output has failed never makes room


def _squeezed(wanted: float, at_full: float, limit: float, least: float = 0) -> float:
    """How much of `wanted` to give, where the same picture at full brightness wants `at_full`.

    Cutting off at the limit would leave the top of the dimmer dead. So all up to a third of the
    limit (or up to `least`) is given, and the range above is squeezed to end on the limit.
    """
    knee = min(max(limit / 3, least), limit)
    if wanted <= knee or at_full <= limit:
        return wanted
    if knee <= 0:
        return 0
    return float(knee * (wanted / knee) ** (math.log(limit / knee) / math.log(at_full / knee)))


@dataclass(kw_only=True)
class _Share:
    wake: Callable[[], None]
    wanted_ma: float = 0
    at_full_ma: float = 0  # what it would want at full brightness
    granted_ma: float = 0
    held_ma: float = 0  # the old frame's grant too, until the new one has latched


class Supply:
    """Divides one supply among strips that draw their frames on different threads.

    All are dimmed in proportion. A strip gets more only after the others have shown a frame that
    takes less, so the sum holds at every moment.
    """

    def __init__(self, config: SupplyConfig, strips: Sequence[StripConfig]) -> None:
        self._config = config
        self._shares: dict[str, _Share] = {}
        self._lock = threading.Condition()
        self._idle_ma = {each.id: current_ma(each, 0) for each in strips if each.supply == config}

    def fit(self, strip: StripConfig) -> None:
        """Takes a strip's new length, and waits for the others to leave its idle current free."""
        with self._lock:
            self._idle_ma[strip.id] = current_ma(strip, 0)
            self._wake_outdated()
            share = self._shares[strip.id]
            self._lock.wait_for(lambda: self._left_ma(share) > -0.01, _LONGEST_YIELD_S)

    def add_strip(self, strip_id: str, wake: Callable[[], None]) -> None:
        """`wake` is called when the strip should draw again because its share has changed."""
        self._shares[strip_id] = _Share(wake=wake)

    def ask(self, strip_id: str, wanted_ma: float, at_full_ma: float = 0) -> float:
        with self._lock:
            share = self._shares[strip_id]
            share.wanted_ma, share.at_full_ma = wanted_ma, max(wanted_ma, at_full_ma)
            share.granted_ma = self._due(share)
            share.held_ma = max(share.held_ma, share.granted_ma)
            return share.granted_ma

    def latched(self, strip_id: str, showing_ma: float = 0) -> None:
        """The latest grant may be for the next frame already; then `showing_ma` may be more."""
        with self._lock:
            self._shares[strip_id].held_ma = max(showing_ma, self._shares[strip_id].granted_ma)
            self._wake_outdated()
            self._lock.notify_all()

    def failed(self, strip_id: str, showing_ma: float) -> None:
        """A strip that can't send gets nothing but what its last frame goes on drawing."""
        self.ask(strip_id, 0)
        self.latched(strip_id, showing_ma)

    @property
    def _budget_ma(self) -> float:
        return self._config.max_current_ma - sum(self._idle_ma.values())

    def _left_ma(self, share: _Share) -> float:
        others = (each for each in self._shares.values() if each is not share)
        return self._budget_ma - sum(each.held_ma for each in others)

    def _wake_outdated(self) -> None:
        for share in self._shares.values():
            if abs(self._due(share) - share.granted_ma) > 0.01:
                share.wake()

    def _due(self, share: _Share) -> float:
        if not share.wanted_ma:
            return 0
        lit = [each for each in self._shares.values() if each.wanted_ma]
        wanted_ma = sum(each.wanted_ma for each in lit)
        at_full_ma = wanted_ma * min(each.at_full_ma / each.wanted_ma for each in lit)
        fair_ma = share.wanted_ma / wanted_ma * _squeezed(wanted_ma, at_full_ma, self._budget_ma)
        return max(0, min(fair_ma, self._left_ma(share)))


@dataclass(slots=True, kw_only=True, eq=False)
class Frame:
    pixels: NDArray[np.uint8]  # a row for each LED of the chain
    current_ma: float
    limiting: bool
    seen: NDArray[np.uint8] | None = None  # before `skip` and `group` spread it over the chain
    exact: Floats | None = None  # `pixels` before rounding, for chips that have finer levels


def _byte_sum(pixels: NDArray[np.uint8]) -> int:
    return int(np.add.reduce(pixels, None, np.uint32))  # `sum` adds a layer of Python


class Limiter:
    """The last step of a frame. It dims all colours alike, so hues stay."""

    def __init__(self, strip: StripConfig, supply: Supply | None = None) -> None:
        self._strip = strip
        self._supply = supply
        self._rounding = lru_cache(maxsize=4)(self._plan_rounding)
        self._idle_ma, self._ma_per_step = current_ma(strip, 0), ma_per_step(strip)
        self._deep = strip.deep
        # All in steps of a byte, summed over the frame.
        self._budget = (strip.max_current_ma - self._idle_ma) / self._ma_per_step
        self._most_rounding = strip.pixels * len(strip.format.channels)
        usual = strip.group * (
            8 + math.sqrt(self._most_rounding / strip.group)
        )  # a group rounds as one
        self._usual_rounding = min(self._most_rounding, usual)
        self._peak = 0.0
        self._peak_at = 0.0
        self._near_peak_at = 0.0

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
        at_full = float(np.add.reduce(spread(light), None)) * gain / dimmed
        held = self._held(now, hold_s)
        if at_full >= 0.9 * held or now < self._near_peak_at:  # or a frame drawn ahead was dropped
            self._near_peak_at = now
        self._peak, self._peak_at = max(at_full, held), now
        dither, rounding, worst = self._rounding(parts)
        wanted = self._peak * dimmed
        target, allowed = self._target(wanted, rounding, worst)
        limiting = target < wanted
        if limiting:
            gain *= target / wanted

        def bytes_at(gain: float) -> "NDArray[np.uint8]":  # quoted, or each frame would build it
            return dither.round(light, gain, phase, in_turns=limiting)

        if self._deep:
            # Its steps shrink with its light, so rounding adds little: 1/170, and 1/62 a colour.
            room = max(0, allowed - self._most_rounding / 62) * 170 / 171
            if (total := float(np.add.reduce(spread(light), None))) * gain > room:
                gain = room / total
            exact, seen = spread(light * np.float32(gain)), bytes_at(gain)
            drawn_ma = current_ma(self._strip, float(np.add.reduce(exact, None)))
            return Frame(
                pixels=spread(seen), current_ma=drawn_ma, limiting=limiting, seen=seen, exact=exact
            )
        pixels = spread(seen := bytes_at(gain))
        if (byte_sum := _byte_sum(pixels)) > allowed:
            gains = np.linspace(0, gain, 4096).tolist()
            fitting = bisect_right(gains, allowed, key=lambda g: _byte_sum(spread(bytes_at(g))))
            pixels = spread(seen := bytes_at(gains[max(0, fitting - 1)]))
            byte_sum = _byte_sum(pixels)
        return Frame(
            pixels=pixels,
            current_ma=self._idle_ma + byte_sum * self._ma_per_step,
            limiting=limiting,
            seen=seen,
        )

    def _plan_rounding(self, parts: Parts) -> tuple[Dither, float, float]:
        """The dither, the room to leave for what it adds, and the most that it is likely to add."""
        chain, channels = self._strip.chain, self._strip.format.columns
        still = np.zeros(chain.pixels, np.bool_)
        for pixels, stands in parts:
            still[pixels.start : pixels.stop] = stands
        # Still pixels all round the same way, where dithered ones make up for each other.
        count = int(np.count_nonzero(chain.spread(still)))
        worst = self._usual_rounding + count * (channels - 0.5)
        # A picture that is all still is drawn once, so there is time to go close and try again.
        return Dither(chain.pixels, channels, still), count if still.all() else worst, worst

    def _held(self, now: float, hold_s: float) -> float:
        """The peak stands while frames keep coming close to it, and then sinks."""
        sinking_s = max(0, now - max(self._peak_at, self._near_peak_at + hold_s))
        return self._peak * math.exp(-sinking_s / hold_s) if hold_s else 0

    def _target(self, wanted: float, rounding: float, worst: float) -> tuple[float, float]:
        """The sum of bytes to aim for, and the most that it may be after rounding."""
        limit = max(self._budget - rounding, self._budget / 2)
        target = _squeezed(wanted, self._peak, limit, least=self._most_rounding)
        if self._supply is None:
            return target, self._budget
        asked, at_full = (
            min(self._budget, each + worst + 1) * self._ma_per_step if wanted else 0
            for each in (target, min(self._peak, limit))
        )
        allowed = self._supply.ask(self._strip.id, asked, at_full) / self._ma_per_step
        return min(target, max(allowed - rounding, allowed / 2)), allowed
