"""The speeds from which the card warns are those from which an effect flashes."""

import math

import numpy as np
import pytest

from edge_agent.render.effects import EFFECTS
from edge_agent.render.effects.flash_speeds import FLASH_SPEEDS, NEVER
from edge_agent.render.palettes import PALETTES
from tests.agent.render.test_3d_effects import SHAPES, solid_signals
from tests.agent.render.test_effects import (
    HARSH_PALETTES,
    SHOWS,
    film,
    for_each,
    large_flashes_a_second,
    large_signals,
    most_flashes,
    swings,
)

MARKED = [fx for fx in SHOWS if fx.flashes]
MARGIN = 5  # of speed, for moments that the film does not reach


def shortest_burst_s(frames, canvas, fps):
    """The least time that four flashes take. A speed that fits it into a second is too fast."""
    signals = (solid_signals if canvas.solid else large_signals)(frames, canvas)
    bursts = [at[7:] - at[:-7] for at in map(swings, signals) if len(at) > 7]
    return min((each.min() / fps for each in bursts), default=math.inf)


def bursts_s(fx, seconds, **changes):
    yield from most_flashes(shortest_burst_s, fx, seconds, 24, **changes)
    for shape in SHAPES if fx.in_3d else ():
        yield shortest_burst_s(film(fx, shape, np.arange(seconds * 24) / 24, **changes), shape, 24)


def measured(fx, palettes, seconds):
    def speed(intensity):
        burst_s = min(
            each
            for name in palettes
            for each in bursts_s(fx, seconds, intensity=intensity, palette=PALETTES[name])
        )
        exact = 50 + 25 * math.log2(burst_s)
        return max(int(exact - MARGIN), 0) if exact < 100 + MARGIN else NEVER

    return tuple(speed(intensity) for intensity in (0, 0.5, 1))


def row(fx):
    own = measured(fx, [fx.palette], 40)
    other = measured(fx, HARSH_PALETTES, 16) if "palette" in fx.controls else own
    if min(*own, *other) == NEVER:  # it has the mark from a rarer moment
        other = (100 - MARGIN,) * 3
    # The default setting has a stricter and longer test of its own, so it needs no margin.
    return (own[0], max(own[1], 51), own[2]), tuple(map(min, own, other))


def test_each_marked_effect_has_its_speeds():
    assert FLASH_SPEEDS.keys() == {fx.name for fx in MARKED}


@pytest.mark.parametrize("name", ["Strobe", "Disco"])
def test_it_flashes_a_little_above_its_speed_and_not_below(name):
    (_, speed, _), _ = FLASH_SPEEDS[name]
    below, above = (
        max(most_flashes(large_flashes_a_second, EFFECTS[name], 3, 60, each))
        for each in (speed - 1, speed + 2 * MARGIN)
    )
    assert below <= 3 < above


@pytest.mark.long
@for_each(MARKED)
def test_the_speeds_are_as_measured(fx):
    assert FLASH_SPEEDS.get(fx.name) == row(fx)
