"""What the boot files of Home Assistant OS lack. An app can neither read nor change them."""

from collections.abc import Sequence

from edge_agent.advice import APP_BOOT_PARTITION
from edge_agent.host.boot_checks import CLOCK_VARIES, clock_refusal
from edge_agent.host.machine import Machine
from edge_agent.model.config import StripConfig
from edge_agent.outputs.plan import BUFSIZ_WORD, LONGEST_TRANSFER, plan


def boot_refusal(machine: Machine, strip: StripConfig, strips: Sequence[StripConfig]) -> str | None:
    """Why the strip cannot be driven, and the lines for every strip, so that one edit will do."""
    own = plan(strip, strips, machine.pi)
    if own.peripheral != "spi":
        return None
    causes = [
        f"SPI is off for GPIO {strip.gpio}, so there is no {device}"
        for device in own.devices
        if not machine.path(device).exists()
    ]
    if clock_refusal(machine, strip):
        causes.append(CLOCK_VARIES)
    if own.bufsiz_problem:
        causes.append(f"a frame of {strip.pixels} pixels does not fit the kernel's SPI buffer")
    if not causes:
        return None
    remedy = " ".join(_edits(machine, strips))
    return (
        f"{', and '.join(causes)}; edit {APP_BOOT_PARTITION}, as the app's Documentation tab "
        f"describes. {remedy} Then reboot the whole Pi, not only Home Assistant"
    )


def _edits(machine: Machine, strips: Sequence[StripConfig]) -> list[str]:
    assert machine.pi
    lines = [
        line
        for each in (plan(strip, strips, machine.pi) for strip in strips)
        if not all(machine.path(device).exists() for device in each.devices)
        for line in each.enable_lines
    ]
    if not all(each.allow_unsteady_clock for each in strips):
        lines += machine.clock.lines
    edits = []
    if lines:
        listed = ", ".join(f"`{line}`" for line in dict.fromkeys(["[all]", *lines]))
        edits.append(f"At the end of config.txt add these, each on a line of its own: {listed}.")
    if machine.pi.bufsiz < LONGEST_TRANSFER:
        edits.append(
            f"At the end of the one line in cmdline.txt add a space and `{BUFSIZ_WORD}`, "
            "and keep the rest of that line."
        )
    return edits
