import itertools
import math

import pytest
import voluptuous as vol

from edge_agent.checks import describe
from edge_agent.config.chips import chip, gpio
from edge_agent.config.pins import pin_clash
from edge_agent.model.config import StripConfig
from edge_agent.wire.chips import CHIPS

FIGURES = {
    "t0h_ns": "200-400",
    "t0l_ns": "900 or more",
    "t1h_ns": ["650", "1000"],
    "t1l_ns": "200+",
    "reset_us": "200",
    "ma_per_channel": "12",
}


def complaint(check, value):
    with pytest.raises(vol.Invalid) as caught:
        check(value)
    return describe(caught.value)


def test_a_name_is_found_in_any_case_and_spacing():
    assert chip("WS2812B").name == "ws2812b"
    assert chip("SK6812 RGBW").channels == 4
    assert complaint(chip, "ws2812c") == 'unknown chip "ws2812c"; did you mean "ws2812b"?'


def test_a_chip_can_be_described_by_its_figures():
    described = chip(FIGURES | {"name": "Mine", "order": "wrgb"})
    assert (described.name, described.order, described.channels) == ("Mine", "WRGB", 4)
    assert list(described.windows.values())[:4] == [
        (200, 400),
        (900, math.inf),
        (650, 1000),
        (200, math.inf),
    ]


def test_a_chip_like_another_changes_only_what_is_given():
    described = chip({"like": "ws2813", "ma_per_channel": "5"})
    assert (described.ma_per_channel, described.t0h_ns) == (5, (300, 450))
    assert "ma_per_channel" not in described.unverified


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ({"t0h_ns": "200-400"}, 'the key "t0l_ns" is missing'),
        (FIGURES | {"t0h_ns": "0.2-0.4"}, "times are in nanoseconds"),
        (FIGURES | {"t0h_ns": "300"}, 't0h_ns: expected nanoseconds such as "200-400"'),
        (FIGURES | {"t0h_ns": "400-200"}, "shortest time first"),
        (FIGURES | {"t0h_ns": "200-700"}, "could not tell 0 from 1"),
        (FIGURES | {"t0h_ns": "200 or more"}, "could not tell 0 from 1"),
        (FIGURES | {"t1h_ns": "9000-9900"}, "too slow"),
        (FIGURES | {"order": "RGG"}, "order: expected an order such as GRB"),
        (FIGURES | {"reset": "80"}, 'did you mean "reset_us"'),
        (["ws2812b"], "unknown chip a list"),
    ],
)
def test_a_wrong_description_names_its_fault(value, message):
    assert message in complaint(chip, value)


@pytest.mark.parametrize("value", [18, "18", "GPIO18", "gpio 18", "BCM18", " GPIO_18 "])
def test_a_pin_may_be_written_as_people_do(value):
    assert gpio(value) == 18


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ("30", "the header has no GPIO 30; give the GPIO number"),
        ("32", "if you mean header pin 32, that is GPIO 12"),
        *((value, "expected a GPIO number") for value in ("-18", "1 8", "", True, None, [18])),
    ],
)
def test_another_pin_is_refused(value, message):
    assert message in complaint(gpio, value)


def strips(*pins, output="auto"):
    keys = {"pixels": 1, "chip": CHIPS["xl-5050"], "order": "GRB", "output": output}
    return [StripConfig(id=f"s{n}", name=f"S{n}", gpio=pin, **keys) for n, pin in enumerate(pins)]


def test_strips_clash_on_one_pin_or_one_bus():
    pins = (2, 6, 10, 12, 13, 14, 18, 19, 20, 21)
    shared = [{12, 14}, {13, 14}, {18, 20}, {19, 20}, {20, 21}]
    for pair in itertools.product(pins, pins):
        assert bool(pin_clash(strips(*pair))) == (pair[0] == pair[1] or set(pair) in shared)
    assert pin_clash(strips(20, 10, 18))[0] == ["strips", 2]
    assert pin_clash(strips(20, 10, 18))[1].endswith("on a Pi 5 set `output: pio` for GPIO 20")
    assert pin_clash(strips(*range(28), output="pio")) is None


def test_simulated_strips_never_clash():
    assert pin_clash([*strips(10, 10, output="simulator"), *strips(10)]) is None
