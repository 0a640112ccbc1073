"""Finds whether the core clock, which SPI divides up to Pi 4, is steady. Gives facts, no advice.

The SPI driver is told the clock's highest rate once. Whenever the clock is slower than that,
pulses are longer, and chips read every 0 as a 1.
"""

import re
from dataclasses import dataclass
from functools import cache

from edge_agent.host.bootfiles import BootFiles
from edge_agent.host.firmware import Firmware
from edge_agent.outputs.boards import BOARDS, Pi

_4KP60_MHZ = 550  # what a Pi 4 needs for that video mode
# Bluetooth takes the full UART on these, which leaves the mini UART for the console.
_WITH_BLUETOOTH = re.compile(r"Zero W|Zero 2|Pi [34]|Compute Module 4(?!S)")
_BLUETOOTH_MOVED = re.compile(r"(pi3-)?(disable|miniuart)-bt")


@dataclass(frozen=True, kw_only=True)
class CoreClock:
    steady: bool | None  # None: nothing tells
    mhz: int | None = None  # where it is held
    lines: tuple[str, ...] = ()  # for config.txt: they would hold it
    outdated: bool = False  # the file would hold it, but may be newer than the boot


def find_core_clock(
    pi: Pi | None, firmware: Firmware, boot: BootFiles, *, edited: bool
) -> CoreClock:
    """The firmware counts for more than config.txt, which may have changed since the boot.

    With `edited`, it is known to have: the clock varied, and lines were added to hold it.
    """
    if not (pi and pi.board.core_mhz):
        return CoreClock(steady=True)
    has_file, booted = boot.is_readable(), cache(firmware.setting)

    def setting(key: str) -> int:
        if (value := booted(key)) is not None:
            return value
        written = boot.value(key) if has_file else None
        return int(written) if written and written.isdecimal() else 0

    floor_mhz = _4KP60_MHZ if pi.board is BOARDS["pi4"] and setting("hdmi_enable_4kp60") else 0
    reported = firmware.core_mhz()
    idle_mhz, busy_mhz = reported or (
        setting("core_freq_min") or setting("gpu_freq_min") or pi.board.core_mhz[0],
        max(setting("core_freq") or setting("gpu_freq") or pi.board.core_mhz[1], floor_mhz),
    )
    wanted_mhz = floor_mhz or pi.board.spi_source_hz // 1_000_000
    lines: tuple[str, ...] = (f"core_freq={wanted_mhz}",)
    if {idle_mhz, pi.board.core_mhz[0]} != {wanted_mhz}:
        lines += (f"core_freq_min={wanted_mhz}",)

    firmware_tells = reported or booted("core_freq")
    if not firmware_tells and (edited or not has_file):
        return CoreClock(steady=False if edited else None, lines=lines)
    held = CoreClock(steady=True, mhz=busy_mhz)
    if not firmware_tells and boot.changed_since_boot():
        held = CoreClock(steady=False, mhz=busy_mhz, outdated=True)
    if idle_mhz >= busy_mhz or setting("force_turbo") or setting("core_freq_fixed"):
        return held
    # The mini UART's baud rate comes from this clock too, so the firmware holds it for that.
    if setting("enable_uart") and _WITH_BLUETOOTH.search(pi.model):
        if not has_file:
            return CoreClock(steady=None, lines=lines)
        if not any(map(_BLUETOOTH_MOVED.fullmatch, boot.overlays())):
            return held
    return CoreClock(steady=False, lines=lines)
