"""The figures in the hardware pages are the code's. A failure prints the table to put there."""

import math
from dataclasses import replace
from pathlib import Path

import pytest

from edge_agent.host.diagnosis import SUPPLY_SHARE
from edge_agent.model.config import StripConfig
from edge_agent.model.current import worst_case_ma
from edge_agent.outputs.boards import BOARDS, DEFAULT_BUFSIZ, Pi
from edge_agent.outputs.plan import LONGEST_TRANSFER, peripheral_of, plan
from edge_agent.outputs.spi import longest_spi_strip
from edge_agent.outputs.ws281x import WS281X_MOST_PIXELS
from edge_agent.wire.chips import CHIPS, Window
from edge_agent.wire.encoder import reset_bytes
from edge_agent.wire.pins import HEADER_PINS, PWM_CHANNELS, SPI_COMPANIONS
from edge_agent.wire.solver import solve_spi, solve_ws281x

DOCS = Path(__file__).parents[3] / "docs"
PI3, PI4, PI5 = (BOARDS[family] for family in ("pi3", "pi4", "pi5"))


def strip(chip, pixels=1):
    return StripConfig(id="a", name="A", chip=chip, pixels=pixels, order=chip.order)


def planned(strip, board):
    return plan(strip, [strip], Pi(board=board, model="", revision=0xC03114, bufsiz=65536))


def code(lines):
    return ", ".join(f"`{line}`" for line in lines) or "none"


def marked(chip, figure):
    value = getattr(chip, figure)
    if value == Window():
        return "any"
    text = str(value) if isinstance(value, str | Window) else f"{value:g}"
    return text.replace(" or more", "+") + "†" * (figure in chip.unverified)


def chip_power():
    for name, chip in CHIPS.items():
        figures = ("order", "voltage", "ma_per_channel", "idle_ma")
        yield f"`{name}`", chip.part, *(marked(chip, figure) for figure in figures)


def chip_timing():
    for name, chip in CHIPS.items():
        figures = ("t0h_ns", "t0l_ns", "t1h_ns", "t1l_ns", "period_ns", "reset_us")
        yield f"`{name}`", *(marked(chip, figure) for figure in figures)


def chip_margins():
    for name, chip in CHIPS.items():
        spi = [solve_spi(chip, board.spi_source_hz) for board in (PI3, PI4, PI5)]
        library = [solve_ws281x((chip,), board.oscillator_hz) for board in (PI3, PI4)]
        margins = [min(each.margin_ns(chip) for each in pins) for pins in (spi, library)]
        yield f"`{name}`", *(f"{ns:.0f}" if ns >= 0 else f"**{-ns:.0f} out**" for ns in margins)


def boards():
    for board in BOARDS.values():
        library = "12, 13, 18, 19, 21" if board.oscillator_hz else "none"
        yield board.name, ", ".join(map(str, board.buses)), library, code(board.core_lines)


def spi_pins():
    for gpio, others in SPI_COMPANIONS.items():
        lines = [code(board.buses[gpio].config_lines) for board in (PI4, PI5)]
        yield gpio, HEADER_PINS[gpio], *lines, ", ".join(map(str, others))


def library_pins():
    for gpio in sorted(gpio for gpio in HEADER_PINS if peripheral_of(gpio) != "spi"):
        block = f"PWM channel {PWM_CHANNELS[gpio]}" if gpio in PWM_CHANNELS else "PCM"
        yield gpio, HEADER_PINS[gpio], block, WS281X_MOST_PIXELS[peripheral_of(gpio)]


def longest_strips():
    for name, chip in CHIPS.items():
        longest = [
            min(longest_spi_strip(chip, board, size) for board in BOARDS.values())
            for size in (DEFAULT_BUFSIZ, LONGEST_TRANSFER)
        ]

        def keeps_up(pixels, fps, chip=chip):
            return all(planned(strip(chip, pixels), b).frame_s <= 1 / fps for b in BOARDS.values())

        smooth = [next(n for n in range(1500, 0, -10) if keeps_up(n, fps)) for fps in (60, 30)]
        yield f"`{name}`", *longest, *smooth


def supplies():
    for name, chip in CHIPS.items():
        one = strip(chip)
        pixel_ma = worst_case_ma(one)
        amperes = [
            math.ceil(round(worst_case_ma(replace(one, pixels=pixels)) / SUPPLY_SHARE / 100, 6))
            / 10
            for pixels in (60, 300)
        ]
        yield (
            f"`{name}`",
            f"{pixel_ma:g}" + "†" * ("ma_per_channel" in chip.unverified),
            *(f"{each:.1f}" for each in amperes),
        )


def analyser_readings():
    chip = CHIPS["ws2812b"]
    for board in (PI3, PI4, PI5):
        waveform = planned(strip(chip, 8), board).waveform
        times = [f"{waveform.times_ns[figure]:.0f}" for figure in ("T0H", "T1H", "bit period")]
        low_us = reset_bytes(chip, waveform) * 8 * waveform.slot_ns / 1000
        yield board.name, f"{waveform.clock_hz / 1e6:.3f}", *times, f"{low_us:.0f}"


TABLES = {
    "chips.md": (chip_power, chip_timing, chip_margins),
    "boards.md": (boards, spi_pins, library_pins, longest_strips),
    "wiring.md": (supplies, analyser_readings),
}


def markdown(rows):
    """Chips that have the same figures share a row."""
    names = {}
    for name, *figures in rows():
        names.setdefault(tuple(map(str, figures)), []).append(str(name))
    return "".join(f"| {', '.join(each)} | {' | '.join(row)} |\n" for row, each in names.items())


@pytest.mark.parametrize(("page", "rows"), [(p, t) for p, tables in TABLES.items() for t in tables])
def test_a_table_has_the_codes_figures_and_no_other_row(page, rows):
    table = markdown(rows)
    if f"---|\n{table}\n" not in (DOCS / page).read_text():
        pytest.fail(f"docs/{page} should have these rows:\n{table}", pytrace=False)
