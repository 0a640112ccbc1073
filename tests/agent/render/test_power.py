import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from edge_agent.render.effects import EFFECTS
from edge_agent.render.power import Supply
from edge_agent.runtime.meter import Meter, Tally
from testbed.core.rig import Rig, config_of

WHITE = (255, 255, 255)
# From the datasheets: mA a colour, and idle mA.
FIGURES = {"xl-5050": (12, 0.3), "mingtu-5050": (13, 1), "zrgb-2020c": (5, 0.5)}


def drawn_ma(frame, chip="xl-5050"):
    per_colour, idle = FIGURES[chip]
    return frame.sum() / 255 * per_colour + len(frame) * idle


byte = st.integers(0, 255)
color = st.tuples(byte, byte, byte) | st.just(WHITE)
effect = st.sampled_from(["off", *EFFECTS])
step = st.one_of(
    st.fixed_dictionaries(
        {"state": st.just("ON")},
        optional={
            "color": color,
            "brightness": st.just(255) | byte,
            "effect": effect,
            "intensity": st.integers(0, 100),
            "transition": st.floats(0, 1),
            "flash": st.just(1),
        },
    ),
    st.fixed_dictionaries({"action": st.just("alert"), "color": color, "effect": effect}),
    st.fixed_dictionaries({"action": st.just("progress"), "color": color, "value": st.just(90)}),
    st.fixed_dictionaries(
        {"action": st.just("paint"), "ranges": st.tuples(color).map(lambda c: [{"colors": c}])}
    ),
)


@settings(max_examples=120, derandomize=True, deadline=None, database=None)
@given(
    steps=st.lists(st.tuples(st.sampled_from(["desk", "part"]), step), min_size=1, max_size=5),
    chip=st.sampled_from(list(FIGURES)),
    width=st.integers(2, 24),
    ma_a_pixel=st.floats(1.2, 30),
    streaming=st.booleans(),
)
def test_nothing_exceeds_the_limit(steps, chip, width, ma_a_pixel, streaming):
    pixels, limit_ma = width * 4, width * 4 * ma_a_pixel
    rig = Rig.of(
        matrix={"width": width, "height": 4},
        chip=chip,
        max_current_ma=limit_ma,
        segments=[{"name": "Part", "start": 1, "pixels": width}],
    )
    noise = np.random.default_rng(width)
    for light, keys in steps:
        keys = dict(keys)
        rig.act(keys.pop("action"), light, **keys) if "action" in keys else rig.set(light, **keys)
        for _ in range(6):
            rig.wait(0.11)
            stream = noise.integers(0, 256, (pixels, 3), np.uint8) if streaming else None
            assert drawn_ma(rig.frame(stream), chip) <= limit_ma + 1e-9
    assert not rig.failures


@pytest.mark.parametrize("name", EFFECTS)
def test_no_effect_exceeds_the_limit(name):
    rig = Rig.of(matrix={"width": 16, "height": 8}, max_current_ma=150)
    rig.set(state="ON", effect=name, color=WHITE, intensity=100)
    assert max(map(drawn_ma, rig.film(8, fps=4))) <= 150
    assert not rig.failures


def test_rounding_cannot_push_a_frame_over_the_limit():
    rig = Rig.of(pixels=2000, max_current_ma=1000)
    stream = np.full((2000, 3), 255, np.uint8)
    rounded_up = rig.frame(stream)[:, 0] == rig.frame(stream).max()
    stream[~rounded_up] = 0  # only the pixels that dithering favours
    for level in range(200, 256, 5):
        rig.wait(1000)
        assert drawn_ma(rig.frame(np.minimum(stream, level))) <= 1000


def test_the_limit_keeps_the_hue_and_uses_nearly_all_of_the_budget():
    rig = Rig.of(pixels=300, gamma=1, max_current_ma=1000)
    rig.set(state="ON", color=(240, 120, 60))
    frame = rig.renderer.frame(rig.now)
    red, green, blue = frame.pixels.mean(axis=0)
    # All pixels have the same bytes, so each colour may be one off, and each such step is 14 mA.
    assert (red / 2, blue * 2) == pytest.approx((green, green), abs=1)
    assert 1000 - 2 * 14.2 < drawn_ma(frame.pixels) <= 1000
    assert frame.limiting
    assert frame.current_ma == pytest.approx(drawn_ma(frame.pixels))


@pytest.mark.parametrize(
    "look", [{"color": WHITE}, {"color_temp": 2700}, {"color": (255, 0, 0)}, {"effect": "Rainbow"}]
)
@pytest.mark.parametrize("segments", [[], [{"name": "A", "start": 0, "pixels": 50}]])
def test_under_a_limit_each_step_of_the_slider_dims_and_low_levels_stay(look, segments):
    rig = Rig.of(pixels=300, max_current_ma=2000, segments=segments)
    free = Rig.of(pixels=300, max_current_ma=20_000, segments=segments)
    drawn = {}
    for percent in range(100, 0, -5):
        for each in (rig, free):
            each.set(state="ON", brightness=percent * 2.55, **look)
        drawn[percent] = drawn_ma(rig.frame())
        assert percent > 20 or (rig.frame() == free.frame()).all()
    assert 1950 < drawn[100] <= 2000
    assert (np.diff(list(drawn.values())) < 0).all()


def test_each_step_dims_strips_that_share_a_supply():
    config = config_of(
        *({"name": name, "pixels": 100, "supply": "Brick", "transition": 0} for name in "abc"),
        supplies=[{"name": "Brick", "max_current_ma": 1500}],
    )
    supply = Supply(config.strips[0].supply, config.strips)
    rigs = {strip.id: Rig(strip, supply=supply) for strip in config.strips}
    for name in rigs:
        supply.add_strip(name, lambda: None)
    totals = []
    for percent in range(100, 0, -10):
        drawn = {}
        for name in "abc" * 3:
            rigs[name].set(name, state="ON", color=WHITE, brightness=percent * 2.55)
            drawn[name] = drawn_ma(rigs[name].frame())
            supply.latched(name)
        totals.append(sum(drawn.values()))
    assert 1450 < totals[0] <= 1500
    assert (np.diff(totals) < 0).all()


def test_a_steady_segment_does_not_pump_beside_a_breathing_one():
    rig = Rig.of(
        pixels=100, max_current_ma=1000, segments=[{"name": "A", "start": 0, "pixels": 50}]
    )
    rig.set(state="ON", color=WHITE)
    rig.set("a", effect="Breathing")
    rig.film(15, fps=20)
    film = rig.film(20, fps=20).mean(axis=2)
    steady, breathing = film[:, 50:].mean(axis=1), film[:, :50].mean(axis=1)
    assert steady.max() / steady.min() < 1.01
    assert breathing.max() / breathing.min() > 3


def test_a_gentler_look_is_not_dimmed_for_the_one_before():
    rig = Rig.of(pixels=100, max_current_ma=1400)
    rig.set(state="ON", color=WHITE, effect="Breathing")
    rig.film(10, fps=20)
    rig.set(color=(255, 0, 0))
    assert rig.film(10, fps=20).max() > 250


def test_strips_on_one_supply_stay_under_it_at_every_moment_and_share_it_fairly():
    config = config_of(
        *({"name": name, "pixels": 100, "supply": "Brick", "transition": 0} for name in "abc"),
        supplies=[{"name": "Brick", "max_current_ma": 1500}],
    )
    supply = Supply(config.strips[0].supply, config.strips)
    rigs = {strip.id: Rig(strip, supply=supply) for strip in config.strips}
    woken, sending, shown = set(), {}, dict.fromkeys(rigs, 30)
    for name in rigs:
        supply.add_strip(name, lambda name=name: woken.add(name))
    dice = random.Random(1)

    def advance(name):
        if name in sending:
            shown[name] = sending.pop(name)
            supply.latched(name)
        elif name in woken:
            woken.remove(name)
            sending[name] = drawn_ma(rigs[name].frame())
        assert sum(shown.values()) <= 1500

    def settle(**colors):
        for name, value in colors.items():
            rigs[name].set(name, state="ON", color=value)
            woken.add(name)
        for _ in range(200):
            advance(dice.choice("abc"))
        assert not woken
        return list(shown.values())

    for _ in range(1000):
        name = dice.choice("abc")
        if dice.random() < 0.3:
            rigs[name].set(name, state="ON", color=[dice.choice([0, 90, 255]) for _ in "rgb"])
            woken.add(name)
        advance(name)
    # Each step of a byte is 4.7 mA.
    assert settle(a=WHITE, b=WHITE, c=WHITE) == pytest.approx([500] * 3, abs=4.7)
    assert settle(a=(255, 0, 0), b=(0, 0, 0), c=(0, 0, 0)) == pytest.approx([1230, 30, 30])


def test_energy_counts_idle_draw_and_the_saved_figure_is_never_behind_the_reported():
    rig = Rig.of(pixels=100)
    meter, tally = Meter(rig.offer.strip, 2, now=0), Tally(at=0)
    tally = tally.after(rig.renderer.frame(rig.now), 0)
    meter.read(tally, 3600)
    assert (meter.stats["current_ma"], meter.stats["power_w"]) == (30, 0.15)

    rig.set(state="ON", color=(255, 0, 0))
    tally = tally.after(rig.renderer.frame(rig.now), 3600)
    on_disk, writes = meter.reserved_kwh, 0
    for now in range(3605, 7205, 5):
        meter.read(tally, now)
        assert meter.stats["energy_kwh"] <= on_disk
        writes += on_disk != (on_disk := meter.reserved_kwh)
    # An hour at 0.15 W, and one at 5 V x 1.23 A.
    assert meter.energy_kwh(tally, 7200) == pytest.approx(2 + 0.00015 + 0.00615)
    assert meter.stats["power_w"] == 6.15
    assert writes <= 7


def test_a_strip_that_only_its_supply_dims_says_that_it_is_limited():
    config = config_of(
        {"pixels": 100, "supply": "Brick", "max_current_ma": 9000, "transition": 0},
        supplies=[{"name": "Brick", "max_current_ma": 3000}],
    )
    supply = Supply(config.strips[0].supply, config.strips)
    supply.add_strip("desk", lambda: None)
    rig = Rig(config.strips[0], supply=supply)
    rig.set(state="ON", color=WHITE)
    assert rig.renderer.frame(rig.now).limiting  # 3,630 mA at full white
    rig.set(color=(255, 0, 0))
    assert not rig.renderer.frame(rig.now).limiting


def test_a_pixel_of_three_white_dies_draws_for_all_three():
    drawn = []
    for order in ("WWW", "GRB"):
        rig = Rig.of(pixels=10, chip="ws2811", order=order)
        rig.set(state="ON", color=WHITE)
        drawn.append(rig.renderer.frame(rig.now).current_ma)
    assert drawn[0] == pytest.approx(drawn[1])


def test_outputs_with_unlike_chips_use_all_of_a_shared_supply_and_no_more():
    outputs = [{"pixels": 100, "chip": chip} for chip in ("xl-5050", "zrgb-2020c")]
    config = config_of(
        {"outputs": outputs, "supply": "Brick", "max_current_ma": 9000, "transition": 0},
        supplies=[{"name": "Brick", "max_current_ma": 2000}],
    )
    supply = Supply(config.strips[0].wires[0].supply, config.strips)
    supply.add_strip("desk", lambda: None)
    rig = Rig(config.strips[0], supply=supply)
    rig.set(state="ON", color=WHITE)
    frame = rig.frame()
    assert 1950 < drawn_ma(frame[:100]) + drawn_ma(frame[100:], "zrgb-2020c") <= 2000
