"""`pixelwire chips`"""

import math
from pathlib import Path

import click
import voluptuous as vol
from rich.console import Console
from rich.table import Table
from rich.text import Text

from edge_agent.config.chips import chip_name
from edge_agent.config.loader import load_config
from edge_agent.errors import PixelwireError
from edge_agent.model.config import outputs_of
from edge_agent.outputs.boards import BOARDS, Board, find_pi
from edge_agent.wire.chips import ALL_CHIPS, FIGURES, Chip, ClockedChip, Leds, Window
from edge_agent.wire.solver import solve_pio, solve_spi, solve_ws281x
from edge_agent.wire.waveform import Waveform, reset_s

_CHART_COLUMNS = 56
_LABEL_COLUMNS = 8
_FIGURE_NAMES = {
    "order": "the order",
    "ma_per_channel": "the current",
    "idle_ma": "the idle current",
    "reset_us": "the reset",
}


@click.command("chips")
@click.argument("name", metavar="[CHIP]", required=False)
@click.option(
    "--board",
    "family",
    type=click.Choice(list(BOARDS), case_sensitive=False),
    help="pi1 stands for Pi 2 too, pi3 for the Zeros.  [default: this Pi, else pi4]",
)
@click.option(
    "--config",
    "config_path",
    type=click.Path(path_type=Path, readable=False),
    metavar="FILE",
    help="Include the chips that this config file describes.",
)
def command(name: str | None, family: str | None, config_path: Path | None) -> None:
    """List the chips, or draw one's waveform against its datasheet."""
    pi = find_pi()
    board = BOARDS[family] if family else pi.board if pi else BOARDS["pi4"]
    known = dict(ALL_CHIPS)
    if config_path:
        used = (output.chip for output in outputs_of(load_config(config_path).strips))
        known |= {chip.name: chip for chip in used if isinstance(chip, Chip | ClockedChip)}
    console = Console(highlight=False, markup=False, emoji=False)
    if name is None:
        _list(console, list(known.values()), board)
        return
    try:
        chip = known[chip_name(name, known)]
    except vol.Invalid as error:
        raise PixelwireError(error.msg) from None
    _describe(console, chip, board)


def _waveforms(chip: Chip, board: Board) -> dict[str, Waveform]:
    found = {"SPI": solve_spi(chip, board.spi_source_hz)}
    if board.oscillator_hz:
        found["PWM, PCM"] = solve_ws281x((chip,), board.oscillator_hz)
    if board.pio:
        found["PIO"] = solve_pio(frozenset([chip]))
    return found


def _margin(margin_ns: float) -> Text:
    if margin_ns < 0:
        return Text(f"{-margin_ns:.0f} ns out", style="red")
    return Text(f"{margin_ns:.0f} ns in", style="green")


def _margins(chip: Chip, board: Board) -> list[Text]:
    mark = "*" if "t0h_ns" in chip.unverified else " "
    return [_margin(each.margin_ns(chip)) + mark for each in _waveforms(chip, board).values()]


def _table(first: str, *others: str) -> Table:
    table = Table(first, box=None, pad_edge=False)
    for heading in others:
        table.add_column(heading, justify="right")
    return table


def _list(console: Console, listed: list[Leds], board: Board) -> None:
    timed = next(chip for chip in listed if isinstance(chip, Chip))
    table = _table("chip", "order", "volts", "mA a colour", "idle mA", *_waveforms(timed, board))
    for chip in listed:
        shown = {
            figure: f"{getattr(chip, figure):{form}}{'*' if figure in chip.unverified else ' '}"
            for figure, form in (("order", ""), ("ma_per_channel", "g"), ("idle_ma", "g"))
        }
        table.add_row(
            chip.name,
            shown["order"],
            f"{chip.voltage:g}",
            shown["ma_per_channel"],
            shown["idle_ma"],
            *(_margins(chip, board) if isinstance(chip, Chip) else ["clocked "]),
        )
    console.print(table)
    console.print(
        f"\nin, out: how far the tightest time lies inside or outside the datasheet's\n"
        f"window, on {board.name}. `pixelwire chips CHIP` draws it.\n"
        "* not verified against the maker's datasheet"
    )


def _framing(chip: Leds) -> str:
    if isinstance(chip, ClockedChip):
        return f"clock of up to {chip.most_hz / 1e6:g} MHz ({chip.clock_hz / 1e6:g} MHz sent)"
    assert isinstance(chip, Chip)
    return f"reset of {chip.reset_us:g} us or more ({reset_s(chip) * 1e6:.0f} us sent)"


def _describe(console: Console, chip: Leds, board: Board) -> None:
    console.print(f"{chip.name}: {chip.part}", style="bold")
    console.print(
        f"{chip.order}, {chip.voltage:g} V, {chip.ma_per_channel:g} mA a colour, "
        f"{chip.idle_ma:g} mA idle, {_framing(chip)}"
    )
    if chip.unverified:
        names = {_FIGURE_NAMES.get(figure, "the timing") for figure in chip.unverified}
        which = "all figures" if chip.unverified >= set(FIGURES) else ", ".join(sorted(names))
        console.print(f"Not verified against the maker's datasheet: {which}", style="yellow")
    if not isinstance(chip, Chip):
        return
    console.print("Below each bit, a bar shows where the datasheet lets that high or low end.")
    for kind, waveform in _waveforms(chip, board).items():
        console.print(
            f"\n{kind} on {board.name}: {waveform.clock_hz / 1e6:.3f} MHz, "
            f"0 is {waveform.pattern(0)} and 1 is {waveform.pattern(1)}",
            style="bold",
        )
        for line in _chart(chip, waveform, plain=not console.encoding.startswith("utf")):
            console.print(line, no_wrap=True, crop=True)
        table = _table("", "sent, ns", "datasheet, ns", "margin")
        for figure, margin_ns in waveform.margins_ns(chip).items():
            if (window := chip.windows[figure]) != Window():
                time_ns = waveform.times_ns[figure]
                table.add_row(figure, f"{time_ns:.0f}", str(window), _margin(margin_ns))
        console.print()
        console.print(table)


def _chart(chip: Chip, waveform: Waveform, *, plain: bool) -> list[Text]:
    """For a 0 and a 1: the line, and below each edge the window in which it must come."""
    column_ns = math.ceil(waveform.bit_ns * 1.2 / _CHART_COLUMNS / 5) * 5
    times, margins = waveform.times_ns, waveform.margins_ns(chip)
    indent = " " * _LABEL_COLUMNS
    rise = round(waveform.bit_ns / column_ns)
    lines = []
    for bit in (0, 1):
        high, low = f"T{bit}H", f"T{bit}L"
        fall = round(times[high] / column_ns)
        rest = "─" * (_CHART_COLUMNS - rise)
        upper = f"┌{'─' * (fall - 1)}┐{' ' * (rise - fall - 1)}┌{rest}"
        lower = f"┘{' ' * (fall - 1)}└{'─' * (rise - fall - 1)}┘"
        lines += [Text(f"{bit:<{_LABEL_COLUMNS}}{upper}"), Text(indent + lower)]
        for figure, start_ns in ((high, 0), (low, times[high])):
            window = chip.windows[figure]
            first = min(round((start_ns + window.least) / column_ns), _CHART_COLUMNS - 1)
            last = round(min((start_ns + window.most) / column_ns, _CHART_COLUMNS + 1))
            bar = ("├" + "─" * (last - first - 1) + "┤")[: _CHART_COLUMNS - first + 1]
            style = "red" if margins[figure] < 0 else "green"
            lines.append(Text(f"  {figure:<{_LABEL_COLUMNS - 2}}{' ' * first}{bar}", style=style))
    ticks = range(0, _CHART_COLUMNS, 10)
    axis = "".join(f"{tick * column_ns:<10}" for tick in ticks)
    lines.append(Text(f"{'ns':<{_LABEL_COLUMNS}}{axis}".rstrip(), style="dim"))
    if plain:
        for line in lines:
            line.plain = line.plain.translate(str.maketrans("┌┐└┘─├┤", "++++-[]"))
    return lines
