"""The agent's core for one strip, in this process, on a clock that the caller turns."""

import json
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from edge_agent.config.loader import load_config
from edge_agent.lights import commands, events, payloads, saving
from edge_agent.lights.state import StripState
from edge_agent.model.config import Config, StripConfig
from edge_agent.mqtt.reports import light_state
from edge_agent.render.effects import EFFECTS
from edge_agent.render.fonts import load_font
from edge_agent.render.library import Library
from edge_agent.render.palettes import PALETTES
from edge_agent.render.renderer import Renderer
from edge_agent.render.supply import Supply
from edge_agent.store.format import Saved, decode, encode

BUILT_IN = Library(effects=EFFECTS, palettes=PALETTES)


def config_of(*strips: Mapping[str, Any], **top_level: Any) -> Config:
    """Loads strips through the real loader. Each is a simulated xl-5050 "Desk" unless it says."""
    filled = [{"name": "Desk", "chip": "xl-5050", "output": "simulator", **s} for s in strips]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "config.yaml")
        path.write_text(json.dumps({"mqtt": {"host": "127.0.0.1"}, "strips": filled, **top_level}))
        return load_config(path)


class Rig:
    def __init__(
        self,
        strip: StripConfig,
        *,
        library: Library = BUILT_IN,
        supply: Supply | None = None,
        saved: StripState | None = None,
        wire_fps: float = 400,
    ) -> None:
        font = load_font(None, strip.grid.height) if strip.grid else None
        self.now = 1000.0
        self.failures: list[str] = []
        self.writes = 0  # to the SD card, had there been one
        self.on_write: Callable[[StripState], None] = lambda _: None
        self.offer = library.offer(strip, font)
        self.renderer = Renderer(
            strip,
            library,
            font=font,
            supply=supply,
            wire_fps=wire_fps,
            on_failure=lambda effect, _: self.failures.append(effect),
        )
        self.state = self._on_disk = events.power_up(self.offer, saved, self.now)
        self.show(self.state)

    @classmethod
    def of(cls, **keys: Any) -> "Rig":
        """A strip from its config keys. Unless they say otherwise, changes are instant."""
        return cls(config_of({"transition": 0, **keys}).strips[0])

    def show(self, state: StripState) -> None:
        if saving.needs_saving(self.state, state):
            self.writes += 1
            self._on_disk = saving.for_power_cut(state, self.now)
            self.on_write(self._on_disk)
        self.state = state
        self.renderer.show(state, self.now)

    def cut_power(self, dark_s: float = 0) -> None:
        """Starts again from what was last saved, through the state file's own format."""
        strip_id = self.offer.strip.id
        saved = decode(encode(Saved(strips={strip_id: self._on_disk}))).strips[strip_id]
        self.now, wall_s = 12.0, self.state.wall_s + self.now + dark_s - 12
        self.state = events.power_up(self.offer, saved, self.now, wall_s)
        self.show(self.state)

    def set(self, light: str = "desk", /, **keys: Any) -> None:
        values = payloads.command(payloads.decode(json.dumps(keys).encode()))
        self.show(commands.obey(self.offer, self.state, light, values, self.now))

    def act(self, action: str, light: str = "desk", /, **keys: Any) -> None:
        checked = payloads.action(payloads.decode(json.dumps({"action": action, **keys}).encode()))
        self.show(events.act(self.offer, self.state, light, checked, self.now))

    def wait(self, seconds: float) -> None:
        until = self.now + seconds
        while (due := events.next_due(self.state)) <= until:
            self.now = max(self.now, due)
            self.show(events.tick(self.offer, self.state, self.now))
        self.now = until

    def frame(self, stream: NDArray[np.uint8] | None = None) -> NDArray[np.int64]:
        """Red, green, blue and perhaps white for each pixel."""
        return self.renderer.frame(self.now, stream).pixels.astype(np.int64)

    def film(self, seconds: float, fps: float = 60) -> NDArray[np.int64]:
        frames = []
        for _ in range(round(seconds * fps)):
            self.wait(1 / fps)
            frames.append(self.frame())
        return np.array(frames)

    def colors(self) -> list[tuple[int, ...]]:
        return [tuple(pixel) for pixel in self.frame().tolist()]

    def report(self, light: str = "desk") -> dict[str, Any]:
        return light_state(self.offer, self.state, light)
