"""What another user may open, worked out from modes and groups without becoming that user."""

import os
from dataclasses import dataclass
from pathlib import Path

from edge_agent.host.files import read_exactly


@dataclass(frozen=True, kw_only=True)
class Account:
    name: str
    uid: int
    gid: int
    groups: frozenset[int]

    def may(self, path: Path, access: int) -> bool:
        """Whether the mode of `path` grants `access`, made of os.R_OK, os.W_OK and os.X_OK."""
        if self.uid == 0:
            return True
        status = path.stat()
        shift = 0
        if status.st_uid == self.uid:
            shift = 6
        elif status.st_gid == self.gid or status.st_gid in self.groups:
            shift = 3
        return (status.st_mode >> shift) & access == access

    def obstacle(self, path: Path, access: int, root: Path) -> Path | None:
        """The first folder below `root` on the way to `path`, or `path`, that shuts us out."""
        path = path.resolve()
        for folder in reversed(path.parents):
            if not root.is_relative_to(folder) and not self.may(folder, os.X_OK):
                return folder
        return None if self.may(path, access) else path


def find_account(root: Path, name: str) -> Account | None:
    """The local user `name` of the system at `root`."""
    for fields in _table(root / "etc/passwd"):
        if fields[0] == name:
            groups = (g for g in _table(root / "etc/group") if name in g[3].split(","))
            return Account(
                name=name,
                uid=int(fields[2]),
                gid=int(fields[3]),
                groups=frozenset(int(group[2]) for group in groups),
            )
    return None


def this_account(root: Path) -> Account:
    """Whoever runs this program."""
    uid = os.geteuid()
    name = next((f[0] for f in _table(root / "etc/passwd") if f[2] == str(uid)), "$USER")
    return Account(name=name, uid=uid, gid=os.getegid(), groups=frozenset(os.getgroups()))


def group_name(root: Path, gid: int) -> str | None:
    return next((f[0] for f in _table(root / "etc/group") if f[2] == str(gid)), None)


def _table(path: Path) -> list[list[str]]:
    rows = (line.split(":") for line in read_exactly(path).splitlines())
    return [fields for fields in rows if len(fields) >= 4 and fields[2].isdigit()]
