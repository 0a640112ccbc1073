"""Pins, and channels of a board on the network, that outputs cannot share on any computer."""

import itertools
from collections.abc import Hashable, Sequence

from edge_agent.checks import quote
from edge_agent.config.outputs import located
from edge_agent.model.config import StripConfig


def pin_clash(strips: Sequence[StripConfig]) -> tuple[list[Hashable], str] | None:
    """The path of the first output that needs what an earlier one has, and why."""
    for (_, first), (path, second) in itertools.combinations(located(strips), 2):
        if reason := _on_pins(first, second) or _on_a_board(first, second):
            return path, reason
    return None


def _on_pins(first: StripConfig, second: StripConfig) -> str | None:
    if not (shared := set(first.pins) & set(second.pins)):
        return None
    taken, wanted, owner = first.gpio, second.gpio, quote(first.name)
    if taken == wanted:
        return (
            f"GPIO {wanted} already drives {owner}; give each strip its own gpio, "
            "or make strips that are chained together segments of one"
        )
    (pin,) = shared
    bus = wanted if pin == taken else taken
    return (
        f"GPIO {wanted} cannot be used beside {owner} on GPIO {taken}, as the SPI bus of "
        f"GPIO {bus} takes GPIO {pin} too; move one of the strips to another pin, "
        f"or on a Pi 5 set `output: pio` for GPIO {bus}"
    )


def _on_a_board(first: StripConfig, second: StripConfig) -> str | None:
    if not first.host or (first.host.lower(), first.port) != (
        str(second.host).lower(),
        second.port,
    ):
        return None
    end, second_end = (o.start_channel + o.pixels * len(o.order) for o in (first, second))
    if second.start_channel >= end or first.start_channel >= second_end:
        return None
    return (
        f"{quote(first.name)} already drives those pixels of {first.host}; "
        f"set `start_channel: {end}` for the next ones, or make both segments of one strip"
    )
