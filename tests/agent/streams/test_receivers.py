import errno
import itertools
import json
import math
import os
import socket
import threading
from dataclasses import replace

import numpy as np
import pytest

from edge_agent.streams import canvas, udp
from testbed.system.waiting import wait_until
from tests.agent.streams.senders import (
    ART_POLL,
    ART_SYNC,
    SENDERS,
    Sacn,
    ddp_packet,
    e131_frame,
    ledfx_ddp,
    ledfx_wled,
    picture,
)


def test_nothing_listens_unless_configured(rig, monkeypatch):
    monkeypatch.delattr(socket, "socket")
    threads = set(threading.enumerate())
    rig.bind(rig.strip(10)).start()
    assert set(threading.enumerate()) <= threads


def test_closing_frees_the_ports_and_ends_the_thread(rig):
    strip = rig.strip(10, ddp={}, e131={})
    receivers = rig.bind(strip)
    receivers.start()
    receivers.close()
    assert "streams" not in [thread.name for thread in threading.enumerate()]
    rig.bind(strip)
    assert not rig.standing()


@pytest.mark.parametrize(("taken", "free"), list(itertools.pairwise([*SENDERS, "ddp"])))
def test_a_port_in_use_costs_only_its_stream_until_it_is_free(rig, monkeypatch, taken, free):
    monkeypatch.setattr(udp, "_RETRY_S", 0.01)
    frame = picture(10)
    packets = {protocol: SENDERS[protocol](frame) for protocol in (taken, free)}
    other_program = rig.bind(rig.strip(10, **{taken: {}}))
    rig.bind(rig.strip(10, "waits", **{taken: {}}), rig.strip(10, **{free: {}})).start()
    (fault,) = rig.standing()
    assert f"{taken} port {rig.ports[taken]}" in fault
    assert "stop the program" in fault
    rig.send(free, packets[free])
    rig.wait_for(free, frame)

    other_program.close()
    wait_until(lambda: not rig.standing(), "the port to open")
    rig.send(taken, packets[taken])
    rig.wait_for(taken, frame, "waits")


@pytest.mark.parametrize("protocol", SENDERS)
def test_a_refused_sender_is_a_fault_until_it_has_stopped(rig, monkeypatch, protocol):
    rig.listen(10, **{protocol: {"allowed_senders": ["127.0.0.2"]}})
    rig.send(protocol, SENDERS[protocol](picture(10)))
    assert "ignoring 127.0.0.1; add it to allowed_senders" in wait_until(rig.standing, "a fault")[0]
    monkeypatch.setattr(udp, "_REFUSAL_STANDS_S", 0)
    assert not rig.standing()


@pytest.mark.parametrize(
    ("protocol", "chatter"),
    [("artnet", [ART_POLL, ART_SYNC]), ("wled_udp", [bytes(41), b'{"on": true}'])],
)
def test_what_other_devices_tell_the_whole_network_is_no_fault(rig, protocol, chatter):
    rig.listen(1, **{protocol: {"allowed_senders": "127.0.0.1"}})
    rig.send(protocol, chatter, "127.0.0.2")
    rig.send(protocol, SENDERS[protocol](picture(1)))
    rig.wait_for(protocol, picture(1))
    assert not rig.standing()


@pytest.mark.parametrize(
    ("protocol", "keys", "fault"),
    [
        ("artnet", {"universe": 1}, "universe 0 from 127.0.0.1; if none lights, set universe"),
        ("wled_udp", {"start_channel": 31}, "from 127.0.0.1; if none lights, set start_channel"),
    ],
)
def test_a_stream_that_misses_every_strip_names_the_key(rig, protocol, keys, fault):
    rig.listen(10, **{protocol: keys})
    rig.send(protocol, SENDERS[protocol](picture(10)))
    assert fault in wait_until(rig.standing, "a fault")[0]


def test_a_stream_that_no_strip_takes_is_a_fault_until_one_shows(rig):
    rig.bind(rig.strip(10, e131={"universe": 2})).start()
    frame = picture(180)
    first, second = e131_frame(frame)
    rig.send("e131", [first])
    assert "no strip has universe 1" in wait_until(rig.standing, "a fault")[0]
    rig.send("e131", [second])
    rig.wait_for("e131", frame[170:])
    assert not rig.standing()


@pytest.mark.parametrize("protocol", SENDERS)
def test_of_the_frames_that_wait_only_the_newest_whole_one_is_delivered(rig, protocol):
    frames = [picture(600, seed=seed) for seed in range(20)]
    receivers = rig.bind(rig.strip(600, **{protocol: {}}))
    rig.send(protocol, SENDERS[protocol](*frames)[:-1])
    receivers.start()
    wait_until(lambda: rig.delivered, "a frame")
    assert np.array_equal(rig.delivered[0][2], frames[-2])


def test_the_largest_frame_arrives_whole_even_if_the_thread_is_late(rig):
    frame = picture(16_384, 4)
    receivers = rig.bind(rig.strip(16_384, e131={"channels_per_pixel": 4}))
    rig.send("e131", e131_frame(frame, size=512))
    receivers.start()
    rig.wait_for("e131", frame)


def test_a_delivered_frame_is_never_touched_again(rig):
    rig.listen(5, ddp={})
    for seed in (1, 2):
        rig.send("ddp", ledfx_ddp(picture(5, seed=seed)))
        rig.wait_for("ddp", picture(5, seed=seed))
    first = rig.delivered[0][2]
    assert (first.dtype, first.tobytes()) == (np.uint8, picture(5, seed=1).tobytes())


def test_a_silent_stream_ends_once(rig):
    rig.listen(5, ddp={"timeout": 0.1})
    rig.send("ddp", ledfx_ddp(picture(5)))
    rig.wait_for("ddp", None)
    assert [frame is None for _, _, frame in rig.delivered] == [False, True]


def test_strips_share_a_port_by_channel_or_universe(rig):
    frame = picture(700)
    rig.bind(
        rig.strip(200, "left", ddp={}),
        rig.strip(500, "right", ddp={"start_channel": 601}),
        rig.strip(9, "idle", ddp={"start_channel": 2101}, e131={"universe": 6}),
        rig.strip(200, "top", e131={}),
        rig.strip(500, "bottom", e131={"universe": 2, "start_channel": 91}),
        rig.strip(200, "front", artnet={}),
        rig.strip(500, "back", artnet={"universe": 1, "start_channel": 91}),
        rig.strip(200, "near", wled_udp={}),
        rig.strip(500, "far", wled_udp={"start_channel": 601}),
    ).start()
    pairs = [("left", "right"), ("top", "bottom"), ("front", "back"), ("near", "far")]
    for protocol, (first, second) in zip(SENDERS, pairs, strict=True):
        rig.send(protocol, SENDERS[protocol](frame))
        rig.wait_for(protocol, frame[:200], first)
        rig.wait_for(protocol, frame[200:], second)
    assert "idle" not in [name for name, _, _ in rig.delivered]


def test_one_protocol_holds_a_strip_until_it_ends(rig):
    rig.bind(rig.strip(5, ddp={}, e131={}), rig.strip(5, "witness", ddp={})).start()
    sacn = Sacn()
    rig.send("e131", sacn.frame(picture(5)))
    rig.wait_for("e131", picture(5))
    rig.send("ddp", ledfx_ddp(picture(5, seed=1)))
    rig.wait_for("ddp", picture(5, seed=1), "witness")
    rig.wait_for("e131", picture(5))
    rig.send("e131", sacn.terminate())
    rig.wait_for("e131", None)
    rig.send("ddp", ledfx_ddp(picture(5, seed=2)))
    rig.wait_for("ddp", picture(5, seed=2))


def test_a_stream_that_never_ends_gives_way_in_silence_and_returns_by_a_keep_alive(
    rig, monkeypatch
):
    monkeypatch.setattr(canvas, "HOLD_S", 0)
    rig.listen(5, wled_udp={}, artnet={})
    rig.send("wled_udp", ledfx_wled(picture(5), timeout=255))
    rig.wait_for("wled_udp", picture(5))
    rig.send("artnet", SENDERS["artnet"](picture(5, seed=1)))
    rig.wait_for("artnet", picture(5, seed=1))
    rig.send("wled_udp", [b"\x01\xff"])
    rig.wait_for("wled_udp", picture(5))


@pytest.mark.parametrize("protocol", SENDERS)
def test_a_stream_fills_a_new_length(rig, protocol):
    receivers = rig.bind(rig.strip(10, **{protocol: {}}))
    receivers.start()
    for pixels in (600, 4):
        receivers.resize(rig.strip(pixels, **{protocol: {}}))
        rig.send(protocol, SENDERS[protocol](picture(600)))
        rig.wait_for(protocol, picture(600)[:pixels])


@pytest.mark.parametrize(("protocol", "packets"), SENDERS.items())
def test_each_strip_hears_only_its_allowed_senders(rig, protocol, packets):
    rig.bind(
        rig.strip(5, "closed", **{protocol: {"allowed_senders": ["127.0.0.1", "::1"]}}),
        rig.strip(5, "open", **{protocol: {"allowed_senders": "127.0.1.0/24"}}),
    ).start()
    rig.send(protocol, packets(picture(5)), source="127.0.1.7")
    rig.wait_for(protocol, picture(5), "open")
    assert [name for name, _, _ in rig.delivered] == ["open"]


def test_xlights_discovery_is_answered_and_lights_nothing(rig):
    rig.listen(300, ddp={})
    asker = rig.send("ddp", [ddp_packet(flags=0x42, kind=0, destination=to) for to in (251, 250)])
    asker.settimeout(10)
    status, config = asker.recv(1500), asker.recv(1500)
    assert (status[0], status[3], config[3]) == (0x45, 251, 250)
    assert int.from_bytes(status[8:10]) == len(status) - 10
    assert json.loads(status[10:])["status"]["man"] == "Pixelwire"
    assert [port["l"] for port in json.loads(config[10:])["config"]["ports"]] == [300]
    assert rig.delivered == []


def test_answers_are_rationed_and_only_for_allowed_senders(rig):
    receivers = rig.bind(rig.strip(1, ddp={"allowed_senders": "127.0.0.1"}))
    queries = [ddp_packet(flags=0x42, destination=251)] * 40
    askers = [rig.send("ddp", queries, source) for source in ("127.0.0.2", "127.0.0.1")]
    rig.send("ddp", ledfx_ddp(picture(1)))
    receivers.start()
    rig.wait_for("ddp", picture(1))
    for asker, answers in zip(askers, (0, 10), strict=True):
        for _ in range(answers):
            asker.recv(1500, socket.MSG_DONTWAIT)
        with pytest.raises(BlockingIOError):
            asker.recv(1500, socket.MSG_DONTWAIT)


def test_a_failing_delivery_is_logged_and_the_next_frame_arrives(rig, caplog):
    def deliver(*call):
        rig.delivered.append(call)
        raise RuntimeError("broken")

    rig.bind(rig.strip(1, ddp={}), deliver=deliver).start()
    for seed in range(6):
        rig.send("ddp", ledfx_ddp(picture(1, seed=seed)))
        rig.wait_for("ddp", picture(1, seed=seed))
    assert caplog.text.count("RuntimeError: broken") == 3


@pytest.fixture
def groups(monkeypatch):
    """Notes joins in place of making them, after failing once with each of `errors`."""

    class NeverJoins(socket.socket):
        joined, errors = [], []

        def setsockopt(self, level, option, value):
            if (level, option) != (socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP):
                super().setsockopt(level, option, value)
            elif self.errors:
                raise OSError(self.errors[0], os.strerror(self.errors.pop(0)))
            else:
                self.joined.append(socket.inet_ntoa(value[:4]))

    monkeypatch.setattr(socket, "socket", NeverJoins)
    return NeverJoins


def multicast(strip):
    return replace(strip, e131=replace(strip.e131, multicast=True))


def test_multicast_is_opt_in_and_joins_each_universe_once(rig, groups):
    strip = multicast(rig.strip(200, e131={"universe": 255}))
    rig.bind(strip, replace(strip, id="twin"), rig.strip(10, "unicast", e131={}))
    assert groups.joined == ["239.255.0.255", "239.255.1.0"]


def test_multicast_waits_for_a_network_that_is_not_up_yet(rig, groups, monkeypatch):
    monkeypatch.setattr(udp, "_RETRY_S", 0.01)
    groups.errors += [errno.ENODEV] * 3
    rig.bind(multicast(rig.strip(10, e131={}))).start()
    assert wait_until(lambda: groups.joined, "the join") == ["239.255.0.1"]


def test_too_many_groups_name_the_remedy_and_unicast_works(rig, groups):
    groups.errors.append(errno.ENOBUFS)
    rig.bind(multicast(rig.strip(10, e131={}))).start()
    assert "igmp_max_memberships" in rig.standing()[0]
    rig.send("e131", e131_frame(picture(10)))
    rig.wait_for("e131", picture(10))


@pytest.mark.parametrize(
    ("timeout", "despite_timeout", "sends_on", "ends"),
    [
        (255, False, False, True),
        (60, False, False, False),
        (60, True, False, True),
        (255, True, True, False),
    ],
)
def test_only_a_silent_sender_loses_the_strip(
    rig, monkeypatch, timeout, despite_timeout, sends_on, ends
):
    monkeypatch.setattr("edge_agent.streams.receivers.HOLD_S", 0.3)
    strip = rig.strip(1, wled_udp={})
    receivers = rig.bind(replace(strip, wled_udp=replace(strip.wled_udp, timeout_s=math.inf)))
    receivers.start()
    packet, called = bytes([2, timeout, 1, 2, 3]), threading.Event()
    rig.send("wled_udp", [packet])
    rig.wait_for("wled_udp", [[1, 2, 3]])
    receivers.take_back("desk", "desk", called.set, despite_timeout=despite_timeout)
    if sends_on:
        wait_until(lambda: not receivers._requests, "the request to be heard", every_s=0.002)
        rig.send("wled_udp", [packet])
    assert called.wait(10 if ends else 0.5) == ends
    rig.wait_for("wled_udp", None if ends else [[1, 2, 3]])
