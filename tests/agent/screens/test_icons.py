"""Icons beside messages, and emoji in text."""

from base64 import b64encode
from pathlib import Path

import numpy as np
import pytest
import yaml

from edge_agent.errors import CommandError
from edge_agent.render.fonts import load_font
from edge_agent.render.fonts.icons import EMOJI, icons
from testbed.core.rig import Rig

SERVICES = Path(__file__).parents[3] / "custom_components/pixelwire/services.yaml"


def screen(width=32, height=8, **keys):
    matrix = {"width": width, "height": height, "serpentine": False}
    return Rig.of(matrix=matrix, max_current_ma=50_000, **keys)


def picture(rig):
    return rig.frame().reshape(rig.offer.strip.grid.height, rig.offer.strip.grid.width, -1)


def square(color, side=8):
    return b64encode(bytes(color) * side * side).decode()


def test_every_icon_is_eight_by_eight_and_known_to_emoji_and_the_action():
    assert {dots.shape for dots in icons().values()} == {(8, 8, 3)}
    assert set(EMOJI.values()) <= icons().keys()
    field = yaml.safe_load(SERVICES.read_text())["show_message"]["fields"]["icon"]
    assert field["selector"]["select"]["options"] == list(icons())


@pytest.mark.parametrize("chip", ["ws2812b", "sk6812-rgbw"])
def test_an_icon_stays_in_its_own_colours_while_the_text_passes(chip):
    rig = screen(chip=chip)
    rig.act("message", text="The washing is done", icon="Up", color="#0000ff")
    film = rig.film(2, fps=10).reshape(20, 8, 32, -1)
    assert ((film[:, :, :8, 1] > 100) == icons()["up"].any(axis=2)).all()
    assert not film[:, :, 8].any()
    assert not film[:, :, 9:, :2].any()
    assert film[:, :, 9, 2].any()


def test_text_that_fits_only_without_the_icon_scrolls_through_the_room_that_is_left():
    rig = screen()
    rig.act("message", text="MMMMM", icon="sun")  # 29 columns, in 23, at 20 a second
    rig.wait(2.55)
    assert rig.report()["overlays"] == ["message"]
    rig.wait(0.1)
    assert rig.report()["overlays"] == []


def test_on_a_square_the_icon_passes_ahead_of_the_text():
    rig = screen(16, 16)
    rig.act("message", text="Hi", frames=[square((0, 255, 0), 16)], color="#ff0000")
    rig.wait(15.5 / 40)
    assert (picture(rig) == (0, 255, 0)).all()
    rig.wait(16 / 40)
    assert picture(rig).any(axis=(0, 1)).tolist() == [True, False, False]


def test_an_animated_icon_plays_beside_still_text():
    rig = screen()
    frames = [square((255, 0, 0)), square((0, 0, 255))]
    rig.act("message", text="Hi", frames=frames, delays_ms=[100, 300])
    assert rig.film(0.48, fps=12.5)[:, 0].argmax(axis=1).tolist()[:4] == [0, 2, 2, 2]
    assert rig.renderer.moving


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"icon": "wahser"}, 'did you mean "washer"'),
        ({"icon": "sun", "frames": [square((1, 2, 3))]}, "icon or frames, not both"),
        ({"frames": [square((1, 2, 3), 9)]}, "at most 8 pixels high"),
        ({"frames": [square((1, 2, 3)), "AAAA"]}, r"frames\[1\]: has 3 bytes"),
        ({"frames": [""]}, "has 0 bytes"),
        ({"icon": "sun", "delays_ms": [1, 2]}, "delays_ms"),
    ],
)
def test_a_bad_icon_is_refused(keys, cause):
    with pytest.raises(CommandError, match=cause):
        screen().act("message", text="Hi", **keys)


def test_an_emoji_keeps_its_colours_among_letters_in_the_lights():
    rig = screen()
    rig.set(state="ON", text="I\u2b06\ufe0f", color="#0000ff")
    green, blue = (np.flatnonzero((picture(rig)[..., n] > 100).any(axis=0)) for n in (1, 2))
    assert (blue.tolist(), green.tolist()) == ([10, 11, 12], list(range(14, 22)))


@pytest.mark.parametrize(("rows", "side"), [(1, 1), (5, 5), (8, 8), (13, 8), (32, 32)])
def test_an_emoji_is_as_tall_as_the_letters_and_drops_its_skin_tone(rows, side):
    assert load_font(None, rows).draw("\U0001f44d\U0001f3fd").shape == (rows, side)


def test_each_weather_state_of_home_assistant_names_an_icon():
    def shown(icon):
        rig = screen()
        rig.act("message", text="Hi", icon=icon)
        return picture(rig)[:, :8].tolist()

    states = (
        "clear-night cloudy exceptional fog hail lightning lightning-rainy partlycloudy pouring "
        "rainy snowy snowy-rainy sunny windy windy-variant"
    )
    by_state = {state: shown(state) for state in states.split()}
    assert all(map(np.any, by_state.values()))
    assert by_state["clear-night"] == shown("moon")
    assert by_state["rainy"] == shown("rain")
