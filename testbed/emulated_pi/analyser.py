"""Reads a recorded transfer as a logic analyser would. It shares no code with the agent."""

import re
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Transfer:
    gpio: int
    time_s: float  # of its start, by time.monotonic()
    clock_hz: float  # the real one, whatever was asked for
    data: bytes
    byte_gaps: bool = False  # sent without DMA, so with an idle clock after each byte

    @property
    def levels(self) -> str:
        """The line at each tick of the clock."""
        return "".join(f"{byte:08b}{'0' * self.byte_gaps}" for byte in self.data)

    @property
    def duration_s(self) -> float:
        return len(self.data) * (8 + self.byte_gaps) / self.clock_hz

    @property
    def lead_ns(self) -> float:
        """The low before the first pulse."""
        return self.levels.index("1") * 1e9 / self.clock_hz

    def pulses(self) -> list[tuple[float, float]]:
        """The high and low time of each pulse in ns. The last low lasts to the transfer's end."""
        tick_ns = 1e9 / self.clock_hz
        runs = re.findall("(1+)(0*)", self.levels)
        return [(len(high) * tick_ns, len(low) * tick_ns) for high, low in runs]

    def decode(self, threshold_ns: float = 520) -> bytes:
        """The bytes that chips would read, taking a longer high than `threshold_ns` as 1."""
        bits = "".join("01"[high > threshold_ns] for high, _ in self.pulses())
        if len(bits) % 8:
            raise ValueError(f"{len(bits)} pulses are not a whole number of bytes")
        return bytes(int(bits[at : at + 8], 2) for at in range(0, len(bits), 8))
