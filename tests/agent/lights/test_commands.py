import json
from unittest.mock import ANY

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from edge_agent.errors import CommandError
from edge_agent.lights import commands, events, payloads
from testbed.core.rig import Rig

RED, GREEN, BLUE, DARK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)


@pytest.fixture
def rig():
    return Rig.of(pixels=4)


def test_a_new_strip_is_dark(rig):
    assert rig.colors() == [DARK] * 4
    assert rig.report()["state"] == "OFF"


def test_a_command_changes_only_the_keys_that_it_has(rig):
    rig.set(state="ON", color=BLUE, brightness=90, effect="Comet", speed=20, palette="Ocean")
    before = rig.report()
    rig.set(intensity=80)
    assert rig.report() == before | {"intensity": 80, "look": ANY}


def test_a_colour_with_no_state_leaves_the_light_off(rig):
    rig.set(color=RED)
    assert rig.colors() == [DARK] * 4


def test_off_then_on_returns_to_the_same_look(rig):
    rig.set(state="ON", color=GREEN, brightness=77)
    before = rig.report(), rig.colors()
    rig.set(state="OFF")
    assert rig.colors() == [DARK] * 4
    rig.set(state="ON")
    assert (rig.report(), rig.colors()) == before


def test_brightness_zero_turns_off_and_keeps_the_brightness(rig):
    rig.set(state="ON", brightness=40)
    rig.set(state="ON", brightness=0)
    assert (rig.report()["state"], rig.report()["brightness"]) == ("OFF", 40)


def test_toggle(rig):
    states = []
    for _ in range(3):
        rig.set(state="toggle")
        states.append(rig.report()["state"])
    assert states == ["ON", "OFF", "ON"]


def test_colour_temperature_is_reported_as_set_and_looks_warm(rig):
    rig.set(state="ON", color=BLUE)
    rig.set(color_temp=2700)
    assert (rig.report()["color_mode"], rig.report()["color_temp"]) == ("color_temp", 2700)
    red, green, blue = rig.colors()[0]
    # A black body at 2700 K is about 1 : 0.42 : 0.10 in linear sRGB.
    assert (red, green, blue) == (255, pytest.approx(107, abs=12), pytest.approx(26, abs=8))
    rig.set(color_temp=6500)
    assert rig.colors() == [(255, 255, 255)] * 4


def test_a_colour_tints_an_effect_that_uses_it(rig):
    rig.set(state="ON", effect="Breathing", color=RED)
    rig.set(color=BLUE)
    film = rig.film(3, fps=10)
    assert rig.report()["effect"] == "Breathing"
    assert film[..., 2].any()
    assert not film[..., 0].any()


def test_a_colour_stops_an_effect_that_does_not_use_it(rig):
    rig.set(state="ON", effect="Rainbow")
    rig.set(color=BLUE)
    assert (rig.report()["effect"], rig.colors()) == ("off", [BLUE] * 4)


def test_colour_and_effect_together_keep_the_effect(rig):
    rig.set(state="ON", effect="Rainbow", color=BLUE)
    assert rig.report()["effect"] == "Rainbow"


@pytest.mark.parametrize("off", ["off", "OFF", None, "None", "solid", "No effect"])
def test_effect_off_redraws_the_solid_colour(rig, off):
    rig.set(state="ON", effect="Rainbow", color=GREEN)
    rig.film(0.1)
    rig.set(effect=off)
    assert rig.colors() == [GREEN] * 4


@pytest.mark.parametrize(
    ("payload", "reported"),
    [
        (b"ON", {"state": "ON"}),
        (b' "on"\n', {"state": "ON"}),
        (b'\xef\xbb\xbf{"state": "on"}', {"state": "ON"}),
        (b'{"brightness": "128"}', {"brightness": 128}),
        (b'{"brightness": 127.6}', {"brightness": 128}),
        (b'{"effect": "fairy_LIGHTS"}', {"effect": "Fairy Lights"}),
        (b'{"color_temp": 1000}', {"color_temp": 2000}),
        (b'{"color_temp": 370}', {"color_temp": 2703}),
        (b'{"color_temp": 153}', {"color_temp": 6500}),
        (b'{"color_temp": 999}', {"color_temp": 2000}),
        (b'{"color_temp": 0}', {"color_temp": 2000}),
        (b'{"color_temp": "40000"}', {"color_temp": 6500}),
        (b'{"color": "#FF8000"}', {"color": {"r": 255, "g": 128, "b": 0}}),
        (b'{"color": ["1", 2, 3.0]}', {"color": {"r": 1, "g": 2, "b": 3}}),
    ],
)
def test_harmless_variations_work(rig, payload, reported):
    values = payloads.command(payloads.decode(payload))
    rig.show(commands.obey(rig.offer, rig.state, "desk", values, rig.now))
    assert reported.items() <= rig.report().items()


@pytest.mark.parametrize(
    ("payload", "cause"),
    [
        (b"", "not JSON"),
        (b"{state: ON}", "not JSON"),
        (b"\xff\xfe\x00", "not JSON"),
        (b"[1]", "expected a JSON object, not a list"),
        (b"maybe", 'state: unknown state "maybe"'),
        (b"[" * 50_000, "nested too deeply"),
        (b"[" + b"0," * 200_000 + b"0]", "more than 100000 values"),
        (b'{"brightness": ' + b"9" * 5000 + b"}", "not JSON"),
        (b'{"brightness": ' + b"9" * 400 + b"}", "brightness: expected a number from 0 to 255"),
        (b'{"brightness": NaN}', "brightness: expected a number from 0 to 255, not NaN"),
        (b'{"brightness": true}', "brightness: expected a number"),
        (b'{"transition": -1}', "transition: expected a number from 0"),
        (b'{"transition": 1e999}', "transition: expected a number from 0"),
        (b'{"color": {"r": 1}}', "color: expected a colour"),
        (b'{"color": [1, 2, 3, 4]}', "no white LED"),
        (b'{"color": [1, 2, 3], "color_temp": 3000}', "not both"),
        (b'{"colors": ["#ff0000"], "palette": "Ocean"}', "not both"),
        (b'{"colors": []}', "colors: has 0 entries"),
        (b'{"brigthness": 3}', 'did you mean "brightness"'),
        (b'{"effect": "rainbwo"}', 'did you mean "Rainbow"'),
        (b'{"effect": "\\ud800"}', "control character"),
        (b'{"palette": "nonsense"}', "unknown palette"),
        (b'{"text": "hi"}', "needs a strip with a matrix"),
        (b'{"playlist": "Tour"}', 'unknown playlist "Tour"'),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_bad_command_is_refused_with_its_cause(rig, payload, cause):
    with pytest.raises(CommandError, match=cause):
        commands.obey(rig.offer, rig.state, "desk", payloads.command(payloads.decode(payload)), 0)


KEYS = (
    "state brightness color color_temp effect speed intensity palette text transition flash "
    "preset playlist allow_streams id duration priority value ranges clear colors start pixels "
    "join epoch total off_after repeat scroll frames delays_ms name presets shuffle r g b w"
)
WORDS = "ON OFF TOGGLE off Rainbow Mixed Painting Text blink Ocean a AAAA #ff0000"
ACTIONS = "alert progress dismiss identify paint message image save_preset save_playlist"
anything = st.recursive(
    st.one_of(
        st.sampled_from([None, True, *WORDS.split()]),
        st.integers(-1, 300),
        st.floats(),
        st.text(max_size=4),
    ),
    lambda inner: (
        st.lists(inner, max_size=4)
        | st.dictionaries(st.sampled_from(KEYS.split()), inner, max_size=3)
    ),
    max_leaves=4,
)


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(
    st.lists(
        st.tuples(
            st.sampled_from([None, None, None, *ACTIONS.split()]),
            st.sampled_from(["desk", "left"]),
            st.dictionaries(st.sampled_from(KEYS.split()), anything, max_size=2),
        ),
        max_size=8,
    )
)
def test_any_message_is_obeyed_or_refused_and_the_strip_still_draws(messages):
    rig = Rig.of(
        matrix={"width": 4, "height": 2}, segments=[{"name": "Left", "start": 0, "pixels": 3}]
    )
    for action, light, keys in messages:
        try:
            rig.act(action, light, **keys) if action else rig.set(light, **keys)
        except CommandError as error:
            assert len(str(error).encode()) < 500  # noqa: PT017 - a refusal is optional here
        rig.wait(0.1)
        assert rig.frame().shape == (8, 3)
        json.dumps(rig.report(light), allow_nan=False)


def test_an_rgbw_strip_uses_its_white_led_for_whites():
    rig = Rig.of(pixels=2, chip="sk6812-rgbw")
    rig.set(state="ON", color=[255, 255, 255])
    assert rig.colors() == [(0, 0, 0, 255)] * 2
    rig.set(color={"r": 255, "g": 0, "b": 0, "w": 255})
    assert rig.colors() == [(255, 0, 0, 255)] * 2
    assert rig.report()["color_mode"] == "rgbw"
    rig.set(color_temp=4500)
    assert rig.colors() == [(0, 0, 0, 255)] * 2
    rig.set(color_temp=2700)
    red, _, blue, white = rig.colors()[0]
    assert (red, blue, white > 50) == (255, 0, True)
    rig.act("paint", ranges=[{"colors": ["#ffffff", "#0000ff"]}])
    assert rig.colors() == [(0, 0, 0, 255), (0, 0, 255, 0)]


def test_turning_off_darkens_a_stream_until_it_ends_or_the_light_is_turned_on(rig):
    stream = np.full((4, 3), 9, np.uint8)
    rig.show(events.stream_changed(rig.state, "ddp"))
    assert (rig.report()["state"], rig.frame(stream).max()) == ("ON", 9)
    rig.set(state="TOGGLE")
    assert (rig.report()["state"], rig.frame(stream).max()) == ("OFF", 0)
    rig.show(events.stream_changed(rig.state, None))
    rig.show(events.stream_changed(rig.state, "ddp"))
    assert rig.frame(stream).max() == 9
    rig.set(state="OFF")
    rig.set(state="ON")
    assert rig.frame(stream).max() == 9
