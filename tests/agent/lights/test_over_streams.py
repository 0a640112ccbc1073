"""What commands do while a live stream shows."""

import numpy as np
import pytest

from edge_agent.lights import events
from testbed.core.rig import Rig

STREAM = np.full((4, 3), 200, np.uint8)


def begin(rig):
    rig.show(events.stream_changed(rig.state, "ddp"))


def end(rig):
    rig.show(events.stream_changed(rig.state, None))


def reds(rig):
    return rig.frame(STREAM)[:, 0].tolist()


@pytest.fixture
def rig():
    rig = Rig.of(pixels=4, gamma=1, segments=[{"name": "Left", "start": 0, "pixels": 2}])
    rig.set(brightness=99)
    begin(rig)
    return rig


def test_brightness_dims_that_stream_and_the_next_starts_as_sent(rig):
    assert (reds(rig), rig.report()["brightness"]) == ([200] * 4, 99)
    assert rig.report("left")["stream_brightness"] == 255
    rig.set(state="ON", brightness=51, transition=2)
    rig.wait(1)
    assert reds(rig) == [120] * 4
    rig.wait(1)
    assert (reds(rig), rig.report()["brightness"]) == ([40] * 4, 51)
    end(rig)
    assert not rig.frame().any()  # it was off before the stream, and nobody asked for more
    begin(rig)
    assert reds(rig) == [200] * 4


def test_a_scene_that_was_taken_during_the_stream_does_not_dim_it(rig):
    rig.set(state="ON", brightness=99, color_temp=2700, effect="off")
    assert reds(rig) == [200] * 4


def test_a_segment_can_be_turned_off_and_stays_off_while_the_rest_is_dimmed(rig):
    assert rig.report("left")["state"] == "ON"
    rig.set("left", state="TOGGLE")
    rig.set(state="ON", brightness=51)
    assert (reds(rig), rig.report("left")["state"]) == ([0, 0, 40, 40], "OFF")
    rig.set("left", state="ON")
    assert reds(rig) == [200, 200, 40, 40]


@pytest.mark.parametrize(("light", "wanted"), [("desk", [0] * 4), ("left", [0, 0, 200, 200])])
def test_an_off_outlasts_a_restart_but_not_the_stream(rig, light, wanted):
    rig.set(light, state="OFF")
    rig.cut_power()
    assert reds(rig) == wanted  # the first packet may come before the owner hears of it
    begin(rig)
    rig.wait(100)
    assert reds(rig) == wanted
    rig.cut_power()
    rig.wait(100)
    begin(rig)
    assert reds(rig) == [200] * 4


def test_a_stream_that_nobody_touches_is_not_written_to_disk(rig):
    writes = rig.writes
    end(rig)
    begin(rig)
    assert rig.writes == writes


def test_a_sleep_timer_fades_a_stream_out_too(rig):
    rig.set(off_after=100)
    rig.wait(90)
    assert reds(rig) == [100] * 4
    rig.wait(10)
    assert (reds(rig), rig.report()["state"]) == ([0] * 4, "OFF")


@pytest.mark.parametrize(("light", "shown"), [("desk", [0] * 4), ("left", [0, 0, 200, 200])])
@pytest.mark.parametrize("playing_s", [9, 11])
def test_what_a_timer_turned_off_stays_off_when_the_sender_pauses(rig, light, shown, playing_s):
    rig.set(light, off_after=10)
    rig.wait(playing_s)
    for pause_s in (3, 1700):
        end(rig)
        rig.wait(pause_s)
        assert reds(rig) == shown  # a frame reaches the strip before the news of its stream
        begin(rig)
        assert reds(rig) == shown
        rig.set("left", speed=10)
    end(rig)
    rig.wait(1801)
    begin(rig)
    assert reds(rig) == [200] * 4


@pytest.mark.parametrize("waited_s", [1, 11])
@pytest.mark.parametrize("paused", [False, True])
def test_once_the_user_has_taken_over_from_a_timer_the_next_stream_is_new(rig, waited_s, paused):
    rig.set(off_after=10)
    rig.wait(waited_s)
    if paused:
        end(rig)
    rig.set(state="ON", off_after=0)
    rig.set(state="OFF")
    if not paused:
        end(rig)
    begin(rig)
    assert reds(rig) == [200] * 4


def test_a_stream_from_before_a_restart_is_not_reported_until_its_packets_come(rig):
    rig.set(brightness=51)
    rig.cut_power()
    assert (rig.report()["state"], rig.report()["stream"]) == ("OFF", None)
    begin(rig)
    assert reds(rig) == [40] * 4


def test_a_look_taken_while_streams_are_shut_out_leaves_a_later_stream_as_dark_as_itself(rig):
    rig.set(allow_streams=False)
    look = rig.report()["look"]
    rig.set(allow_streams=True)
    rig.set(look=look)
    assert reds(rig) == [0] * 4
