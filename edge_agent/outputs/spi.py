"""A strip on the MOSI pin of an SPI bus, through the kernel's spidev."""

import fcntl
import os
import struct

from edge_agent.advice import either
from edge_agent.errors import OutputError
from edge_agent.model.config import StripConfig
from edge_agent.outputs.devices import open_device
from edge_agent.outputs.plan import Plan
from edge_agent.wire.encoder import Encoder, Frame

# From linux/spi/spidev.h.
_WR_MODE = 0x40016B01
_WR_BITS_PER_WORD = 0x40016B03
_WR_MAX_SPEED_HZ = 0x40046B04


class SpiOutput:
    """A frame is one write, which the kernel sends whole or refuses: it is never split."""

    kind = "spi"

    def __init__(self, strip: StripConfig, plan: Plan) -> None:
        self.frame_s = plan.frame_s
        self.timing_warning = plan.timing_warning
        self._encoder = Encoder(strip.chip, plan.waveform, strip.pixels, strip.order)
        (self._path,) = plan.devices
        self._descriptor = open_device(self._path, plan, exclusive=True)
        try:
            fcntl.ioctl(self._descriptor, _WR_MODE, b"\x00")
            fcntl.ioctl(self._descriptor, _WR_BITS_PER_WORD, b"\x08")
            speed = struct.pack("I", plan.waveform.request_hz)
            fcntl.ioctl(self._descriptor, _WR_MAX_SPEED_HZ, speed)
        except OSError as error:
            self.close()
            raise self._failure(f"cannot be set up: {error.strerror}") from None

    def show(self, frame: Frame) -> None:
        self.send(self.encode(frame))

    def encode(self, frame: Frame) -> bytes:
        return bytes(self._encoder.encode(frame))

    def send(self, encoded: bytes, *, followed: bool = False) -> None:
        transfer = memoryview(encoded)[: self._encoder.followed_bytes] if followed else encoded
        try:
            sent = os.write(self._descriptor, transfer)
        except OSError as error:
            raise self._failure(f"refused a frame: {error.strerror}") from None
        if sent != len(transfer):
            raise self._failure(f"sent only {sent} of a frame's {len(transfer)} bytes")

    def close(self) -> None:
        descriptor, self._descriptor = self._descriptor, -1
        if descriptor >= 0:
            os.close(descriptor)

    def _failure(self, what: str) -> OutputError:
        remedy = either(
            "see `dmesg`, and run `pixelwire doctor`", app="see the host's log in Home Assistant"
        )
        return OutputError(f"{self._path} {what}; {remedy}")
