"""The colour of a white."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from edge_agent.checks import Rgb, Tint, White

# What a light can be set to, unless its white LEDs say otherwise.
MIN_KELVIN = 2000
MAX_KELVIN = 6500

_XYZ_TO_RGB = np.array(
    [(3.2406, -1.5372, -0.4986), (-0.9689, 1.8758, 0.0415), (0.0557, -0.2040, 1.0570)]
).T
_SCREEN_GAMMA = 2.2


def _black_body(kelvin: NDArray[np.float64]) -> NDArray[np.float64]:
    # Krystek's rational fit of the Planckian locus, in CIE 1960 u and v.
    u = (0.860117757 + 1.54118254e-4 * kelvin + 1.28641212e-7 * kelvin**2) / (
        1 + 8.42420235e-4 * kelvin + 7.08145163e-7 * kelvin**2
    )
    v = (0.317398726 + 4.22806245e-5 * kelvin + 4.20481691e-8 * kelvin**2) / (
        1 - 2.89741816e-5 * kelvin + 1.61456053e-7 * kelvin**2
    )
    return np.asarray(np.column_stack([3 * u, 2 * v, 4 - u - 10 * v]) @ _XYZ_TO_RGB).clip(min=0)


def whites(kelvins: ArrayLike) -> NDArray[np.float64]:
    """Rows of red, green and blue from 0 to 1, as on a screen. `MAX_KELVIN` has all three full."""
    colors = _black_body(np.append(kelvins, MAX_KELVIN).astype(np.float64))
    light = colors[:-1] / colors[-1]
    return np.asarray((light / light.max(axis=1, keepdims=True)) ** (1 / _SCREEN_GAMMA))


@lru_cache(maxsize=64)
def white(kelvin: int) -> tuple[float, ...]:
    return tuple(whites(kelvin)[0].tolist())


def on_screen(tint: Tint) -> tuple[float, ...]:
    """Red, green and blue from 0 to 1."""
    return white(tint.kelvin) if isinstance(tint, White) else tuple(part / 255 for part in tint)


def as_rgb(tint: Tint) -> Rgb:
    red, green, blue = (round(255 * part) for part in on_screen(tint))
    return red, green, blue
