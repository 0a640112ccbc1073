"""One entry of `palettes:`."""

from pathlib import Path
from typing import Any

import voluptuous as vol

from edge_agent import checks
from edge_agent.config import names, sources
from edge_agent.config.formats.wled_palette import read_palette
from edge_agent.errors import Cause
from edge_agent.model.limits import MAX_COLORS

MAX_PALETTES = 100


def palette(file: checks.Check[Path]) -> checks.Check[dict[str, Any]]:
    """Gives `name`, `colors`, and for an uneven palette `stops`, from 0 to 1."""
    keys = checks.section(
        {
            "name": names.name,
            "colors": checks.items(checks.tint, MAX_COLORS, least=1),
            "stops": checks.items(checks.number(0, 100), MAX_COLORS),
            "file": file,
            "content": sources.content,
        },
        required=["name"],
    )

    def check(value: Any) -> dict[str, Any]:
        given = keys(value)
        if sources.one_of(given, "colors", "file", "content") != "colors":
            if "stops" in given:
                raise vol.Invalid(
                    Cause(
                        "a palette's file has its own; remove the key",
                        "not_both",
                        first="stops",
                        second="content",
                    ),
                    ["stops"],
                )
            with sources.reading(given, "not_a_palette") as content:
                given["colors"], given["stops"] = read_palette(content)
        elif "stops" in given:
            stops, count = given["stops"], len(given["colors"])
            if len(stops) != count or list(stops) != sorted(stops):
                message = f"expected {count} percentages, one for each colour, in rising order"
                raise vol.Invalid(Cause(message, "stops", count=count), ["stops"])
            given["stops"] = tuple(stop / 100 for stop in stops)
        return {key: given[key] for key in ("name", "colors", "stops") if key in given}

    return check
