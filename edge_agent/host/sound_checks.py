"""Finds the microphones, and how loud the source of sound is."""

import json
import os
import re
import shlex
import time
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from edge_agent.errors import BrokerError
from edge_agent.host.findings import Finding, from_message
from edge_agent.host.machine import Machine
from edge_agent.host.service import Service
from edge_agent.model.config import Config, SoundConfig
from edge_agent.mqtt.client import logged_in, run_until
from edge_agent.store.file import StateFile
from edge_agent.store.format import UnusableError

_LISTEN_S = 1.5
_SILENT_DB, _BAR = -80, 20


def microphones(machine: Machine) -> dict[str, str] | None:
    """Each microphone's description, by its ALSA name. None if arecord is missing."""
    listed = machine.run("arecord", "--list-pcms")
    if listed.returncode == 127:
        return None
    found = re.findall(r"^(plughw:\S+?)(?:,DEV=0)?\n\s+(.*)", listed.stdout, re.MULTILINE)
    return dict(found)


def check_sound(machine: Machine, service: Service | None, config: Config) -> Iterator[Finding]:
    sound = config.sound
    assert sound
    if service and sound.pipe and sound.pipe.exists():
        account = service.account
        if blocked := account.obstacle(sound.pipe, os.R_OK, machine.root):
            right = "x" if blocked.is_dir() else "r"
            fix = ("Run:", f"  sudo chmod o+{right} {shlex.quote(str(blocked))}")
            yield Finding("problem", "Source", f"the service may not read {sound.pipe}", fix)
    # A source has one reader, so an agent that runs is asked what it hears.
    level, faults = _ask_agent(service, config) or _listen(sound)
    for message in faults:
        # A pipe may exist only while its player runs, so a missing one is just a warning.
        yield from_message("warning" if sound.pipe else "problem", "Source", message)
    if sound.device and faults:
        for name, what in (microphones(machine) or {}).items():
            yield Finding("ok", "Microphone", f"{name} is there ({what})")
    if level["db"] is not None or not faults:
        yield _level(sound, level)


def _level(sound: SoundConfig, level: dict[str, Any]) -> Finding:
    if not level["listening"]:
        fix = ("Turn the switch Listening on in Home Assistant.",)
        return Finding("warning", "Level", "listening is switched off", fix)
    if (db := level["db"]) is None or db <= _SILENT_DB:
        remedy = (
            "Make a noise, and raise the microphone's capture level with `alsamixer`."
            if sound.device
            else "Play some music, and run this again."
        )
        return Finding(
            "warning", "Level", "nothing arrives" if db is None else "silence", (remedy,)
        )
    bar = "#" * round(_BAR * (1 - db / _SILENT_DB))
    return Finding("ok", "Level", f"[{bar:-<{_BAR}}] {db} dBFS")


def _ask_agent(service: Service | None, config: Config) -> tuple[dict[str, Any], list[str]] | None:
    levels: list[dict[str, Any]] = []
    faults: list[str] = []

    def on_message(_client: Any, _data: Any, message: Any) -> None:
        with suppress(ValueError, LookupError, TypeError):
            said = json.loads(message.payload)
            if message.topic.endswith("/faults"):
                faults[:] = [each["message"] for each in said["faults"] if _of_sound(each["id"])]
            else:
                db = said["db"]
                levels.append({"listening": said["listening"], "db": db and round(db)})

    with suppress(BrokerError, UnusableError), logged_in(config.mqtt) as client:
        folder = service.state_dir(config) if service else config.state_dir
        root = f"pixelwire/{config.id or StateFile(folder).peek().id}"
        client.on_message = on_message
        client.subscribe([(f"{root}/sound/level", 0), (f"{root}/faults", 0)])
        client.publish(f"{root}/sound/watch", "1")
        until = time.monotonic() + _LISTEN_S
        while time.monotonic() < until:
            client.loop(0.1)
        if levels:
            levels.clear()
            client.publish(f"{root}/sound/watch", "1")
            if run_until(client, levels):
                return levels[0], faults
    return None


def _of_sound(fault: str) -> bool:
    return fault.startswith(("sound", "stream:sound"))


def _listen(sound: SoundConfig) -> tuple[dict[str, Any], list[str]]:
    from edge_agent.sound.listener import Listener

    faults: dict[str, str | None] = {}

    def note(key: str, message: str | None, /, **_: object) -> None:
        faults[key] = message

    listener = Listener(sound, note, lambda: None)
    listener.watch(time.monotonic())
    listener.start()
    time.sleep(_LISTEN_S)
    heard = listener.level(time.monotonic()), [each for each in faults.values() if each]
    listener.close()
    return heard
