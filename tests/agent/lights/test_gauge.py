import pytest

from edge_agent.errors import CommandError
from testbed.core.rig import Rig

RED, GREEN, BLUE, DARK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)
STEPS = [{"value": 20, "color": RED}, {"value": 0, "color": GREEN}]


@pytest.fixture
def rig():
    return Rig.of(pixels=4)


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (-99, [DARK] * 4),
        (-10, [BLUE, DARK, DARK, DARK]),
        (0, [GREEN, GREEN, DARK, DARK]),
        (10, [GREEN, GREEN, GREEN, DARK]),
        (20, [RED] * 4),
        (1e6, [RED] * 4),
    ],
)
def test_a_gauge_has_a_range_and_the_colour_of_the_highest_threshold_reached(rig, value, shown):
    rig.act("progress", value=value, min=-20, max=20, color=BLUE, thresholds=STEPS)
    assert rig.colors() == shown


def test_colours_are_blended_by_the_value(rig):
    def color_at(value):
        rig.act("progress", value=value, max=8, colors=[GREEN, BLUE, RED])
        return rig.colors()[0]

    assert color_at(4) == pytest.approx(BLUE, abs=1)
    assert color_at(8) == RED
    red, green, blue = color_at(6)
    assert min(red, blue) > 50 > green


def test_a_bar_glides_and_carries_on_when_it_is_sent_again(rig):
    rig.act("progress", value=100, transition=4, reverse=True)
    rig.wait(1)
    assert (rig.colors(), rig.renderer.moving) == ([DARK, DARK, DARK, GREEN], True)
    rig.act("progress", value=100, transition=4, reverse=True)
    rig.wait(2)
    assert rig.colors() == [DARK, GREEN, GREEN, GREEN]
    rig.act("progress", value=25, transition=2)
    rig.wait(1)
    assert rig.colors() == [GREEN, GREEN, DARK, DARK]
    rig.wait(1)
    assert (rig.colors(), rig.renderer.moving) == ([GREEN, DARK, DARK, DARK], False)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"value": 101}, "value: expected 0 to 100, not 101; for others give min and max"),
        ({"value": 5, "min": 100}, "min: is 100, but must be less than max, which is 100"),
        ({"value": 5, "colors": [RED], "thresholds": STEPS}, "not both"),
        ({"value": 5, "thresholds": [{"value": 1}]}, "color"),
    ],
)
def test_a_bad_gauge_is_refused(rig, keys, cause):
    with pytest.raises(CommandError, match=cause):
        rig.act("progress", **keys)


def test_the_default_duration_counts_from_the_end_of_the_glide():
    rig = Rig.of(pixels=10)
    rig.act("progress", value=100, transition=30)
    rig.wait(39.9)
    assert rig.frame().any(axis=1).all()
    rig.wait(0.2)
    assert not rig.frame().any()
