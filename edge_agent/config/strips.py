"""One entry of `strips:`."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

import voluptuous as vol

from edge_agent import checks
from edge_agent.checks import Check, boolean, choice, integer, items, number, section
from edge_agent.config import chips, matrix, names, outputs, pixel, streams, transport, tree
from edge_agent.config.formats.shape import MAX_LEDS
from edge_agent.config.maps import map_key
from edge_agent.config.relay import relay
from edge_agent.config.skip import skip
from edge_agent.errors import Cause
from edge_agent.model.chain import Chain
from edge_agent.model.config import Entry, SegmentConfig, StripConfig, SupplyConfig
from edge_agent.model.grid import Grid
from edge_agent.model.limits import MAX_TRANSITION_S

MAX_PIXELS = MAX_LEDS
MAX_SEGMENTS = 64
LAYOUTS = ("matrix", "map", "tree")
current_limit = number(1, 1_000_000)

_SHAPE = {
    "reverse": boolean,
    "mirror": boolean,
    "ring": boolean,
    "offset": integer(0, MAX_PIXELS - 1),
}
_segment = section(
    {
        "name": names.name,
        "id": names.identifier,
        "start": integer(0, MAX_PIXELS - 1),
        "pixels": integer(1, MAX_PIXELS),
        **_SHAPE,
    },
    required=["name", "start", "pixels"],
)


def keys(
    path: Check[Path], file: Check[Path], supplies: Mapping[str, SupplyConfig]
) -> dict[str, Check[Any]]:
    plain: dict[str, Check[Any]] = {
        "name": names.name,
        "id": names.identifier,
        "pixels": integer(1, MAX_PIXELS),
        "chip": chips.chip,
        **transport.KEYS,
        "capture": path,
        **pixel.KEYS,
        "gamma": number(1, 4),
        "white_balance": checks.color,
        "max_current_ma": current_limit,
        "supply": lambda value: supplies[choice("supply", supplies)(value)],
        "relay": relay,
        "max_fps": number(1, 1000),
        "transition": number(0, MAX_TRANSITION_S),
        "power_on": choice("value", ["restore", "on", "off"]),
        **_SHAPE,
        "skip": skip,
        "group": integer(1, MAX_PIXELS),
        "segments": items(_segment, MAX_SEGMENTS),
        "matrix": matrix.matrix,
        "map": map_key(file),
        "tree": tree.tree,
        "font_file": file,
        "ddp": streams.ddp,
        "e131": streams.e131,
        "artnet": streams.artnet,
        "wled_udp": streams.wled_udp,
        "remote_config": boolean,
    }
    return plain | {"outputs": outputs.outputs(plain)}


def strip(path: Check[Path], file: Check[Path], supplies: Mapping[str, SupplyConfig]) -> Check[Any]:
    check = section(keys(path, file, supplies), required=["name"])
    return lambda value: build(Entry(written=value, checked=check(value)))


def build(entry: Entry) -> StripConfig:
    """Checks what the keys must agree on."""
    given = dict(entry.checked)
    given.setdefault("id", names.slug(given["name"]))
    if "outputs" in given:
        outputs.complete(given, build)
    else:
        transport.complete(given)
        pixel.complete(given)
    if min(given.get("white_balance", [255])) < 32:
        raise vol.Invalid(
            Cause("would all but remove a colour; give 32 to 255", "too_dim", low=32),
            ["white_balance"],
        )
    if "supply" in given:
        given.setdefault("max_current_ma", given["supply"].max_current_ma)
    if "transition" in given:
        given["transition_s"] = given.pop("transition")
    _check_layout(given)
    described = given.pop("tree", None)
    grid, mapped = given.pop("matrix", None), given.pop("map", None)
    if mapped:
        grid, given["map_note"] = mapped.grid, mapped.note
    if grid:
        needed = _leds_for(grid, given)
        if given.setdefault("pixels", needed) == needed:  # then it follows skip and group
            entry = replace(
                entry, checked={k: v for k, v in entry.checked.items() if k != "pixels"}
            )
    elif "pixels" not in given:
        raise vol.Invalid('the key "pixels" is missing; add the number of pixels')
    entries = given.pop("segments", ())
    bare = StripConfig(**given, entry=entry)
    if bare.pixels > MAX_PIXELS:
        message = f"{outputs.lengths(bare.wires)}; the most is {MAX_PIXELS}"
        raise vol.Invalid(message, ["outputs"])
    _check_skip(bare)
    _check_offset(bare.offset, bare.chain.pixels, [])
    points = mapped.points if mapped else ()
    if described:
        view = tree.view_of(described, bare.chain.pixels)
        grid, points = view.grid, view.points
    return replace(
        bare,
        grid=grid and _over_chain(grid, bare, may_grow=bool(mapped)),
        points=points + points[-1:] * (bare.chain.pixels - len(points)),
        segments=_segments(entries, bare.chain),
    )


def _check_layout(given: dict[str, Any]) -> None:
    if len(layouts := [key for key in LAYOUTS if key in given]) > 1:
        first, second = layouts[:2]
        cause = Cause(f"give {first} or {second}, not both", "not_both", first=first, second=second)
        raise vol.Invalid(cause, [second])
    if layouts and "offset" in given:
        raise vol.Invalid(
            Cause(f"is for a strip or ring, not a {layouts[0]}; remove it", "needs_plain"),
            ["offset"],
        )
    if not layouts and "font_file" in given:
        raise vol.Invalid("text needs a matrix or a map; add one or remove this", ["font_file"])


def _leds_for(grid: Grid, given: dict[str, Any]) -> int:
    skipped = len(set().union(*given.get("skip", ())))
    leds: int = len(grid.cells) * given.get("group", 1) + skipped
    if leds > MAX_PIXELS and "pixels" not in given:
        message = f"makes a chain of {leds:,} pixels; the most is {MAX_PIXELS:,}"
        raise vol.Invalid(
            Cause(message, "too_many_pixels", wanted=leds, most=MAX_PIXELS),
            ["group" if given.get("group", 1) > 1 else "skip"],
        )
    return leds


def _check_skip(strip: StripConfig) -> None:
    if (end := max((each.stop for each in strip.skip), default=0)) > strip.pixels:
        final = strip.pixels - 1
        message = f"reaches pixel {end - 1}, but the chain has pixels 0 to {final}; shorten it"
        raise vol.Invalid(Cause(message, "skip_past_end", end=end - 1, final=final), ["skip"])
    if not strip.chain.pixels:
        raise vol.Invalid(
            Cause(f"leaves none of the {strip.pixels} pixels lit; shorten it", "all_dark"), ["skip"]
        )


def _check_offset(offset: int | None, pixels: int, path: list[Any]) -> None:
    if offset and offset >= pixels:
        message = f"is {offset}, but this light has pixels 0 to {pixels - 1}; lower it"
        raise vol.Invalid(Cause(message, "offset", final=pixels - 1), [*path, "offset"])


def _over_chain(grid: Grid, strip: StripConfig, *, may_grow: bool) -> Grid:
    """A map cannot tell of the LEDs after its last, which have no place."""
    cells, pixels = len(grid.cells), strip.chain.pixels
    if pixels < cells or (pixels > cells and not may_grow):
        left = f", which skip and group make {pixels}" if pixels != strip.pixels else ""
        message = f"is {strip.pixels}{left}, but the layout has {cells}; remove the key"
        needed = cells * strip.group + len(set().union(*strip.skip))
        if strip.split:
            message = f"the layout needs {needed} pixels, but {outputs.lengths(strip.wires)}"
            raise vol.Invalid(Cause(message, "layout_length", needed=needed), ["outputs"])
        raise vol.Invalid(Cause(message, "layout_length", needed=needed), ["pixels"])
    return replace(
        grid,
        cells=grid.cells + grid.cells[-1:] * (pixels - cells),
        unplaced=(*grid.unplaced, *range(cells, pixels)),
    )


def _segments(entries: tuple[dict[str, Any], ...], chain: Chain) -> tuple[SegmentConfig, ...]:
    pixels = chain.pixels
    counted = " after skip and group" if pixels != chain.leds else ""
    segments = tuple(SegmentConfig(**{"id": names.slug(e["name"]), **e}) for e in entries)
    for index, segment in enumerate(segments):
        _check_offset(segment.offset, segment.pixels, ["segments", index])
        if (end := segment.start + segment.pixels) > pixels:
            raise vol.Invalid(
                Cause(
                    f"ends at pixel {end - 1}, but the strip has pixels 0 to {pixels - 1}"
                    f"{counted}; shorten it",
                    "segment_past_end",
                    segment=checks.quote(segment.name),
                    end=end - 1,
                    final=pixels - 1,
                ),
                ["segments", index],
            )
    for before, after in pairwise(sorted(segments, key=lambda segment: segment.start)):
        if after.start < (free := before.start + before.pixels):
            other = checks.quote(before.name)
            message = f"overlaps {other}; start it at {free} or later"
            raise vol.Invalid(
                Cause(message, "overlap", segment=checks.quote(after.name), other=other),
                ["segments", segments.index(after)],
            )
    return segments
