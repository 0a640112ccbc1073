"""MDN's data on what each browser supports."""

from __future__ import annotations

import tarfile
from pathlib import Path

from testbed.bootstrap.cache import built
from testbed.bootstrap.steps import run, say

PACKAGE = "@mdn/browser-compat-data@8.1.9"


def path() -> Path:
    """Fetch it once, and return its JSON file."""

    def build(folder: Path) -> None:
        say(f"Fetching {PACKAGE}")
        run("npm", "pack", "--pack-destination", folder, PACKAGE)
        (archive,) = folder.glob("*.tgz")
        with tarfile.open(archive) as files:
            data = files.extractfile("package/data.json")
            assert data
            (folder / "data.json").write_bytes(data.read())
        archive.unlink()

    return built("compat-data", PACKAGE, build) / "data.json"
