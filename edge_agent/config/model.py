"""A checked config."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from edge_agent.checks import Rgb
    from edge_agent.config.streams import DdpConfig, E131Config
    from edge_agent.render.grid import Grid
    from edge_agent.wire.chips import Chip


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
class SupplyConfig:
    name: str
    max_current_ma: float


@dataclass(frozen=True, kw_only=True)
class SegmentConfig:
    id: str
    name: str
    start: int
    pixels: int
    reverse: bool = False
    mirror: bool = False
    ring: bool = False


@dataclass(frozen=True, kw_only=True)
class StripConfig:
    id: str
    name: str
    pixels: int
    chip: Chip
    order: str  # on the wire, such as "GRB" or "GRBW"
    gpio: int = 10
    output: Literal["auto", "spi", "ws281x", "simulator"] = "auto"
    capture: Path | None = None  # where the simulator notes the frames that it decodes
    gamma: float = 2.2
    white_balance: Rgb = (255, 255, 255)
    white_kelvin: int = 4500  # of an RGBW chip's white LED
    max_current_ma: float = 2000
    supply: SupplyConfig | None = None
    voltage: float = 5.0
    max_fps: float | None = None  # None: what suits the picture
    transition_s: float = 0.4
    power_on: Literal["restore", "on", "off"] = "restore"
    reverse: bool = False
    mirror: bool = False
    ring: bool = False
    segments: tuple[SegmentConfig, ...] = ()
    grid: Grid | None = None
    font_file: Path | None = None
    ddp: DdpConfig | None = None
    e131: E131Config | None = None


@dataclass(frozen=True, kw_only=True)
class Config:
    id: str | None  # None: from the host name, then remembered
    state_dir: Path
    mqtt: MqttConfig
    strips: tuple[StripConfig, ...]
    palettes: Mapping[str, tuple[Rgb, ...]] = field(default_factory=dict)
    effects_dir: Path | None = None
