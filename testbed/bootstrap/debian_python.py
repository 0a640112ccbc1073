"""Python 3.14 from Debian's next release, unpacked into the cache. The system keeps its own."""

from __future__ import annotations

import shutil
import tempfile
from pathlib import Path

from testbed.bootstrap import system
from testbed.bootstrap.cache import built
from testbed.bootstrap.steps import SetupError, run, say

SUITE = "forky"
PYTHON = "python3.14"
PACKAGES = (PYTHON, f"lib{PYTHON}-dev", "libstdc++6")
KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"


def is_debian() -> bool:
    release = Path("/etc/os-release")
    return release.exists() and "ID=debian" in release.read_text().splitlines()


def unpacked_python() -> Path:
    return built(PYTHON, f"{SUITE} {PACKAGES}", _build) / "usr/bin" / PYTHON


def _build(root: Path) -> None:
    if not system.find("patchelf"):
        system.install("patchelf")
    say(f"Unpacking Python 3.14 from Debian {SUITE} into {root}")
    with tempfile.TemporaryDirectory() as scratch:
        try:
            packages = _download(Path(scratch, "first"))
        except SetupError:
            # An old keyring lacks the next release's key. This also fetches apt's own lists.
            system.install("debian-archive-keyring")
            packages = _download(Path(scratch, "second"))
        for package in packages:
            run("dpkg-deb", "-x", package, root)
    # It needs a newer C library than the system's, so it loads the one unpacked beside it.
    loader = next(root.glob("usr/lib/*-linux-*/ld-linux*"))
    python = root / "usr/bin" / PYTHON
    run("patchelf", "--set-interpreter", loader, "--force-rpath", "--set-rpath", loader.parent,
        python)  # fmt: skip
    # Debian's pyconfig.h only includes the real one from a system folder.
    headers = root / "usr/include"
    shutil.copy(headers / loader.parent.name / PYTHON / "pyconfig.h", headers / PYTHON)
    run(python, "-c", "import sqlite3, ssl")


def _download(state: Path) -> list[Path]:
    """Fetch the packages and all that they need, with an apt-get that has state of its own."""
    (state / "lists/partial").mkdir(parents=True)
    (state / "archives/partial").mkdir(parents=True)
    (state / "status").touch()
    (state / "sources.list").write_text(f"deb [signed-by={KEYRING}] {_mirror()} {SUITE} main\n")
    options = {
        "Dir::Etc::sourcelist": state / "sources.list",
        "Dir::Etc::sourceparts": "-",
        "Dir::State::lists": state / "lists",
        "Dir::State::status": state / "status",
        "Dir::Cache": state,
        "Debug::NoLocking": "true",
    }
    apt = ["apt-get", *(f"-o{key}={value}" for key, value in options.items())]
    run(*apt, "update")
    run(*apt, "install", "-y", "--download-only", "--no-install-recommends", *PACKAGES)
    return sorted(state.glob("archives/*.deb"))


def _mirror() -> str:
    mirrors = run("apt-get", "indextargets", "--format", "$(REPO_URI)", "Label: Debian").split()
    if not mirrors:
        raise SetupError("apt's sources name no Debian mirror")
    return mirrors[0]
