"""`pixelwire test`"""

import itertools
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import click
import voluptuous as vol

from edge_agent import checks
from edge_agent.cli import report
from edge_agent.cli.lighting import lighting
from edge_agent.cli.options import config_option
from edge_agent.config.relay import relays_of
from edge_agent.errors import OutputError, PixelwireError
from edge_agent.host.effective import in_effect
from edge_agent.host.machine import Machine
from edge_agent.model.config import StripConfig
from edge_agent.outputs.patterns import Pattern, patterns
from edge_agent.wire.encoder import Frame

_NAMES = ("red", "green", "blue", "white", "cold", "count", "layout", "sweep", "outputs")
_FRAME_S = 1 / 30


def _seconds(_context: click.Context, _option: click.Parameter, value: str | None) -> float | None:
    try:
        return None if value is None else checks.number(0, 86_400)(value)
    except vol.Invalid as error:
        raise click.BadParameter(error.msg) from None


@click.command("test")
@config_option
@click.option("--strip", "wanted", metavar="NAME", help="Only this strip, by name or id.")
@click.option(
    "--pattern",
    "names",
    type=click.Choice(_NAMES, case_sensitive=False),
    multiple=True,
    help="Only this pattern; may be repeated. layout and sweep need a matrix or a map.",
)
@click.option(
    "--seconds",
    callback=_seconds,
    metavar="NUMBER",
    help="How long to show each pattern.  [default: 2 for a colour, else 8]",
)
def command(
    config_path: Path, wanted: str | None, names: tuple[str, ...], seconds: float | None
) -> None:
    """Show colours and a counting pattern, with no broker.

    Strips take turns, stay under their current limit, and are dark afterwards.
    """
    strips = in_effect(Machine(), config_path).config.strips
    shows = [
        (strip, shown)
        for strip in _chosen(strips, wanted)
        if (shown := [each for each in patterns(strip) if not names or each.name in names])
    ]
    if not shows:
        needs = "a `matrix` or a `map`" if names[0] in ("layout", "sweep") else "such LEDs"
        needs = "`outputs`" if names[0] == "outputs" else needs
        raise PixelwireError(f"the pattern {names[0]} needs a strip with {needs}")
    failed = False
    for strip, shown in shows:
        try:
            _test(strip, strips, shown, seconds)
        except OutputError as error:
            click.echo(f"\nError: {strip.name}: {error}", err=True)
            failed = True
    if failed:
        raise SystemExit(1)


def _chosen(strips: Sequence[StripConfig], wanted: str | None) -> Sequence[StripConfig]:
    if wanted is None:
        return strips
    found = [s for s in strips if s.id == wanted]
    found = found or [s for s in strips if checks.fold(wanted) == checks.fold(s.name)]
    if not found:
        raise PixelwireError(checks.unknown("strip", wanted, [s.name for s in strips]))
    return found


def _test(
    strip: StripConfig, strips: Sequence[StripConfig], shown: list[Pattern], seconds: float | None
) -> None:
    simulated = strip.output == "simulator"
    where = "simulated" if simulated else f"on {', '.join(w.place for w in strip.wires)}"
    report.heading(f"{strip.name}: {strip.pixels} x {strip.chip.name}, {where}")
    with lighting(strip, strips) as show:
        for pattern in shown:
            report.say(pattern.expected, f"  {pattern.name:<9}", 11)
            _play(show, pattern, pattern.seconds if seconds is None else seconds)
    if not simulated:
        click.echo("\nIf you saw something else:")
        for seen, remedy in _remedies(strip, {pattern.name for pattern in shown}):
            report.say(remedy, f"  {seen:<26}", 28)


def _play(show: Callable[[Frame], None], pattern: Pattern, seconds: float) -> None:
    if seconds:
        show(pattern.draw(0))  # it may wait for a relay, which must not shorten the pattern
    start, done = time.monotonic(), 0.0
    while done < 1:
        now = time.monotonic()
        done = min(1, (now - start) / seconds) if seconds else 1
        show(pattern.draw(done))
        time.sleep(max(0, now + _FRAME_S - time.monotonic()))


def _remedies(strip: StripConfig, shown: set[str]) -> Iterator[tuple[str, str]]:
    yield "nothing, or flicker", "run `pixelwire doctor`, and check the wiring"
    if any(map(relays_of, strip.wires)):
        yield "power only while dark", "change the relay's `active_low`"
    if strip.split and any(wire.order != strip.order for wire in strip.wires):
        yield "one output's colours off", "swap those letters in its `order`"
    elif shown >= {"red", "green", "blue"}:
        for seen in list(itertools.permutations(["red", "green", "blue"]))[1:]:
            letters = "".join(color[0] for color in seen).upper()
            order = strip.order.translate(str.maketrans("RGB", letters))
            yield ", ".join(seen), f"set `order: {order}`"
        yield "stripes of mixed colours", "`chip` is RGB and the strip RGBW, or the reverse"
    if "count" in shown:
        yield "no red pixel at the end", "correct `pixels`"
    if shown & {"layout", "sweep"}:
        yield "a turned or torn picture", "correct the `matrix` or `map`"
