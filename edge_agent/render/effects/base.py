"""What an effect is.

An effect is a function that takes a `Canvas`, works out whatever it can ahead, and returns a
`Draw`. A `Draw` depends on its arguments alone and keeps nothing between frames. So an effect
looks the same at any frame rate, and the agent changes its speed by bending the clock.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from edge_agent.model.grid import SIDE, Points
from edge_agent.render.effects.heard import SILENCE, Sound
from edge_agent.render.palettes import Palette

Floats = NDArray[np.float32]
# Working values. They are float32 too, but numpy's type stubs lose that in arithmetic.
Values = NDArray[np.floating[Any]]
Control = Literal["color", "speed", "intensity", "palette"]

# How an effect meets a matrix. The first five draw one line of pixels, which is laid along the
# width, up the height, diagonally, round the centre or out from it. "scatter": drawn for each
# pixel, whose place doesn't matter. "both": true 2D, and one row on a strip. "grid": 2D only.
# "space": as "both", but on a 3D shape each pixel is drawn for its own place.
Layout = Literal[
    "line", "upright", "slant", "around", "outward", "scatter", "both", "grid", "space"
]

# The usual sets of controls: for an effect in the light's colour, and for one in a palette's.
TINTED: tuple[Control, ...] = ("color", "speed", "intensity")
PAINTED: tuple[Control, ...] = ("palette", "speed", "intensity")


@dataclass(frozen=True, kw_only=True)
class Canvas:
    width: int
    height: int = 1  # 1 unless the layout is "grid", or "both" or "space" on a matrix
    ring: bool = False  # the last pixel is next to the first
    solid: Points = field(default=(), repr=False)  # a 3D shape, whose pixels are the one row

    @property
    def pixels(self) -> int:
        return self.width * self.height

    @cached_property
    def points(self) -> Floats:
        """Each pixel's x, y and z: right, up and forwards of the middle. The longest side is 1."""
        if self.solid:
            return np.array(self.solid, np.float32) / np.float32(SIDE)
        row, column = np.divmod(np.arange(self.pixels), self.width)
        if self.ring:  # clockwise from the top
            angles = column * (math.tau / self.width)
            x, y = np.sin(angles) / 2, np.cos(angles) / 2
        else:
            side = max(self.width - 1, self.height - 1, 1)
            x, y = (column - (self.width - 1) / 2) / side, ((self.height - 1) / 2 - row) / side
        return np.stack([x, y, 0 * x], axis=1).astype(np.float32)


@dataclass(frozen=True, kw_only=True, eq=False)
class Knobs:
    color: Floats  # the light's colour: red, green, blue from 0 to 1
    intensity: float  # 0 to 1; 0.5 unless the user changes it
    palette: Palette
    twelve_hours: bool = False  # how a clock is to be written
    date: bool = False
    sound: Sound = SILENCE  # for an effect that listens


# Takes the seconds since the effect began, which pass from 4 times slower to 4 times faster with
# `speed`. Returns (pixels, 3) values from 0 to 1 as a screen would show them, row by row from the
# top left. The caller never writes to the array, and is done with it before the next call.
Draw = Callable[[float, Knobs], Floats]


@dataclass(frozen=True, kw_only=True)
class Effect:
    name: str
    description: str
    category: str
    controls: frozenset[Control]
    palette: str  # used while the light's palette is "Default"
    layout: Layout
    prepare: Callable[[Canvas], Draw]
    aliases: tuple[str, ...] = ()  # what else people call it, for voice and search
    length_s: float = math.inf  # of one that ends: from then on it draws its last picture
    flashes: bool = False  # at some setting, more than three times a second
    tells_time: bool = False  # its seconds are local time since 1970, or negative while unknown
    listens: bool = False  # it draws `knobs.sound`, so its frames can't be drawn ahead
    still: bool = False  # its picture never changes, so it is drawn once
    in_3d: bool = False  # on a 3D shape, its canvas is that shape, whatever its layout


def effect(
    name: str,
    *,
    category: str = "custom",
    controls: tuple[Control, ...] = ("speed",),
    palette: str = "Rainbow",
    layout: Layout = "line",
    aliases: tuple[str, ...] = (),
    length_s: float = math.inf,
    flashes: bool = False,
    tells_time: bool = False,
    listens: bool = False,
    still: bool = False,
    on_grid: Callable[[Canvas], Draw] | None = None,
    in_space: Callable[[Canvas], Draw] | None = None,
) -> Callable[[Callable[[Canvas], Draw]], Effect]:
    """Declare an effect. The first line of the function's docstring describes it to users.

    `on_grid` draws it on a matrix instead, and `in_space` on a 3D shape.
    """

    def declare(prepare: Callable[[Canvas], Draw]) -> Effect:
        def either(canvas: Canvas) -> Draw:
            if in_space and canvas.solid:
                return in_space(canvas)
            return (on_grid if on_grid and canvas.height > 1 else prepare)(canvas)

        return Effect(
            name=name,
            description=(prepare.__doc__ or "").strip().partition("\n")[0],
            category=category,
            controls=frozenset(controls),
            palette=palette,
            layout="both" if on_grid else layout,
            prepare=either,
            aliases=aliases,
            length_s=length_s,
            flashes=flashes,
            tells_time=tells_time,
            listens=listens,
            still=still,
            in_3d=bool(in_space) or layout == "space",
        )

    return declare
