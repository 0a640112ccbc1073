import base64
import json
import random
import zlib

import pytest

from edge_agent.errors import CommandError
from edge_agent.mqtt import abridged
from edge_agent.mqtt.parts import Assembler, split

NOISE = random.Random(1).randbytes(5000)


def join(parts, most=10_000, request="a"):
    joiner = Assembler()
    return [joiner.add("topic", request, part, most) for part in parts][-1]


def test_parts_fit_and_join_though_another_message_comes_between():
    ones, others = split(NOISE, 1000), split(NOISE[::-1], 1000)
    assert max(len(json.dumps(part)) for part in ones) <= 1000
    joiner = Assembler()
    *before, last = [
        (joiner.add("topic", "a", one, 5000), joiner.add("topic", "b", other, 5000))
        for one, other in zip(ones, others, strict=True)
    ]
    assert (set(before), last) == ({(None, None)}, (NOISE, NOISE[::-1]))


def only(data):
    return [{"part": 0, "parts": 1, "data": base64.b64encode(data).decode()}]


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        (split(NOISE, 1000)[1:], "part 1 of 8 came out of turn"),
        (split(NOISE, 1000)[::2], "part 2 of 8 came out of turn"),
        ([{"part": 0, "parts": 0, "data": ""}], "out of turn"),
        ([{"part": "0", "parts": 1, "data": ""}], "a part needs"),
        ([{"part": 0, "parts": 1, "data": "é"}], "not base64"),
        (only(b"plain"), "zlib"),
        (only(zlib.compress(NOISE)[:-9]), "zlib"),
        (only(zlib.compress(bytes(10_001))), "the most is 10000"),
        ([{"part": n, "parts": 99, "data": "A" * 9000} for n in range(3)], "the most is 10000"),
    ],
)
def test_bad_parts_are_refused(parts, cause):
    with pytest.raises(CommandError, match=cause):
        join(parts)


def test_messages_that_never_end_give_way_to_new_ones():
    joiner, (first, second) = Assembler(), split(NOISE, 4000)
    for request in range(33):
        joiner.add("topic", str(request), first, 5000)
    assert joiner.add("topic", "1", second, 5000) == NOISE
    with pytest.raises(CommandError, match="out of turn"):
        joiner.add("topic", "0", second, 5000)


def test_discovery_gives_up_the_lists_of_the_segments_first():
    device = {"components": {light: {"effect_list": ["A"]} for light in ("desk", "left")}}
    assert [
        [light for light, keys in form["components"].items() if "effect_list" in keys]
        for form in abridged.discovery(device, "desk")
    ] == [["desk", "left"], ["desk"], []]
