"""How an output would be driven on a given Pi. Touches nothing, so it serves checks and docs too.

A transport is a module of this package with the two functions of `Transport`. Its name is in
`TRANSPORTS`, or `transport_of` chooses it by the chip, the pin and the board.
"""

import importlib
import time
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, Protocol, cast

from numpy.typing import NDArray

from edge_agent.advice import APP_BOOT_PARTITION, either
from edge_agent.errors import Cause, OutputError
from edge_agent.model.config import Hardware, OutputConfig, StripConfig, outputs_of
from edge_agent.outputs.boards import Pi
from edge_agent.wire.chips import Chip, ClockedChip
from edge_agent.wire.pins import PCM_GPIO, PWM_CHANNELS
from edge_agent.wire.waveform import Waveform

BUFSIZ_WORD = "spidev.bufsiz=65536"
# The SPI driver splits a longer transfer, and the pause could latch half a frame.
LONGEST_TRANSFER = 65_532
USE_SPI = "wire the strip to GPIO 10 (header pin 19) and set `gpio: 10` and `output: auto`"
_MOVING_S = 0.5  # a moving strip brings frames more often than this, and a still one each second

Peripheral = Literal["spi", "pwm", "pcm", "pio"]


@dataclass(frozen=True, kw_only=True)
class Plan:
    output: str  # the transport
    peripheral: Peripheral | None = None
    devices: tuple[str, ...] = ()  # the files that the output opens
    waveform: Waveform | None = None  # for chips that read timed pulses
    margins_ns: Mapping[str, float] = field(default_factory=dict)  # inside the chip's windows
    frame_bytes: int
    frame_s: float  # the least time from one frame to the next
    timing_warning: str | None = None
    dma_channel: int = 0  # for rpi_ws281x
    enable_lines: tuple[str, ...] = ()  # for config.txt: they make the device appear
    core_lines: tuple[str, ...] = ()  # for config.txt: they keep the SPI clock steady
    bufsiz_problem: str | None = None  # the output will not start until BUFSIZ_WORD is in force

    @property
    def needs_root(self) -> bool:
        return "/dev/mem" in self.devices


class Bank(Protocol):
    """A peripheral that sends to several pins in one transfer."""

    def prepare(self, frames: Mapping[int, bytes]) -> Mapping[int, bytes]:
        """The frames, with as much of `show`'s work done as is safe during another transfer."""
        return frames

    def show(self, frames: Mapping[int, bytes], *, followed: bool = False) -> None:
        """As `Output.send`, with frames by pin. Pins may be left out."""


def note_sent(sent_at: dict[int, float], pins: Collection[int], frame_s: float) -> set[int]:
    """Notes that a bank sends to these pins now. Gives those that are moving, to wait for next."""
    now = time.monotonic()
    moving = {pin for pin in pins if sent_at.get(pin, now) > now - _MOVING_S - frame_s}
    sent_at |= dict.fromkeys(pins, now)
    return moving


class Output(Protocol):
    """An open output, used by one thread at a time. After an OutputError, close and reopen it."""

    kind: str  # its transport
    frame_s: float  # the least time from one frame to the next
    timing_warning: str | None  # which figures are outside the datasheet, and by how much

    @property
    def bank(self) -> Bank | None:
        """The bank that sends its frames together with those of other pins, if any."""
        return None

    @property
    def trouble(self) -> str | None:
        """Why frames seem not to arrive, with the remedy. They are sent all the same."""
        return None

    def encode(self, frame: NDArray[Any]) -> bytes:
        """What `send` takes. Another thread may call it during a `send`.

        `frame` is a `Frame` of bytes. A `deep` output may get floats instead, from 0 to 255 too.
        """

    def send(self, encoded: bytes, *, followed: bool = False) -> None:
        """Sends a frame, and waits until it has latched.

        `followed` says that another frame comes at once, whose start may latch this one.
        """

    def send_off(self, encoded: bytes) -> None:
        """`send`, for the dark frames of a light that is off."""
        self.send(encoded)

    def close(self) -> None:
        """Free the device. The strip keeps showing the last frame."""

    def show(self, frame: NDArray[Any]) -> None:
        self.send(self.encode(frame))


class Transport(Protocol):
    """What a transport's module has. Both functions raise OutputError.

    They are told of all outputs, as some share a peripheral.
    """

    def plan(
        self, output: OutputConfig, outputs: Sequence[OutputConfig], pi: Pi | None
    ) -> Plan: ...
    def connect(
        self, output: OutputConfig, plan: Plan, strips: Sequence[StripConfig]
    ) -> Output: ...


def transport(name: str) -> Transport:
    """Only those in use are imported, to save memory."""
    return cast(Transport, importlib.import_module(f"edge_agent.outputs.{name}"))


def transport_of(output: Hardware, pi: Pi | None) -> str:
    if output.output in ("auto", "spi") and isinstance(output.chip, ClockedChip):
        return "clocked"
    if output.output != "auto":
        return output.output
    if pi and pi.board.pio and output.gpio not in pi.board.buses:
        return "pio"
    return "spi" if peripheral_of(output.gpio) == "spi" else "ws281x"


def plan(strip: StripConfig, strips: Sequence[StripConfig], pi: Pi | None) -> Plan:
    """Raises OutputError, with the remedy, where no boot setting could make the strip work."""
    if strip.split:
        return summary({wire.name: plan(wire, strips, pi) for wire in strip.split})
    (output,) = strip.outputs
    return transport(transport_of(output, pi)).plan(output, outputs_of(strips), pi)


def summary(plans: Mapping[str, Plan]) -> Plan:
    """A light's plan, from the plans of its wires by name. The slowest sets the pace."""
    warnings = [f"{name}: {p.timing_warning}" for name, p in plans.items() if p.timing_warning]
    return Plan(
        output=", ".join(dict.fromkeys(each.output for each in plans.values())),
        frame_bytes=sum(each.frame_bytes for each in plans.values()),
        frame_s=max(each.frame_s for each in plans.values()),
        timing_warning=warnings[0] if warnings else None,
    )


def peripheral_of(gpio: int) -> Peripheral:
    return "pwm" if gpio in PWM_CHANNELS else "pcm" if gpio == PCM_GPIO else "spi"


def on_pwm(outputs: Sequence[OutputConfig], pi: Pi | None = None) -> list[OutputConfig]:
    """The outputs that share the Pi's one PWM block."""
    return [o for o in outputs if o.gpio in PWM_CHANNELS and transport_of(o, pi) == "ws281x"]


def need_pi(output: OutputConfig, pi: Pi | None) -> Pi:
    if pi is None:
        raise OutputError(
            "this machine is not a Raspberry Pi that Pixelwire knows (Zero to 5), so it has no "
            f"GPIO {output.gpio}; to try the strip without hardware, set `output: simulator`, "
            "or for a board on the network, give its `host`"
        )
    return pi


def one_wire_chip(output: OutputConfig) -> Chip:
    assert isinstance(output.chip, Chip)
    return output.chip


def check_length(output: OutputConfig, most: int) -> None:
    if output.pixels > most:
        raise OutputError(
            Cause(
                f"GPIO {output.gpio} can drive {most} {output.chip.name} pixels, "
                f"not {output.pixels}; split the strip over several pins",
                "too_many_pixels",
                wanted=output.pixels,
                most=most,
            )
        )


def bufsiz_problem(output: OutputConfig, size: int, pi: Pi) -> str | None:
    if size <= pi.bufsiz:
        return None
    file = either("/boot/firmware/cmdline.txt", app=f"cmdline.txt on {APP_BOOT_PARTITION}")
    return (
        f"a frame of {output.pixels} pixels takes {size} bytes, but the kernel's SPI buffer holds "
        f"{pi.bufsiz}; add `{BUFSIZ_WORD}` to the end of the one line in "
        f"{file}, after a space, and reboot"
    )
