"""The state folder's files: replaced whole or not at all, and never written over unless read."""

import contextlib
import fcntl
import os
from collections.abc import Callable
from dataclasses import replace
from itertools import count
from pathlib import Path

from edge_agent.errors import ConfigError
from edge_agent.store import creations
from edge_agent.store.format import VERSION, Saved, UnusableError, encode, parse, salvage

_MOST_NAMED = 3  # of the parts that were dropped


class StateFile:
    """`state.json` has what changes all day, and `creations.json` what the user made.

    Either is of use without the other. The creations are written first, so a kill between the two
    loses nothing, even while a `state.json` of an older format, which holds both, is being split.
    """

    def __init__(self, folder: Path) -> None:
        self.path = folder / "state.json"
        self._state = _File(self.path)
        self._creations = _File(folder / "creations.json")
        self._last_words = folder / "last-words.txt"
        self._lock: int | None = None

    def lock(self) -> None:
        """Keeps other agents out of the folder until `unlock`, or the end of this process."""
        folder = self.path.parent
        try:
            folder.mkdir(parents=True, exist_ok=True)
            self._lock = os.open(folder, os.O_RDONLY)
            fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise ConfigError(
                f"another agent is running with the state in {folder}; stop it, "
                "or give this one a `state_dir` and an `id` of its own"
            ) from None
        except OSError:
            pass  # the lights work without a disk, and the first save reports it

    def unlock(self) -> None:
        if self._lock is not None:
            os.close(self._lock)
            self._lock = None

    def peek(self) -> Saved:
        """All that is whole in the files. Raises `UnusableError`."""
        return _together(self._state.read(), self._creations.read())

    def load(self, report: Callable[[str], None]) -> Saved:
        """As `peek`, but a file that is damaged in whole or in part is reported and kept."""
        state = self._state.load(report, "the lights start afresh")
        saved = _together(state, self._creations.load(report, "the agent goes on without it"))
        if saved.origin is None or self._creations.damage:
            return replace(saved, origin=creations.new_origin())
        return saved

    def kept_aside(self) -> list[Path]:
        """The files that could not be used, for as long as nobody has dealt with them."""
        with contextlib.suppress(OSError):
            left = [each.path for each in (self._state, self._creations) if each.unkept]
            return left + sorted(self.path.parent.glob("*.kept-*.json"))
        return []

    def leave_last_words(self, words: str) -> None:
        """Why this process has to end, for the next one to report."""
        with contextlib.suppress(OSError):
            self._last_words.write_text(words)

    def take_last_words(self) -> str | None:
        with contextlib.suppress(OSError):
            words = self._last_words.read_text(errors="replace")
            self._last_words.unlink()
            return words or None
        return None

    def write(self, saved: Saved) -> None:
        """Raises `OSError`, and then each file is still whole."""
        made, rest = creations.split(saved)
        self._creations.write(made)
        self._state.write(rest)


def _together(state: Saved, made: Saved) -> Saved:
    # After a downgrade, the older release saves creations in `state.json`. Those are newer than
    # `creations.json`, so they win.
    saved = creations.merged(creations.merged(state, made), creations.split(state)[0])
    return replace(saved, origin=made.origin)


class _File:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.damage: str | None = None  # as it was read
        self.unkept = False  # it is damaged, and has no other name yet
        self._content: bytes | None = None
        self._version = VERSION
        self._written: Saved | None = None

    def read(self) -> Saved:
        try:
            self._content = self.path.read_bytes()
        except (FileNotFoundError, NotADirectoryError):
            return Saved()
        except OSError as error:
            raise UnusableError(f"cannot be read ({error.strerror})") from None
        saved, dropped = salvage(data := parse(self._content))
        self._version = data["version"]
        if dropped:
            more = f"; and {len(dropped) - _MOST_NAMED} more" * (len(dropped) > _MOST_NAMED)
            self.damage = f"is damaged in part ({'; '.join(dropped[:_MOST_NAMED])}{more})"
        return saved

    def load(self, report: Callable[[str], None], otherwise: str) -> Saved:
        try:
            saved, outcome = self.read(), "only that part is dropped"
        except UnusableError as error:
            saved, outcome, self.damage, self._content = Saved(), otherwise, str(error), None
        if self.damage:
            self.unkept, kept = True, "it is left as it is"
            with contextlib.suppress(OSError):
                kept = f"it is kept as {self._keep().name}"
            report(f"{self.path} {self.damage}; {kept}, and {outcome}")
        return saved

    def write(self, saved: Saved) -> None:
        if saved == self._written:  # which spares encoding a large file
            return
        if (content := encode(saved)) != self._content:
            if self.unkept and self.path.exists():
                self._keep()
            if self._version < VERSION and self._content:  # for whoever goes back to that release
                _replace(self.path.with_suffix(f".format-{self._version}.json"), self._content)
            _replace(self.path, content)
        self._content, self._written, self._version, self.unkept = content, saved, VERSION, False

    def _keep(self) -> Path:
        """Moves the file aside, or copies it while some of it is in use."""
        # Numbered, not dated: a Pi has no clock at boot.
        names = (self.path.with_suffix(f".kept-{number}.json") for number in count(1))
        kept = next(name for name in names if not name.exists() or self._is_copy(name))
        if self._content is None:
            self.path.rename(kept)
        else:
            _replace(kept, self._content)
        self.unkept = False
        return kept

    def _is_copy(self, path: Path) -> bool:
        return self._content is not None and path.read_bytes() == self._content


def _replace(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(".new")
    draft.unlink(missing_ok=True)  # root writes here too, and must not follow a link
    with draft.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)
    folder = os.open(path.parent, os.O_RDONLY)
    try:
        os.fsync(folder)  # or a power cut may undo the rename
    finally:
        os.close(folder)
