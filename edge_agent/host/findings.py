"""What a check found."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from edge_agent.host.bootfiles import BootFiles


@dataclass(frozen=True)
class Finding:
    level: Literal["ok", "warning", "problem"]  # a problem keeps a strip from working
    topic: str
    message: str
    fix: tuple[str, ...] = ()  # a line that starts with two spaces is to be typed as it is
    edit: Callable[[BootFiles], None] | None = None  # the fix, as a change to the boot files


def from_message(level: Literal["warning", "problem"], topic: str, message: str) -> Finding:
    """From an error's words, which give the cause and then, after a semicolon, the remedy."""
    cause, _, remedy = message.partition("; ")
    return Finding(level, topic, cause, (remedy,) if remedy else ())
