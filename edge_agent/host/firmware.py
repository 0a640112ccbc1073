"""Asks a Pi's firmware about the running system, through its mailbox."""

import fcntl
import re
import struct
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

# Since mid-2026 the first is root's alone, and the second takes nothing but text commands.
MAILBOXES = ("/dev/vcio", "/dev/vcio_gencmd")
_PROPERTY_IOCTL = 0xC000_6400 | struct.calcsize("P") << 16  # _IOWR(100, 0, char *)
_MAX_CLOCK_RATE, _MIN_CLOCK_RATE, _COMMAND = 0x30004, 0x30007, 0x30080
_CORE_CLOCK = 4
_ANSWERED = 0x8000_0000
_HEADER = struct.Struct("5I")  # size and status; then the tag, its room and its answer's length


class Firmware:
    """`vcgencmd` runs the program of that name, which may work when we can't open the mailbox."""

    def __init__(self, mailboxes: Sequence[Path], vcgencmd: Callable[..., str]) -> None:
        self._mailboxes = mailboxes
        self._vcgencmd = vcgencmd

    def core_mhz(self) -> tuple[int, int] | None:
        """The least and the most that the core clock may be."""
        least, most = (
            round(int.from_bytes(self._ask(tag, struct.pack("2I", _CORE_CLOCK, 0)), "little") / 1e6)
            for tag in (_MIN_CLOCK_RATE, _MAX_CLOCK_RATE)
        )
        return (least, most) if least and most else None

    def setting(self, key: str) -> int | None:
        """A number of config.txt as it was at boot: 0 if unset, None if there is no answer."""
        request = bytes(4) + f"get_config {key}".encode()
        reply = self._ask(_COMMAND, request.ljust(1024, b"\0")).decode(errors="replace")
        reply = reply or self._vcgencmd("get_config", key)
        if match := re.match(rf"{key}(?:=(\d+)| is unknown)", reply):
            return int(match[1] or 0)
        return None

    def _ask(self, tag: int, values: bytes) -> bytes:
        """The answer after its first word, which repeats the clock's id or is a status."""
        size = _HEADER.size + len(values) + 4
        message = bytearray(_HEADER.pack(size, 0, tag, len(values), 0) + values + bytes(4))
        for path in self._mailboxes:
            with suppress(OSError), path.open("rb", buffering=0) as mailbox:
                fcntl.ioctl(mailbox, _PROPERTY_IOCTL, message)
                break
        _, status, _, _, length = _HEADER.unpack_from(message)
        answered = status == _ANSWERED and length & _ANSWERED
        return bytes(message[_HEADER.size + 4 : -4]) if answered else b""
