"""Carries a preset to a strip of another length or grid. `zones` fits it to the segments there."""

from dataclasses import dataclass, replace

from edge_agent.lights import zones
from edge_agent.lights.look import BLACK, PAINTING, Look, Stroke
from edge_agent.lights.state import Looks
from edge_agent.model.config import StripConfig


@dataclass(frozen=True, kw_only=True)
class Layout:
    """What a preset takes for granted about its strip."""

    id: str
    pixels: int
    reverse: bool = False
    # Of a grid, as in `Grid`. A copy has them only if it has a painting.
    width: int = 0
    cells: tuple[int, ...] = ()

    @classmethod
    def of(cls, strip: StripConfig, *, grid: bool) -> "Layout":
        plain = cls(id=strip.id, pixels=strip.chain.pixels, reverse=strip.reverse)
        if grid and strip.grid:
            return replace(plain, width=strip.grid.width, cells=strip.grid.cells)
        return plain

    @property
    def height(self) -> int:
        return max(self.cells) // self.width + 1


def adapted(looks: Looks, old: Layout, strip: StripConfig) -> Looks:
    """The nearest look that this strip can show."""
    if old == (new := Layout.of(strip, grid=bool(old.cells))):
        return looks
    # A place in a joined light means nothing on another strip.
    looks = {zone: replace(look, join=None) for zone, look in looks.items()}
    lit = {zone: look for zone, look in looks.items() if look.on}
    painted = any(look.effect == PAINTING for look in lit.values())
    moves = any(look.moves for look in lit.values())
    if painted and not moves and new.cells:
        return {new.id: _redrawn(looks, old, new)}
    namesakes = {each.id: (each.start, each.pixels) for each in strip.segments}
    if not painted and namesakes.keys() == looks.keys():
        return {zone: replace(look, place=namesakes[zone]) for zone, look in looks.items()}
    looks = zones.stretched(looks, new.pixels)
    if moves and not strip.segments:  # an effect can't be cut up, and a dark part must not hide it
        looks = {zone: looks[zone] for zone in lit}
    if old.reverse != new.reverse:
        looks = {zone: _flipped(look, new.pixels) for zone, look in looks.items()}
    return looks


def _flipped(look: Look, length: int) -> Look:
    def span(start: int, pixels: int) -> tuple[int, int]:
        return length - start - pixels, pixels

    painting = tuple(
        replace(
            each,
            start=span(each.start, each.pixels)[0],
            colors=each.colors[::-1],
            clip=each.clip and span(*each.clip),
        )
        for each in look.painting
    )
    return replace(look, place=look.place and span(*look.place), painting=painting)


def _redrawn(looks: Looks, old: Layout, new: Layout) -> Look:
    """Still looks as one painting, in which each pixel has what lay at its place in the picture."""
    brightest = max(looks.values(), key=lambda look: look.on and look.brightness)
    dark = Stroke(start=0, pixels=old.pixels, tint=BLACK, level=0)
    top = [dark] * old.pixels
    for zone in zones.largest_first(looks):
        start, pixels = looks[zone].place or (0, 0)
        share = looks[zone].brightness / max(1, brightest.brightness)
        for first, end, stroke in zones.strokes(looks[zone], start, start + pixels):
            shown = replace(stroke, level=min(1, stroke.level * share))
            top[first:end] = [shown] * len(top[first:end])

    painting: list[Stroke] = []
    at, rows, last = {cell: pixel for pixel, cell in enumerate(old.cells)}, old.height, None
    new_rows = new.height
    for pixel, cell in enumerate(new.cells):
        y, x = divmod(cell, new.width)
        x, y = int((x + 0.5) * old.width / new.width), int((y + 0.5) * rows / new_rows)
        source = at.get(y * old.width + x)
        stroke = dark if source is None else top[source]
        if source is not None and len(stroke.colors) > 1:  # the one pixel of the gradient
            painting.append(replace(stroke, start=stroke.start + pixel - source, clip=(pixel, 1)))
        elif stroke is last:
            painting[-1] = replace(painting[-1], pixels=painting[-1].pixels + 1)
        else:
            painting.append(replace(stroke, start=pixel, pixels=1, clip=None))
        last = stroke
    return replace(
        brightest, on=True, effect=PAINTING, painting=tuple(painting), place=(0, new.pixels)
    )
