"""Draw points of light that lie between pixels, at a cost that follows their number."""

import numpy as np
from numpy.typing import NDArray

from edge_agent.render.effects.base import Canvas, Floats

_BOTH = np.array([[0], [1]], dtype=np.float32)


def _neighbours(places: Floats, size: int, ring: bool) -> tuple[NDArray[np.intp], Floats]:
    """Give the two pixels round each place, and their shares of its light."""
    pixels = np.floor(places) + _BOTH
    # Light goes with about the square of a value, so with roots a moving dot doesn't throb.
    shares = np.sqrt(1 - np.abs(pixels - places))
    if not ring:
        shares *= (pixels >= 0) & (pixels < size)
    return pixels.astype(np.intp) % size, shares


def _gather(pixels: NDArray[np.intp], shares: Floats, colors: Floats, size: int) -> Floats:
    picture = np.empty((size, 3), dtype=np.float32)
    for channel in range(3):
        light = shares * colors[:, channel]
        picture[:, channel] = np.bincount(pixels.ravel(), light.ravel(), size)
    return np.minimum(picture, 1, out=picture)


def strip_dots(canvas: Canvas, x: Floats, colors: Floats) -> Floats:
    """Draw a dot of each colour, `x` pixels along the strip."""
    return _gather(*_neighbours(x, canvas.width, canvas.ring), colors, canvas.width)


def grid_dots(canvas: Canvas, x: Floats, y: Floats, colors: Floats) -> Floats:
    """Draw a dot of each colour, `x` and `y` pixels from the top left."""
    columns, across = _neighbours(x, canvas.width, False)
    rows, down = _neighbours(y, canvas.height, False)
    pixels = rows[:, None] * canvas.width + columns
    return _gather(pixels, down[:, None] * across, colors, canvas.pixels)
