"""Alerts and pictures, and what all overlays share. They leave the looks beneath untouched."""

import math
from collections.abc import Iterator
from dataclasses import replace

from edge_agent.checks import fold
from edge_agent.errors import Cause, CommandError
from edge_agent.lights.look import NO_EFFECT, Look
from edge_agent.lights.offer import Offer, need_effect, needs_matrix
from edge_agent.lights.payloads import Values
from edge_agent.lights.reading import look_of
from edge_agent.lights.restyle import restyle
from edge_agent.lights.state import Overlay, StripState
from edge_agent.model.grid import Grid

MAX_OVERLAYS = 32
MAX_IMAGE_BYTES = 1 << 20
_LEAST_HELD_S = 4  # a message with no end shows for this long before the next takes over
PATTERNS = ("pulse", "blink", "solid")

# Alerts have 0 to 100. Images, bars and messages lie under them, and a flash over them.
PRIORITY = {"image": -4, "progress": -3, "standing message": -2, "message": -1, "flash": 101}


def alert(offer: Offer, state: StripState, light: str, values: Values, now: float) -> StripState:
    known = [*PATTERNS, NO_EFFECT, *offer.controls, *offer.unfit]
    name = need_effect(values.get("effect", "pulse"), known)
    name = "pulse" if name in offer.unfit else name  # the alert may be for a group of lights
    effect = NO_EFFECT if name in PATTERNS else name
    overlay = Overlay(
        id=values.get("id", "alert"),
        light=light,
        kind="pulse" if name == "pulse" else "blink" if name == "blink" else "solid",
        priority=values.get("priority", 50),
        start=_start(state, values, now),
        end=end_of(now, values.get("duration", 5)),
        look=restyle(offer, Look(on=True), {"color": (255, 0, 0), **values, "effect": effect}),
    )
    return put(state, overlay, now)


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
        priority=PRIORITY["flash"],
        start=now,
        end=now + values["flash"],
        # A blink starts dark when `on` is false, so that it shows at once on a lit strip.
        look=replace(look, on=bool(tint) or not showing.on),
    )
    return put(state, overlay, now)


def identify(offer: Offer, state: StripState, light: str, _: Values, now: float) -> StripState:
    white = {"flash": 3, "color": (255, 255, 255), "brightness": 255}
    return flash(offer, state, light, white, now)


def image(offer: Offer, state: StripState, light: str, values: Values, now: float) -> StripState:
    grid = screen(offer, light, "an image")
    frames = values["frames"]
    size = grid.width * grid.height * 3
    for index, frame in enumerate(frames):
        if len(frame) != size:
            raise CommandError(
                f"frames[{index}]: has {len(frame)} bytes, but {grid.width} x {grid.height} "
                f"pixels of red, green and blue are {size}"
            )
    if len(frames) * size > MAX_IMAGE_BYTES:
        most = MAX_IMAGE_BYTES // size
        message = f"this matrix takes at most {most} frames"
        raise CommandError(Cause(message, "count", least=1, most=most).at("frames"))
    overlay = Overlay(
        id="image",
        light=light,
        kind="image",
        priority=PRIORITY["image"],
        start=now,
        end=end_of(now, values.get("duration", 10)),
        look=Look(brightness=values.get("brightness", look_of(offer, state, light).brightness)),
        frames=frames,
        delays_s=delays_of(frames, values),
    )
    return put(state, overlay, now)


def delays_of(frames: tuple[bytes, ...], values: Values) -> tuple[float, ...]:
    delays_ms = values.get("delays_ms", [100] * len(frames))
    if len(delays_ms) != len(frames):
        raise CommandError(f"delays_ms: give one for each of the {len(frames)} frames")
    return tuple(delay / 1000 for delay in delays_ms)


def dismiss(offer: Offer, state: StripState, light: str, values: Values, now: float) -> StripState:
    def ends(overlay: Overlay) -> bool:
        names = (fold(overlay.id), "message" if overlay.kind == "message" else None)
        named = "id" not in values or fold(values["id"]) in names
        return named and light in (overlay.light, offer.strip.id)

    return with_overlays(state, [each for each in state.overlays if not ends(each)], now)


def turn_off(offer: Offer, state: StripState, light: str) -> StripState:
    """Turning a light off takes its picture, messages and held bar with it. Alerts stay."""

    def ends(overlay: Overlay) -> bool:
        held_bar = overlay.kind == "progress" and overlay.end == math.inf
        is_its = light in (overlay.light, offer.strip.id)
        return is_its and (held_bar or overlay.kind in ("image", "message"))

    return replace(state, overlays=tuple(each for each in state.overlays if not ends(each)))


def fits(offer: Offer, overlay: Overlay) -> bool:
    """Whether it can still be drawn after the strip's shape, effects or palettes have changed."""
    grid = offer.strip.grid
    if overlay.kind == "message":
        return grid is not None and all(len(f) <= grid.height**2 * 3 for f in overlay.frames)
    if overlay.kind == "image":
        return grid is not None and all(
            len(frame) == grid.width * grid.height * 3 for frame in overlay.frames
        )
    return overlay.light in offer.lights and offer.fit_look(overlay.look) == overlay.look


def screen(offer: Offer, light: str, what: str) -> Grid:
    """The grid to show `what` on. Refuses a light that is not a whole matrix."""
    if not offer.strip.grid:
        raise needs_matrix(what)
    if light != offer.strip.id:
        raise CommandError(
            Cause(f'{what} needs the whole matrix; send it to "{offer.strip.id}"', "needs_matrix")
        )
    return offer.strip.grid


def _start(state: StripState, values: Values, now: float) -> float:
    """Joined alerts begin at their epoch, and so pulse in step."""
    join = values.get("join")
    return min(now, join.epoch - state.wall_s) if join else now


def end_of(now: float, duration_s: float) -> float:
    """A duration of 0 holds an overlay until it is dismissed."""
    return now + duration_s if duration_s else math.inf


def put(state: StripState, new: Overlay, now: float) -> StripState:
    """Adds an overlay, in place of any with its id on its light."""
    kept = []
    for old in state.overlays:
        if (fold(old.id), old.light) != (fold(new.id), new.light):
            kept.append(old)
        elif (old.kind, old.look.effect) == (new.kind, new.look.effect) and not new.frames:
            new = replace(new, start=old.start)  # renewed, so it carries on without a jump
    return with_overlays(state, [*kept, new], now)


def with_overlays(state: StripState, overlays: list[Overlay], now: float) -> StripState:
    """When there are too many, the least urgent gives way: among equals, the newest."""
    if len(overlays) > MAX_OVERLAYS:
        least = min(reversed(overlays), key=lambda each: each.priority)
        if least is overlays[-1]:
            message = f"a strip holds at most {MAX_OVERLAYS} overlays and waiting messages"
            raise CommandError(Cause(f"{message}; dismiss some", "full", most=MAX_OVERLAYS))
        overlays = [each for each in overlays if each is not least]
    return replace(state, overlays=tuple(_queued(overlays, now)))


def waits_its_turn(overlay: Overlay) -> bool:
    return overlay.priority == PRIORITY["message"]


def _queued(overlays: list[Overlay], now: float) -> Iterator[Overlay]:
    """Each message starts when the one before it ends. One that is held ends with the next."""
    messages = [each for each in overlays if waits_its_turn(each)]
    free_at = None
    for each in overlays:
        if waits_its_turn(each):
            start = min(each.start, now) if free_at is None else free_at
            length_s = each.end - each.start
            if length_s == math.inf and each is not messages[-1]:
                length_s = max(now - start, _LEAST_HELD_S)
            free_at = start + length_s
            each = replace(each, start=start, end=free_at)
        yield each
