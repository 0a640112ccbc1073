"""Keeps an agent's words from being read as Markdown or HTML in dialogs."""

import re


def as_text(words: str) -> str:
    """Return Markdown that shows `words` as they are, on one line."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(words.split()))
