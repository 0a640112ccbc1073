"""`pixelwire setup`"""

import contextlib
import os
import secrets
import socket
from pathlib import Path
from typing import Any

import click
import voluptuous as vol

from edge_agent.cli import report
from edge_agent.cli.options import config_option
from edge_agent.cli.setup.broker import set_up_broker
from edge_agent.cli.setup.order import find_order
from edge_agent.cli.setup.session import Session, complain
from edge_agent.cli.setup.sound import set_up_sound
from edge_agent.cli.setup.strip import STRIP_FLAGS, set_up_strip
from edge_agent.cli.setup.system import boot_problems, fit_service, offer_boot_changes
from edge_agent.config import names
from edge_agent.config.document import unpasted
from edge_agent.config.loader import load_config
from edge_agent.config.textfile import read_text
from edge_agent.errors import ConfigError, PixelwireError
from edge_agent.host.boot_checks import REBOOT
from edge_agent.host.configfile import TEMPLATE
from edge_agent.host.effective import in_effect
from edge_agent.host.findings import Finding
from edge_agent.host.machine import Machine
from edge_agent.host.service import STATE_DIR, find_service
from edge_agent.model.config import TRANSPORTS
from edge_agent.store.file import StateFile
from edge_agent.store.format import UnusableError

# Each step, with the flags that answer its questions.
STEPS = {
    "broker": ("host", "port", "username", "password_file", "tls", "ca_file"),
    "strip": STRIP_FLAGS,
    "sound": ("microphone",),
    "boot": (),
    "order": (),
    "service": (),
}


@click.command("setup")
@config_option
@click.option("-y", "--yes", is_flag=True, help="Ask nothing: take the flags and the defaults.")
@click.option("--only", type=click.Choice(list(STEPS)), help="Repeat one step.")
@click.option("--id", metavar="ID", help="This Pi's name on the broker.  [default: its host name]")
@click.option("--host", metavar="HOST", help="The broker's name or address.")
@click.option("--port", metavar="N", help="The broker's port.  [default: 1883; 8883 with TLS]")
@click.option("--username", metavar="NAME", help="The user name at the broker.")
@click.option(
    "--password",
    metavar="TEXT",
    envvar="PIXELWIRE_PASSWORD",
    help="Its password. Other users can see a flag; PIXELWIRE_PASSWORD does the same.",
)
@click.option(
    "--password-file",
    type=click.Path(path_type=Path, readable=False),
    metavar="FILE",
    help="Copy the password from this file.",
)
@click.option("--tls/--no-tls", default=None, help="Whether the broker uses TLS.")
@click.option("--ca-file", metavar="FILE", help="Its certificate authority, if a private one.")
@click.option("--check-login/--no-check-login", default=True, help="Try the login, or don't.")
@click.option("--strip", metavar="ID", help="The strip to change, in a config with several.")
@click.option("--name", metavar="NAME", help="The strip's name in Home Assistant.")
@click.option("--chip", metavar="CHIP", help="One of those that `pixelwire chips` lists.")
@click.option("--gpio", metavar="N", help="The GPIO number of the data wire.  [default: 10]")
@click.option("--pixels", metavar="N", help="The strip's length.")
@click.option(
    "--supply-amps", metavar="A", help="The supply's rating; the limit is 80%.  [default: 2.5]"
)
@click.option("--order", metavar="ORDER", help="Such as GRB.  [default: the chip's]")
@click.option("--output", type=click.Choice(["auto", *TRANSPORTS]))
@click.option("--board", metavar="ADDRESS", help="That of a WLED, or another receiver of DDP.")
@click.option("--microphone", metavar="NAME", help="Its ALSA name, for sound effects, or none.")
@click.option(
    "--boot-changes/--no-boot-changes", default=None, help="Change the boot files, or don't."
)
@click.option("--start/--no-start", default=True, help="Restart the service, or don't.")
def command(config_path: Path, yes: bool, only: str | None, start: bool, **flags: Any) -> None:
    """Write the config, and ready the Pi for it.

    It asks for the broker and the strip, offers the changes that the boot files need, lights the
    strip to find its colour order, and starts the service. Run again, it changes only what you
    answer differently.
    """
    flags = {flag: value for flag, value in flags.items() if value is not None}
    _check_flags(flags, only, yes)
    session = _begin(config_path, flags, only, yes)
    steps = [only] if only else list(STEPS)
    if "broker" in steps:
        set_up_broker(session)
    if "strip" in steps:
        set_up_strip(session)
    if "sound" in steps:
        set_up_sound(session, asked_for=bool(only))
    if only in (None, "broker", "strip", "sound"):
        click.echo()
        session.save()
    config = in_effect(session.machine, session.path).config
    wired = any(strip.pins for strip in config.wires)
    if only == "boot" or (wired and only in (None, "strip")):
        offer_boot_changes(session, config)
    # With an unsteady clock a strip goes full white, whatever the current limit says.
    problems = boot_problems(session.machine, config)
    order_is_open = only == "order" or (wired and not (only or yes or "order" in flags))
    if order_is_open and not problems:
        find_order(session)
    if service := session.service:
        # After an upgrade, one that ran in spite of them must still get the new version.
        start = start and (not problems or (only == "service" and service.state() == "active"))
        fit_service(session, service, config, start=start)
    _end(session, problems, order_is_open)


def _check_flags(flags: dict[str, Any], only: str | None, yes: bool) -> None:
    if "password" in flags and "password_file" in flags:
        raise click.UsageError("give --password or --password-file, not both")
    if only == "order" and yes:
        raise click.UsageError("only a person can see the colours; use --only strip --order ORDER")
    if only:
        others = [flag for step, own in STEPS.items() if step != only for flag in own]
        if unused := [flag for flag in ("id", *others) if flag in flags]:
            raise click.UsageError(f"--only {only} has no use for --{unused[0].replace('_', '-')}")


def _begin(config_path: Path, flags: dict[str, Any], only: str | None, yes: bool) -> Session:
    machine = Machine()
    path = machine.config_path(config_path)
    folder = next(parent for parent in path.absolute().parents if os.access(parent, os.F_OK))
    if not os.access(folder, os.W_OK):
        raise PixelwireError(f"you may not write in {folder}; run this with sudo")
    session = Session(
        machine=machine,
        service=find_service(machine, path),
        path=path,
        text=TEMPLATE,
        is_new=not _has_config(path, may_replace=not (yes or only)),
        unattended=yes,
        flags=flags,
    )
    if session.is_new and only:
        raise ConfigError(f"there is no {path} yet; run setup without --only")
    if not (yes or only):
        where = f"on a {machine.pi.model}" if machine.pi else "on this computer"
        report.say(f"Setting up Pixelwire {where}. Enter takes the answer in [brackets].")
    if session.is_new:
        usual = session.tried((), {"state_dir": None}).state_dir
        state_dir = STATE_DIR if session.service else usual
        agent_id = _first_id(machine.path(state_dir) if session.service else state_dir)
        session.set((), {"id": agent_id, "state_dir": str(state_dir)})
    else:
        session.text = unpasted(read_text(path))
    if "id" in flags:
        try:
            session.set((), {"id": names.identifier(flags["id"])})
        except vol.Invalid as error:
            raise click.UsageError(f"--id: {error.msg}") from None
    return session


def _has_config(path: Path, *, may_replace: bool) -> bool:
    if not path.exists():
        return False
    try:
        load_config(path)
    except ConfigError as error:
        if not may_replace or not path.is_file():
            raise
        complain(str(error))
        if not click.confirm("Start a new config? (The old one is kept as a backup)"):
            raise ConfigError("mend the config, and run setup again") from None
        return False
    return True


def _first_id(state_dir: Path) -> str:
    with contextlib.suppress(UnusableError):
        if remembered := StateFile(state_dir).peek().id:
            return remembered
    host = names.slug(socket.gethostname().partition(".")[0])
    # Every fresh card has this name, and two agents must not share an id.
    return f"{host}_{secrets.token_hex(2)}" if host == "raspberrypi" else host


def _end(session: Session, problems: list[Finding], order_is_open: bool) -> None:
    option = "" if session.service else f" --config {session.path}"
    if not problems:
        report.heading("Done")
        if session.service:
            report.say("The light appears in Home Assistant by itself, under MQTT.")
        else:
            report.say(f"Start the agent with: pixelwire run{option}")
        return
    if by_hand := [problem for problem in problems if problem.fix != REBOOT]:
        report.heading("Still to do")
        for problem in by_hand:
            report.show(problem)
    else:
        report.heading("Reboot to finish")
        if session.service:
            report.say("The service then starts, and the light appears in Home Assistant.")
    if order_is_open:
        report.say("If red, green and blue are swapped after that, run:")
        click.secho(f"  sudo pixelwire setup --only order{option}", fg="cyan")
    if by_hand:
        return
    if session.service and session.service.systemd_runs and not session.unattended:
        if click.confirm("Reboot now?"):
            session.service.control("reboot")
    else:
        click.secho("  sudo reboot", fg="cyan")
