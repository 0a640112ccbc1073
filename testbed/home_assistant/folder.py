"""A configuration folder that keeps Home Assistant on loopback and off the internet."""

import json
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from testbed.bootstrap.steps import CHECKOUT
from testbed.system.ports import LOOPBACK

# No default_config, which scans the network.
CONFIGURATION = {
    "homeassistant": {"name": "Home", "country": "GB", "time_zone": "UTC"},
    "automation": "!include automations.yaml",
    "scene": "!include scenes.yaml",
    "script": "!include scripts.yaml",
    "conversation": None,
    "energy": None,
    "history": None,
    "logbook": None,
    "media_source": None,
}


def lay_out(folder: Path, port: int, configuration: Mapping[str, Any]) -> None:
    settings: dict[str, Any] = {**CONFIGURATION, **configuration}
    # In a container, the default is the system's /media.
    (folder / "media").mkdir()
    media = {"media_dirs": {"local": str(folder / "media")}}
    text = yaml.safe_dump(settings | {"homeassistant": media | settings["homeassistant"]})
    for name, empty in (("automations", "[]"), ("scenes", "[]"), ("scripts", "{}")):
        (folder / f"{name}.yaml").write_text(empty)
        text = text.replace(f"'!include {name}.yaml'", f"!include {name}.yaml")
    (folder / "configuration.yaml").write_text(text)

    (folder / "custom_components").mkdir()
    (folder / "custom_components/pixelwire").symlink_to(CHECKOUT / "custom_components/pixelwire")

    # An `http:` section in YAML is only a trial, after which it listens on every interface.
    _store(folder, "http", 1, {"server_host": [LOOPBACK], "server_port": port})
    # Zeroconf joins a multicast group on each adapter that is enabled.
    _store(folder, "core.network", 1, {"configured_adapters": ["lo", "lo0"]})
    # These steps would add weather, radio and speech from the internet.
    _store(folder, "onboarding", 4, {"done": ["core_config", "analytics", "integration"]})
    # The Marketplace fetches its catalogue at every start, unless it has a disabled entry.
    marketplace = {
        "entry_id": "marketplace",
        "domain": "marketplace",
        "title": "Marketplace",
        "source": "system",
        "version": 1,
        "data": {},
        "disabled_by": "user",
    }
    _store(folder, "core.config_entries", 1, {"entries": [marketplace]})


def add_integration(folder: Path, source: Path) -> None:
    """Installs one that tests need. Its manifest is YAML, as HACS allows one manifest.json."""
    target = shutil.copytree(source, folder / "custom_components" / source.name)
    manifest = yaml.safe_load((source / "manifest.yaml").read_text())
    manifest |= {"domain": source.name, "version": "1.0.0"}
    (target / "manifest.json").write_text(json.dumps(manifest))


def _store(folder: Path, key: str, version: int, data: object) -> None:
    """Write a store in an early, simple format. Home Assistant migrates it."""
    path = folder / ".storage" / key
    path.parent.mkdir(exist_ok=True)
    path.write_text(json.dumps({"version": version, "key": key, "data": data}))
