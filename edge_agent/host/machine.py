"""This computer, or a copy of its files below the folder that PIXELWIRE_ROOT names."""

import os
import subprocess
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from edge_agent.host.bootfiles import BootFiles
from edge_agent.host.core_clock import CoreClock, find_core_clock
from edge_agent.host.firmware import MAILBOXES, Firmware
from edge_agent.outputs.boards import Pi, find_pi

SERVICE_CONFIG = Path("/etc/pixelwire/config.yaml")
# Made when setup changes the clock, and gone after a reboot like everything in /run.
CLOCK_CHANGED = "/run/pixelwire-clock-changed"


class Machine:
    def __init__(self, root: Path | None = None) -> None:
        self.root = (root or Path(os.environ.get("PIXELWIRE_ROOT") or "/")).resolve()
        self._pi = find_pi(self.root)
        self._clock: CoreClock | None = None

    @property
    def clock(self) -> CoreClock:
        """Found once, as a later edit of config.txt changes nothing until the next boot.

        But a file that seems newer than the boot is looked at again: a Pi starts with the time at
        which it stopped, and learns when it really booted once a time server has answered.
        """
        if self._clock is None or self._clock.outdated:
            boot, mailboxes = self.boot_files(), [self.path(each) for each in MAILBOXES]
            firmware = Firmware(mailboxes, lambda *words: self.run("vcgencmd", *words).stdout)
            edited = self.path(CLOCK_CHANGED).exists()
            self._clock = find_core_clock(self._pi, firmware, boot, edited=edited)
        return self._clock

    @cached_property
    def pi(self) -> Pi | None:
        """With the SPI clock that it really has, so that waveforms are solved for that."""
        if not (self._pi and self.clock.mhz):
            return self._pi
        board = replace(self._pi.board, spi_source_hz=self.clock.mhz * 1_000_000)
        return replace(self._pi, board=board)

    def path(self, absolute: str | Path) -> Path:
        """Where a system file lies."""
        path = Path(absolute)
        return path if path.is_relative_to(self.root) else self.root / path.relative_to("/")

    def config_path(self, given: Path) -> Path:
        """The service's config moves with the root; any other stays where the user said."""
        return self.path(given) if given == SERVICE_CONFIG else given

    def boot_files(self) -> BootFiles:
        return BootFiles(self.root, self._pi.model if self._pi else "")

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
