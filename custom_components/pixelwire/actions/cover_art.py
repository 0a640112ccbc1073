"""Finds the colours of a media player's cover or of an image entity, as LEDs can show them."""

import asyncio
from colorsys import hsv_to_rgb, rgb_to_hsv
from io import BytesIO
from typing import Any

from homeassistant.core import HomeAssistant, split_entity_id
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.entity_component import DATA_INSTANCES
from PIL import Image

from ..const import LOGGER
from ..wording.errors import translated_refusal
from .pictures import DAMAGED, FORMATS, MAX_MEGAPIXELS

type Rgb = tuple[int, ...]

FETCH_S = 10
SIDE = 48  # pixels, to which a picture is scaled
MOST_COLORS = 4
# A pixel counts if it has this much saturation and brightness, and a hue if it has this share of
# the picture. Hues are in turns of the colour wheel, and those this near are one.
LEAST_SATURATION, LEAST_VALUE, LEAST_SHARE, NEAR = 0.25, 0.2, 0.015, 0.06
WARM_WHITES: list[Rgb] = [(255, 180, 107), (255, 147, 61), (255, 214, 170)]


async def async_colors(hass: HomeAssistant, entity_id: str) -> list[Rgb]:
    """The commonest comes first. There are none if the entity has no picture just now."""
    component = hass.data.get(DATA_INSTANCES, {}).get(split_entity_id(entity_id)[0])
    entity: Any = component and component.get_entity(entity_id)
    if entity is None:
        raise translated_refusal("no_such_picture", entity_id=entity_id)
    try:
        async with asyncio.timeout(FETCH_S):
            if hasattr(entity, "async_get_media_image"):
                content, _ = await entity.async_get_media_image()
            else:
                content = await entity.async_image()
        return await hass.async_add_executor_job(colors_in, content) if content else []
    except (*DAMAGED, HomeAssistantError, Image.DecompressionBombError) as error:
        LOGGER.warning("Keeping the colours, as the picture of %s failed: %r", entity_id, error)
        return []


def colors_in(content: bytes) -> list[Rgb]:
    """LEDs can't show black, brown or grey, so each hue comes out bright and clear."""
    with Image.open(BytesIO(content), formats=(*FORMATS, "WEBP")) as image:
        image.draft("RGB", (SIDE, SIDE))
        if image.width * image.height > MAX_MEGAPIXELS * 1e6:
            raise ValueError(f"it has more than {MAX_MEGAPIXELS} megapixels")
        # Averaging would make hues that the picture doesn't have.
        data = image.resize((SIDE, SIDE), Image.Resampling.NEAREST).convert("RGBA").tobytes()
    pixels = [
        rgb_to_hsv(red / 255, green / 255, blue / 255)
        for red, green, blue, alpha in zip(*[iter(data)] * 4, strict=True)
        if alpha > 127
    ]
    left = [(hue, s) for hue, s, value in pixels if s >= LEAST_SATURATION and value >= LEAST_VALUE]
    found: list[tuple[float, float]] = []
    while left and len(found) < MOST_COLORS:
        group = max((_near(left, step / 48, NEAR / 2) for step in range(48)), key=len)
        if len(group) < LEAST_SHARE * len(pixels):
            break
        hue = group[0][0] + sum(_turn(group[0][0], each) for each, _ in group) / len(group)
        found.append((hue % 1, max(0.7, sum(each for _, each in group) / len(group))))
        left = [each for each in left if abs(_turn(hue, each[0])) > NEAR]
    if len(found) == 1:  # its neighbours, so that an effect has something to move
        [(hue, saturation)] = found
        found += [((hue + NEAR / 2) % 1, 1), ((hue - NEAR / 2) % 1, saturation * 0.7)]
    colors = [tuple(round(255 * part) for part in hsv_to_rgb(*each, 1)) for each in found]
    return colors or WARM_WHITES


def _near(pixels: list[tuple[float, float]], hue: float, most: float) -> list[tuple[float, float]]:
    return [each for each in pixels if abs(_turn(hue, each[0])) <= most]


def _turn(start: float, end: float) -> float:
    """The short way round the colour wheel."""
    return (end - start + 0.5) % 1 - 0.5
