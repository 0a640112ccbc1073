"""Boards on the network: a stand-in on loopback, and our own DDP input."""

import contextlib
import errno
import socket
import threading
import time
from pathlib import Path

import numpy as np
import pytest
import voluptuous as vol

from edge_agent.checks import describe
from edge_agent.config.loader import check_config
from edge_agent.errors import ConfigError
from edge_agent.outputs import open_output, remote_board
from edge_agent.outputs.wled import Wled
from testbed.agent import Agent
from testbed.core.rig import config_of
from testbed.system.ports import LOOPBACK, free_port
from testbed.system.waiting import wait_until
from testbed.wled import StandInWled

RED = {"state": "ON", "brightness": 255, "color": {"r": 255, "g": 0, "b": 0}}


def strip(**keys):
    keys = {"name": "Roof", "pixels": 4, "output": "ddp", "host": LOOPBACK} | keys
    given = {key: value for key, value in keys.items() if value is not None}
    return check_config({"mqtt": {"host": LOOPBACK}, "strips": [given]}, Path()).strips[0]


@pytest.fixture
def stack():
    with contextlib.ExitStack() as entered:
        yield entered


@pytest.fixture
def connect(stack, monkeypatch):
    """Opens an output to a stand-in, with its patience cut short."""
    times = {"ASK_EVERY": 0.05, "ASK_AGAIN": 0.05, "SILENT": 0.5, "SLOW_NAME": 0.5, "REFUSED": 0.2}
    for name, seconds in times.items():
        monkeypatch.setattr(remote_board, f"_{name}_S", seconds)

    def opened(board, **keys):
        config = strip(**board.keys | keys)
        return stack.enter_context(contextlib.closing(open_output(config, [config])))

    return opened


@pytest.fixture
def names(monkeypatch):
    """Stands in for the resolver, so that no query leaves. `roof.test` gives what `find` does."""

    class Names:
        def find(self):
            return LOOPBACK

    def look_up(host, port, *_, **__):
        address = host if host.startswith("127.") else fake.find()
        return [(socket.AF_INET, socket.SOCK_STREAM, 0, "", (address, port))]

    fake = Names()
    monkeypatch.setattr(socket, "getaddrinfo", look_up)
    return fake


def keep_sending(output, until, what):
    frame = np.full((4, 3), 7, np.uint8)
    return wait_until(lambda: output.show(frame) or until(), what, 10)


@pytest.mark.parametrize(
    ("chip", "size", "headers"),
    [
        ("ws2812b", 3, ["40 01 0b 01 00000000 05a0", "41 01 0b 01 000005a0 0294"]),
        ("sk6812-rgbw", 4, ["40 01 1b 01 00000000 05a0", "41 01 1b 01 000005a0 0550"]),
    ],
)
def test_a_frame_goes_in_whole_pixels_with_a_push_on_its_last_packet(
    stack, connect, chip, size, headers
):
    board = stack.enter_context(StandInWled(700))
    frame = np.random.default_rng(1).integers(0, 256, (700, size), np.uint8)
    output = connect(board, pixels=700, chip=chip)
    output.show(frame)
    assert [list(each[:size]) for each in wait_until(lambda: board.shown, "it")] == frame.tolist()
    assert [each[:10] for each in board.packets] == [bytes.fromhex(each) for each in headers]

    began = time.monotonic()
    for _ in range(16):
        output.show(frame)
    assert time.monotonic() - began > 15 * 0.015
    wait_until(lambda: len(board.packets) == 34, "all packets")
    assert [each[1] for each in board.packets[::2]] == [*range(1, 16), 1, 2]


def test_a_start_channel_moves_the_frame(stack, connect):
    board = stack.enter_context(StandInWled(4))
    connect(board, pixels=1, start_channel=7).show(np.array([[1, 2, 3]], np.uint8))
    assert wait_until(lambda: board.shown, "it")[1:] == [(0, 0, 0, 0), (1, 2, 3, 0), (0, 0, 0, 0)]


def test_a_wled_that_falls_silent_is_in_trouble_until_it_answers(stack, connect):
    board = stack.enter_context(StandInWled(4))
    output = connect(board)
    wait_until(lambda: output._board._answered_at, "its first answer")
    board.stop()
    assert "WLED at 127.0.0.1 does not answer" in wait_until(lambda: output.trouble, "trouble")
    board.start()
    keep_sending(output, lambda: board.shown and not output.trouble, "its return")


def test_a_receiver_with_no_http_just_gets_frames_unless_its_port_is_closed(stack, connect):
    board = stack.enter_context(StandInWled(4, http=False))
    output, until = connect(board), time.monotonic() + 0.7
    keep_sending(output, lambda: output.trouble or time.monotonic() > until, "a while")
    assert (output.trouble, board.shown) == (None, [(7, 7, 7, 0)] * 4)
    board.stop()
    assert "nothing takes DDP" in keep_sending(output, lambda: output.trouble, "trouble")
    board.start()
    keep_sending(output, lambda: board.shown and not output.trouble, "its return")


def test_a_host_with_no_route_is_in_trouble(stack, connect, monkeypatch):
    def no_route(_):
        raise OSError(errno.EHOSTUNREACH, "No route to host")

    board = stack.enter_context(StandInWled(4))
    with monkeypatch.context() as patched:
        patched.setattr(Wled, "info", no_route)
        output = connect(board)
        assert "cannot be reached" in wait_until(lambda: output.trouble, "trouble")
    wait_until(lambda: not output.trouble, "its return")


def test_frames_follow_a_board_to_its_new_address_and_outlive_a_broken_socket(
    stack, connect, names
):
    board = stack.enter_context(StandInWled(4))
    output = connect(board, host="roof.test")
    keep_sending(output, lambda: board.shown and output._board._answered_at, "frames")
    output._board._socket.close()
    board.packets.clear()
    keep_sending(output, lambda: len(board.packets) > 3, "frames from a new socket")

    board.stop()
    board.host = "127.0.0.2"
    names.find = lambda: board.host
    board.start()
    keep_sending(output, lambda: board.shown and not output.trouble, "frames at the new address")


@pytest.mark.parametrize("hangs", [True, False])
def test_a_name_that_is_slow_or_unknown_holds_up_no_frame(stack, connect, names, hangs):
    found = threading.Event()
    stack.callback(found.set)

    def find():
        if not found.wait(30 * hangs):
            raise socket.gaierror(socket.EAI_NONAME, "Name or service not known")
        return LOOPBACK

    names.find = find
    board = stack.enter_context(StandInWled(4))
    output = connect(board, host="roof.test")
    assert "the name roof.test is not found" in keep_sending(output, lambda: output.trouble, "it")
    found.set()
    keep_sending(output, lambda: board.shown and not output.trouble, "frames")


@pytest.mark.parametrize("info", [[], {"leds": 5}, {"ver": "1", "leds": {"count": "many"}}, None])
def test_another_web_server_is_no_wled(stack, info):
    board = stack.enter_context(StandInWled(4))
    board.info = info
    assert Wled(LOOPBACK, board.http_port).info() is None


def test_a_board_needs_no_chip_and_has_no_limit_of_ours_unless_one_is_given():
    roof = strip(output=None, host="http://roof.test/")
    assert (roof.output, roof.host, roof.port, roof.order) == ("ddp", "roof.test", 4048, "RGB")
    assert roof.max_current_ma > 1e9
    assert strip(max_current_ma=900).max_current_ma == 900
    assert (strip(chip="ws2805").order, strip(chip="apa102").deep) == ("RGBW", False)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"host": None}, 'the key "host" is missing'),
        ({"host": "roof.test:4048"}, "port and http_port have keys of their own"),
        ({"host": "239.1.1.1"}, "not the address of one board"),
        ({"gpio": 10}, "gpio: works only with a strip on one of this computer's pins"),
        ({"order": "RGBWC"}, "DDP carries RGB or RGBW"),
        ({"output": "spi"}, "host: works only with output: ddp"),
        ({"output": "spi", "host": None, "chip": None}, 'the key "chip" is missing'),
    ],
)
def test_keys_that_do_not_suit_a_board_are_refused(keys, message):
    with pytest.raises(vol.Invalid) as refused:
        strip(**keys)
    assert message in describe(refused.value)


def test_two_strips_may_share_a_board_but_not_its_pixels():
    roof = {"name": "Roof", "pixels": 4, "output": "ddp", "host": LOOPBACK}
    config_of(roof, roof | {"name": "Porch", "start_channel": 13})
    with pytest.raises(ConfigError, match=r'"Roof" already drives.*`start_channel: 13`'):
        config_of(roof, roof | {"name": "Porch", "start_channel": 12})


def test_the_agent_holds_or_hands_back_boards_and_a_dead_one_costs_only_its_light(
    tmp_path, stack, broker, probe
):
    roof, porch = (stack.enter_context(StandInWled(700)) for _ in range(2))
    dead, ours = StandInWled(700), StandInWled(700).keys
    boards = {"Roof": roof.keys, "Porch": porch.keys | {"hand_back": True}}
    boards |= {"Shed": dead.keys, "Relayed": ours | {"http_port": free_port()}}
    strips = [
        {"name": name, "pixels": 700, "transition": 0} | keys for name, keys in boards.items()
    ]
    ddp = {"port": ours["port"], "bind": LOOPBACK}
    strips += [
        {"name": "In", "pixels": 700, "chip": "ws2812b", "max_current_ma": 50_000, "ddp": ddp}
    ]
    agent = Agent(tmp_path / "agent", broker, {"id": "pi", "strips": strips})
    stack.callback(agent.stop)
    agent.start()
    probe.wait_for_latest("pixelwire/pi/status", "online")
    assert probe.wait_for("pixelwire/pi/info", bool).json["strips"][0]["max_current_ma"] is None
    status = probe.wait_for_latest("pixelwire/pi/strip/shed/status", {"available": False})
    assert "nothing takes DDP" in status.json["error"]
    stack.enter_context(dead)
    agent.wait_until(lambda: len(roof.shown_at) > 1, "black, repeated")
    assert (roof.shown, porch.packets) == ([(0, 0, 0, 0)] * 700, [])

    for light in ("roof", "porch", "shed", "relayed"):
        probe.publish(f"pixelwire/pi/light/{light}/set", RED)
    red = [(255, 0, 0, 0)] * 700  # 14 A, as the board has its own limit
    agent.wait_until(lambda: roof.shown == porch.shown == dead.shown == red, "red")
    agent.strip("In").wait_for("00 FF 00")
    probe.wait_for_latest("pixelwire/pi/strip/shed/status", {"available": True})

    probe.publish("pixelwire/pi/light/porch/set", {"state": "OFF"})
    agent.wait_until(lambda: porch.shown is None, "the board's own look")
    assert time.monotonic() - porch.shown_at[-1] < 2.4  # so not by its timeout
    count = len(porch.packets)
    assert agent.stop() == 0
    assert len(porch.packets) == count
