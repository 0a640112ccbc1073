"""Stands in for an agent, and passes each command on to the members that are there."""

import asyncio
import time
from collections import deque
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from homeassistant.config_entries import SIGNAL_CONFIG_ENTRY_CHANGED, ConfigEntry
from homeassistant.const import CONF_MODE
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ..agent.models import LightInfo, LightState
from ..agent.source import LightSource, Piece
from ..const import (
    CONF_MEMBERS,
    DOMAIN,
    EFFECT_MIXED,
    MODE_IN_STEP,
    PALETTE_ACTIONS,
    PRESET_ACTIONS,
)
from ..wording.errors import async_run_all, translated_refusal
from ..wording.translated import async_word
from .commands import Command, completed, epoch_for, look_of, overdue, shared_out
from .summary import LIGHT_ID, info_of, state_of

_MOST_MISSED = 64
PLACED_ACTIONS = {"alert", "progress", "paint"}  # each member is told its place with these


@dataclass(kw_only=True, eq=False)
class _Member:
    agent: str
    light: str
    pixels: int  # as last known, so that one that is gone leaves its gap
    flipped: bool
    piece: Piece | None = None  # while its agent's entry is loaded
    state: LightState | None = None  # as last known
    # The commands that it was away for, each with its epoch and the time of sending.
    missed: deque[tuple[Command, float | None, float]] = field(
        default_factory=lambda: deque(maxlen=_MOST_MISSED)
    )

    @property
    def present(self) -> Piece | None:
        piece = self.piece
        return piece if piece and piece.agent.is_available(piece.light) else None


class JoinedLight(LightSource):
    def __init__(self, hass: HomeAssistant, entry: ConfigEntry) -> None:
        super().__init__(hass, entry.entry_id.lower())
        self._entry = entry
        self._members = [_Member(**each) for each in entry.data[CONF_MEMBERS]]
        self._total = sum(each.pixels for each in self._members)
        self._unfollow: list[CALLBACK_TYPE] = []
        self._kept_dark: set[_Member] = set()  # those that were dark already when it was turned off

    async def async_start(self, on_stop: Callable[[CALLBACK_TYPE], object]) -> None:
        on_stop(async_dispatcher_connect(self.hass, SIGNAL_CONFIG_ENTRY_CHANGED, self._follow))
        on_stop(self._let_go)
        self._follow()

    def pieces(self, light: LightInfo) -> list[Piece]:
        return self._pieces()

    @callback
    def _let_go(self) -> None:
        while self._unfollow:
            self._unfollow.pop()()

    def _agents(self) -> dict[str, LightSource]:
        entries = self.hass.config_entries.async_loaded_entries(DOMAIN)
        return {entry.runtime_data.agent.id: entry.runtime_data.agent for entry in entries}

    @callback
    def _follow(self, *_: object) -> None:
        """Listen to the members' agents afresh, as a reloaded entry has a new connection."""
        self._let_go()
        agents = self._agents()
        for member in self._members:
            if agent := agents.get(member.agent):
                self._unfollow.append(agent.async_listen(self._sum_up, member.light))
        self._sum_up()

    @callback
    def _sum_up(self) -> None:
        self._find_members()
        if pieces := self._pieces():
            model = async_word(self.hass, "common", "joined_light")
            info = info_of(self.id, self._entry.title, model, self._total, pieces)
            self.info = self.info if info == self.info else info
        present = [each for each in self._members if each.present]
        if states := [each.state for each in present if each.state]:
            before, self.states[LIGHT_ID] = self.states.get(LIGHT_ID), state_of(states)
            if self.states[LIGHT_ID].on and not (before and before.on):
                self._kept_dark.clear()
        self.online = bool(present)
        self._notify()
        for member in present:
            if missed := list(member.missed):
                member.missed.clear()
                catching_up = self._async_catch_up(member, missed)
                self._entry.async_create_background_task(self.hass, catching_up, "catch up")

    def _find_members(self) -> None:
        agents, start = self._agents(), 0
        for member in self._members:
            agent, member.piece = agents.get(member.agent), None
            if agent and agent.info and (light := agent.info.lights.get(member.light)):
                backwards = member.flipped != bool(light.reverse)
                member.piece = Piece(agent=agent, light=light, start=start, backwards=backwards)
                member.pixels, member.state = light.pixels, member.piece.state or member.state
            start += member.pixels
        if start != self._total:  # a length has changed, and with it the places
            self._total = start
            for member in self._members:
                if member.state and member.state.epoch is not None:
                    member.missed.append(({}, member.state.epoch, time.time()))

    def _pieces(self) -> list[Piece]:
        return [each.piece for each in self._members if each.piece]

    async def _async_catch_up(
        self, member: _Member, missed: list[tuple[Command, float | None, float]]
    ) -> None:
        with suppress(HomeAssistantError):  # it has gone again, or lacks this effect
            await async_run_all(
                self._async_send(member, overdue(command, time.time() - sent_at), epoch)
                for command, epoch, sent_at in missed
            )

    def _look(self, state: LightState) -> Command:
        assert self.info
        return look_of(state, rgbw="rgbw" in self.info.lights[LIGHT_ID].color_modes)

    async def async_command(self, light_id: str, command: Mapping[str, Any]) -> None:
        # An area may be calling the members too. This goes last, so that they end up joined.
        await asyncio.sleep(0)
        self._reachable()
        state = self.states[LIGHT_ID]
        assert self.info
        effect = str(command.get("effect", ""))
        if effect == EFFECT_MIXED:
            return  # a scene's summary of members that differed, whose own lights restore them
        if command.keys() & {"preset", "playlist"}:
            self._need_whole_strips()
        epoch = epoch_for(command, self.info, state, time.time())
        if effect.casefold() in (name.casefold() for name in self.info.effects):
            command = completed(command, self._look(state))
        states = {each: each.state or state for each in self._members}
        if command.get("state") == "OFF" and state.on:
            self._kept_dark = {each for each in states if not states[each].on}
        # A new speed is no reason to take back a member that has left for an effect of its own.
        for_all = command.keys() & {"effect", "preset", "playlist"}
        await async_run_all(
            self._async_send(each, own, epoch if for_all or states[each].epoch else None)
            for each, own in shared_out(command, states, self._kept_dark).items()
        )

    async def _async_send(self, member: _Member, command: Command, epoch: float | None) -> None:
        if not (piece := member.present):
            if "flash" not in command:
                member.missed.append((command, epoch, time.time()))
            return
        if epoch is not None:
            command = command | {"join": self._place(piece, epoch), "sent_at": time.time()}
        await piece.agent.async_command(piece.light.id, command)

    async def async_action(self, light_id: str, action: str, fields: Mapping[str, Any]) -> None:
        pieces, now = self._reachable(), time.time()
        if action == "configure":
            raise self._refusal("joined_has_no_settings")
        if action in PRESET_ACTIONS:
            self._need_whole_strips()
        if action in PALETTE_ACTIONS:
            pieces = list({each.agent: each for each in pieces}.values())

        def placed(piece: Piece) -> Command:
            # A painting counts along the whole light, as the card shows it, even in step.
            join = self._place(piece, now, in_line=action == "paint")
            return {**fields, "join": join} if action in PLACED_ACTIONS else {**fields}

        await async_run_all(
            each.agent.async_action(each.light.id, action, placed(each)) for each in pieces
        )

    def _place(self, piece: Piece, epoch: float, *, in_line: bool = False) -> Command:
        join: Command = {"epoch": epoch, "reverse": piece.backwards != bool(piece.light.reverse)}
        if in_line or self._entry.data[CONF_MODE] != MODE_IN_STEP:
            join |= {"start": piece.start, "total": self._total}
        return join

    def _reachable(self) -> list[Piece]:
        if not (pieces := [piece for each in self._members if (piece := each.present)]):
            raise self._refusal("joined_offline")
        return pieces

    def _need_whole_strips(self) -> None:
        if any(each.light.is_segment for each in self._pieces()):
            raise self._refusal("joined_has_segments")

    def _refusal(self, key: str) -> ServiceValidationError:
        return translated_refusal(key, name=self._entry.title)
