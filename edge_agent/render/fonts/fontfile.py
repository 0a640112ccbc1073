"""Glyphs from a font file, through Pillow's FreeType. Imported only when a file is named."""

import re
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont, _imagingft  # noqa: F401  (fails without FreeType)

from edge_agent.errors import ConfigError, unreadable
from edge_agent.render.fonts.direction import reads_leftwards

_NO_CHARACTER = "\U0010ffff"
_ENCODING = re.compile(rb"ENCODING (\d{1,7})")
_LARGEST_BITMAP = 160


class FontFile:
    """Draws at about `size` pixels on a screen of `rows`, on `baseline` where that fits."""

    def __init__(self, path: Path, rows: int, size: int, baseline: int) -> None:
        self._rows = rows
        self._baseline = baseline
        self._listed = _listed(path)
        self._font = _load(path, size)
        drawn_size = int(self._font.size)
        self._zoom = size // drawn_size or size / drawn_size
        self._missing = self._trace(_NO_CHARACTER)

    def has(self, char: str) -> bool:
        """Pillow doesn't tell, but draws the same for every character that the font lacks."""
        trace = self._trace(char)
        return trace is not None and (trace != self._missing or ord(char) in self._listed)

    def draw(self, text: str) -> NDArray[np.float32]:
        """The coverage of `text`, as (rows, width) with no margins."""
        if self._font.layout_engine != ImageFont.Layout.RAQM and reads_leftwards(text):
            text = text[::-1]  # only Raqm knows of directions
        ink, above = self._ink(text)
        if not ink.width or not ink.height:
            return np.zeros((self._rows, 0), np.float32)
        width, height = (max(1, round(side * self._zoom)) for side in ink.size)
        # Squeezing blurs every letter, so a line that nearly fits loses its thinnest edge instead.
        if height > self._rows + max(1, self._rows // 8):
            height = self._rows
        dots = np.asarray(ink.resize((width, height), Image.Resampling.BOX), np.float32)
        while len(dots) > self._rows:
            dots = dots[1:] if dots[0].sum() < dots[-1].sum() else dots[:-1]
        spare = self._rows - len(dots)
        top = min(max(self._baseline - round(above * self._zoom), 0), spare)
        return np.pad(dots / np.float32(255), ((top, spare - top), (0, 0)))

    def _trace(self, char: str) -> tuple[tuple[int, int], bytes] | None:
        try:
            mask = self._font.getmask(char, mode="1")
        except (OSError, ValueError):  # a damaged glyph
            return None
        return mask.size, bytes(mask)

    def _ink(self, text: str) -> tuple[Image.Image, int]:
        """The text, cropped, and how many of its rows are above the baseline."""
        left, top, right, bottom = map(int, self._font.getbbox(text, mode="1", anchor="ls"))
        image = Image.new("L", (right - left, bottom - top))
        pen = ImageDraw.Draw(image)
        pen.fontmode = "1"  # at these sizes, smoothing turns thin strokes into a dim blur
        pen.text((-left, -top), text, fill=255, font=self._font, anchor="ls")
        box = image.getbbox() or (0, 0, 0, 0)
        return image.crop(box), -top - box[1]


def _listed(path: Path) -> set[int]:
    """The characters of a Unicode BDF font, which draws one of its own for those that it lacks."""
    try:
        with path.open("rb") as file:
            head = file.read(1 << 14)
            if not head.startswith(b"STARTFONT") or b"10646" not in head:
                return set()
            file.seek(0)
            return {int(found[1]) for line in file if (found := _ENCODING.match(line))}
    except OSError as error:
        raise unreadable(path, error) from None


def _load(path: Path, size: int) -> ImageFont.FreeTypeFont:
    # A bitmap font opens only at a size that it holds: the largest that fits is best.
    for attempt in (*range(size, 0, -1), *range(size + 1, _LARGEST_BITMAP + 1)):
        try:
            # Not truetype(), which would quietly open a system font of the same file name.
            return ImageFont.FreeTypeFont(str(path), attempt)
        except OSError as error:
            cause = str(error)
            if "size" not in cause:
                break
    raise ConfigError(
        f"{path}: is not a usable font ({cause}); name a TTF, OTF, TTC, BDF or PCF file"
    )
