"""Strips on PWM, PCM or SPI0, through the rpi_ws281x library."""

import atexit
import contextlib
import ctypes
import importlib
import os
import threading
import time
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from edge_agent.errors import OutputError, ReplacedError
from edge_agent.model.config import StripConfig
from edge_agent.outputs.devices import open_device
from edge_agent.outputs.plan import USE_SPI, Plan, on_pwm, ws281x_layout
from edge_agent.wire.encoder import Frame, wire_columns
from edge_agent.wire.pins import PWM_CHANNELS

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


def _stride(strip: StripConfig) -> int:
    """The bytes from one pixel to the next in the library's memory. Each is in wire order."""
    return strip.chip.channels if ws281x_layout(strip)[1] == 4 else 4


class _Instance:
    """One `ws2811_t`, with a channel for each of `strips`."""

    def __init__(self, strips: Sequence[StripConfig], plan: Plan) -> None:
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
        self._last_sent: set[int] = set()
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
            channels = {strip.gpio: self._describe(strip) for strip in strips}
            if code := self._call("ws2811_init"):
                if code in _LEAVES_MAILBOX_OPEN and hasattr(self._exports, "ws2811_cleanup"):
                    self._call("ws2811_cleanup")
                raise _failure(code)
            undo.callback(self._call, "ws2811_fini")
            self._leds = {s.gpio: self._buffer(channels[s.gpio], s) for s in strips}
            self._undo = undo.pop_all()
        atexit.register(self.stop)  # GPU memory outlives the process unless it is handed back

    def _describe(self, strip: StripConfig) -> Any:
        ws = self._ws
        channel = ws.ws2811_channel_get(self._handle, PWM_CHANNELS.get(strip.gpio, 0))
        ws.ws2811_channel_t_gpionum_set(channel, strip.gpio)
        count, width = ws281x_layout(strip)
        ws.ws2811_channel_t_count_set(channel, count)
        ws.ws2811_channel_t_brightness_set(channel, 255)
        # A strip type holds, for the fourth, first, second and third byte on the wire, how far
        # to shift a pixel's word. The library sends a fourth only if that shift is 16 or more,
        # so the words are filled in wire order and this stays the same for every order.
        fourth = 24 if width == 4 else 0
        ws.ws2811_channel_t_strip_type_set(channel, fourth << 24 | 0 << 16 | 8 << 8 | 16)
        return channel

    def _buffer(self, channel: Any, strip: StripConfig) -> memoryview:
        address = int(self._ws.ws2811_channel_t_leds_get(channel))
        memory = (ctypes.c_uint8 * (_stride(strip) * strip.pixels)).from_address(address)
        return memoryview(memory).cast("B")

    def _call(self, name: str) -> int:
        """Through ctypes where the build exports the symbol, since the wrapper keeps the GIL."""
        exported: Callable[[ctypes.c_void_p], int] | None = getattr(self._exports, name, None)
        if exported is None:
            return int(getattr(self._ws, name)(self._handle) or 0)
        return exported(ctypes.c_void_p(int(self._handle)))

    def show(self, gpio: int, encoded: bytes) -> None:
        """Returns when the frame has latched. Two strips' frames leave together."""
        with self._lock:
            self._check()
            self._leds[gpio][:] = encoded
            self._waiting.add(gpio)
            while gpio in self._waiting:
                # Leaving at once without a strip that is moving too would halve both their rates.
                patience_s = self._patience_s if self._last_sent - self._waiting else 0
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
        self._last_sent, self._waiting = self._waiting, set()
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


_shared: dict[tuple[tuple[int, int], ...], _Instance] = {}  # by the pins and lengths on PWM
_shared_lock = threading.Lock()


class Ws281xOutput:
    """One strip's channel of an instance. Two instances on the PWM block would fight over it."""

    kind = "ws281x"

    def __init__(self, strip: StripConfig, strips: Sequence[StripConfig], plan: Plan) -> None:
        self.frame_s = plan.frame_s
        self.timing_warning = plan.timing_warning
        self._gpio = strip.gpio
        self._columns = wire_columns(strip.order)
        self._words = np.zeros((strip.pixels, _stride(strip)), np.uint8)
        pwm_strips = on_pwm(strips)
        shape = tuple((each.gpio, each.pixels) for each in pwm_strips)
        with _shared_lock:
            if plan.peripheral != "pwm":
                instance = _Instance([strip], plan)
            elif shape in _shared and not _shared[shape].failure:
                instance = _shared[shape]
            else:
                while _shared:  # a length has changed, so the other strip has to open anew too
                    _shared.popitem()[1].stop(ReplacedError)
                instance = _shared[shape] = _Instance(pwm_strips, plan)
            instance.users += 1
        self._instance: _Instance | None = instance

    def show(self, frame: Frame) -> None:
        self.send(self.encode(frame))

    def encode(self, frame: Frame) -> bytes:
        """As the library holds pixels. It makes the waveform itself."""
        for position, column in enumerate(self._columns):
            self._words[:, position] = frame[:, column]
        return self._words.tobytes()

    def send(self, encoded: bytes, *, followed: bool = False) -> None:
        if self._instance is None:
            raise OutputError("the output is closed")
        self._instance.show(self._gpio, encoded)

    def close(self) -> None:
        with _shared_lock:
            instance, self._instance = self._instance, None
            if instance is not None:
                instance.users -= 1
                if not instance.users:
                    instance.stop()
