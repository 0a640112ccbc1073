"""A strip's light as the group of its zones."""

import math
from dataclasses import replace

from edge_agent.lights import payloads
from edge_agent.lights.look import MIXED, NO_EFFECT, PAINTING, Look, reset
from edge_agent.lights.offer import Offer
from edge_agent.lights.payloads import STEPS, Values
from edge_agent.lights.restyle import restyle
from edge_agent.lights.state import AnyLayer, Looks
from edge_agent.lights.tints import screen_color

KNOBS = tuple(key for key in payloads.KNOBS if key != "effect")
_ADJUSTING = {"brightness", "color_temp", "off_after", *KNOBS, *STEPS}


def together(offer: Offer, looks: Looks) -> Look:
    """One look that sums up the zones. It is `Mixed` unless sending it back changes nothing."""
    summary = blend(looks)
    return summary if not summary.on or _is_one(offer, looks) else replace(summary, effect=MIXED)


def _is_one(offer: Offer, looks: Looks) -> bool:
    seen = [offer.visible(look) for look in looks.values()]
    if all(look.effect == PAINTING for look in seen):  # each zone has its own part of a painting
        seen = [reset(look, "painting", "color", "kelvin") for look in seen]
    if any(look != seen[0] for look in seen):
        return False
    # Sent back to the strip, the effect would span all of it. A segment's own effect looks the same
    # only if the segment has the strip's shape.
    strip, first = offer.lights[offer.strip.id], offer.lights[next(iter(looks))]
    same_shape = replace(first, id=strip.id, name=strip.name) == strip and not offer.strip.grid
    return seen[0].whole or same_shape


def blend(looks: Looks) -> Look:
    """The first lit look, as bright as the brightest, in the mean colour of those that are lit."""
    lit = [look for look in looks.values() if look.on]
    if len(lit) < 2:
        return lit[0] if lit else next(iter(looks.values()))
    summary = replace(lit[0], brightness=max(look.brightness for look in lit))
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
    for_others = {key: values[key] for key in (*KNOBS, *STEPS, "text") if key in values}

    looks = dict(layer.looks)
    for zone in zones:
        before = looks[zone]
        own = values if zone in chosen else for_others
        if "brightness" in own and not gives_look(values):  # the zones keep their proportions
            own = own | {"brightness": own["brightness"] * (before.brightness / peak)}
        look = restyle(offer, before, own)
        if look.effect == NO_EFFECT:  # its gaps count from the start of the light that got them
            spaced = values.keys() & {"size", "gap", "join"} or before.effect != NO_EFFECT
            spaced = spaced or (is_strip and "effect" in values)
            look = replace(look, whole=is_strip or not look.gap) if spaced else look
        elif (
            look.effect != before.effect or (is_strip and "effect" in values) or values.get("join")
        ):
            # An effect that is given to a segment is drawn in that segment alone, if it can be.
            whole = is_strip or look.effect in offer.grid_effects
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
