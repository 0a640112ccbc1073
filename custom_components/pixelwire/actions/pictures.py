"""Finds a picture file, and scales it to the frames that a matrix shows."""

import struct
from base64 import b64encode
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

from homeassistant.components import media_source
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from PIL import Image, ImageOps, ImageSequence, UnidentifiedImageError

from ..const import LOGGER
from ..wording.errors import translated_refusal

FORMATS = ("PNG", "JPEG", "GIF")
# Pillow reports a damaged file in all of these ways.
DAMAGED = (OSError, ValueError, SyntaxError, EOFError, IndexError, struct.error)

MAX_FILE_MIB = 20
MAX_MEGAPIXELS = 16  # of one frame, as decoded
MAX_TOTAL_MEGAPIXELS = 128
# The limits of the agent's `image` action.
AGENT_DELAY_MS = 3_600_000
MAX_FRAMES = 256
MAX_FRAME_BYTES = 1024 * 1024

# Browsers give a frame with too short a delay the default one, and GIFs rely on that.
SHORTEST_DELAY_MS = 20
DEFAULT_DELAY_MS = 100
LONGEST_DELAY_MS = 60_000

_FIELDS_BYTES = 256  # of an image action without its frames
_FRAME_EXTRA_BYTES = 12  # a frame's quotes, commas and delay


@dataclass(frozen=True, kw_only=True)
class Picture:
    frames: list[bytes]  # red, green, blue, row by row
    delays_ms: list[int]


async def async_image_fields(
    hass: HomeAssistant, fields: dict[str, Any], size: tuple[int, int], room: int | None
) -> dict[str, Any]:
    """Turn the fields that name a picture into the agent's, in at most `room` bytes."""
    path = await async_locate(hass, fields.pop("media", None), fields.pop("path", None))
    picture = await hass.async_add_executor_job(load_picture, path, size, fields.pop("fit"))
    frames, delays_ms = [b64encode(frame).decode() for frame in picture.frames], picture.delays_ms
    most = (room - _FIELDS_BYTES) // (len(frames[0]) + _FRAME_EXTRA_BYTES) if room else len(frames)
    if len(frames) > most:
        LOGGER.warning(
            "Showing %d of the %d frames of %s. Update the agent to see them all",
            *(most, len(frames), path.name),
        )
        # Evenly spread, and each stays for the time of those that it stands for.
        runs = list(pairwise(len(frames) * number // most for number in range(most + 1)))
        frames = [frames[first] for first, _ in runs]
        delays_ms = [min(sum(delays_ms[first:end]), AGENT_DELAY_MS) for first, end in runs]
    return fields | {"frames": frames, "delays_ms": delays_ms}


async def async_locate(hass: HomeAssistant, media_id: str | None, path: str | None) -> Path:
    """Return the file behind an item of the media library, or behind a path that is allowed."""
    if path is not None:
        path = hass.config.path(path)
        if "\0" in path or not await hass.async_add_executor_job(hass.config.is_allowed_path, path):
            raise translated_refusal("image_path_not_allowed", source=path)
        return Path(path)
    if media_id is None:
        raise translated_refusal("image_missing")
    try:
        media = await media_source.async_resolve_media(hass, media_id, None)
    except HomeAssistantError as error:
        raise translated_refusal("image_unreadable", source=media_id, cause=error) from error
    if media.path is None:
        raise translated_refusal("image_not_a_file", source=media_id)
    return media.path


def load_picture(path: Path, size: tuple[int, int], fit: str) -> Picture:
    """Decode and scale a file. This blocks."""
    try:
        # Opening a pipe or a device could block for ever.
        if not path.is_file():
            raise translated_refusal("image_not_found", source=path)
        if path.stat().st_size > MAX_FILE_MIB * 1024 * 1024:
            raise translated_refusal("image_file_too_large", source=path.name, limit=MAX_FILE_MIB)
        with Image.open(path, formats=FORMATS) as image:
            return _decode(image, path.name, size, fit)
    except UnidentifiedImageError as error:
        raise translated_refusal("image_format", source=path.name) from error
    except Image.DecompressionBombError as error:
        raise _too_many_pixels(path.name) from error
    except DAMAGED as error:
        raise translated_refusal("image_unreadable", source=path.name, cause=error) from error


def _too_many_pixels(name: str) -> ServiceValidationError:
    return translated_refusal(
        "image_too_many_pixels", source=name, limit=MAX_MEGAPIXELS, total=MAX_TOTAL_MEGAPIXELS
    )


def _decode(image: Image.Image, name: str, size: tuple[int, int], fit: str) -> Picture:
    # A JPEG decodes at down to an eighth of its size, which lets any phone's photo through.
    image.draft("RGB", (max(size) * 4,) * 2)
    most_frames = min(MAX_FRAMES, MAX_FRAME_BYTES // (size[0] * size[1] * 3))
    picture = Picture(frames=[], delays_ms=[])
    decoded = 0
    # The further pictures in a phone's JPEG are depth or gain maps, not an animation.
    for frame in [image] if image.format == "MPO" else ImageSequence.Iterator(image):
        pixels = frame.width * frame.height
        decoded += pixels
        if pixels > MAX_MEGAPIXELS * 1e6 or decoded > MAX_TOTAL_MEGAPIXELS * 1e6:
            raise _too_many_pixels(name)
        if len(picture.frames) == most_frames:
            raise translated_refusal("image_too_many_frames", source=name, limit=most_frames)
        picture.frames.append(_scale(frame, size, fit).tobytes())
        delay_ms = min(round(frame.info.get("duration", 0)), LONGEST_DELAY_MS)
        picture.delays_ms.append(delay_ms if delay_ms >= SHORTEST_DELAY_MS else DEFAULT_DELAY_MS)
    return picture


def _scale(frame: Image.Image, size: tuple[int, int], fit: str) -> Image.Image:
    upright = ImageOps.exif_transpose(frame)
    if upright.mode == "I;16":
        # Converting would clip 16-bit greys, not scale them.
        upright = upright.point(lambda value: value / 257)
    source = upright.convert("RGBA")
    ratios = size[0] / source.width, size[1] / source.height
    # Pixel art stays crisp when it grows; a photo is averaged when it shrinks.
    method = Image.Resampling.NEAREST if min(ratios) >= 1 else Image.Resampling.BOX
    if fit == "cover":
        scaled = ImageOps.fit(source, size, method)
    elif fit == "stretch":
        scaled = source.resize(size, method)
    else:
        width, height = (max(1, round(side * min(ratios))) for side in source.size)
        scaled = source.resize((width, height), method)
    screen = Image.new("RGB", size)
    screen.paste(scaled, ((size[0] - scaled.width) // 2, (size[1] - scaled.height) // 2), scaled)
    return screen
