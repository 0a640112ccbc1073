"""A key whose value comes from a file that it names, or from that file's text."""

import base64
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import voluptuous as vol

from edge_agent.checks import expected
from edge_agent.config.formats.shape import FormatError
from edge_agent.config.textfile import decode, read_text
from edge_agent.errors import Cause, ConfigError


def content(value: Any) -> str:
    """A file's text, or `{"base64": ...}` with its bytes."""
    if isinstance(value, dict) and value.keys() == {"base64"}:
        try:
            return decode(base64.b64decode(value["base64"], validate=True), "the file")
        except ConfigError as error:
            raise vol.Invalid(error.cause) from None
        except (TypeError, ValueError):
            raise expected("base64", value["base64"]) from None
    if not isinstance(value, str):
        raise expected("the text of a file", value)
    return value


def no_file(_: Any) -> Path:
    """The check of a path, for settings that come over the network."""
    raise vol.Invalid(
        Cause(
            "a path can be set only in the config file on the Pi; send the file's content",
            "guarded",
        )
    )


def one_of(given: Mapping[str, Any], *keys: str) -> str:
    found = [key for key in keys if key in given]
    if len(found) != 1:
        message = f"give exactly one of the keys {', '.join(keys[:-1])} and {keys[-1]}"
        raise vol.Invalid(Cause(message, "one_of", keys=", ".join(keys)))
    return found[0]


@contextmanager
def reading(given: Mapping[str, Any], kind: str = "not_a_map") -> Iterator[str]:
    """The text of `file` or `content`. A reader's refusal of it becomes one of the key."""
    path = given.get("file")
    name = path or "the file"
    try:
        yield read_text(path) if path else decode(given["content"].encode(errors="replace"), name)
    except FormatError as error:
        message = error.in_file(path) if path else str(error)
        detail = str(error) if error.where else f"the file {error}"
        raise vol.Invalid(Cause(message, kind, detail=detail)) from None
    except ConfigError as error:
        raise vol.Invalid(error.cause) from None
