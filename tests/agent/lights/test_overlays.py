import base64

import numpy as np
import pytest

from edge_agent.errors import CommandError
from edge_agent.render.fonts import load_font
from testbed.core.rig import Rig

RED, GREEN, BLUE, DARK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)


@pytest.fixture
def rig():
    return Rig.of(pixels=4, segments=[{"name": "Tail", "start": 2, "pixels": 2, "reverse": True}])


def test_an_alert_lights_a_dark_strip_and_undoes_itself(rig):
    before = rig.report()
    rig.act("alert", color=BLUE, duration=3)
    assert rig.report() == before | {"overlays": ["alert"]}
    film = rig.film(2.9)
    assert film[..., 2].max() == 255
    assert film[..., 2].min() < 20
    rig.wait(0.2)
    assert (rig.colors(), rig.report()) == ([DARK] * 4, before)


def test_the_highest_priority_shows_and_dismissal_uncovers_the_next(rig):
    rig.act("alert", id="smoke", effect="solid", color=RED, duration=0, priority=90)
    rig.act("alert", id="door", effect="solid", color=BLUE, duration=0)
    rig.act("alert", "tail", id="mail", effect="solid", color=GREEN, duration=0)
    rig.wait(100_000)
    assert rig.colors() == [RED] * 4
    rig.act("dismiss", id="smoke")
    assert rig.colors() == [BLUE, BLUE, GREEN, GREEN]
    rig.act("dismiss", "tail")
    assert rig.colors() == [BLUE] * 4
    rig.act("dismiss")
    assert rig.colors() == [DARK] * 4


def test_a_command_under_an_alert_shows_when_the_alert_ends(rig):
    rig.act("alert", effect="Rainbow", duration=1)
    rig.set(state="ON", color=GREEN)
    assert rig.colors() != [GREEN] * 4
    rig.wait(1)
    assert rig.colors() == [GREEN] * 4


@pytest.mark.parametrize("was", ["ON", "OFF"])
@pytest.mark.parametrize("sent", ["ON", "OFF", "TOGGLE"])
def test_a_flash_shows_at_once_and_never_leaves_a_light_on_that_was_to_be_off(rig, was, sent):
    rig.set(state=was if sent == "ON" else "OFF", color=RED)
    after = rig.report(), rig.colors()
    rig.set(state=was)
    before = rig.colors()
    rig.set(state=sent, flash=2)
    assert rig.colors() != before
    lit = rig.film(2)[:, 0, 0] > 0
    assert 2 <= np.count_nonzero(lit[1:] > lit[:-1]) <= 6
    rig.wait(0.1)
    assert (rig.report(), rig.colors()) == after


def test_a_progress_bar_fills_its_share_in_the_direction_of_the_light(rig):
    rig.act("progress", value=75)
    assert rig.colors() == [GREEN, GREEN, GREEN, DARK]
    rig.wait(10)
    rig.act("progress", "tail", value=50, color=BLUE)
    assert rig.colors() == [DARK, DARK, DARK, BLUE]


def test_overlays_are_limited(rig):
    for number in range(32):
        rig.act("alert", id=f"a{number}")
    rig.act("alert", id="a0")
    with pytest.raises(CommandError, match="at most 32"):
        rig.act("alert", id="more")


def test_paint_lies_on_black_from_off_and_adds_up(rig):
    rig.act("paint", ranges=[{"start": 1, "pixels": 2, "colors": [RED]}])
    assert rig.colors() == [DARK, RED, RED, DARK]
    rig.act("paint", "tail", ranges=[{"pixels": 1, "colors": [BLUE]}])
    assert rig.colors() == [DARK, RED, RED, BLUE]
    assert (rig.report()["state"], rig.report()["effect"]) == ("ON", "Painting")


def test_paint_lies_on_the_colour_and_a_scene_can_bring_it_back(rig):
    rig.set(state="ON", color=GREEN)
    rig.act("paint", ranges=[{"pixels": 3, "colors": [RED, BLUE]}])
    first, middle, *rest = painted = rig.colors()
    assert (first, rest) == (RED, [BLUE, GREEN])
    assert min(middle[0], middle[2]) > 20
    rig.set(color=RED)
    assert rig.colors() == [RED] * 4
    rig.set(color=GREEN, effect="Painting")
    assert rig.colors() == painted


def test_painting_the_same_range_never_fills_the_painting_up(rig):
    for number in range(300):
        rig.act("paint", ranges=[{"pixels": 2, "colors": [[number % 256, 0, 0]]}])
    assert len(rig.state.looks["desk"].painting) == 2


def test_every_pixel_can_be_painted_by_itself():
    big = Rig.of(pixels=600, gamma=1, max_current_ma=30_000)
    for first in (0, 200, 400, 0):
        dots = [
            {"start": n, "pixels": 1, "colors": [[n % 256, 0, 0]]}
            for n in range(first, first + 200)
        ]
        big.act("paint", ranges=dots)
    assert big.frame()[:, 0].tolist() == [n % 256 for n in range(600)]
    assert len(big.state.looks["desk"].painting) == 600


def test_paint_past_the_end_is_refused(rig):
    with pytest.raises(CommandError, match=r"ranges\[0\]: ends at pixel 2, but .* 0 to 1"):
        rig.act("paint", "tail", ranges=[{"pixels": 3, "colors": [RED]}])


@pytest.fixture
def screen():
    return Rig.of(matrix={"width": 32, "height": 8}, max_current_ma=20_000)


def picture(rig):
    cells = np.zeros((256, 3), int)
    cells[list(rig.offer.strip.grid.cells)] = rig.frame()
    return cells.reshape(8, 32, 3)


def test_short_text_stands_still_in_the_middle_in_the_colour_of_the_light(screen):
    screen.set(state="ON", text="21°", color=RED)
    columns = np.flatnonzero(picture(screen)[..., 0].any(axis=0))
    assert abs(columns[0] - (31 - columns[-1])) <= 1
    assert not screen.renderer.moving
    screen.set(color=BLUE)
    assert (screen.report()["effect"], picture(screen)[..., 0].any()) == ("Text", False)


@pytest.mark.parametrize("before", [{"state": "OFF"}, {"color": BLUE}, {"effect": "Rainbow"}])
def test_the_end_of_a_text_brings_back_what_was_there(screen, before):
    screen.set(**{"state": "ON", **before})
    wanted = screen.report(), screen.colors()
    for text in ("21°", "22°"):
        screen.set(state="ON", text=text)
    screen.cut_power()
    for _ in range(2):
        screen.set(text="")
        assert (screen.report(), screen.colors()) == wanted


def test_a_text_that_lights_a_dark_matrix_ends_in_the_dark_whatever_came_before(screen):
    for keys in [{"color": RED}, {"text": "A"}, {"state": "OFF"}, {"text": "B"}]:
        screen.set(**{"state": "ON", **keys})
    screen.set(text="")
    assert not screen.frame().any()


def seconds_of_each_colour(screen, seconds):
    return ((screen.film(seconds, fps=10).max(axis=1) > 0).sum(axis=0) / 10).round().tolist()


def test_an_urgent_alert_takes_the_place_of_the_last_waiting_message(screen):
    for color in [RED] * 31 + [GREEN]:
        screen.act("message", text="A", color=color, duration=0.5)
    with pytest.raises(CommandError, match="at most 32"):
        screen.act("message", text="one more")
    screen.act("alert", effect="solid", color=BLUE, priority=90, duration=0.5)
    assert screen.colors() == [BLUE] * 256
    assert seconds_of_each_colour(screen, 17)[:2] == [15, 0]


def test_a_message_with_an_id_replaces_the_one_that_shows_or_waits(screen):
    screen.act("message", id="oven", text="1", color=BLUE, duration=2)
    screen.act("message", id="door", text="2", color=BLUE, duration=9)
    screen.act("message", text="3", color=BLUE, duration=1)
    screen.act("message", id="DOOR", text="4", color=GREEN, duration=3)
    screen.act("message", id="oven", text="5", color=RED, duration=2)
    assert screen.report()["overlays"] == ["oven", "DOOR", "message"]
    assert seconds_of_each_colour(screen, 12) == [2, 3, 1]


def test_a_value_that_keeps_changing_stays_but_holds_no_other_message_up(screen):
    def update(seconds):
        for value in range(seconds):
            screen.act("message", id="watts", text=str(value), color=RED, duration=2)
            screen.wait(1)
            yield tuple(screen.frame().max(axis=0))

    assert set(update(10)) == {RED}
    screen.act("message", text="Hi", color=GREEN, duration=2)
    assert GREEN in list(update(3))


def test_a_held_message_stays_until_the_next_and_a_dismissed_one_leaves_no_gap(screen):
    screen.act("message", text="A", color=RED, duration=0)
    screen.wait(100_000)
    assert screen.frame()[:, 0].any()
    screen.act("message", id="b", text="B", color=GREEN, duration=5000)
    screen.act("message", text="C", color=BLUE, duration=2)
    screen.wait(1)
    screen.act("dismiss", id="b")
    assert seconds_of_each_colour(screen, 4) == [0, 0, 2]


def test_long_text_with_accents_scrolls_left_and_all_of_it_passes(screen):
    text = "Küche 21°C, Tür offen, 5 € " * 9
    screen.set(state="ON", text=text, color=RED)
    screen.wait(0.025)
    entering = []
    for _ in range(screen.offer.text_width(text.strip())):
        entering.append(picture(screen)[:, -1, 0] > 127)
        screen.wait(1 / 20)
    assert ((load_font(None, 8).draw(text.strip()) > 0.5) == np.array(entering).T).all()


def test_messages_queue_and_give_the_screen_back(screen):
    screen.set(state="ON", color=GREEN)
    screen.act("message", text="A", color=RED, duration=2)
    screen.act("message", text="A longer one", color=BLUE, repeat=2)
    film = screen.film(20, fps=10).max(axis=1)
    seconds = (film > 0).sum(axis=0) / 10
    two_passes_s = 2 * (screen.offer.text_width("A longer one") + 32) / 20
    assert seconds[0] == pytest.approx(2, abs=0.2)
    assert seconds[2] == pytest.approx(two_passes_s, abs=0.4)
    assert np.flatnonzero(film[:, 0]).max() < np.flatnonzero(film[:, 2]).min()
    assert screen.colors() == [GREEN] * 256


def test_an_animation_loops_by_its_delays_until_the_light_is_turned_off(screen):
    frames = np.zeros((2, 8, 32, 3), np.uint8)
    frames[0, 1, 0], frames[1, 7, 30] = RED, BLUE
    encoded = [base64.b64encode(frame.tobytes()).decode() for frame in frames]
    screen.act("image", frames=encoded, delays_ms=[100, 300], duration=0)
    for wait_s, index in ((0.05, 0), (0.1, 1), (0.2, 1), (0.1, 0)):
        screen.wait(wait_s)
        assert (picture(screen) == frames[index]).all()
    screen.set(state="OFF")
    assert not screen.frame().any()


def test_an_image_of_the_wrong_size_is_refused(screen):
    with pytest.raises(CommandError, match=r"has 3 bytes, but 32 x 8"):
        screen.act("image", frames=["AAAA"])


def test_2d_effects_are_offered_only_on_a_matrix_where_a_line_fills_every_row(screen, rig):
    assert len(set(screen.offer.effects_of("desk")) - set(rig.offer.effects_of("desk"))) >= 10
    screen.set(state="ON", effect="Scanner", color="#ffffff")
    rows = picture(screen)
    assert np.abs(rows - rows[0]).max() <= 1
    assert np.ptp(rows[0], axis=0).min() > 100


def brightest(rig):
    return tuple(rig.frame().max(axis=0))


def test_a_held_message_with_an_id_returns_after_others(screen):
    screen.act("message", id="watts", text="A", color=RED, duration=0)
    screen.wait(1)
    screen.act("message", text="B", color=GREEN, duration=2)
    screen.wait(1)
    screen.act("message", id="watts", text="C", color=BLUE, duration=0)
    assert brightest(screen) == GREEN
    screen.wait(100_000)
    assert brightest(screen) == BLUE


def test_of_two_held_messages_the_newest_shows_and_the_other_stays(screen):
    for name, color in (("a", RED), ("b", GREEN), ("a", BLUE)):
        screen.act("message", id=name, text="A", color=color, duration=0)
        screen.wait(10)
        assert brightest(screen) == color
    screen.act("dismiss", id="a")
    assert brightest(screen) == GREEN


@pytest.mark.parametrize(("duration", "left"), [(0, []), (60, ["progress"])])
def test_off_ends_a_gauge_only_if_it_has_no_end(screen, duration, left):
    screen.act("progress", value=50, duration=duration)
    screen.set(state="OFF")
    assert screen.report()["overlays"] == left
