"""The agent as a process on an emulated Pi: from an MQTT command to the pin."""

import time

import pytest

from testbed.emulated_pi import EmulatedPi

RED = {"state": "ON", "brightness": 255, "color": {"r": 255, "g": 0, "b": 0}}


def latest(agent, pi, gpio, on_wire):
    """The newest transfer on a pin, once it carries these bytes."""

    def arrived():
        return [each for each in pi.transfers(gpio)[-1:] if each.decode() == on_wire]

    return agent.wait_until(arrived, f"{on_wire.hex()} on GPIO {gpio}")[0]


def test_red_reaches_the_spi_pin_as_the_datasheet_asks_and_sigterm_darkens_it(
    tmp_path, agent_on, probe, read_strictly
):
    pi = EmulatedPi(tmp_path / "pi", "pi5", bufsiz=4096, buses=(0, 5))
    desk = {"name": "Desk", "chip": "zrgb-2020c"}
    agent = agent_on(pi, desk, {"name": "Shelf", "chip": "sk6812-rgbw", "gpio": 14})
    agent.start()
    probe.wait_for_latest("pixelwire/pi/status", "online")

    probe.publish("pixelwire/pi/light/desk/set", RED)
    transfer = latest(agent, pi, 10, b"\x00\xff\x00" * 8)
    assert read_strictly(transfer, "zrgb-2020c") == b"\x00\xff\x00" * 8

    device = probe.wait_for("homeassistant/device/#", lambda each: "Shelf" in each.text)
    (light,) = (each for each in device.json["components"].values() if each["platform"] == "light")
    assert "rgbw" in light["supported_color_modes"]
    probe.publish("pixelwire/pi/light/shelf/set", RED | {"color": {"r": 255, "g": 255, "b": 255}})
    read_strictly(latest(agent, pi, 14, b"\0\0\0\xff" * 8), "sk6812-rgbw")

    agent.stop()
    assert [any(pi.transfers(gpio)[-1].decode()) for gpio in (10, 14)] == [False, False]
    assert "WARNING" not in agent.log


def test_two_pwm_strips_warn_of_a_misfit_and_of_audio_and_free_the_gpu_on_sigterm(
    tmp_path, agent_on, probe
):
    pi = EmulatedPi(tmp_path / "pi", "pi3")
    (pi.root / "boot/firmware").mkdir(parents=True)
    (pi.root / "boot/firmware/config.txt").write_text("dtparam=audio=on\n")
    desk = {"name": "Desk", "chip": "ws2812b", "gpio": 18}
    agent = agent_on(pi, desk, {"name": "Shelf", "chip": "ws2812b-v5", "gpio": 13, "order": "RGB"})
    agent.start()
    probe.wait_for_latest("pixelwire/pi/status", "online")
    for light in ("desk", "shelf"):
        probe.publish(f"pixelwire/pi/light/{light}/set", RED)
    latest(agent, pi, 18, b"\x00\xff\x00" * 8)
    latest(agent, pi, 13, b"\xff\x00\x00" * 8)
    assert pi.state.gpu_blocks.bit_count() == 1

    agent.stop()
    assert [any(pi.transfers(gpio)[-1].decode()) for gpio in (18, 13)] == [False, False]
    assert pi.state.gpu_blocks == pi.state.torn_count == 0
    assert agent.log.count("no frequency that fits on GPIO 13") == 1
    assert "onboard audio shares PWM" in agent.log


def test_a_frame_too_large_for_the_buffer_is_refused_at_start_with_the_fix(tmp_path, agent_on):
    pi = EmulatedPi(tmp_path / "pi", "pi4", bufsiz=4096)
    result = agent_on(pi, {"name": "Desk", "chip": "xl-5050", "pixels": 1000}).run_command("run")
    assert result.returncode == 1
    assert "spidev.bufsiz=65536" in result.stderr
    assert "Traceback" not in result.stderr
    assert pi.transfers() == []


@pytest.mark.parametrize(
    ("shelf", "cause"),
    [
        ({"gpio": 14}, "/dev/spidev5.0 does not exist"),
        ({"gpio": 14, "pixels": 9000, "max_current_ma": 9000}, "split the strip"),
    ],
)
def test_an_output_that_cannot_open_costs_only_its_strip(tmp_path, agent_on, probe, shelf, cause):
    pi = EmulatedPi(tmp_path / "pi", "pi5")
    desk = {"name": "Desk", "chip": "xl-5050"}
    agent = agent_on(pi, desk | {"name": "Shelf"} | shelf, desk)
    agent.start()
    status = probe.wait_for_latest("pixelwire/pi/strip/shelf/status", {"available": False})
    assert cause in status.json["error"]
    probe.wait_for_latest("pixelwire/pi/status", "online")
    probe.publish("pixelwire/pi/light/desk/set", RED)
    latest(agent, pi, 10, b"\x00\xff\x00" * 8)
    assert cause in agent.log


@pytest.mark.parametrize(
    ("gpio", "cause"),
    [(12, 'shares its PWM channel with GPIO 18, which drives "Wall, output 1"'), (22, "cannot")],
)
def test_a_pin_that_only_a_pi_5_could_drive_is_a_config_error(tmp_path, agent_on, gpio, cause):
    outputs = [{"pixels": 4, "gpio": 18}, {"pixels": 4, "gpio": gpio}]
    wall = {"name": "Wall", "chip": "ws2812b", "outputs": outputs}
    result = agent_on(EmulatedPi(tmp_path / "pi", "pi4"), wall).run_command("run")
    assert result.returncode == 1
    assert ", line " in result.stderr
    assert f"strips[0].outputs[1].gpio: GPIO {gpio} {cause}" in result.stderr


def with_config_txt(pi, text):
    (pi.root / "boot/firmware").mkdir(parents=True)
    (pi.root / "boot/firmware/config.txt").write_text(text)


@pytest.mark.parametrize(
    ("config_txt", "firmware_answers", "remedy"),
    [
        ("dtparam=spi=on\n", False, "add core_freq=500 and core_freq_min=500, each on a line"),
        (None, True, "core_freq_min=500, each on a line of its own, to a last [all] section"),
        ("core_freq=500\ncore_freq_min=500\n", True, "reboot the Pi, as /boot/firmware/config.txt"),
    ],
)
def test_an_unsteady_clock_gets_no_data_and_costs_only_the_strips_on_spi(
    tmp_path, agent_on, probe, config_txt, firmware_answers, remedy
):
    pi = EmulatedPi(tmp_path / "pi", "pi4", buses=(0, 3))
    if config_txt:
        with_config_txt(pi, config_txt)
    if firmware_answers:
        pi.boot(200, 500)
    agent = agent_on(
        pi,
        {"name": "Desk", "chip": "xl-5050", "power_on": "on", "relay": 17},
        {"name": "Shelf", "chip": "ws2812b", "gpio": 21},
        {"name": "Risk", "chip": "xl-5050", "gpio": 2, "allow_unsteady_clock": True},
    )
    agent.start()
    status = probe.wait_for_latest("pixelwire/pi/strip/desk/status", {"available": False})
    assert remedy in status.json["error"]
    for light in ("desk", "shelf"):
        probe.publish(f"pixelwire/pi/light/{light}/set", RED)
    latest(agent, pi, 21, b"\x00\xff\x00" * 8)
    assert agent.stop() == 0
    assert pi.transfers(2)
    assert pi.transfers(10) == []
    assert [level for _, level in pi.levels(17)] == [0]
    assert not any(each.json["available"] for each in probe.messages(status.topic))


@pytest.mark.parametrize("tells", ["config.txt", "firmware", "nothing"])
def test_a_clock_that_is_steady_or_unknown_is_driven(
    tmp_path, agent_on, probe, read_strictly, tells
):
    pi = EmulatedPi(tmp_path / "pi", "pi3")
    if tells != "nothing":
        pi.boot(250, 400, force_turbo=1)
    if tells == "config.txt":
        with_config_txt(pi, "force_turbo=1\n")
        pi.state.core_max_hz = 0
    agent = agent_on(pi, {"name": "Desk", "chip": "zrgb-2020c"})
    agent.start()
    probe.wait_for_latest("pixelwire/pi/status", "online")
    probe.publish("pixelwire/pi/light/desk/set", RED)
    read_strictly(latest(agent, pi, 10, b"\x00\xff\x00" * 8), "zrgb-2020c")
    faults = probe.wait_for("pixelwire/pi/faults", lambda _: True).text
    for told in (agent.log, faults):
        assert ("whether the core clock is steady" in told) == (tells == "nothing")


def test_a_config_txt_that_seemed_newer_than_the_boot_is_trusted_once_the_time_is_known(
    tmp_path, agent_on, probe
):
    pi = EmulatedPi(tmp_path / "pi", "pi3")
    with_config_txt(pi, "core_freq=250\n")
    (pi.root / "proc/stat").write_text("btime 1000\n")
    agent = agent_on(pi, {"name": "Desk", "chip": "xl-5050", "power_on": "on"})
    agent.start()
    status = probe.wait_for_latest("pixelwire/pi/strip/desk/status", {"available": False})
    assert "may have changed since the boot" in status.json["error"]
    assert pi.transfers() == []
    (pi.root / "proc/stat").write_text(f"btime {time.time() + 60:.0f}\n")
    agent.wait_until(pi.transfers, "a frame")


def configure(probe, light, **settings):
    probe.clear()
    message = {"action": "configure", "settings": settings, "request": "c"}
    probe.publish(f"pixelwire/pi/light/{light}/action", message)
    return probe.wait_for("pixelwire/pi/result").json["error"]


def test_a_length_that_the_buffer_cannot_carry_is_refused_and_a_shorter_one_darkens_the_rest(
    tmp_path, agent_on, probe
):
    pi = EmulatedPi(tmp_path / "pi", "pi5", bufsiz=4096)
    agent = agent_on(pi, {"name": "Desk", "chip": "ws2812b"})
    agent.start()
    probe.wait_for_latest("pixelwire/pi/status", "online")
    probe.publish("pixelwire/pi/light/desk/set", RED)
    latest(agent, pi, 10, b"\x00\xff\x00" * 8)
    refusal = configure(probe, "desk", pixels=1000, name="Long")
    assert refusal.startswith("settings.pixels: ")
    assert "spidev.bufsiz" in refusal
    assert configure(probe, "desk", pixels=3, order="RGB") is None
    latest(agent, pi, 10, b"\xff\x00\x00" * 3)
    long = [data for each in pi.transfers(10) if len(data := each.decode()) == 24]
    assert long[-1] == b"\x00\xff\x00" * 3 + bytes(15)


def test_one_of_two_pwm_strips_changes_its_length_and_the_other_does_not_fail(
    tmp_path, agent_on, probe
):
    pi = EmulatedPi(tmp_path / "pi", "pi3")
    desk = {"name": "Desk", "chip": "ws2812b", "gpio": 18}
    agent = agent_on(pi, desk, {"name": "Shelf", "chip": "ws2812b", "gpio": 13})
    agent.start()
    probe.wait_for_latest("pixelwire/pi/status", "online")
    probe.publish("pixelwire/pi/light/desk/set", RED)
    probe.publish("pixelwire/pi/light/shelf/set", {"state": "ON", "effect": "Rainbow"})
    assert configure(probe, "desk", pixels=12) is None
    latest(agent, pi, 18, b"\x00\xff\x00" * 12)
    probe.publish("pixelwire/pi/light/shelf/set", RED)
    latest(agent, pi, 13, b"\x00\xff\x00" * 8)
    assert "the output failed" not in agent.log
