"""What the strips of one agent must agree on."""

import math
from collections.abc import Hashable, Sequence

import voluptuous as vol

from edge_agent.checks import quote
from edge_agent.config.outputs import located
from edge_agent.config.pins import pin_clash
from edge_agent.config.relay import check_relays
from edge_agent.config.streams import stream_clash
from edge_agent.errors import Cause
from edge_agent.model.config import StripConfig, SupplyConfig, supplies_of
from edge_agent.model.current import least_limit_ma


def check_together(strips: Sequence[StripConfig], supplies: Sequence[SupplyConfig]) -> None:
    _check_ids(strips)
    _check_limits(strips, supplies)
    check_relays(strips, supplies)
    if on_pins := pin_clash(strips):
        raise vol.Invalid(on_pins[1], on_pins[0])
    if clash := stream_clash(strips):
        raise vol.Invalid(clash[1], ["strips", clash[0]])


def _check_ids(strips: Sequence[StripConfig]) -> None:
    owners: dict[str, str] = {}

    def take(light_id: str, name: str, where: list[Hashable]) -> None:
        if light_id in owners:
            raise vol.Invalid(
                Cause(
                    f'has the id "{light_id}", as {quote(owners[light_id])} does; '
                    "give one of them another name, or an `id` of its own",
                    "taken",
                    value=quote(light_id),
                ),
                where,
            )
        owners[light_id] = name

    for index, each in enumerate(strips):
        take(each.id, each.name, ["strips", index])
        for place, segment in enumerate(each.segments):
            take(segment.id, segment.name, ["strips", index, "segments", place])


def _check_limits(strips: Sequence[StripConfig], supplies: Sequence[SupplyConfig]) -> None:
    def check(limit_ma: float, fed: Sequence[StripConfig], where: list[Hashable]) -> None:
        if limit_ma < (least_ma := sum(least_limit_ma(each) for each in fed)):
            raise vol.Invalid(
                Cause(
                    f"is {limit_ma:.0f}, but {sum(each.pixels for each in fed)} pixels need "
                    f"{math.ceil(least_ma)} mA for their faintest white; "
                    "set it to what your supply can give",
                    "weak_supply",
                    needed=math.ceil(least_ma),
                    allowed=round(limit_ma),
                ),
                [*where, "max_current_ma"],
            )

    ids = [each.id for each in strips]
    for supply, fed in supplies_of(strips).items():
        if supply.strip:
            check(supply.max_current_ma, fed, ["strips", ids.index(supply.strip)])
        else:
            check(supply.max_current_ma, fed, ["supplies", supplies.index(supply)])
    for path, wire in located(strips):
        check(wire.max_current_ma, [wire], path)
