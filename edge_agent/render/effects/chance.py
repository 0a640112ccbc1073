"""Chance that is a function of its arguments, so that an effect needs no memory.

Time stays in float64 until it is reduced to a phase, and so is still smooth after years.
"""

import math

import numpy as np
from numpy.typing import NDArray

from edge_agent.render.effects.base import Canvas, Floats, Values
from edge_agent.render.effects.space import plane, repeats

Keys = NDArray[np.intp]

_KEYS = 1 << 14
_THROW_STEP = 1237  # how far apart in the table one key's throws lie
_THROWS = 8


def _scramble(numbers: NDArray[np.integer], seed: int) -> NDArray[np.float64]:
    """Hash whole numbers to even fractions. Importing numpy.random would cost megabytes."""
    bits = (numbers.astype(np.uint64) + np.uint64(1 + (seed << 24))) * np.uint64(0x9E3779B97F4A7C15)
    for _ in range(2):
        bits = (bits ^ (bits >> np.uint64(32))) * np.uint64(0xD6E8FEB86659FD93)
    return np.asarray((bits >> np.uint64(40)) / (1 << 24), dtype=np.float64)


def luck(count: int, seed: int) -> Floats:
    """Give fixed fractions from 0 to 1 with no pattern."""
    return _scramble(np.arange(count), seed).astype(np.float32)


_TABLE = luck(_KEYS + _THROWS * _THROW_STEP, 0)


def roll(key: int, throw: int = 0) -> float:
    """Give the fraction that belongs to a number. Each `throw`, from 0 to 7, gives another."""
    return _TABLE.item(key % _KEYS + throw * _THROW_STEP)


def rolls(keys: Keys, throw: int = 0) -> Floats:
    """Do `roll` for each key from `Lives`."""
    return _TABLE[throw * _THROW_STEP :].take(keys)


def wobble(t: float, throw: int = 0) -> float:
    """Wander smoothly from 0 to 1, reaching a new value at each whole `t`."""
    step = math.floor(t)
    start, share = roll(step, throw), t - step
    return start + (roll(step + 1, throw) - start) * share * share * (3 - 2 * share)


class Lives:
    """Things that live for about `seconds` and begin again, each to a clock of its own.

    `owners` has a number for each entry, and entries with the same number share a clock.
    """

    def __init__(self, owners: NDArray[np.integer], seconds: float, seed: int = 0) -> None:
        self._rates = (0.75 + 0.5 * _scramble(owners, 2 * seed + 1)) / seconds
        self._starts = _scramble(owners, 2 * seed + 2) * _KEYS

    def __call__(self, t: float) -> tuple[Floats, Keys]:
        """Give each entry's age from 0 to 1, and a key for `rolls` that is new in each life."""
        clocks = self._rates * t + self._starts
        lives = np.floor(clocks)
        keys = lives.astype(np.int64) & (_KEYS - 1)  # intp has 32 bits on some boards
        return (clocks - lives).astype(np.float32), keys.astype(np.intp, copy=False)


# How many of each wave fit in one feature. No two are in a simple ratio, so nothing repeats.
_WAVES = np.array([0.37, 0.59, 0.83, 1.07, 1.39, 1.81, 2.47])
_HEIGHTS = 0.31 * _WAVES**-0.5 / math.sqrt((1 / _WAVES).sum())
_DIRECTIONS = np.array([1, -1, -1, 1, -1, 1, -1])


class Noise:
    """A smooth field that keeps changing: about 0.5, and seldom outside 0 to 1.

    It is a sum of travelling waves. Each is split into two standing ones, whose shapes are fixed,
    so a frame costs one small matrix product and no sine for each pixel.
    """

    def __init__(self, turns: NDArray[np.float64], hertz: NDArray[np.float64], seed: int) -> None:
        angles = (turns * math.tau).astype(np.float32)
        heights = _HEIGHTS.astype(np.float32)[:, None]
        middle = np.full_like(angles[:1], 0.5)
        self._shapes = np.vstack([heights * np.cos(angles), heights * np.sin(angles), middle])
        phases = _scramble(np.arange(len(_WAVES)), seed + 100) * math.tau
        self._phases = np.concatenate([phases, phases - math.pi / 2, [0]])
        self._rates = np.concatenate([hertz, hertz, [0]]) * math.tau

    def __call__(self, t: float) -> Floats:
        weights = np.cos(self._rates * t + self._phases).astype(np.float32)
        field: Floats = np.dot(weights, self._shapes)
        return field


def _churn(hertz: float, seed: int) -> NDArray[np.float64]:
    return np.asarray(hertz * _DIRECTIONS * (0.5 + _scramble(np.arange(len(_WAVES)), seed + 200)))


def strip_noise(
    canvas: Canvas,
    size: float,
    hertz: float,
    *,
    flow: float = 0,
    seed: int = 0,
    places: Values | None = None,
) -> Noise:
    """Make noise with features of `size` pixels, which change at `hertz`.

    `flow` of them pass a point each second. `places`, from 0 to 1, stand in for the pixels' own.
    """
    counts = _WAVES * repeats(canvas, size)
    if places is None:
        places = np.arange(canvas.width, dtype=np.float32) / canvas.width
        if canvas.ring:
            counts = np.ceil(counts)
    return Noise(np.outer(counts, places), _churn(hertz, seed) + flow * _WAVES, seed)


def grid_noise(
    canvas: Canvas,
    width: float,
    height: float,
    hertz: float,
    *,
    rise: float = 0,
    flow: float = 0,
    seed: int = 0,
    places: Values | None = None,
) -> Noise:
    """Make noise with features of `width` by `height` pixels.

    Each second, `rise` of them pass upwards and `flow` of them to the right. `places`, a row of x
    and a row of y, stand in for the pixels' own.
    """
    x, y = plane(canvas) if places is None else places
    headings = seed + 0.4 + 2.4 * np.arange(len(_WAVES))  # the golden angle spreads them evenly
    across, down = _WAVES * np.cos(headings), _WAVES * np.sin(headings)
    turns = np.outer(across / width, x) + np.outer(down / height, y)
    return Noise(turns, _churn(hertz, seed) - rise * down + flow * across, seed)


def solid_noise(
    canvas: Canvas, width: float, height: float, hertz: float, *, rise: float = 0, seed: int = 0
) -> Noise:
    """Make noise that fills a 3D shape, with features in shares of its longest side."""
    headings = seed + 0.4 + 2.4 * np.arange(len(_WAVES))
    up = np.sin(1 + 1.9 * np.arange(len(_WAVES))) * 0.85
    level = np.sqrt(1 - up * up) / width
    ways = np.stack([level * np.cos(headings), up / height, level * np.sin(headings)], axis=1)
    turns = (ways * _WAVES[:, None]) @ canvas.points.T
    return Noise(turns, _churn(hertz, seed) + rise * up * _WAVES, seed)


def skyline_noise(
    canvas: Canvas, size: float, hertz: float, *, flow: float = 0, seed: int = 0
) -> Noise:
    """Make noise with a value for each column of a grid. Its features are `size` wide on 8 rows."""
    size *= math.sqrt(max(canvas.height, 8) / 8)
    return strip_noise(Canvas(width=canvas.width), size, hertz, flow=flow, seed=seed)


def noise(canvas: Canvas, size: float, hertz: float, *, flow: float = 0, seed: int = 0) -> Noise:
    """Make `strip_noise` for a strip, or `grid_noise` with round features for a grid."""
    if canvas.height == 1:
        return strip_noise(canvas, size, hertz, flow=flow, seed=seed)
    size = 3 + size * math.sqrt(canvas.pixels) / 40
    return grid_noise(canvas, size, 0.8 * size, hertz, flow=flow, seed=seed)
