"""A joined light: what it reports, and what each member gets of a command or an action."""

import asyncio
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import timedelta
from typing import Any

from homeassistant.config_entries import SIGNAL_CONFIG_ENTRY_CHANGED, ConfigEntry
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.event import async_track_time_interval

from ..agent.models import LightInfo, LightState
from ..agent.source import LightSource, Piece
from ..const import DOMAIN, EFFECT_MIXED, PRESET_ACTIONS
from ..wording.errors import async_run_all, translated_refusal
from ..wording.translated import async_word
from . import scene
from .commands import epoch_for, is_spaced, shared_out, without_steps
from .following import Following
from .gone import async_name_the_gone
from .look import Command, Look, completed, is_among, missed, whole
from .member import Member
from .store import JoinedStore
from .summary import LIGHT_ID, info_of, state_of

HOURLY = timedelta(hours=1)  # a member that stays away sends no news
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
        on_stop(async_track_time_interval(self.hass, self._listen, HOURLY, cancel_on_shutdown=True))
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
            look = scene.write(self._members, following.follows)
            self.states[LIGHT_ID] = replace(state_of(present), look=look)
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
        assert self.info
        is_ready_look = self.info.is_ready_look(LIGHT_ID, command.get("preset", ""))
        if command.keys() & {"preset", "playlist"} and not is_ready_look:
            self._need_whole_strips()
        try:
            if "look" in command:
                await self._async_restore(command)
            else:
                await self._async_send(self._share(command))
        finally:
            self._on_news()

    async def _async_send(self, shares: Mapping[Member, Command]) -> None:
        assert self.info
        record, strip = self._following.record, self.info.strips[LIGHT_ID]

        async def send(member: Member, piece: Piece) -> None:
            await member.async_command(piece, shares[member])

        def lacks(member: Member) -> Look:
            if member not in shares:
                return whole(record.look)
            return missed(member.record.lacks, shares[member], record.look, strip, time.time())

        await self._following.async_pass_on(shares, send, lacks)

    async def _async_restore(self, command: Mapping[str, Any]) -> None:
        """Give each member its part of a scene. One that has none follows the rest."""
        following, parts = self._following, scene.read(command["look"], self._members)
        followers = [each for each in parts if parts[each]["follows"]]
        following.take_back(followers)
        following.record.painting = following.record.paused_at = None
        # With one `sent_at`, a sunrise that starts anew does so in step.
        await self._async_send(scene.shared_out({**command, "sent_at": time.time()}, parts))
        # The scene's places may be out of date. Members that are known to follow get new ones.
        if epochs := [state.epoch for each in followers if (state := each.settled) and state.epoch]:
            following.record.epoch = epochs[0]
            for member in self._members:
                lacks = member.record.lacks
                if lacks and (member in followers or member not in parts):
                    lacks["epoch"] = epochs[0]

    def _share(self, command: Mapping[str, Any]) -> dict[Member, Command]:
        assert self.info
        following, record, now = self._following, self._following.record, time.time()
        state = self.states[LIGHT_ID]
        leader = following.leader() or state
        states = {each: self._expected(each, state) for each in self._members}
        paused_at = record.paused_at if leader.paused else None
        if leader.paused and "effect" in command:
            command = {"paused": False, **command}
        epoch = epoch_for(without_steps(command, leader), self.info, leader, now, paused_at)
        if is_among(command.get("effect", ""), self.info.lights[LIGHT_ID].effects):
            command = completed(command, record.look)
        if command.get("state") == "OFF" and state.on:
            for member in self._members:
                member.record.kept_dark = not states[member].on
        shares = shared_out(command, states, [each for each in states if each.record.kept_dark])
        # A new speed is no reason to take back a member that has left for an effect of its own.
        for_all = bool(command.keys() & {"effect", "preset", "playlist"})
        if epoch is None and is_spaced(command, state, states.values()):
            for_all, epoch = True, record.epoch if following.follows(leader) else now
        if epoch not in (None, record.epoch) or not paused_at:
            record.paused_at = now if command.get("paused", leader.paused) else None
        placed = [each for each in states if for_all or following.follows(states[each])]
        for member in self._members:
            if member in placed and epoch is not None:
                record.epoch = epoch
                shares[member] = without_steps(shares[member], leader) | {"epoch": epoch}
                following.take_back([member])
            elif not member.present:
                shares[member] = without_steps(shares[member], states[member])
        return shares

    def _expected(self, member: Member, joined: LightState) -> LightState:
        """A member's state, or for one that is away, what it will be on its return."""
        state, lacks = member.state or joined, member.record.lacks
        if member.present:
            return state
        return replace(
            state,
            on=joined.on and lacks.get("state", "ON" if state.on else "OFF") == "ON",
            **{key: lacks[key] for key in lacks.keys() & {"brightness", "speed", "intensity"}},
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
