"""`size`, `gap`, `background` and `paused`, the effect Pattern, and the ready looks."""

from dataclasses import replace

import numpy as np
import pytest

from edge_agent.lights import ready
from edge_agent.render.effects import Canvas
from edge_agent.store import copies, creations, importing
from testbed.core.rig import BUILT_IN, Rig
from tests.agent.render.test_effects import flashes_a_second

RED, GREEN, BLUE, DARK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)
HALVES = [{"name": "Left", "start": 0, "pixels": 4}, {"name": "Right", "start": 4, "pixels": 5}]


def rig_of(**keys):
    rig = Rig.of(**{"pixels": 9, "max_current_ma": 100_000} | keys)
    rig.set(state="ON", brightness=255, color=[*RED])
    return rig


def lit(rig):
    return np.flatnonzero(rig.frame().any(axis=1)).tolist()


@pytest.mark.parametrize("effect", ["off", "Rainbow", "Pattern"])
@pytest.mark.parametrize(
    ("keys", "pixels"),
    [
        ({}, [0, 3, 6]),
        ({"segments": HALVES}, [0, 3, 6]),
        ({"reverse": True}, [2, 5, 8]),
        ({"offset": 1, "chip": "sk6812-rgbw"}, [1, 4, 7]),
        ({"tree": {"turns": 2}}, [0, 3, 6]),
    ],
)
def test_a_gap_of_two_lights_the_first_pixel_and_every_third(effect, keys, pixels):
    rig = rig_of(**keys)
    rig.set(effect=effect, gap=2)
    assert lit(rig) == pixels
    assert rig.report()["effect"] == effect
    rig.cut_power()
    assert lit(rig) == pixels


def test_a_segments_gaps_count_from_its_own_start_and_a_joined_lights_from_the_first_member():
    rig = rig_of(segments=HALVES)
    rig.set("right", gap=2)
    assert lit(rig) == [0, 1, 2, 3, 4, 7]
    assert rig.report()["effect"] == "Mixed"
    rig.set(gap=2, join={"epoch": 0, "start": 10, "total": 19})
    assert lit(rig) == [2, 5, 8]


def test_pattern_repeats_the_palettes_colours_and_stands_still():
    rig = rig_of()
    rig.set(effect="Pattern", colors=[[*RED], [*GREEN]], size=2, gap=1)
    assert rig.colors() == [RED, RED, DARK, GREEN, GREEN, DARK, RED, RED, DARK]
    assert not rig.renderer.moving


def test_a_background_fills_an_effects_dark_parts_but_not_the_gaps():
    rig = rig_of(pixels=120)
    rig.set(effect="Comet", background=[*BLUE], gap=1)
    rig.wait(1)
    frame = rig.frame()
    assert not frame[1::2].any()
    assert BLUE in rig.colors()
    assert frame[frame[:, 0].argmax()] == pytest.approx(RED, abs=60)
    rig.set(background=None)
    assert not rig.frame()[:, 2].any()


def test_a_white_background_uses_the_white_led():
    rig = rig_of(pixels=60, chip="sk6812-rgbw")
    rig.set(effect="Comet", background="4500K")
    assert rig.frame()[:, 3].max() == 255


def test_a_gap_fades():
    rig = rig_of()
    rig.set(gap=1, transition=2)
    rig.wait(1)
    assert rig.frame()[:2, 0] == pytest.approx([255, 128], abs=2)


def test_a_pause_holds_the_picture_through_a_preset_a_scene_and_a_restart_and_then_goes_on():
    rig, running = rig_of(segments=HALVES), rig_of(segments=HALVES)
    for each in (rig, running):
        each.set(effect="Rainbow")
        each.wait(3)
    rig.set(paused=True)
    rig.act("save_preset", name="Held")
    look = rig.report()["look"]
    for back in (lambda: None, lambda: rig.set(preset="Held"), lambda: rig.set(look=look)):
        back()
        rig.wait(7)
        assert rig.frame() == pytest.approx(running.frame(), abs=1)
        assert not rig.renderer.moving
        assert rig.report()["preset"] == "Held"
        rig.set(effect="Comet", paused=False)
    rig.set(preset="Held")
    rig.cut_power()
    rig.wait(5)
    assert rig.frame() == pytest.approx(running.frame(), abs=1)
    rig.set(paused=False)
    rig.wait(1), running.wait(1)
    assert rig.frame() == pytest.approx(running.frame(), abs=1)


@pytest.mark.parametrize("name", ready.NAMES)
def test_a_ready_look_is_calm_the_same_after_anything_and_reported_after_a_restart(name):
    fresh, used = (rig_of(pixels=60, chip="sk6812-rgbw") for _ in range(2))
    used.set(effect="Strobe", gap=3, speed=99, background="#00ff00", paused=True, palette="Ice")
    fresh.set(preset=name), used.set(effect=name.lower())
    film = fresh.film(3, 30)
    assert np.array_equal(film, used.film(3, 30))
    assert film.max(axis=(1, 2)).min() > 100
    screen = ((film[..., :3] + film[..., 3:]).clip(0, 255) / 255) ** (1 / 2.2)
    assert flashes_a_second(screen, Canvas(width=60)) <= 1
    used.set(brightness=40)
    used.cut_power()
    assert used.report()["preset"] == name
    used.set(gap=9)
    assert used.report()["preset"] is None


def test_a_ready_look_suits_a_segment_and_a_joined_light_and_gives_way_to_a_preset():
    rig = rig_of(segments=HALVES)
    rig.set("right", preset="Classic Bulbs")
    assert lit(rig) == [0, 1, 2, 3, 4, 7]
    assert (rig.report("right")["preset"], rig.report()["preset"]) == ("Classic Bulbs", None)
    rig.set(preset="Classic Bulbs", join={"epoch": 0, "start": 10, "total": 19})
    assert (lit(rig), rig.report()["preset"]) == ([2, 5, 8], "Classic Bulbs")
    rig.set(effect="off", gap=0)
    rig.act("save_preset", name="Classic Bulbs")
    rig.set(gap=2)
    assert rig.report()["preset"] is None
    rig.set(effect="Classic Bulbs")
    assert len(lit(rig)) == 9


@pytest.mark.parametrize("before", [{"paused": True}, {"preset": "Soft Twinkle"}])
@pytest.mark.parametrize("effect", ["Sunrise", "Comet"])
def test_a_sunrise_is_held_by_no_pause_and_lit_by_no_background_of_last_night(before, effect):
    fresh, used = rig_of(), rig_of()
    used.set(effect=effect)
    used.set(**before)
    for rig in (fresh, used):
        rig.set(state="OFF")
        rig.set(state="ON", effect="Sunrise", speed=100)
    assert np.array_equal(fresh.film(50, fps=0.2), used.film(50, fps=0.2))


def test_a_new_text_scrolls_although_the_last_was_paused():
    rig = Rig.of(matrix={"width": 8, "height": 8})
    rig.set(state="ON", text="A long text", paused=True)
    rig.set(text="Another long text")
    assert np.diff(rig.film(2, fps=2), axis=0).any()


def test_a_playlist_takes_ready_looks_and_keeps_them_through_a_restart_and_copies():
    rig, other = rig_of(segments=HALVES), rig_of()
    rig.act("save_playlist", name="Calm", presets=["classic bulbs", "Cool Accents"], duration=10)
    rig.set(playlist="Calm", brightness=100)
    rig.set("left", state="OFF")
    rig.cut_power()
    assert (lit(rig), rig.report()["preset"]) == ([6], "Classic Bulbs")
    rig.wait(10)
    assert (lit(rig), rig.report()["brightness"]) == ([6, 7], 100)
    assert creations.merged_strip(other.state, rig.state).playlists == rig.state.playlists

    rig.set(state="ON", color=[*BLUE], brightness=255, gap=0)
    rig.act("save_preset", name="cool accents")  # the user's name wins
    exported = importing.exported(rig.offer, rig.state, BUILT_IN, {"playlists": ["Calm"]})
    added, palettes = importing.for_strip(copies.read(exported), other.offer)
    new = importing.named(added, palettes, other.offer, other.state, BUILT_IN)
    other.show(replace(other.state, presets=new.presets, playlists=new.playlists))
    other.set(playlist="Calm")
    assert lit(other) == [0, 3, 6]
    other.wait(10)
    assert other.colors() == [BLUE] * 9


@pytest.mark.parametrize("keys", [{"effect": "off"}, {"join": {"epoch": 0, "total": 20}}])
def test_the_strip_takes_back_a_segment_that_counted_its_own_gaps(keys):
    rig = rig_of(segments=HALVES)
    rig.set(effect="Pattern", gap=2)
    rig.set("right", color=[*BLUE])
    assert lit(rig) == [0, 3, 4, 7]
    rig.set(color=[*GREEN], **keys)
    assert (lit(rig), rig.report()["effect"]) == ([0, 3, 6], "off")
