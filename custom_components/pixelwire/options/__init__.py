"""The entry's Configure dialog. Each form goes to the agent at once; the entry keeps nothing."""

from .color_order import ColorOrderSteps
from .layout import LayoutSteps
from .length import LengthSteps
from .palettes import PaletteSteps
from .segments import SegmentSteps
from .settings import SettingsSteps


class PixelwireOptionsFlow(
    SettingsSteps, LengthSteps, ColorOrderSteps, SegmentSteps, LayoutSteps, PaletteSteps
):
    """Each base has the steps behind some entries of the menu in `dialog.py`."""
