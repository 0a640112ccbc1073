"""Checks what a relay needs, without touching its pin."""

import importlib.util
from collections.abc import Iterator

from edge_agent.host.access_checks import check_access
from edge_agent.host.findings import Finding, from_message
from edge_agent.host.machine import Machine
from edge_agent.host.pin_holders import pin_holders
from edge_agent.host.service import Service
from edge_agent.model.config import RelayConfig
from edge_agent.outputs.relay_pin import NO_CHIP, NO_LIBRARY
from edge_agent.wire.pins import describe

_LAST_PULLED_UP = 8  # from power-on, GPIO 0 to 8 are pulled up and the others down


def check_relay(machine: Machine, service: Service | None, relay: RelayConfig) -> Iterator[Finding]:
    gpio = relay.gpio
    if not machine.pi:
        yield Finding("ok", "Relay", "simulated, as this is not a Raspberry Pi")
        return
    level = "low" if relay.active_low else "high"
    yield Finding("ok", "Relay", f"{describe(gpio)}, closed while the pin is {level}")
    if importlib.util.find_spec("gpiod") is None:
        yield from_message("problem", "Library", NO_LIBRARY)
    if chips := sorted(machine.path("/dev").glob("gpiochip*")):
        yield from check_access(machine, service, [f"/dev/{chips[0].name}"])  # one rule covers all
    else:
        yield from_message("problem", "Relay", NO_CHIP)

    boot = machine.boot_files()
    for line in pin_holders(boot, [gpio]):
        fix = (f"Move the relay to a free pin, or remove that line from {boot.config_txt}.",)
        yield Finding("problem", "Conflict", f"{line} takes the relay's GPIO {gpio}", fix)
    line = f"gpio={gpio}=op,{'dh' if relay.active_low else 'dl'}"
    if relay.active_low == (gpio > _LAST_PULLED_UP) and not boot.has(line):
        message = f"GPIO {gpio} is pulled {level} from power-on, which may close the relay"
        fix_at_boot = (f"If it does, add this at the end of {boot.config_txt}:", f"  {line}")
        yield Finding("warning", "Relay", message, fix_at_boot)
