"""The keys that say how a strip is reached: by a pin, with a clock wire, or over the network."""

import contextlib
import ipaddress
import math
import re
from dataclasses import replace
from typing import Any

import voluptuous as vol

from edge_agent import checks
from edge_agent.config import chips
from edge_agent.config.broker import is_host
from edge_agent.model.config import TRANSPORTS
from edge_agent.wire.chips import ON_A_BOARD, ClockedChip
from edge_agent.wire.pins import SPI_COMPANIONS
from edge_agent.wire.pixel_format import PixelFormat

OF_A_PIN = ("gpio", "allow_unsteady_clock", "clock_hz", "full_level", "capture")
OF_A_BOARD = ("host", "port", "http_port", "start_channel", "hand_back")


def host(value: Any) -> str:
    """A name or an address, also as a browser shows it."""
    text = value.strip() if isinstance(value, str) else ""
    name = re.sub(r"(?i)^http://", "", text).removesuffix("/").strip("[]")
    if not is_host(name):
        raise vol.Invalid(
            f"expected a name or an address such as wled-roof.local, not {checks.quote(value)}; "
            "port and http_port have keys of their own"
        )
    with contextlib.suppress(ValueError):
        address = ipaddress.ip_address(name)
        if address.is_multicast or address.is_unspecified or name == "255.255.255.255":
            raise vol.Invalid(f"{name} is not the address of one board")
    return name


KEYS: dict[str, checks.Check[Any]] = {
    "output": checks.choice("output", ["auto", *TRANSPORTS]),
    "gpio": chips.gpio,
    "allow_unsteady_clock": checks.boolean,
    "clock_hz": checks.integer(100_000, 100_000_000),
    "full_level": checks.boolean,
    "host": host,
    "port": checks.integer(1, 65535),
    "http_port": checks.integer(1, 65535),
    "start_channel": checks.integer(1, 1 << 24),
    "hand_back": checks.boolean,
}


def complete(given: dict[str, Any]) -> None:
    """Checks a strip's `KEYS` against one another and its chip, and fills in what follows."""
    if "host" in given and given.get("output", "auto") == "auto":
        given["output"] = "ddp"
    output = given.get("output")
    if output == "ddp":
        _on_a_board(given)
    else:
        _refuse(given, OF_A_BOARD, "output: ddp")
    if "chip" not in given:
        raise vol.Invalid('the key "chip" is missing; add it, or the `host` of a board')
    if output != "simulator":
        _refuse(given, ("capture",), "output: simulator")
    if output != "ddp" and isinstance(given["chip"], ClockedChip):
        _with_a_clock(given)
    else:
        _refuse(given, ("clock_hz", "full_level"), "a chip that has a clock wire, such as apa102")


def _refuse(given: dict[str, Any], keys: tuple[str, ...], needed: str) -> None:
    for key in keys:
        if key in given:
            raise vol.Invalid(f"works only with {needed}; remove it", [key])


def _on_a_board(given: dict[str, Any]) -> None:
    """The board puts the colours in its strip's order, and limits its own current."""
    if "host" not in given:
        raise vol.Invalid('the key "host" is missing; add the name or address of the board')
    _refuse(given, ("gpio", "allow_unsteady_clock"), "a strip on one of this computer's pins")
    chip = given.get("chip", ON_A_BOARD)
    order = given.setdefault("order", "RGBW" if PixelFormat(chip.order).whites else "RGB")
    if sorted(order) not in (sorted("RGB"), sorted("RGBW")):
        raise vol.Invalid(f"DDP carries RGB or RGBW, not {checks.quote(order)}", ["order"])
    given["chip"] = replace(chip, order=order, deep=False)
    if "supply" not in given:
        given.setdefault("max_current_ma", math.inf)


def _with_a_clock(given: dict[str, Any]) -> None:
    chip = given["chip"]
    if given.get("output") in ("pio", "ws281x"):
        raise vol.Invalid(f"{chip.name} has a clock wire, so it needs SPI; remove it", ["output"])
    if given.get("gpio", 10) not in SPI_COMPANIONS:
        raise vol.Invalid(
            f"{chip.name} needs the data and clock pins of an SPI bus; "
            "use GPIO 10 for the data, and wire the clock to GPIO 11",
            ["gpio"],
        )
    if not chip.has_level:
        _refuse(given, ("full_level",), "a chip that has a level, such as apa102")
    if (clock_hz := given.pop("clock_hz", chip.clock_hz)) > chip.most_hz:
        raise vol.Invalid(f"{chip.name} takes {chip.most_hz} Hz at most", ["clock_hz"])
    deep = chip.has_level and not given.pop("full_level", False)
    given["chip"] = replace(chip, clock_hz=clock_hz, deep=deep)
