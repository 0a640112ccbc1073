"""A frame of several universes shows whole, however the sender orders and spaces them."""

import random

import pytest

from tests.agent.streams.inputs import Strip
from tests.agent.streams.senders import artnet_packet, e131_packet

PERIOD_S = 1 / 60


@pytest.fixture(params=["artnet", "e131"])
def play(request):
    """Frame n has the value n. Gives what has shown by the end of each frame's packets."""
    packet = artnet_packet if request.param == "artnet" else e131_packet

    def play(orders, apart_s=0.0001):
        pixels = max(map(max, orders))
        strip = Strip(request.param, pixels, universe=1, universe_size=3)
        shown = []
        for n, order in enumerate(orders, 1):
            shown.append([])
            for place, universe in enumerate(order):
                datagram = packet(bytes([n] * 3), universe, sequence=n)
                frames = strip.shown([datagram], n * PERIOD_S + place * apart_s)
                shown[-1] += [list(frame[::3]) for frame in frames]
        return shown

    return play


@pytest.mark.parametrize("apart_s", [0, 0.0001, 0.004])
@pytest.mark.parametrize("order", [(1, 2), (2, 1), (3, 2, 1), (2, 3, 1), "shuffled"])
def test_every_frame_shows_once_whole_and_at_once(play, order, apart_s):
    seeded = random.Random(1)
    orders = [seeded.sample((1, 2, 3), 3) if order == "shuffled" else order for _ in range(20)]
    assert play(orders, apart_s) == [[[n] * len(orders[0])] for n in range(1, 21)]


@pytest.mark.parametrize("order", [(1, 2), (2, 1)])
@pytest.mark.parametrize("lost", [0, 1])
@pytest.mark.parametrize("frame", [1, 5])
def test_frames_are_whole_again_soon_after_a_lost_packet(play, order, lost, frame):
    orders = [order] * 12
    orders[frame - 1] = (order[1 - lost],)
    assert play(orders)[frame + 2 :] == [[[n, n]] for n in range(frame + 3, 13)]


@pytest.mark.parametrize("order", [(1, 2, 3), (3, 2, 1), (2, 1, 3)])
@pytest.mark.parametrize("seldom", [1, 3])
def test_a_universe_that_is_sent_once_a_second_holds_up_no_other(play, order, seldom):
    others = [universe for universe in order if universe != seldom]
    shown = play([order if n % 60 == 0 else others for n in range(130)])
    for n in range(4, 131):
        last_sent = (n - 1) // 60 * 60 + 1
        assert shown[n - 1][-1] == [last_sent if each == seldom else n for each in (1, 2, 3)]
