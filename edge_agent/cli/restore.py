"""`pixelwire restore`"""

import contextlib
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import click

from edge_agent.cli.options import config_option
from edge_agent.config import remote
from edge_agent.config.document import Document
from edge_agent.config.loader import load_config
from edge_agent.errors import CommandError, ConfigError, OutputError, PixelwireError, unreadable
from edge_agent.host import config_copy, files
from edge_agent.host.effective import carried
from edge_agent.host.machine import Machine
from edge_agent.host.service import STATE_DIR, find_service
from edge_agent.model.config import Config
from edge_agent.outputs.plan import Plan, plan
from edge_agent.store import copies, creations, restoring
from edge_agent.store.file import StateFile


@click.command("restore")
@click.argument("file", type=click.Path(path_type=Path, dir_okay=False, readable=False))
@config_option
@click.option("--keep-config", is_flag=True, help="Leave the config as it is.")
def command(file: Path, config_path: Path, keep_config: bool) -> None:
    """Bring back what `pixelwire backup` saved to FILE.

    It replaces what has the same name, and leaves the rest. A config that is there keeps its
    broker and login, and a copy of it is kept.
    """
    machine = Machine()
    config_path = machine.config_path(config_path)
    try:
        with file.open("rb") as opened:
            document = copies.unpacked(opened.read(copies.MAX_BYTES + 1))
        copy, restored = copies.read(document), None
        if "config" in document and not keep_config:
            restored = config_copy.Restored(document["config"], config_path)
    except OSError as error:
        raise unreadable(file, error) from None
    except CommandError as error:
        raise PixelwireError(f"{file}: {error}") from None
    except ConfigError as error:
        raise PixelwireError(f"{file}: {error}; or restore the rest with --keep-config") from None

    config = restored.config if restored else load_config(config_path)
    service = find_service(machine, config_path)
    had_config = config_path.exists()
    folder = config.state_dir
    if service:
        keys = restored.keys if restored else Document(config_path).data
        folder = machine.path(folder if "state_dir" in keys else STATE_DIR)
    with service.paused() if service else contextlib.nullcontext():
        state = StateFile(folder)
        try:
            state.lock()
        except ConfigError:
            raise PixelwireError(f"an agent is running with {folder}; stop it first") from None
        before = state.load(lambda cause: click.echo(cause, err=True))
        added, effective = restoring.fitted(
            copy,
            config,
            lambda edits: carried(
                machine, config, remote.with_edits(config, before.settings, edits)
            ),
        )
        saved = creations.revised(before, creations.merged(before, added))
        copies.check_limits(saved)
        try:
            for kept in restored.write() if restored else ():
                click.echo(f"What was there is kept as {kept}.")
            state.write(replace(saved, id=copy.saved.id or saved.id))
        except OSError as error:
            raise files.failure("write", Path(error.filename or folder), error) from None
        if service:
            service.fit(config, list(_plans(machine, effective.config)))
        state.unlock()
    click.echo(f"Restored {'the config and ' * bool(restored)}{creations.summary(copy.saved)}.")
    if not had_config:
        click.echo("For the broker's password and the Pi's settings, run: sudo pixelwire setup")


def _plans(machine: Machine, config: Config) -> Iterator[Plan]:
    """The new Pi may be of another model, and lack a pin. The rest is restored anyway."""
    for wire in config.wires:
        try:
            yield plan(wire, config.strips, machine.pi)
        except OutputError as error:
            click.echo(f"Warning: {wire.name}: {error}", err=True)
