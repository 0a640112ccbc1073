import os
import re
import subprocess
import sys

import pytest

from testbed.broker.mosquitto import Mosquitto
from testbed.system.ports import free_port
from tests.agent.host import scratch_pi
from tests.agent.host.scratch_pi import PI4_READY, ScratchPi


@pytest.fixture(scope="module")
def broker(tmp_path_factory):
    with Mosquitto(tmp_path_factory.mktemp("broker"), passwords={"pi": "secret"}) as running:
        yield running


@pytest.fixture
def doctor(broker):
    def run(pi, *strips, **top):
        pi.configure(broker, *strips, **top)
        return pi.pixelwire("doctor")

    return run


@pytest.fixture
def pi(tmp_path):
    return ScratchPi(tmp_path, config_txt=PI4_READY)


@pytest.fixture
def served(pi, broker):
    """With the service fitted and running."""
    pi.with_service().configure(broker)
    assert pi.pixelwire("setup", "--yes", "--only", "service").exit_code == 0
    return pi


def problems(result):
    topics = re.findall(r"^  problem  (\S+(?: clock)?)", result.output, re.MULTILINE)
    assert result.exit_code == (1 if topics else 0)
    return topics


def test_a_ready_pi_passes_with_its_figures(pi, doctor):
    result = doctor(pi)
    assert problems(result) == []
    assert "Raspberry Pi 4 Model B" in result.said
    assert "GPIO 10 (header pin 19), SPI" in result.said
    assert "least margin is 74 ns" in result.said  # 276 ns in 200-350
    assert "at most 1089 mA, within the limit of 2000" in result.said  # 30 x (3 x 12 + 0.3)
    assert "0 problems, 0 warnings" in result.said


def test_1000_pixels_on_a_pi_4_with_the_stock_buffer_get_the_bufsiz_line(tmp_path, broker):
    pi = ScratchPi(tmp_path, "pi4", bufsiz=4096, config_txt=PI4_READY)
    pi.configure(broker, {"pixels": 1000})
    # Only the emulator tells it where it is, as a real Pi would.
    result = subprocess.run(
        [sys.executable, "-m", "edge_agent", "doctor", "--config", pi.config],
        env=os.environ | pi.env,
        cwd=scratch_pi.CHECKOUT,
        capture_output=True,
        text=True,
    )
    assert result.returncode == 1
    assert "spidev.bufsiz=65536" in [line.strip() for line in result.stdout.splitlines()]
    assert "/boot/firmware/cmdline.txt" in result.stdout
    assert "1 problem," in result.stdout
    assert pi.transfers() == []


def test_a_buffer_that_costs_most_of_the_margin_is_a_warning(tmp_path, doctor):
    pi = ScratchPi(tmp_path, bufsiz=4096, config_txt=PI4_READY)
    result = doctor(pi, {"chip": "ws2812b", "pixels": 300})
    assert problems(result) == []
    # Four slots of 312 ns leave T1L 12 over its 300; eight of 156 leave T0H 62 over its 250.
    assert "a margin of 12 ns where it could have 62" in result.said
    assert "spidev.bufsiz=65536" in result.said
    for strip in ({"chip": "ws2812b", "pixels": 100}, {"chip": "xl-5050", "pixels": 300}):
        assert "ok bufsiz" in doctor(pi, strip).said


def test_a_fix_that_awaits_a_reboot_asks_only_for_that(tmp_path, doctor):
    pi = ScratchPi(tmp_path, bufsiz=4096, buses=(), config_txt=PI4_READY)
    pi.cmdline_txt.write_text("rootwait spidev.bufsiz=65536\n")
    result = doctor(pi, {"pixels": 1000})
    assert problems(result) == ["SPI", "bufsiz"]
    assert result.said.count("sudo reboot") == 2
    assert "--only boot" not in result.said


@pytest.mark.parametrize(
    ("model", "gpio", "line"),
    [
        ("pi5", 10, "dtparam=spi=on"),
        ("pi5", 2, "dtoverlay=spi2-1cs-pi5"),
        ("pi4", 2, "dtoverlay=spi3-1cs"),
    ],
)
def test_a_bus_that_is_off_gets_its_line(tmp_path, doctor, model, gpio, line):
    result = doctor(ScratchPi(tmp_path, model, buses=()), {"gpio": gpio})
    assert "SPI" in problems(result)
    assert f"[all] {line} " in result.said


@pytest.mark.parametrize(
    ("model", "config_txt", "lines"),
    [
        ("zero2", "", "core_freq=250"),
        ("pi3", "[pi4]\ncore_freq=250\n", "core_freq=250"),
        ("pi4", "", "core_freq=500 core_freq_min=500"),
        ("pi5", "", None),
        ("pi2", "", None),
    ],
)
def test_a_clock_that_follows_the_load_is_a_problem(tmp_path, doctor, model, config_txt, lines):
    result = doctor(ScratchPi(tmp_path, model, config_txt=config_txt))
    assert problems(result) == (["Core clock"] if lines else [])
    assert not lines or f"[all] {lines} Or" in result.said


def test_the_firmware_is_believed_over_the_file(pi, doctor):
    pi.program(
        "vcgencmd",
        "case $2 in core_freq) echo $2=500;; core_freq_min) echo $2=200;; "
        "*) echo throttled=0x50000;; esac",
    )
    result = doctor(pi)
    assert problems(result) == ["Core clock"]
    assert "is already right Fix: Reboot" in result.said
    assert "low voltage or heat" in result.said


@pytest.mark.parametrize(
    ("model", "config_txt", "mhz"),
    [("pi3", "force_turbo=1\n", 400), ("pi4", "core_freq_fixed=1\n", 500), ("pi2", "", 250)],
)
def test_any_steady_clock_passes_doctor_and_setup(tmp_path, doctor, model, config_txt, mhz):
    pi = ScratchPi(tmp_path, model, config_txt=config_txt)
    assert f"ok Core clock held at {mhz} MHz" in doctor(pi).said
    assert "Nothing to change. Done" in pi.pixelwire("setup", "--yes", "--only", "boot").said


def test_the_override_turns_an_unsteady_clock_into_a_note(tmp_path, doctor):
    result = doctor(ScratchPi(tmp_path), {"allow_unsteady_clock": True})
    assert problems(result) == []
    assert "seems to vary, but allow_unsteady_clock" in result.said


def test_a_bus_that_a_reboot_did_not_bring_names_what_may_hold_its_pins(tmp_path, doctor):
    lines = f"{PI4_READY}dtoverlay=spi0-1cs\ndtoverlay=spi4-1cs\n"
    pi = ScratchPi(tmp_path, config_txt=f"{lines}dtoverlay=w1-gpio\n")
    result = doctor(pi, {"gpio": 6})
    assert problems(result) == ["SPI"]
    assert "spidev4.0: dtoverlay=w1-gpio may hold one of its pins (GPIO 4, 5, 6, 7)" in result.said
    assert "dmesg" in result.said
    assert "sudo reboot" not in result.said

    pi.config_txt.write_text(f"{lines}dtoverlay=w1-gpio,gpiopin=22\ndtoverlay=my-hat\n")
    assert "sudo reboot" in doctor(pi, {"gpio": 6}).said
    pi.write("proc/stat", "btime 1000\n")
    os.utime(pi.config_txt, (0, 0))  # as it was at boot
    result = doctor(pi, {"gpio": 6})
    assert "dtoverlay=my-hat may hold" in result.said
    assert "sudo reboot" not in result.said


def test_a_pi_5_is_warned_of_a_fifth_bus_and_of_kernel_6_1(tmp_path, doctor):
    pi = ScratchPi(tmp_path, "pi5", buses=(0, 1, 2, 3, 10))  # 10 is not on the header's chip
    assert "0 problems, 0 warnings" in doctor(pi).said
    pi.write("dev/spidev5.0")
    assert "warning DMA 5 SPI buses are on, but at most 4 get DMA" in doctor(pi).said
    pi.write("proc/sys/kernel/osrelease", "6.1.0-rpi7-rpi-2712\n")
    result = doctor(pi)
    assert "warning DMA on a Pi 5, kernel 6.1 " in result.said
    assert "0 problems, 2 warnings" in result.said


def test_a_relay_is_checked_for_its_pin_library_and_rights(pi, doctor, monkeypatch):
    result = doctor(pi, {"relay": 17})
    assert "GPIO 17 (header pin 11), closed while the pin is high" in result.said
    assert "0 problems, 0 warnings" in result.said
    active_low = {"relay": {"gpio": 17, "active_low": True}}
    assert "gpio=17=op,dh" in doctor(pi, active_low).said
    pi.config_txt.write_text(f"{PI4_READY}gpio=17=op,dh\ngpio=5=ip\ndtoverlay=w1-gpio\n")
    assert "0 problems, 0 warnings" in doctor(pi, active_low).said
    assert "dtoverlay=w1-gpio takes the relay's GPIO 4" in doctor(pi, {"relay": 4}).said
    assert "dtparam=spi=on takes the relay's GPIO 7" in doctor(pi, {"relay": 7}).said

    monkeypatch.setitem(sys.modules, "gpiod", None)
    monkeypatch.setattr(os, "geteuid", lambda: 4321)
    result = doctor(pi, {"relay": 17})
    assert "Library" in problems(result)
    assert "pixelwire[relay]" in result.said
    assert "may not use /dev/gpiochip0" in result.said


def test_onboard_audio_conflicts_with_pwm_until_its_driver_is_gone(pi, doctor):
    (driver := pi.root / "sys/module/snd_bcm2835").mkdir()
    result = doctor(pi, {"gpio": 18})
    assert "Audio" in problems(result)
    assert "blacklist snd_bcm2835" in result.said
    assert "Audio" not in problems(doctor(pi, {"gpio": 21}))
    pi.write("etc/modprobe.d/mine.conf", "blacklist snd_bcm2835\n")
    assert "Audio" in problems(doctor(pi, {"gpio": 18}))
    driver.rmdir()
    assert "Audio" not in problems(doctor(pi, {"gpio": 18}))


@pytest.mark.parametrize(
    ("gpio", "line"),
    [
        (18, "dtoverlay=pwm-2chan"),
        (21, "dtparam=i2s=on"),
        (21, "dtoverlay=hifiberry-dac"),
        (2, "dtparam=i2c_arm=on"),
        (14, "enable_uart=1"),
    ],
)
def test_another_user_of_the_hardware_is_named(tmp_path, doctor, gpio, line):
    pi = ScratchPi(tmp_path, config_txt=f"{PI4_READY}{line}\n")
    assert f"{line} takes what GPIO {gpio} needs" in doctor(pi, {"gpio": gpio}).said
    assert problems(doctor(pi)) == []


def test_another_device_on_the_bus_is_named(pi, doctor):
    (device := pi.root / "sys/bus/spi/devices/spi0.1").mkdir(parents=True)
    (device / "driver").symlink_to(pi.write("sys/bus/spi/drivers/ads7846/uevent").parent)
    assert "ads7846 uses SPI0 too" in doctor(pi).said


def test_a_board_that_rpi_ws281x_refuses_is_sent_to_spi(tmp_path, doctor):
    result = doctor(ScratchPi(tmp_path, "pi3", revision=0x9020E1), {"gpio": 18})
    assert problems(result) == ["Pin"]
    assert "GPIO 10 (header pin 19)" in result.said


def test_a_pwm_pin_without_root_is_a_problem(pi, doctor, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    assert (
        "PWM and PCM pins need root Fix: Run Pixelwire with sudo" in doctor(pi, {"gpio": 21}).said
    )


def test_a_user_outside_the_devices_group_gets_the_command(pi, doctor, monkeypatch):
    pi.with_accounts().write("etc/passwd", "kim:x:4321:4321::/:/bin/sh\n")
    monkeypatch.setattr(os, "geteuid", lambda: 4321)
    monkeypatch.setattr(os, "getegid", lambda: 4321)
    monkeypatch.setattr(os, "getgroups", list)
    result = doctor(pi)
    assert problems(result) == ["Permissions"]
    assert "sudo usermod -aG spi kim" in result.said


def test_timing_rate_and_current_warn_without_failing(pi, doctor):
    strip = {"pixels": 2000, "chip": "mingtu-5050", "output": "ws281x", "max_current_ma": 9000}
    result = doctor(pi, strip)
    assert problems(result) == []
    assert "warning Timing rpi_ws281x has no frequency that fits" in result.said
    assert "warning Frame rate" in result.said
    assert "would draw 80000 mA" in result.said  # 2000 x (3 x 13 + 1)
    assert "good for 100 A" in result.said


def test_a_shared_supply_is_checked_for_all_its_strips(pi, doctor):
    strips = [{"name": name, "output": "simulator", "supply": "Brick"} for name in "AB"]
    result = doctor(pi, *strips, supplies=[{"name": "Brick", "max_current_ma": 2000}])
    assert "Supply Brick warning Current full white would draw 2178 mA" in result.said


def test_a_wrong_password_and_a_wrong_port_are_told_apart(pi, doctor):
    refused = doctor(pi, mqtt={"password": "hunter2"})
    assert problems(refused) == ["Login"]
    assert "mqtt.password" in refused.said
    assert "hunter2" not in refused.said
    assert "cannot reach" in doctor(pi, mqtt={"port": free_port()}).said


def test_a_brokers_limits_are_named_by_doctor_and_by_setup(pi, tmp_path):
    settings = {"max_packet_size": 10000, "max_qos": 0, "retain_available": "false"}
    with Mosquitto(tmp_path / "small", passwords={"pi": "secret"}, settings=settings) as small:
        pi.configure(small)
        results = pi.pixelwire("doctor"), pi.pixelwire("setup", "--yes", "--only", "broker")
    assert problems(results[0]) == ["Limits"]
    for result in results:
        assert "warning Limits the broker takes packets of at most 10000 bytes" in result.said
        assert "problem Limits the broker keeps no retained messages" in result.said
        assert "only QoS 0" in result.said


def test_a_missing_or_broken_config_is_a_finding(pi, doctor):
    assert "sudo pixelwire setup" in pi.pixelwire("doctor").said
    result = doctor(pi, {"chip": "ws2812c"})
    assert problems(result) == ["Config"]
    assert "strips[0].chip" in result.said


def test_a_pin_changed_by_hand_needs_the_service_refitted(served, doctor):
    assert problems(doctor(served)) == []
    result = doctor(served, {"gpio": 21})
    assert problems(result) == ["Service"]
    assert "needs root Fix: Run: sudo pixelwire setup --only service" in result.said
    served.pixelwire("setup", "--yes", "--only", "service")
    assert problems(served.pixelwire("doctor")) == []


def test_files_that_the_service_may_not_use_are_named(served, doctor):
    served.write("etc/pixelwire/shape.csv", "0,0\n1,1\n").chmod(0o600)
    served.write("etc/pixelwire/saved/state.json")
    served.write("home/kim/effects/mine.py").parents[1].chmod(0o700)
    effects = served.root / "home/kim/effects"
    served.write("etc/passwd", "pixelwire:x:4321:4321::/:/bin/false\n")  # owns none of them
    strip = {"map": "shape.csv", "pixels": 2}
    result = doctor(served, strip, effects_dir=str(effects), state_dir="saved")
    assert f"sudo chgrp pixelwire {served.config.with_name('shape.csv')}" in result.said
    assert f"It may not enter {served.root}/home/kim." in result.said
    assert f"sudo chown -R pixelwire: {served.config.parent}/saved" in result.said


def test_a_service_that_keeps_failing_is_a_problem(served):
    served.write("run/service-state", "activating\n")
    assert problems(served.pixelwire("doctor")) == ["Service"]
