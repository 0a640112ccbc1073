"""Lights that draw one picture between them. Each rig is a Pi with a monotonic clock of its own."""

import numpy as np
import pytest

from edge_agent.errors import CommandError
from edge_agent.lights import events
from edge_agent.render.effects import EFFECTS
from testbed.core.rig import Rig

EPOCH = 1_798_000_000.0
RED, BLUE = (255, 0, 0), (0, 0, 255)
ON_A_LINE = [
    name for name, effect in EFFECTS.items() if effect.layout != "grid" and not effect.listens
]


def set_clock(rig, unix_s):
    rig.show(events.clock_checked(rig.offer, rig.state, unix_s - rig.now, rig.now))


def pi(pixels, up_s=0, **keys):
    rig = Rig.of(pixels=pixels, max_current_ma=20_000, **keys)
    rig.wait(up_s)
    set_clock(rig, EPOCH)
    return rig


class Room:
    """Two strips, the second flipped, beside one strip that is as long as both."""

    def __init__(self):
        self.first, self.second, self.whole = pi(12), pi(8, up_s=4321.5), pi(20, up_s=77)
        self.places = {
            self.first: {"start": 0},
            self.second: {"start": 12, "reverse": True},
            self.whole: {},
        }

    def send(self, action=None, epoch=EPOCH, **keys):
        for rig, place in self.places.items():
            join = {"epoch": epoch, "total": 20, **place}
            rig.act(action, **keys, join=join) if action else rig.set(**keys, join=join)

    def wait(self, seconds):
        for rig in self.places:
            rig.wait(seconds)

    def agrees(self):
        joined = np.concatenate([self.first.frame(), self.second.frame()[::-1]])
        return np.abs(joined - self.whole.frame()).max() <= 1  # each dithers for itself


@pytest.fixture
def room():
    return Room()


def test_the_parts_of_any_effect_equal_one_long_strip_for_days(room):
    for name in ON_A_LINE:
        room.send(state="ON", effect=name, speed=60)
        room.wait(7000.25)
        assert room.agrees(), name
        assert not room.first.failures


def test_the_effects_time_counts_from_the_epoch_and_not_from_the_command():
    joined, plain = pi(20), pi(20)
    joined.set(state="ON", effect="Comet", join={"epoch": EPOCH - 3})
    plain.set(state="ON", effect="Comet")
    plain.wait(3)
    assert np.abs(joined.frame() - plain.frame()).max() <= 1
    joined.set(speed=75, join={"epoch": EPOCH - 1.5})  # twice the pace, half the time
    assert np.abs(joined.frame() - plain.frame()).max() <= 1


def test_a_segment_can_be_a_part():
    rig, whole = pi(9, segments=[{"name": "End", "start": 5, "pixels": 4}]), pi(20)
    rig.set("end", state="ON", effect="Rainbow", join={"epoch": EPOCH, "start": 10, "total": 20})
    whole.set(state="ON", effect="Rainbow", join={"epoch": EPOCH})
    assert np.abs(rig.film(1)[:, 5:] - whole.film(1)[:, 10:14]).max() <= 1


def test_a_part_falls_back_in_step_after_a_restart_an_off_or_a_preset(room):
    room.send(state="ON", effect="Rainbow")
    rig = room.second
    rig.act("save_preset", name="Round")
    for rest in (room.first, room.whole):
        rest.wait(100)
    rig.cut_power(dark_s=100)
    assert room.agrees()
    for away, back in [
        ({"state": "OFF"}, {"state": "ON"}),
        ({"effect": "Comet"}, {"preset": "Round"}),
    ]:
        rig.set(**away)
        room.wait(3.3)
        assert not room.agrees()
        rig.set(**back)
        assert room.agrees()


def test_brightness_keeps_a_join_and_another_effect_or_null_ends_it(room):
    for keys, stays in [
        ({"brightness": 9}, True),
        ({"effect": "Comet"}, False),
        ({"join": None}, False),
    ]:
        room.send(state="ON", effect="Rainbow")
        room.first.set(**keys)
        assert bool(room.first.report()["join"]) == stays


@pytest.mark.parametrize("wrong_by_s", [-EPOCH, -3600, 3600, 10 * 365 * 86_400])
def test_under_a_wrong_clock_an_effect_keeps_its_pace_and_later_falls_in_step(room, wrong_by_s):
    set_clock(room.second, EPOCH + wrong_by_s)
    room.send(state="ON", effect="Rainbow")
    wrong, right = (
        np.abs(np.diff(rig.film(20, fps=10), axis=0)).mean() for rig in (room.second, room.first)
    )
    assert wrong == pytest.approx(right, rel=0.2)
    room.whole.wait(20)
    set_clock(room.second, EPOCH + 20)
    assert room.agrees()


def test_alerts_bars_and_paintings_span_the_parts(room):
    room.send("paint", ranges=[{"start": 5, "pixels": 12, "colors": [RED, BLUE]}])
    assert room.agrees()
    room.second.cut_power()
    assert room.agrees()
    room.send("progress", value=77)
    assert room.agrees()
    assert room.second.frame()[:, 1].tolist()[5:] == [255] * 3
    for effect in ("pulse", "Comet"):
        room.send("alert", effect=effect, epoch=EPOCH - 0.3)
        assert room.agrees()


def test_a_shuffled_playlist_steps_together_also_after_a_restart(room):
    names = ["Rainbow", "Comet", "Ocean", "Aurora"]
    for rig in room.places:
        for name in names:
            rig.set(state="ON", effect=name)
            rig.act("save_preset", name=f"My {name}")
        presets = [f"My {name}" for name in names]
        rig.act("save_playlist", name="Tour", presets=presets, duration=10, shuffle=True)
    room.send(playlist="Tour")
    seen = set()
    for step in range(20):
        room.wait(7)
        if step == 9:
            room.second.cut_power()
        assert room.agrees(), step
        seen.add(room.second.report()["effect"])
    assert seen == set(names)


@pytest.mark.parametrize(
    ("join", "cause"),
    [
        ({"start": 1}, '"epoch" is missing'),
        ({"epoch": EPOCH, "start": 1}, 'needs a "total"'),
        ({"epoch": EPOCH, "start": 1, "total": 12}, "12 pixels from 1 pass the total of 12"),
    ],
)
def test_a_join_that_cannot_be_is_refused(join, cause):
    with pytest.raises(CommandError, match=cause):
        pi(12).set(effect="Comet", join=join)


@pytest.mark.parametrize("flipped", [False, True])
@pytest.mark.parametrize("reverse", [False, True])
def test_a_part_with_an_offset_counts_from_there(reverse, flipped):
    ring, whole = pi(8, ring=True, offset=3, reverse=reverse), pi(20)
    order = [3, 2, 1, 0, 7, 6, 5, 4] if reverse else [3, 4, 5, 6, 7, 0, 1, 2]
    strokes = [{"start": 2, "pixels": 11, "colors": [RED, BLUE]}, {"start": 14, "colors": [RED]}]
    for show in (
        lambda rig, join: rig.set(state="ON", effect="Rainbow", join=join),
        lambda rig, join: rig.act("paint", ranges=strokes, join=join),
        lambda rig, join: rig.act("progress", value=55, join=join),
    ):
        show(ring, {"epoch": EPOCH, "start": 8, "total": 20, "reverse": flipped})
        show(whole, {"epoch": EPOCH, "total": 20})
        shown = ring.frame()[order[::-1] if flipped else order]
        assert np.abs(shown - whole.frame()[8:16]).max() <= 1
