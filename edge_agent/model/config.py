"""A checked config."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from ipaddress import IPv4Network, IPv6Network
from itertools import accumulate
from pathlib import Path
from typing import Any, Literal

from edge_agent.checks import Rgb
from edge_agent.model.chain import Chain
from edge_agent.model.grid import Grid, Points
from edge_agent.wire.chips import Leds
from edge_agent.wire.pins import SPI_COMPANIONS
from edge_agent.wire.pixel_format import PixelFormat

EVERY_IPV4_ADDRESS = "0.0.0.0"
TRANSPORTS = (
    "spi",
    "pio",
    "ws281x",
    "ddp",
    "simulator",
)  # each is a module of `edge_agent.outputs`


@dataclass(frozen=True, kw_only=True)
class TlsConfig:
    ca_file: Path | None = None  # None: the system's authorities
    cert_file: Path | None = None
    key_file: Path | None = None


@dataclass(frozen=True, kw_only=True)
class MqttConfig:
    host: str
    port: int = 1883
    username: str | None = None
    password: str | None = field(default=None, repr=False)
    tls: TlsConfig | None = None
    discovery_prefix: str = "homeassistant"
    keepalive_s: int = 30


@dataclass(frozen=True, kw_only=True)
class StreamConfig:
    port: int
    bind: str = EVERY_IPV4_ADDRESS
    allowed_senders: tuple[IPv4Network | IPv6Network, ...] | None = None  # None: anyone
    timeout_s: float = 2.5
    start_channel: int = 1  # counted from 1, as senders show it
    channels_per_pixel: int = 3  # for packets that don't say


@dataclass(frozen=True, kw_only=True)
class DdpConfig(StreamConfig):
    port: int = 4048


@dataclass(frozen=True, kw_only=True)
class WledUdpConfig(StreamConfig):
    port: int = 21324
    timeout_s: float = math.inf  # for packets that don't give one
    raw: bool = False


@dataclass(frozen=True, kw_only=True)
class UniverseConfig(StreamConfig):
    universe: int
    universe_size: int = 510

    def universes(self, pixels: int) -> range:
        """The universes that carry a strip of this length."""
        last_channel = self.start_channel - 1 + pixels * self.channels_per_pixel - 1
        return range(self.universe, self.universe + last_channel // self.universe_size + 1)


@dataclass(frozen=True, kw_only=True)
class E131Config(UniverseConfig):
    port: int = 5568
    universe: int = 1
    multicast: bool = False


@dataclass(frozen=True, kw_only=True)
class ArtnetConfig(UniverseConfig):
    port: int = 6454
    universe: int = 0


@dataclass(frozen=True, kw_only=True)
class SyncConfig(StreamConfig):
    port: int = 11988
    multicast: bool = True


@dataclass(frozen=True, kw_only=True)
class SoundConfig:
    # One of these three is the source.
    device: str | None = None
    pipe: Path | None = None
    sync: SyncConfig | None = None
    rate: int = 44_100
    channels: int = 1
    delay_s: float = 0


@dataclass(frozen=True, kw_only=True)
class RelayConfig:
    gpio: int
    active_low: bool = False
    on_delay_s: float = 0.25  # from closing until the first frame
    off_delay_s: float = 5  # from the last light until opening


@dataclass(frozen=True, kw_only=True)
class SupplyConfig:
    name: str
    max_current_ma: float
    relay: RelayConfig | None = None
    strip: str | None = None  # the id of the light whose `total` this is


@dataclass(frozen=True, kw_only=True)
class SegmentConfig:
    id: str
    name: str
    start: int
    pixels: int
    reverse: bool = False
    mirror: bool = False
    ring: bool = False
    offset: int | None = None  # the pixel at which it starts, in either direction

    @property
    def shift(self) -> int:
        """How far the offset moves every picture along the chain."""
        if self.offset is None:
            return 0
        return (self.offset + (self.reverse and not self.mirror)) % self.pixels


@dataclass(frozen=True, kw_only=True)
class Entry:
    """The keys that a strip was built from, so that others can be laid over them."""

    written: Mapping[str, Any] = field(default_factory=dict)
    checked: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Hardware:
    """The keys that say what is on a wire. A strip has them too, and its outputs inherit them."""

    pixels: int  # every LED on the wire; lights see a strip's `chain.pixels`
    chip: Leds
    order: str  # on the wire, such as "GRB" or "WXGRBC"
    gpio: int = 10
    output: str = "auto"  # or one of `TRANSPORTS`
    allow_unsteady_clock: bool = False
    host: str | None = None  # of a board on the network, as are the next four
    port: int = DdpConfig.port
    http_port: int = 80
    start_channel: int = 1
    hand_back: bool = False  # while the light is off, the board shows its own look
    capture: Path | None = None  # where the simulator notes the frames that it decodes
    max_current_ma: float = 2000  # infinite for a board, unless it is given
    supply: SupplyConfig | None = None
    total: SupplyConfig | None = None  # its light's `max_current_ma`, which the outputs share
    relay: RelayConfig | None = None  # its own; see `relays_of`
    voltage: float = 5.0

    @property
    def supplies(self) -> list[SupplyConfig]:
        """The limits that it shares with other wires."""
        return [each for each in (self.supply, self.total) if each]

    @cached_property
    def format(self) -> PixelFormat:
        return PixelFormat(self.order)

    @cached_property
    def chips(self) -> int:
        """One for each pixel, unless a pixel takes two chips or a chip drives three whites."""
        return -(-self.pixels * len(self.order) // self.chip.channels)

    @property
    def pins(self) -> tuple[int, ...]:
        """The GPIOs that it takes. An SPI bus has four."""
        if self.output in ("simulator", "ddp"):
            return ()
        return (self.gpio, *(SPI_COMPANIONS.get(self.gpio, ()) if self.output != "pio" else ()))

    @property
    def place(self) -> str:
        """Where it is plugged in, for a person."""
        return "simulated" if self.output == "simulator" else self.host or f"GPIO {self.gpio}"

    @property
    def deep(self) -> bool:
        """Whether it is sent levels as they are drawn, not rounded to bytes."""
        return self.chip.deep


@dataclass(frozen=True, kw_only=True)
class OutputConfig(Hardware):
    """A run of a strip's LEDs, with their pixel format and the transport that reaches them."""

    id: str  # of its wire
    name: str  # for messages


@dataclass(frozen=True, kw_only=True)
class StripConfig(Hardware):
    """A light: pixels, segments and a layout. It is drawn once, and shown by its `outputs`."""

    id: str
    name: str
    gamma: float = 2.2
    white_balance: Rgb = (255, 255, 255)
    white_kelvin: int = 4500  # of a pixel's white LED, where it has one
    warm_kelvin: int = 3000  # where it has two
    cold_kelvin: int = 6500
    max_fps: float | None = None  # None: what suits the picture
    transition_s: float = 0.4
    power_on: Literal["restore", "on", "off"] = "restore"
    reverse: bool = False
    mirror: bool = False
    ring: bool = False
    offset: int | None = None
    skip: tuple[range, ...] = ()
    group: int = 1
    segments: tuple[SegmentConfig, ...] = ()
    grid: Grid | None = None
    points: Points = field(default=(), repr=False)  # of a 3D map or a tree
    map_note: str = ""  # how the map was understood
    font_file: Path | None = None
    ddp: DdpConfig | None = None
    e131: E131Config | None = None
    artnet: ArtnetConfig | None = None
    wled_udp: WledUdpConfig | None = None
    remote_config: bool = True
    # A plain strip for each entry of `outputs:`. With these, the hardware keys are only a summary.
    split: tuple["StripConfig", ...] = ()
    edited: tuple[str, ...] = field(default=(), compare=False)  # keys set from Home Assistant
    plain_pixels: int | None = field(default=None, compare=False)  # before they gave it a layout
    entry: Entry = field(default_factory=Entry, compare=False, repr=False)

    @cached_property
    def chain(self) -> Chain:
        return Chain(leds=self.pixels, skip=self.skip, group=self.group)

    @property
    def pins(self) -> tuple[int, ...]:
        return () if self.split else super().pins

    @property
    def wires(self) -> tuple["StripConfig", ...]:
        """The light as the hardware knows it: a strip of one output for each run of its chain."""
        return self.split or (self,)

    @cached_property
    def runs(self) -> tuple[slice, ...]:
        """The LEDs of each wire."""
        ends = list(accumulate(wire.pixels for wire in self.wires))
        return tuple(map(slice, [0, *ends], ends))

    @cached_property
    def outputs(self) -> tuple[OutputConfig, ...]:
        """In the order of the chain, each with the next run of it."""
        keys = [each.name for each in fields(OutputConfig)]
        return tuple(OutputConfig(**{key: getattr(w, key) for key in keys}) for w in self.wires)


def wires_of(strips: Sequence[StripConfig]) -> list[StripConfig]:
    return [wire for strip in strips for wire in strip.wires]


def supplies_of(strips: Sequence[StripConfig]) -> dict[SupplyConfig, list[StripConfig]]:
    """Each with the wires that it feeds."""
    fed: dict[SupplyConfig, list[StripConfig]] = {}
    for wire in wires_of(strips):
        for supply in wire.supplies:
            fed.setdefault(supply, []).append(wire)
    return fed


def outputs_of(strips: Sequence[StripConfig]) -> list[OutputConfig]:
    return [output for strip in strips for output in strip.outputs]


@dataclass(frozen=True, kw_only=True)
class Config:
    id: str | None  # None: from the host name, then remembered
    state_dir: Path
    mqtt: MqttConfig
    strips: tuple[StripConfig, ...]
    palettes: Mapping[str, tuple[Rgb, ...]] = field(default_factory=dict)
    palette_stops: Mapping[str, tuple[float, ...]] = field(default_factory=dict)  # uneven ones
    effects_dir: Path | None = None
    sound: SoundConfig | None = None

    @property
    def wires(self) -> list[StripConfig]:
        return wires_of(self.strips)
