"""The `pixelwire` command. Each subcommand is the `command` of the module with its name."""

import importlib
from typing import Any

import click

from edge_agent import __version__
from edge_agent.errors import PixelwireError

COMMANDS = (
    *("setup", "doctor", "test", "run", "chips"),
    *("backup", "restore", "release", "power-off", "app"),
)


class _Commands(click.Group):
    """Imports only the subcommand that is used, which keeps a running agent small."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module = importlib.import_module(f"{__name__}.{cmd_name.replace('-', '_')}")
        command: click.Command = module.command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except PixelwireError as error:
            raise click.ClickException(str(error)) from None


@click.group(cls=_Commands)
@click.version_option(__version__, prog_name="pixelwire")
def main() -> None:
    """Addressable LED strips on a Raspberry Pi as Home Assistant lights."""
