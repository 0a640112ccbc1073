"""Sets a line of text from our icons and glyphs, then a font file's, then boxes."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from edge_agent.errors import ConfigError
from edge_agent.render.fonts import glyphs
from edge_agent.render.fonts.direction import runs
from edge_agent.render.fonts.icons import EMOJI, WEATHER, icons

if TYPE_CHECKING:
    from edge_agent.render.fonts.fontfile import FontFile

Coverage = NDArray[np.float32]

_LARGEST_SCALE = 8
# We have these for units, but in a Greek word they must match the other letters.
_GREEK_UNITS = "\N{GREEK SMALL LETTER MU}\N{GREEK CAPITAL LETTER OMEGA}"
_MIRRORED = str.maketrans("()[]{}<>«»", ")(][}{><»«")


class Font:
    """Text for a screen of `rows` rows."""

    def __init__(self, rows: int, path: Path | None = None) -> None:
        self.rows = rows
        self._scale = min(max(rows // glyphs.ROWS, 1), _LARGEST_SCALE)
        self._glyph_rows = min(rows, glyphs.ROWS) if rows >= glyphs.BASELINE else glyphs.SMALL_ROWS
        above_baseline = min(self._glyph_rows, glyphs.BASELINE) * self._scale
        # Capitals stand in the middle, as far as that leaves room for descenders.
        self._top = max(0, min((rows - above_baseline) // 2, rows - self._glyph_rows * self._scale))
        self._file: FontFile | None = None
        if path:
            size = min(rows, glyphs.ROWS * _LARGEST_SCALE)
            self._file = _open(path, rows, size, min(rows, self._top + above_baseline))

    def draw(self, text: str) -> Coverage:
        """How much of each cell is lit, from 0 to 1, as (rows, width) with no margins."""
        lit: Coverage = self.paint(text).max(axis=2)
        return lit

    def paint(self, text: str) -> NDArray[np.float32]:
        """As (rows, width, 4): the letters' coverage, then the red, green and blue of emoji."""
        pieces: list[NDArray[np.float32]] = []
        for run, backwards in runs(_visible(text)):
            pieces += list(self._painted(run, backwards))[:: -1 if backwards else 1]
        gap = np.zeros((self.rows, self._scale, 4), np.float32)
        parts = [part for piece in pieces for part in (piece, gap)]
        return np.hstack(parts[:-1]) if parts else gap[:, :0]

    def icon(self, name: str) -> NDArray[np.uint8]:
        """A square of red, green and blue, as tall as the letters."""
        side = min(self.rows, glyphs.ROWS * self._scale)
        nearest = (2 * np.arange(side) + 1) * glyphs.ROWS // (2 * side)
        return icons()[name].take(nearest, axis=0).take(nearest, axis=1)

    def icon_bytes(self) -> dict[str, bytes]:
        """Each icon, by its own name and by those of the weather that it stands for."""
        own = {name: self.icon(name).tobytes() for name in icons()}
        return own | {state: own[name] for state, name in WEATHER.items()}

    def _painted(self, text: str, backwards: bool) -> Iterator[NDArray[np.float32]]:
        for are_emoji, chars in groupby(text, EMOJI.__contains__):
            if are_emoji:
                for char in chars:
                    icon = self.icon(EMOJI[char]) / np.float32(255)
                    spare = self.rows - len(icon)
                    yield np.pad(icon, ((spare // 2, spare - spare // 2), (0, 0), (1, 0)))
            else:
                for each in self._pieces("".join(chars).translate(_MIRRORED if backwards else {})):
                    yield np.pad(each[:, :, None], ((0, 0), (0, 0), (0, 3)))

    def _pieces(self, text: str) -> Iterator[Coverage]:
        # The file draws whole runs, spaces included, so that scripts that join or run from right
        # to left come out properly.
        run = ""
        for char in text:
            ours = self._ours(char)
            file_first = ours is None or char in _GREEK_UNITS or (run and char == " ")
            if file_first and self._has(char):
                run += char
                continue
            yield from self._from_file(run)
            run = ""
            yield from self._stand_ins(char) if ours is None else [ours]
        yield from self._from_file(run)

    def _has(self, char: str) -> bool:
        return self._file is not None and (char == " " or self._file.has(char))

    def _from_file(self, run: str) -> Iterator[Coverage]:
        if self._file and run:
            yield self._file.draw(run.rstrip())
            if run.endswith(" "):
                yield from self._stand_ins(" ")

    def _stand_ins(self, char: str) -> list[Coverage]:
        """Plainer characters of the same meaning, such as °C for its one-sign form, or the box."""
        for text in (unicodedata.normalize("NFKC", char), glyphs.BOX):
            found = [ours for part in text if (ours := self._ours(part)) is not None]
            if len(found) == len(text):
                break
        return found

    def _ours(self, char: str) -> Coverage | None:
        glyph = glyphs.glyph(char, self._glyph_rows)
        if glyph is None:
            return None
        dots = glyph.astype(np.float32).repeat(self._scale, 0).repeat(self._scale, 1)
        if len(dots) > self.rows:  # too low for any font: blend rows, and keep what shape we can
            blended = dots.repeat(self.rows, 0).reshape(self.rows, len(dots), -1)
            return np.asarray(blended.mean(axis=1), np.float32)
        return np.pad(dots, ((self._top, self.rows - self._top - len(dots)), (0, 0)))


def load_font(path: Path | None, rows: int) -> Font:
    """Our font, with the file at `path` for the characters that it lacks."""
    return Font(rows, path)


def _open(path: Path, rows: int, size: int, baseline: int) -> FontFile:
    try:
        from edge_agent.render.fonts.fontfile import FontFile
    except ImportError as error:
        raise ConfigError(
            f"{path}: a font file needs Pillow with FreeType ({error}); "
            'install the agent with its "fonts" extra, as in pip install ".[fonts]"'
        ) from None
    return FontFile(path, rows, size, baseline)


def _visible(text: str) -> str:
    """One line, without joiners, soft hyphens, and emoji's selectors and skin tones."""
    return "".join(
        " " if char.isspace() else char
        for char in unicodedata.normalize("NFC", text)
        if unicodedata.category(char) != "Cf"
        and not "\ufe00" <= char <= "\ufe0f"
        and not "\U0001f3fb" <= char <= "\U0001f3ff"
    )
