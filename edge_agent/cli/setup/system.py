"""Readies the Pi for the config: the boot files and the service."""

import time
from collections.abc import Sequence

import click

from edge_agent.cli import report
from edge_agent.cli.setup.session import Session
from edge_agent.errors import OutputError, PixelwireError
from edge_agent.host import files
from edge_agent.host.access_checks import check_service_access
from edge_agent.host.boot_checks import check_boot
from edge_agent.host.findings import Finding
from edge_agent.host.machine import CLOCK_CHANGED, Machine
from edge_agent.host.service import NAME, Service
from edge_agent.model.config import Config
from edge_agent.outputs.plan import Plan, plan

_SPI0 = "/dev/spidev0.0"


def boot_problems(machine: Machine, config: Config) -> list[Finding]:
    """What keeps the strips from working on the system as it runs now."""
    return [finding for finding in _findings(machine, config) if finding.level == "problem"]


def _findings(machine: Machine, config: Config) -> list[Finding]:
    found = {
        (finding.topic, finding.message): finding
        for strip, planned in zip(config.wires, _plans(machine, config), strict=True)
        for finding in check_boot(machine, strip, planned)
    }
    return list(found.values())


def offer_boot_changes(session: Session, config: Config) -> None:
    machine = session.machine
    report.heading("Boot files")
    mendable = [finding for finding in _findings(machine, config) if finding.edit]
    boot = machine.boot_files()
    for finding in mendable:
        assert finding.edit
        report.say(finding.message, f"{finding.topic}: ", len(finding.topic) + 2)
        finding.edit(boot)
    if not (changes := boot.changes()):
        report.say("Nothing to change.")
        return
    for change in changes:
        click.echo(f"\n{change.path}")
        for line in change.diff():
            click.secho(f"  {line}".rstrip(), fg="green" if line[0] == "+" else "red")
    click.echo()
    agreed = session.flags.get("boot_changes")
    if not (session.agrees("Make these changes, with backups?") if agreed is None else agreed):
        report.say("Left as they are.")
        return
    for change in changes:
        backup = change.apply()
        click.echo(f"Wrote {change.path}" + (f"\n  The old one is {backup.name}" if backup else ""))
    urgent = [finding.topic for finding in mendable if finding.level == "problem"]
    if len(urgent) < len(mendable):
        report.say("The wider margin comes with the next reboot.")
    if "Core clock" in urgent:
        files.replace(machine.path(CLOCK_CHANGED), "")
    elif urgent == ["SPI"]:
        _switch_spi_on(machine, _plans(machine, config))


def _switch_spi_on(machine: Machine, plans: Sequence[Plan]) -> None:
    """Saves a reboot where SPI0 is all that is lacking, in the way that raspi-config does."""
    device = machine.path(_SPI0)
    wanted = any(_SPI0 in planned.devices for planned in plans) and not device.exists()
    if wanted and machine.run("dtparam", "spi=on").returncode == 0:
        deadline = time.monotonic() + 3
        while not device.exists() and time.monotonic() < deadline:
            time.sleep(0.05)


def fit_service(session: Session, service: Service, config: Config, *, start: bool) -> None:
    report.heading("Service")
    plans = _plans(session.machine, config)
    service.fit(config, plans)
    if problems := list(check_service_access(session.machine, service, config, plans)):
        for problem in problems:
            report.show(problem)
        raise PixelwireError("mend that, and then run: sudo pixelwire setup --only service")
    if any(planned.needs_root for planned in plans):
        report.say("It runs as root, which PWM and PCM pins need.")
    else:
        report.say(f"It runs as the unprivileged user {NAME}.")
    if start and service.systemd_runs:
        service.control("restart", NAME)
        report.say("Started. Its log: journalctl -u pixelwire -f")


def _plans(machine: Machine, config: Config) -> list[Plan]:
    plans = []
    for strip in config.wires:
        try:
            plans.append(plan(strip, config.strips, machine.pi))
        except OutputError as error:
            raise OutputError(f"{strip.name}: {error}") from None
    return plans
