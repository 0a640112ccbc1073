"""What a strip or one of its outputs draws, by its chip's figures."""

from collections.abc import Sequence

from edge_agent.model.config import Hardware, SupplyConfig


def ma_per_step(leds: Hardware) -> float:
    """For each 1 in a frame. A colour is lit for byte / 255 of the time."""
    dies = len(leds.format.places) / len(leds.format.channels)  # WWW lights three with one column
    return leds.chip.ma_per_channel * dies / 255


def current_ma(leds: Hardware, byte_sum: float) -> float:
    """Each chip draws a little when dark."""
    return leds.chips * leds.chip.idle_ma + byte_sum * ma_per_step(leds)


def worst_case_ma(leds: Hardware) -> float:
    return current_ma(leds, 255 * leds.pixels * len(leds.format.channels))


def joint_limit_ma(wires: Sequence[Hardware]) -> float:
    """What their limits and supplies let one light's wires draw in all."""

    def through(supplies: list[SupplyConfig | None]) -> float:
        fed: dict[SupplyConfig | None, float] = {}
        for wire, supply in zip(wires, supplies, strict=True):
            fed[supply] = fed.get(supply, 0) + wire.max_current_ma
        return sum(min(ma, each.max_current_ma) if each else ma for each, ma in fed.items())

    return min(through([each.supply for each in wires]), through([each.total for each in wires]))


def least_limit_ma(leds: Hardware) -> float:
    """Under a lower limit the strip could not show even its faintest white."""
    return current_ma(leds, leds.pixels * len(leds.format.channels))
