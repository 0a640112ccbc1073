"""`offset`: the pixel at which a strip or ring starts."""

import numpy as np
import pytest

from edge_agent.errors import ConfigError
from testbed.core.rig import Rig, config_of


def lit(rig):
    return np.flatnonzero(rig.frame().any(axis=1)).tolist()


@pytest.mark.parametrize(
    ("keys", "pixels"),
    [
        ({"offset": 6}, [6, 7, 8]),
        ({"offset": 11}, [0, 1, 11]),
        ({"offset": 6, "reverse": True}, [4, 5, 6]),
        ({"offset": 0, "reverse": True}, [0, 10, 11]),
        ({"reverse": True}, [9, 10, 11]),
        ({"offset": 6, "skip": 2, "pixels": 14}, [8, 9, 10]),
    ],
)
def test_a_bar_and_a_painting_start_at_the_offset(keys, pixels):
    bar, painting = (Rig.of(**{"pixels": 12, "ring": True} | keys) for _ in range(2))
    bar.act("progress", value=25)
    bar.wait(2)
    painting.act("paint", ranges=[{"start": 0, "pixels": 3, "colors": ["#ff0000"]}])
    painting.cut_power()
    assert lit(bar) == lit(painting) == pixels


@pytest.mark.parametrize("effect", ["Clock", "Comet"])
def test_a_segments_effect_and_gradient_turn_within_it(effect):
    ring = {"name": "Ring", "start": 4, "pixels": 24, "ring": True}
    plain, turned = (Rig.of(pixels=30, segments=[ring | more]) for more in ({}, {"offset": 6}))
    for change in (
        lambda rig: rig.set("ring", state="ON", effect=effect),
        lambda rig: rig.act("paint", "ring", ranges=[{"colors": ["#ff0000", "#0000ff"]}]),
    ):
        change(plain), change(turned)
        expected = plain.frame()
        expected[4:28] = np.roll(expected[4:28], 6, axis=0)
        assert np.abs(turned.frame() - expected).max() <= 1 < np.ptp(expected)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"pixels": 12, "offset": 12}, "offset: is 12, but this light has pixels 0 to 11"),
        ({"matrix": {"width": 4, "height": 4}, "offset": 1}, "offset: is for a strip or ring"),
    ],
)
def test_an_offset_that_cannot_be_is_refused(keys, cause):
    with pytest.raises(ConfigError, match=cause):
        config_of(keys)
