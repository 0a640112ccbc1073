"""A strip's estimated current, power and energy, and its frame rate."""

from typing import NamedTuple

from edge_agent.model.config import StripConfig
from edge_agent.model.current import worst_case_ma
from edge_agent.render.power import Frame

_RESERVE_S = 600
_MA_S_V_PER_KWH = 3.6e9
_REPEAT_S = 60  # how often a steady strip's growing energy is reported


class Tally(NamedTuple):
    """Running totals. The strip's thread replaces it whole, so others read it without a lock."""

    at: float
    frame: Frame | None = None
    charge_ma_s: float = 0
    frames: int = 0
    powered: bool = True  # false while a relay is open

    def charge_by(self, now: float) -> float:
        # A strip goes on showing its last frame, even when the output has failed.
        current_ma = self.frame.current_ma if self.frame and self.powered else 0
        return self.charge_ma_s + current_ma * (now - self.at)

    def after(self, frame: Frame, now: float, *, powered: bool = True) -> "Tally":
        return Tally(now, frame, self.charge_by(now), self.frames + powered, powered)


class Meter:
    """Lifetime energy must never fall, yet saving it often would wear the SD card.

    So the figure on disk, `reserved_kwh`, runs ahead of the one reported. A clean stop saves the
    true figure; a power cut gains at most ten minutes at full load.
    """

    def __init__(self, strip: StripConfig, saved_kwh: float, now: float) -> None:
        self._voltage = strip.voltage
        self.fit(strip)
        self._start_kwh = self._energy_kwh = self.reserved_kwh = saved_kwh
        self._before = Tally(at=now)
        self._reported_at = now
        self.stats: dict[str, float | bool] | None = None

    def fit(self, strip: StripConfig) -> None:
        most_ma = min(strip.max_current_ma, worst_case_ma(strip))
        self._reserve_kwh = most_ma * _RESERVE_S * strip.voltage / _MA_S_V_PER_KWH

    def energy_kwh(self, tally: Tally, now: float) -> float:
        used_kwh = tally.charge_by(now) * self._voltage / _MA_S_V_PER_KWH
        self._energy_kwh = max(self._energy_kwh, self._start_kwh + used_kwh)
        return self._energy_kwh

    def read(self, tally: Tally, now: float) -> None:
        """Brings `stats` and `reserved_kwh` up to date."""
        before, charge_ma_s = self._before, tally.charge_by(now)
        self._before = Tally(at=now, charge_ma_s=charge_ma_s, frames=tally.frames)
        elapsed_s = now - before.at
        current_ma = (charge_ma_s - before.charge_ma_s) / elapsed_s
        energy_kwh = self.energy_kwh(tally, now)
        figures = {
            "current_ma": round(current_ma),
            "power_w": round(current_ma * self._voltage / 1000, 2),
            "limiting": bool(tally.frame and tally.frame.limiting),
            "fps": round((tally.frames - before.frames) / elapsed_s),
        }
        steady = self.stats is not None and figures.items() <= self.stats.items()
        if not steady or now >= self._reported_at + _REPEAT_S:
            self._reported_at = now
            covered_kwh = min(energy_kwh, self.reserved_kwh)
            self.stats = figures | {"energy_kwh": int(covered_kwh * 1e6) / 1e6}
        if energy_kwh > self.reserved_kwh - self._reserve_kwh / 10:
            self.reserve()

    def reserve(self) -> float:
        """Renews the figure for the disk. With a write that is due anyway, this spares the next."""
        self.reserved_kwh = max(self.reserved_kwh, self._energy_kwh + self._reserve_kwh)
        return self.reserved_kwh
