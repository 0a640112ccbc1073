"""Divides the current of one power supply among the strips that it feeds."""

import math
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from edge_agent.model.config import StripConfig, SupplyConfig
from edge_agent.model.current import current_ma, ma_per_step

_LONGEST_YIELD_S = 1  # a strip whose output has failed never makes room


def squeezed(wanted: float, at_full: float, limit: float, least: float = 0) -> float:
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
        self._idle_ma = {each.id: self._idle_of(each) for each in strips}
        self.shared = sum(bool(self.places(each)) for each in strips) > 1  # by several lights
        self.gaps: set[str] = set()  # the wires that get no frames, while their light does

    def places(self, strip: StripConfig) -> list[int]:
        """The positions of the strip's wires that this supply feeds."""
        return [place for place, wire in enumerate(strip.wires) if self._config in wire.supplies]

    def showing_ma(self, strip: StripConfig, sums: Sequence[float]) -> float:
        """What a frame with these `Frame.sums` draws from it, beyond the idle current."""
        places = (at for at in self.places(strip) if strip.wires[at].id not in self.gaps)
        return sum(sums[at] * ma_per_step(strip.wires[at]) for at in places)

    def _idle_of(self, strip: StripConfig) -> float:
        return sum(current_ma(strip.wires[place], 0) for place in self.places(strip))

    def fit(self, strip: StripConfig) -> bool:
        """Takes a strip's new length. False if the others don't soon leave its idle current."""
        with self._lock:
            self._idle_ma[strip.id] = self._idle_of(strip)
            self._wake_outdated()
            share = self._shares[strip.id]
            return self._lock.wait_for(lambda: self._left_ma(share) > -0.01, _LONGEST_YIELD_S)

    def add_strip(self, strip_id: str, wake: Callable[[], None], *, lit: bool = False) -> None:
        """`wake` is called when the strip should draw again because its share has changed.

        One that an earlier run left `lit` may draw anything, so it holds all until its first frame.
        """
        self._shares[strip_id] = _Share(wake=wake, held_ma=math.inf if lit else 0)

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

    def reserve(self, wire_id: str, showing_ma: float | None) -> None:
        """As `failed`, for one output of a light whose other outputs still work. 0 ends it."""
        with self._lock:
            if (showing_ma is not None) == (wire_id in self.gaps):
                return
            self.gaps = self.gaps ^ {wire_id}
            self._shares.setdefault(wire_id, _Share(wake=lambda: None)).held_ma = showing_ma or 0
            for share in self._shares.values():
                share.wake()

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
        fair_ma = share.wanted_ma / wanted_ma * squeezed(wanted_ma, at_full_ma, self._budget_ma)
        return max(0, min(fair_ma, self._left_ma(share)))


Supplies = Supply | Sequence[Supply] | None  # a light with several outputs may be on several


def listed(supplies: Supplies) -> Sequence[Supply]:
    return [supplies] if isinstance(supplies, Supply) else supplies or ()
