"""Expected clocks are the defaults in Raspberry Pi's documentation of config.txt."""

import errno
import fcntl
import os
import struct

import pytest

from edge_agent.host.boot_checks import clock_refusal
from edge_agent.host.machine import CLOCK_CHANGED, Machine
from edge_agent.model.config import StripConfig
from edge_agent.wire.chips import CHIPS
from testbed.bootstrap.steps import CHECKOUT
from tests.agent.host.scratch_pi import PI4_READY, ScratchPi

AT_250, AT_500 = ("core_freq=250",), ("core_freq=500", "core_freq_min=500")


def machine(tmp_path, model, lines):
    return Machine(ScratchPi(tmp_path, model, config_txt="\n".join(lines.split())).root)


@pytest.mark.parametrize(
    ("model", "lines", "mhz"),
    [
        ("pi1", "", 250),
        ("pi2", "core_freq=500 force_turbo=1", 500),
        ("zero", "enable_uart=1", 400),
        ("pi3", "core_freq=250", 250),
        ("pi3", "gpu_freq=250", 250),
        ("pi3", "core_freq_min=400", 400),
        ("pi3", "core_freq=300 core_freq_min=300", 300),
        ("zero2", "core_freq_fixed=1", 400),
        ("pi4", "core_freq_min=500", 500),
        ("pi4", "core_freq=250 core_freq_min=250", 250),
        ("pi4", "force_turbo=1 hdmi_enable_4kp60=1", 550),
        ("pi4", "enable_uart=1", 500),
    ],
)
def test_a_steady_clock_is_accepted_and_waveforms_are_solved_for_it(tmp_path, model, lines, mhz):
    found = machine(tmp_path, model, lines)
    assert (found.clock.steady, found.pi.board.spi_source_hz) == (True, mhz * 1_000_000)


@pytest.mark.parametrize(
    ("model", "lines", "remedy"),
    [
        ("pi2", "core_freq=500", AT_250),
        ("pi2", "core_freq=500 enable_uart=1", AT_250),  # its console is the full UART
        ("pi3", "core_freq_min=250", AT_250),
        ("pi3", "force_turbo=1 force_turbo=0", AT_250),
        ("pi3", "[pi4] force_turbo=1", AT_250),
        ("pi3", "#force_turbo=1 core_freq=fast", AT_250),
        ("pi3", "enable_uart=1 dtoverlay=disable-bt", AT_250),
        ("pi3", "core_freq=250 core_freq_min=100", ("core_freq=250", "core_freq_min=250")),
        ("pi4", "core_freq=250", AT_500),
        ("pi4", "enable_uart=1 dtoverlay=miniuart-bt", AT_500),
        ("pi4", f"{PI4_READY}hdmi_enable_4kp60=1", ("core_freq=550", "core_freq_min=550")),
    ],
)
def test_a_varying_clock_gets_lines_that_hold_it(tmp_path, model, lines, remedy):
    clock = machine(tmp_path, model, lines).clock
    assert (clock.steady, clock.lines) == (False, remedy)
    assert machine(tmp_path, model, f"{lines} [all] {' '.join(remedy)}").clock.steady


def test_lines_that_setup_has_added_count_only_after_the_reboot(tmp_path):
    pi = ScratchPi(tmp_path, config_txt=PI4_READY)
    marker = pi.write(CLOCK_CHANGED.lstrip("/"))
    assert Machine(pi.root).clock.steady is False
    marker.unlink()
    assert Machine(pi.root).clock.steady


def test_a_setting_that_old_firmware_does_not_know_holds_nothing(tmp_path):
    pi = ScratchPi(tmp_path, config_txt="core_freq_fixed=1\n")
    pi.program("vcgencmd", 'case $2 in core_freq) echo $2=500;; *) echo "$2 is unknown";; esac')
    assert Machine(pi.root).clock.steady is False


@pytest.mark.parametrize(("idle_mhz", "steady"), [(500, True), (200, False)])
def test_the_node_for_text_commands_outweighs_the_file(tmp_path, monkeypatch, idle_mhz, steady):
    pi = ScratchPi(tmp_path, config_txt="" if steady else PI4_READY)
    pi.write("dev/vcio_gencmd")
    booted = {"core_freq": 500, "core_freq_min": idle_mhz}

    def ioctl(_node, _request, message):
        """As the kernel's vcio driver treats that node."""
        if struct.unpack_from("I", message, 8) != (0x30080,):
            raise PermissionError(errno.EPERM, "Operation not permitted")
        key = message[24:].rstrip(b"\0").decode().removeprefix("get_config ")
        answer = f"{key}={booted.get(key, 0)}".encode()
        struct.pack_into("I8xI4x64s", message, 4, 1 << 31, 1 << 31, answer)

    monkeypatch.setattr(fcntl, "ioctl", ioctl)
    assert Machine(pi.root).clock.steady is steady
    unit = (CHECKOUT / "packaging/pixelwire.service").read_text()
    assert "DeviceAllow=/dev/vcio_gencmd r\n" in unit


@pytest.mark.parametrize("edited", ["config.txt", "extra.txt"])
def test_a_file_that_may_be_newer_than_the_boot_holds_nothing(tmp_path, edited):
    pi = ScratchPi(tmp_path, config_txt="include extra.txt\n")
    for path in (pi.config_txt, pi.write("boot/firmware/extra.txt", PI4_READY)):
        os.utime(path, (0, 5000 if path.name == edited else 1000))
    pi.write("proc/stat", "cpu 1 2 3\nbtime 5001\n")  # FAT stores 5001.9 as 5000
    found = Machine(pi.root)
    strip = StripConfig(id="a", name="A", pixels=1, chip=CHIPS["ws2812b"], order="GRB", gpio=10)
    assert "may have changed since the boot; reboot the Pi" in clock_refusal(found, strip)

    pi.write("proc/stat", "btime 5030\n")  # a time server has answered
    assert (clock_refusal(found, strip), found.clock.mhz) == (None, 500)
    pi.config_txt.write_text("")
    assert found.clock.steady
