"""A joined light: what it reports, and what each member gets of a command or an action."""

import asyncio
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from homeassistant.config_entries import SIGNAL_CONFIG_ENTRY_CHANGED, ConfigEntry
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers.dispatcher import async_dispatcher_connect

from ..agent.models import LightInfo, LightState
from ..agent.source import LightSource, Piece
from ..const import DOMAIN, EFFECT_MIXED, PALETTE_ACTIONS, PRESET_ACTIONS
from ..wording.errors import async_run_all, translated_refusal
from ..wording.translated import async_word
from .commands import epoch_for, shared_out
from .following import Following
from .gone import async_name_the_gone
from .look import Command, completed, is_among, missed
from .member import Member
from .store import JoinedStore
from .summary import LIGHT_ID, info_of, state_of

_PLACED_ACTIONS = {"alert", "progress"}  # each member is told its place with these


class JoinedLight(LightSource):
    def __init__(self, hass: HomeAssistant, entry: ConfigEntry, store: JoinedStore) -> None:
        super().__init__(hass, entry.entry_id.lower())
        self._entry = entry
        self._following = Following(entry, store)
        self._members = self._following.members
        self._unfollow: list[CALLBACK_TYPE] = []
        self._running = False

    async def async_start(self, on_stop: Callable[[CALLBACK_TYPE], object]) -> None:
        self._running = True
        on_stop(self._stop)
        on_stop(async_dispatcher_connect(self.hass, SIGNAL_CONFIG_ENTRY_CHANGED, self._listen))
        self._listen()

    def pieces(self, light: LightInfo) -> list[Piece]:
        return self._pieces()

    def _pieces(self) -> list[Piece]:
        return [each.piece for each in self._members if each.piece]

    def _agents(self) -> dict[str, LightSource]:
        entries = self.hass.config_entries.async_loaded_entries(DOMAIN)
        return {entry.runtime_data.agent.id: entry.runtime_data.agent for entry in entries}

    @callback
    def _stop(self) -> None:
        self._running = False
        self._listen()
        async_name_the_gone(self.hass, self._entry, ())

    @callback
    def _listen(self, *_: object) -> None:
        """Listen to the members' agents afresh, as a reloaded entry has a new connection."""
        while self._unfollow:
            self._unfollow.pop()()
        agents = self._agents() if self._running else {}
        for member in self._members:
            if agent := agents.get(member.agent):
                self._unfollow.append(agent.async_listen(self._on_news, member.light))
        self._on_news()

    @callback
    def _on_news(self) -> None:
        if not self._running:
            return
        agents, following, total = self._agents(), self._following, 0
        for member in self._members:
            member.find(agents.get(member.agent), total)
            total += member.record.pixels
        for member in self._members:
            member.total = total
        async_name_the_gone(self.hass, self._entry, self._members)
        if pieces := self._pieces():
            model = async_word(self.hass, "common", "joined_light")
            info = info_of(self.id, self._entry.title, model, total, pieces)
            self.info = following.info = self.info if info == self.info else info
        behind = following.review()
        if present := list(following.present.values()):
            self.states[LIGHT_ID] = state_of(present)
        self.online = bool(present)
        self._notify()
        for member in behind:
            catching_up = self._async_catch_up(member)
            self._entry.async_create_background_task(self.hass, catching_up, "catch up")

    async def _async_catch_up(self, member: Member) -> None:
        if await self._following.async_catch_up(member):
            self._on_news()

    async def async_command(self, light_id: str, command: Mapping[str, Any]) -> None:
        # An area may be calling the members too. This goes last, so that they end up joined.
        await asyncio.sleep(0)
        self._reachable()
        if command.get("effect") == EFFECT_MIXED:
            return  # a scene's summary of members that differed, whose own lights restore them
        if command.keys() & {"preset", "playlist"}:
            self._need_whole_strips()
        assert self.info
        shares, record = self._share(command), self._following.record
        strip = self.info.strips[LIGHT_ID]
        try:
            await self._following.async_pass_on(
                lambda member, piece: member.async_command(piece, shares[member]),
                lambda m: missed(m.record.lacks, shares[m], record.look, strip, time.time()),
            )
        finally:
            self._on_news()

    def _share(self, command: Mapping[str, Any]) -> dict[Member, Command]:
        assert self.info
        following, state = self._following, self.states[LIGHT_ID]
        states = {each: self._expected(each, state) for each in self._members}
        epoch = epoch_for(command, self.info, following.leader() or state, time.time())
        if is_among(command.get("effect", ""), self.info.lights[LIGHT_ID].effects):
            command = completed(command, following.record.look)
        if command.get("state") == "OFF" and state.on:
            for member in self._members:
                member.record.kept_dark = not states[member].on
        shares = shared_out(command, states, [each for each in states if each.record.kept_dark])
        # A new speed is no reason to take back a member that has left for an effect of its own.
        for_all = command.keys() & {"effect", "preset", "playlist"}
        placed = [each for each in states if for_all or following.follows(states[each])]
        if epoch is not None and placed:
            following.set_epoch(epoch, placed)
            for member in placed:
                shares[member]["epoch"] = epoch
        return shares

    def _expected(self, member: Member, joined: LightState) -> LightState:
        """A member's state, or for one that is away, what it will be on its return."""
        state, lacks = member.state or joined, member.record.lacks
        if member.present:
            return state
        return replace(
            state,
            on=joined.on and lacks.get("state", "ON" if state.on else "OFF") == "ON",
            brightness=lacks.get("brightness", state.brightness),
            epoch=lacks.get("epoch", None if "effect" in lacks else state.epoch),
        )

    async def async_action(self, light_id: str, action: str, fields: Mapping[str, Any]) -> None:
        pieces, now = self._reachable(), time.time()
        if action == "configure":
            raise self._refusal("joined_has_no_settings")
        if action == "paint":
            try:
                return await self._following.async_paint(dict(fields))
            finally:
                self._on_news()
        if action in PRESET_ACTIONS:
            self._need_whole_strips()
        if action in PALETTE_ACTIONS:
            pieces = dict({piece.agent: (each, piece) for each, piece in pieces.items()}.values())

        def placed(member: Member) -> Command:
            return {**fields, "join": member.join(now)} if action in _PLACED_ACTIONS else {**fields}

        return await async_run_all(
            piece.agent.async_action(each.light, action, placed(each))
            for each, piece in pieces.items()
        )

    def _reachable(self) -> dict[Member, Piece]:
        if not (pieces := self._following.present):
            raise self._refusal("joined_offline")
        return pieces

    def _need_whole_strips(self) -> None:
        if any(each.light.is_segment for each in self._pieces()):
            raise self._refusal("joined_has_segments")

    def _refusal(self, key: str) -> ServiceValidationError:
        return translated_refusal(key, name=self._entry.title)
