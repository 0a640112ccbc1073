"""This computer, or a copy of its files below the folder that PIXELWIRE_ROOT names."""

import os
import subprocess
from pathlib import Path

from edge_agent.host.bootfiles import BootFiles
from edge_agent.outputs.boards import find_pi

SERVICE_CONFIG = Path("/etc/pixelwire/config.yaml")


class Machine:
    def __init__(self, root: Path | None = None) -> None:
        self.root = (root or Path(os.environ.get("PIXELWIRE_ROOT") or "/")).resolve()
        self.pi = find_pi(self.root)

    def path(self, absolute: str | Path) -> Path:
        """Where a system file lies."""
        path = Path(absolute)
        return path if path.is_relative_to(self.root) else self.root / path.relative_to("/")

    def config_path(self, given: Path) -> Path:
        """The service's config moves with the root; any other stays where the user said."""
        return self.path(given) if given == SERVICE_CONFIG else given

    def boot_files(self) -> BootFiles:
        return BootFiles(self.root, self.pi.model if self.pi else "")

    def run(self, program: str, *arguments: str) -> subprocess.CompletedProcess[str]:
        """Runs a program of /usr/bin; one that is missing gives status 127.

        Never from the PATH, so that work on a copy cannot reach the real system's services.
        """
        command = [str(self.path(f"/usr/bin/{program}")), *arguments]
        try:
            return subprocess.run(
                command, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace"
            )
        except OSError as error:
            return subprocess.CompletedProcess(command, 127, "", f"{program}: {error.strerror}")
