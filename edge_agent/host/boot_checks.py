"""Checks what a strip needs of the boot files: both what runs now and what the next boot brings."""

import contextlib
import re
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from edge_agent.config.model import StripConfig
from edge_agent.errors import PixelwireError
from edge_agent.host.bootfiles import BootFiles
from edge_agent.host.findings import Finding
from edge_agent.host.machine import Machine
from edge_agent.outputs.plan import BUFSIZ_WORD, LONGEST_TRANSFER, USE_SPI, Plan
from edge_agent.outputs.plan import plan as plan_strip
from edge_agent.wire.encoder import transfer_bytes
from edge_agent.wire.solver import solve_spi

# Made when setup changes the clock, and gone after a reboot like everything in /run.
CLOCK_CHANGED = "/run/pixelwire-clock-changed"
REBOOT = ("Reboot:", "  sudo reboot")
_BY_SETUP = ("Or let setup do it:", "  sudo pixelwire setup --only boot")
_SILENT = ("Core clock", "Audio", "Conflict")
_PWM_OVERLAYS = re.compile(r"pwm(-2chan|-ir-tx)?$|audremap")
_I2S_OVERLAYS = re.compile(r"hifiberry|iqaudio|justboom|allo-|googlevoicehat|i2s-|max98357|rpi-dac")


def check_boot(machine: Machine, strip: StripConfig, plan: Plan) -> Iterator[Finding]:
    boot = machine.boot_files()
    if plan.peripheral == "spi":
        yield _bus(machine, boot, plan)
        yield _buffer(machine, boot, strip, plan)
        yield _clock(machine, boot, plan)
    elif plan.peripheral == "pwm":
        yield _audio(machine, boot)
    yield from _rivals(machine, boot, strip, plan)


def hidden_faults(strip: StripConfig, strips: Sequence[StripConfig]) -> list[Finding]:
    """What would garble a strip on this Pi although its output starts without an error."""
    machine = Machine(Path("/"))
    with contextlib.suppress(PixelwireError):
        if machine.pi and machine.boot_files().config_txt.exists():  # a container has none
            found = check_boot(machine, strip, plan_strip(strip, strips, machine.pi))
            return [each for each in found if each.topic in _SILENT and each.level == "problem"]
    return []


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


def _bus(machine: Machine, boot: BootFiles, plan: Plan) -> Finding:
    device = plan.devices[0]
    if machine.path(device).exists():
        return Finding("ok", "SPI", f"{device} is there")
    return _lacking("SPI", f"the bus is off, so there is no {device}", boot, plan.enable_lines)


def _buffer(machine: Machine, boot: BootFiles, strip: StripConfig, plan: Plan) -> Finding:
    assert machine.pi
    message = f"a frame takes {plan.frame_bytes} bytes, and the SPI buffer has {machine.pi.bufsiz}"
    where = "in place of the spidev.bufsiz" if boot.bufsiz() else "after a space at the end"
    fix = (
        f"Put this {where} of the one line in {boot.cmdline_txt}, and reboot:",
        f"  {BUFSIZ_WORD}",
    )
    if not plan.bufsiz_problem:
        widest = solve_spi(strip.chip, machine.pi.board.spi_source_hz)
        now_ns, best_ns = plan.waveform.margin_ns(strip.chip), widest.margin_ns(strip.chip)
        wanted_bytes = transfer_bytes(strip.chip, widest, strip.pixels)
        if plan.output != "spi" or not 0 <= 2 * now_ns < best_ns or wanted_bytes > LONGEST_TRANSFER:
            return Finding("ok", "bufsiz", message)
        message = (
            f"to fit the SPI buffer's {machine.pi.bufsiz} bytes, the waveform has a margin of "
            f"{now_ns:.0f} ns where it could have {best_ns:.0f}"
        )
        pending = (boot.bufsiz() or 0) >= wanted_bytes
        return Finding("warning", "bufsiz", message, REBOOT if pending else fix)
    if (boot.bufsiz() or 0) >= plan.frame_bytes:
        return Finding(
            "problem", "bufsiz", f"{message}; {boot.cmdline_txt} is already right", REBOOT
        )
    edit = partial(BootFiles.set_bufsiz, size=int(BUFSIZ_WORD.partition("=")[2]))
    return Finding("problem", "bufsiz", message, (*fix, *_BY_SETUP), edit)


def _clock(machine: Machine, boot: BootFiles, plan: Plan) -> Finding:
    topic, lines = "Core clock", plan.core_lines
    if not lines:
        return Finding("ok", topic, "SPI has a steady clock on this board")
    # The firmware's answer counts for more than the file, which may have changed since the boot.
    answers = [machine.run("vcgencmd", "get_config", line.partition("=")[0]) for line in lines]
    running = tuple(answer.stdout.strip() for answer in answers)
    if all(re.fullmatch(r"\w+=[1-9]\d*", line) for line in running):
        steady = running == lines
    else:
        steady = all(map(boot.has, lines)) and not machine.path(CLOCK_CHANGED).exists()
    if steady:
        return Finding("ok", topic, f"held at {lines[0].partition('=')[2]} MHz")
    if (boot.value("hdmi_enable_4kp60") or "0") != "0" and all(map(boot.has, lines)):
        fix = (f"Remove hdmi_enable_4kp60 from {boot.config_txt}, and reboot.",)
        return Finding("problem", topic, "4K video at 60 Hz raises the SPI clock", fix)
    return _lacking(
        topic, "the SPI clock follows the load, which turns the strip white", boot, lines
    )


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
                fix = (f"Remove its dtoverlay from {boot.config_txt}, or use another pin.",)
                yield Finding("problem", "Conflict", message, fix)
