"""An emulated Pi with the files of a fresh Raspberry Pi OS, for setup, doctor and the installer."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import yaml
from click.testing import CliRunner

from edge_agent.cli import main
from testbed.emulated_pi import EmulatedPi

CHECKOUT = Path(__file__).parents[3]
CONFIG_TXT = "dtparam=audio=on\ndtoverlay=vc4-kms-v3d\n\n[cm4]\notg_mode=1\n\n[all]\n"
CMDLINE_TXT = "console=tty1 root=PARTUUID=0badcafe-02 rootwait\n"
PI4_READY = "dtparam=spi=on\ncore_freq=500\ncore_freq_min=500\n"
# Only root can give a file away.
SERVICE_UID, SPI_GID = (990, 991) if os.geteuid() == 0 else (os.geteuid(), os.getegid())

# Stands in for a running systemd: notes each call, and remembers whether the service runs.
SYSTEMCTL = """
cd "$(dirname "$0")/../../run"
[ "$1" = is-active ] && exec cat service-state
echo "$*" >> systemctl-calls
case $1 in
  stop) echo inactive > service-state ;;
  start | restart)
    if [ -e fail-once ]; then rm fail-once; echo "Job failed" >&2; exit 1; fi
    echo active > service-state ;;
esac
"""


class ScratchPi(EmulatedPi):
    def __init__(self, root, model="pi4", *, config_txt="", **settings):
        super().__init__(root, model, **settings)
        self.config_txt = self.write("boot/firmware/config.txt", CONFIG_TXT + config_txt)
        self.cmdline_txt = self.write("boot/firmware/cmdline.txt", CMDLINE_TXT)
        self.config = root / "etc/pixelwire/config.yaml"
        self.drop_in = root / "etc/systemd/system/pixelwire.service.d/10-setup.conf"

    def write(self, name, text=""):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def program(self, name, script):
        self.write(f"usr/bin/{name}", f"#!/bin/sh\n{script}\n").chmod(0o755)

    def with_systemd(self):
        (self.root / "run/systemd/system").mkdir(parents=True)
        self.write("run/service-state", "inactive\n")
        self.write("run/systemctl-calls")
        self.program("systemctl", SYSTEMCTL)
        return self

    def with_accounts(self):
        self.write("etc/passwd", f"pixelwire:x:{SERVICE_UID}:{SERVICE_UID}::/:/bin/false\n")
        self.write("etc/group", f"pixelwire:x:{SERVICE_UID}:\nspi:x:{SPI_GID}:pixelwire\n")
        for device in self.root.glob("dev/spidev*"):
            os.chown(device, -1, SPI_GID)
            device.chmod(0o660)
        return self

    def with_service(self):
        """As scripts/install leaves it, less the Python environment."""
        unit = self.write("etc/systemd/system/pixelwire.service")
        shutil.copy(CHECKOUT / "packaging/pixelwire.service", unit)
        (unit.parent / "multi-user.target.wants").mkdir()
        (unit.parent / "multi-user.target.wants" / unit.name).symlink_to(unit)
        return self.with_accounts().with_systemd()

    def systemctl_calls(self):
        """Since the last look."""
        calls = (self.root / "run/systemctl-calls").read_text().splitlines()
        self.write("run/systemctl-calls")
        return calls

    def configure(self, broker, *strips, **top):
        strips = [{"name": "Desk", "chip": "xl-5050", "pixels": 30} | s for s in strips or [{}]]
        mqtt = {"host": broker.host, "port": broker.port, "username": "pi", "password": "secret"}
        config = top | {"mqtt": mqtt | top.get("mqtt", {}), "strips": strips}
        self.write("etc/pixelwire/config.yaml", yaml.safe_dump(config, sort_keys=False))

    def pixelwire(self, *arguments, typed=()):
        """Runs in this process, which is quick but has no devices. `.said` is unwrapped."""
        result = CliRunner().invoke(
            main,
            [str(argument) for argument in arguments],
            input="".join(f"{line}\n" for line in typed),
            env={"PIXELWIRE_ROOT": str(self.root), "XDG_STATE_HOME": str(self.root / "state")},
            catch_exceptions=False,
        )
        result.said = " ".join(result.output.split())
        return result

    def pixelwire_with_devices(self, *arguments, typed=()):
        return subprocess.run(
            [sys.executable, "-m", "edge_agent", *map(str, arguments)],
            input="".join(f"{line}\n" for line in typed),
            env=os.environ | self.env | {"PIXELWIRE_ROOT": str(self.root), "COLUMNS": "100"},
            cwd=CHECKOUT,
            start_new_session=True,  # no terminal, so that a password is read from the input
            capture_output=True,
            text=True,
            timeout=120,
        )
