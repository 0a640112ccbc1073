"""Draw points of light that lie between pixels, at a cost that follows their number."""

import numpy as np
from numpy.typing import NDArray

from edge_agent.render.effects.base import Canvas, Floats, Values
from edge_agent.render.effects.shading import bump, ease

_BOTH = np.array([[0], [1]], dtype=np.float32)
_CHANNELS = np.arange(3)[:, None]


def _neighbours(
    places: Values, size: int | NDArray[np.intp], ring: bool
) -> tuple[NDArray[np.intp], Floats]:
    """Give the two pixels round each place, and their shares of its light."""
    pixels = np.floor(places) + _BOTH
    shares = 1 - np.abs(pixels - places)
    if not ring:
        shares *= (pixels >= 0) & (pixels < size)
    return pixels.astype(np.intp) % size, shares


def _snap(places: Values) -> Values:
    """Linger on whole pixels. A dot spread over four is a smudge on a small matrix."""
    whole = np.floor(places)
    return whole + ease(2 * (places - whole) - 0.5)


def _gather(pixels: NDArray[np.intp], shares: Values, colors: Values, size: int) -> Floats:
    # Light goes with about the square of a value. Sharing and adding squares keeps dots from
    # throbbing as they move, and from flaring as they cross.
    light = shares.reshape(-1, len(colors)) * (colors * colors).T[:, None]
    cells = pixels.ravel() * 3 + _CHANNELS
    picture = np.bincount(cells.ravel(), light.ravel(), 3 * size).astype(np.float32)
    return np.minimum(np.sqrt(picture), np.float32(1)).reshape(size, 3)


def strip_dots(canvas: Canvas, x: Values, colors: Values) -> Floats:
    """Draw a dot of each colour, `x` pixels along the strip."""
    return _gather(*_neighbours(x, canvas.width, canvas.ring), colors, canvas.width)


def grid_dots(canvas: Canvas, x: Values, y: Values, colors: Values) -> Floats:
    """Draw a dot of each colour, `x` and `y` pixels from the top left."""
    sizes = np.array([[[canvas.width]], [[canvas.height]]])
    places = _snap(np.array([x, y])[:, None])  # both axes at once halves the calls
    (columns, rows), (across, down) = _neighbours(places, sizes, False)
    pixels = rows[:, None] * canvas.width + columns
    return _gather(pixels, down[:, None] * across, colors, canvas.pixels)


def _profiles(size: int, places: Values, radius: Values | float) -> Values:
    """Give (size, spots) levels: how each spot falls off along one axis."""
    return bump((np.arange(size, dtype=np.float32)[:, None] - places) / radius)


def spots(
    canvas: Canvas, x: Values, y: Values, wide: Values | float, tall: Values | float, peaks: Values
) -> Floats:
    """Add up soft spots that fade out `wide` and `tall` pixels from their middles.

    `peaks` has a level or a colour for each spot, and so has the result for each pixel. A spot is
    a row's profile times a column's, which makes the whole picture one matrix product.
    """
    down, across = _profiles(canvas.height, y, tall), _profiles(canvas.width, x, wide)
    if peaks.ndim == 1:
        levels: Floats = np.dot(down * peaks, across.T).ravel()
        return levels
    pixels = np.empty((canvas.pixels, 3), dtype=np.float32)
    pixels.T[:] = np.dot((peaks.T[:, None] * down).reshape(-1, len(x)), across.T).reshape(3, -1)
    return np.minimum(pixels, np.float32(1))
