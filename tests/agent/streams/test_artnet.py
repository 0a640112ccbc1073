import contextlib
import itertools
import os
import socket

import pytest

from tests.agent.streams.inputs import Strip
from tests.agent.streams.senders import (
    ART_POLL,
    ART_SYNC,
    artnet_packet,
    ledfx_artnet,
    picture,
    stupidartnet,
)

FRAMES = [picture(400, seed=seed) for seed in range(90)]  # 270 packets, so the sequence wraps


@pytest.mark.parametrize(
    "datagrams",
    [ledfx_artnet(*FRAMES), stupidartnet(*FRAMES), stupidartnet(*FRAMES, artsync=True)],
    ids=["ledfx-senders", "stupidartnet", "a sync after every universe"],
)
def test_each_frame_shows_once_and_whole(datagrams):
    assert Strip("artnet", 400).shown(datagrams) == [frame.tobytes() for frame in FRAMES]


def test_hyperion_states_one_byte_more_than_it_sends():
    assert Strip("artnet", 1, universe=1).shown([artnet_packet(b"abc", 1, length=4)]) == [b"abc"]


def test_bytes_beyond_the_stated_length_are_not_pixels():
    assert Strip("artnet", 1).shown([artnet_packet(b"abc", length=2)]) == [b"ab\0"]


@pytest.mark.parametrize(
    "datagram",
    [
        artnet_packet(b"abc", 1),
        artnet_packet(b"abc", 256),
        artnet_packet(b""),
        artnet_packet(bytes(514)),
        artnet_packet(b"abc").replace(b"\x00\x50", b"\x00\x51"),
        artnet_packet(b"abc").replace(b"Net", b"Not"),
        ART_SYNC,
    ],
    ids=["other universe", "other net", "empty", "long", "start code", "other protocol", "sync"],
)
def test_only_levels_start_a_stream(datagram):
    strip = Strip("artnet", 1)
    assert (strip.shown([datagram]), strip.live) == ([], False)


@pytest.mark.parametrize(
    ("sequence", "kept"), [(6, True), (99, True), (5, True), (0, True), (4, False), (250, False)]
)
def test_only_a_packet_that_is_numbered_and_behind_is_dropped(sequence, kept):
    strip = Strip("artnet", 1)
    strip.shown([artnet_packet(b"old", sequence=5)])
    assert strip.shown([artnet_packet(b"new", sequence=sequence)]) == [b"new"] * kept


def test_a_restarted_ledfx_shows_at_once():
    strip = Strip("artnet", 400)
    strip.shown(ledfx_artnet(*FRAMES[:3]))
    assert strip.shown(ledfx_artnet(FRAMES[3])) == [FRAMES[3].tobytes()]


def test_a_second_sender_waits_until_the_first_is_silent():
    strip = Strip("artnet", 1, timeout=600)
    strip.shown([artnet_packet(b"one")])
    assert strip.shown([artnet_packet(b"two")], 2.4, "127.0.0.2") == []
    assert strip.shown([artnet_packet(b"two")], 2.5, "127.0.0.2") == [b"two"]


def test_after_a_sync_a_frame_waits_for_its_own_senders_sync_but_not_for_long():
    strip = Strip("artnet", 1, timeout=600)
    assert strip.shown([artnet_packet(b"one"), ART_SYNC, artnet_packet(b"two")]) == [b"one"]
    assert strip.shown([ART_SYNC], sender="127.0.0.2") == []
    assert strip.shown([ART_SYNC]) == [b"two"]
    assert strip.shown([artnet_packet(b"six")], 1) == []
    assert strip.shown(at=1.03) == [b"six"]
    assert strip.shown([artnet_packet(b"ten")], 2.5) == [b"ten"]


def test_syncs_alone_keep_a_still_picture_and_its_sender():
    strip = Strip("artnet", 1, timeout=2.5)
    strip.shown([artnet_packet(b"one")])
    for at in (2, 4, 6):
        strip.shown([ART_SYNC], at)
    assert (strip.shown([artnet_packet(b"two")], 8, "127.0.0.2"), strip.live) == ([], True)
    assert (strip.shown(at=8.5), strip.live) == ([], False)


def test_a_still_picture_that_is_repeated_every_4_seconds_stays_even_if_one_is_lost():
    strip = Strip("artnet", 1)
    strip.shown([artnet_packet(b"one")])
    for at in (4, 8, 16, 20):
        assert (strip.shown(at=at), strip.live) == ([], True)
        strip.shown([artnet_packet(b"one")], at)
    assert (strip.shown(at=30), strip.live) == ([], False)


_hosts = itertools.count(2)


def controller():
    """A loopback address at which port 6454 is free, whatever runs beside this test."""
    return f"127.{os.getpid() >> 8 & 255}.{os.getpid() & 255}.{next(_hosts)}"


def answers(rig, *askers):
    """What each socket has been sent, once all the polls have been read."""
    rig.send("artnet", [artnet_packet(b"abc")])
    rig.wait_for("artnet", [list(b"abc")])
    received = [[] for _ in askers]
    for asker, its in zip(askers, received, strict=True):
        with contextlib.suppress(BlockingIOError):
            while True:
                its.append(asker.recv(1500, socket.MSG_DONTWAIT))
    return received


@pytest.mark.parametrize("bind", ["127.0.0.1", "0.0.0.0", "::"])
def test_a_poll_is_answered_once_for_each_universe(rig, monkeypatch, bind):
    monkeypatch.setattr(socket, "gethostname", lambda: "a-pi-with-a-rather-long-name")
    keys = {"bind": bind, "allowed_senders": "127.0.0.0/8"}
    rig.bind(
        rig.strip(1, artnet=keys),
        rig.strip(171, "shelf", artnet=keys | {"universe": 0x12FF}),
        rig.strip(1, "twin", artnet=keys | {"universe": 0x1300}),
    ).start()
    (replies,) = answers(rig, rig.send("artnet", [ART_POLL], controller(), 6454))
    assert [(each[18], each[19], each[190], each[211]) for each in replies] == [
        (0, 0, 0, 1),
        (0x12, 15, 15, 2),
        (0x13, 0, 0, 3),
    ]
    for reply in replies:
        assert len(reply) == 239
        assert reply[:16] == b"Art-Net\0" + bytes.fromhex("0021 7f000001 3619")
        assert reply[26:44] == b"a-pi-with-a-rathe\0"
        assert reply[44:108].rstrip(b"\0") == b"Pixelwire on a-pi-with-a-rather-long-name"
        assert reply[172:190].hex() == "0001 80000000 00000000 80000000 00000000".replace(" ", "")
        assert (reply[23], reply[207:211]) == (0xE0, bytes([127, 0, 0, 1]))


def test_the_answer_goes_to_the_asker_alone_at_6454_and_at_the_port_it_asked_from(rig):
    rig.listen(1, artnet={})
    asker = controller()
    listeners = [rig.send("artnet", [], address, 6454) for address in (asker, controller())]
    received = answers(rig, rig.send("artnet", [ART_POLL], asker), *listeners)
    assert list(map(len, received)) == [1, 1, 0]


@pytest.mark.parametrize(("universes", "replies"), [(1, 10), (100, 200)])
def test_answers_are_rationed_and_only_for_allowed_senders(rig, universes, replies):
    allowed, stranger = controller(), controller()
    keys = {"allowed_senders": ["127.0.0.1", allowed]}
    receivers = rig.bind(rig.strip(1, artnet=keys), rig.strip(170 * universes, "wall", artnet=keys))
    askers = [rig.send("artnet", [ART_POLL] * 40, each, 6454) for each in (stranger, allowed)]
    askers[1].setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 20)
    receivers.start()
    assert list(map(len, answers(rig, *askers))) == [0, replies]
