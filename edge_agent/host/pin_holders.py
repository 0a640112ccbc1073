"""Which lines of config.txt give a pin to some driver. It knows the usual ones, not all."""

import re
from collections.abc import Collection, Iterator

from edge_agent.host.bootfiles import BootFiles
from edge_agent.outputs.boards import BOARDS
from edge_agent.wire.pins import SPI_COMPANIONS

_BY_LINE = {
    "dtparam=i2c_arm=on": (2, 3),
    "dtparam=i2s=on": (18, 19, 20, 21),
    "enable_uart=1": (14, 15),
}
_BY_BUS = {
    bus.config_lines[-1]: (gpio, *SPI_COMPANIONS[gpio])
    for board in BOARDS.values()
    for gpio, bus in board.buses.items()
}
# An overlay's pins, unless its parameters name others.
_BY_OVERLAY = {
    "w1-gpio": (4,),
    "w1-gpio-pullup": (4,),
    "gpio-fan": (12,),
    "gpio-ir": (18,),
    "gpio-ir-tx": (18,),
    "gpio-poweroff": (26,),
    "gpio-shutdown": (3,),
    "pps-gpio": (18,),
    "pwm": (18,),
    "pwm-2chan": (18, 19),
}


def pin_holders(boot: BootFiles, pins: Collection[int]) -> list[str]:
    return [line for line, held in _held(boot) if any(pin in pins for pin in held)]


def _held(boot: BootFiles) -> Iterator[tuple[str, tuple[int, ...]]]:
    yield from ((line, pins) for line, pins in _BY_LINE.items() if boot.has(line))
    for overlay in boot.overlays_with_parameters():
        named = tuple(map(int, re.findall(r",\w*(?:pin2?|gpio)=(\d+)", overlay)))
        usual = _BY_OVERLAY.get(overlay.split(",")[0].removesuffix("-pi5"), ())
        yield f"dtoverlay={overlay}", named or usual
    if boot.has("dtparam=spi=on") and "spi0-1cs" not in boot.overlays():
        yield "dtparam=spi=on", (7,)  # its second chip select
    yield from ((line, pins) for line, pins in _BY_BUS.items() if boot.has(line))
