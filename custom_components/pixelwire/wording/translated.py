"""Texts that we must put together ourselves, in the language that Home Assistant is set to."""

from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.translation import async_get_cached_translations

from ..const import DOMAIN


@callback
def async_text(hass: HomeAssistant, path: str) -> str:
    """Return the text at a dotted path of `translations/`, or "" if there is none."""
    category, key = path.partition(".")[0], f"component.{DOMAIN}.{path}"
    for language in (hass.config.language, "en"):  # one that was just chosen is not loaded yet
        if text := async_get_cached_translations(hass, language, category, DOMAIN).get(key):
            return text
    return ""


@callback
def async_word(hass: HomeAssistant, path: str, name: str) -> str:
    """Return the text `name` under a dotted path of `translations/`, or else `name` itself."""
    return async_text(hass, f"{path}.{name}") or name
