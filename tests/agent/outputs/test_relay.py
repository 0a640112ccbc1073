"""The agent and the real gpiod library, against an emulated GPIO chip."""

import configparser
import shlex
import socket
import sys
import time
from types import SimpleNamespace

import numpy as np
import pytest

from edge_agent.errors import OutputError
from edge_agent.model.config import RelayConfig
from edge_agent.outputs.gate import Gate
from edge_agent.outputs.relay import Relay
from edge_agent.outputs.relay_pin import RelayPin
from testbed.bootstrap.steps import CHECKOUT
from testbed.emulated_pi import EmulatedPi
from testbed.system.ports import free_port

RED = {"state": "ON", "brightness": 255, "color": {"r": 255, "g": 0, "b": 0}}
OFF = {"state": "OFF"}
DESK = {"name": "Desk", "chip": "xl-5050"}
RELAY = {"gpio": 17, "on_delay": 0.1, "off_delay": 1}
BLACKOUT = """
from edge_agent.render.effects import effect

@effect("Blackout")
def blackout(canvas):
    return lambda seconds, knobs: [[0, 0, 0]] * 8
"""


@pytest.fixture
def pi(tmp_path):
    return EmulatedPi(tmp_path / "pi", "pi5", buses=(0, 5))  # its pins are on the fifth chip


@pytest.fixture
def running(agent_on, probe):
    def start(*arguments, **top):
        agent = agent_on(*arguments, **top)
        agent.start()
        probe.wait_for_latest("pixelwire/pi/status", "online")
        return agent

    return start


def levels(pi, gpio=17):
    return [level for _, level in pi.levels(gpio)]


def wait_for_levels(agent, pi, *wanted, gpio=17):
    agent.wait_until(lambda: levels(pi, gpio) == list(wanted), f"{wanted} on GPIO {gpio}")


def wait_for_light(agent, pi, gpio=10):
    agent.wait_until(lambda: any(any(t.decode()) for t in pi.transfers(gpio)[-1:]), "light")


def assert_sent_only_with_power(pi, *data_pins, gpio=17):
    times = [time_s for time_s, _ in pi.levels(gpio)[1:]]
    spans = list(zip(times[::2], times[1::2], strict=True))
    sent = [transfer for pin in data_pins for transfer in pi.transfers(pin)]
    assert sent
    for each in sent:
        assert any(on + 0.1 <= each.time_s <= off - each.duration_s for on, off in spans)


def test_it_closes_for_a_light_and_an_alert_and_the_estimate_is_0_while_open(pi, running, probe):
    agent = running(pi, DESK | {"relay": RELAY})
    probe.publish("pixelwire/pi/light/desk/set", OFF | {"transition": 5})
    probe.wait_for_latest("pixelwire/pi/strip/desk/stats", {"current_ma": 0, "power_w": 0})
    assert (levels(pi), pi.transfers()) == ([0], [])

    probe.publish("pixelwire/pi/light/desk/set", RED)
    wait_for_light(agent, pi)
    probe.publish("pixelwire/pi/light/desk/set", OFF)
    wait_for_levels(agent, pi, 0, 1, 0)
    last_light = max(each.time_s for each in pi.transfers() if any(each.decode()))
    assert pi.levels(17)[-1][0] >= last_light + 1
    assert not any(pi.transfers()[-1].decode())

    probe.publish("pixelwire/pi/light/desk/action", {"action": "alert", "color": "#0000ff"})
    wait_for_light(agent, pi)
    assert agent.stop() == 0
    assert levels(pi) == [0, 1, 0, 1, 0]
    assert not any(pi.transfers()[-1].decode())
    assert_sent_only_with_power(pi, 10)


def test_a_stream_and_an_effect_keep_the_power_through_their_dark_frames(
    pi, running, probe, tmp_path
):
    (effects := tmp_path / "effects").mkdir()
    (effects / "blackout.py").write_text(BLACKOUT)
    port = free_port()
    shelf = {"name": "Shelf", "chip": "xl-5050", "gpio": 14, "relay": RELAY | {"gpio": 22}}
    desk = DESK | {"relay": RELAY, "ddp": {"port": port, "bind": "127.0.0.1", "timeout": 30}}
    agent = running(pi, desk, shelf, effects_dir=str(effects))
    header = bytes([0x41, 0, 0x0B, 1, 0, 0, 0, 0, 0, 24])  # DDP: push 24 bytes of RGB
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
        probe.publish("pixelwire/pi/light/desk/set", RED | {"color": "#000000"})
        probe.publish("pixelwire/pi/light/shelf/set", RED)
        sender.sendto(header + b"\x20" * 24, ("127.0.0.1", port))
        agent.wait_until(
            lambda: any(t.decode() == b"\x20" * 24 for t in pi.transfers(10)), "the stream"
        )
        wait_for_light(agent, pi, 14)
        sender.sendto(header + bytes(24), ("127.0.0.1", port))
    probe.publish("pixelwire/pi/light/shelf/set", {"effect": "Blackout"})
    late = time.monotonic() + 1.5
    for gpio in (10, 14):
        agent.wait_until(lambda: pi.transfers(gpio)[-1].time_s > late, "a late frame")  # noqa: B023
        assert not any(pi.transfers(gpio)[-1].decode())
    assert levels(pi) == levels(pi, 22) == [0, 1]


@pytest.mark.parametrize("way", ["supply", "pwm"])
def test_a_shared_relay_opens_only_when_all_its_strips_are_dark(tmp_path, running, probe, way):
    pi = EmulatedPi(tmp_path / "pi", "pi4", buses=(0, 5))
    desk, shelf = DESK | {"gpio": 10, "supply": "Brick"}, DESK | {"name": "Shelf", "gpio": 14}
    if way == "supply":
        shelf["relay"] = RELAY  # the same one, named again
    else:  # Shelf has no relay, but its frames go out together with Desk's
        desk["gpio"], shelf["gpio"] = 18, 13
    brick = {"name": "Brick", "max_current_ma": 2000, "relay": RELAY}
    agent = running(pi, desk, shelf, supplies=[brick])
    probe.publish("pixelwire/pi/light/desk/set", RED)
    wait_for_light(agent, pi, desk["gpio"])
    agent.wait_until(lambda: pi.transfers(shelf["gpio"]), "a dark frame for chips that woke up")
    probe.publish("pixelwire/pi/light/shelf/set", RED)
    probe.publish("pixelwire/pi/light/desk/set", OFF)
    late = time.monotonic() + 1.2
    agent.wait_until(lambda: pi.transfers(desk["gpio"])[-1].time_s > late, "a late frame")
    assert levels(pi) == [0, 1]
    probe.publish("pixelwire/pi/light/shelf/set", OFF)
    wait_for_levels(agent, pi, 0, 1, 0)
    agent.stop()
    assert_sent_only_with_power(pi, desk["gpio"], shelf["gpio"])


@pytest.mark.parametrize(("own_s", "supply_s"), [(0, 0.3), (0.3, 0)])
def test_no_data_is_sent_before_the_slower_of_two_relays_has_closed(own_s, supply_s):
    relays = [
        Relay(RelayConfig(gpio=17, on_delay_s=each), simulated=True) for each in (supply_s, own_s)
    ]
    gate, sent_at, began = Gate(relays), [], time.monotonic()
    assert gate.earliest(began) == began + 0.3
    output = SimpleNamespace(send=lambda *_, **__: sent_at.append(time.monotonic()))
    gate.send(output, np.ones((1, 3), np.uint8), b"light")
    assert sent_at[0] >= began + 0.3
    gate.send(output, np.ones((1, 3), np.uint8), b"light")
    assert gate.earliest(sent_at[0]) == sent_at[0]  # the second frame started no new delay


@pytest.mark.parametrize("verb", ["set", "action"])
def test_a_fade_or_an_alert_from_dark_runs_whole_after_the_delay(pi, running, probe, verb):
    agent = running(pi, DESK | {"relay": RELAY | {"on_delay": 1.2}, "gamma": 1})
    alert = {"action": "alert", "effect": "solid", "duration": 1}
    probe.publish(
        f"pixelwire/pi/light/desk/{verb}", RED | {"transition": 1} if verb == "set" else alert
    )
    wait_for_light(agent, pi)
    ready_at = pi.levels(17)[1][0] + 1.2
    first = pi.transfers()[0]
    assert first.time_s >= ready_at
    assert max(first.decode()) < 128 if verb == "set" else max(first.decode()) == 255

    def ends():
        final = 255 if verb == "set" else 0
        return [each.time_s for each in pi.transfers() if max(each.decode()) == final]

    assert agent.wait_until(ends, "its end")[0] > ready_at + 0.5


def test_the_units_last_command_opens_an_active_low_relay_after_sigkill(pi, running):
    unit = configparser.ConfigParser(strict=False)
    unit.read(CHECKOUT / "packaging/pixelwire.service")
    command = shlex.split(unit["Service"]["ExecStopPost"])[1]
    agent = running(pi, DESK | {"relay": RELAY | {"active_low": True}, "power_on": "on"})
    wait_for_levels(agent, pi, 1, 0)
    assert "stop that first" in agent.run_command(command).stderr
    agent.kill()
    assert levels(pi) == [1, 0]
    agent.env["SERVICE_RESULT"] = "signal"
    assert agent.run_command(command).returncode == 0
    assert levels(pi) == [1, 0, 1]


def test_a_relay_that_fails_costs_only_its_strip_and_is_tried_again(pi, running, probe):
    chip = pi.root / "dev/gpiochip4"
    away = chip.rename(pi.root / "away")
    agent = running(pi, DESK | {"relay": RELAY, "power_on": "on"}, DESK | {"name": "B", "gpio": 14})
    status = probe.wait_for_latest("pixelwire/pi/strip/desk/status", {"available": False})
    assert "no /dev/gpiochip* has the header's pins" in status.json["error"]
    agent.wait_until(lambda: pi.transfers(14), "the other strip")
    assert pi.transfers(10) == []
    away.rename(chip)
    probe.wait_for_latest("pixelwire/pi/strip/desk/status", {"available": True})
    wait_for_light(agent, pi)


def test_without_gpiod_the_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "gpiod", None)
    with pytest.raises(OutputError, match=r"pixelwire\[relay\]"):
        RelayPin(RelayConfig(gpio=17))


def test_a_relay_opens_at_once_when_its_last_strip_leaves_and_wakes_no_strip_while_open():
    own, shared = (Relay(RelayConfig(gpio=n, on_delay_s=0), simulated=True) for n in (17, 22))
    desk, shelf, woken = Gate([own, shared]), Gate([shared]), []
    output = SimpleNamespace(send=lambda *_, **__: None)
    for gate in (desk, shelf):
        gate.add_strip(lambda: woken.append(1))
    desk.send(output, np.zeros((1, 3), np.uint8), b"dark")
    assert woken == []
    shelf.send(output, np.ones((1, 3), np.uint8), b"light")
    assert (desk.powered, shelf.powered) == (False, True)
    shelf.leave()
    assert shared.closed
    desk.leave()
    assert not shared.closed
