"""A refusal in the user's words. Each kind has a sentence, `refused_KIND` under `exceptions`."""

import re
from collections.abc import Mapping, Sequence

from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

from .errors import translated_refusal
from .translated import async_text

_PLACEHOLDER = re.compile(r"\{(\w+)\}")


def refusal(kind: str, path: Sequence[str | int], /, **values: object) -> ServiceValidationError:
    """A translated refusal. It starts with the path, which is empty if a form marks the field."""
    steps = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in path)
    where = "".join(steps).removeprefix(".")
    return translated_refusal(f"refused_{kind}", **values | {"where": where and f"{where}: "})


@callback
def async_can_word(hass: HomeAssistant, kind: str, values: Mapping[str, object]) -> bool:
    """A newer agent may have kinds that we lack, or give a kind other values."""
    sentence = async_text(hass, f"exceptions.refused_{kind}.message")
    return bool(sentence) and set(_PLACEHOLDER.findall(sentence)) <= {*values, "where"}


def keys_of(error: HomeAssistantError) -> list[str]:
    """Return the keys that lead to the refused field, outermost first."""
    return re.findall(r"\w+", (error.translation_placeholders or {}).get("where", ""))


@callback
def async_sentence(hass: HomeAssistant, error: HomeAssistantError) -> str:
    """Return one of our errors in the language that Home Assistant is set to, with no path."""
    values = (error.translation_placeholders or {}) | {"where": ""}
    sentence = async_text(hass, f"exceptions.{error.translation_key}.message")
    return _PLACEHOLDER.sub(lambda name: values.get(name[1], ""), sentence) or str(error)
