"""Lines of text as pictures, for matrices."""

from edge_agent.render.fonts.font import Font, load_font

__all__ = ["Font", "load_font"]
