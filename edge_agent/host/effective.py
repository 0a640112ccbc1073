"""The config that the agent runs with: the file's, and what was set from Home Assistant."""

import contextlib
from dataclasses import replace
from pathlib import Path

from edge_agent.config import remote
from edge_agent.config.loader import load_config
from edge_agent.errors import OutputError
from edge_agent.host.machine import Machine
from edge_agent.host.service import find_service
from edge_agent.model.config import Config
from edge_agent.outputs import checked_plan
from edge_agent.store.file import StateFile
from edge_agent.store.format import UnusableError


def in_effect(machine: Machine, path: Path) -> remote.Effective:
    """The config with the agent's saved settings, or the file alone if those can't be read."""
    config, edits = load_config(path), {}
    service = find_service(machine, path)
    with contextlib.suppress(UnusableError):
        edits = dict(
            StateFile(service.state_dir(config) if service else config.state_dir).peek().settings
        )
    return carried(machine, config, edits)


def carried(machine: Machine, file: Config, edits: remote.Edits) -> remote.Effective:
    """The config with the edits, less those of a strip that they make too long for its pin.

    They fitted when they were made, but the SPI buffer may have shrunk since.
    """
    effective, aside = remote.restore(file, edits), {}
    for written, strip in zip(file.strips, effective.config.strips, strict=True):
        try:
            if strip.pixels != written.pixels:
                checked_plan(strip, effective.config.strips, machine.pi)
        except OutputError as error:
            aside[strip.id] = {
                key: edit | {"aside": str(error)} for key, edit in effective.edits[strip.id].items()
            }
    if not aside:
        return effective
    rest = remote.restore(file, {key: its for key, its in edits.items() if key not in aside})
    return replace(rest, edits={**rest.edits, **aside})
