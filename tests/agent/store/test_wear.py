"""Adaptive Lighting sends a fade every 90 seconds, 960 times a day."""

from benchmarks.wear import measure


def test_each_is_one_write_whatever_the_presets_and_a_day_stays_under_20_mb():
    few, many = (measure(4, presets, commands=24) for presets in (1, 100))
    assert few == many
    assert many.writes == 24
    assert many.megabytes * 960 / 24 < 20
