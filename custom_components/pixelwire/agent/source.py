"""What entities, actions, the card and voice need of an agent, or of a joined light."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback

from ..const import LOGGER
from .models import AgentInfo, LightInfo, LightState


@dataclass(frozen=True, kw_only=True, eq=False)
class Piece:
    """An agent's light, as a stretch of the pixels of a light in Home Assistant."""

    agent: LightSource
    light: LightInfo
    start: int = 0
    backwards: bool = False  # its chain runs against the count

    @property
    def info(self) -> AgentInfo:
        assert self.agent.info
        return self.agent.info

    @property
    def state(self) -> LightState | None:
        return self.agent.states.get(self.light.id)

    def overlaps(self, other: Piece) -> bool:
        """Whether they share pixels: they are the same light, or a segment and its strip."""
        mine, theirs = self.light, other.light
        related = mine.id in (theirs.id, theirs.strip) or theirs.id == mine.strip
        return related and self.agent is other.agent


class LightSource(ABC):
    """Has lights: it describes them, reports their states and takes their commands."""

    def __init__(self, hass: HomeAssistant, source_id: str) -> None:
        self.hass = hass
        self.id = source_id
        self.info: AgentInfo | None = None
        self.online = False
        self.states: dict[str, LightState] = {}
        self._listeners: defaultdict[str | None, list[CALLBACK_TYPE]] = defaultdict(list)

    @abstractmethod
    async def async_start(self, on_stop: Callable[[CALLBACK_TYPE], object]) -> None:
        """Follow the lights. `on_stop` is given each function that must be called to stop."""

    @abstractmethod
    def pieces(self, light: LightInfo) -> list[Piece]:
        """Return what the light is made of: itself, unless it is a joined one."""

    @abstractmethod
    async def async_command(self, light_id: str, command: Mapping[str, Any]) -> None:
        """Send a command. On return, `states` holds its outcome."""

    @abstractmethod
    async def async_action(self, light_id: str, action: str, fields: Mapping[str, Any]) -> None:
        """Send an action, and wait until it has been taken."""

    def is_available(self, light: LightInfo) -> bool:
        return self.online and light.id in self.states

    def can(self, feature: str) -> bool:
        """Return whether the agent is new enough for this."""
        return self.info is not None and feature in self.info.features

    @callback
    def async_listen(self, listener: CALLBACK_TYPE, light_id: str | None = None) -> CALLBACK_TYPE:
        """Call back on news of the whole agent, and on the state and figures of `light_id`."""
        self._listeners[light_id].append(listener)
        return partial(self._listeners[light_id].remove, listener)

    def _notify(self, *light_ids: str | None) -> None:
        """Tell the listeners of these lights, or with none, everyone."""
        for key in light_ids or list(self._listeners):
            for listener in list(self._listeners.get(key, ())):
                try:
                    listener()
                except Exception:  # a failing listener must not keep the news from the others
                    LOGGER.exception("Error on news of agent %s", self.id)
