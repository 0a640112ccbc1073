"""The Python environments. None holds Pixelwire itself, so every checkout can share them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from testbed.bootstrap import system
from testbed.bootstrap.cache import built
from testbed.bootstrap.pythons import AGENT_PYTHON, HOME_ASSISTANT_PYTHON, find_python, uv
from testbed.bootstrap.steps import CHECKOUT, run, say

REQUIREMENTS = CHECKOUT / "requirements"


@dataclass(frozen=True)
class Environment:
    python: str
    holds: str


ENVIRONMENTS = {
    "agent": Environment(AGENT_PYTHON, "the agent's libraries, linters and test tools"),
    "component": Environment(HOME_ASSISTANT_PYTHON, "Home Assistant's test harness"),
    "home-assistant": Environment(HOME_ASSISTANT_PYTHON, "Home Assistant and Playwright"),
    "demo-agent": Environment(HOME_ASSISTANT_PYTHON, "the agent's libraries"),
}


@cache
def python_of(name: str) -> Path:
    """Return an environment's interpreter, after building it if its pins are new."""
    environment = ENVIRONMENTS[name]
    pins = REQUIREMENTS / f"{name}.txt"

    def build(folder: Path) -> None:
        system.require("cc", "c++")
        python = find_python(environment.python)
        say(f"Installing {environment.holds} ({pins.relative_to(CHECKOUT)}) into {folder}")
        run(uv(), "venv", "--no-project", "--python", python, folder)
        run(uv(), "pip", "sync", "--python", folder, pins)

    folder = built(name, environment.python + pins.read_text(), build)
    if not (folder / "bin/python").exists():  # the Python behind it was removed or upgraded
        (folder / ".complete").unlink(missing_ok=True)
        folder = built(name, environment.python + pins.read_text(), build)
    return folder / "bin/python"
