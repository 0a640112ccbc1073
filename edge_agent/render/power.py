"""Estimates current from a frame's bytes, and holds it under the limit."""

import math
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from edge_agent.config.model import StripConfig, SupplyConfig
from edge_agent.render.dither import Dither
from edge_agent.render.effects.base import Floats


def current_ma(strip: StripConfig, byte_sum: float) -> float:
    """A colour is lit for byte / 255 of the time, and each chip draws a little when dark."""
    return strip.pixels * strip.chip.idle_ma + byte_sum * strip.chip.ma_per_channel / 255


def worst_case_ma(strip: StripConfig) -> float:
    return current_ma(strip, 255 * strip.pixels * strip.chip.channels)


def least_limit_ma(strip: StripConfig) -> float:
    """Under a lower limit the strip could not show even its faintest white."""
    return current_ma(strip, strip.pixels * strip.chip.channels)


@dataclass(kw_only=True)
class _Share:
    wake: Callable[[], None]
    wanted_ma: float = 0
    granted_ma: float = 0
    held_ma: float = 0  # the old frame's grant too, until the new one has latched


class Supply:
    """Divides one supply among strips that draw their frames on different threads.

    All are dimmed in proportion. A strip gets more only after the others have shown a frame that
    takes less, so the sum holds at every moment.
    """

    def __init__(self, config: SupplyConfig, strips: Sequence[StripConfig]) -> None:
        idle_ma = sum(current_ma(strip, 0) for strip in strips if strip.supply == config)
        self._budget_ma = config.max_current_ma - idle_ma
        self._shares: dict[str, _Share] = {}
        self._lock = threading.Lock()

    def join(self, strip_id: str, wake: Callable[[], None]) -> None:
        """`wake` is called when the strip should draw again because its share has changed."""
        self._shares[strip_id] = _Share(wake=wake)

    def ask(self, strip_id: str, wanted_ma: float) -> float:
        with self._lock:
            share = self._shares[strip_id]
            share.wanted_ma = wanted_ma
            share.granted_ma = self._due(share)
            share.held_ma = max(share.held_ma, share.granted_ma)
            return share.granted_ma

    def latched(self, strip_id: str) -> None:
        with self._lock:
            self._shares[strip_id].held_ma = self._shares[strip_id].granted_ma
            for share in self._shares.values():
                if abs(self._due(share) - share.granted_ma) > 0.01:
                    share.wake()

    def _due(self, share: _Share) -> float:
        wanted_ma = sum(each.wanted_ma for each in self._shares.values())
        fair_ma = share.wanted_ma * min(1, self._budget_ma / wanted_ma) if wanted_ma else 0
        taken_ma = sum(each.held_ma for each in self._shares.values() if each is not share)
        return max(0, min(fair_ma, self._budget_ma - taken_ma))


@dataclass(frozen=True, kw_only=True, eq=False)
class Frame:
    pixels: NDArray[np.uint8]  # red, green, blue and perhaps white
    current_ma: float
    limiting: bool


def _byte_sum(pixels: NDArray[np.uint8]) -> int:
    return int(np.add.reduce(pixels, None, np.uint32))  # `sum` adds a layer of Python


class Limiter:
    """The last step of a frame. It dims all colours alike, so hues stay."""

    def __init__(self, strip: StripConfig, supply: Supply | None = None) -> None:
        self._strip = strip
        self._supply = supply
        self._dither = Dither(strip.pixels, strip.chip.channels)
        self._ma_per_step = strip.chip.ma_per_channel / 255
        # All in steps of a byte, summed over the frame.
        self._budget = (strip.max_current_ma - current_ma(strip, 0)) / self._ma_per_step
        self._most_rounding = strip.pixels * strip.chip.channels
        self._usual_rounding = min(self._most_rounding, 8 + math.sqrt(self._most_rounding))
        self._peak = 0.0
        self._peak_at = 0.0
        self._near_peak_at = 0.0

    def finish(self, light: Floats, gain: float, now: float, hold_s: float, phase: int) -> Frame:
        """Bytes for `light * gain`.

        The dimming follows the brightest frame of about the last `hold_s` seconds. Following each
        frame would flatten an effect's own swell, and make its steady parts pump.
        """
        total = float(np.add.reduce(light, None))
        held = self._held(now, hold_s)
        if total * gain >= 0.9 * held:
            self._near_peak_at = now
        self._peak, self._peak_at = max(total * gain, held), now
        allowed = self._allowed()
        target = max(allowed - self._usual_rounding, allowed / 2)
        limiting = self._peak > target
        if limiting:
            gain = gain * target / held if held > total * gain else target / total
        pixels = self._dither.round(light, gain, phase)
        if (byte_sum := _byte_sum(pixels)) > allowed:
            pixels = (light * np.float32(gain)).astype(np.uint8)  # rounding down can't overshoot
            byte_sum = _byte_sum(pixels)
        return Frame(pixels=pixels, current_ma=current_ma(self._strip, byte_sum), limiting=limiting)

    def _held(self, now: float, hold_s: float) -> float:
        """The peak stands while frames keep coming close to it, and then sinks."""
        sinking_s = max(0, now - max(self._peak_at, self._near_peak_at + hold_s))
        return self._peak * math.exp(-sinking_s / hold_s) if hold_s else 0

    def _allowed(self) -> float:
        if self._supply is None:
            return self._budget
        wanted = min(self._budget, self._peak + self._most_rounding + 1) if self._peak else 0
        return self._supply.ask(self._strip.id, wanted * self._ma_per_step) / self._ma_per_step
