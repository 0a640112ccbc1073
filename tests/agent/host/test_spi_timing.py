"""`pixelwire doctor` against an emulated SPI controller, whose transfers take their real time."""

import fcntl
import os
import re
import subprocess
import sys
import threading

import pytest

from testbed.bootstrap.steps import CHECKOUT
from testbed.emulated_pi import EmulatedPi
from testbed.system.ports import free_port
from testbed.system.waiting import wait_until


@pytest.fixture
def pi(tmp_path):
    return EmulatedPi(tmp_path / "pi", "pi4")


def doctor(pi):
    config = pi.root / "config.yaml"
    config.write_text(
        f"mqtt: {{host: 127.0.0.1, port: {free_port()}}}\nstate_dir: state\n"
        "strips: [{name: Desk, pixels: 8, chip: xl-5050}]"
    )
    command = [sys.executable, "-m", "edge_agent", "doctor", "--config", config]
    result = subprocess.run(command, env=os.environ | pi.env, cwd=CHECKOUT, capture_output=True)
    return " ".join(result.stdout.decode().split())


@pytest.mark.parametrize(("idle_mhz", "level"), [(500, "ok"), (200, "warning")])
def test_it_finds_the_clock_idle_and_under_load_and_sends_no_pulse(pi, idle_mhz, level):
    def speed_up():
        wait_until(lambda: pi.state.transfer_count >= 10, "the transfers of an idle Pi")
        pi.state.real_spi_hz = 500_000_000

    pi.boot(idle_mhz, 500)
    threading.Thread(target=speed_up, daemon=True).start()
    found = re.search(r"(\w+) SPI clock timed at (\S+) MHz when idle and (\S+) MHz", doctor(pi))
    assert found[1] == level
    # The driver divides by 138.
    assert [float(found[2]), float(found[3])] == pytest.approx([idle_mhz / 138, 500 / 138], rel=0.1)
    assert not any(any(each.data) for each in pi.transfers())


def test_it_leaves_the_bus_of_a_running_agent_alone(pi):
    with (pi.root / "dev/spidev0.0").open() as device:
        fcntl.flock(device, fcntl.LOCK_EX)
        assert "not timed, because another Pixelwire is driving this pin" in doctor(pi)
    assert pi.transfers() == []
