"""Checks a board on the network against the strips that it shows. It only reads."""

from collections.abc import Iterator, Sequence
from typing import Any

from edge_agent.host.findings import Finding, from_message
from edge_agent.model.config import OutputConfig, StripConfig, outputs_of
from edge_agent.outputs.remote_board import unreachable
from edge_agent.outputs.wled import Info, Wled, dig

_SYNC = "In WLED, under Config, Sync Interfaces, Realtime"
# A setting of cfg.json, which of its values spoil the picture, what they do, and the remedy.
_SETTINGS = (
    ("if.live.no-gc", (False,), "applies its gamma on top of ours, which darkens the picture",
     'switch on "Disable realtime gamma correction"'),
    ("if.live.mso", (True,), "fills only its main segment", 'switch off "Use main segment only"'),
    ("if.live.offset", range(-255, 0), "shifts the picture", 'set "Realtime LED offset" to 0'),
    ("if.live.offset", range(1, 256), "shifts the picture", 'set "Realtime LED offset" to 0'),
    ("if.live.dmx.addr", range(3, 513), "shifts the picture", 'set "DMX start address" to 1'),
    ("if.live.timeout", range(15), "returns to its own look between the frames of a still picture",
     'set "Timeout" to 2500 ms'),
)  # fmt: skip
_OVERWRITES_WHITE = (1, 2, 4)  # modes of automatic white
_BY_OUTPUT = (None, 255)  # the mode for all outputs, when each has its own


def check_board(output: OutputConfig, strips: Sequence[StripConfig]) -> Iterator[Finding]:
    assert output.host
    wled, where = Wled(output.host, output.http_port), f"{output.host}, port {output.port}"
    try:
        info = wled.info()
        state, cfg = (wled.get("state"), wled.get("cfg")) if info else ({}, {})
    except OSError as error:
        if lost := unreachable(output.host, error):
            yield from_message("problem", "Network", lost)
            return
        info = None
    if not info:
        message = f"no WLED answers at {output.host}, so frames go to port {output.port} unchecked"
        fix = ("That is right for another kind of receiver. A WLED needs power and the network.",)
        yield Finding("warning", "Network", message, fix)
        return
    yield Finding("ok", "Network", f"WLED {info.version} at {where}, by DDP")
    strip = next(each for each in strips if each.id == output.id)
    yield _length(output, outputs_of(strips), info)
    yield from _pixels(output, strip, info, cfg)
    yield from _settings(state, cfg)


def _length(output: OutputConfig, outputs: Sequence[OutputConfig], info: Info) -> Finding:
    def end(each: OutputConfig) -> int:
        return (each.start_channel - 1) // len(each.order) + each.pixels

    board = output.host, output.port
    last = max(end(each) for each in outputs if (each.host, each.port) == board)
    if last == info.pixels or end(output) < min(last, info.pixels + 1):
        return Finding("ok", "Length", f"the board has {info.pixels} pixels")
    pixels = output.pixels + info.pixels - end(output)
    message = f"the board has {info.pixels} pixels, but the config ends at {end(output)}"
    fix = f"Set `pixels: {pixels}`" if pixels > 0 else "Lower `start_channel`"
    return Finding("problem", "Length", message, (f"{fix}, or change the length in WLED.",))


def _pixels(
    output: OutputConfig, strip: StripConfig, info: Info, cfg: dict[str, Any]
) -> Iterator[Finding]:
    if output.order != (order := "RGBW" if info.white else "RGB"):
        message = f"the board takes {order} and sorts the colours itself, but gets {output.order}"
        yield Finding("warning", "Colours", message, (f"Set `order: {order}`.",))
    modes = [dig(cfg, "hw.led.rgbwm")]
    if modes[0] in _BY_OUTPUT and isinstance(listed := dig(cfg, "hw.led.ins"), list):
        modes = [dig(each, "rgbwm") for each in listed]
    if info.white and "W" in output.order and any(mode in _OVERWRITES_WHITE for mode in modes):
        fix = 'In WLED, under Config, LED Preferences, set "Auto-calculate W channel" to None.'
        yield Finding("warning", "Colours", "the board replaces our white with its own", (fix,))
    grid = strip.grid
    if not info.matrix or output.pixels != strip.pixels:
        return
    width, height = info.matrix
    in_rows = grid and grid.width == width and list(grid.cells) == list(range(width * height))
    if dig(cfg, "if.live.rlm") is False:
        if in_rows:
            fix = f'{_SYNC}, switch on "Respect LED maps".'
            yield Finding("warning", "Matrix", "the board ignores its own layout", (fix,))
    elif not in_rows:
        message = f"the board is a matrix of {width} x {height}, and takes plain rows"
        fix = f"Set `matrix: {{width: {width}, height: {height}, serpentine: false}}`."
        yield Finding("warning", "Matrix", message, (fix,))


def _settings(state: dict[str, Any], cfg: dict[str, Any]) -> Iterator[Finding]:
    if state.get("lor"):
        fix = "On WLED's own page, end the override, or restart the board."
        yield Finding("problem", "WLED", "the board is set to override streams", (fix,))
    if not cfg:
        fix = "If the picture is wrong, remove the PIN on WLED's settings and ask again."
        yield Finding("warning", "WLED", "the board does not give its settings", (fix,))
    level = state.get("bri")
    if type(level) is int and level < 255 and not dig(cfg, "if.live.maxbri"):
        message = f"the board dims the picture to its own brightness, {level / 255:.0%}"
        yield Finding("warning", "WLED", message, (f'{_SYNC}, switch on "Force max brightness".',))
    for path, bad, effect, remedy in _SETTINGS:
        if dig(cfg, path) in bad:
            yield Finding("warning", "WLED", f"the board {effect}", (f"{_SYNC}, {remedy}.",))
