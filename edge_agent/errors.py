"""Errors whose message is meant for the user: what is wrong, where, and what to do."""

from collections.abc import Callable
from pathlib import Path
from typing import Protocol, Self


class Fault(Protocol):
    """Reports a fault that lasts, which Home Assistant shows as a repair. Any thread may call it.

    `key` is "kind" or "kind:subject", and `message` is "cause; remedy". The fault stands until its
    key comes with None, or until `until`, which is asked every few seconds, returns true.
    """

    def __call__(
        self, key: str, message: str | None, /, *, until: Callable[[], bool] | None = None
    ) -> None: ...


class Cause(str):
    """Why something is refused: the English message, with what a translation of it needs.

    It is text, so it passes through `vol.Invalid` and `CommandError` like any other message. The
    component has a sentence for each `kind`, which it fills with `values`.
    """

    __slots__ = ("kind", "path", "values")
    kind: str
    path: tuple[str | int, ...]  # the keys and list positions that lead to the field
    values: dict[str, str | float]

    def __new__(cls, message: str, kind: str = "invalid", /, **values: str | float) -> Self:
        cause = super().__new__(cls, message)
        cause.kind, cause.path, cause.values = kind, (), values
        return cause

    @classmethod
    def of(cls, message: str) -> Self:
        """A plain message is of the kind "invalid"."""
        return message if isinstance(message, cls) else cls(message)

    def saying(self, message: str) -> "Cause":
        """The same kind and values, in other English words."""
        return Cause(message, self.kind, **self.values)

    def at(self, *path: str | int) -> "Cause":
        """This cause with the path to its field in front, as in `segments[0].name: ...`"""
        where = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in path)
        message = f"{where.removeprefix('.')}: {self}" if where else self
        placed = Cause(message, self.kind, **self.values)
        placed.path = (*path, *self.path)
        return placed


def of_setup(message: str) -> Cause:
    """A refusal that must be mended on the Pi. A plain message is passed on untranslated."""
    return message if isinstance(message, Cause) else Cause(message, "needs_setup", detail=message)


def refusal_keys(error: str | None) -> dict[str, object]:
    """What a message on MQTT says of a refusal, beside its English."""
    if not isinstance(error, Cause):
        return {}
    return {"kind": error.kind, "path": list(error.path), "values": error.values}


class PixelwireError(Exception):
    """Shown as its message alone, with no traceback."""

    @property
    def cause(self) -> Cause:
        return Cause.of(self.args[0])


class ConfigError(PixelwireError):
    """The config file, or a file that it names, cannot be used."""


class CommandError(PixelwireError):
    """A command was refused and changed nothing."""


class OutputError(PixelwireError):
    """A strip cannot be driven."""


class PinError(OutputError):
    """This model of Pi has nothing to drive the pin with, or that drives another pin already."""


class StalledError(PixelwireError):
    """A strip's thread hangs, and only a new process can end it."""


class BrokerError(PixelwireError):
    """The broker cannot be reached, or refused us."""


class ReplacedError(OutputError):
    """An output is out of date, because a strip's length has changed. Open it again at once."""


def unreadable(path: Path, error: OSError) -> ConfigError:
    """The error for the config file, or a file that it names, when it can't be read."""
    return ConfigError(
        f"{path}: cannot read it ({error.strerror}); check the path and its permissions"
    )
