import pytest
import voluptuous as vol

from edge_agent.checks import describe
from edge_agent.config import sources, strips
from edge_agent.model.current import current_ma, worst_case_ma

check = strips.strip(sources.no_file, sources.no_file, {})


def strip(chip, **keys):
    return check({"name": "Cove", "pixels": 10, "chip": chip, **keys})


def complaint(chip, **keys):
    with pytest.raises(vol.Invalid) as caught:
        strip(chip, **keys)
    return describe(caught.value)


@pytest.mark.parametrize(
    ("chip", "order", "white_ma"),
    [
        ("ws2811-v2.1", "RGB", 3 * 16.5 + 0.3),
        ("ws2811c", "RGB", 3 * 34 + 0.3),
        ("ws2813b-v5", "GRB", 3 * 16 + 0.6),
        ("ws2815", "GRB", 3 * 15 + 2.1),
        ("ws2815b", "GRB", 3 * 12 + 2),
        ("ws2814", "RGBW", 4 * 16.5 + 0.6),
        ("ws2814a", "WRGB", 4 * 16.5 + 0.6),
        ("ws2814b", "RGBW", 4 * 16.5 + 0.6),
        ("ws2814c", "WRGB", 4 * 16.5 + 0.6),
        ("ws2805", "RGBWC", 5 * 12 + 0.6),
        ("fw1906", "GRBCWX", 5 * 18 + 3),
    ],
)
def test_a_chip_has_the_order_and_current_of_its_datasheet(chip, order, white_ma):
    assert strip(chip).order == order
    assert worst_case_ma(strip(chip)) == pytest.approx(10 * white_ma)


@pytest.mark.parametrize(
    ("order", "chips", "dies"),
    [("W", 4, 10), ("WXX", 10, 10), ("WWW", 10, 30), ("WC", 7, 20), ("GRBWCX", 20, 50)],
)
def test_current_counts_chips_and_dies_not_pixels(order, chips, dies):
    leds = strip("ws2811-v2.1", order=order)
    assert current_ma(leds, 0) == pytest.approx(chips * 0.3)
    assert worst_case_ma(leds) == pytest.approx(chips * 0.3 + dies * 16.5)


def test_a_label_gives_the_current_of_a_metre_at_full():
    metre = strip("fw1906", voltage="24V", watts_per_meter="18 W/m", pixels_per_meter=10)
    assert (metre.voltage, worst_case_ma(metre)) == (24, pytest.approx(750))


@pytest.mark.parametrize(
    ("chip", "keys", "message"),
    [
        *(
            ("ws2805", {"order": order}, "order: expected an order such as")
            for order in ("RGBWW", "RGBCX", "RGWCX", "XXXXX", "RGBWA", "C", "", "WWC", "W" * 10, 5)
        ),
        ("ws2805", {"order": "RGB"}, "ws2805 takes 5 bytes"),
        ("ws2811", {"order": "RGBWC"}, "put X for an unused byte"),
        ("ws2811", {"order": "WCXX"}, "ws2811 takes 3 bytes"),
        ("ws2814", {"warm_kelvin": 3000}, "warm_kelvin: needs two whites"),
        ("ws2805", {"cold_kelvin": 3000}, "cold_kelvin: the warm white, 3000 K, must be under"),
        ("ws2805", {"watts_per_meter": 9, "voltage": 24}, '"pixels_per_meter" is missing'),
        ("ws2805", {"watts_per_meter": 9, "pixels_per_meter": 10}, '"voltage" is missing'),
        (
            "fw1906",
            {"watts_per_meter": 18, "pixels_per_meter": 840, "voltage": 24},
            "counts the groups that show one colour",
        ),
    ],
)
def test_a_pixel_that_cannot_be_is_refused(chip, keys, message):
    assert message in complaint(chip, **keys)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *[("ws2812", "ws2812b"), ("ws2182b", "ws2812b"), ("sk681", "sk6812"), ("w2805", "ws2805")],
        *((other_chip, None) for other_chip in ("ws2818", "ws2806", "sk6813", "fw1903", "tm1809")),
    ],
)
def test_a_near_name_is_suggested_only_for_a_slip(typed, meant):
    assert complaint(typed).partition("did you mean ")[2] == (f'"{meant}"?' if meant else "")


@pytest.mark.parametrize(
    ("chip", "reason"),
    [("WS2816", "16 bits"), ("ucs8904b", "16 bits"), ("TM-1814", "inverted"), ("gs8208", "gamma")],
)
def test_a_known_chip_that_is_not_supported_is_named_with_the_reason(chip, reason):
    assert f'"{chip}" is not supported' in complaint(chip)
    assert reason in complaint(chip)
