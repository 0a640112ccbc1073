"""Strips on PWM, PCM or SPI0, through the rpi_ws281x library."""

import atexit
import contextlib
import ctypes
import importlib
import os
import platform
import sys
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from edge_agent.checks import quote
from edge_agent.errors import OutputError, PinError, ReplacedError
from edge_agent.model.config import OutputConfig, StripConfig, outputs_of
from edge_agent.outputs.boards import Pi
from edge_agent.outputs.devices import open_device
from edge_agent.outputs.plan import (
    USE_SPI,
    Bank,
    Output,
    Plan,
    bufsiz_problem,
    check_length,
    need_pi,
    note_sent,
    on_pwm,
    one_wire_chip,
    peripheral_of,
)
from edge_agent.wire.encoder import Frame
from edge_agent.wire.pins import PWM_CHANNELS
from edge_agent.wire.solver import solve_ws281x
from edge_agent.wire.waveform import reset_s

# How many pixels of up to four bytes fit in one DMA transfer of rpi_ws281x, which does not check.
WS281X_MOST_PIXELS = {"pwm": 2700, "pcm": 5400, "spi": 5400}

# The revision codes that rpi_ws281x 5.0.0 knows.
WS281X_REVISIONS = frozenset(
    int(code, 16)
    for code in """
    2 3 4 5 6 7 8 9 d e f 10 11 12 13 14 15 900021 900032 900092 900093 920093 9000c1 9200c1 902120
    a01040 a01041 a21041 a22042 a02082 a02083 a22082 a22083 a32082 a020d3 a020d4 9020e0 a020a0
    a220a0 a02100 a03111 b03111 c03111 a03112 b03112 c03112 b03114 c03114 d03114 a03115 b03115
    c03115 d03115 c03130 c03131 a03140 b03140 c03140 d03140 a03141 b03141 c03141 d03141
    """.split()  # noqa: SIM905
)
_MAKER_AND_WARRANTY = 0xF << 16 | 0x3 << 24

_GPU_MEMORY = (
    "the GPU has no memory to spare, often because a program that used the strip was killed; "
    "reboot to get it back"
)
_NO_ACCESS = f"it cannot reach the hardware; run as root, or use SPI: {USE_SPI}"
_NO_SPI = "the SPI device refused; run `pixelwire doctor`"
_ADVICE = {
    -2: _GPU_MEMORY,
    -3: f"it does not support this board; use SPI: {USE_SPI}",
    -4: _GPU_MEMORY,
    -5: _NO_ACCESS,
    -6: _NO_ACCESS,
    -7: f"this board does not have that pin; use SPI: {USE_SPI}",
    -9: _NO_ACCESS,
    -10: f"the DMA transfer failed; stop other programs that use DMA, or use SPI: {USE_SPI}",
    -11: f"this board does not have that pin; use SPI: {USE_SPI}",
    -13: _NO_SPI,
    -14: _NO_SPI,
}
# After these the library forgets to close its mailbox. After others, cleaning up would close
# descriptor 0 or follow a null pointer.
_LEAVES_MAILBOX_OPEN = (-2, -4)


def plan(output: OutputConfig, outputs: Sequence[OutputConfig], pi: Pi | None) -> Plan:
    pi, chip = need_pi(output, pi), one_wire_chip(output)
    board, peripheral = pi.board, peripheral_of(output.gpio)
    if board.oscillator_hz is None or not ws281x_knows(pi.revision):
        raise OutputError(
            f"GPIO {output.gpio} would be driven by rpi_ws281x, which does not support this "
            f"{pi.model} (revision {pi.revision:x}); use SPI: {USE_SPI}"
        )
    spi = peripheral == "spi"
    if spi and output.gpio != 10:
        raise OutputError(
            f"rpi_ws281x drives GPIO 10, 12, 13, 18, 19 and 21, not GPIO {output.gpio}; "
            "set `output: auto` to use SPI"
        )
    sharing = on_pwm([*outputs, output]) if peripheral == "pwm" else [output]
    for each in sharing:
        _check_channel(output, each)
        check_length(each, WS281X_MOST_PIXELS[peripheral] * 4 // max(4, len(each.order)))
    chips = tuple(dict.fromkeys(map(one_wire_chip, sharing)))
    waveform = solve_ws281x(chips, board.spi_source_hz if spi else board.oscillator_hz, spi=spi)
    # The library always sends four colours a pixel and 55 us of low, padded to 8 bytes.
    count = max(_layout(each)[0] for each in sharing)
    size = (count * 96 + 165 * waveform.request_hz // 1_000_000) // 64 * 8 + 8
    sent_s = waveform.duration_s(size)
    latched_s = max(
        each.chips * each.chip.channels * 8 * waveform.bit_ns / 1e9 + reset_s(one_wire_chip(each))
        for each in sharing
    )
    misfit = waveform.misfit(chip)
    return Plan(
        output="ws281x",
        peripheral=peripheral,
        devices=("/dev/spidev0.0", "/dev/gpiomem") if spi else ("/dev/mem", "/dev/vcio"),
        waveform=waveform,
        margins_ns=waveform.margins_ns(chip),
        frame_bytes=size * 2 if peripheral == "pwm" else size,
        frame_s=max(sent_s, latched_s),
        timing_warning=misfit
        and (
            f"rpi_ws281x has no frequency that fits on GPIO {output.gpio}. At the closest, "
            f"{misfit}. If colours are wrong or flicker, use SPI: {USE_SPI}"
        ),
        dma_channel=board.dma_channels[peripheral != "pwm" and bool(on_pwm(outputs))],
        enable_lines=board.buses[10].config_lines if spi else (),
        core_lines=board.core_lines if spi else (),
        bufsiz_problem=bufsiz_problem(output, size, pi) if spi else None,
    )


def connect(output: OutputConfig, plan: Plan, strips: Sequence[StripConfig]) -> Output:
    return Ws281xOutput(output, outputs_of(strips), plan)


def _check_channel(output: OutputConfig, other: OutputConfig) -> None:
    channel = PWM_CHANNELS.get(output.gpio)
    if other.gpio != output.gpio and PWM_CHANNELS[other.gpio] == channel:
        free = " or ".join(str(pin) for pin, its in PWM_CHANNELS.items() if its != channel)
        raise PinError(
            f"GPIO {output.gpio} shares its PWM channel with GPIO {other.gpio}, which drives "
            f"{quote(other.name)}; use GPIO {free}"
        )


def ws281x_knows(revision: int) -> bool:
    """Whether rpi_ws281x accepts this board. Only its 64-bit ARM build wants an exact match."""
    exact = platform.machine() == "aarch64" and sys.maxsize > 2**32
    mask = -1 if exact else ~_MAKER_AND_WARRANTY
    return any(revision & mask == known & mask for known in WS281X_REVISIONS)


def _layout(output: OutputConfig) -> tuple[int, int]:
    """How many pixels to tell rpi_ws281x of, and of how many bytes each.

    It spends the time of four bytes on every pixel. Where the frame divides into fours,
    calling it fewer RGBW pixels gives the same waveform in three quarters of the time.
    Pixels of a size that it does not know go that way too, with zeros after the last.
    """
    size = output.chips * output.chip.channels
    as_they_are = size % 4 and len(output.order) == output.chip.channels == 3
    count, width = (output.pixels, 3) if as_they_are else (-(-size // 4), 4)
    # A shorter SPI transfer would go without DMA, and the pauses between bytes corrupt it.
    return max(count, 8) if peripheral_of(output.gpio) == "spi" else count, width


def _stride(output: OutputConfig) -> int:
    """The bytes from one pixel to the next in the library's memory. Each is in wire order."""
    return len(output.order) if _layout(output)[1] == 4 else 4


def _failure(code: int) -> OutputError:
    advice = _ADVICE.get(code, f"run `pixelwire doctor`, or use SPI: {USE_SPI}")
    return OutputError(f"rpi_ws281x gave error {code}: {advice}")


def _library() -> Any:
    """The low-level API. The `PixelStrip` class crashes at exit after a failed start."""
    try:
        return importlib.import_module("_rpi_ws281x")
    except ImportError:
        raise OutputError(
            "this pin needs the rpi_ws281x library, which is not installed; run `sudo "
            f"scripts/install` again or `pip install rpi_ws281x==5.0.0`, or use SPI: {USE_SPI}"
        ) from None


class _Instance(Bank):
    """One `ws2811_t`, with a channel for each of `outputs`."""

    def __init__(self, outputs: Sequence[OutputConfig], plan: Plan) -> None:
        assert plan.waveform
        self.users = 0
        self.failure: str | None = None  # why it stopped
        self._error = OutputError
        self._ws = ws = _library()
        self._exports = ctypes.CDLL(ws.__file__)
        self._pause_s = plan.frame_s  # from a render's return until the next may start
        if plan.peripheral == "spi":  # there, it returns only when the bytes have gone
            self._pause_s -= plan.waveform.duration_s(plan.frame_bytes)
        self._patience_s = plan.frame_s / 2
        self._lock = threading.Condition()
        self._waiting: set[int] = set()  # the pins with a new frame
        self._expected: set[int] = set()  # the pins of the last transfer that are moving
        self._sent_at: dict[int, float] = {}
        self._free_at = 0.0
        with contextlib.ExitStack() as undo:
            # PWM and PCM open the same two files, so each locks a different one.
            locked = plan.devices[plan.peripheral == "pcm"]
            for path in plan.devices:
                undo.callback(os.close, open_device(path, plan, exclusive=path == locked))
            self._handle = ws.new_ws2811_t()
            undo.callback(ws.delete_ws2811_t, self._handle)
            ws.ws2811_t_freq_set(self._handle, plan.waveform.request_hz)
            ws.ws2811_t_dmanum_set(self._handle, plan.dma_channel)
            channels = {output.gpio: self._describe(output) for output in outputs}
            if code := self._call("ws2811_init"):
                if code in _LEAVES_MAILBOX_OPEN and hasattr(self._exports, "ws2811_cleanup"):
                    self._call("ws2811_cleanup")
                raise _failure(code)
            undo.callback(self._call, "ws2811_fini")
            self._leds = {s.gpio: self._buffer(channels[s.gpio], s) for s in outputs}
            self._undo = undo.pop_all()
        atexit.register(self.stop)  # GPU memory outlives the process unless it is handed back

    def _describe(self, output: OutputConfig) -> Any:
        ws = self._ws
        channel = ws.ws2811_channel_get(self._handle, PWM_CHANNELS.get(output.gpio, 0))
        ws.ws2811_channel_t_gpionum_set(channel, output.gpio)
        count, width = _layout(output)
        ws.ws2811_channel_t_count_set(channel, count)
        ws.ws2811_channel_t_brightness_set(channel, 255)
        # A strip type holds, for the fourth, first, second and third byte on the wire, how far
        # to shift a pixel's word. The library sends a fourth only if that shift is 16 or more,
        # so the words are filled in wire order and this stays the same for every order.
        fourth = 24 if width == 4 else 0
        ws.ws2811_channel_t_strip_type_set(channel, fourth << 24 | 0 << 16 | 8 << 8 | 16)
        return channel

    def _buffer(self, channel: Any, output: OutputConfig) -> memoryview:
        address = int(self._ws.ws2811_channel_t_leds_get(channel))
        memory = (ctypes.c_uint8 * (_stride(output) * output.pixels)).from_address(address)
        return memoryview(memory).cast("B")

    def _call(self, name: str) -> int:
        """Through ctypes where the build exports the symbol, since the wrapper keeps the GIL."""
        exported: Callable[[ctypes.c_void_p], int] | None = getattr(self._exports, name, None)
        if exported is None:
            return int(getattr(self._ws, name)(self._handle) or 0)
        return exported(ctypes.c_void_p(int(self._handle)))

    def show(self, frames: Mapping[int, bytes], *, followed: bool = False) -> None:
        """Returns when these frames, by pin, have latched. Two strips' frames leave together."""
        with self._lock:
            self._check()
            for gpio, encoded in frames.items():
                self._leds[gpio][:] = encoded
            self._waiting.update(frames)
            while self._waiting & frames.keys():
                # Leaving at once without a strip that is moving too would halve both their rates.
                patience_s = self._patience_s if self._expected - self._waiting else 0
                if (ahead_s := self._free_at + patience_s - time.monotonic()) > 0:
                    self._lock.wait(ahead_s)
                elif code := self._render():
                    self._stop(str(_failure(code)))
                self._check()
            latched_at = self._free_at
        time.sleep(max(0, latched_at - time.monotonic()))

    def _render(self) -> int:
        # Rendering overwrites the DMA buffer before it waits for the last transfer.
        if code := self._call("ws2811_wait"):
            return code
        # The library's own pause assumes 800 kHz, and its clock is shared by all instances.
        self._ws.ws2811_t_render_wait_time_set(self._handle, 0)
        code = self._call("ws2811_render")
        self._expected = note_sent(self._sent_at, self._waiting, 2 * self._patience_s)
        self._waiting = set()
        self._lock.notify_all()
        self._free_at = time.monotonic() + self._pause_s
        return code

    def _check(self) -> None:
        if self.failure:
            raise self._error(self.failure)

    def stop(self, error: type[OutputError] = OutputError) -> None:
        with self._lock:
            self._error = error
            self._stop("the output is closed")
        atexit.unregister(self.stop)

    def _stop(self, why: str) -> None:
        if self.failure is None:
            self.failure = why
            self._leds.clear()
            self._undo.close()


_shared: dict[tuple[tuple[int, int, int], ...], _Instance] = {}  # by the pins and lengths on PWM
_shared_lock = threading.Lock()


class Ws281xOutput(Output):
    """One strip's channel of an instance. Two instances on the PWM block would fight over it."""

    kind = "ws281x"

    def __init__(self, output: OutputConfig, outputs: Sequence[OutputConfig], plan: Plan) -> None:
        self.frame_s = plan.frame_s
        self.timing_warning = plan.timing_warning
        self._gpio = output.gpio
        self._format = output.format
        self._words = np.zeros((output.pixels, _stride(output)), np.uint8)
        sharing = on_pwm(outputs)
        shape = tuple((each.gpio, each.pixels, len(each.order)) for each in sharing)
        with _shared_lock:
            if plan.peripheral != "pwm":
                instance = _Instance([output], plan)
            elif shape in _shared and not _shared[shape].failure:
                instance = _shared[shape]
            else:
                while _shared:  # a length has changed, so the other strip has to open anew too
                    _shared.popitem()[1].stop(ReplacedError)
                instance = _shared[shape] = _Instance(sharing, plan)
            instance.users += 1
        self._instance: _Instance | None = instance

    @property
    def bank(self) -> _Instance | None:
        return self._instance

    def encode(self, frame: Frame) -> bytes:
        """As the library holds pixels. It makes the waveform itself."""
        return self._format.pack(frame, self._words).tobytes()

    def send(self, encoded: bytes, *, followed: bool = False) -> None:
        if self._instance is None:
            raise OutputError("the output is closed")
        self._instance.show({self._gpio: encoded})

    def close(self) -> None:
        with _shared_lock:
            instance, self._instance = self._instance, None
            if instance is not None:
                instance.users -= 1
                if not instance.users:
                    instance.stop()
