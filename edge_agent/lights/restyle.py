"""Applies the keys of a command to one look."""

from dataclasses import replace
from typing import Any

from edge_agent.errors import CommandError
from edge_agent.lights.look import DEFAULT_PALETTE, NO_EFFECT, TEXT, Look, Rgbw
from edge_agent.lights.offer import Offer, need
from edge_agent.lights.payloads import Values


def restyle(offer: Offer, look: Look, values: Values) -> Look:
    changes: dict[str, Any] = {
        key: values[key] for key in ("speed", "intensity", "text") if key in values
    }
    if values.get("brightness"):
        changes["brightness"] = values["brightness"]
    if "palette" in values:
        changes["palette"] = need("palette", values["palette"], [DEFAULT_PALETTE, *offer.palettes])
    if "color" in values:
        changes |= {"color": _rgbw(offer, values["color"]), "kelvin": None}
    elif "color_temp" in values:
        changes["kelvin"] = values["color_temp"]
    return replace(look, effect=_effect(offer, look, values), **changes)


def _effect(offer: Offer, look: Look, values: Values) -> str:
    if "text" in values and not offer.strip.grid:
        raise CommandError("text needs a strip with a matrix or a map in its config")
    if "effect" in values:
        return need("effect", values["effect"], offer.effect_names)
    if values.get("text"):
        return TEXT
    if look.effect == TEXT:
        return NO_EFFECT if "text" in values else TEXT
    if ("color" in values or "color_temp" in values) and not offer.tinted.get(look.effect):
        return NO_EFFECT
    return look.effect


def _rgbw(offer: Offer, color: tuple[int, ...]) -> Rgbw:
    red, green, blue, *given = color
    if offer.strip.chip.channels == 3:
        if any(given):
            raise CommandError("color: this strip has no white LED; give only red, green and blue")
        return red, green, blue, 0
    if given:
        return red, green, blue, given[0]
    white = min(color)
    return red - white, green - white, blue - white, white
