"""Which way the parts of a line run, where Hebrew or Arabic meets numbers and other scripts.

This is the core of Unicode's bidirectional algorithm, without its explicit marks.
"""

import re
import unicodedata
from functools import lru_cache

# A letter for each class: Left to right, Right to left, a digit (9), a sign that joins digits (.),
# one that clings to them (%), or a mark on the letter before (m). The rest is neutral (n).
_CLASSES = {
    "L": "L",
    "R": "R",
    "AL": "R",
    "EN": "9",
    "AN": "9",
    "CS": ".",
    "ES": "-",
    "ET": "%",
    "NSM": "m",
}
# A minus sign stays with its number too, unless it is a hyphen after a word.
_NUMBER = r"(?:(?<![Rm])-)?%?9+(?:[.-]9+)*%?"
_LATIN_IN_HEBREW = re.compile(rf"(?:{_NUMBER})?L(?:[^R]*[L9])?[m%]*|{_NUMBER}")
_HEBREW_IN_LATIN = re.compile(r"R(?:[^L]*[R9])?[m%]*")


def _classes(text: str) -> str:
    return "".join(_CLASSES.get(unicodedata.bidirectional(char), "n") for char in text)


@lru_cache(maxsize=8)  # each frame of a scrolling text asks
def reads_leftwards(text: str) -> bool:
    """The first letter decides."""
    return _classes(text).strip("9.-%mn").startswith("R")


def runs(text: str) -> list[tuple[str, bool]]:
    """The parts from left to right, each with whether it reads leftwards."""
    leftwards = reads_leftwards(text)
    parts, done = [], 0
    for other in (_LATIN_IN_HEBREW if leftwards else _HEBREW_IN_LATIN).finditer(_classes(text)):
        inner = text[other.start() : other.end()]
        parts += [
            [(text[done : other.start()], leftwards)],
            [(inner, False)] if leftwards else runs(inner),
        ]
        done = other.end()
    parts.append([(text[done:], leftwards)])
    return [run for part in parts[:: -1 if leftwards else 1] for run in part if run[0]]
