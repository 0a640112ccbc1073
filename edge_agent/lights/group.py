"""A strip's light as the group of its zones."""

import math
from dataclasses import replace

from edge_agent.lights.look import MIXED, NO_EFFECT, Look
from edge_agent.lights.offer import Offer
from edge_agent.lights.payloads import Values
from edge_agent.lights.restyle import restyle
from edge_agent.lights.state import AnyLayer, Looks
from edge_agent.lights.tints import screen_color

KNOBS = ("speed", "intensity", "palette", "colors", "join")
_ADJUSTING = {"brightness", "color_temp", "off_after", *KNOBS}


def together(looks: Looks) -> Look:
    """One look that sums up the zones: lit if any is, as bright as the brightest."""
    lit = [look for look in looks.values() if look.on]
    if not lit:
        return next(iter(looks.values()))
    if len({(look.on, look.level, look.tint, look.effect) for look in looks.values()}) == 1:
        return lit[0]
    summary = replace(lit[0], effect=MIXED, brightness=max(look.brightness for look in lit))
    if len({look.tint for look in lit}) == 1:
        return summary
    if len(whites := [look.kelvin for look in lit if look.kelvin]) == len(lit):
        return replace(summary, kelvin=round(math.fsum(whites) / len(whites)))
    mean = (
        round(255 * (math.fsum(parts) / len(lit)))
        for parts in zip(*map(screen_color, lit), strict=True)
    )
    return replace(summary, kelvin=None, color=tuple(mean))


def gives_look(values: Values) -> bool:
    """Whether a command says what to show. Then it makes all the zones of its light alike."""
    return any(values.get(key) for key in ("color", "effect", "text"))


def adjusts(values: Values) -> bool:
    """Whether a command only changes how the zones that are lit show."""
    return bool(values.keys() & _ADJUSTING) and not gives_look(values)


def change(offer: Offer, layer: AnyLayer, light: str, values: Values) -> AnyLayer:
    """Applies a command to the zones of one light."""
    is_strip, power, lit = light == offer.strip.id, values.get("state"), layer.lit
    zones = chosen = offer.zones_of(light)
    # Some commands to the strip are only for the zones in use: an adjustment, and switching a dark
    # strip on again. A new look is for all zones, and so is a bare ON while some are lit.
    if is_strip and not gives_look(values) and (adjusts(values) or not lit):
        in_use = lit or (layer.last_lit if layer.resumes else ())
        chosen = tuple(zone for zone in zones if zone in in_use) or zones
    peak = max(layer.looks[zone].brightness for zone in chosen)
    # The other zones stay dark, but take the knobs and the text, for when they are next lit.
    for_others = {key: values[key] for key in (*KNOBS, "text") if key in values}

    looks = dict(layer.looks)
    for zone in zones:
        before = looks[zone]
        own = values if zone in chosen else for_others
        if "brightness" in own and not gives_look(values):  # the zones keep their proportions
            own = own | {"brightness": own["brightness"] * (before.brightness / peak)}
        look = restyle(offer, before, own)
        if look.effect != before.effect or (is_strip and "effect" in values) or values.get("join"):
            # An effect that is given to a segment is drawn in that segment alone, if it can be.
            whole = is_strip or look.effect in (NO_EFFECT, *offer.grid_effects)
            look = replace(look, whole=whole)
        if power and zone in chosen:
            look = replace(look, on=power == "ON")
        looks[zone] = look
    return replace(
        layer,
        looks=looks,
        last_lit=lit or layer.last_lit,
        resumes=(is_strip and power == "OFF") or (layer.resumes and not lit),
    )
