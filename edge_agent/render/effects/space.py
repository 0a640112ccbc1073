"""Where pixels are, and how sizes and speeds follow the length of a strip."""

import math

import numpy as np
from numpy.typing import NDArray

from edge_agent.render.effects.base import Canvas, Floats, Values

_USUAL_PIXELS = 60


def along(canvas: Canvas) -> Values:
    """Give the middle of each pixel, from 0 at the strip's start to 1 at its end."""
    return (np.arange(canvas.width, dtype=np.float32) + 0.5) / canvas.width


def from_middle(canvas: Canvas) -> Values:
    """Give each pixel's distance from the middle, from 0 to 1. A ring's ends meet at 1."""
    return np.abs(2 * along(canvas) - 1)


def from_start(canvas: Canvas) -> Values:
    """Like `along`, but on a ring go both ways round, so that the far end is opposite the start."""
    return 1 - from_middle(canvas) if canvas.ring else along(canvas)


def edge(canvas: Canvas, *, folded: bool = False) -> float:
    """Give the sharpest edge that still glides from pixel to pixel, as a share of the strip.

    Use `folded` with `from_start`, which makes a ring half as long.
    """
    pixels = canvas.width / 2 if folded and canvas.ring else canvas.width
    return min(max(1.2 / pixels, 0.01), 0.25)


def stretch(canvas: Canvas) -> float:
    """Say how much slower to cross this strip than one of 60 pixels.

    A fixed time would make a blur of a long strip, and a fixed speed would make a strobe of a short
    one. This lies between.
    """
    return float((max(canvas.width, 12) / _USUAL_PIXELS) ** 0.45)


def repeats(canvas: Canvas, pixels: float) -> int:
    """Count how often a feature fits that is `pixels` long on a strip of 60.

    A longer strip gets both more and larger features. A whole number leaves a ring no seam.
    """
    growth = max(1.0, canvas.width / _USUAL_PIXELS) ** 0.4
    return max(1, round(canvas.width / (pixels * growth)))


def haste(canvas: Canvas) -> float:
    """Give a factor for quick things: on a tiny light, a few pixels' flicker is a flash."""
    return 0.7 if canvas.pixels < (24 if canvas.height == 1 else 128) else 1


def wrap(turns: Values) -> Values:
    """Keep the fraction, from 0 to 1. Several times faster than `% 1`."""
    return turns - np.floor(turns)


def nearest(turns: Values) -> Values:
    """Give the short way round a circle, from -0.5 to 0.5."""
    return turns - np.rint(turns)


def plane(canvas: Canvas) -> tuple[Floats, Floats]:
    """Give x and y of each pixel of a grid, in pixels rightwards and downwards from its centre."""
    x = np.arange(canvas.width, dtype=np.float32) - (canvas.width - 1) / 2
    y = np.arange(canvas.height, dtype=np.float32) - (canvas.height - 1) / 2
    return np.tile(x, canvas.height), y.repeat(canvas.width)


def heights(canvas: Canvas) -> Values:
    """Give each row's height from 0 at the bottom to 1 at the top, as a column."""
    return 1 - along(Canvas(width=canvas.height))[:, None]


def polar(canvas: Canvas) -> tuple[Values, Values]:
    """Give each pixel's clockwise turn round the centre, and its distance in mean sides."""
    x, y = plane(canvas)
    return np.arctan2(y, x) / math.tau, np.hypot(x, y) / math.sqrt(canvas.pixels)


def round_trunk(canvas: Canvas) -> tuple[Values, Values]:
    """Give each pixel of a 3D shape its turn round the trunk, and its height from 0 to 1.

    The turn is 0 at the front, and grows towards the right.
    """
    x, y, z = canvas.points.T
    return np.arctan2(x, z) / math.tau, (y - y.min()) / max(float(np.ptp(y)), 1e-3)


def spacing(canvas: Canvas) -> float:
    """Give about how far apart a 3D shape's pixels are. Anything thinner slips between them."""
    return min(max(1.1 / math.sqrt(canvas.pixels), 0.035), 0.25)


def tiles(canvas: Canvas, count: int) -> NDArray[np.intp]:
    """Number the pixels by tile: `count` of them along a strip, or about as many squares."""
    rows = min(canvas.height, max(1, round(math.sqrt(count * canvas.height / canvas.width))))
    columns = max(1, count // rows)
    across = (along(canvas) * columns).astype(np.intp)
    down = np.arange(canvas.height) * rows // canvas.height
    # Every second row runs back, so that odd and even tiles lie as on a chessboard.
    numbers = np.where(down[:, None] % 2, columns - 1 - across, across) + down[:, None] * columns
    return numbers.ravel().astype(np.intp)
