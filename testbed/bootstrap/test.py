"""What scripts/test does."""

from __future__ import annotations

import argparse
import re
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from typing import IO

from testbed.bootstrap import arm64, armhf, compat_data, image
from testbed.bootstrap.environments import prepare, python_of, wheelhouse
from testbed.bootstrap.isolation import loopback_only
from testbed.bootstrap.steps import CHECKOUT, exit_with, say
from testbed.bootstrap.system import CHINESE_FONT

COMPONENT = "custom_components/pixelwire"
NEWER_PYTHON = (
    COMPONENT,
    "testbed/home_assistant/browser.py",
    "testbed/demo",
)  # runs beside Home Assistant
# The package that a whole suite must cover, and to what percentage. An agent that runs as a process
# of its own is not traced, as that would slow it down.
COVERAGE = {"component": (COMPONENT, 95), "agent": ("edge_agent", 85)}
TEST_TIMEOUT_S, LONG_TEST_TIMEOUT_S = 400, 3600
EXAMPLES = """examples:
  scripts/test                    all but the ARM parts, the app's image and browsers
  scripts/test arm64 armhf        those, under QEMU
  scripts/test lint types         some parts
  scripts/test agent -k fade -x   one suite, with arguments for pytest
  scripts/test tests/e2e/test_handover.py
"""


@dataclass(frozen=True)
class Part:
    environments: tuple[str, ...]
    needs: tuple[str, ...] = ()
    downloads: tuple[Callable[[], object], ...] = ()  # made before the network is shut off
    on_request: bool = False  # slow or large, so it runs only when it is named


# Slowest first, as two run at a time.
PARTS = {
    "arm64": Part(
        ("agent",),
        ("fakeroot", "git", "mke2fs", "qemu-system-aarch64"),
        (arm64.image, arm64.wheels),
        on_request=True,
    ),
    "image": Part(
        ("agent",), ("buildah", "cc", "debootstrap", "mosquitto"), (image.root,), on_request=True
    ),
    "armhf": Part((), ("qemu-arm-static",), (armhf.python,), on_request=True),
    "e2e": Part(
        ("home-assistant", "agent", "component", "demo-agent"), ("cc", "chromium", "mosquitto")
    ),
    "browsers": Part(
        ("home-assistant", "agent"),
        ("firefox-esr", "mosquitto", "npm"),
        (compat_data.path,),
        on_request=True,
    ),
    "agent": Part(
        ("agent",),
        ("arecord", "cc", "git", "mosquitto", "systemd-analyze", "tmux", "userdel", CHINESE_FONT),
        (wheelhouse,),
    ),
    "component": Part(("component",)),
    "types": Part(("agent", "home-assistant")),
    "lint": Part(("agent",)),
}
# The parts that run pytest, with their tests. Each runs in the first of its environments.
SUITES = {
    name: [f"tests/{name}"] for name in ("agent", "component", "e2e", "arm64", "image", "browsers")
}
SUITES["armhf"] = ["tests/agent/wire", "tests/agent/render"]

_interrupted = threading.Event()


def main() -> int:
    parts, long, pytest_arguments = parse(sys.argv[1:])
    has_tests = any(part in SUITES for part in parts)
    needs = [need for part in parts for need in PARTS[part].needs]
    if has_tests and sys.platform == "linux":
        needs.append("ip")
    prepare(sorted({name for part in parts for name in PARTS[part].environments}), needs)
    for part in parts:
        for download in PARTS[part].downloads:
            download()
    prefix = loopback_only() if has_tests else []

    commands = {"lint": lint, "types": types}
    plans = {
        part: [prefix + suite(part, long, pytest_arguments)] if part in SUITES else commands[part]()
        for part in parts
    }
    if len(plans) == 1:
        return 0 if run_all(plans[parts[0]], None) else 1
    return 0 if run_side_by_side(plans) else 1


def parse(words: list[str]) -> tuple[list[str], bool, list[str]]:
    """Return the parts to run, whether to run long tests, and the arguments for pytest."""
    parser = argparse.ArgumentParser(
        prog="scripts/test",
        usage=f"%(prog)s [--long] [{'|'.join(sorted(PARTS))} ...] [PYTEST ARGUMENTS]",
        description="Install what is needed, then run lint, types and the tests.",
        epilog=EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--long", action="store_true", help="also run the tests marked `long`")
    options, rest = parser.parse_known_args(words)
    chosen = set()
    while rest and rest[0] in PARTS:
        chosen.add(rest.pop(0))
    if "armhf" not in chosen:  # which runs the agent's files
        chosen.update(filter(None, map(suite_of, rest)))
    if rest and len(chosen & SUITES.keys()) != 1:
        parser.error(f"name one suite ({', '.join(SUITES)}) to give pytest: {' '.join(rest)}")
    chosen = chosen or {name for name, part in PARTS.items() if not part.on_request}
    return [part for part in PARTS if part in chosen], options.long, rest


def suite_of(argument: str) -> str | None:
    path = re.match(rf"(?:\./)?tests/({'|'.join(SUITES)})\b", argument)
    return path[1] if path else None


def lint() -> list[list[str]]:
    ruff = tool("agent", "ruff")
    return [
        [ruff, "check", "."],
        [ruff, "format", "--check", "."],
        [tool("agent", "shellcheck"), "--external-sources", *shell_scripts()],
    ]


def shell_scripts() -> list[str]:
    folders = (".ci", "packaging", "scripts", "testbed", "tests")
    return sorted(
        str(path.relative_to(CHECKOUT))
        for folder in folders
        for path in (CHECKOUT / folder).rglob("*")
        if path.is_file() and (path.suffix == ".sh" or re.match(rb"#!.*sh\b", path.read_bytes()))
    )


def types() -> list[list[str]]:
    def mypy(environment: str, *arguments: str) -> list[str]:
        # Kept with the environment, so that a fresh clone doesn't analyse the libraries again.
        cache = python_of(environment).parents[1] / "mypy-cache"
        program = tool(environment, "mypy")
        return [program, f"--cache-dir={cache}", "--explicit-package-bases", *arguments]

    return [
        mypy("agent", f"--exclude=^({'|'.join(['build/', 'tests/', *NEWER_PYTHON])})", "."),
        mypy("home-assistant", *NEWER_PYTHON),
    ]


def suite(name: str, long: bool, arguments: list[str]) -> list[str]:
    part = PARTS[name]
    python = armhf.python() if name == "armhf" else python_of(part.environments[0])
    command = [str(python), "-m", "pytest", "-q"]
    command.append(
        f"--timeout={LONG_TEST_TIMEOUT_S if long or part.on_request else TEST_TIMEOUT_S}"
    )
    if not long:
        command += ["-m", "not long"]
    if not any(map(suite_of, arguments)):
        command += SUITES[name]
    if name == "component":
        command += ["-o", "asyncio_mode=auto"]
    if name in COVERAGE and not arguments:
        package, percent = COVERAGE[name]
        command += [f"--cov={package}", f"--cov-fail-under={percent}"]
        command.append("--cov-report=term-missing:skip-covered")
    if name == "component" and not arguments:  # it ends last, when the other core is free
        command += ["--numprocesses=2", "--dist=loadfile"]
    if name == "agent" and not arguments:
        command += ["--numprocesses=2", "--dist=worksteal"]
    return command + arguments


def tool(environment: str, name: str) -> str:
    return str(python_of(environment).with_name(name))


def run_all(commands: list[list[str]], output: IO[bytes] | None) -> bool:
    """Run every command, even after one has failed."""
    statuses = [
        subprocess.call(command, stdout=output, stderr=output)
        for command in commands
        if not _interrupted.is_set()
    ]
    return not any(statuses)


def run_side_by_side(plans: dict[str, list[list[str]]]) -> bool:
    def run_part(part: str) -> tuple[str, bool, float, str]:
        started = time.monotonic()
        with tempfile.TemporaryFile() as output:
            passed = run_all(plans[part], output)
            output.seek(0)
            return part, passed, time.monotonic() - started, output.read().decode(errors="replace")

    say(f"Running {', '.join(plans)}. Each prints its output when it ends.")
    verdicts, failed = [], False
    with ThreadPoolExecutor(2) as pool:
        try:
            for finished in as_completed([pool.submit(run_part, part) for part in plans]):
                part, passed, seconds, output = finished.result()
                print(f"\n--- {part} ---\n{output}", end="", flush=True)
                verdicts.append(f"{part:<10} {'ok' if passed else 'FAILED':<7} {seconds:4.0f} s")
                failed |= not passed
        except KeyboardInterrupt:
            _interrupted.set()
            raise
    print("", *verdicts, sep="\n")
    return not failed


if __name__ == "__main__":
    exit_with(main)
