"""Errors whose text is under `exceptions` in `translations/`, and a way to gather errors."""

import asyncio
from collections.abc import Awaitable, Iterable

from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

from ..const import DOMAIN


def translated_error(key: str, **placeholders: object) -> HomeAssistantError:
    """Return the error for a call that was right, but could not be carried out."""
    return _translated(HomeAssistantError, key, placeholders)


def translated_refusal(key: str, /, **placeholders: object) -> ServiceValidationError:
    """Return the error for a call that the caller must change."""
    return _translated(ServiceValidationError, key, placeholders)


def _translated[E: HomeAssistantError](kind: type[E], key: str, values: dict[str, object]) -> E:
    texts = {name: str(value) for name, value in values.items()}
    return kind(
        translation_domain=DOMAIN, translation_key=key, translation_placeholders=texts or None
    )


async def async_run_all(calls: Iterable[Awaitable[None]]) -> None:
    """Run the calls together. Raise the first one's error only once all of them have ended."""
    results = await asyncio.gather(*calls, return_exceptions=True)
    if error := next(filter(None, results), None):
        raise error
