"""A strip's estimated current, power and energy, and its frame rate."""

from typing import NamedTuple

from edge_agent.model.config import StripConfig
from edge_agent.model.current import worst_case_ma
from edge_agent.render.power import Frame

_RESERVE_S = 600
_MJ_PER_KWH = 3.6e9
_REPEAT_S = 60  # how often a steady strip's growing energy is reported


class Tally(NamedTuple):
    """Running totals. The strip's thread replaces it whole, so others read it without a lock."""

    at: float
    frame: Frame | None = None
    charge_ma_s: float = 0
    work_mj: float = 0
    frames: int = 0
    powered: bool = True  # false while a relay is open

    def charge_by(self, now: float) -> float:
        # A strip goes on showing its last frame, even when the output has failed.
        current_ma = self.frame.current_ma if self.frame and self.powered else 0
        return self.charge_ma_s + current_ma * (now - self.at)

    def work_by(self, now: float) -> float:
        power_mw = self.frame.power_mw if self.frame and self.powered else 0
        return self.work_mj + power_mw * (now - self.at)

    def after(self, frame: Frame, now: float, *, powered: bool = True) -> "Tally":
        return Tally(
            now, frame, self.charge_by(now), self.work_by(now), self.frames + powered, powered
        )


class Meter:
    """Lifetime energy must never fall, yet saving it often would wear the SD card.

    So the figure on disk, `reserved_kwh`, runs ahead of the one reported. A clean stop saves the
    true figure; a power cut gains at most ten minutes at full load.
    """

    def __init__(self, strip: StripConfig, saved_kwh: float, now: float) -> None:
        self.fit(strip)
        self._start_kwh = self._energy_kwh = self.reserved_kwh = saved_kwh
        self._before = Tally(at=now)
        self._reported_at = now
        self.stats: dict[str, float | bool] | None = None

    def fit(self, strip: StripConfig) -> None:
        most_mw = sum(min(w.max_current_ma, worst_case_ma(w)) * w.voltage for w in strip.wires)
        self._reserve_kwh = most_mw * _RESERVE_S / _MJ_PER_KWH

    def energy_kwh(self, tally: Tally, now: float) -> float:
        used_kwh = tally.work_by(now) / _MJ_PER_KWH
        self._energy_kwh = max(self._energy_kwh, self._start_kwh + used_kwh)
        return self._energy_kwh

    def read(self, tally: Tally, now: float) -> None:
        """Brings `stats` and `reserved_kwh` up to date."""
        before, charge_ma_s, work_mj = self._before, tally.charge_by(now), tally.work_by(now)
        self._before = Tally(at=now, charge_ma_s=charge_ma_s, work_mj=work_mj, frames=tally.frames)
        elapsed_s = now - before.at
        current_ma = (charge_ma_s - before.charge_ma_s) / elapsed_s
        energy_kwh = self.energy_kwh(tally, now)
        figures = {
            "current_ma": round(current_ma),
            "power_w": round((work_mj - before.work_mj) / elapsed_s / 1000, 2),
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
        """Moves `reserved_kwh` ahead. Doing so at every write avoids writes for energy alone."""
        self.reserved_kwh = max(self.reserved_kwh, self._energy_kwh + self._reserve_kwh)
        return self.reserved_kwh
