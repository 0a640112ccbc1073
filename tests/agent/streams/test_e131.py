import pytest

from tests.agent.streams.inputs import Strip
from tests.agent.streams.senders import Sacn, e131_frame, e131_packet, picture


def test_hyperion_straddles_universes_and_numbers_whole_frames():
    strip = Strip("e131", 400, universe_size=512)
    for sequence in (254, 255, 0, 1):
        frame = picture(400, seed=sequence)
        datagrams = e131_frame(frame, size=512, sequence=sequence)
        assert [len(each) - 126 for each in datagrams] == [512, 512, 176]
        assert strip.shown(datagrams) == [frame.tobytes()]


def test_xlights_sizes_its_packets_to_the_channels():
    assert Strip("e131", 171).shown(e131_frame(picture(171))) == [picture(171).tobytes()]


def test_a_frame_shows_once_on_its_last_universe_and_a_sync_changes_nothing():
    strip = Strip("e131", 400)
    first, second, last, sync = Sacn().frame(picture(400))
    assert strip.shown([first, second]) == []
    assert strip.shown([last]) == [picture(400).tobytes()]
    assert strip.shown([sync]) == []


def test_a_frame_without_its_last_universe_shows_a_moment_later():
    strip = Strip("e131", 2, universe_size=3)
    assert strip.shown([e131_packet(b"abc")]) == []
    assert strip.shown(at=0.03) == [b"abc\0\0\0"]


def test_a_frame_without_its_last_universe_is_not_mixed_with_the_next():
    strip = Strip("e131", 3, universe_size=3)
    strip.shown([e131_packet(b"abc"), e131_packet(b"def", 2)])
    assert strip.shown([e131_packet(b"xyz", sequence=1)]) == [b"abcdef\0\0\0"]


def test_a_sender_that_never_terminates_times_out():
    strip = Strip("e131", 1)
    strip.shown([e131_packet(b"\0\0\0")])
    assert (strip.shown(at=2.49), strip.live) == ([], True)
    assert (strip.shown(at=2.5), strip.live) == ([], False)


@pytest.mark.parametrize(
    "datagram",
    [
        e131_packet(b"abc", previewData=True),
        e131_packet(b"abc", start_code=0xDD),
        e131_packet(b"abc", streamTerminated=True),
        e131_packet(b"abc", 2),
        e131_packet(b"abc")[:-1],
        e131_packet(b"abc").replace(b"ASC", b"ASK"),
    ],
    ids=["preview", "start code", "terminated", "other universe", "short", "other protocol"],
)
def test_only_live_levels_start_a_stream(datagram):
    strip = Strip("e131", 1)
    assert (strip.shown([datagram]), strip.live) == ([], False)


@pytest.mark.parametrize(
    ("sequence", "kept"), [(6, True), (5, False), (4, False), (242, False), (241, True), (99, True)]
)
def test_a_packet_0_to_19_behind_is_dropped_across_the_wrap(sequence, kept):
    strip = Strip("e131", 1)
    strip.shown([e131_packet(b"old", sequence=5)])
    assert strip.shown([e131_packet(b"new", sequence=sequence)]) == [b"new"] * kept


def test_each_universe_has_its_own_sequence():
    datagrams = [e131_packet(b"abc", sequence=50), e131_packet(b"def", 2, sequence=45)]
    assert Strip("e131", 2, universe_size=3).shown(datagrams) == [b"abcdef"]


@pytest.mark.parametrize(("priority", "wins"), [(99, False), (100, False), (101, True)])
def test_only_a_higher_priority_takes_over_with_a_sequence_of_its_own(priority, wins):
    strip = Strip("e131", 1)
    strip.shown([e131_packet(b"one", sequence=9)])
    rival = e131_packet(b"two", source=2, priority=priority, sequence=8)
    assert strip.shown([rival, e131_packet(b"one", sequence=10)]) == [b"two" if wins else b"one"]


@pytest.mark.parametrize("source", [1, 2])
def test_a_restarted_sender_need_not_wait_out_a_long_timeout(source):
    strip = Strip("e131", 1, timeout=600)
    strip.shown([e131_packet(b"one", sequence=9, priority=200)])
    assert strip.shown([e131_packet(b"two", source=source)], 2.5) == [b"two"]


def test_a_backup_source_follows_a_terminated_one_without_a_gap():
    strip = Strip("e131", 1)
    strip.shown([e131_packet(b"one", priority=150), e131_packet(b"two", source=2)])
    strip.shown([e131_packet(b"one", sequence=1, streamTerminated=True)])
    assert strip.live
    assert strip.shown([e131_packet(b"two", source=2, sequence=1)]) == [b"two"]


def test_a_stream_ends_when_its_own_source_has_terminated_every_universe():
    strip = Strip("e131", 2, universe_size=3)
    strip.shown([e131_packet(b"abc"), e131_packet(b"def", 2)])
    end = {"sequence": 1, "streamTerminated": True}
    strip.shown([e131_packet(b"", 1, **end), e131_packet(b"", 2, source=2, priority=200, **end)])
    assert strip.live
    strip.shown([e131_packet(b"", 2, **end)])
    assert not strip.live
