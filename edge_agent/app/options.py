"""Turns the app's options, and an expert's config file, into the agent's config."""

import json
from collections.abc import Hashable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import voluptuous as vol

from edge_agent import checks
from edge_agent.config.document import Document
from edge_agent.config.loader import MAX_STRIPS, check_config
from edge_agent.config.outputs import located
from edge_agent.config.textfile import read_text
from edge_agent.errors import ConfigError, OutputError
from edge_agent.host.machine import Machine
from edge_agent.model.config import Config
from edge_agent.outputs.plan import plan, transport_of
from edge_agent.streams.ports import PORTS

DEFAULT_ID = "haos"  # the container's host name would change with the app's repository

Json = dict[str, Any]

_SOUNDS: dict[str, Json] = {"microphone": {"device": "pulse"}, "sync": {"sync": {}}}
_OF_STREAM = ("universe", "start_channel")
# The Supervisor's forms have no key that is either a value or a mapping, so these are flat.
_OPTION_FOR: dict[tuple[Hashable, ...], str] = {
    ("relay", "gpio"): "relay",
    ("relay", "active_low"): "relay_active_low",
    ("sound", "delay"): "sound_delay",
    **{(protocol, key): key for protocol in PORTS for key in _OF_STREAM},
}


@dataclass(frozen=True)
class AppConfig:
    config: Config
    names_broker: bool  # if not, only the Supervisor knows its address and login


def load(data_dir: Path, expert_file: Path, machine: Machine) -> AppConfig:
    """A top-level key of the expert's file takes the place of the option with its name."""
    options = _read(data_dir / "options.json")
    document = Document(expert_file) if expert_file.exists() else None
    written = document.data if document else {}
    if document and not isinstance(written, dict):
        raise document.explain(vol.Invalid('expected keys such as "strips:"'))
    try:
        data = {"id": DEFAULT_ID, "state_dir": str(data_dir.absolute()), "mqtt": {}}
        data |= _as_config({key: value for key, value in options.items() if key not in written})
        data |= written
        mqtt = data["mqtt"]
        names_broker = not (
            isinstance(mqtt, dict) and mqtt.keys() <= {"discovery_prefix", "keepalive"}
        )
        if not names_broker:
            data["mqtt"] = {"host": "unknown.invalid", **mqtt}  # type: ignore[dict-item]
        config = check_config(data, expert_file.absolute().parent)
        _check_pins(config, machine)
    except vol.Invalid as error:
        if document and error.path and error.path[0] in written:
            raise document.explain(error) from None
        raise _naming_option(error) from None
    return AppConfig(config, names_broker)


def _read(path: Path) -> Json:
    try:
        options = json.loads(read_text(path))
    except (ValueError, RecursionError):
        options = None
    if not isinstance(options, dict):
        raise ConfigError(f"{path}: does not hold the app's options; save them again")
    return options


def _filled(options: Any) -> Any:
    """A form sends an empty text for a field that was cleared, and false for a switch left off."""
    if not isinstance(options, dict):
        return options
    return {key: it for key, it in options.items() if it is not False and it not in ("", None)}


def _as_config(options: Json) -> Json:
    """What it does not know stays as it is, for the config's own checks."""
    data: Json = _filled(options)
    if "mqtt" in data:
        data["mqtt"] = _filled(data["mqtt"])
    if "strips" in data:
        data["strips"] = list(
            checks.section({"strips": checks.items(_strip, MAX_STRIPS, least=1)})(
                {"strips": data["strips"]}
            )["strips"]
        )
    delay = {"delay": data.pop("sound_delay")} if "sound_delay" in data else {}
    if source := _chosen(data, "sound", _SOUNDS):
        data["sound"] = _SOUNDS[source] | delay
    return data


def _strip(options: Any) -> Any:
    if not isinstance(strip := _filled(options), dict):
        return strip
    if "host" in strip:
        strip.pop("gpio", None)  # a form's list cannot be cleared
    active_low = strip.pop("relay_active_low", False)
    if "relay" in strip and not isinstance(strip["relay"], dict):  # else it is as in a config file
        strip["relay"] = {"gpio": strip["relay"], "active_low": active_low}
    keys = {key: strip.pop(key) for key in _OF_STREAM if key in strip}
    if protocol := _chosen(strip, "stream", PORTS):
        if "universe" in keys and protocol not in ("e131", "artnet"):
            raise vol.Invalid(f"the stream {protocol} has no universes; clear it", ["universe"])
        strip[protocol] = keys
    return strip


def _chosen(options: Json, key: str, choices: Json) -> str | None:
    """Takes a drop-down list out of the options."""
    choice = checks.section({key: checks.choice(key, ["none", *choices])})
    chosen: str = choice({key: options.pop(key, "none")})[key]
    return None if chosen == "none" else chosen


def _check_pins(config: Config, machine: Machine) -> None:
    """Refuses what no line in the boot files could make work."""
    for path, strip in located(config.strips):
        if transport_of(strip, machine.pi) == "ws281x":
            raise vol.Invalid(
                "the app drives strips by SPI or PIO, as PWM and PCM need all of the Pi's memory; "
                "wire the strip to GPIO 10 (header pin 19)",
                [*path, "output" if strip.output == "ws281x" else "gpio"],
            )
        try:
            plan(strip, config.strips, machine.pi)
        except OutputError as error:
            raise vol.Invalid(str(error), path) from None


def _naming_option(error: vol.Invalid) -> ConfigError:
    path = list(error.path)
    if option := _OPTION_FOR.get(tuple(path[-2:])):
        path[-2:] = [option]
    where = "option " if path else "options: "
    return ConfigError(
        f"the app's {where}{checks.describe(vol.Invalid(error.msg, path))}\n"
        "Change it on the app's Configuration tab, and start the app again."
    )
