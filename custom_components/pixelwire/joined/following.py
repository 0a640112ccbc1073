"""Keeps a joined light's look, and has its members follow it."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Collection
from itertools import starmap
from operator import itemgetter
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.const import CONF_MODE
from homeassistant.exceptions import HomeAssistantError

from ..agent.manual_control import async_manual_control
from ..agent.models import AgentInfo, LightState
from ..agent.source import Piece
from ..const import CONF_MEMBERS, EFFECT_PAINTING, MODE_IN_STEP
from .commands import painted
from .leavers import async_take_back
from .look import Command, Look, catching_up, changed, is_lit, look_of, whole
from .member import Member
from .store import JoinedStore, MemberRecord, Record
from .summary import richness

_PICTURE_KEYS = {"effect", "look", "preset", "playlist"}


class Following:
    def __init__(self, entry: ConfigEntry, store: JoinedStore) -> None:
        self.record = record = store.records.setdefault(entry.entry_id, Record())
        self.info: AgentInfo | None = None  # of the joined light
        self._store = store
        self._sending = 0  # commands that await their answers
        listed = {f"{each['agent']}/{each['light']}": each for each in entry.data[CONF_MEMBERS]}
        store.async_let_go(record, record.members.keys() - listed.keys())
        self.members = [
            Member(
                agent=each["agent"],
                light=each["light"],
                flipped=each["flipped"],
                in_line=entry.data[CONF_MODE] != MODE_IN_STEP,
                record=record.members.setdefault(
                    key, MemberRecord(name=key, pixels=each["pixels"], lacks=whole(record.look))
                ),
            )
            for key, each in listed.items()
        ]

    @property
    def present(self) -> dict[Member, Piece]:
        return {each: piece for each in self.members if (piece := each.present)}

    def follows(self, state: LightState | None) -> bool:
        """Return whether a member plays this light's effect, and not its own or another's."""
        return state is not None and state.epoch is not None and state.epoch == self.record.epoch

    def leader(self, ignored: Collection[Member] = ()) -> LightState | None:
        """The state of the member that best shows the look: a lit one that follows, if any."""
        ranked = [
            ((state.on, self.follows(state), richness(piece.light), state.brightness or 0), state)
            for member, piece in self.present.items()
            if (state := member.settled) and member not in ignored
        ]
        return max(ranked, key=itemgetter(0))[1] if ranked else None

    def review(self) -> list[Member]:
        """Take in news of the members. Return those that need `async_catch_up`."""
        self._adopt_epoch()
        self._read_look()
        self._mend_places()
        self._store.async_save()
        return [each for each in self.present if each.record.lacks and not each.catching_up]

    def _adopt_epoch(self) -> None:
        """A scene or a preset of the members' own lights may bring back an earlier effect."""
        states = {each: state for each in self.members if (state := each.settled)}
        placed = {state.epoch for each, state in states.items() if each.is_in_place}
        placed -= {None, *(each.epoch for each in self._store.records.values())}
        if placed and not self._sending and not any(map(self.follows, states.values())):
            self.record.epoch = placed.pop()

    def _read_look(self, ignored: Collection[Member] = ()) -> None:
        record = self.record
        if not (self.info and (leader := self.leader(ignored))):
            return
        if leader.on and record.look.get("state") == "OFF":
            for member in self.members:
                member.record.kept_dark = False
        record.look = look_of(leader, self.info, record.look)
        if self.follows(leader):
            record.look["epoch"] = record.epoch
        if not any(each.is_painted or each.catching_up for each in self.members):
            record.painting = None

    def _mend_places(self) -> None:
        """After a change of order or length, note which members need their new part."""
        record, places = self.record, self._places()
        has_moved = record.painting and places != record.painted_on
        for member in self.members:
            state, join = member.state, member.join(record.epoch or 0)
            if has_moved and member.is_painted:
                member.record.lacks = {"effect": EFFECT_PAINTING} | member.record.lacks
            if member.is_in_place or not (member.present and self.follows(state)):
                member.moved_to = None
            elif member.settled and member.moved_to != join:
                member.record.lacks, member.moved_to = {"epoch": record.epoch}, join
        record.painted_on = places if record.painting else []

    def _places(self) -> list[Any]:
        return [[each.key, each.join(0, in_line=True)] for each in self.members]

    async def async_catch_up(self, member: Member) -> bool:
        """Give a member what it lacks. Return whether it was reached."""
        if member.catching_up or not ((piece := member.present) and member.record.lacks):
            return False
        lacks, member.record.lacks, member.catching_up = member.record.lacks, {}, True
        command = catching_up(lacks, self.record.look, time.time())
        if "epoch" in command:
            async_take_back(self._store, piece)
        elif "effect" in command:
            command["join"] = None  # an older agent keeps it while the effect stays the same
        # A brightness or a colour may be Adaptive Lighting's own.
        picture = {key: command[key] for key in command.keys() & _PICTURE_KEYS}
        try:
            async with async_manual_control(piece.agent.hass, [piece], picture, None, None):
                for each in self._in_time(member, command):
                    await member.async_show(piece, each, self.record.painting)
            lacks = {}
        except HomeAssistantError:
            return False
        finally:
            member.catching_up = False
            if lacks and not member.record.lacks.keys() & _PICTURE_KEYS:
                member.record.lacks = changed(lacks, member.record.lacks, time.time())
            self._store.async_save()
        return True

    def _in_time(self, member: Member, command: Command) -> list[Command]:
        """One that pauses late first has its effect's time put back to where the others stopped."""
        epoch, paused_at = self.record.epoch, self.record.paused_at
        follows = "epoch" in command or self.follows(member.state)
        if not (command.get("paused") and follows and epoch and paused_at):
            return [command]
        return [command | {"epoch": epoch + time.time() - paused_at}, {"epoch": epoch}]

    def take_back(self, members: Collection[Member]) -> None:
        """Stop treating these members as having left, as they are about to get a place."""
        for member in members:
            if piece := member.present:
                async_take_back(self._store, piece)

    async def async_pass_on(
        self,
        members: Collection[Member],
        send: Callable[[Member, Piece], Awaitable[None]],
        lacks: Callable[[Member], Look],
    ) -> None:
        """Send to the members that are online. Unless all fail, note what the others missed."""
        pieces = {each: piece for each, piece in self.present.items() if each in members}
        self._sending += 1
        try:
            results = await asyncio.gather(*starmap(send, pieces.items()), return_exceptions=True)
        finally:
            self._sending -= 1
        errors = {each: error for each, error in zip(pieces, results, strict=True) if error}
        if (reached := pieces.keys() - errors.keys()) or not errors:
            self._read_look(ignored=set(self.members) - reached)
            # Unlike a refusal, a plain error says that it went offline or gave no answer.
            errors = {
                m: error for m, error in errors.items() if type(error) is not HomeAssistantError
            }
            for member in self.members:
                if member not in errors and (member not in reached or member.record.lacks):
                    member.record.lacks = lacks(member)
        if errors:
            raise next(iter(errors.values()))

    async def async_paint(self, fields: Command) -> None:
        record = self.record
        shown = record.look.get("effect") if is_lit(record.look, time.time()) else None
        # "earlier" is a painting that a scene, a preset or a member's own light has brought.
        canvases: dict[object, str] = {"off": "color", EFFECT_PAINTING: "earlier"}
        canvas = "black" if fields.get("clear") else canvases.get(shown, "black")
        kept = record.painting if canvas == "earlier" else None

        async def send(member: Member, piece: Piece) -> None:
            await member.async_paint(piece, fields)
            below = (record.painting if kept else None) or {"canvas": canvas, "ranges": []}
            record.painting = painted(below, fields["ranges"], member.total)
            record.painted_on = self._places()

        def lacks(member: Member) -> Look:
            before = member.record.lacks if canvas == "earlier" else whole(record.look)
            return changed(before, {"state": "ON", "effect": EFFECT_PAINTING}, time.time())

        await self.async_pass_on(self.members, send, lacks)
