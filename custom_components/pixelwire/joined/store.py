"""What the joined lights keep across a restart of Home Assistant."""

import time
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from typing import Any

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.singleton import singleton
from homeassistant.helpers.storage import Store
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from .look import Look

VERSION = 1
SAVE_DELAY_S = 1
SIGNAL_LEFT = f"{DOMAIN}_member_left"


@dataclass(kw_only=True)
class MemberRecord:
    name: str  # this and `pixels` as last known, so that one that is away leaves its gap
    pixels: int
    kept_dark: bool = False  # it was dark already when the joined light was turned off
    lacks: Look = field(default_factory=dict)  # the part of the look that changed while it was away


@dataclass(kw_only=True)
class Record:
    look: Look = field(default_factory=dict)
    epoch: float | None = None  # of its latest effect; a member that reports it is following
    paused_at: float | None = None  # the moment whose picture its members hold
    painting: dict[str, Any] | None = None  # its `ranges`, and the `canvas` that they lie on
    painted_on: list[Any] = field(default_factory=list)  # the members' places at the time
    members: dict[str, MemberRecord] = field(default_factory=dict)  # by "agent/light"


class JoinedStore:
    def __init__(self, hass: HomeAssistant) -> None:
        self.records: dict[str, Record] = {}  # by entry id
        self.left: dict[str, float] = {}  # by "agent/light": when it left one, in Unix seconds
        self._hass = hass
        self._file = Store[dict[str, Any]](hass, VERSION, f"{DOMAIN}.joined")
        self._saved = self._data()

    async def async_load(self) -> None:
        data = await self._file.async_load() or self._saved
        for entry_id, each in data["records"].items():
            members = {key: MemberRecord(**member) for key, member in each["members"].items()}
            self.records[entry_id] = Record(**each | {"members": members})
        self.left = data["left"]
        self._saved = self._data()

    @callback
    def async_save(self) -> None:
        """Save soon, if anything has changed."""
        if (data := self._data()) != self._saved:
            self._saved = data
            self._file.async_delay_save(lambda: data, SAVE_DELAY_S)

    @callback
    def async_let_go(self, record: Record, members: Iterable[str]) -> None:
        """Take these members out of a joined light, and have their strips freed."""
        for key in list(members):
            del record.members[key]
            self.left[key] = time.time()
        self.async_save()
        async_dispatcher_send(self._hass, SIGNAL_LEFT)

    @callback
    def async_remove(self, entry_id: str) -> None:
        if record := self.records.pop(entry_id, None):
            self.async_let_go(record, record.members)

    def _data(self) -> dict[str, Any]:
        records = {entry_id: asdict(record) for entry_id, record in self.records.items()}
        return {"records": records, "left": dict(self.left)}


@singleton(HassKey[JoinedStore](f"{DOMAIN}_joined"), async_=True)
async def async_get_store(hass: HomeAssistant) -> JoinedStore:
    store = JoinedStore(hass)
    await store.async_load()
    return store
