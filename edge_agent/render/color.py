"""From colours as a screen shows them to amounts of light, which is what a chip's bytes are.

Everything after this step (mixing, dimming, limiting) is arithmetic on light, from 0 to 1.
"""

import colorsys
from functools import lru_cache

import numpy as np

from edge_agent.checks import White
from edge_agent.lights.look import Color
from edge_agent.lights.tints import fit_tint
from edge_agent.model.channels import channels_of, shades
from edge_agent.model.config import StripConfig
from edge_agent.render.effects.base import Floats

Light = tuple[float, ...]  # one pixel: red, green, blue and any whites

_STEPS = 255 * 16  # of the gamma table; a multiple of 255, so that whole bytes stay exact
_TO_STEPS = np.float32(_STEPS + 0.5)  # a little over, or float error would cut a whole byte short
_TOE = 0.06  # the straight part of the dimming curve, without which its first steps are flat


class Colors:
    """The colour pipeline of one strip."""

    def __init__(self, strip: StripConfig) -> None:
        self.channels = channels_of(strip)
        self._strip = strip
        self.gain = lru_cache(maxsize=8)(self._gain)  # most frames ask what the last one did
        self._gamma = strip.gamma
        self._format, self._whites = strip.format, strip.format.whites
        self._table = (np.linspace(0, 1, _STEPS + 1) ** strip.gamma).astype(np.float32)
        balance = np.array(strip.white_balance, np.float32) / max(strip.white_balance)
        self._balance = None if balance.min() == 1 else balance

    def picture(self, screen: Floats, own: Light, *, whites: bool = False) -> Floats:
        """The light for (pixels, 3) screen colours. Values out of range are clipped.

        `whites` says that some of them were given as colour temperatures. Without those, a strip
        of whites alone shows the picture in shades of the look's `own` light.
        """
        if self._whites and (whites or self._format.channels == "RGBWC"):
            # The table's steps would leave a trace of colour in a white.
            light = np.power(screen.clip(0, 1), self._gamma, dtype=np.float32)
            return self._balanced(self.channels.of_colors(light, true_whites=True))
        light = self._table.take((screen * _TO_STEPS).astype(np.intp), mode="clip")
        if not self._whites:
            return light if self._balance is None else self._balanced(light)
        if self._format.has_color:
            return self._balanced(self.channels.of_colors(light))
        return shades(light) * np.array(own, np.float32)

    def solid(self, tint: Color | White | int) -> Light:
        """The light for a colour, which may have values for white LEDs, or for a temperature."""
        tint = fit_tint(self._strip, tint)
        if isinstance(tint, int):
            light = self.channels.of_kelvins([tint])
        elif len(tint) > 3:  # a frame has the warm white first
            light = (np.array([[*tint[:3], *tint[:2:-1]]]) / 255) ** self._gamma
        else:
            rgb = ((np.array([tint]) / 255) ** self._gamma).astype(np.float32)
            return tuple(self._balanced(self.channels.of_colors(rgb))[0].tolist())
        return tuple(self._balanced(light.astype(np.float32))[0].tolist())

    def _gain(self, brightness: float, peak: float = 1) -> float:
        """What light is multiplied by to give bytes.

        Brightness 1 gives byte 1 in the strongest colour, however dim that colour (`peak`) is,
        and the curve rises from there. Below 1 lies the last moment of a fade to black.
        """
        rise = max(0, brightness - 1) / 254
        curve = 1 + 254 * (_TOE * rise + (1 - _TOE) * rise**self._gamma)
        return float(min(brightness, 1) * max(curve, 1 / peak if peak else 0))

    def _balanced(self, light: Floats) -> Floats:
        if self._balance is None:
            return light
        balanced: Floats = np.multiply(light[:, :3], self._balance, dtype=np.float32)
        # Each pixel keeps its strongest value, so pure red, green and blue stay exact.
        balanced *= (_peak(light) / np.maximum(_peak(balanced), np.float32(1e-12)))[:, None]
        return np.hstack([balanced, light[:, 3:]]) if self._whites else balanced


def _peak(light: Floats) -> Floats:
    return np.maximum(np.maximum(light[:, 0], light[:, 1]), light[:, 2])


@lru_cache(maxsize=8)  # the zones of a strip often fade alike
def blend(first: Light, second: Light, part: float) -> Light:
    """The colour `part` of the way from one to the other.

    Mixing light keeps the middle bright, but between opposite colours it passes through grey.
    So the stronger both colours are, the more the blend goes round the hue circle instead.
    """
    mixed = [a + (b - a) * part for a, b in zip(first, second, strict=True)]
    (hue, strength, _), (to_hue, to_strength, _) = (
        colorsys.rgb_to_hsv(*color[:3]) for color in (first, second)
    )
    turn = (to_hue - hue + 0.5) % 1 - 0.5
    vivid = colorsys.hsv_to_rgb(
        (hue + turn * part) % 1, strength + (to_strength - strength) * part, 1
    )
    scale = min(sum(mixed[:3]) / sum(vivid), 1)
    weight = min(strength, to_strength) ** 4
    rgb = (a + (b * scale - a) * weight for a, b in zip(mixed, vivid, strict=False))
    return (*rgb, *mixed[3:])
