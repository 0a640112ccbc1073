"""Checks what a strip needs of the boot files: both what runs now and what the next boot brings."""

import contextlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from edge_agent.advice import APP_BOOT_PARTITION, either
from edge_agent.errors import PixelwireError
from edge_agent.host.bootfiles import BootFiles
from edge_agent.host.files import read_exactly
from edge_agent.host.findings import Finding
from edge_agent.host.machine import Machine
from edge_agent.host.pin_holders import pin_holders
from edge_agent.host.pio_checks import check_pio
from edge_agent.model.config import StripConfig
from edge_agent.outputs.boards import BOARDS
from edge_agent.outputs.plan import BUFSIZ_WORD, LONGEST_TRANSFER, USE_SPI, Plan
from edge_agent.outputs.plan import plan as plan_strip
from edge_agent.wire.chips import Chip
from edge_agent.wire.pins import SPI_COMPANIONS

REBOOT = ("Reboot:", "  sudo reboot")
_BY_SETUP = ("Or let setup do it:", "  sudo pixelwire setup --only boot")
CLOCK_VARIES = (
    "this Pi's core clock changes with its load, which can turn the strip full white, "
    "past any current limit"
)
_SILENT = ("Core clock", "DMA", "Audio", "Conflict")
_RP1_DMA_BUSES = 4  # it has eight channels, and each enabled bus keeps two
_PWM_OVERLAYS = re.compile(r"pwm(-2chan|-ir-tx)?$|audremap")
_I2S_OVERLAYS = re.compile(r"hifiberry|iqaudio|justboom|allo-|googlevoicehat|i2s-|max98357|rpi-dac")


def check_boot(machine: Machine, strip: StripConfig, plan: Plan) -> Iterator[Finding]:
    boot = machine.boot_files()
    if plan.peripheral == "spi":
        yield _bus(machine, boot, strip, plan)
        if plan.waveform:  # with a clock wire, neither a slower clock nor a pause does harm
            yield _clock(machine, boot, strip)
            yield from _rp1_dma(machine)
        yield _buffer(machine, boot, strip, plan)
    elif plan.peripheral == "pio":
        yield from check_pio(machine, boot, strip.gpio)
    elif plan.peripheral == "pwm":
        yield _audio(machine, boot)
    yield from _rivals(machine, boot, strip, plan)


def hidden_faults(
    strip: StripConfig, strips: Sequence[StripConfig], machine: Machine | None = None
) -> list[Finding]:
    """What could garble a strip on this Pi although its output starts without an error."""
    machine = machine or Machine(Path("/"))
    faults = []
    with contextlib.suppress(PixelwireError):  # such as boot files that only root may read
        for each in check_boot(machine, strip, plan_strip(strip, strips, machine.pi)):
            if each.topic in _SILENT and each.level != "ok":
                faults.append(each)  # noqa: PERF401 - those found before an error count
    return faults


def clock_refusal(machine: Machine, strip: StripConfig) -> str | None:
    """Why nothing may be sent to this strip, with the remedy; on one line, for any reader."""
    timed_by_spi = isinstance(strip.chip, Chip) and strip.pins and strip.gpio in SPI_COMPANIONS
    if not timed_by_spi or machine.clock.steady is not False or strip.allow_unsteady_clock:
        return None
    boot, lines = machine.boot_files(), machine.clock.lines
    if machine.clock.outdated:
        return f"{_outdated(boot)}; reboot the Pi"
    add = f"add {' and '.join(lines)}{', each on a line of its own,' if lines[1:] else ''} to"
    if not boot.is_readable():
        remedy = (
            f"{add} a last [all] section of config.txt on the boot partition, and reboot the Pi"
        )
    elif all(map(boot.has, lines)):
        remedy = f"reboot the Pi, as {boot.config_txt} already has {' and '.join(lines)}"
    else:
        remedy = (
            f"{add} a last [all] section of {boot.config_txt} "
            "(or run: sudo pixelwire setup --only boot), and reboot the Pi"
        )
    return f"nothing is sent, because {CLOCK_VARIES}; {remedy}"


def _config_txt(path: Path | str) -> str:
    return either(str(path), app=f"config.txt on {APP_BOOT_PARTITION}")


def _add(boot: BootFiles, lines: Sequence[str]) -> None:
    for line in lines:
        boot.add(line)


def _lacking(topic: str, message: str, boot: BootFiles, lines: Sequence[str]) -> Finding:
    if not (missing := [line for line in lines if not boot.has(line)]):
        return Finding("problem", topic, f"{message}; {boot.config_txt} is already right", REBOOT)
    fix = (
        f"Add this at the end of {boot.config_txt}, and reboot:",
        *(f"  {line}" for line in ["[all]", *missing]),
        *_BY_SETUP,
    )
    return Finding("problem", topic, message, fix, partial(_add, lines=missing))


def _bus(machine: Machine, boot: BootFiles, strip: StripConfig, plan: Plan) -> Finding:
    device, lines = plan.devices[0], plan.enable_lines
    if machine.path(device).exists():
        return Finding("ok", "SPI", f"{device} is there")
    if all(map(boot.has, lines)):
        # The kernel leaves out a bus when another driver has one of its pins.
        pins = sorted((strip.gpio, *SPI_COMPANIONS[strip.gpio]))
        holders = [line for line in pin_holders(boot, pins) if line not in lines]
        if holders or boot.changed_since_boot() is False:
            overlays = (f"dtoverlay={name}" for name in boot.overlays() if name)
            suspects = list(holders) or [line for line in overlays if line not in lines]
            message = (
                f"{boot.config_txt} switches the bus on, yet there is no {device}: "
                f"{' or '.join(suspects) or 'another driver'} may hold one of its pins "
                f"(GPIO {', '.join(map(str, pins))})"
            )
            fix = (
                "Remove what holds it and reboot, or use another pin. The kernel names it:",
                "  sudo dmesg | grep -i -e spi -e pinctrl",
            )
            return Finding("problem", "SPI", message, fix)
    return _lacking("SPI", f"the bus is off, so there is no {device}", boot, lines)


def _buffer(machine: Machine, boot: BootFiles, strip: StripConfig, plan: Plan) -> Finding:
    assert machine.pi
    message = f"a frame takes {plan.frame_bytes} bytes, and the SPI buffer has {machine.pi.bufsiz}"
    where = "in place of the spidev.bufsiz" if boot.bufsiz() else "after a space at the end"
    fix = (
        f"Put this {where} of the one line in {boot.cmdline_txt}, and reboot:",
        f"  {BUFSIZ_WORD}",
    )
    edit = partial(BootFiles.set_bufsiz, size=int(BUFSIZ_WORD.partition("=")[2]))
    if not plan.bufsiz_problem:
        roomy = plan_strip(strip, [strip], replace(machine.pi, bufsiz=LONGEST_TRANSFER))
        now_ns, best_ns = (min(each.margins_ns.values(), default=0) for each in (plan, roomy))
        if now_ns >= min(best_ns, best_ns / 2):
            return Finding("ok", "bufsiz", message)
        message = (
            f"to fit the SPI buffer's {machine.pi.bufsiz} bytes, the waveform has a margin of "
            f"{now_ns:.0f} ns where it could have {best_ns:.0f}"
        )
        if (boot.bufsiz() or 0) >= roomy.frame_bytes:
            return Finding("warning", "bufsiz", message, REBOOT)
        return Finding("warning", "bufsiz", message, (*fix, *_BY_SETUP), edit)
    if (boot.bufsiz() or 0) >= plan.frame_bytes:
        return Finding(
            "problem", "bufsiz", f"{message}; {boot.cmdline_txt} is already right", REBOOT
        )
    return Finding("problem", "bufsiz", message, (*fix, *_BY_SETUP), edit)


def _clock(machine: Machine, boot: BootFiles, strip: StripConfig) -> Finding:
    topic, clock = "Core clock", machine.clock
    if clock.steady:
        held = f"held at {clock.mhz} MHz" if clock.mhz else "SPI has a steady clock on this board"
        return Finding("ok", topic, held)
    if strip.allow_unsteady_clock:
        seems = "is not known to be steady" if clock.steady is None else "seems to vary"
        return Finding("ok", topic, f"{seems}, but allow_unsteady_clock takes that risk")
    if clock.outdated:
        return Finding("problem", topic, _outdated(boot), REBOOT)
    if clock.steady is None:
        message = (
            "neither config.txt nor /dev/vcio tells whether the core clock is steady, and if it "
            "is not, the strip can turn full white, past any current limit"
        )
        fix = (
            f"See that {_config_txt('config.txt')} has {' and '.join(clock.lines)}, and then set "
            "`allow_unsteady_clock: true` on the strip to end this warning.",
        )
        return Finding("warning", topic, message, fix)
    message = "the SPI clock follows the load, which turns the strip white, so nothing is sent"
    if not boot.is_readable():
        where = "Add this at the end of config.txt on the boot partition, and reboot:"
        return Finding("problem", topic, message, (where, *(f"  {line}" for line in clock.lines)))
    return _lacking(topic, message, boot, clock.lines)


def _outdated(boot: BootFiles) -> str:
    return (
        "nothing is sent, because the firmware cannot be asked whether the core clock is steady, "
        f"and {boot.config_txt} may have changed since the boot"
    )


def _rp1_dma(machine: Machine) -> Iterator[Finding]:
    """A Pi 5's buses share their DMA channels, and one that finds none free goes without."""
    assert machine.pi
    if machine.pi.board is not BOARDS["pi5"]:
        return
    enabled = sum(machine.path(bus.device).exists() for bus in machine.pi.board.buses.values())
    if enabled > _RP1_DMA_BUSES:
        message = (
            f"{enabled} SPI buses are on, but at most {_RP1_DMA_BUSES} get DMA, "
            "so a strip on one of them may flicker"
        )
        fix = ("Chain two strips on one pin, as segments, and switch the spare bus off.",)
        yield Finding("warning", "DMA", message, fix)
    if read_exactly(machine.path("/proc/sys/kernel/osrelease")).startswith("6.1."):
        message = "on a Pi 5, kernel 6.1 can leave DMA for only three SPI buses, and has timeouts"
        upgrade = ("Upgrade it, and reboot:", "  sudo apt update && sudo apt full-upgrade")
        yield Finding("warning", "DMA", message, upgrade)


def _silence(boot: BootFiles) -> None:
    boot.switch_off("audio")
    boot.blacklist_audio()


def _audio(machine: Machine, boot: BootFiles) -> Finding:
    loaded = machine.path("/sys/module/snd_bcm2835").exists()
    blacklisted, switched_on = boot.audio_is_blacklisted(), boot.parameter_is_on("audio")
    if not loaded and (blacklisted or not switched_on):
        return Finding("ok", "Audio", "onboard audio is off, so PWM is free")
    message = "onboard audio shares PWM with the strip, which makes it flicker"
    if blacklisted and not switched_on:
        return Finding("problem", "Audio", f"{message}; the files are already right", REBOOT)
    fix = (
        f"Remove any dtparam=audio=on from {boot.config_txt}, run this, and reboot:",
        f"  echo 'blacklist snd_bcm2835' | sudo tee {boot.blacklist}",
        *_BY_SETUP,
    )
    return Finding("problem", "Audio", message, fix, _silence)


def _rivals(machine: Machine, boot: BootFiles, strip: StripConfig, plan: Plan) -> Iterator[Finding]:
    """Other uses of the same hardware. Somebody wanted those, so setup leaves them alone."""
    lines: list[str] = []
    parameter = None
    if plan.peripheral == "pwm":
        lines = [f"dtoverlay={name}" for name in boot.overlays() if _PWM_OVERLAYS.match(name)]
    elif plan.peripheral == "pcm":
        lines = [f"dtoverlay={name}" for name in boot.overlays() if _I2S_OVERLAYS.match(name)]
        parameter = "i2s"
    elif plan.peripheral == "spi" and strip.gpio == 2:
        parameter = "i2c_arm"
    elif plan.peripheral == "spi" and strip.gpio == 14:
        lines = ["enable_uart=1"] if boot.has("enable_uart=1") else []
        parameter = "uart0"
    if parameter and boot.parameter_is_on(parameter):
        lines.append(f"dtparam={parameter}=on")
    for line in lines:
        fix = (f"Remove that line from {boot.config_txt} and reboot, or {USE_SPI}.",)
        yield Finding("problem", "Conflict", f"{line} takes what GPIO {strip.gpio} needs", fix)
    if plan.peripheral == "spi":
        bus = plan.devices[0].removeprefix("/dev/spidev").partition(".")[0]
        for link in sorted(machine.path("/sys/bus/spi/devices").glob(f"spi{bus}.*/driver")):
            if (driver := link.resolve().name) != "spidev":
                message = f"{driver} uses SPI{bus} too, and the strip takes its data for colours"
                file = _config_txt(boot.config_txt)
                fix = (f"Remove its dtoverlay from {file}, or use another pin.",)
                yield Finding("problem", "Conflict", message, fix)
