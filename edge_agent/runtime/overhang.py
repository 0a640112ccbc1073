"""Remembers that a strip was driven past its length, so that a start after a kill darkens that."""

import json
import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from edge_agent.model.config import StripConfig

_VERSION = 1


class Overhang:
    """A file that is written before pixels past the strip's end are lit. Writing may fail."""

    def __init__(self, folder: Path, strip: StripConfig) -> None:
        self._path = folder / f"overhang-{strip.id}.json"
        self._strip = strip

    def left_lit(self) -> StripConfig | None:
        """The strip, with as many LEDs as an earlier run may have left lit past its end."""
        if (strip := self._strip).split:
            return None
        with suppress(OSError, ValueError, TypeError, KeyError):
            chips = json.loads(self._path.read_bytes())["chips"]
            if isinstance(chips, int) and strip.chips < chips <= 1 << 16:
                pixels = -(-chips * strip.chip.channels // len(strip.order))
                return replace(strip, pixels=pixels, skip=(), group=1, segments=(), grid=None)
        return None

    def note(self, driven: StripConfig) -> None:
        """Call it before the first frame for `driven`, once the pixels past its end are dark."""
        with suppress(OSError):
            if driven.chips <= self._strip.chips:
                self._path.unlink(missing_ok=True)
                return
            with (draft := self._path.with_suffix(".new")).open("w") as file:
                json.dump({"version": _VERSION, "chips": driven.chips}, file)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(self._path)
