"""Turns what an action's schema rejects into a refusal that has a translation."""

import json
from collections.abc import Mapping
from functools import reduce
from operator import getitem
from typing import Any

import probatio
from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv

from ..wording.refusals import refusal
from .schemas import RANGE_FIELDS

_LIMITS = {
    "range_min": "at_least",
    "range_max": "at_most",
    "length_min": "empty",
    "length_max": "too_long",
}


class WordedSchema(probatio.All[Any]):
    """The schema of an action that targets entities and has these fields."""

    def __init__(self, fields: dict[Any, Any]) -> None:
        super().__init__(cv.make_entity_service_schema(fields))
        self._fields = fields

    def __call__(self, data: Any) -> Any:
        try:
            return super().__call__(data)
        except probatio.Invalid as error:
            first = error.errors[0] if isinstance(error, probatio.MultipleInvalid) else error
            raise _worded(first, data, self._fields) from error


def _at(data: Any, path: list[Any]) -> Any:
    try:
        return reduce(getitem, path, data)
    except LookupError, TypeError:  # one entry was given in place of a list
        return _at(data, path[:-1])


def _worded(
    error: probatio.Invalid, data: dict[str, Any], fields: Mapping[Any, Any]
) -> ServiceValidationError:
    path, limits = error.path, error.placeholders
    if error.translation_key == "exclusive_group":
        path = path[:-1]
        rivals = [
            str(key)
            for key in (RANGE_FIELDS if path else fields)
            if getattr(key, "group_of_exclusion", None) == limits["group"]
            and key in _at(data, path)
        ]
        return refusal("not_both", path, first=rivals[0], second=rivals[1])
    path = [step if isinstance(step, int) else str(step) for step in path]
    value = _at(data, path)
    kind: str
    values: dict[str, object]
    match error.translation_key:
        case "required":
            kind, values, path = "missing", {"key": path[-1]}, path[:-1]
        case "required_any_of" if ATTR_ENTITY_ID in limits["keys"]:
            kind, values = "no_target", {}
        case "required_any_of":
            kind, values = "one_of", {"keys": ", ".join(limits["keys"])}
        case "not_a_valid_option":
            meant = error.context.get("candidates")
            kind = "misspelled" if meant else "unknown"
            values, path = {"value": _shown(path[-1]), "meant": meant and meant[0]}, path[:-1]
        case "value_one_of":
            kind = "choice"
            values = {"value": _shown(value), "choices": ", ".join(limits["values"])}
        case "length_max" if isinstance(value, list):
            kind, values = "count", {"least": 1, "most": limits["max"]}
        case str(key) if key in _LIMITS:
            most = limits.get("max")
            kind, values = _LIMITS[key], {"low": limits.get("min"), "high": most, "most": most}
        case "expected_type" if limits["expected"] == "float":
            kind, values = "not_a_number", {}
        case _ if {"rgb_color", "colors"} & set(path):
            kind, values = "not_a_color", {}
        case _:
            kind, values = "malformed", {"value": _shown(value)}
    return refusal(kind, path, **values)


def _shown(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, default=str)[:60]
