"""Reads a text file however an editor saved it."""

import codecs
from pathlib import Path

from edge_agent.errors import Cause, ConfigError, unreadable

MAX_FILE_BYTES = 1 << 20
_NOT_TEXT = {
    b"\x89PNG": "a PNG picture",
    b"\xff\xd8\xff": "a JPEG picture",
    b"GIF8": "a GIF picture",
    b"%PDF": "a PDF document",
    b"PK\x03\x04": "a ZIP archive or a spreadsheet's own file",
    b"\xd0\xcf\x11\xe0": "a spreadsheet's own file",
    b"\x1f\x8b": "a gzip archive",
    b"PSEQ": "an xLights sequence",
}


def read_text(path: Path) -> str:
    """The file's text, with plain newlines and no byte-order mark."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise unreadable(path, error) from None
    return decode(data, path)


def decode(data: bytes, name: object) -> str:
    """As `read_text`, for a file's bytes. Errors begin with `name`."""
    for sign, kind in _NOT_TEXT.items():
        if data.startswith(sign):
            raise ConfigError(
                Cause(
                    f"{name}: seems to be {kind}; give a text file, such as CSV or JSON",
                    "file_not_text",
                )
            )
    if len(data) > MAX_FILE_BYTES:
        raise ConfigError(
            Cause(
                f"{name}: is larger than 1 MiB; check that it is the right file", "file_too_large"
            )
        )
    try:
        content = data.decode(_encoding(data))
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        raise ConfigError(
            Cause(f"{name}, line {line}: is not UTF-8 text; save it as UTF-8", "file_not_text")
        ) from None
    return content.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _encoding(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # Unmarked UTF-16 shows by the zero half of its first, ASCII, character.
    return {0: "utf-16-be", 1: "utf-16-le"}.get(data[:2].find(0), "utf-8")
