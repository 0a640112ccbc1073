"""Options that several subcommands share."""

from pathlib import Path

import click

DEFAULT_CONFIG = Path("/etc/pixelwire/config.yaml")

config_option = click.option(
    "--config",
    "config_path",
    type=click.Path(path_type=Path, readable=False),
    default=DEFAULT_CONFIG,
    show_default=True,
    metavar="FILE",
    help="The agent's config file.",
)
