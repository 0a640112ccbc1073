"""Replaces system files so that a power cut leaves the old one or the new one, never half."""

import contextlib
import difflib
import itertools
import os
import stat
import tempfile
from dataclasses import dataclass
from pathlib import Path

from edge_agent.errors import PixelwireError


def read_exactly(path: Path) -> str:
    """The text with its own line ends and odd bytes, so that it can be written back; or ""."""
    try:
        return path.read_bytes().decode(errors="surrogateescape")
    except (FileNotFoundError, NotADirectoryError):
        return ""
    except OSError as error:
        raise failure("read", path, error) from None


def replace(path: Path, content: str, *, mode: int = 0o644) -> None:
    """Writes `path`, through a link if it is one. A file that is there keeps its owner."""
    path = path.resolve()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        handle, name = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
        try:
            with os.fdopen(handle, "wb") as file:
                file.write(content.encode(errors="surrogateescape"))
                # The boot partition is FAT, which has neither modes nor owners.
                with contextlib.suppress(PermissionError):
                    os.fchmod(handle, mode)
                with contextlib.suppress(PermissionError, FileNotFoundError):
                    os.fchown(handle, path.stat().st_uid, path.stat().st_gid)
                file.flush()
                os.fsync(handle)
            Path(name).replace(path)
        finally:
            Path(name).unlink(missing_ok=True)
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
    except OSError as error:
        raise failure("write", path, error) from None


def back_up(path: Path, *, mode: int = 0o644) -> Path:
    """Copies `path` to the first free NAME.pixelwire-N.bak beside it."""
    names = (path.with_name(f"{path.name}.pixelwire-{n}.bak") for n in itertools.count(1))
    backup = next(name for name in names if not name.exists())
    replace(backup, read_exactly(path), mode=mode)
    return backup


def failure(verb: str, path: Path, error: OSError) -> PixelwireError:
    """What to tell the user about a file that could not be read or written."""
    remedy = "check the path, and that the disk is neither full nor read-only"
    if isinstance(error, PermissionError):
        remedy = "run this with sudo"
    return PixelwireError(f"{path}: cannot {verb} it ({error.strerror}); {remedy}")


@dataclass(frozen=True)
class Change:
    """A file's new content, which can be shown before it is written."""

    path: Path
    before: str
    after: str

    def diff(self) -> list[str]:
        """The lines that go and come, each after its "-" or "+"."""
        lines = difflib.ndiff(self.before.splitlines(), self.after.splitlines())
        return [
            line.encode(errors="replace").decode() for line in lines if line.startswith(("-", "+"))
        ]

    def apply(self) -> Path | None:
        """Writes the file; gives the backup, if there was a file."""
        if read_exactly(self.path) != self.before:
            raise PixelwireError(f"{self.path}: changed in the meantime; run this again")
        if not self.path.exists():
            replace(self.path, self.after)
            return None
        mode = stat.S_IMODE(self.path.stat().st_mode)
        backup = back_up(self.path, mode=mode)
        replace(self.path, self.after, mode=mode)
        return backup
