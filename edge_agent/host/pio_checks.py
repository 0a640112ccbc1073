"""Checks what a strip on a Pi 5's PIO needs, without opening the device."""

import re
from collections.abc import Iterator

from edge_agent.host.bootfiles import BootFiles
from edge_agent.host.files import read_exactly
from edge_agent.host.findings import Finding
from edge_agent.host.machine import Machine
from edge_agent.host.pin_holders import pin_holders
from edge_agent.outputs.devices import PIO_DEVICE
from edge_agent.outputs.plan import USE_SPI

_FIRST_KERNEL = (6, 6, 62)
_DMA_CHANNELS = 8  # of which each SPI bus keeps two


def check_pio(machine: Machine, boot: BootFiles, gpio: int) -> Iterator[Finding]:
    yield _device(machine)
    assert machine.pi
    buses = sum(machine.path(bus.device).exists() for bus in machine.pi.board.buses.values())
    if 2 * buses >= _DMA_CHANNELS:
        message = f"{buses} SPI buses are on, which leaves no DMA channel for PIO"
        remedy = f"Switch one off in {boot.config_txt}, and give its strip `output: pio`."
        yield Finding("problem", "DMA", message, (remedy,))
    # The driver would take the pin from its holder without a word.
    for line in pin_holders(boot, [gpio]):
        fix = (f"Move the strip to a free pin, or remove that line from {boot.config_txt}.",)
        yield Finding("problem", "Conflict", f"{line} takes GPIO {gpio}", fix)


def _device(machine: Machine) -> Finding:
    if machine.path(PIO_DEVICE).exists():
        return Finding("ok", "PIO", f"{PIO_DEVICE} is there; this output is experimental")
    release = read_exactly(machine.path("/proc/sys/kernel/osrelease")).strip()
    if tuple(map(int, re.findall(r"\d+", release)[:3])) < _FIRST_KERNEL:
        cause = f"kernel {release} is older than {'.'.join(map(str, _FIRST_KERNEL))}"
        commands = ["sudo apt update && sudo apt full-upgrade"]
    else:
        cause = "the boot EEPROM is too old to start it, most likely"
        commands = ["sudo apt update && sudo apt full-upgrade", "sudo rpi-eeprom-update -a"]
    fix = ("Run this, and reboot:", *(f"  {each}" for each in commands), f"Or {USE_SPI}.")
    return Finding("problem", "PIO", f"there is no {PIO_DEVICE}: {cause}", fix)
