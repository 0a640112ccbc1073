"""`pixelwire app`"""

import contextlib
import logging
import os
import shutil
import sys
import time
from pathlib import Path

import click

from edge_agent.advice import APP_VARIABLE
from edge_agent.app.watchdog import Watchdog
from edge_agent.cli.power_off import open_relays
from edge_agent.cli.run import prepare_process, run_until_signal

_LOGGER = logging.getLogger(__name__)


@click.command("app")
@click.option(
    "--data",
    type=click.Path(path_type=Path),
    default="/data",
    show_default=True,
    metavar="FOLDER",
    help="Has options.json, and takes the saved state.",
)
@click.option(
    "--config",
    type=click.Path(path_type=Path),
    default="/config/config.yaml",
    show_default=True,
    metavar="FILE",
    help="If it is there, its keys take the place of the options.",
)
@click.option(
    "--supervisor",
    default="http://supervisor",
    show_default=True,
    metavar="URL",
    help="Is asked for the broker's login, with SUPERVISOR_TOKEN.",
)
@click.option("--part", type=click.Choice(["agent", "power-off"]), hidden=True)
def command(data: Path, config: Path, supervisor: str, part: str | None) -> None:
    """Run as an app of Home Assistant OS, which starts this by itself."""
    os.environ[APP_VARIABLE] = "1"
    prepare_process()
    if part:
        _run_part(part, data, config, supervisor)
        return
    _hand_out_kept_states(data, config.parent)
    again = [sys.executable, "-m", "edge_agent", "app"]
    again += [f"--data={data}", f"--config={config}", f"--supervisor={supervisor}"]
    sys.exit(
        Watchdog(agent=[*again, "--part=agent"], after_crash=[*again, "--part=power-off"]).run()
    )


def _run_part(part: str, data: Path, expert_file: Path, supervisor: str) -> None:
    # Imported only here, which keeps the watchdog's process small.
    from edge_agent.agent import Agent
    from edge_agent.app.options import load
    from edge_agent.app.supervisor import Supervisor
    from edge_agent.host.machine import Machine

    loaded = load(data, expert_file, Machine(Path("/")))
    config = loaded.config
    if part == "power-off":
        open_relays(config)
        return
    if expert_file.exists():
        _LOGGER.info("the keys of %s take the place of the app's options", expert_file)
    find_broker = None if loaded.names_broker else Supervisor(supervisor, config.mqtt).find_broker
    run_until_signal(Agent(config, find_broker))


def _hand_out_kept_states(data: Path, config_folder: Path) -> None:
    """The user cannot reach the data folder, to mend or delete a state file that was set aside."""
    for kept in data.glob("*.kept-*.json"):
        with contextlib.suppress(OSError):
            moved = shutil.move(kept, config_folder / f"{time.time():.0f}-{kept.name}")
            _LOGGER.info("a state file that could not be used is now %s", moved)
