"""Everything that one strip has been asked for."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from edge_agent.lights.look import Look

# By zone: each segment, and under the strip's own id the pixels that are in no segment.
Looks = Mapping[str, Look]


@dataclass(frozen=True, kw_only=True)
class Playlist:
    presets: tuple[str, ...]
    duration_s: float = 30
    transition_s: float | None = None
    shuffle: bool = False
    repeat: bool = True


@dataclass(frozen=True, kw_only=True)
class Playing:
    name: str
    showing: str | None = None
    to_come: tuple[str, ...]  # in this round
    next_at: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Overlay:
    id: str
    light: str
    kind: Literal["solid", "pulse", "blink", "progress", "message", "image"]
    priority: int
    start: float
    end: float  # infinite while held
    look: Look
    value: float = 0  # progress: the filled part, from 0 to 1
    scroll: bool = False  # message
    frames: tuple[bytes, ...] = ()  # image
    delays_s: tuple[float, ...] = ()  # image


@dataclass(frozen=True, kw_only=True)
class StripState:
    looks: Looks
    transition_s: float = 0  # of the latest change to `looks`
    resume: frozenset[str] = frozenset()  # the zones that were lit when the strip was turned off
    last_mix: Looks | None = None  # what the zones showed before one command made them alike
    presets: Mapping[str, Looks] = field(default_factory=dict)
    playlists: Mapping[str, Playlist] = field(default_factory=dict)
    playing: Playing | None = None
    overlays: tuple[Overlay, ...] = ()  # oldest first
    allow_streams: bool = True
    stream: str | None = None  # the protocol that is arriving, shown or not
    stream_muted: bool = False  # by turning the light off, until the stream ends

    @property
    def takes_streams(self) -> bool:
        return self.allow_streams and not self.stream_muted

    @property
    def shown_stream(self) -> str | None:
        return self.stream if self.takes_streams else None
