"""Finds a strip's colour order: lights one byte of each pixel at a time, and asks what shows."""

import contextlib
from collections.abc import Callable, Sequence
from dataclasses import replace

import click
import numpy as np

from edge_agent.cli import report
from edge_agent.cli.lighting import lighting
from edge_agent.cli.setup.session import Session, complain
from edge_agent.cli.setup.strip import chosen_strip
from edge_agent.errors import OutputError
from edge_agent.model.config import StripConfig
from edge_agent.wire.pixel_format import UNUSED

_COLORS = {"R": "red", "G": "green", "B": "blue", "W": "white", "C": "cold"}
_LEVEL = 64  # bright enough to see, dim enough to tell the colour
_ADVICE = {
    "dark": (
        "Check that the strip has power, that its ground is joined to the Pi's, and that the data "
        "wire goes from the right header pin to the end marked DIN (the arrows point away from it)."
    ),
    "mixed": (
        "A repeating pattern of colours means the wrong chip: an RGBW strip set up as RGB, or the "
        "reverse. Flicker or random colours mean a missing level shifter or a loose ground."
    ),
}


def find_order(session: Session) -> None:
    report.heading("Colour order")
    index = chosen_strip(session)
    strips = session.config().strips
    strip = strips[index]
    if strip.split:
        report.say("Run `sudo pixelwire test`, and give an output its own `order` if it needs one.")
        return
    if not strip.pins:
        on_board = "Set the order on the board itself."
        report.say(on_board if strip.host else "A simulated strip has none to find.")
        return
    if not click.confirm("Light the strip, to see which colour is which?", default=True):
        return
    order = None
    with session.service.paused() if session.service else contextlib.nullcontext():
        try:
            order = _look(strip, strips)
        except OutputError as error:
            complain(str(error))
    if order is None:
        report.say(f"Keeping {strip.order}. To try again: sudo pixelwire setup --only order")
        return
    report.say(f"The order is {order}.")
    if order != strip.order:
        session.set(("strips", index), {"order": order})
        session.save()


def _look(strip: StripConfig, strips: Sequence[StripConfig]) -> str | None:
    size = len(strip.order)
    if strip.order.count("W") > 1 or UNUSED in strip.order:
        # A frame can't light an unused byte, or one of several whites, by itself. So treat each
        # byte as a pixel.
        plain = replace(strip, order="W", pixels=strip.pixels * size, skip=(), group=1)
    else:
        plain = strip
    with lighting(plain, [plain if each is strip else each for each in strips]) as show:

        def light(place: int) -> None:
            on_wire = np.zeros((strip.chain.pixels, size), np.uint8)
            on_wire[:, place] = _LEVEL
            show(plain.format.unpack(strip.chain.spread(on_wire).reshape(plain.pixels, -1)))

        return _ask_until_known(light, strip)


def _ask_until_known(light: Callable[[int], None], strip: StripConfig) -> str | None:
    names = _COLORS | ({"W": "warm"} if strip.format.whites == 2 else {})
    letters = {names[letter]: letter for letter in strip.format.channels}
    order, left = "", strip.order
    while len(set(left)) > 1 or not order.strip(UNUSED):  # a dead strip must not pass for known
        light(len(order))
        answer = _answer("And now" if order else "Which colour shows", [*letters, *_ADVICE])
        letter = UNUSED if answer == "dark" else letters.get(answer)
        if letter and letter in left:
            order, left = order + letter, left.replace(letter, "", 1)
            continue
        repeated = f"It was {answer} before too, so the strip took no new frame. {_ADVICE['dark']}"
        complain(_ADVICE.get(answer, repeated))
        if not click.confirm("Try again?", default=True):
            return None
        order, left = "", strip.order
    return order + left


def _answer(question: str, choices: list[str]) -> str:
    while True:
        typed = click.prompt(f"{question} ({', '.join(choices)})").strip().lower()
        if typed and (found := [choice for choice in choices if choice.startswith(typed)]):
            return found[0]
        complain("type one of those words, or its first letter")
