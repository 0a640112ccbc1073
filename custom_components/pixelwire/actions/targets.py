"""A device, area or label names lights that share pixels. Only the widest of them is to act."""

from collections.abc import Iterable
from typing import Protocol

from ..agent.connection import AgentConnection
from ..agent.models import LightInfo


class Target(Protocol):
    @property
    def agent(self) -> AgentConnection: ...
    @property
    def light(self) -> LightInfo: ...


def covered(targets: Iterable[Target]) -> set[str]:
    """Return the unique ids of these lights' segments, and of the members of the joined ones."""
    ids = set()
    for target in targets:
        for piece in target.agent.pieces(target.light):
            within = [piece.light, *piece.info.segments(piece.light.id)]
            ids.update({each.unique_id for each in within} - {target.light.unique_id})
    return ids
