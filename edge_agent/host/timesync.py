"""Whether the system's clock has been set since it started."""

from pathlib import Path

# systemd-timesyncd makes the folder as it starts, and the file once it has set the clock.
_FOLDER = Path("/run/systemd/timesync")


def synchronized(folder: Path = _FOLDER) -> bool | None:
    """Whether systemd-timesyncd has set the clock. None if it is not in use."""
    return (folder / "synchronized").exists() if folder.is_dir() else None
