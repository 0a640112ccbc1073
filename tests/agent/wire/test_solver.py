import itertools
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from edge_agent.wire.chips import CHIPS, Chip, Window
from edge_agent.wire.solver import solve_spi, solve_ws281x

FIVE = ["xgb-2812", "xgb-1815", "xl-5050", "mingtu-5050", "zrgb-2020c"]


@pytest.mark.parametrize(
    ("chip", "slot_ns", "zero", "one", "margin_ns"),
    [
        ("xgb-2812", 316, "1000", "1110", 48),
        ("xl-5050", 276, "1000", "1110", 74),
        ("mingtu-5050", 300, "1000", "1100", 150),
        ("zrgb-2020c", 300, "1000", "1110", 50),
    ],
)
def test_four_slots_on_a_pi_4_match_the_hand_calculation(chip, slot_ns, zero, one, margin_ns):
    waveform = solve_spi(CHIPS[chip], 500_000_000, (4,))
    assert waveform.slot_ns == pytest.approx(slot_ns)
    assert (waveform.pattern(0), waveform.pattern(1)) == (zero, one)
    assert waveform.margin_ns(CHIPS[chip]) == margin_ns


def widest_by_trying_everything(chip, source_hz):
    margins = []
    for slots, divisor in itertools.product((4, 8), range(2, 200, 2)):
        slot = divisor * 1e9 / source_hz
        if 400 <= (bit := slots * slot) <= 1300:
            for zero, one in itertools.combinations(range(1, slots), 2):
                times = zero * slot, bit - zero * slot, one * slot, bit - one * slot, bit
                pairs = zip(times, chip.windows.values(), strict=True)
                margins.append(min(min(t - least, most - t) for t, (least, most) in pairs))
    return max(margins)


@st.composite
def chips(draw):
    bit, zero, slack = draw(st.tuples(*map(st.integers, (900, 200, 30), (1400, 400, 150))))
    one = draw(st.integers(zero + 2 * slack, bit - 160))
    t0h, t0l, t1h, t1l = (Window(t - slack, t + slack) for t in (zero, bit - zero, one, bit - one))
    return Chip(
        name="any", part="", t0h_ns=t0h, t0l_ns=t0l, t1h_ns=t1h, t1l_ns=t1l,
        reset_us=80, ma_per_channel=12, idle_ma=1,
    )  # fmt: skip


@settings(derandomize=True, max_examples=50, deadline=None, database=None)
@given(chips(), st.sampled_from([200_000_000, 250_000_000, 500_000_000]))
def test_no_waveform_at_full_rate_has_a_wider_margin(chip, source_hz):
    waveform = solve_spi(chip, source_hz)
    if (widest := widest_by_trying_everything(chip, source_hz)) >= 0:
        assert waveform.margin_ns(chip) == pytest.approx(widest)
        assert waveform.bit_ns <= 1300.001
    divisor = math.ceil(source_hz / waveform.request_hz)
    assert source_hz / (divisor + divisor % 2) == waveform.clock_hz


@pytest.mark.parametrize("oscillator_hz", [19_200_000, 54_000_000])
def test_rpi_ws281x_fits_two_of_the_five_between_953_and_1098_khz(oscillator_hz):
    for name in FIVE:
        waveform = solve_ws281x((CHIPS[name],), oscillator_hz)
        fits = name in ("xgb-1815", "xl-5050")
        assert (waveform.misfit(CHIPS[name]) is None) == fits
        assert not fits or 953e3 <= waveform.clock_hz / 3 <= 1098e3
        assert oscillator_hz / (oscillator_hz // (3 * waveform.request_hz)) == waveform.clock_hz


def test_a_misfit_never_makes_a_0_look_like_a_1():
    # Spreading the error evenly would give a T0H of 481 ns, halfway from 380 to T1H's 580.
    assert solve_ws281x((CHIPS["ws2812b-v5"],), 54_000_000).times_ns["T0H"] <= 430
