import numpy as np
import pytest

from edge_agent.errors import ConfigError
from edge_agent.runtime.preview import Preview
from testbed.core.rig import Rig, config_of

RED, BLUE, DARK = (255, 0, 0), (0, 0, 255), (0, 0, 0)


def counting(pixels):
    """A stream whose red is the pixel's number, from 1."""
    return np.array([(number + 1, 0, 0) for number in range(pixels)], np.uint8)


@pytest.mark.parametrize(
    ("keys", "wire"),
    [
        ({"skip": 2}, "001234567"),
        ({"group": 4}, "111122223"),
        ({"skip": [0, 5], "group": 2}, "011220334"),
        ({"skip": [1], "group": 3}, "101122233"),
        ({"skip": "3-4"}, "123004567"),
        ({"skip": [[3, 4], {"start": 7, "pixels": 2}, "4 - 5"]}, "123000400"),
        ({"skip": 0, "group": 1}, "123456789"),
    ],
)
def test_a_stream_and_the_preview_see_what_skip_and_group_leave(keys, wire):
    rig, stream = Rig.of(pixels=9, **keys), counting(int(max(wire)))
    assert "".join(map(str, rig.frame(stream)[:, 0])) == wire
    (preview := Preview()).watch(rig.now)
    assert (
        preview.take(rig.offer.strip, rig.renderer.frame(rig.now, stream), rig.now)
        == stream.tobytes()
    )


def test_segments_count_what_skip_and_group_leave():
    rig = Rig.of(pixels=7, skip=1, group=2, segments=[{"name": "Mid", "start": 1, "pixels": 1}])
    rig.set(state="ON", brightness=255, color=RED)
    rig.set("mid", color=BLUE)
    assert rig.colors() == [DARK, RED, RED, BLUE, BLUE, RED, RED]


@pytest.mark.parametrize(
    ("shape", "effect"),
    [({"pixels": 12}, "Rainbow"), ({"matrix": {"width": 4, "height": 3}}, "Plasma")],
)
@pytest.mark.parametrize("chip", ["xl-5050", "sk6812-rgbw"])
def test_an_effect_is_that_of_the_shorter_strip(shape, effect, chip):
    longer = {"pixels": 37} if "pixels" in shape else shape
    plain, grouped = Rig.of(chip=chip, **shape), Rig.of(chip=chip, skip=1, group=3, **longer)
    for rig in (plain, grouped):
        rig.set(state="ON", brightness=90, effect=effect)
    film = grouped.film(0.2)
    assert not film[:, 0].any()
    assert film.any()
    assert (film[:, 1:] == plain.film(0.2).repeat(3, axis=1)).all()


def test_the_current_counts_every_led_and_the_limit_holds():
    chip = {"like": "xl-5050", "ma_per_channel": 20, "idle_ma": 1}
    for limit_ma, expected_ma in ((9000, 102 + 100 * 60), (1000, 1000)):
        rig = Rig.of(pixels=102, skip=2, group=10, chip=chip, max_current_ma=limit_ma)
        rig.set(state="ON", brightness=255, color=[255, 255, 255])
        frame = rig.renderer.frame(rig.now)
        assert frame.current_ma == pytest.approx(102 + frame.pixels.sum() * 20 / 255)
        assert 0.97 * expected_ma < frame.current_ma <= expected_ma


@pytest.mark.parametrize("effect", ["Rainbow", "Comet"])
def test_the_limit_holds_for_an_effect_in_large_groups(effect):
    chip = {"like": "xl-5050", "ma_per_channel": 20, "idle_ma": 1}
    rig = Rig.of(pixels=300, skip=["7-9"], group=40, chip=chip, max_current_ma=900)
    rig.set(state="ON", brightness=255, effect=effect)
    drawn_ma = 300 + rig.film(1).sum(axis=(1, 2)) * 20 / 255
    assert 750 < drawn_ma.max() <= 900


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"pixels": 4, "skip": 4}, "skip: leaves none of the 4"),
        ({"pixels": 4, "skip": ["2-4"]}, "skip: reaches pixel 4, but the chain has pixels 0 to 3"),
        ({"pixels": 4, "skip": ["3-1"]}, "skip[0]: expected a first and a last"),
        ({"pixels": 4, "skip": -1}, "skip: expected a number from 0"),
        ({"pixels": 4, "group": 0}, "group: expected a number from 1"),
        (
            {"pixels": 4, "group": 2, "segments": [{"name": "A", "start": 0, "pixels": 3}]},
            "the strip has pixels 0 to 1 after skip and group",
        ),
        (
            {"pixels": 4, "skip": 1, "matrix": {"width": 2, "height": 2}},
            "pixels: is 4, which skip and group make 3, but the layout has 4",
        ),
        ({"group": 2, "matrix": {"width": 128, "height": 128}}, "group: makes a chain of 32,768"),
    ],
)
def test_a_skip_or_group_that_does_not_fit_is_refused(keys, message):
    with pytest.raises(ConfigError) as error:
        config_of(keys)
    assert message in str(error.value)
