"""Runs the steps of an installation, and says what they are."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

CHECKOUT = Path(__file__).resolve().parents[2]


class SetupError(Exception):
    """This system can't be set up. The message names what is missing."""


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def run(*command: str | Path) -> str:
    """Return what a command prints. Only a failure shows its output."""
    words = [str(word) for word in command]
    done = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    if done.returncode:
        tail = "\n".join((done.stdout + done.stderr).splitlines()[-25:])
        raise SetupError(f"this command failed: {' '.join(words)}\n{tail}")
    return done.stdout


def exit_with(main: Callable[[], int | None]) -> NoReturn:
    """Run a command's `main`, with no traceback for a failed set-up or for Ctrl-C."""
    try:
        sys.exit(main())
    except (SetupError, PermissionError) as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
