"""Everything that one strip has been asked for, and all that is under way on it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar

from edge_agent.lights.look import Look

# By zone: each segment, and under the strip's own id the pixels that are in no segment.
Looks = Mapping[str, Look]
Held = tuple[str, str, Any]  # a light, and the key and value of a command to it


@dataclass(frozen=True, kw_only=True)
class Fade:
    """One property of a zone, on its way to the value in the zone's look."""

    start: float
    end: float
    origin: tuple[tuple[Look, float], ...]  # what showed at the start, oldest first, with shares

    def part(self, now: float) -> float:
        """How far it has got, from 0 to 1."""
        if now >= self.end:
            return 1
        return (now - self.start) / (self.end - self.start) if now > self.start else 0


Fades = Mapping[str, Fade]  # by property


@dataclass(frozen=True, kw_only=True)
class Layer:
    """Zones that can be switched and dimmed: a strip's own looks, or a stream over them."""

    looks: Looks
    fades: Mapping[str, Fades] = field(default_factory=dict)  # by zone
    last_lit: frozenset[str] = frozenset()  # the zones that were lit before all went dark
    resumes: bool = False  # the strip's own light was turned off, so ON lights only `last_lit`

    @property
    def lit(self) -> frozenset[str]:
        return frozenset(zone for zone, look in self.looks.items() if look.on)


AnyLayer = TypeVar("AnyLayer", bound=Layer)


@dataclass(frozen=True, kw_only=True)
class Stream(Layer):
    """A live stream. Of its looks, only `on` and `brightness` count."""

    protocol: str | None  # None after a restart or in a pause, until packets arrive again
    awaited_until: float = math.inf  # it is forgotten if they haven't come by then
    paused: bool = False  # its sender is silent, and it is kept for a sleep timer's sake
    slept: frozenset[str] = frozenset()  # the zones that a sleep timer has turned off


@dataclass(frozen=True, kw_only=True)
class Playlist:
    presets: tuple[str, ...]
    duration_s: float = 30
    transition_s: float | None = None
    shuffle: bool = False
    repeat: bool = True


@dataclass(frozen=True, kw_only=True)
class Playing:
    """A playlist that has been started, and how far it has got."""

    name: str
    showing: str | None = None  # the preset
    to_come: tuple[str, ...]  # the presets that are left of this round
    next_at: float
    paused_at: float | None = None  # while the strip is turned off
    # What was changed by hand while it played. Both are applied again after each preset.
    held: tuple[Held, ...] = ()
    dark: frozenset[str] = frozenset()  # the zones that were turned off


@dataclass(frozen=True, kw_only=True)
class Timer:
    """A sleep timer, which turns a light off at its end."""

    start: float
    end: float

    @property
    def dims_at(self) -> float:
        """The light fades over the last fifth of the time, and for a minute at most."""
        return self.end - min(60, (self.end - self.start) / 5)


@dataclass(frozen=True, kw_only=True, eq=False)
class Memory:
    """Looks that the strip has had, which a scene may ask for again. See `memory`."""

    looks: Looks
    playing: Playing | None
    mark: int  # by how many steps the reported colour is off, to tell it from similar looks
    # What a scene sends back for it: the brightness and colour, and one of these effects.
    report: tuple[object, ...]
    effects: frozenset[str]  # the component names a playlist in place of its preset's effect
    start: float = 0  # when the strip took these looks
    end: float = math.inf  # when it left them; infinite while they show


@dataclass(frozen=True, kw_only=True)
class Heard:
    """A command, kept for a moment in case the strip's other lights get the same."""

    light: str
    values: Mapping[str, Any]
    before: "StripState"


@dataclass(frozen=True, kw_only=True)
class Bar:
    """How much of a light a progress bar fills, from 0 to 1, and how it glides there."""

    part: float
    origin: float = 0
    start: float
    end: float
    reverse: bool = False

    def part_at(self, now: float) -> float:
        if now >= self.end or self.start == self.end:
            return self.part
        left = min(1, (self.end - now) / (self.end - self.start))
        return self.part + (self.origin - self.part) * left


@dataclass(frozen=True, kw_only=True, eq=False)
class Overlay:
    """Something that shows over the looks for a time. The highest priority is on top."""

    id: str
    light: str
    kind: Literal["solid", "pulse", "blink", "progress", "message", "image"]
    priority: int
    start: float
    end: float  # infinite while held
    look: Look
    bar: Bar | None = None  # progress
    scroll: bool = False  # message
    frames: tuple[bytes, ...] = ()  # of an image, or of a message's square icon
    delays_s: tuple[float, ...] = ()


@dataclass(frozen=True, kw_only=True)
class StripState(Layer):
    at: float = 0  # the time of the latest change
    wall_s: float = 0  # add it to a time to get Unix time
    synchronized: bool | None = False  # a time server has set `wall_s`; None if we can't tell
    told_wall_s: float | None = None  # as `wall_s`, but by Home Assistant's clock
    time_zone: str | None = None  # None is the Pi's own
    clock_format: str = "24h"
    transition_s: float = 0  # of the latest change to `looks`
    presets: Mapping[str, Looks] = field(default_factory=dict)
    playlists: Mapping[str, Playlist] = field(default_factory=dict)
    playing: Playing | None = None
    timers: Mapping[str, Timer] = field(default_factory=dict)  # by light
    # For each zone that was set while a timer was dimming it: when the dimming starts again.
    relit: Mapping[str, float] = field(default_factory=dict)
    memories: tuple[Memory, ...] = ()  # oldest first
    heard: tuple[Heard, ...] = ()
    overlays: tuple[Overlay, ...] = ()  # oldest first
    allow_streams: bool = True
    stream: Stream | None = None  # shown or not
    checkpoint_at: float = math.inf  # when the progress of something slow is next saved

    @property
    def shown_stream(self) -> str | None:
        """The protocol of the stream that shows, if one does."""
        stream = self.stream
        return stream.protocol if stream and self.allow_streams and stream.lit else None

    def dimming(self, zone: str, strip: str, now: float) -> float:
        """What the sleep timers leave of a zone's brightness as they run out, from 1 to 0."""
        left = 1.0
        for light, timer in self.timers.items():
            if light in (zone, strip):
                if now >= timer.end:
                    return 0
                relit = self.relit.get(zone, -math.inf)
                start = relit if timer.dims_at < relit < timer.end else timer.dims_at
                if now > start:
                    left = min(left, (timer.end - now) / (timer.end - start))
        return left

    @property
    def running(self) -> Playing | None:
        """`playing`, unless it is paused."""
        return self.playing if self.playing and self.playing.paused_at is None else None

    @property
    def playlist(self) -> str | None:
        """The name of the playlist that is running."""
        return running.name if (running := self.running) else None
