"""Glyphs from a font file, through Pillow's FreeType. Imported only when a file is named."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont, _imagingft  # noqa: F401  (fails without FreeType)

from edge_agent.errors import ConfigError

_NO_CHARACTER = "\U0010ffff"
_LARGEST_BITMAP = 160


class FontFile:
    """Draws at about `size` pixels on a screen of `rows`, standing on `baseline` where that fits."""

    def __init__(self, path: Path, rows: int, size: int, baseline: int) -> None:
        self._rows = rows
        self._baseline = baseline
        self._font = _load(path, size)
        drawn_size = int(self._font.size)
        self._zoom = size // drawn_size or size / drawn_size
        self._missing = self._trace(_NO_CHARACTER)

    def has(self, char: str) -> bool:
        """Pillow doesn't tell, but draws the same for every character that the font lacks."""
        return self._trace(char) not in (self._missing, None)

    def draw(self, text: str) -> NDArray[np.float32]:
        """The coverage of `text`, as (rows, width) with no margins."""
        ink, above = self._ink(text)
        if not ink.width or not ink.height:
            return np.zeros((self._rows, 0), np.float32)
        # A line that is too tall loses height only: width is free, as text scrolls.
        height = min(self._rows, max(1, round(ink.height * self._zoom)))
        ink = ink.resize((max(1, round(ink.width * self._zoom)), height), Image.Resampling.BOX)
        top = min(max(self._baseline - round(above * self._zoom), 0), self._rows - height)
        coverage = np.asarray(ink, np.float32) / np.float32(255)
        return np.pad(coverage, ((top, self._rows - top - height), (0, 0)))

    def _trace(self, char: str) -> tuple[tuple[int, int], bytes] | None:
        try:
            mask = self._font.getmask(char, mode="L")
        except (OSError, ValueError):  # a damaged glyph
            return None
        return mask.size, bytes(mask)

    def _ink(self, text: str) -> tuple[Image.Image, int]:
        """The text, cropped, and how many of its rows are above the baseline."""
        left, top, right, bottom = map(int, self._font.getbbox(text, anchor="ls"))
        image = Image.new("L", (right - left, bottom - top))
        ImageDraw.Draw(image).text((-left, -top), text, fill=255, font=self._font, anchor="ls")
        box = image.getbbox() or (0, 0, 0, 0)
        return image.crop(box), -top - box[1]


def _load(path: Path, size: int) -> ImageFont.FreeTypeFont:
    try:
        path.open("rb").close()
    except OSError as error:
        raise ConfigError(
            f"{path}: cannot read it ({error.strerror}); check the path and its permissions"
        ) from None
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
