"""`pixelwire backup`"""

import json
import re
from dataclasses import replace
from pathlib import Path

import click

from edge_agent.cli.options import config_option
from edge_agent.config.loader import load_config
from edge_agent.errors import PixelwireError
from edge_agent.host import config_copy, files
from edge_agent.host.effective import carried
from edge_agent.host.machine import Machine
from edge_agent.host.service import find_service
from edge_agent.store import copies, creations
from edge_agent.store.file import StateFile
from edge_agent.store.format import UnusableError

# A list of numbers as `json.dumps` indents it. A string never matches, as its line breaks are
# escaped.
_NUMBERS = re.compile(r"\[\n[-+\d.e,\s]+\]")


@click.command("backup")
@click.argument("file", type=click.Path(path_type=Path, dir_okay=False, readable=False))
@config_option
def command(file: Path, config_path: Path) -> None:
    """Save the config, presets, playlists, palettes and settings to FILE.

    It holds no password. `pixelwire restore` reads it.
    """
    machine = Machine()
    config = load_config(config_path := machine.config_path(config_path))
    service = find_service(machine, config_path)
    folder = service.state_dir(config) if service else config.state_dir
    try:
        saved = StateFile(folder).peek()
    except UnusableError as error:
        raise PixelwireError(
            f"the saved state in {folder} {error}; run `sudo pixelwire doctor`"
        ) from None
    if file.exists() and not re.match(r'{\s*"format": "pixelwire"|\s*$', files.read_exactly(file)):
        raise PixelwireError(f"{file}: is there and is not a backup; choose another name")
    strips = carried(machine, config, saved.settings).config.strips
    document = copies.document(replace(creations.copy_of(saved), id=saved.id), strips)
    document["config"] = config_copy.copy_of(config_path)
    text = json.dumps(document, ensure_ascii=False, indent=1)
    files.replace(file, _NUMBERS.sub(lambda match: json.dumps(json.loads(match[0])), text) + "\n")
    click.echo(f"Saved the config and {creations.summary(saved)} to {file}.")
