"""Pictures that show whether a strip is wired and described correctly."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from edge_agent.model.config import StripConfig, supplies_of
from edge_agent.model.current import current_ma, ma_per_step
from edge_agent.model.grid import Grid
from edge_agent.wire.encoder import Frame
from edge_agent.wire.pixel_format import COLD, COLUMNS, WHITE

_RED, _GREEN, _BLUE = (255, 0, 0), (0, 255, 0), (0, 0, 255)
_YELLOW, _WHITE, _DIM = (255, 160, 0), (255, 255, 255), (16, 16, 16)
# What stands for each colour on a strip of whites alone, and the words for it.
_SHADES = {_RED: 255, _WHITE: 255, _GREEN: 64, _BLUE: 64, _DIM: 8}
_WORDS = dict.fromkeys(("red", "white"), "bright white") | {"yellow": "dark"}
_WORDS |= dict.fromkeys(("green", "blue"), "soft white")


@dataclass(frozen=True)
class Pattern:
    name: str
    expected: str  # what someone looking at the strip should see
    draw: Callable[[float], Frame]  # from how much of its time has passed, 0 to 1
    seconds: float = 2


def within_limit(strip: StripConfig, frame: Frame, strips: Sequence[StripConfig] = ()) -> Frame:
    """`frame`, dimmed to each limit and to what each supply has left while `strips` idle."""
    wires = strip.wires
    fed = supplies_of([strip, *(each for each in strips if each.id != strip.id)])
    wanted = [
        int(frame[run].sum()) * ma_per_step(w) for w, run in zip(wires, strip.runs, strict=True)
    ]
    loads = [(ma, w.max_current_ma - current_ma(w, 0)) for w, ma in zip(wires, wanted, strict=True)]
    for supply in supplies_of([strip]):
        idle_ma = sum(current_ma(wire, 0) for wire in fed[supply])
        fed_ma = sum(ma for w, ma in zip(wires, wanted, strict=True) if supply in w.supplies)
        loads.append((fed_ma, supply.max_current_ma - idle_ma))
    part = min((max(0, allowed) / ma for ma, allowed in loads if ma), default=1)
    return frame if part >= 1 else (frame * part).astype(np.uint8)  # rounds down


def patterns(strip: StripConfig) -> list[Pattern]:
    """The patterns that suit `strip`, in the order to show them."""
    solids = [_solid(strip, COLUMNS.index(letter)) for letter in strip.format.channels]
    if not strip.format.whites:
        solids.append(Pattern("white", "every pixel is white", lambda _: blank(strip) + 255))
    marked = [_count(strip)]
    if strip.grid:
        marked += [_layout(strip, strip.grid), _sweep(strip, strip.grid)]
    numbered = [_outputs(strip)] if strip.split else []
    if not strip.format.has_color:
        numbered = [_in_shades(each) for each in numbered]
        marked = [_in_shades(each) for each in marked]
    return [_on_the_wire(strip, each) for each in solids + marked] + numbered


def _in_shades(pattern: Pattern) -> Pattern:
    def draw(done: float) -> Frame:
        colored = pattern.draw(done)
        frame = np.zeros_like(colored)
        for color, level in _SHADES.items():
            frame[(colored[:, :WHITE] == color).all(axis=1), WHITE] = level
        return frame

    expected = re.sub("|".join(_WORDS), lambda word: _WORDS[word[0]], pattern.expected)
    return replace(pattern, expected=expected, draw=draw)


def _on_the_wire(strip: StripConfig, pattern: Pattern) -> Pattern:
    return replace(pattern, draw=lambda done: strip.chain.spread(pattern.draw(done)))


def blank(strip: StripConfig) -> Frame:
    """A row for each pixel that lights see, where `dark` has one for each LED on the wire."""
    return np.zeros((strip.chain.pixels, strip.format.columns), np.uint8)


def dark(strip: StripConfig) -> Frame:
    return np.zeros((strip.pixels, strip.format.columns), np.uint8)


def _solid(strip: StripConfig, column: int) -> Pattern:
    frame = blank(strip)
    frame[:, column] = 255
    name = seen = ("red", "green", "blue", "white", "cold")[column]
    if column >= WHITE and strip.format.whites == 2:
        seen = "cold white" if column == COLD else "warm white"
    elif column == WHITE:
        seen = "white, from its white LED alone"
    return Pattern(name, f"every pixel is {seen}", lambda _: frame)


def _count(strip: StripConfig) -> Pattern:
    ruler, pixels = blank(strip), strip.chain.pixels
    colors = ruler[:, :3]
    colors[:], colors[9::10], colors[99::100] = _DIM, _BLUE, _YELLOW
    colors[0], colors[-1] = _GREEN, _RED
    marks = ["the first is green"] * (pixels > 1)
    marks += ["every 10th blue"] * (pixels > 10)
    marks += ["every 100th yellow"] * (pixels > 100)
    last = f"number {pixels}, the last, is red"
    expected = f"{', '.join(marks)}; {last}" if marks else last

    def draw(done: float) -> Frame:
        frame = ruler.copy()
        frame[1 + int(2 * done * pixels) :] = 0  # full at half time
        return frame

    return Pattern("count", f"pixels light up from the data wire: {expected}", draw, 8)


def _outputs(strip: StripConfig) -> Pattern:
    """It is drawn on the LEDs themselves, as it tells of wires and not of the light."""
    frame = dark(strip)
    for number, (wire, run) in enumerate(zip(strip.wires, strip.runs, strict=True), 1):
        colors = frame[run, :3][:: -1 if wire.reverse else 1]
        lit = np.flatnonzero(wire.chain.spread(np.ones(wire.chain.pixels)))
        colors[lit], colors[lit[:number]], colors[lit[-1]] = _DIM, _GREEN, _RED
    places = ", ".join(f"{n} on {wire.place}" for n, wire in enumerate(strip.wires, 1))
    expected = f"each output starts with its number of green pixels, and its last is red: {places}"
    return Pattern("outputs", expected, lambda _: frame, 8)


def _layout(strip: StripConfig, grid: Grid) -> Pattern:
    """No turn, mirror image or zigzag of this looks the same."""
    y, x = np.divmod(grid.cells, grid.width)
    across, down = max(1, grid.width - 1), max(1, grid.height - 1)
    frame = blank(strip)
    colors = frame[:, :3]
    colors[2 * np.abs(x * down - y * across) <= max(across, down)] = _BLUE
    colors[y == 0], colors[x == 0] = _RED, _GREEN
    colors[(x == 0) & (y == 0)] = _WHITE
    frame[list(grid.unplaced)] = 0
    expected = (
        "a red top edge, a green left edge, a white top left corner, "
        "and an unbroken blue line from there to the bottom right"
    )
    return Pattern("layout", expected, lambda _: frame, 8)


def _sweep(strip: StripConfig, grid: Grid) -> Pattern:
    """Reaches every pixel, also of a mapped shape that has few on its edges."""
    y, x = np.divmod(grid.cells, grid.width)

    def draw(done: float) -> Frame:
        frame = blank(strip)
        frame[x < 2 * done * grid.width, :3] = _GREEN
        frame[y < (2 * done - 1) * grid.height, :3] = _RED
        frame[list(grid.unplaced)] = 0
        return frame

    expected = "green fills from left to right, then red from top to bottom, with straight edges"
    return Pattern("sweep", expected, draw, 8)
