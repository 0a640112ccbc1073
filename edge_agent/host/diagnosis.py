"""Everything that `pixelwire doctor` checks, section by section."""

import importlib.util
import math
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from edge_agent.config.relay import relays_of
from edge_agent.config.remote import Effective
from edge_agent.errors import BrokerError, ConfigError, OutputError
from edge_agent.host.access_checks import check_devices, check_service_access
from edge_agent.host.board_checks import check_board
from edge_agent.host.boot_checks import check_boot
from edge_agent.host.effective import in_effect
from edge_agent.host.findings import Finding, from_message
from edge_agent.host.machine import Machine
from edge_agent.host.relay_checks import check_relay
from edge_agent.host.service import Service, find_service
from edge_agent.host.sound_checks import check_sound
from edge_agent.host.spi_timing import time_spi
from edge_agent.model.config import Config, StripConfig, supplies_of
from edge_agent.model.current import worst_case_ma
from edge_agent.mqtt.client import check_login
from edge_agent.mqtt.limits import Limits
from edge_agent.outputs.plan import Plan, plan
from edge_agent.wire.chips import ClockedChip
from edge_agent.wire.pins import SPI_COMPANIONS, describe

SMOOTH_FPS = 30
# Supplies run hot and sag at their rating, and the estimate of the current is only that.
SUPPLY_SHARE = 0.8
_LOW_VOLTAGE_OR_THROTTLED = 0x50005  # now, or at some time since the boot


def diagnose(machine: Machine, path: Path) -> Iterator[tuple[str, list[Finding]]]:
    """Titles with their findings. It changes nothing, so the agent can run on."""
    findings = list(_board(machine))
    try:
        effective = in_effect(machine, path)
    except ConfigError as error:
        yield "This computer", [*findings, _bad_config(path, error)]
        return
    yield "This computer", [*findings, Finding("ok", "Config", str(path))]
    config, service = effective.config, find_service(machine, path)
    plans = []
    for light, strip in [(each, wire) for each in config.strips for wire in each.wires]:
        try:
            plans.append(planned := plan(strip, config.strips, machine.pi))
        except OutputError as error:
            findings = [from_message("problem", "Pin", str(error))]
        else:
            findings = [
                *(check_board(strip.outputs[0], config.wires) if strip.host else ()),
                *_pin(strip, planned),
                *check_boot(machine, strip, planned),
                *check_devices(machine, service, planned),
                *(() if planned.output != "ws281x" else _library()),
                *_timing(planned),
                _rate(strip, planned),
            ]
            if machine.pi and machine.root == Path("/"):  # not a copy of a Pi's files
                findings += time_spi(machine.pi, strip.outputs[0], planned, config.strips)
        if strip is light.wires[0]:
            findings += _edits(effective, light)
            findings += [Finding("ok", "Map", light.map_note)] if light.map_note else []
        for relay in relays_of(strip):
            findings += check_relay(machine, service, relay)
        findings.append(_current([strip], strip.max_current_ma))
        yield f"{strip.name}: {strip.pixels} x {strip.chip.name}", findings
    yield from _shared_limits(config.strips)
    if config.sound:
        yield "Sound", list(check_sound(machine, service, config))
    if service:
        yield "Service", [*check_service_access(machine, service, config, plans), *_state(service)]
    yield "Broker", list(_broker(config))


def _shared_limits(strips: Sequence[StripConfig]) -> Iterator[tuple[str, list[Finding]]]:
    for light in strips:
        if light.split:
            yield f"{light.name}, all outputs", [_current(light.split, light.max_current_ma)]
    for supply, fed in supplies_of(strips).items():
        if not supply.strip:
            yield f"Supply {supply.name}", [_current(fed, supply.max_current_ma)]


def _edits(effective: Effective, strip: StripConfig) -> Iterator[Finding]:
    if keys := effective.edited(strip.id):
        yield Finding("ok", "Settings", f"set from Home Assistant: {', '.join(keys)}")
    for key, reason in effective.set_aside(strip.id).items():
        yield Finding("warning", "Settings", f"{key} from Home Assistant is set aside: {reason}")


def _board(machine: Machine) -> Iterator[Finding]:
    if not machine.pi:
        yield Finding(
            "ok", "Board", "not a Raspberry Pi, so strips are on the network or simulated"
        )
        return
    yield Finding("ok", "Board", machine.pi.model)
    flags = re.search(r"=0x([0-9a-f]+)", machine.run("vcgencmd", "get_throttled").stdout)
    if flags and int(flags[1], 16) & _LOW_VOLTAGE_OR_THROTTLED:
        message = "low voltage or heat has slowed this Pi, which upsets the strip's timing"
        fix = ("Give the Pi a supply of its own, apart from the strip's, and some cooling.",)
        yield Finding("warning", "Power", message, fix)


def _bad_config(path: Path, error: ConfigError) -> Finding:
    try:
        path.open("rb").close()
    except FileNotFoundError:
        fix = ("Name yours with --config, or make one:", "  sudo pixelwire setup")
        return Finding("problem", "Config", f"there is no {path}", fix)
    except PermissionError:
        fix = ("Run:", "  sudo pixelwire doctor")
        return Finding("problem", "Config", f"only its owner may read {path}", fix)
    except OSError:
        pass
    return from_message("problem", "Config", str(error))


def _pin(strip: StripConfig, planned: Plan) -> Iterator[Finding]:
    if planned.output == "simulator":
        yield Finding("ok", "Pin", "none: the strip is simulated")
    if not planned.peripheral:
        return
    by = planned.peripheral.upper() + (" through rpi_ws281x" if planned.output == "ws281x" else "")
    yield Finding("ok", "Pin", f"{describe(strip.gpio)}, {by}")
    if isinstance(strip.chip, ClockedChip):
        clock = describe(SPI_COMPANIONS[strip.gpio][-1])
        yield Finding("ok", "Clock", f"{clock}, at up to {strip.chip.clock_hz / 1e6:g} MHz")


def _library() -> Iterator[Finding]:
    if importlib.util.find_spec("_rpi_ws281x") is None:
        fix = (
            "Run this again in the checkout (with pip, install the extra pixelwire[ws281x]):",
            "  sudo scripts/install",
        )
        yield Finding("problem", "Library", "rpi_ws281x is not installed", fix)


def _timing(planned: Plan) -> Iterator[Finding]:
    if planned.timing_warning:
        cause, _, remedy = planned.timing_warning.rpartition(". ")
        yield Finding("warning", "Timing", cause, (remedy,))
    elif margins := planned.margins_ns:
        figure = min(margins, key=margins.__getitem__)
        least = f"the least margin is {margins[figure]:.0f} ns ({figure})"
        yield Finding("ok", "Timing", f"inside the chip's windows; {least}")


def _rate(strip: StripConfig, planned: Plan) -> Finding:
    fps = 1 / planned.frame_s
    message = f"the wire carries up to {math.floor(fps)} frames a second"
    if fps >= min(SMOOTH_FPS, strip.max_fps or SMOOTH_FPS):
        return Finding("ok", "Frame rate", message)
    faster = "raise `clock_hz` or " if isinstance(strip.chip, ClockedChip) else ""
    fix = (
        f"For {SMOOTH_FPS}, {faster}split the strip over {math.ceil(SMOOTH_FPS / fps)} pins; "
        f"or accept the rate with `max_fps: {max(1, math.floor(fps))}`.",
    )
    return Finding("warning", "Frame rate", f"{message}, so effects will look jerky", fix)


def _current(strips: Sequence[StripConfig], limit_ma: float) -> Finding:
    worst_ma = math.ceil(round(sum(map(worst_case_ma, strips)), 3))
    if limit_ma == math.inf:
        return Finding("ok", "Current", f"at most {worst_ma} mA, which the board limits itself")
    if worst_ma <= limit_ma:
        return Finding(
            "ok", "Current", f"at most {worst_ma} mA, within the limit of {limit_ma:.0f}"
        )
    amperes = math.ceil(worst_ma / SUPPLY_SHARE / 100) / 10
    message = f"full white would draw {worst_ma} mA, so the limit of {limit_ma:.0f} will dim it"
    fix = (
        f"Dimming does no harm. For full brightness, use a supply and wires good for {amperes:g} A "
        f"and set `max_current_ma: {worst_ma}`.",
    )
    return Finding("warning", "Current", message, fix)


def _state(service: Service) -> Iterator[Finding]:
    if not service.is_enabled():
        fix = ("Run:", "  sudo systemctl enable pixelwire")
        yield Finding("warning", "Service", "does not start at boot", fix)
    state = service.state()
    if state == "active":
        yield Finding("ok", "Service", "running")
    elif state in ("activating", "failed"):
        fix = ("Mend any problem above. Its log gives the cause:", "  journalctl -u pixelwire -e")
        yield Finding("problem", "Service", "has not managed to start", fix)
    else:
        fix = ("When no problem is left, run:", "  sudo systemctl start pixelwire")
        yield Finding("warning", "Service", "stopped", fix)


def _broker(config: Config) -> Iterator[Finding]:
    try:
        limits = check_login(config.mqtt)
    except BrokerError as error:
        yield from_message("problem", "Login", str(error))
        return
    who = f" as {config.mqtt.username}" if config.mqtt.username else ""
    yield Finding("ok", "Login", f"{config.mqtt.host}:{config.mqtt.port} lets us in{who}")
    yield from check_limits(limits)


def check_limits(limits: Limits) -> Iterator[Finding]:
    if not limits.qos:
        yield Finding("ok", "Limits", "the broker allows only QoS 0, so the agent keeps to that")
    for level, message in limits.shortcomings():
        yield from_message(level, "Limits", message)
