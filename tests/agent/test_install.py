"""scripts/install in a scratch root, with the real pip and systemd's own offline tools."""

import os
import re
import shutil
import socket
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from testbed.bootstrap.environments import wheelhouse
from testbed.broker.mosquitto import Mosquitto
from testbed.system.waiting import wait_until
from tests.agent.host.scratch_pi import CHECKOUT, PI4_READY, ScratchPi

UNIT = "etc/systemd/system/pixelwire.service"


@pytest.fixture
def checkout(tmp_path):
    """A copy, whose version the test can raise."""
    copy = tmp_path / "check out"
    for folder in ("edge_agent", "packaging", "scripts"):
        shutil.copytree(CHECKOUT / folder, copy / folder, ignore=lambda *_: ["__pycache__"])
    for file in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(CHECKOUT / file, copy)
    return copy


@pytest.fixture
def quick_python(tmp_path):
    """Its environments borrow pip and the largest libraries, which are most of a build's time."""
    (lent := tmp_path / "lent").mkdir()
    for path in Path(sysconfig.get_path("purelib")).iterdir():
        if re.match(r"(pip|numpy|pillow|PIL|pygments|rich)\b", path.name):
            (lent / path.name).symlink_to(path)
    (python := tmp_path / "python").write_text(f"""#!/bin/sh
[ "$2" = venv ] || exec '{sys.executable}' "$@"
'{sys.executable}' "$@" --without-pip && cd "$3"/lib/python*/site-packages && echo '{lent}' >pip.pth
""")
    python.chmod(0o755)
    return {"PIXELWIRE_PYTHON": python}


def run(*command, **variables):
    return subprocess.run(
        [str(word) for word in command],
        env=os.environ | {name: str(value) for name, value in variables.items()},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        umask=0o077,  # which must not lock the service out of its own program
    )


def install(checkout, root, *arguments, status=0, **variables):
    offline = {"PIP_CONFIG_FILE": os.devnull, "PIP_NO_INDEX": 1, "PIP_FIND_LINKS": wheelhouse()}
    quick = {"PIP_COMPILE": 0}  # so that only what runs is compiled
    variables = offline | quick | {"PIXELWIRE_PYTHON": sys.executable} | variables
    result = run(checkout / "scripts/install", "--root", root, *arguments, **variables)
    assert result.returncode == status, result.stdout
    return result.stdout


def verify(pi, *command):
    """systemd-analyze looks in the scratch root for the units that ours depends on, too."""
    for unit in Path("/lib/systemd/system").glob("*.target"):
        pi.write(f"usr/lib/systemd/system/{unit.name}", unit.read_text())
    return run("systemd-analyze", f"--root={pi.root}", "--man=no", *command, pi.root / UNIT)


def run_as_the_unit_says(pi, tmp_path):
    """Until it has told systemd that it is ready, and has fed the watchdog."""
    words = re.search(r"^ExecStart=(.*)", (pi.root / UNIT).read_text(), re.MULTILINE)[1].split()
    command = [f"{pi.root}{word}" if word.startswith("/") else word for word in words]
    # The config's own state_dir is an absolute path, outside the scratch root.
    config = pi.config.read_text()
    pi.config.write_text(config.replace("state_dir: /", f"state_dir: {pi.root}/"))
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind(f"\0{tmp_path}"[:100])
        systemd.settimeout(30)
        notify = {"NOTIFY_SOCKET": f"@{tmp_path}"[:100], "WATCHDOG_USEC": "1000000"}
        with subprocess.Popen(command, env=os.environ | pi.env | notify, cwd="/") as agent:
            try:
                heard = set()
                while not {b"READY=1", b"WATCHDOG=1"} <= heard:
                    heard.add(systemd.recv(100))
                wait_until(pi.transfers, "a frame on the wire")
            finally:
                agent.terminate()
    pi.config.write_text(config)
    return agent.returncode


def test_install_upgrade_and_uninstall(tmp_path, checkout, quick_python):
    pi = ScratchPi(tmp_path / "root", config_txt=PI4_READY).with_accounts().with_systemd()
    home, pixelwire = pi.root / "opt/pixelwire", pi.root / "usr/local/bin/pixelwire"
    pi.write("proc/device-tree/compatible", "raspberrypi,4-model-b\0brcm,bcm2711\0")
    if os.geteuid() == 0:
        pi.write("etc/passwd")  # for the installer to fill
        pi.write("etc/group", "spi:x:991:\n")
    sources = set(checkout.rglob("*"))

    with Mosquitto(tmp_path / "broker") as broker:
        answers = ["--yes", "--host", broker.host, "--port", broker.port]
        install(checkout, pi.root, "--", *answers, "--chip=ws2812b", "--pixels=8")
        assert [path for path in home.rglob("*") if not path.stat().st_mode & 0o004] == []
        assert pi.systemctl_calls()[-1] == "restart pixelwire"
        doctor = run(pixelwire, "doctor", PIXELWIRE_ROOT=pi.root)
        assert "0 problems, 0 warnings" in doctor.stdout, doctor.stdout
        assert run_as_the_unit_says(pi, tmp_path) == 0
    assert run(home / "current/bin/python", "-c", "import PIL, gpiod, _rpi_ws281x").returncode == 0
    assert set(checkout.rglob("*")) == sources
    verified = verify(pi, "verify")
    assert (verified.returncode, verified.stdout) == (0, "")

    old_version = run(pixelwire, "--version").stdout
    state = pi.write("var/lib/pixelwire/state.json", "the saved look")
    kept = {path: path.read_bytes() for path in (pi.config, state)}
    with (checkout / "edge_agent/__init__.py").open("a") as file:
        file.write('__version__ = "99.0"\n')
    # From here on a Pi 5, which spares the time to install rpi_ws281x.
    pi.write("proc/device-tree/compatible", "raspberrypi,5-model-b\0brcm,bcm2712\0")

    pi.write("run/fail-once")
    assert "the old one is back" in install(checkout, pi.root, status=1, **quick_python)
    assert run(pixelwire, "--version").stdout == old_version
    assert pi.systemctl_calls()[-1] == "restart pixelwire"
    assert len(list(home.glob("env-*"))) == 1

    assert "Installed pixelwire version 99.0" in install(checkout, pi.root, **quick_python)
    assert pi.systemctl_calls()[-1] == "restart pixelwire"
    assert len(list(home.glob("env-*"))) == 1
    assert run(home / "current/bin/python", "-c", "import _rpi_ws281x").returncode == 1

    install(checkout, pi.root, "--uninstall")
    assert pi.systemctl_calls() == ["stop pixelwire", "daemon-reload"]
    assert not home.exists()
    assert not pixelwire.is_symlink()
    assert list((pi.root / "etc/systemd").rglob("pixelwire*")) == []
    assert list((pi.root / "etc/udev/rules.d").iterdir()) == []
    assert {path: path.read_bytes() for path in kept} == kept

    install(checkout, pi.root, "--purge")
    assert not any(path.parent.exists() for path in kept)
    assert "pixelwire" not in (pi.root / "etc/passwd").read_text()


def test_a_failed_build_leaves_the_installed_version_alone(tmp_path, checkout, quick_python):
    (old := tmp_path / "root/opt/pixelwire/env-old").mkdir(parents=True)
    (old.parent / "current").symlink_to(old.name)
    said = install(checkout, tmp_path / "root", status=1, PIP_FIND_LINKS=tmp_path, **quick_python)
    assert "No matching distribution" in said
    assert "pip failed" in said
    assert sorted(path.name for path in old.parent.iterdir()) == ["current", "env-old"]
    assert (old.parent / "current").readlink() == Path("env-old")


def test_a_mistyped_option_installs_nothing(tmp_path):
    assert "unknown option --yes" in install(CHECKOUT, tmp_path, "--yes", status=1)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(("gpio", "most_exposure"), [(10, 25), (21, 35)])
def test_the_unit_is_valid_and_hardened_for_either_kind_of_pin(tmp_path, gpio, most_exposure):
    pi = ScratchPi(tmp_path, config_txt=PI4_READY).with_service()
    pi.write("opt/pixelwire/current/bin/pixelwire").chmod(0o755)
    strip = {"gpio": gpio, "ddp": {"port": 4048}}
    pi.configure(Mosquitto(tmp_path / "broker"), strip, state_dir="my state")
    assert pi.pixelwire("setup", "--yes", "--only", "service").exit_code == 0
    verified = verify(pi, "verify")
    assert (verified.returncode, verified.stdout) == (0, "")
    rated = verify(pi, "security", "--offline=true", f"--threshold={most_exposure}")
    assert rated.returncode == 0, rated.stdout
    assert ("runs as root" in rated.stdout) == (gpio == 21)
