"""Blend colours so that the middle is as clean as the ends."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from edge_agent.checks import Tint, White
from edge_agent.model.kelvin import on_screen, whites

_GAMMA = 2.2
# The two matrices that define OKLab.
_RGB_TO_CONES = np.array(
    [
        [0.4122214708, 0.5363325363, 0.0514459929],
        [0.2119034982, 0.6806995451, 0.1073969566],
        [0.0883024619, 0.2817188376, 0.6299787005],
    ]
).T
_CONES_TO_LAB = np.array(
    [
        [0.2104542553, 0.7936177850, -0.0040720468],
        [1.9779984951, -2.4285922050, 0.4505937099],
        [0.0259040371, 0.7827717662, -0.8086757660],
    ]
).T
_CONES_TO_RGB = np.linalg.inv(_RGB_TO_CONES)
_LAB_TO_CONES = np.linalg.inv(_CONES_TO_LAB)


def has_whites(colors: Sequence[Tint]) -> bool:
    return any(isinstance(each, White) for each in colors)


def screen_colors(colors: Sequence[Tint]) -> NDArray[np.float64]:
    return np.array([on_screen(each) for each in colors], np.float64).reshape(-1, 3)


def gradient(colors: Sequence[Tint], pixels: int) -> NDArray[np.float32]:
    """Spread colours evenly, from the first pixel to the last, as (pixels, 3) from 0 to 1."""
    stops = screen_colors(colors)
    place = np.linspace(0, len(stops) - 1, pixels)
    before = place.astype(np.intp)
    after = np.minimum(before + 1, len(stops) - 1)
    share = place - before

    lightness, a, b = (np.cbrt(stops**_GAMMA @ _RGB_TO_CONES) @ _CONES_TO_LAB).T
    chroma, hue = np.hypot(a, b), np.arctan2(b, a)

    def between(values: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.asarray(values[before] + (values[after] - values[before]) * share)

    # Going round the hue circle avoids the grey that lies between opposite colours. White and
    # black have no hue, so each end pulls in proportion to its chroma.
    turn = (hue[after] - hue[before] + np.pi) % (2 * np.pi) - np.pi
    radius = between(chroma)
    angle = hue[before] + turn * share * chroma[after] / np.maximum(radius, 1e-9)
    lab = np.stack([between(lightness), radius * np.cos(angle), radius * np.sin(angle)], axis=1)
    rgb = np.maximum((lab @ _LAB_TO_CONES) ** 3 @ _CONES_TO_RGB, 0) ** (1 / _GAMMA)

    # On LEDs a dimmer middle reads as a gap, so the strongest channel goes straight across.
    rgb *= (between(stops.max(axis=1)) / np.maximum(rgb.max(axis=1), 1e-9))[:, None]
    _keep_white(rgb, colors, place)
    exact = (share == 0) | (stops[before] == stops[after]).all(axis=1)
    rgb[exact] = stops[before[exact]]
    return np.asarray(np.minimum(rgb, 1), dtype=np.float32)


def between_stops(
    colors: Sequence[Tint], stops: Sequence[float], pixels: int
) -> NDArray[np.float32]:
    """Like `gradient`, with each colour at its stop, from 0 to 1, and straight lines between.

    That is how WLED and CSS blend, so a palette looks as it did where it was made.
    """
    places = np.linspace(0, 1, pixels)
    rgb = np.stack([np.interp(places, stops, values) for values in screen_colors(colors).T], axis=1)
    _keep_white(rgb, colors, np.interp(places, stops, range(len(stops))))
    return rgb.astype(np.float32)


def _keep_white(
    rgb: NDArray[np.float64], colors: Sequence[Tint], places: NDArray[np.float64]
) -> None:
    """Between two whites lie only whites, evenly in mireds. `places` count along `colors`."""
    if has_whites(colors):
        ends = np.array([1 / each.kelvin if isinstance(each, White) else 0 for each in colors])
        between = (ends[np.floor(places).astype(int)] > 0) & (ends[np.ceil(places).astype(int)] > 0)
        rgb[between] = whites(np.rint(1 / np.interp(places[between], range(len(ends)), ends)))
