import numpy as np
import pytest

from testbed.core.rig import Rig

RED = (255, 0, 0)


@pytest.fixture
def rig():
    rig = Rig.of(pixels=2, gamma=1, segments=[{"name": "Left", "start": 0, "pixels": 1}])
    rig.set(state="ON", color=RED, brightness=200)
    return rig


def reds(rig):
    return rig.frame()[:, 0].tolist()


def test_a_timer_fades_out_over_its_last_minute_and_on_brings_the_look_back(rig):
    rig.set(off_after=1200)
    assert rig.report()["off_at"] == rig.now + 1200
    rig.wait(1139)
    assert (reds(rig), rig.renderer.moving) == ([200, 200], False)
    rig.wait(1)
    film = rig.film(61, fps=10)[:, 0, 0]
    assert (film[299], film[-1], np.abs(np.diff(film)).max()) == (100, 0, 1)
    assert (rig.report()["state"], rig.report()["off_at"]) == ("OFF", None)
    rig.set(state="ON")
    assert reds(rig) == [200, 200]


def test_a_timer_outlasts_other_commands_and_a_power_cut(rig):
    rig.set(off_after=1000)
    rig.set(state="ON", effect="Rainbow", brightness=90)
    rig.wait(550)
    rig.cut_power()
    assert rig.report()["off_at"] == 1000 + 550 + 500  # from the last tenth that was saved
    rig.wait(500)
    assert not rig.frame().any()


@pytest.mark.parametrize("commands", [[{"off_after": 0}], [{"state": "OFF"}, {"state": "ON"}]])
def test_zero_or_turning_off_cancels_it(rig, commands):
    rig.set(off_after=10)
    for keys in commands:
        rig.set(**keys)
    rig.wait(20)
    assert (reds(rig), rig.report()["off_at"]) == ([200, 200], None)


@pytest.mark.parametrize(("keys", "end"), [({"state": "OFF"}, 0), ({"off_after": 900}, 200)])
def test_a_command_in_the_last_minute_fades_from_what_shows(rig, keys, end):
    rig.set(off_after=1200)
    rig.wait(1194)
    rig.set(transition=2, **keys)
    for wanted in (20, (20 + end) / 2, end):
        assert reds(rig) == [wanted] * 2
        rig.wait(1)


def test_a_segment_has_a_timer_of_its_own(rig):
    rig.set("left", off_after=10)
    assert rig.report()["off_at"] is None
    rig.wait(10)
    assert reds(rig) == [0, 200]


def test_a_timer_puts_a_playlist_to_sleep(rig):
    rig.act("save_preset", name="One")
    rig.act("save_playlist", name="Tour", presets=["One"], duration=3)
    rig.set(playlist="Tour", off_after=10)
    rig.wait(10)
    assert not rig.film(20, fps=1).any()


@pytest.mark.parametrize(("light", "others"), [("desk", 255), ("left", 48)])
def test_a_brightness_in_the_fade_out_shows_as_asked_and_fades_out_anew(rig, light, others):
    rig.set(brightness=128, off_after=40)
    rig.wait(37)
    rig.set(light, brightness=255)
    assert reds(rig) == [255, others]
    rig.wait(1.5)
    assert reds(rig)[0] == pytest.approx(128, abs=1)
    rig.wait(1.5)
    assert (reds(rig), rig.report()["state"]) == ([0, 0], "OFF")


def test_a_brightness_with_a_transition_in_the_fade_out_rises_from_what_shows(rig):
    rig.set(brightness=128, off_after=40)
    rig.wait(37)
    rig.set(brightness=255, transition=1)
    film = rig.film(3, fps=10)[:, 0, 0]
    assert (film[0] < 75, film[9], film[-1]) == (True, 255, 0)


@pytest.mark.parametrize("seconds", [5e-324, 2.5e-13, 1e-9])
def test_the_shortest_timer_turns_the_light_off(rig, seconds):
    rig.set(off_after=seconds)
    assert reds(rig) == [200, 200]
    rig.cut_power()
    rig.wait(0.01)
    assert reds(rig) == [0, 0]
