"""Palettes, and the blend that they share with painted gradients."""

from edge_agent.render.palettes.blend import gradient
from edge_agent.render.palettes.builtin import PALETTES
from edge_agent.render.palettes.palette import MAX_COLORS, Palette

__all__ = ["MAX_COLORS", "PALETTES", "Palette", "gradient"]
