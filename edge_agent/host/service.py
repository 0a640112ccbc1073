"""The systemd service that scripts/install set up, fitted to what the config asks of it."""

import contextlib
import os
import stat
from collections.abc import Iterator, Sequence
from pathlib import Path

from edge_agent.config.document import Document
from edge_agent.config.streams import configured
from edge_agent.errors import PixelwireError
from edge_agent.host import files
from edge_agent.host.accounts import Account, find_account
from edge_agent.host.machine import SERVICE_CONFIG, Machine
from edge_agent.model.config import Config
from edge_agent.outputs.plan import Plan

NAME = "pixelwire"
STATE_DIR = Path("/var/lib/pixelwire")
_UNIT = "/etc/systemd/system/pixelwire.service"
_ALWAYS_ALLOWED = ("/dev/spidev", "/dev/pio")  # by that unit


class Service:
    def __init__(self, machine: Machine, account: Account) -> None:
        self._machine = machine
        self.account = account
        self.config_path = machine.path(SERVICE_CONFIG)
        self._drop_in = machine.path(f"{_UNIT}.d/10-setup.conf")

    @property
    def systemd_runs(self) -> bool:
        return self._machine.path("/run/systemd/system").is_dir()

    def state(self) -> str:
        """Such as "active", "activating" (also between two attempts), "inactive" or "failed"."""
        if not self.systemd_runs:
            return "inactive"
        return self._machine.run("systemctl", "is-active", NAME).stdout.strip() or "inactive"

    def is_enabled(self) -> bool:
        wants = "/etc/systemd/system/multi-user.target.wants/pixelwire.service"
        return self._machine.path(wants).is_symlink()

    def state_dir(self, config: Config) -> Path:
        """Unless the config names a folder, the service's is not the one that we would get."""
        named = "state_dir" in Document(self.config_path).data
        return self._machine.path(config.state_dir if named else STATE_DIR)

    def fits(self, config: Config, plans: Sequence[Plan]) -> bool:
        return files.read_exactly(self._drop_in) == self._grants(config, plans)

    def fit(self, config: Config, plans: Sequence[Plan]) -> None:
        """Hands the service its config, and grants it what that needs and no more."""
        self.take_config()
        state_dir = self.state_dir(config)
        try:
            if not state_dir.exists():
                state_dir.parent.mkdir(parents=True, exist_ok=True)
                state_dir.mkdir(0o700)
                os.chown(state_dir, self.account.uid, self.account.gid)
        except OSError as error:
            raise files.failure("create", state_dir, error) from None
        if not self.fits(config, plans):
            files.replace(self._drop_in, self._grants(config, plans))
            self.control("daemon-reload")
        if not any(plan.needs_root for plan in plans):
            self._reclaim(state_dir)

    def _reclaim(self, state_dir: Path) -> None:
        """Gives the service the files that root has saved in a folder that is the service's."""

        def strays() -> list[Path]:
            return [path for path in state_dir.iterdir() if path.lstat().st_uid == 0]

        if state_dir.stat().st_uid == self.account.uid and strays():
            with self.paused():  # as root, it would save once more when it stops
                for path in strays():
                    os.chown(path, self.account.uid, self.account.gid, follow_symlinks=False)

    def take_config(self) -> None:
        try:
            os.chown(self.config_path, self.account.uid, self.account.gid)
            self.config_path.chmod(stat.S_IRUSR | stat.S_IWUSR)
        except OSError as error:
            raise files.failure("hand over", self.config_path, error) from None

    def control(self, *arguments: str) -> None:
        if self.systemd_runs and (done := self._machine.run("systemctl", *arguments)).returncode:
            log = self._machine.run("journalctl", "-u", NAME, "-n", "8", "-o", "cat", "-q").stdout
            raise PixelwireError(
                f"`systemctl {' '.join(arguments)}` failed:\n{log.strip() or done.stderr.strip()}\n"
                "For the cause, run: sudo pixelwire doctor"
            )

    @contextlib.contextmanager
    def paused(self) -> Iterator[None]:
        """Frees the pins for a while."""
        if self.state() not in ("active", "activating"):
            yield
            return
        self.control("stop", NAME)
        try:
            yield
        finally:
            self.control("start", "--no-block", NAME)

    def _grants(self, config: Config, plans: Sequence[Plan]) -> str:
        lines = []
        if any(plan.needs_root for plan in plans):
            lines += [
                "# PWM and PCM pins are driven through /dev/mem, which only root may open.",
                "User=root",
                "CapabilityBoundingSet=CAP_SYS_RAWIO CAP_DAC_OVERRIDE",
            ]
        used = {device for plan in plans for device in plan.devices}
        devices = {device for device in used if not device.startswith(_ALWAYS_ALLOWED)}
        lines += [f"DeviceAllow={device} rw" for device in sorted(devices)]
        streams = [stream for s in config.strips for stream in configured(s).values()]
        sound = config.sound
        if sound and sound.device:
            lines += ["DeviceAllow=char-alsa rw", "SupplementaryGroups=audio"]
        if any(each and each.port < 1024 for each in (*streams, sound and sound.sync)):
            lines += [
                "CapabilityBoundingSet=CAP_NET_BIND_SERVICE",
                "AmbientCapabilities=CAP_NET_BIND_SERVICE",
            ]
        folders = {strip.capture.parent for strip in config.wires if strip.capture}
        if (state_dir := self.state_dir(config)) != self._machine.path(STATE_DIR):
            folders.add(state_dir)
        lines += [f"ReadWritePaths={_quoted(folder.resolve())}" for folder in sorted(folders)]
        header = "# Written by `pixelwire setup` from the config. Changes here are lost."
        return "\n".join([header, "[Service]", *lines, ""])


def find_service(machine: Machine, config_path: Path) -> Service | None:
    """The installed service, if `config_path` is the config that it runs."""
    if config_path.resolve() != machine.path(SERVICE_CONFIG).resolve():
        return None
    account = find_account(machine.root, NAME)
    return Service(machine, account) if account and machine.path(_UNIT).exists() else None


def _quoted(path: Path) -> str:
    if not str(path).isprintable():
        raise PixelwireError(f"{path!r}: systemd cannot take this path; choose a plainer one")
    escaped = str(path).replace("\\", "\\\\").replace('"', '\\"').replace("%", "%%")
    return f'"{escaped}"'
