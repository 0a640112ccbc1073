"""Keeps the failure of an extra away from the lights, and raises a repair for it.

An extra is a module that leans on parts of Home Assistant that any release may move. So the rest
of the integration never imports one: it goes through `async_try` or `async_call`. What an extra
does later by itself, it does inside `contained`. What a repair calls each module is
under "common" in the translations.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from inspect import isawaitable
from typing import Any

from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError, Unauthorized
from homeassistant.helpers import issue_registry as ir
from homeassistant.helpers.importlib import async_import_module
from homeassistant.util.hass_dict import HassKey

from .const import DOMAIN, LOGGER
from .wording.markdown import as_text
from .wording.translated import async_word

_CAUSES: HassKey[dict[str, dict[str, str]]] = HassKey(f"{DOMAIN}_extras")  # by extra and step
_IN_ACTIONS = ("choices", "cover_art", "pictures", "scenes", "uploads")
_MODULES = {name: f"actions.{name}" for name in _IN_ACTIONS}


class ExtraFailedError(HomeAssistantError):
    """An extra has failed. That has been logged, and a repair has been raised."""


@contextmanager
def watched(hass: HomeAssistant, extra: str, step: str) -> Iterator[None]:
    """As `contained`, for a caller who waits for an answer: it raises ExtraFailedError."""
    causes = hass.data.setdefault(_CAUSES, {}).setdefault(extra, {})
    try:
        yield
    except ServiceValidationError, Unauthorized:
        raise  # the caller's mistake
    except Exception as error:
        cause = f"{type(error).__name__}: {error}"[:500]
        if step not in causes:
            LOGGER.exception("Carrying on without %s", extra)
            causes[step] = cause
            _show(hass, extra, causes)
        raise ExtraFailedError(
            translation_domain=DOMAIN,
            translation_key="extra_failed",
            translation_placeholders={"extra": async_word(hass, "common", extra), "cause": cause},
        ) from error
    if causes.pop(step, None):
        _show(hass, extra, causes)


def _show(hass: HomeAssistant, extra: str, causes: dict[str, str]) -> None:
    if not causes:
        ir.async_delete_issue(hass, DOMAIN, f"extra_failed:{extra}")
        return
    first = next(iter(causes.values()))  # the others may only follow from it
    ir.async_create_issue(
        hass,
        DOMAIN,
        f"extra_failed:{extra}",
        is_fixable=False,
        severity=ir.IssueSeverity.WARNING,
        translation_key="extra_failed",
        translation_placeholders={
            "extra": async_word(hass, "common", extra),
            "cause": as_text(first),
        },
    )


@contextmanager
def contained(hass: HomeAssistant, extra: str, step: str) -> Iterator[None]:
    """A failure ends the block, and is a repair until the same step succeeds."""
    with suppress(ExtraFailedError), watched(hass, extra, step):
        yield


async def async_call(hass: HomeAssistant, extra: str, function: str | None, *args: Any) -> Any:
    """Import an extra, off the event loop, and return its `function(hass, *args)`, if any.

    Raises ExtraFailedError, whose message is for the user.
    """
    with watched(hass, extra, "import"):
        module = await async_import_module(hass, f"{__package__}.{_MODULES.get(extra, extra)}")
    if function is None:
        return None
    with watched(hass, extra, function):
        result = getattr(module, function)(hass, *args)
        return await result if isawaitable(result) else result


async def async_try(
    hass: HomeAssistant, extra: str, function: str | None = None, *args: Any
) -> None:
    """As `async_call`, for a caller that goes on whatever happens."""
    with suppress(HomeAssistantError):
        await async_call(hass, extra, function, *args)
