"""A look's colour or colour temperature, in the terms that its strip has."""

from typing import Any

import numpy as np

from edge_agent.checks import White
from edge_agent.errors import Cause, CommandError
from edge_agent.lights.look import Color, Look
from edge_agent.model.channels import channels_of
from edge_agent.model.config import StripConfig
from edge_agent.model.kelvin import white

# Home Assistant's colour modes, by a strip's channels. With `rgb` beside `rgbw`, it sends a plain
# colour as it is, and the agent splits off the white.
COLOR_MODES = {
    "RGB": ["rgb", "color_temp"],
    "RGBW": ["rgb", "rgbw", "color_temp"],
    "RGBWC": ["rgbww", "color_temp"],
    "WC": ["color_temp"],
    "W": ["brightness"],
}
# A colour's mode and the names of its parts, by their number.
COLOR_PARTS = {3: ("rgb", "rgb"), 4: ("rgbw", "rgbw"), 5: ("rgbww", "rgbcw")}


def screen_color(look: Look) -> tuple[float, ...]:
    """The look's colour as red, green and blue from 0 to 1, with the white LEDs' share added."""
    return white(look.kelvin) if look.kelvin else tuple(p / 255 for p in _as_rgb(look.color))


def tint_fields(strip: StripConfig, tint: Color | White | int) -> dict[str, Any]:
    """The fields of a look for a colour or a temperature."""
    fitted = fit_tint(strip, tint)
    return {"kelvin": fitted} if isinstance(fitted, int) else {"color": fitted, "kelvin": None}


def fit_tint(strip: StripConfig, tint: Color | White | int) -> Color | int:
    """The nearest that the strip has: a temperature, or a colour with a part for each channel."""
    channels, pixel = channels_of(strip), strip.format
    if isinstance(tint, White | int):
        warmest, coldest = channels.kelvin_range
        return min(max(tint if isinstance(tint, int) else tint.kelvin, warmest), coldest)
    if not pixel.whites:
        return _as_rgb(tint)
    if pixel.channels == "RGBW":
        return tint if len(tint) < 5 else (*tint[:3], min(255, sum(tint[3:])))
    if pixel.has_color and len(tint) > 3:
        return tint if len(tint) == 5 else (*tint[:3], 0, tint[3])
    light = ((np.array(_as_rgb(tint)) / 255) ** strip.gamma).astype(np.float32)
    if not pixel.has_color:
        return fit_tint(strip, channels.kelvin_of(light))
    row = channels.of_colors(light[None])[0]
    row[row < 1e-4] = 0  # what the table's steps leave over is far from a byte of light
    *rgb, warm, cold = (round(255 * part ** (1 / strip.gamma)) for part in row.tolist())
    return (*rgb, cold, warm)


def color_for(strip: StripConfig, color: Color | White) -> Color | White:
    """A command's colour, with the parts that the strip has."""
    if isinstance(color, White):
        return color
    if any(color[3:]) and not strip.format.whites:
        message = "this strip has no white LED; give only red, green and blue"
        raise CommandError(Cause(message, "no_white").at("color"))
    fitted = fit_tint(strip, color)
    return White(f"{fitted}K") if isinstance(fitted, int) else fitted


def tint_report(strip: StripConfig, look: Look) -> dict[str, Any]:
    """In the keys of Home Assistant's MQTT light."""
    if strip.format.channels == "W":
        return {"color_mode": "brightness"}
    if isinstance(tint := fit_tint(strip, look.tint), int):
        return {"color_mode": "color_temp", "color_temp": tint}
    mode, parts = COLOR_PARTS[len(tint)]
    return {"color_mode": mode, "color": dict(zip(parts, tint, strict=True))}


def _as_rgb(color: Color) -> Color:
    return tuple(min(255, part + sum(color[3:])) for part in color[:3])
