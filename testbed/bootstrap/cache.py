"""The per-user folder that holds everything installed, for every checkout."""

from __future__ import annotations

import fcntl
import hashlib
import os
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from testbed.bootstrap.steps import say

UNUSED_FOR_S = 30 * 24 * 3600


def cache_folder() -> Path:
    if chosen := os.environ.get("PIXELWIRE_CACHE"):
        return Path(chosen).resolve()
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "pixelwire"


@contextmanager
def locked(name: str) -> Iterator[None]:
    """Keep other runs out. The lock ends with its process, however that ends."""
    path = cache_folder() / "locks" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            say(f"Waiting for another run to finish with {name}")
            fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def is_built(name: str, recipe: str) -> bool:
    return (_folder(name, recipe) / ".complete").exists()


def built(name: str, recipe: str, build: Callable[[Path], None]) -> Path:
    """Return the folder that `build` fills, building it only if this recipe is new.

    Each recipe has a folder of its own, so a checkout with other pins never changes an
    environment under a running test. A link called `name` leads to the one built last.
    """
    folder = _folder(name, recipe)
    complete = folder / ".complete"
    if not complete.exists():
        with locked(name):
            if not complete.exists():
                shutil.rmtree(folder, ignore_errors=True)
                folder.mkdir(parents=True)
                build(folder)
                complete.touch()
                _link(name, folder)
                _remove_unused(folder.parent)
    complete.touch()
    return folder


def _folder(name: str, recipe: str) -> Path:
    return cache_folder() / "builds" / name / hashlib.sha256(recipe.encode()).hexdigest()[:12]


def _link(name: str, folder: Path) -> None:
    new = cache_folder() / f".{name}"
    new.unlink(missing_ok=True)
    new.symlink_to(folder)
    new.replace(cache_folder() / name)


def _remove_unused(builds: Path) -> None:
    for complete in list(builds.glob("*/.complete")):
        if time.time() - complete.stat().st_mtime > UNUSED_FOR_S:
            complete.unlink()
            shutil.rmtree(complete.parent)
