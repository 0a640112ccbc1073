import numpy as np
import pytest

from testbed.core.rig import Rig

RED, GREEN, BLUE, DARK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)


@pytest.fixture
def rig():
    return Rig.of(pixels=8, gamma=1, transition=0.4)


def test_no_transition_is_the_default_zero_is_instant_and_a_given_one_applies_once(rig):
    rig.set(state="ON", color=RED, transition=0)
    assert rig.colors()[0] == RED
    rig.set(brightness=55, transition=10)
    rig.wait(5)
    assert rig.colors()[0] == (155, 0, 0)
    rig.wait(5)
    rig.set(brightness=255)
    rig.wait(0.2)
    assert rig.colors()[0] == (155, 0, 0)
    rig.wait(0.2001)
    assert rig.colors()[0] == RED
    assert not rig.renderer.moving


@pytest.mark.parametrize("seconds", [1800, 8 * 3600])
def test_a_long_fade_is_half_done_at_half_time(rig, seconds):
    rig.set(state="ON", color=RED, brightness=200, transition=seconds)
    rig.wait(seconds / 2)
    assert rig.colors() == [(100, 0, 0)] * 8


def test_colour_and_brightness_fade_together(rig):
    rig.set(state="ON", color=RED, brightness=40, transition=0)
    rig.set(color=BLUE, brightness=240, transition=2)
    rig.wait(1)
    assert rig.frame().mean(axis=0) == pytest.approx([70, 0, 70], abs=1)


def test_from_dark_no_frame_holds_the_old_colour(rig):
    rig.set(state="ON", color=BLUE, effect="Breathing")
    rig.film(1)
    rig.set(state="OFF")
    rig.film(1)
    rig.set(state="ON", color=RED)
    film = rig.film(1)
    assert film[..., 0].any()
    assert not film[..., 2].any()


def test_on_the_way_to_dark_no_frame_holds_a_colour_that_came_with_off(rig):
    rig.set(state="ON", color=BLUE, transition=0)
    rig.set(state="OFF", color=RED)
    assert not rig.film(1)[..., 0].any()


@pytest.mark.parametrize(
    "change",
    [
        {"color": GREEN},
        {"effect": "Ocean"},
        {"state": "OFF"},
        {"brightness": 3},
        {"palette": "Ocean"},
        {"speed": 100},
        {"intensity": 0},
    ],
)
@pytest.mark.parametrize("heading_for", [{"color": BLUE}, {"effect": "Rainbow"}])
def test_a_new_command_starts_from_what_is_showing(rig, heading_for, change):
    rig.set(state="ON", color=RED, transition=0)
    rig.set(brightness=100, transition=2, **heading_for)
    rig.wait(0.8)
    before = rig.frame()
    rig.set(**change)
    assert np.abs(rig.frame() - before).max() <= 1


def test_a_fade_starts_from_an_instant_change_that_no_frame_has_shown(rig):
    rig.set(state="ON", color=GREEN, transition=0)
    rig.frame()
    rig.set(color=RED, transition=0)
    rig.set(color=BLUE, transition=1)
    assert not rig.film(1)[..., 1].any()


def test_repeating_a_command_hurries_a_long_fade(rig):
    rig.set(state="ON", transition=0)
    rig.set(state="OFF", transition=1800)
    rig.wait(1)
    rig.set(state="OFF")
    rig.wait(0.5)
    assert rig.colors() == [DARK] * 8


def test_a_command_to_one_segment_leaves_the_fade_of_another_alone():
    rig = Rig.of(pixels=2, gamma=1, segments=[{"name": "Left", "start": 0, "pixels": 1}])
    rig.set(state="ON", color=RED, brightness=200, transition=100)
    rig.wait(25)
    rig.set("left", state="OFF")
    rig.set(allow_streams=False)
    rig.wait(25)
    assert rig.colors() == [DARK, (100, 0, 0)]


@pytest.mark.parametrize(
    ("start", "end"), [(RED, GREEN), (BLUE, (255, 255, 0)), (RED, (0, 255, 255))]
)
def test_a_cross_fade_stays_bright_and_vivid(start, end):
    rig = Rig.of(pixels=1)
    rig.set(state="ON", color=start)
    rig.set(color=end, transition=1)
    film = rig.film(1)[:, 0]
    assert film.sum(axis=1).min() >= 253
    assert film.min(axis=1).max() <= 1
    assert np.abs(np.diff(film, axis=0)).max() < 25


def test_a_fade_between_whites_stays_white(rig):
    rig.set(state="ON", color_temp=2000, transition=0)
    rig.set(color_temp=6500, transition=1)
    film = rig.film(1)[:, 0]
    assert (np.diff(film, axis=1) <= 1).all()


def test_an_effect_does_not_jump_when_its_speed_changes(rig):
    rig.set(state="ON", effect="Rainbow", transition=0)
    rig.wait(1234.5)
    before = rig.frame()
    rig.set(speed=75, transition=0)
    assert (rig.frame() == before).all()

    steady = Rig.of(pixels=8, gamma=1)
    steady.set(state="ON", effect="Rainbow")
    steady.wait(1234.5 + 2)
    rig.wait(1)  # at twice the speed
    assert np.abs(rig.frame() - steady.frame()).max() <= 1


def test_an_effect_runs_by_time_and_not_by_frames():
    slow, fast = Rig.of(pixels=30), Rig.of(pixels=30)
    for rig in (slow, fast):
        rig.set(state="ON", effect="Fireplace")
    assert np.abs(slow.film(2, fps=5)[-1] - fast.film(2, fps=80)[-1]).max() <= 1


def test_a_brightness_command_does_not_restart_an_effect():
    touched, left = Rig.of(pixels=8), Rig.of(pixels=8)
    for rig in (touched, left):
        rig.set(state="ON", effect="Sunrise")
        rig.wait(30)
    touched.set(brightness=100)
    touched.set(brightness=255)
    assert (touched.frame() == left.frame()).all()


@pytest.mark.parametrize(
    "second",
    [
        {"color_temp": 6500},
        {"speed": 9},
        {"palette": "Ocean"},
        {"intensity": 9},
        {"effect": "off"},
        {},
    ],
)
def test_a_long_fade_of_brightness_goes_on_through_a_second_command(rig, second):
    rig.set(state="ON", color_temp=2700, brightness=10, transition=0)
    rig.set(brightness=255, transition=1800)
    rig.wait(450)
    rig.set(state="ON", **second)
    rig.wait(450)
    assert rig.frame()[:, 0].mean() == pytest.approx(132.5, abs=1)


def test_a_long_fade_of_colour_goes_on_through_a_change_of_brightness_or_effect(rig):
    rig.set(state="ON", color=RED, transition=0)
    rig.set(color=BLUE, transition=1000)
    rig.wait(100)
    rig.set(brightness=100, effect="Breathing")
    rig.wait(100)
    rig.set(effect="off")
    rig.wait(300)
    assert rig.frame().mean(axis=0) == pytest.approx([50, 0, 50], abs=1)


def test_a_cross_fade_shows_the_two_looks_and_no_blend_of_their_settings(rig):
    rig.set(state="ON", color=RED, transition=0)
    rig.set(color=BLUE, effect="Rainbow", colors=[GREEN], transition=1)
    assert not rig.film(1)[..., 2].any()


def test_a_colour_that_is_dragged_is_followed(rig):
    rig.set(state="ON", color=RED, transition=0)
    for step in range(100):
        rig.set(color=(0, 255, step))
        rig.wait(0.02)
    assert rig.frame()[:, 0].max() < 10


def test_a_long_fade_goes_on_after_a_power_cut(rig):
    rig.set(state="ON", color=RED, brightness=200, transition=1000)
    rig.wait(550)
    rig.cut_power()
    assert 100 <= rig.frame()[:, 0].mean() <= 110
    rig.wait(500)
    assert (rig.colors()[0], rig.writes <= 12) == ((200, 0, 0), True)


@pytest.mark.parametrize("effect", ["Sunrise", "Sunset"])
@pytest.mark.parametrize(("seconds", "saved_at"), [(310, 300), (601, 600), (90_000, 600)])
def test_a_sunset_goes_on_after_a_power_cut_from_about_where_it_was(effect, seconds, saved_at):
    cut, steady = Rig.of(pixels=8), Rig.of(pixels=8)
    for each, wait_s in ((cut, seconds), (steady, saved_at)):
        each.set(state="ON", effect=effect)
        each.wait(wait_s)
    cut.cut_power()
    assert np.abs(cut.frame() - steady.frame()).max() <= 1
    assert cut.writes <= 12


def test_a_sunrise_that_is_named_again_goes_on_until_it_has_ended_and_then_starts_anew():
    rig = Rig.of(pixels=8, segments=[{"name": "Left", "start": 0, "pixels": 4}])
    rig.set(state="ON", effect="Sunrise")
    dawn = rig.frame()
    rig.wait(300)
    midway = rig.frame()
    rig.set(state="ON", effect="Sunrise")
    assert (rig.frame() == midway).all()
    rig.wait(86_400)
    for light in ("left", "desk"):
        rig.set(light, state="ON", effect="Sunrise")
    assert (rig.frame() == dawn).all()


@pytest.mark.parametrize("effect", ["Sunrise", "Sunset"])
@pytest.mark.parametrize("restarts", [False, True])
@pytest.mark.parametrize("played_s", [60, 4000])
def test_off_then_on_starts_an_effect_with_an_end_again_unless_it_had_ended(
    effect, restarts, played_s
):
    rig = Rig.of(pixels=4)
    rig.set(state="ON", effect=effect)
    first = rig.colors()
    rig.wait(played_s)
    wanted = rig.colors() if played_s == 4000 else first
    rig.set(state="OFF", transition=1)
    rig.wait(9000)
    rig.set(speed=70)
    if restarts:
        rig.cut_power()
    rig.set(state="ON")
    assert rig.colors() == wanted
    rig.set(state="OFF")
    rig.set(state="ON", effect=effect)
    assert rig.colors() == first
