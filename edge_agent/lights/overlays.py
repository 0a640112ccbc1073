"""Alerts, bars, messages and pictures: they lie over the looks and leave them untouched."""

import math
from dataclasses import replace

from edge_agent.checks import fold
from edge_agent.errors import CommandError
from edge_agent.lights.group import look_of
from edge_agent.lights.look import NO_EFFECT, Look, pace
from edge_agent.lights.offer import Offer, need
from edge_agent.lights.payloads import Values
from edge_agent.lights.restyle import restyle
from edge_agent.lights.state import Overlay, StripState
from edge_agent.render.grid import Grid

MAX_OVERLAYS = 32
MAX_IMAGE_BYTES = 1 << 20
PATTERNS = ("pulse", "blink", "solid")

# Alerts have 0 to 100. What fills the screen for long lies under them, and a flash over them.
_PRIORITY = {"image": -3, "progress": -2, "message": -1, "flash": 101}


def alert(offer: Offer, state: StripState, light: str, values: Values, now: float) -> StripState:
    name = need("effect", values.get("effect", "pulse"), [*PATTERNS, NO_EFFECT, *offer.tinted])
    effect = NO_EFFECT if name in PATTERNS else name
    overlay = Overlay(
        id=values.get("id", "alert"),
        light=light,
        kind="pulse" if name == "pulse" else "blink" if name == "blink" else "solid",
        priority=values.get("priority", 50),
        start=now,
        end=_end(now, values.get("duration", 5)),
        look=restyle(offer, Look(on=True), {"color": (255, 0, 0), **values, "effect": effect}),
    )
    return _put(state, overlay)


def progress(offer: Offer, state: StripState, light: str, values: Values, now: float) -> StripState:
    overlay = Overlay(
        id="progress",
        light=light,
        kind="progress",
        priority=_PRIORITY["progress"],
        start=now,
        end=_end(now, values.get("duration", 10)),
        look=restyle(offer, Look(on=True), {"color": (0, 255, 0), **values}),
        value=values["value"] / 100,
    )
    return _put(state, overlay)


def flash(offer: Offer, state: StripState, light: str, values: Values, now: float) -> StripState:
    tint: Values = {
        key: values[key] for key in ("brightness", "color", "color_temp") if key in values
    }
    showing = look_of(offer, state, light)
    look = restyle(offer, replace(showing, effect=NO_EFFECT, speed=50), tint)
    overlay = Overlay(
        id="flash",
        light=light,
        kind="blink",
        priority=_PRIORITY["flash"],
        start=now,
        end=now + values["flash"],
        # A blink starts dark when `on` is false, so that it shows at once on a lit strip.
        look=replace(look, on=bool(tint) or not showing.on),
    )
    return _put(state, overlay)


def identify(offer: Offer, state: StripState, light: str, _: Values, now: float) -> StripState:
    white = {"flash": 3, "color": (255, 255, 255), "brightness": 255}
    return flash(offer, state, light, white, now)


def message(offer: Offer, state: StripState, light: str, values: Values, now: float) -> StripState:
    grid = _screen(offer, light, "a message")
    look = restyle(offer, replace(look_of(offer, state, light), speed=50), values)
    columns = offer.text_width(look.text)
    scroll = values.get("scroll", columns > grid.width)
    once_s = (columns + grid.width) / (scroll_rate(grid) * pace(look.speed))
    start = max([now, *(each.end for each in state.overlays if each.kind == "message")])
    overlay = Overlay(
        id="message",
        light=light,
        kind="message",
        priority=_PRIORITY["message"],
        start=start,
        end=start + (once_s if scroll else values.get("duration", 4)) * values.get("repeat", 1),
        look=replace(look, effect=NO_EFFECT),
        scroll=scroll,
    )
    return _with(state, (*state.overlays, overlay))


def scroll_rate(grid: Grid) -> float:
    """Columns a second at speed 50: about four letters, whatever their size."""
    return 20 * max(1, grid.height // 8)


def image(offer: Offer, state: StripState, light: str, values: Values, now: float) -> StripState:
    grid = _screen(offer, light, "an image")
    frames = values["frames"]
    size = grid.width * grid.height * 3
    for index, frame in enumerate(frames):
        if len(frame) != size:
            raise CommandError(
                f"frames[{index}]: has {len(frame)} bytes, but {grid.width} x {grid.height} "
                f"pixels of red, green and blue are {size}"
            )
    if len(frames) * size > MAX_IMAGE_BYTES:
        raise CommandError(f"frames: this matrix takes at most {MAX_IMAGE_BYTES // size} frames")
    delays_ms = values.get("delays_ms", [100] * len(frames))
    if len(delays_ms) != len(frames):
        raise CommandError(f"delays_ms: give one for each of the {len(frames)} frames")
    overlay = Overlay(
        id="image",
        light=light,
        kind="image",
        priority=_PRIORITY["image"],
        start=now,
        end=_end(now, values.get("duration", 10)),
        look=Look(brightness=values.get("brightness", look_of(offer, state, light).brightness)),
        frames=frames,
        delays_s=tuple(delay / 1000 for delay in delays_ms),
    )
    return _put(state, overlay)


def dismiss(offer: Offer, state: StripState, light: str, values: Values, _now: float) -> StripState:
    def ends(overlay: Overlay) -> bool:
        named = fold(values.get("id", overlay.id)) == fold(overlay.id)
        return named and light in (overlay.light, offer.strip.id)

    return replace(state, overlays=tuple(each for each in state.overlays if not ends(each)))


def clear_screen(state: StripState) -> StripState:
    """Turning a matrix off takes its picture and messages with it. Alerts are meant to stay."""
    kept = tuple(each for each in state.overlays if each.kind not in ("image", "message"))
    return replace(state, overlays=kept)


def _screen(offer: Offer, light: str, what: str) -> Grid:
    if not offer.strip.grid:
        raise CommandError(f"{what} needs a strip with a matrix or a map in its config")
    if light != offer.strip.id:
        raise CommandError(f'{what} needs the whole matrix; send it to "{offer.strip.id}"')
    return offer.strip.grid


def _end(now: float, duration_s: float) -> float:
    return now + duration_s if duration_s else math.inf


def _put(state: StripState, new: Overlay) -> StripState:
    kept = []
    for old in state.overlays:
        if (fold(old.id), old.light) != (fold(new.id), new.light):
            kept.append(old)
        elif (old.kind, old.look.effect) == (new.kind, new.look.effect) and not new.frames:
            new = replace(new, start=old.start)  # renewed, so it carries on without a jump
    return _with(state, (*kept, new))


def _with(state: StripState, overlays: tuple[Overlay, ...]) -> StripState:
    if len(overlays) > MAX_OVERLAYS:
        raise CommandError(
            f"a strip holds at most {MAX_OVERLAYS} overlays and waiting messages; dismiss some"
        )
    return replace(state, overlays=overlays)
