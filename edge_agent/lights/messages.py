"""Messages wait their turn on a matrix, show, and give the screen back."""

import math
from dataclasses import replace

from edge_agent.checks import fold
from edge_agent.errors import Cause, CommandError
from edge_agent.lights import overlays
from edge_agent.lights.look import NO_EFFECT, pace
from edge_agent.lights.offer import Offer, need
from edge_agent.lights.payloads import Values
from edge_agent.lights.reading import look_of
from edge_agent.lights.restyle import restyle
from edge_agent.lights.state import Overlay, StripState
from edge_agent.model.grid import Grid


def message(offer: Offer, state: StripState, light: str, values: Values, now: float) -> StripState:
    grid = overlays.screen(offer, light, "a message")
    look = restyle(offer, replace(look_of(offer, state, light), speed=50), values)
    frames = _icon(offer, grid, values)
    icon = math.isqrt(len(frames[0]) // 3) + 1 if frames else 0  # its columns, with a gap
    pinned = pinned_columns(grid, icon)
    columns, room = offer.text_width(look.text) + icon - pinned, grid.width - pinned
    scroll = values.get("scroll", columns > room)
    duration_s = values.get("duration", 4) or math.inf
    if scroll and duration_s < math.inf:
        duration_s = (columns + room) / (scroll_rate(grid) * pace(look.speed))
    # One that is held under an id of its own lies beneath the others, and so returns after them.
    stands = "id" in values and duration_s == math.inf
    new = Overlay(
        id=values.get("id", "message"),
        light=light,
        kind="message",
        priority=overlays.PRIORITY["standing message" if stands else "message"],
        start=now,
        end=now + duration_s * values.get("repeat", 1),
        look=replace(look, effect=NO_EFFECT),
        scroll=scroll,
        frames=frames,
        delays_s=overlays.delays_of(frames, values),
    )
    queue = [each for each in state.overlays if each.kind == "message"]
    same = [each for each in queue if "id" in values and fold(each.id) == fold(new.id)]
    if same:
        # It keeps its place. It also keeps its start while it scrolls or others wait for it, so
        # that a value which changes often is read to its end, and holds nothing up.
        old = same[0]
        if old.start <= now and (scroll or not (stands or old is queue[-1])):
            new = replace(new, start=old.start, end=max(now, new.end - now + old.start))
        kept = [new if each is old else each for each in state.overlays]
        if stands:  # the newest is on top
            kept.sort(key=lambda each: each is new)
    else:
        kept = [*state.overlays, new]
    return overlays.with_overlays(state, kept, now)


def _icon(offer: Offer, grid: Grid, values: Values) -> tuple[bytes, ...]:
    frames: tuple[bytes, ...] = values.get("frames", ())
    if "icon" in values:
        if frames:
            raise CommandError(
                Cause("give icon or frames, not both", "not_both", first="icon", second="frames")
            )
        icons = offer.icons()
        return (icons[need("icon", values["icon"], icons)],)
    for index, frame in enumerate(frames):
        side = math.isqrt(len(frames[0]) // 3)
        if len(frame) != side * side * 3 or not 0 < side <= grid.height:
            raise CommandError(
                f"frames[{index}]: has {len(frame)} bytes, but an icon's frames are equal squares "
                f"of red, green and blue, at most {grid.height} pixels high"
            )
    if sum(map(len, frames)) > overlays.MAX_IMAGE_BYTES:
        message = f"may have at most {overlays.MAX_IMAGE_BYTES} bytes in all"
        most = overlays.MAX_IMAGE_BYTES // len(frames[0])
        raise CommandError(Cause(message, "count", least=1, most=most).at("frames"))
    return frames


def pinned_columns(grid: Grid, icon_columns: int) -> int:
    """An icon stays at the left if that leaves the text more room than it takes itself."""
    return icon_columns if grid.width > 2 * icon_columns else 0


def scroll_rate(grid: Grid) -> float:
    """Columns a second at speed 50: about four letters, whatever their size."""
    return 20 * max(1, grid.height // 8)
