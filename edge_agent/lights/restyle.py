"""Applies the keys of a command to one look."""

from dataclasses import replace
from typing import Any

from edge_agent.checks import fold
from edge_agent.errors import CommandError
from edge_agent.lights.look import CUSTOM_PALETTE, DEFAULT_PALETTE, NO_EFFECT, TEXT, Look
from edge_agent.lights.offer import Offer, find, need, needs_matrix
from edge_agent.lights.payloads import KNOBS, STEPS, Values
from edge_agent.lights.tints import color_for, tint_fields

# The keys that are simply the field of the same name.
_PLAIN = {"brightness", "text", *KNOBS} - {"effect", "palette", "colors", "join"}


def restyle(offer: Offer, look: Look, values: Values) -> Look:
    """The look with a command's colour, brightness, effect and knobs. See `group` for switching."""
    changes: dict[str, Any] = {key: values[key] for key in values.keys() & _PLAIN}
    for step, key in STEPS.items():
        if step in values:
            changes[key] = min(max(getattr(look, key) + values[step], 0), 100)
    if "color" in values:
        changes |= tint_fields(offer.strip, color_for(offer.strip, values["color"]))
    elif "color_temp" in values:
        changes |= tint_fields(offer.strip, values["color_temp"])
    changes |= _palette(offer, look, values) | _effect(offer, look, values)
    is_another = changes.get("effect", look.effect) != look.effect
    if is_another or values.keys() & {"join", "effect"}:
        changes["join"] = values.get("join")  # an effect of its own takes a light out of a join
    if is_another:
        changes["held_s"] = None
    if is_another or "effect" in values or values.get("text"):
        changes.setdefault("paused", False)  # or tomorrow's sunrise would stand still in the dark
    return replace(look, **changes)


def check_join(offer: Offer, light: str, values: Values) -> None:
    """Refuses a join that places the light past the end of the joined whole."""
    join, pixels = values.get("join"), offer.lights[light].pixels
    if join and join.total and join.start + pixels > join.total:
        raise CommandError(
            f"join: this light's {pixels} pixels from {join.start} pass the total of {join.total}"
        )


def _palette(offer: Offer, look: Look, values: Values) -> dict[str, Any]:
    if "colors" in values:
        return {"palette": CUSTOM_PALETTE, "colors": values["colors"]}
    if (name := values.get("palette")) is None:
        return {}
    if look.colors and fold(name) == fold(CUSTOM_PALETTE):
        # A palette of the user's own may have this name, and then it is the one that is meant.
        named = find(name, offer.palettes)
        return {"palette": named, "colors": ()} if named else {"palette": CUSTOM_PALETTE}
    return {"palette": need("palette", name, [DEFAULT_PALETTE, *offer.palettes])}


def _effect(offer: Offer, look: Look, values: Values) -> dict[str, Any]:
    """The fields that change with the effect, which a text or a colour may also change."""
    if "text" in values and not offer.strip.grid:
        raise needs_matrix("text")
    if "effect" in values:
        effect = need("effect", values["effect"], offer.effect_names)
    elif values.get("text"):
        effect = TEXT
    elif look.effect == TEXT and "text" in values:  # an empty text brings back what it replaced
        was_on, effect = look.before_text
        return {"effect": effect, "on": look.on and was_on}
    elif values.keys() & {"color", "color_temp"} and look.effect != TEXT:
        # A colour ends an effect that would not show it.
        effect = look.effect if "color" in offer.controls.get(look.effect, ()) else NO_EFFECT
    else:
        return {}
    if effect == TEXT and look.effect != TEXT:
        return {"effect": effect, "before_text": (look.on, look.effect)}
    if effect == TEXT and not look.on:  # it was dark before this text, so it will be after it
        return {"before_text": (False, look.before_text[1])}
    return {"effect": effect}
