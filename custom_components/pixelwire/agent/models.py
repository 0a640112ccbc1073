"""What an agent reports, once it has been checked."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..const import MAX_PACKET_BYTES


@dataclass(frozen=True, kw_only=True)
class Grid:
    width: int
    height: int
    cells: tuple[int, ...]  # y * width + x for each pixel, in chain order
    unplaced: tuple[int, ...]  # the pixels that a map gives no place


@dataclass(frozen=True, kw_only=True)
class PlaylistInfo:
    presets: tuple[str, ...]
    duration: float  # seconds, for each preset
    transition: float | None
    shuffle: bool
    repeat: bool


@dataclass(frozen=True, kw_only=True)
class StripInfo:
    id: str
    name: str
    pixels: int
    chip: str
    output: str
    outputs: tuple[tuple[str, int], ...]  # if it has several: where each is, and its pixels
    gamma: float
    max_current_ma: float | None
    streams: tuple[str, ...]
    grid: Grid | None
    points: tuple[int, ...]  # x, y and z for each pixel of a 3D shape
    presets: tuple[str, ...]
    playlists: tuple[str, ...]
    playlist_details: Mapping[str, PlaylistInfo] | None  # None from an older agent
    settings: Mapping[str, Any] | None  # as in the config file; None where they can't be changed
    edited: tuple[str, ...]  # the settings that were changed from Home Assistant
    plain_pixels: int | None  # its length before it got a matrix or a map
    map_note: str  # how its map was understood
    device_id: str
    discovery_topic: str


@dataclass(frozen=True, kw_only=True)
class LightInfo:
    id: str
    strip: str
    name: str
    unique_id: str
    start: int
    pixels: int
    ring: bool
    reverse: bool | None  # None from an older agent
    shift: int  # how far its offset moves every picture along the chain
    color_modes: tuple[str, ...]
    kelvin_range: tuple[int, int] | None  # None from an older agent, which has one range for all
    effects: tuple[str, ...]

    @property
    def is_segment(self) -> bool:
        return self.id != self.strip


@dataclass(frozen=True, kw_only=True)
class EffectInfo:
    name: str
    description: str
    category: str
    controls: tuple[str, ...]
    palette: str | None
    length_s: float | None  # of one that ends
    aliases: tuple[str, ...]  # what else people call it
    flashes: bool  # it can pass three flashes a second
    # From which speed: in its own palette and in others, each at intensity 0, 50 and 100.
    flash_speeds: tuple[tuple[int, ...], ...] | None


@dataclass(frozen=True, kw_only=True)
class PaletteInfo:
    name: str
    colors: tuple[str, ...]  # "#rrggbb"
    saved: bool  # from Home Assistant, so it can be deleted there


@dataclass(frozen=True, kw_only=True)
class ReadyLookInfo:
    name: str
    category: str
    colors: tuple[str, ...]  # this and the next two are for a picture of it
    size: int
    gap: int


@dataclass(frozen=True, kw_only=True)
class BrokerLimits:
    """The limits that the broker told the agent. Home Assistant does not reveal its own."""

    packet_bytes: int = MAX_PACKET_BYTES
    qos: int = 1
    retain: bool = True


@dataclass(frozen=True, kw_only=True)
class Part:
    whole: str  # a checksum that all parts of one message share
    part: int
    parts: int
    data: str


@dataclass(frozen=True, kw_only=True)
class AgentInfo:
    id: str
    version: str
    features: tuple[str, ...]  # what it can do beyond the first release
    knobs: tuple[str, ...]  # the keys that style an effect, in a state and in a command alike
    broker: BrokerLimits
    whole: str | None  # if this info is abridged: the `whole` of the parts that hold all of it
    min_kelvin: int
    max_kelvin: int
    strips: Mapping[str, StripInfo]  # by id
    lights: Mapping[str, LightInfo]  # by id
    effects: Mapping[str, EffectInfo]  # by name
    palettes: Mapping[str, PaletteInfo]  # by name
    ready_looks: tuple[ReadyLookInfo, ...]

    def is_ready_look(self, strip_id: str, preset: str) -> bool:
        """Whether the name means a ready look. A saved preset with the same name wins."""
        saved = {name.casefold() for name in self.strips[strip_id].presets}
        return preset.casefold() in {each.name.casefold() for each in self.ready_looks} - saved

    def segments(self, strip_id: str) -> list[LightInfo]:
        return [each for each in self.lights.values() if each.strip == strip_id and each.is_segment]


@dataclass(frozen=True, kw_only=True)
class LightState:
    on: bool
    brightness: int | None
    color_mode: str | None
    color: tuple[int, int, int, int, int] | None  # red, green, blue, (warm) white, cold white
    color_temp: int | None  # kelvin
    effect: str | None
    speed: int | None
    intensity: int | None
    size: int | None  # this and the next three are None from an older agent
    gap: int | None
    background: str | None  # "#rrggbb" or "2700K"
    paused: bool | None
    palette: str | None
    colors: tuple[str, ...]  # of the palette "Custom", as "#rrggbb" or "2700K"
    epoch: float | None  # of the effect that it shares with other lights
    stream_brightness: int | None  # while a stream shows
    off_at: float | None  # when a sleep timer ends, in Unix seconds
    text: str | None
    overlays: tuple[str, ...]
    preset: str | None
    playlist: str | None
    stream: str | None
    allow_streams: bool | None
    clock_format: str | None
    look: str | None  # all that it shows, in a form that only its agent reads
    report: Mapping[str, Any]  # its short values, unchecked: only to be passed on to an agent


@dataclass(frozen=True, kw_only=True)
class StripStatus:
    available: bool
    error: str | None
    timing: str | None


@dataclass(frozen=True, kw_only=True)
class StripStats:
    current_ma: float | None
    power_w: float | None
    energy_kwh: float | None
    limiting: bool | None
    fps: float | None


@dataclass(frozen=True, kw_only=True)
class SoundReport:
    playing: bool
    bpm: int | None


@dataclass(frozen=True, kw_only=True)
class SoundSettings:
    listening: bool
    sensitivity: int


@dataclass(frozen=True, kw_only=True)
class Result:
    request: str
    error: str | None
    kind: str  # of the refusal; this and the next two are empty from an older agent
    path: tuple[str | int, ...]
    values: Mapping[str, str | float]
    answer: dict[str, Any]  # of the few actions that have one
