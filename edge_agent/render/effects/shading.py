"""Turn levels into pixels, in the forms that numpy does fastest.

Broadcasting (N, 1) against (N, 3) runs an inner loop of three, and `np.clip` spends longer in
Python than in C. These functions avoid both.
"""

import numpy as np

from edge_agent.render.effects.base import Floats

_WHITE = np.ones(3, dtype=np.float32)
_ZERO, _ONE = np.float32(0), np.float32(1)


def clamp(values: Floats) -> Floats:
    """Keep values from 0 to 1."""
    return np.minimum(np.maximum(values, _ZERO), _ONE)


def ease(values: Floats) -> Floats:
    """Rise from 0 to 1 with no corner at either end, and stay level outside."""
    values = clamp(values)
    return values * values * (3 - 2 * values)


def bump(offsets: Floats) -> Floats:
    """Make a soft hill: 1 at an offset of 0, and 0 from 1 away."""
    hill = np.maximum(1 - offsets * offsets, _ZERO)
    return hill * hill


def tint(color: Floats, levels: Floats) -> Floats:
    """Show one colour at a level for each pixel."""
    pixels: Floats = np.dot(levels.reshape(-1, 1), color.reshape(1, 3))
    return pixels


def shade(colors: Floats, levels: Floats) -> Floats:
    """Show each pixel's colour at its level."""
    return colors.reshape(-1, 3) * tint(_WHITE, levels)


def mix(under: Floats, over: Floats, cover: Floats) -> Floats:
    """Lay one picture on another, by a share from 0 to 1 for each pixel."""
    return under + shade(over - under, cover)


def whiten(colors: Floats, cover: Floats) -> Floats:
    """Take each pixel towards white, by a share from 0 to 1."""
    return colors + shade(1 - colors, cover)


def add(colors: Floats, levels: Floats) -> Floats:
    """Add up several lights, from (lights, 3) colours and (lights, pixels) levels."""
    pixels: Floats = np.minimum(np.dot(levels.T, colors), _ONE)
    return pixels
