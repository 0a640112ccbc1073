"""One of the lights that a joined light is made of."""

import time
from dataclasses import dataclass

from homeassistant.exceptions import ServiceValidationError

from ..agent.models import LightState
from ..agent.source import LightSource, Piece
from ..const import EFFECT_PAINTING, LOGGER
from .commands import repainting
from .look import Command, in_colors_of, offered
from .store import MemberRecord

_NO_PLACE = {"start": 0, "total": None, "reverse": False}
_CANVAS_KEYS = {"effect", "color", "color_temp", "look", "preset", "epoch"}
_SLOW_FADE_S = 600


@dataclass(kw_only=True, eq=False)
class Member:
    agent: str
    light: str
    flipped: bool
    in_line: bool
    record: MemberRecord
    start: int = 0
    total: int = 0  # of the joined light
    piece: Piece | None = None  # while its agent's entry is loaded
    state: LightState | None = None  # as last known
    catching_up: bool = False
    moved_to: Command | None = None  # the last `join` sent to correct its place; each is sent once

    @property
    def key(self) -> str:
        return f"{self.agent}/{self.light}"

    @property
    def present(self) -> Piece | None:
        piece = self.piece
        return piece if piece and piece.agent.is_available(piece.light) else None

    @property
    def settled(self) -> LightState | None:
        """The member's state, if it is online and has missed nothing."""
        return self.state if self.present and not (self.catching_up or self.record.lacks) else None

    @property
    def is_painted(self) -> bool:
        """Return whether it shows or will show a painting. With no state yet, assume so."""
        shown = self.state.effect if self.state else EFFECT_PAINTING
        return bool(self.record.lacks.get("effect", shown) == EFFECT_PAINTING)

    @property
    def is_in_place(self) -> bool:
        """Return whether the place that it reports is the one that it has here."""
        reported = (self.state and self.state.report.get("join")) or {}
        place = _NO_PLACE | self.join(0)
        return all(reported.get(key, _NO_PLACE[key]) == place[key] for key in _NO_PLACE)

    def find(self, agent: LightSource | None, start: int) -> None:
        """Look its light up in its agent, and place it at `start`."""
        self.piece, self.start = None, start
        if agent and agent.info and (light := agent.info.lights.get(self.light)):
            backwards = self.flipped != bool(light.reverse)
            self.piece = Piece(agent=agent, light=light, start=start, backwards=backwards)
            self.state = self.piece.state or self.state
            strip = f"{agent.info.strips[light.strip].name} " if light.is_segment else ""
            self.record.name, self.record.pixels = strip + light.name, light.pixels

    def join(self, epoch: float, *, in_line: bool = False) -> Command:
        join: Command = {"epoch": epoch, "reverse": self.flipped}
        if in_line or self.in_line:
            join |= {"start": self.start, "total": self.total}
        return join

    async def async_command(self, piece: Piece, command: Command) -> None:
        """Send a command, in which `epoch` stands for the member's `join`."""
        command = dict(in_colors_of(command, piece.light))
        if (epoch := command.pop("epoch", None)) is not None:
            command = {"sent_at": time.time(), **command, "join": self.join(epoch)}
        await piece.agent.async_command(self.light, command)

    async def async_paint(self, piece: Piece, fields: Command) -> None:
        # A painting counts along the whole light, as the card shows it, even in step.
        join = self.join(time.time(), in_line=True)
        await piece.agent.async_action(self.light, "paint", fields | {"join": join})

    async def async_show(self, piece: Piece, command: Command, painting: Command | None) -> None:
        """Send what it can show of a command that nobody waits for."""
        command = offered(command, piece.info, piece.info.strips[piece.light.strip], piece.light)
        try:
            if command.get("effect") != EFFECT_PAINTING:
                await self.async_command(piece, command)
            else:
                await self._async_repaint(piece, command, painting)
        except ServiceValidationError as error:
            LOGGER.warning("%s could not follow its joined light: %s", self.record.name, error)

    async def _async_repaint(
        self, piece: Piece, command: Command, painting: Command | None
    ) -> None:
        # Painting turns a light on. A member that must stay dark gets so slow a fade that nothing
        # shows before it is turned off again.
        is_lit = self.state and self.state.on
        stays_dark = command.get("state", "ON" if is_lit else "OFF") == "OFF"
        fade = {"transition": _SLOW_FADE_S} if stays_dark else {}
        canvas = painting["canvas"] if painting else "color"
        if canvas == "color":
            await self.async_command(piece, command | {"state": "ON", "effect": "off"} | fade)
        elif earlier := {key: command[key] for key in command.keys() & {"look", "preset"}}:
            await self.async_command(piece, earlier | fade)
        for fields in repainting(painting, self.total) if painting else ():
            await self.async_paint(piece, fields | fade)
        rest = {key: command[key] for key in command.keys() - _CANVAS_KEYS}
        await self.async_command(piece, rest | ({"state": "OFF", "transition": 0} if fade else {}))
