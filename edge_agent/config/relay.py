"""The `relay` of a strip or a supply, and pins that a relay cannot have."""

from collections.abc import Hashable, Sequence
from typing import Any

import voluptuous as vol

from edge_agent import checks
from edge_agent.config.chips import gpio
from edge_agent.config.outputs import located
from edge_agent.model.config import Hardware, RelayConfig, StripConfig, SupplyConfig, wires_of

_keys = checks.section(
    {
        "gpio": gpio,
        "active_low": checks.boolean,
        "on_delay": checks.number(0, 10),
        "off_delay": checks.number(1, 3600),  # any shorter, and a blink would wear the contacts
    },
    required=["gpio"],
)


def relay(value: Any) -> RelayConfig:
    """`{gpio: 17, ...}`, or the pin alone."""
    given: dict[str, Any] = _keys(value) if isinstance(value, dict) else {"gpio": gpio(value)}
    return RelayConfig(**{key.replace("_delay", "_delay_s"): each for key, each in given.items()})


def relays_of(strip: Hardware) -> tuple[RelayConfig, ...]:
    """The relays that must be closed for the strip to have power: its supply's, and its own."""
    named = (strip.supply.relay if strip.supply else None, strip.relay)
    return tuple(dict.fromkeys(filter(None, named)))


def check_relays(strips: Sequence[StripConfig], supplies: Sequence[SupplyConfig]) -> None:
    """A pin that is named twice is one relay, so it must be described alike."""
    places: list[tuple[list[Hashable], StripConfig | SupplyConfig]] = [
        *((["supplies", index, "relay"], each) for index, each in enumerate(supplies)),
        *(([*path, "relay"], wire) for path, wire in located(strips)),
    ]
    first: dict[int, StripConfig | SupplyConfig] = {}
    for where, owner in places:
        if not owner.relay:
            continue
        pin = owner.relay.gpio
        if (other := first.setdefault(pin, owner)).relay != owner.relay:
            raise vol.Invalid(
                f"GPIO {pin} is also the relay of {checks.quote(other.name)}, with other "
                "settings; make them the same, or use another pin",
                where,
            )
        for strip in wires_of(strips):
            if pin in strip.pins:
                role = "drives" if pin == strip.gpio else "belongs to the SPI bus of"
                raise vol.Invalid(
                    f"GPIO {pin} {role} {checks.quote(strip.name)}; "
                    "move the relay to a free pin, such as GPIO 17, 22 or 27",
                    where,
                )
