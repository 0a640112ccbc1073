"""The one place that turns a colour or a colour temperature into the channels of a pixel.

Values are amounts of light from 0 to 1, in a frame's columns, unless they are said to be bytes.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from edge_agent.checks import COLDEST_KELVIN, WARMEST_KELVIN
from edge_agent.model.config import StripConfig
from edge_agent.model.kelvin import MAX_KELVIN, MIN_KELVIN, whites
from edge_agent.wire.pixel_format import COLD, COLUMNS, WHITE, PixelFormat

Floats = NDArray[np.float32]
Bytes = NDArray[np.uint8]

# How light red, green and blue count on whites alone. Blue is raised, or it would all but vanish.
_SHADES = np.array([0.3, 0.55, 0.15], np.float32)
_TINY = 1e-12  # added to both sides of a division, so that 0 / 0 is 1
_STREAMED = {1: "W", 2: "WC", 3: "RGB", 4: "RGBW", 5: "RGBWC"}  # by a sender's bytes a pixel


@dataclass(frozen=True)
class Channels:
    format: PixelFormat
    gamma: float
    warm: int  # of the white LEDs, in kelvin. They are equal where there is one
    cold: int

    @property
    def kelvin_range(self) -> tuple[int, int]:
        """The colour temperatures that a light can be set to."""
        if not self.format.has_color:
            return self.warm, self.cold
        if self.format.whites < 2:
            return MIN_KELVIN, MAX_KELVIN
        return min(self.warm, MIN_KELVIN), max(self.cold, MAX_KELVIN)

    def of_kelvins(self, kelvins: ArrayLike) -> NDArray[np.float64]:
        """A row for each colour temperature, at full."""
        rgb = self._light(kelvins)
        if not self.format.whites:
            return rgb
        nearest = np.clip(kelvins, self.warm, self.cold)
        mix = np.ones((len(rgb), 1))
        if self.format.whites == 2:
            part = (1 / self.warm - 1 / nearest) / (1 / self.warm - 1 / self.cold)
            cold = np.rint(255 * part) / 255  # in whole bytes, or two halves would both round up
            mix = np.column_stack([1 - cold, cold])
        if not self.format.has_color:
            return np.hstack([0 * rgb, mix])
        # The white LEDs give as much of the light as its colour has room for.
        leds = self._light(nearest)
        share = _share(rgb, leds)
        row = np.hstack([np.maximum(rgb - share * leds, 0), share])
        row /= row.max(axis=1, keepdims=True)
        return np.hstack([row[:, :3], row[:, 3:] * mix])

    def of_colors(self, light: Floats, *, true_whites: bool = False) -> Floats:
        """A row for each row of red, green and blue.

        With `true_whites`, the white in a colour shows as its colour temperature would. Two whites
        and colours always do so. Without it, a single white LED counts as a neutral white.
        """
        if not self.format.whites:
            return light
        if self.format.channels == "RGBW" and not true_whites:
            rgbw = np.empty((len(light), 4), np.float32)
            rgbw[:, 3] = white = np.minimum(np.minimum(light[:, 0], light[:, 1]), light[:, 2])
            rgbw[:, :3] = light - white[:, None]
            return rgbw
        _, colors, rows = self._table
        nearest = self._nearest(light)
        color, pixels = colors.take(nearest, axis=0), rows.take(nearest, axis=0)
        if self.format.has_color:
            share = _share(light, color)
            pixels *= share
            pixels[:, :3] += np.maximum(light - share * color, 0)
        else:
            pixels *= np.minimum(shades(light) / shades(color), 1)
        return np.minimum(pixels, 1, out=pixels)

    def kelvin_of(self, light: Floats) -> int:
        """The colour temperature that is nearest to one colour."""
        return WARMEST_KELVIN + int(self._nearest(light[None])[0])

    def of_bytes(self, pixels: Bytes) -> Bytes:
        """A stream's bytes in this strip's channels. A missing channel goes to the nearest."""
        letters = _STREAMED[pixels.shape[1]]
        if self.format.channels.startswith(letters) and letters[0] == "R":
            return pixels
        return _as_bytes(pixels @ self._routes[[COLUMNS.index(letter) for letter in letters]])

    def to_rgb(self, frame: Bytes) -> Bytes:
        """A frame's bytes as three colours, for a screen."""
        if not self.format.whites:
            return frame
        if self.format.channels == "RGBW":
            return _as_bytes(frame @ np.vstack([np.eye(3), np.ones(3)]))
        leds = self._light([self.warm, self.cold])[: self.format.whites]
        rgb = frame @ np.vstack([np.eye(3), leds])
        # Cutting off each colour by itself would turn a warm white with added red to yellow.
        return _as_bytes(rgb * 255 / np.maximum(rgb.max(axis=1, keepdims=True), 255))

    def _light(self, kelvins: ArrayLike) -> NDArray[np.float64]:
        return np.power(whites(kelvins), self.gamma)

    def _nearest(self, light: Floats) -> NDArray[np.intp]:
        """The row of `_table` for each colour."""
        return self._table[0].searchsorted(_coldness(light))

    @cached_property
    def _table(self) -> tuple[Floats, Floats, Floats]:
        """A table by kelvin: the coldness halfway to the next kelvin, the colour, the channels."""
        kelvins = np.arange(WARMEST_KELVIN, COLDEST_KELVIN + 1)
        colors = self._light(kelvins).astype(np.float32)
        coldness = _coldness(colors)
        rows = self.of_kelvins(kelvins).astype(np.float32)
        return (coldness[:-1] + coldness[1:]) / 2, colors, rows

    @cached_property
    def _routes(self) -> NDArray[np.float64]:
        """For each of the five channels, the columns that show it."""
        routes = np.eye(len(COLUMNS), self.format.columns)
        if not self.format.whites:
            routes[WHITE] = 1
        if self.format.whites < 2:
            routes[COLD] = routes[WHITE]
        if not self.format.has_color:
            routes[:WHITE] = np.outer(_SHADES, routes[WHITE:].mean(axis=0))
        return routes


_shared = lru_cache(maxsize=16)(Channels)  # equal strips share their tables


def channels_of(strip: StripConfig) -> Channels:
    if strip.format.whites == 2:
        return _shared(strip.format, strip.gamma, strip.warm_kelvin, strip.cold_kelvin)
    return _shared(strip.format, strip.gamma, strip.white_kelvin, strip.white_kelvin)


def shades(light: Floats) -> Floats:
    """The lightness of each colour, as one column."""
    return (light @ _SHADES)[:, None]


def _coldness(light: Floats) -> Floats:
    coldness: Floats = (light[:, 1] + light[:, 2]) / (light[:, 0] + _TINY)
    return coldness


def _share(light: NDArray[Any], white: NDArray[Any]) -> NDArray[Any]:
    """How much of its white each colour holds, as one column."""
    parts = (light + _TINY) / (white + _TINY)
    share: NDArray[Any] = np.minimum(np.minimum(parts[:, :1], parts[:, 1:2]), parts[:, 2:])
    return share


def _as_bytes(levels: NDArray[Any]) -> Bytes:
    # Just under a half is added, so that two halves of 255 don't both round up.
    rounded: Bytes = np.minimum(levels + 0.499, 255).astype(np.uint8)
    return rounded
