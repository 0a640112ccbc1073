"""The entry's Configure dialog. The agent keeps all that is set here, but for voice."""

from .color_order import ColorOrderSteps
from .layout import LayoutSteps
from .length import LengthSteps
from .palettes import PaletteSteps
from .segments import SegmentSteps
from .settings import SettingsSteps
from .voice import VoiceSteps


class PixelwireOptionsFlow(
    SettingsSteps, LengthSteps, ColorOrderSteps, SegmentSteps, LayoutSteps, PaletteSteps, VoiceSteps
):
    """Each base has the steps behind some entries of the menu in `dialog.py`."""
