"""Asks for a strip's name, chip, pin, length and power supply."""

import math
import re
from dataclasses import replace
from functools import partial

import click
import voluptuous as vol

from edge_agent import checks
from edge_agent.cli import report
from edge_agent.cli.setup.board import set_up_board
from edge_agent.cli.setup.session import Session, complain
from edge_agent.config import chips, names
from edge_agent.config.strips import MAX_PIXELS
from edge_agent.config.transport import OF_A_BOARD
from edge_agent.errors import ConfigError, OutputError
from edge_agent.host.configfile import Value
from edge_agent.host.diagnosis import SUPPLY_SHARE
from edge_agent.model.config import StripConfig
from edge_agent.model.current import least_limit_ma, worst_case_ma
from edge_agent.outputs.plan import plan
from edge_agent.wire.chips import ALL_CHIPS, CHIPS, ON_A_BOARD, ClockedChip, Leds
from edge_agent.wire.pins import HEADER_GPIOS, SPI_COMPANIONS, describe

STRIP_FLAGS = ("name", "chip", "gpio", "pixels", "supply_amps", "order", "output", "board")


def chosen_strip(session: Session) -> int:
    """The place in the config of the strip that this run is about."""
    if session.strip_index is None:
        ids = [strip.id for strip in session.config().strips]
        session.strip_index = 0
        if len(ids) > 1 or "strip" in session.flags:
            usual = ids[0]
            if session.unattended and "strip" not in session.flags:
                raise click.UsageError(f"name a strip with --strip: {', '.join(ids)}")
            question = f"Which strip ({', '.join(ids)})"
            chosen = session.ask("strip", question, checks.choice("strip", ids), usual)
            session.strip_index = ids.index(chosen)
    return session.strip_index


def set_up_strip(session: Session) -> None:
    if session.unattended and not session.is_new and not session.flags.keys() & set(STRIP_FLAGS):
        return None
    report.heading("Strip")
    index = chosen_strip(session)
    if (strip := session.config().strips[index]).split:
        advice = f"{strip.name} has `outputs`, so change it in {session.path}"
        if session.unattended:
            raise click.UsageError(advice)
        return report.say(f"{advice}.")
    return _set_up_output(session, index)


def _set_up_output(session: Session, index: int) -> None:
    saved = answers = session.config().strips[index]
    output = session.flags.get("output", "auto" if "gpio" in session.flags else saved.output)
    if "board" in session.flags or output == "ddp":
        return set_up_board(session, index)
    if saved.host:  # it moves to a pin, where it needs a chip and a limit
        chip = ALL_CHIPS.get(saved.chip.name, CHIPS["ws2812b"])
        answers = replace(saved, output=output, chip=chip, order=chip.order, max_current_ma=2000)
    if not session.machine.pi and saved.output != "simulator" and "output" not in session.flags:
        if not _simulates(session):
            return set_up_board(session, index)
        answers = replace(saved, output="simulator")
    known = not session.is_new
    while True:
        answers, known = _questions(session, answers, known), True
        if answers.chip is ON_A_BOARD:
            return set_up_board(
                session, index, answers.name if answers.name != saved.name else None
            )
        values = _changes(saved, answers, session.is_new)
        try:
            strips = session.tried(("strips", index), values).strips
            warning = plan(strips[index], strips, session.machine.pi).timing_warning
        except (ConfigError, OutputError) as error:
            if session.unattended:
                raise
            complain(str(error).removeprefix(f"strips[{index}]").lstrip(".: "))
            session.forget(*STRIP_FLAGS)
            answers = replace(answers, order=answers.chip.order) if "order" in values else answers
        else:
            session.set(("strips", index), values)
            if warning:
                report.say(f"{warning}.", click.style("Note: ", fg="yellow"), 6)
            return None


def _simulates(session: Session) -> bool:
    if session.unattended:
        raise OutputError(
            "this is not a Raspberry Pi; to try Pixelwire, add --output simulator, "
            "or --board with the address of a WLED"
        )
    question = "This is not a Raspberry Pi. Simulate a strip? (No asks for a WLED board)"
    return click.confirm(question, default=True)


def _questions(session: Session, strip: StripConfig, known: bool) -> StripConfig:
    def hint(flag: str, text: str) -> None:
        if not session.unattended and flag not in session.flags:
            click.echo()
            report.say(text)

    strip = replace(strip, output=session.flags.get("output", strip.output))
    name = session.ask("name", "Name in Home Assistant", names.name, strip.name)

    hint(
        "chip",
        f"The chip is named on the reel or in the shop's listing: {', '.join(ALL_CHIPS)}. "
        "For a strip on a WLED board, answer wled.",
    )
    usual = strip.chip.name if known or not session.unattended else None
    chip = session.ask("chip", "Chip", partial(_chip, strip.chip), usual)
    order = session.flags.get("order", strip.order if chip == strip.chip else chip.order)
    strip = replace(strip, name=name, chip=chip, order=order.upper())
    if chip is ON_A_BOARD:
        return strip

    if strip.output != "simulator":
        pins = [f"{pin} ({at})" for pin, at in HEADER_GPIOS.items() if _fits(session, strip, pin)]
        hint(
            "gpio",
            "GPIO 10, which is pin 19 on the header, has the best timing and needs no root. "
            f"On this board, as GPIO (header pin): {', '.join(pins)}.",
        )
        gpio = session.ask(
            "gpio", "GPIO of the data wire", partial(_pin, session, strip), strip.gpio
        )
        strip = replace(strip, gpio=gpio)
        # Header pin 19 is GPIO 10, but GPIO 19 can drive a strip too.
        report.say(f"The data wire goes to header pin {HEADER_GPIOS[gpio]}.")
        if isinstance(chip, ClockedChip):
            report.say(f"The clock wire goes to {describe(SPI_COMPANIONS[gpio][-1])}.")

    if not strip.grid or "pixels" in session.flags:
        hint("pixels", "Count the LEDs; where a chip drives a group of them, count the groups.")
        length = strip.pixels if known else None
        pixels = session.ask("pixels", "Pixels", checks.integer(1, MAX_PIXELS), length)
        strip = replace(strip, pixels=pixels)

    hint(
        "supply_amps",
        f"Full white would draw {math.ceil(worst_case_ma(strip) / 100) / 10:g} A. The strip is "
        f"dimmed to stay under {SUPPLY_SHARE:.0%} of the current on its power supply's label.",
    )
    amperes = f"{strip.max_current_ma / SUPPLY_SHARE / 1000:.6g}"
    given = session.ask("supply_amps", "Amperes of the supply", partial(_supply, strip), amperes)
    if given == float(amperes):
        return strip
    return replace(strip, max_current_ma=round(given * 1000 * SUPPLY_SHARE))


def _chip(present: Leds, answer: str) -> Leds:
    """The present chip may be one that the config describes by its figures."""
    if answer.lower() == "wled":
        return ON_A_BOARD
    return present if answer == present.name else chips.chip(answer)


def _pin(session: Session, strip: StripConfig, answer: str) -> int:
    gpio = chips.gpio(answer)
    try:
        plan(replace(strip, gpio=gpio, pixels=1), (), session.machine.pi)
    except OutputError as error:
        raise vol.Invalid(str(error)) from None
    return gpio


def _fits(session: Session, strip: StripConfig, gpio: int) -> bool:
    try:
        _pin(session, strip, str(gpio))
    except vol.Invalid:
        return False
    return True


def _supply(strip: StripConfig, answer: str) -> float:
    match = re.fullmatch(r"(\d*[.,]?\d+) ?(m?)a?", answer.lower())
    amperes = float(match[1].replace(",", ".")) / (1000 if match[2] else 1) if match else 0
    # The ceiling catches milliamperes typed without their unit.
    if not 0.01 <= amperes <= 200:
        raise vol.Invalid(f"expected up to 200 A, such as 4 or 500mA, not {checks.quote(answer)}")
    if amperes < (least := least_limit_ma(strip) / SUPPLY_SHARE / 1000):
        raise vol.Invalid(
            f"{amperes:g} A is too little: {strip.pixels} pixels need a supply of "
            f"{math.ceil(least * 10) / 10:g} A even for their faintest white"
        )
    return amperes


def _changes(saved: StripConfig, strip: StripConfig, is_new: bool) -> dict[str, Value | None]:
    keys = ("name", "gpio", "pixels", "order", "output", "max_current_ma")
    values = {
        key: getattr(strip, key) for key in keys if getattr(strip, key) != getattr(saved, key)
    }
    if strip.chip != saved.chip:
        values["chip"] = strip.chip.name
    if saved.host:
        values |= dict.fromkeys(OF_A_BOARD) | {"order": strip.order}
    if "name" in values:
        # A renamed strip keeps its id, and with that its entity and its saved state.
        values["id"] = names.slug(strip.name) if is_new else saved.id
    return values
