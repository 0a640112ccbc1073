"""Warm and cold white. A frame's columns are red, green, blue, warm and cold."""

import numpy as np
import pytest

from edge_agent.errors import CommandError
from edge_agent.runtime.preview import Preview
from testbed.core.rig import Rig

TWO = {"warm_kelvin": 3000, "cold_kelvin": 6000}
KINDS = {
    "RGB": {},
    "RGBW": {"chip": "sk6812-rgbw", "white_kelvin": 3000},
    "RGBWC": {"chip": "ws2805", **TWO},
    "WC": {"chip": "ws2811", "order": "WCX", **TWO},
    "W": {"chip": "ws2811", "order": "W"},
}
WARM, COLD = (0, 0, 0, 255, 0), (0, 0, 0, 0, 255)


def strip(kind, **keys):
    return Rig.of(**{"pixels": 12, "max_current_ma": 20_000, **KINDS[kind], **keys})


@pytest.mark.parametrize("kind", ["RGBWC", "WC"])
def test_a_temperature_between_the_whites_mixes_them_alone_in_mireds(kind):
    rig = strip(kind)
    for kelvin in [*range(3000, 6001, 125), 3001, 5999]:
        rig.set(state="ON", color_temp=kelvin)
        *rgb, warm, cold = rig.colors()[0]
        assert (rgb, warm + cold) == ([0, 0, 0], 255)
        assert cold == pytest.approx(255 * (2 - 6000 / kelvin), abs=0.51)


def test_beyond_the_whites_the_colours_help_or_else_the_range_ends():
    rig = strip("RGBWC")
    rig.set(state="ON", color_temp=2500)
    red, green, blue, warm, cold = rig.colors()[0]
    assert warm > red / 2 > green / 2 > blue == cold == 0
    rig.set(color_temp=6500)
    red, green, blue, warm, cold = rig.colors()[0]
    assert cold > blue > red == warm == 0
    rig = strip("WC")
    rig.set(state="ON", color_temp=2500)
    assert (rig.colors()[0], rig.report()["color_temp"]) == (WARM, 3000)


@pytest.mark.parametrize("kind", ["RGBWC", "WC"])
def test_whites_outside_the_usual_range_can_be_reached_and_are_saved(kind):
    rig = strip(kind, warm_kelvin=1800, cold_kelvin=8000)
    for kelvin, pixel in (1800, WARM), (8000, COLD):
        rig.set(state="ON", color_temp=kelvin)
        rig.cut_power()
        assert (rig.colors()[0], rig.report()["color_temp"]) == (pixel, kelvin)


def test_each_of_five_channels_can_be_set_and_is_reported_and_saved():
    rig, color = strip("RGBWC", gamma=1), {"r": 1, "g": 2, "b": 3, "c": 4, "w": 5}
    for given in (color, [1, 2, 3, 4, 5]):  # Home Assistant has the cold white first
        rig.set(state="ON", color=given)
        rig.cut_power()
        assert rig.colors()[0] == (1, 2, 3, 5, 4)
        assert (rig.report()["color_mode"], rig.report()["color"]) == ("rgbww", color)
    with pytest.raises(CommandError, match="no white LED"):
        strip("RGB").set(color=color)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("color", ["#ff0000", "#ffc8b4", "#ffffff", "3500K"])
def test_any_colour_lights_any_strip_and_its_report_gives_the_same_pixels(kind, color):
    rig, other = strip(kind), strip(kind)
    rig.set(state="ON", color=color)
    assert rig.frame().sum(axis=1).min() >= 254
    report = rig.report()
    other.set(state="ON", **{key: report[key] for key in ("color", "color_temp") if key in report})
    assert other.colors() == rig.colors()
    modes = {"RGBWC": ("rgbww", "color_temp"), "WC": ("color_temp",), "W": ("brightness",)}
    assert report["color_mode"] in modes.get(kind, ("rgb", "color_temp"))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("kelvin", [2200, 3000, 4000, 5321])
def test_a_white_given_as_a_colour_shows_as_its_temperature_does(kind, kelvin):
    plain, white = strip(kind), f"{kelvin}K"
    plain.set(state="ON", color_temp=kelvin)
    ways = [
        lambda rig: rig.act("paint", ranges=[{"colors": [white]}]),
        lambda rig: rig.act("alert", color=white.lower(), effect="solid"),
        lambda rig: rig.act("progress", value=100, colors=["#ff0000", white]),
        lambda rig: rig.set(state="ON", effect="Gradient", colors=[white]),
    ]
    for way in ways:
        way(rig := strip(kind))
        # What moves is dithered, and a picture's gamma comes from a table.
        assert np.abs(rig.frame() - plain.frame()).max() <= 1
        assert ((rig.frame() == 0) == (plain.frame() == 0)).all()


def test_whites_and_colours_share_a_painting_and_a_preset_through_a_restart():
    rig = strip("RGBWC", pixels=5, segments=[{"name": "End", "start": 3, "pixels": 2}])
    whites, red = {"pixels": 4, "colors": ["3000K", "6000K"]}, {"start": 4, "colors": ["#ff0000"]}
    rig.act("paint", ranges=[whites, red])
    rig.act("save_preset", name="Mine")
    rig.set(color="#0000ff")
    rig.cut_power()
    rig.set(preset="Mine")
    assert rig.colors() == [WARM, (0, 0, 0, 170, 85), (0, 0, 0, 85, 170), COLD, (255, 0, 0, 0, 0)]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("keys", [("look",), ("brightness", "color", "color_temp", "effect")])
def test_a_scene_brings_back_segments_that_differ(kind, keys):
    halves = [{"name": name, "start": at, "pixels": 6} for name, at in (("A", 0), ("B", 6))]
    rig = strip(kind, segments=halves)
    rig.set("a", state="ON", color="#ffc8b4")
    rig.set("b", state="ON", color="5000K", brightness=90)
    saved, scene = rig.colors(), {k: v for k, v in rig.report().items() if k in keys}
    rig.set(color="#00ff00", brightness=200)
    rig.cut_power()
    rig.set(state="ON", **scene)
    assert rig.colors() == saved


def test_a_white_among_colors_is_reported_so_that_an_older_component_can_read_it():
    rig = strip("RGB")
    rig.set(effect="Gradient", colors=["#ff0000", "6500K"])
    assert rig.report()["colors"] == ["#ff0000", "#ffffff"]
    assert rig.report()["colors_kelvin"] == [None, 6500]
    with pytest.raises(CommandError, match=r"colors\[0\]: expected a number from 1500 to 10000"):
        rig.set(colors=["27000K"])


@pytest.mark.parametrize("kind", ["RGBWC", "WC"])
def test_a_fade_from_warm_to_cold_keeps_its_sum_and_lights_no_colour(kind):
    rig = strip(kind)
    rig.set(state="ON", color_temp=3000)
    rig.set(color_temp=6000, transition=1)
    film = rig.film(1.1, fps=20)
    assert not film[..., :3].any()
    assert np.abs(film.sum(axis=2) - 255).max() <= 1
    assert (np.diff(film[:20, 0, 4]) > 0).all()


@pytest.mark.parametrize("effect", ["Rainbow", "Comet"])
def test_on_whites_an_effect_is_light_and_shade_at_the_lights_temperature(effect):
    rig = strip("WC", pixels=60)
    rig.set(state="ON", effect=effect)
    rig.set(color_temp=6000)
    film = rig.film(2, fps=5)
    assert rig.report()["effect"] == effect
    assert not film[..., :4].any()
    assert film[..., 4].max() > 200
    assert film[..., 4].min() < 60


@pytest.mark.parametrize(
    ("kind", "sent", "shown"),
    [
        ("RGBWC", [1, 2, 3], (1, 2, 3, 0, 0)),
        ("RGBWC", [1, 2, 3, 4, 5], (1, 2, 3, 4, 5)),
        ("RGBWC", [4, 5], (0, 0, 0, 4, 5)),
        ("RGBW", [1, 2, 3, 4, 5], (1, 2, 3, 9)),
        ("RGB", [1, 2, 250, 4, 5], (10, 11, 255)),
        ("RGB", [7], (7, 7, 7)),
        ("WC", [200, 200, 200], (0, 0, 0, 100, 100)),
        ("WC", [4, 5], (0, 0, 0, 4, 5)),
        ("W", [255, 255, 255], (0, 0, 0, 255)),
    ],
)
def test_a_stream_reaches_the_channels_that_the_strip_has(kind, sent, shown):
    assert tuple(strip(kind).frame(np.array([sent] * 12, np.uint8))[0]) == shown


def test_the_preview_tells_warm_from_cold():
    rig, seen = strip("RGBWC", cold_kelvin=6500), []
    for kelvin in 2500, 3000, 6500:
        rig.set(state="ON", color_temp=kelvin)
        (preview := Preview()).watch(rig.now)
        seen.append(list(preview.take(rig.offer.strip, rig.renderer.frame(rig.now), rig.now)))
    red, green, blue = seen[1][:3]
    assert 255 == red > green > blue > 0
    assert seen[0][1] < green
    assert seen[2] == [255] * 36


@pytest.mark.parametrize(("limit_ma", "drawn_ma"), [(20_000, 12 * 60.6), (300, 300)])
def test_the_current_counts_all_five_channels(limit_ma, drawn_ma):
    rig = strip("RGBWC", max_current_ma=limit_ma)
    rig.set(state="ON", color=[255] * 5)
    frame = rig.renderer.frame(rig.now)
    assert frame.current_ma == pytest.approx(12 * 0.6 + frame.pixels.sum() * 12 / 255)
    assert 0.97 * drawn_ma < frame.current_ma < drawn_ma + 1e-6
