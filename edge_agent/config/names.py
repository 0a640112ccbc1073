"""Ids, which go into topics, and how they are made from names."""

import re
import unicodedata
import zlib
from typing import Any

import voluptuous as vol

from edge_agent.checks import quote, text
from edge_agent.errors import Cause

MAX_NAME = 64
name = text(MAX_NAME)


def identifier(value: Any) -> str:
    given = name(value).lower()
    if not re.fullmatch(r"[a-z0-9_-]+", given):
        message = f'{quote(value)} may hold only a-z, 0-9, "_" and "-"; try "{slug(given)}"'
        raise vol.Invalid(Cause(message, "malformed", value=quote(value)))
    return given


def slug(title: str) -> str:
    """ "Küche links" gives "kuche_links". Entity ids hang on this, so it must never change."""
    letters = [
        char
        for char in unicodedata.normalize("NFKD", title.casefold())
        if not unicodedata.combining(char)
    ]
    words = re.findall(r"[a-z0-9]+", "".join(letters))
    if not words or any(char.isalnum() and not char.isascii() for char in letters):
        # Letters with no ASCII form still have to tell two names apart.
        words.append(f"{zlib.crc32(title.encode()):08x}")
    return "_".join(words)[-MAX_NAME:]
