"""The built-in effects, and all that a user's own effect needs to import."""

from edge_agent.render.effects import first
from edge_agent.render.effects.base import Canvas, Draw, Effect, Floats, Knobs, effect

__all__ = ["EFFECTS", "Canvas", "Draw", "Effect", "Floats", "Knobs", "effect"]

# By name, in the order that a picker lists them.
EFFECTS: dict[str, Effect] = {
    found.name: found
    for module in (first,)
    for found in vars(module).values()
    if isinstance(found, Effect)
}
