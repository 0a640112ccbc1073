"""Writes requirements/NAME.txt from NAME.in: `python3 -m testbed.bootstrap.pins [NAME ...]`.

Versions that are pinned already stay. Delete a .txt file first to move all of them on.
"""

from __future__ import annotations

import json
import sys
import tempfile
from pathlib import Path

from testbed.bootstrap.environments import ENVIRONMENTS, REQUIREMENTS
from testbed.bootstrap.pythons import HOME_ASSISTANT_PYTHON, find_python, uv
from testbed.bootstrap.steps import CHECKOUT, exit_with, run, say

# Home Assistant would install their requirements as it starts; here it runs with --skip-pip.
INTEGRATIONS = ("assist_satellite", "conversation", "energy", "history", "logbook", "mqtt", "sun")
DESCRIBE_HOME_ASSISTANT = """
import json, homeassistant
from homeassistant.bootstrap import CORE_INTEGRATIONS, DEFAULT_INTEGRATIONS
print(json.dumps([homeassistant.__path__[0], [*CORE_INTEGRATIONS, *DEFAULT_INTEGRATIONS]]))
"""


def pin(name: str) -> None:
    say(f"Pinning requirements/{name}.txt")
    oldest = ENVIRONMENTS[name].python
    wanted = REQUIREMENTS / f"{name}.in"
    with tempfile.TemporaryDirectory() as scratch:
        if name.endswith("agent"):
            more = [str(CHECKOUT / "pyproject.toml")]
        else:
            more = _home_assistant_inputs(wanted, Path(scratch))
        run(uv(), "pip", "compile", wanted, *more, "--universal", "--python", find_python(oldest),
            "--python-version", oldest, "--no-header", "--no-annotate",
            "--output-file", wanted.with_suffix(".txt"))  # fmt: skip


def _home_assistant_inputs(wanted: Path, scratch: Path) -> list[str]:
    """Ask the Home Assistant that `wanted` leads to what its integrations require."""
    run(uv(), "venv", "--no-project", "--python", find_python(HOME_ASSISTANT_PYTHON), scratch)
    run(uv(), "pip", "install", "--python", scratch, "--requirements", wanted)
    package, defaults = json.loads(run(scratch / "bin/python", "-c", DESCRIBE_HOME_ASSISTANT))
    waiting, seen, requirements = {*defaults, *INTEGRATIONS}, set(), set()
    while waiting:
        domain = waiting.pop()
        seen.add(domain)
        manifest = json.loads(Path(package, "components", domain, "manifest.json").read_text())
        requirements.update(manifest.get("requirements", ()))
        waiting |= {*manifest.get("dependencies", ()), *manifest.get("after_dependencies", ())}
        waiting -= seen
    (scratch / "integrations.in").write_text("\n".join(sorted(requirements)))
    return [f"{scratch}/integrations.in", f"--constraints={package}/package_constraints.txt"]


def main() -> None:
    for name in sys.argv[1:] or ENVIRONMENTS:
        pin(name)


if __name__ == "__main__":
    exit_with(main)
