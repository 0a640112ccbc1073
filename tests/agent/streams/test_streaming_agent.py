"""Streams into a running agent, judged by its decoded frames and its state."""

import numpy as np
import pytest

from testbed.agent import Agent
from testbed.broker.mosquitto import Mosquitto
from testbed.broker.probe import Probe
from testbed.system.ports import LOOPBACK
from tests.agent.streams.senders import (
    Sacn,
    ddp_frame,
    ledfx_artnet,
    ledfx_ddp,
    ledfx_wled,
    picture,
)

PIXELS = 600
RED, BLUE, DARK = "00 FF 00", "00 00 FF", "00 00 00"


class Desk:
    """A red light that listens to every protocol. E1.31 lasts until it is terminated."""

    def __init__(self, rig, agent, probe):
        self.rig, self.probe, self.strip = rig, probe, agent.strip("Desk")
        self.sacn = Sacn()
        probe.wait_for_latest("pixelwire/study/status", "online")
        self.info = probe.wait_for("pixelwire/study/info").json
        self.command(state="ON", brightness=255, color="#ff0000")

    def command(self, **keys):
        self.probe.clear()
        self.probe.publish("pixelwire/study/light/desk/set", keys | {"transition": 0})

    def stream(self, frame):
        self.rig.send("e131", self.sacn.frame(frame))

    def end_stream(self):
        self.rig.send("e131", self.sacn.terminate())

    def shows(self, frame, order=(1, 0, 2)):
        self.strip.wait_for(lambda shown: shown.data == frame[:, order].tobytes())

    def reports(self, **keys):
        return self.probe.wait_for_latest("pixelwire/study/light/desk/state", keys).json


@pytest.fixture
def desk(request, rig, tmp_path):
    strip = {
        "name": "Desk",
        "pixels": PIXELS,
        "chip": "ws2812b",
        "max_current_ma": 60_000,
        "ddp": {"bind": LOOPBACK, "port": rig.ports["ddp"], "timeout": 0.5},
        "e131": {"bind": LOOPBACK, "port": rig.ports["e131"], "timeout": 600},
        "artnet": {"bind": LOOPBACK, "port": rig.ports["artnet"], "timeout": 0.5},
        "wled_udp": {"bind": LOOPBACK, "port": rig.ports["wled_udp"]},
    } | getattr(request, "param", {})
    with (
        Mosquitto(tmp_path / "broker") as broker,
        Probe(broker) as probe,
        Agent(tmp_path / "agent", broker, {"id": "study", "strips": [strip]}) as agent,
    ):
        desk = Desk(rig, agent, probe)
        desk.reports(state="ON", stream=None)
        yield desk
    assert "Traceback" not in agent.log


@pytest.mark.parametrize("desk", [{"gamma": 2.8, "white_balance": "#ffc080"}], indirect=True)
def test_a_stream_shows_as_sent_and_times_out_to_the_earlier_look(desk):
    desk.command(brightness=128)
    dim = desk.strip.wait_for(lambda frame: 0 < max(frame.data) < 255).pixels
    desk.stream(picture(PIXELS))
    desk.shows(picture(PIXELS))
    desk.reports(state="ON", stream="e131", brightness=128)
    desk.end_stream()
    desk.reports(stream=None)

    desk.rig.send("ddp", ledfx_ddp(picture(PIXELS, seed=1)))
    desk.probe.wait_for("pixelwire/study/light/desk/state", lambda m: m.json["stream"] == "ddp")
    desk.reports(state="ON", stream=None, brightness=128, color={"r": 255, "g": 0, "b": 0})
    desk.strip.wait_for(dim)
    sent = picture(PIXELS, seed=1)[:, (1, 0, 2)].tobytes()
    assert sent in [frame.data for frame in desk.strip.frames()]


def test_wled_udp_and_artnet_are_offered_shown_and_reported(desk):
    assert desk.info["strips"][0]["streams"] == ["ddp", "e131", "artnet", "wled_udp"]
    desk.rig.send("wled_udp", ledfx_wled(picture(PIXELS), timeout=255))
    desk.shows(picture(PIXELS))
    desk.reports(stream="wled_udp")
    desk.rig.send("wled_udp", [b"\x04\x00"])
    desk.reports(stream=None)

    desk.rig.send("artnet", ledfx_artnet(picture(PIXELS, seed=1)))
    desk.probe.wait_for("pixelwire/study/light/desk/state", lambda m: m.json["stream"] == "artnet")
    desk.reports(stream=None)
    desk.strip.wait_for(RED)
    sent = picture(PIXELS, seed=1)[:, (1, 0, 2)].tobytes()
    assert sent in [frame.data for frame in desk.strip.frames()]


def test_a_stream_over_a_light_that_is_off_reads_as_on_and_leaves_it_off(desk):
    desk.command(state="OFF")
    desk.reports(state="OFF")
    desk.stream(picture(PIXELS))
    desk.shows(picture(PIXELS))
    state = desk.reports(state="ON", stream="e131")
    desk.end_stream()
    desk.reports(state="OFF", stream=None)
    desk.strip.wait_for(DARK)

    # A scene made during a stream sends this state back, which must not blank the strip.
    desk.stream(picture(PIXELS))
    desk.reports(stream="e131")
    desk.command(state=state["state"], brightness=state["brightness"], speed=10)
    desk.reports(speed=10, stream="e131")
    desk.stream(picture(PIXELS, seed=1))
    desk.shows(picture(PIXELS, seed=1))


def test_off_darkens_a_stream_until_on_or_the_next_stream(desk):
    desk.stream(picture(PIXELS))
    desk.reports(stream="e131")
    desk.command(state="OFF")
    desk.reports(state="OFF", stream=None)
    darkened = desk.strip.wait_for(DARK)
    desk.stream(picture(PIXELS, seed=1))
    desk.stream(picture(PIXELS, seed=2))
    desk.command(speed=10)
    desk.reports(state="OFF", speed=10)
    assert desk.strip.frames(since=darkened.time) == [darkened]
    desk.command(state="ON")
    desk.shows(picture(PIXELS, seed=2))

    desk.command(state="OFF")
    desk.strip.wait_for(DARK)
    desk.end_stream()

    def next_stream_shows(frame):
        desk.rig.send("ddp", ledfx_ddp(picture(PIXELS)))
        return frame.solid is None

    desk.strip.wait_for(next_stream_shows)


def test_the_switch_shuts_streams_out_and_lets_them_in_again(desk):
    desk.stream(picture(PIXELS))
    desk.shows(picture(PIXELS))
    desk.command(allow_streams=False)
    desk.reports(state="ON", stream=None, allow_streams=False)
    shut = desk.strip.wait_for(RED)
    desk.end_stream()
    desk.stream(picture(PIXELS, seed=1))
    desk.command(color="#0000ff")
    desk.strip.wait_for(BLUE)
    assert {frame.solid for frame in desk.strip.frames(since=shut.time)} == {RED, BLUE}
    desk.command(allow_streams=True)
    desk.shows(picture(PIXELS, seed=1))
    desk.reports(stream="e131", allow_streams=True)


@pytest.mark.parametrize("desk", [{"max_current_ma": 3000}], indirect=True)
def test_a_stream_is_dimmed_to_the_current_limit(desk):
    desk.stream(np.tile(np.uint8([255, 255, 255]), (PIXELS, 1)))
    level = np.mean(list(desk.strip.wait_for(lambda frame: min(frame.data)).data)) / 255
    # A WS2812B takes 12 to 20 mA a colour at full level, and up to 1 mA when dark.
    assert PIXELS * 3 * 12 * level <= 3000 <= PIXELS * (1 + 3 * 20 * level)


@pytest.mark.parametrize("desk", [{"chip": "sk6812-rgbw"}], indirect=True)
def test_an_rgbw_strip_takes_three_or_four_channels(desk):
    desk.stream(picture(PIXELS))
    desk.shows(np.pad(picture(PIXELS), ((0, 0), (0, 1))), (1, 0, 2, 3))
    desk.end_stream()
    sent = picture(PIXELS, 4)

    def shows_white(frame):
        desk.rig.send("ddp", ddp_frame(sent, kind=0x1B))
        return frame.data == sent[:, (1, 0, 2, 3)].tobytes()

    desk.strip.wait_for(shows_white)


@pytest.mark.parametrize("beneath", ["ON", "OFF"])
def test_a_command_takes_the_strip_back_from_a_silent_sender(desk, beneath):
    desk.command(state=beneath)
    desk.rig.send("wled_udp", ledfx_wled(picture(PIXELS), timeout=255))
    desk.reports(stream="wled_udp")
    desk.command(state="ON", color="#0000ff")
    desk.strip.wait_for(BLUE)
    desk.reports(state="ON", stream=None)
