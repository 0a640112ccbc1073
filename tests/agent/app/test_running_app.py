"""`pixelwire app` as a process, with a stand-in Supervisor, a broker and an emulated Pi."""

import contextlib
import signal
import socket

import pytest

from testbed.agent.app import App
from testbed.broker.mosquitto import Mosquitto
from testbed.broker.probe import Probe
from testbed.emulated_pi import EmulatedPi
from testbed.system.ports import LOOPBACK, free_port
from testbed.wled import StandInWled

RED = {"state": "ON", "brightness": 255, "color": {"r": 255, "g": 0, "b": 0}, "transition": 0}
DESK = {"name": "Desk", "pixels": 8, "chip": "ws2812b"}
RED_DESK = b"\x00\xff\x00" * 8
HANGING_EFFECT = """
import re, time
from edge_agent.render.effects import effect

@effect("Hang", controls=("color",))
def hang(canvas):
    return lambda t, knobs: {}
"""


@pytest.fixture
def broker(tmp_path):
    with Mosquitto(tmp_path / "broker", passwords={"addons": "first", "probe": "p"}) as running:
        yield running


@pytest.fixture
def probe(broker):
    with Probe(broker, username="probe") as subscribed:
        yield subscribed


@pytest.fixture
def app_with(tmp_path, supervisor):
    with contextlib.ExitStack() as stack:

        def make(*strips, **options):
            pi = EmulatedPi(tmp_path / "pi", "pi5", bufsiz=4096, buses=(0, 2))
            app = App(tmp_path / "app", supervisor, pi, {"strips": list(strips), **options})
            stack.callback(app.stop)
            return app

        yield make


def test_it_outlasts_a_late_broker_a_new_password_a_crash_and_strips_that_cannot_start(
    app_with, supervisor, broker, probe
):
    app = app_with(
        DESK | {"relay": 17, "power_on": "on"},
        {"name": "No bus", "pixels": 8, "chip": "ws2812b", "gpio": "14"},
        {"name": "Long", "pixels": 1000, "chip": "ws2812b", "gpio": "2"},
    )
    app.start()
    app.wait_for_log("no app offers a broker")
    app.wait_until(lambda: any(any(each.decode()) for each in app.pi.transfers(10)), "light")

    supervisor.offer(broker)
    for strip, line in [("no_bus", "dtoverlay=spi5-1cs-pi5"), ("long", "spidev.bufsiz=65536")]:
        status = probe.wait_for_latest(f"pixelwire/haos/strip/{strip}/status", {"available": False})
        assert line in status.json["error"]
    for action in (
        {"action": "save_palette", "name": "Mine", "colors": ["#ff0000", "#0000ff"]},
        {"action": "test_pattern", "pattern": "red"},
    ):
        probe.publish("pixelwire/haos/light/long/action", action)
    probe.publish("pixelwire/haos/light/desk/set", RED)
    app.wait_for_wire(10, RED_DESK)
    assert app.pi.transfers(2) == []

    (app.pi.root / "dev/spidev5.0").touch()
    probe.wait_for_latest("pixelwire/haos/strip/no_bus/status", {"available": True})

    broker.passwords["addons"] = "second"
    broker.restart()
    supervisor.offer(broker)
    app.wait_until(lambda: app.log.count("connected to the broker") == 2, "the new login")
    assert "started again" not in app.log

    app.wait_until(lambda: (app.data / "state.json").exists(), "the saved look")
    app.signal_agent(signal.SIGKILL)
    app.wait_for_log("The relay on GPIO 17 is open")
    app.wait_until(lambda: app.log.count("connected to the broker") == 3, "the restart")
    app.wait_until(lambda: len(app.pi.levels(17)) == 4, "the relay to close again")
    assert app.stop() == 0
    assert [level for _, level in app.pi.levels(17)] == [0, 1, 0, 1, 0]
    for secret in (supervisor.token, "first", "second", "Traceback"):
        assert secret not in app.log


def test_an_outside_broker_and_an_experts_file_need_no_supervisor(
    app_with, supervisor, broker, probe
):
    login = {"host": broker.host, "port": broker.port, "username": "probe", "password": "p"}
    app, port = app_with(mqtt=login, id="Attic"), free_port()
    (app.config / "config.yaml").write_text(
        "strips:\n- {name: Desk, pixels: 8, chip: ws2812b, gamma: 1,"
        f" ddp: {{bind: {LOOPBACK}, port: {port}}}}}\n"
    )
    (app.data / "state.kept-1.json").write_text("damaged")
    app.start()
    probe.wait_for_latest("pixelwire/attic/status", "online")
    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        header = bytes([0x41, 1, 0x0B, 1, 0, 0, 0, 0, 0, 24])
        sender.sendto(header + b"\xff\x00\x00" * 8, (LOOPBACK, port))
    app.wait_for_wire(10, RED_DESK)
    assert supervisor.asked == 0
    assert [path.read_text() for path in app.config.glob("*state.kept-1.json")] == ["damaged"]
    assert "WARNING" not in app.log


def test_a_wrong_option_ends_the_app_with_its_name(app_with):
    app = app_with(DESK | {"relay": 10})
    app.start()
    assert app.wait_for_exit() == 1
    assert app.log.count("the app's option strips[0].relay: GPIO 10 drives") == 1


@pytest.mark.long
@pytest.mark.parametrize("hang", ["time.sleep(999)", "re.match('(a+)+b', 'a' * 99)"])
def test_it_comes_back_after_an_effect_that_hangs_its_thread_or_all_of_python(
    app_with, supervisor, broker, probe, hang
):
    app = app_with(DESK)
    (app.config / "config.yaml").write_text("effects_dir: .\n")
    (app.config / "hang.py").write_text(HANGING_EFFECT.format(hang))
    supervisor.offer(broker)
    app.start()
    probe.wait_for_latest("pixelwire/haos/status", "online")
    probe.publish("pixelwire/haos/light/desk/set", {"state": "ON", "effect": "Hang"})
    app.wait_for_log("started again", 90)
    app.wait_until(lambda: app.log.count("connected to the broker") == 2, "the restart")
    probe.wait_for_latest("pixelwire/haos/status", "online")
    probe.publish("pixelwire/haos/light/desk/set", RED)
    app.wait_for_wire(10, RED_DESK)


def test_it_drives_a_board_and_a_pio_pin_with_no_line_in_the_boot_files(app_with):
    with StandInWled(8) as board:
        roof = {"name": "Roof", "pixels": 8, "power_on": "on"} | board.keys
        app = app_with(roof, DESK | {"gpio": "18", "pixels": 1, "power_on": "on"})
        app.start()
        app.wait_until(lambda: board.shown and any(board.shown[7]), "light on the board")
        app.wait_until(
            lambda: any(any(each.on(18).decode()) for each in app.pi.pio_transfers()[-1:]),
            "light on GPIO 18",
        )
        app.stop()
