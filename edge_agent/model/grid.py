"""Where the pixels of a matrix or a mapped shape sit."""

from dataclasses import dataclass

# Where each pixel of a 3D shape is, in chain order: x to the right, y up and z to the front. The
# origin is on the trunk, half way up, and the longest side is SIDE long.
Points = tuple[tuple[int, int, int], ...]
SIDE = 1000


@dataclass(frozen=True, kw_only=True)
class Grid:
    width: int
    height: int
    # For each pixel in chain order, y * width + x, counted from the top left.
    # A mapped shape may leave cells empty, or put several pixels in one.
    cells: tuple[int, ...]
    # Pixels that the map gives no place. They are dark in 2D pictures. Each has the cell of a
    # neighbour in the chain, so that an effect that runs along a line passes through it.
    unplaced: tuple[int, ...] = ()
