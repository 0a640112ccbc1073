"""Loads the config file."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import voluptuous as vol

from edge_agent import checks
from edge_agent.checks import items, quote, section
from edge_agent.config import names
from edge_agent.config.agreement import check_together
from edge_agent.config.broker import broker
from edge_agent.config.document import Document
from edge_agent.config.palettes import MAX_PALETTES, palette
from edge_agent.config.relay import relay
from edge_agent.config.strips import current_limit, strip
from edge_agent.errors import ConfigError
from edge_agent.model.config import Config, SoundConfig, SupplyConfig
from edge_agent.model.limits import DEFAULT_PALETTE

MAX_STRIPS = 16

_supply = section(
    {"name": names.name, "max_current_ma": current_limit, "relay": relay},
    required=["name", "max_current_ma"],
)


def load_config(path: Path, check: Callable[[Config], None] = lambda _: None) -> Config:
    """`check` may raise `vol.Invalid`, which gets its line like any other mistake."""
    try:
        path.stat()
    except FileNotFoundError:
        raise ConfigError(
            f"{path}: there is no such file; make one with `sudo pixelwire setup`, "
            "or name yours with --config"
        ) from None
    except OSError:
        pass  # reading it names the cause
    document = Document(path)
    try:
        check(config := check_config(document.data, path.absolute().parent))
    except vol.Invalid as error:
        raise document.explain(error) from None
    return config


def check_config(data: Any, folder: Path) -> Config:
    """Raises `vol.Invalid`. Paths start from `folder`."""

    def path(value: Any) -> Path:
        if not isinstance(value, str) or not value or "\0" in value:
            raise vol.Invalid(f"expected a path, not {quote(value)}")
        return folder / os.path.expanduser(value)  # noqa: PTH111 - Path's raises on a stray "~"

    def file(value: Any) -> Path:
        if not os.access(found := path(value), os.R_OK):
            raise vol.Invalid(f"cannot read {found}; check the path and its permissions")
        return found

    def later(value: Any) -> Any:
        return value

    given = section(
        {
            "id": names.identifier,
            "state_dir": path,
            "effects_dir": file,
            "remote_config": checks.boolean,
            "mqtt": broker(file),
            "supplies": items(_supply, MAX_STRIPS),
            "palettes": items(palette(file), MAX_PALETTES),
            "sound": partial(_sound, path=path),
            "strips": later,  # they refer to the supplies
        },
        required=["mqtt", "strips"],
    )(data)
    supplies = {name: SupplyConfig(**entry) for name, entry in _named(given, "supplies").items()}
    strips = section({"strips": items(strip(path, file, supplies), MAX_STRIPS, least=1)})(
        {"strips": given["strips"]}
    )["strips"]
    check_together(strips, list(supplies.values()))
    if not given.get("remote_config", True):
        strips = tuple(replace(each, remote_config=False) for each in strips)
    palettes = _named(given, "palettes", DEFAULT_PALETTE)
    return Config(
        id=given.get("id"),
        state_dir=given.get("state_dir") or _default_state_dir(),
        mqtt=given["mqtt"],
        strips=strips,
        palettes={name: each["colors"] for name, each in palettes.items()},
        palette_stops={name: each["stops"] for name, each in palettes.items() if "stops" in each},
        effects_dir=given.get("effects_dir"),
        sound=given.get("sound"),
    )


def _sound(value: Any, path: checks.Check[Path]) -> SoundConfig:
    from edge_agent.config.sound import sound  # nothing of sound is loaded without the key

    return sound(value, path)


def _named(given: dict[str, Any], key: str, *reserved: str) -> dict[str, dict[str, Any]]:
    taken = {checks.fold(name) for name in reserved}
    for index, entry in enumerate(given.get(key, ())):
        if (folded := checks.fold(entry["name"])) in taken:
            raise vol.Invalid(f"{quote(entry['name'])} is taken; choose another", [key, index])
        taken.add(folded)
    return {entry["name"]: entry for entry in given.get(key, ())}


def _default_state_dir() -> Path:
    if from_systemd := os.environ.get("STATE_DIRECTORY"):
        return Path(from_systemd.split(":")[0])
    return Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local/state") / "pixelwire"
