"""`pixelwire power-off`"""

import os
from pathlib import Path
from typing import TYPE_CHECKING

import click

from edge_agent.cli.options import config_option

if TYPE_CHECKING:
    from edge_agent.model.config import Config


@click.command("power-off")
@config_option
def command(config_path: Path) -> None:
    """Open every relay, after an agent that was killed.

    The service runs this by itself. It cannot take a relay from an agent that is running.
    """
    if os.environ.get("SERVICE_RESULT") == "success":
        return  # systemd says that the agent ended in order, and the imports take long on a Zero
    from edge_agent.config.loader import load_config

    open_relays(load_config(config_path))


def open_relays(config: "Config") -> None:
    from edge_agent.config.relay import relays_of
    from edge_agent.errors import OutputError
    from edge_agent.outputs.boards import find_pi
    from edge_agent.outputs.relay_pin import RelayPin

    strips = config.wires if find_pi() else ()
    failed = False
    for relay in dict.fromkeys(relay for strip in strips for relay in relays_of(strip)):
        try:
            RelayPin(relay).release()
            click.echo(f"The relay on GPIO {relay.gpio} is open.")
        except OutputError as error:
            click.echo(f"Error: {error}", err=True)
            failed = True
    if failed:
        raise SystemExit(1)
