"""What a light must be sent, so that what was asked for shows on it."""

from collections.abc import Mapping
from typing import Any

from homeassistant.components.light import EFFECT_OFF
from homeassistant.util.color import color_name_to_rgb

from ..actions.exposed import ExposedLight
from ..const import PALETTE_DEFAULT
from .amounts import Amount
from .language import Role
from .looks import Look, offered

_PLAIN_PALETTE = Look(Role.EFFECT, "Gradient")  # it shows a palette, and does nothing else
_STILL = {EFFECT_OFF, "Painting", None}


def first_offered(looks: list[Look], light: ExposedLight) -> Look | None:
    return next((look for look in looks if look.name in offered(light, look.kind)), None)


def level_of(light: ExposedLight, control: Role, amount: Amount) -> int:
    start = (getattr(light.reported, control) or 0) if amount.relative else 0
    return min(max(start + amount.value, 0), 100)


def nudge_of(light: ExposedLight, control: Role, amount: Amount) -> dict[str, int]:
    """The fields that move each part of the light from its own value. Empty if none would move."""
    agent = light.found.agent
    if not (amount.relative and agent.can("steps")):
        level = level_of(light, control, amount)
        return {} if level == getattr(light.reported, control) else {str(control): level}
    states = [
        piece.agent.states.get(part.id)
        for piece in agent.pieces(light.found.light)
        for part in (piece.light, *piece.info.segments(piece.light.id))
    ]
    end = 100 if amount.value > 0 else 0
    moves = any(state and getattr(state, control) != end for state in states)
    return {f"{control}_step": min(max(amount.value, -100), 100)} if moves else {}


def controls_of(light: ExposedLight, effect: str | None = None) -> set[str]:
    """The controls of this effect, or of those that the light shows when it is on."""
    effects, controls = light.found.info.effects, set[str]()
    dark = set() if light.reported.on else {light.reported.effect}
    for name in {effect} if effect else light.showing | dark:
        if name and name in effects:
            controls.update(effects[name].controls)
        elif name not in _STILL:  # a playlist, or Mixed, may hold any effect
            controls.update([Role.SPEED, Role.INTENSITY, Role.PALETTE])
    return controls


def visible(looks: list[Look], light: ExposedLight) -> list[Look]:
    """A palette alone gets an effect to show in, where the light has none that uses it."""
    match looks:
        case [Look(Role.PALETTE, name)] if name != PALETTE_DEFAULT:
            if Role.PALETTE not in controls_of(light) and _PLAIN_PALETTE.name in light.effects:
                return [_PLAIN_PALETTE, *looks]
    return looks


def tint_of(color: str, settings: Mapping[Role, Any], light: ExposedLight) -> dict[str, Any]:
    """The fields that give the effect in `settings` this colour. None, if it can't take it."""
    rgb = color_name_to_rgb(color)
    controls = controls_of(light, settings[Role.EFFECT]) if Role.EFFECT in settings else set()
    if Role.COLOR in controls and any(rgb):
        return {"rgb_color": rgb}
    free = Role.PALETTE in controls and Role.PALETTE not in settings
    if not (free and any(rgb) and "colors" in light.found.info.features):
        return {}
    # Deep, full and pale, in the order in which the built-in palettes run.
    return {"colors": [[each // 2 for each in rgb], [*rgb], [(each + 255) // 2 for each in rgb]]}
