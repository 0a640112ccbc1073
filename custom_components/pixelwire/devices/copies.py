"""Keeps a second copy of what the user made on each agent, and offers it to one that lacks it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import Any

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.event import async_call_later
from homeassistant.helpers.singleton import singleton
from homeassistant.helpers.storage import Store
from homeassistant.util import dt as dt_util
from homeassistant.util.hass_dict import HassKey
from homeassistant.util.ulid import ulid_now

from ..agent.connection import AgentConnection
from ..agent.protocol import MalformedError, check_backup
from ..const import DOMAIN, LOGGER
from ..wording.errors import translated_error

STORAGE_KEY = f"{DOMAIN}.copies"
STORAGE_VERSION = 1
PAUSE_S = 3  # between two fetches from one agent
RETRY_S = 30
# An agent that is offline may only be packed away, so its copy is offered to others only while they
# are new. Once the user has deleted or disabled it, the offer lasts.
NEW_FOR = timedelta(days=7)
ISSUE = "restore"


@dataclass(frozen=True, kw_only=True)
class Copy:
    """Only the agent reads `content`. Its `marks` stand for the things in it."""

    id: str
    agent: str
    made: str  # the time, as ISO text
    origin: str
    revision: int
    marks: list[str]
    content: dict[str, Any]
    lost: bool = False  # its agent has come back without some of it
    looks: dict[str, str] = field(default_factory=dict)  # what each strip showed before that
    passed_on: bool = False  # to an agent with another id

    def is_in(self, other: Copy) -> bool:
        return set(self.marks) <= set(other.marks)


def _looks(agent: AgentConnection) -> dict[str, str]:
    states = {strip: agent.states.get(strip) for strip in (agent.info.strips if agent.info else ())}
    return {strip: state.look for strip, state in states.items() if state and state.look}


class Copies:
    """Each agent has one copy that follows it, and one more for each loss that is not mended."""

    def __init__(self, hass: HomeAssistant) -> None:
        self._hass = hass
        self._store = Store[dict[str, Any]](hass, STORAGE_VERSION, STORAGE_KEY, atomic_writes=True)
        self._copies: dict[str, Copy] = {}
        self._agents: dict[str, AgentConnection] = {}
        self._last_looks: dict[str, dict[str, str]] = {}  # by agent, from when it left

    async def async_load(self) -> None:
        stored = await self._store.async_load() or {"copies": []}
        self._copies = {each["id"]: Copy(**each) for each in stored["copies"]}

    def get(self, copy_id: str) -> Copy | None:
        return self._copies.get(copy_id)

    def may_be_deleted(self, copy: Copy) -> bool:
        """One of an agent that is only away may be needed yet."""
        return copy.lost or not self._entry(copy.agent)

    @callback
    def async_follow(self, entry: ConfigEntry, agent: AgentConnection) -> None:
        """Keep the agent's copy current until the entry unloads."""
        fetched: object = None
        stop: CALLBACK_TYPE | None = None  # of a fetch, or of the pause after it

        async def fetch(revision: object) -> None:
            nonlocal fetched, stop
            try:
                await self._async_fetch(agent)
                fetched, wait_s = revision, PAUSE_S
            except (HomeAssistantError, MalformedError) as error:
                log = LOGGER.warning if agent.online else LOGGER.debug
                log("Could not copy the presets and settings of %s: %s", agent.id, error)
                wait_s = RETRY_S if agent.online else PAUSE_S
            stop = async_call_later(self._hass, wait_s, resume)

        @callback
        def resume(_: object) -> None:
            nonlocal stop
            stop = None
            check()

        @callback
        def check() -> None:
            nonlocal fetched, stop
            if not agent.online and fetched:
                self._last_looks[agent.id] = _looks(agent)
            # Of two agents with one id, either might answer.
            if not (agent.online and agent.can("copies")) or "duplicate_id" in agent.faults:
                fetched = None
            elif agent.revision != fetched and not stop:
                stop = lambda: None  # noqa: E731 - the entry cancels its tasks itself
                entry.async_create_background_task(self._hass, fetch(agent.revision), "copy")
            self.async_offer()

        @callback
        def unload() -> None:
            del self._agents[agent.id]
            if stop:
                stop()
            self.async_offer()

        self._agents[agent.id] = agent
        entry.async_on_unload(agent.async_listen(check))
        entry.async_on_unload(unload)

    async def async_restore(self, agent_id: str, copy: Copy) -> None:
        """Raises HomeAssistantError, and then the copy stays on offer."""
        if not (agent := self._agents.get(agent_id)):
            raise translated_error("offline", agent=agent_id)
        await agent.async_ask(None, "restore", content=copy.content)
        try:
            await self._async_fetch(agent)  # so that at no moment the agent has the only copy
        except MalformedError as error:
            raise translated_error("no_answer", agent=agent_id) from error
        if self.may_be_deleted(copy):
            await self.async_delete(copy)
        elif copy.id in self._copies:
            self._copies[copy.id] = replace(self._copies[copy.id], passed_on=True)
            await self._async_save()
        for strip, look in copy.looks.items():
            if (state := agent.states.get(strip)) and not state.on:  # or it is in use again
                with suppress(HomeAssistantError):
                    await agent.async_command(strip, {"look": look})

    async def async_delete(self, copy: Copy) -> None:
        self._copies.pop(copy.id, None)
        await self._async_save()

    async def _async_fetch(self, agent: AgentConnection) -> None:
        answer = check_backup(await agent.async_ask(None, "backup"))
        new = Copy(id=ulid_now(), agent=agent.id, made=dt_util.utcnow().isoformat(), **answer)
        if old := self._current(agent.id):
            if new.origin != old.origin or new.revision < old.revision:
                looks = self._last_looks.get(agent.id, {})
                self._copies[old.id] = replace(old, lost=True, passed_on=False, looks=looks)
            elif new.content == old.content:
                return
            else:
                new = replace(new, id=old.id)
        self._copies = {
            key: each
            for key, each in self._copies.items()
            if not (each.lost and each.agent == agent.id and each.is_in(new))
            and (self._entry(each.agent) or (each.marks and not each.passed_on))
        }
        self._copies[new.id] = new
        await self._async_save()

    async def _async_save(self) -> None:
        await self._store.async_save({"copies": [vars(each) for each in self._copies.values()]})
        self.async_offer()

    def _current(self, agent_id: str) -> Copy | None:
        return next((c for c in self._copies.values() if c.agent == agent_id and not c.lost), None)

    def _entry(self, agent_id: str) -> ConfigEntry | None:
        return self._hass.config_entries.async_entry_for_domain_unique_id(DOMAIN, agent_id)

    @callback
    def async_offer(self) -> None:
        """Raise a repair for each copy that an agent lacks."""
        offers = {f"{ISSUE}:{agent}:{copy.id}": (agent, copy) for agent, copy in self._offers()}
        for (domain, issue_id), issue in list(ir.async_get(self._hass).issues.items()):
            if domain == DOMAIN and issue_id.startswith(f"{ISSUE}:") and issue_id not in offers:
                _, agent_id, copy_id = issue_id.split(":")
                # Deleting an issue forgets that the user has declined it.
                may_return = copy_id in self._copies and self._entry(agent_id)
                if not (issue.dismissed_version and may_return):
                    ir.async_delete_issue(self._hass, DOMAIN, issue_id)
        for issue_id, (agent_id, copy) in offers.items():
            ir.async_create_issue(
                self._hass,
                DOMAIN,
                issue_id,
                is_fixable=True,
                severity=ir.IssueSeverity.WARNING,
                translation_key="restore" if copy.agent == agent_id else "restore_other",
                translation_placeholders={"agent": agent_id, "other": copy.agent},
            )

    def _offers(self) -> Iterator[tuple[str, Copy]]:
        for agent_id in self._agents:
            if (entry := self._entry(agent_id)) and (own := self._current(agent_id)):
                for copy in self._copies.values():
                    if copy.lost if copy.agent == agent_id else self._is_heir(entry, own, copy):
                        yield agent_id, copy

    def _is_heir(self, entry: ConfigEntry, own: Copy, copy: Copy) -> bool:
        """Whether the entry's agent lacks this copy, and came after one that is gone."""
        if copy.passed_on or copy.origin == own.origin or copy.is_in(own):
            return False
        is_new = dt_util.utcnow() - entry.created_at <= NEW_FOR
        if not (earlier := self._entry(copy.agent)) or earlier.disabled_by:
            return is_new or datetime.fromisoformat(copy.made) < entry.created_at
        gone = self._agents.get(copy.agent)
        if not (is_new and gone and gone.left_at and earlier.created_at <= entry.created_at):
            return False
        return gone.absent or gone.withdrawn or gone.left_at <= entry.created_at


@singleton(HassKey[Copies](STORAGE_KEY), async_=True)
async def async_get_copies(hass: HomeAssistant) -> Copies:
    copies = Copies(hass)
    await copies.async_load()
    return copies
