"""Turns an agent's payloads into models. Nothing from the broker is trusted before it passes here.

Unknown keys are dropped, since a later agent may add some.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import islice
from typing import Any

from homeassistant.components.mqtt.util import valid_publish_topic
from homeassistant.util.json import json_loads
from probatio import REMOVE_EXTRA, All, Invalid, Length, Maybe, Optional, Required, Schema

from ..const import MAX_PACKET_BYTES, MAX_TEXT_LENGTH, PROTOCOL
from .models import (
    AgentInfo,
    BrokerLimits,
    EffectInfo,
    Grid,
    LightInfo,
    LightState,
    PaletteInfo,
    Part,
    PlaylistInfo,
    ReadyLookInfo,
    Result,
    SoundReport,
    SoundSettings,
    StripInfo,
    StripStats,
    StripStatus,
)

MAX_PAYLOAD_BYTES = 4 * 1024 * 1024
MAX_RESULT_BYTES = 17 * 1024 * 1024  # with the largest backup that an agent takes back
MAX_LIGHTS = 4096
MAX_PIXELS = 1 << 20
MAX_NAMES = 1024
MAX_REPORT_KEYS = 64
MAX_PARTS = 4096
MAX_PROSE_LENGTH = 1000

ID_PATTERN = r"[a-z0-9_-]{1,255}"

type Check = Callable[[Any], Any]


class MalformedError(Exception):
    """A payload that does not follow the protocol."""


class ProtocolMismatchError(Exception):
    """An agent that speaks another version of the protocol."""

    def __init__(self, protocol: int) -> None:
        super().__init__(f"protocol {protocol}, not {PROTOCOL}")
        self.protocol = protocol


def _number(low: float, high: float, kind: type[float] = float) -> Check:
    def check(value: Any) -> float:
        if type(value) not in (int, float) or not low <= value <= high:
            raise Invalid(f"expected a number from {low} to {high}")
        return round(value) if kind is int else value  # type: ignore[no-any-return]

    return check


def _matching(pattern: str) -> Check:
    def check(value: Any) -> str:
        if not isinstance(value, str) or not re.fullmatch(pattern, value):
            raise Invalid(f"expected text like {pattern}")
        return value

    return check


def _word_or_number(value: Any) -> Any:
    return value if type(value) in (int, float) else str(value)[:MAX_PROSE_LENGTH]


def _many(item: Any, most: int = MAX_NAMES) -> Any:
    return All(list, Length(max=most), [item], lambda items: tuple(items))


def _record(build: Callable[..., Any], required: dict[str, Any], **optional: Any) -> Any:
    """Check an object, and build a model of it. `optional` holds (check, default) pairs."""
    schema = Schema(
        {Required(key): check for key, check in required.items()}
        | {Optional(key): Maybe(check) for key, (check, _) in optional.items()},
        extra=REMOVE_EXTRA,
    )

    def fill(fields: dict[str, Any]) -> Any:
        for key, (_, default) in optional.items():
            if fields.get(key) is None:
                fields[key] = default
        return build(**fields)

    return Schema(All(dict, schema, fill))


_ID = _matching(ID_PATTERN)
_NAME = All(str, Length(min=1, max=255))
_PROSE = All(str, lambda text: text[:MAX_PROSE_LENGTH])
_TOPIC = All(str, Length(max=1024), valid_publish_topic)
_BYTE = _number(0, 255, int)
_PERCENT = _number(0, 100, int)
_KELVIN = _number(1000, 40000, int)
_COUNT = _number(1, MAX_PIXELS, int)
_INDEX = _number(0, MAX_PIXELS, int)
_FIGURE = _number(0, 1e12)

_GRID = _record(
    Grid,
    {"width": _COUNT, "height": _COUNT, "cells": _many(_INDEX, MAX_PIXELS)},
    unplaced=(_many(_INDEX, MAX_PIXELS), ()),
)
_HEX_COLORS = _many(_matching("#[0-9a-fA-F]{6}"))
_PLAYLIST = _record(
    PlaylistInfo,
    {"presets": _many(_NAME), "duration": _FIGURE, "shuffle": bool, "repeat": bool},
    transition=(_FIGURE, None),
)
_OUTPUT = _record(lambda place, pixels: (place, pixels), {"place": _NAME, "pixels": _COUNT})
_STRIP = _record(
    StripInfo,
    {"id": _ID, "name": _NAME, "pixels": _COUNT, "device_id": str, "discovery_topic": _TOPIC},
    chip=(_NAME, ""),
    output=(_NAME, ""),
    outputs=(_many(_OUTPUT), ()),
    gamma=(_number(0.01, 100), 1.0),
    max_current_ma=(_FIGURE, None),
    streams=(_many(_NAME), ()),
    grid=(_GRID, None),
    points=(_many(_number(-1e6, 1e6, int), 3 * MAX_PIXELS), ()),
    presets=(_many(_NAME), ()),
    playlists=(_many(_NAME), ()),
    settings=(dict, None),
    edited=(_many(_NAME), ()),
    plain_pixels=(_COUNT, None),
    map_note=(_PROSE, ""),
    playlist_details=(All(dict, Length(max=MAX_NAMES), {str: _PLAYLIST}), None),
)
_LIGHT = _record(
    LightInfo,
    {"id": _ID, "strip": _ID, "name": _NAME, "unique_id": str, "pixels": _COUNT},
    start=(_INDEX, 0),
    ring=(bool, False),
    reverse=(bool, None),
    shift=(_INDEX, 0),
    color_modes=(_many(_NAME), ()),
    kelvin_range=(All(_many(_KELVIN), Length(min=2, max=2), sorted, lambda ends: (*ends,)), None),
    effects=(_many(_NAME), ()),
)
_EFFECT = _record(
    EffectInfo,
    {"name": _NAME},
    description=(_PROSE, ""),
    category=(_PROSE, ""),
    controls=(_many(_NAME), ()),
    palette=(_NAME, None),
    length_s=(_FIGURE, None),
    aliases=(_many(_NAME), ()),
    flashes=(bool, False),
    flash_speeds=(All(_many(All(_many(_BYTE), Length(3, 3))), Length(2, 2)), None),
)
_PALETTE = _record(PaletteInfo, {"name": _NAME}, colors=(_HEX_COLORS, ()), saved=(bool, False))
_READY_LOOK = _record(
    ReadyLookInfo,
    {"name": _NAME},
    category=(_NAME, ""),
    colors=(_HEX_COLORS, ()),
    size=(_COUNT, 1),
    gap=(_INDEX, 0),
)
_VERSION = _record(dict, {"protocol": _number(0, 1e9, int)})
_BROKER = _record(
    BrokerLimits,
    {},
    packet_bytes=(
        All(_number(1, 1 << 32, int), lambda n: min(n, MAX_PACKET_BYTES)),
        MAX_PACKET_BYTES,
    ),
    qos=(_number(0, 1, int), 1),
    retain=(bool, True),
)
_INFO = _record(
    dict,
    {"id": _ID, "strips": _many(_STRIP), "lights": _many(_LIGHT, MAX_LIGHTS)},
    version=(_NAME, ""),
    features=(_many(_NAME), ()),
    knobs=(_many(_NAME), ("speed", "intensity", "palette", "colors")),
    broker=(_BROKER, BrokerLimits()),
    whole=(_NAME, None),
    min_kelvin=(_KELVIN, 2000),
    max_kelvin=(_KELVIN, 6500),
    effects=(_many(_EFFECT), ()),
    palettes=(_many(_PALETTE), ()),
    ready_looks=(_many(_READY_LOOK), ()),
)
_COLOR = _record(
    lambda r, g, b, w, c: (r, g, b, w, c), dict.fromkeys("rgb", _BYTE), w=(_BYTE, 0), c=(_BYTE, 0)
)


def _state(*, state: str, join: float | None, colors_kelvin: Any, **rest: Any) -> LightState:
    kelvins = iter(colors_kelvin)
    colors = (f"{kelvin}K" if (kelvin := next(kelvins, None)) else c for c in rest.pop("colors"))
    return LightState(on=state == "ON", epoch=join, colors=tuple(colors), report={}, **rest)


_STATE = _record(
    _state,
    {"state": _matching("ON|OFF")},
    brightness=(_BYTE, None),
    color_mode=(_NAME, None),
    color=(_COLOR, None),
    color_temp=(_KELVIN, None),
    effect=(_NAME, None),
    speed=(_PERCENT, None),
    intensity=(_PERCENT, None),
    size=(_COUNT, None),
    gap=(_INDEX, None),
    background=(_matching(r"#[0-9a-fA-F]{6}|[0-9]{1,5}K"), None),
    paused=(bool, None),
    palette=(_NAME, None),
    colors=(_HEX_COLORS, ()),
    colors_kelvin=(_many(Maybe(_KELVIN)), ()),
    join=(_record(lambda epoch: epoch, {"epoch": _FIGURE}), None),
    stream_brightness=(_BYTE, None),
    off_at=(_number(0, 1e11), None),
    text=(All(str, Length(max=MAX_TEXT_LENGTH)), None),
    overlays=(_many(_NAME), ()),
    preset=(_NAME, None),
    playlist=(_NAME, None),
    stream=(_NAME, None),
    allow_streams=(bool, None),
    clock_format=(_NAME, None),
    look=(All(str, Length(max=MAX_PACKET_BYTES)), None),
)
_STATUS = _record(StripStatus, {"available": bool}, error=(_PROSE, None), timing=(_PROSE, None))
_STATS = _record(
    StripStats,
    {},
    current_ma=(_FIGURE, None),
    power_w=(_FIGURE, None),
    energy_kwh=(_FIGURE, None),
    limiting=(bool, None),
    fps=(_FIGURE, None),
)
_SOUND = _record(SoundReport, {"playing": bool}, bpm=(_number(1, 1000, int), None))
_SOUND_SETTINGS = _record(SoundSettings, {"listening": bool, "sensitivity": _PERCENT})
_RESULT = _record(
    Result,
    {"request": str},
    error=(_PROSE, None),
    kind=(_NAME, ""),
    path=(_many(_word_or_number), ()),
    values=(All(dict, Length(max=MAX_NAMES), {str: _word_or_number}), {}),
    answer=(dict, {}),
)
_PART = _record(
    Part,
    {"whole": _NAME, "part": _number(0, MAX_PARTS, int), "parts": _number(1, MAX_PARTS, int)}
    | {"data": All(str, Length(max=MAX_PACKET_BYTES))},
)
_FAULT = _record(lambda **fault: (fault["id"], fault["message"]), {"id": _PROSE, "message": _PROSE})
_FAULTS = _record(lambda faults: dict(faults), {"faults": _many(_FAULT)})
_REVISION_KEYS = {"origin": _NAME, "revision": _number(0, 1 << 48, int)}
_REVISION = _record(lambda origin, revision: (origin, revision), _REVISION_KEYS)
_BACKUP = _record(dict, _REVISION_KEYS | {"content": dict, "marks": All(list, [_NAME])})
_CLAIM = _record(lambda claimed: claimed, {"claimed": bool})


def _decode(payload: str | bytes | bytearray, most: int = MAX_PAYLOAD_BYTES) -> Any:
    if len(payload) > most:
        raise MalformedError(f"larger than {most} bytes")
    try:
        return json_loads(payload)
    except ValueError as error:
        raise MalformedError("not JSON") from error


def _check[T](_model: type[T], schema: Check, data: Any) -> T:
    try:
        checked: T = schema(data)
    except Invalid as error:
        raise MalformedError(str(error)[:MAX_PROSE_LENGTH]) from error
    return checked


def _parser[T](model: type[T], schema: Check) -> Callable[[str | bytes | bytearray], T]:
    return lambda payload: _check(model, schema, _decode(payload))


def _state_with_report(data: Any) -> LightState:
    state: LightState = _STATE(data)
    items = islice(data.items(), MAX_REPORT_KEYS)
    return replace(state, report=dict(each for each in items if len(str(each)) < MAX_PROSE_LENGTH))


parse_state = _parser(LightState, _state_with_report)
parse_status = _parser(StripStatus, _STATUS)
parse_stats = _parser(StripStats, _STATS)
parse_sound = _parser(SoundReport, _SOUND)
parse_sound_settings = _parser(SoundSettings, _SOUND_SETTINGS)
parse_revision = _parser(tuple[str, int], _REVISION)
parse_part = _parser(Part, _PART)
parse_faults = _parser(dict[str, str], _FAULTS)
parse_claim = _parser(bool, _CLAIM)


def parse_result(payload: bytes) -> Result:
    return _check(Result, _RESULT, _decode(payload, MAX_RESULT_BYTES))


def check_backup(answer: dict[str, Any]) -> dict[str, Any]:
    return _check(dict, _BACKUP, answer)


def id_prefix(agent_id: str) -> str:
    """Return how the unique ids and device ids of an agent begin."""
    return f"pixelwire:{agent_id}:"


def parse_info(agent_id: str, payload: str | bytes | bytearray) -> AgentInfo:
    """Read the `info` that arrived under `agent_id`."""
    data = _decode(payload)
    if (protocol := _check(dict, _VERSION, data)["protocol"]) != PROTOCOL:
        raise ProtocolMismatchError(protocol)
    fields = _check(dict, _INFO, data)
    for key, by in ("strips", "id"), ("lights", "id"), ("effects", "name"), ("palettes", "name"):
        fields[key] = {getattr(each, by): each for each in fields[key]}
    info = AgentInfo(**fields)
    if fault := next(iter(_faults(agent_id, info)), None):
        raise MalformedError(fault)
    return info


def _faults(agent_id: str, info: AgentInfo) -> Iterable[str]:
    # The handover publishes to these topics and moves these entities with Home Assistant's rights,
    # so an agent must not be able to name another device's.
    prefix = id_prefix(agent_id)
    if info.id != agent_id:
        yield f"the id {info.id} is not the one in the topic"
    if not info.strips:
        yield "no strips"
    if info.min_kelvin > info.max_kelvin:
        yield "min_kelvin is above max_kelvin"
    for strip in info.strips.values():
        ending = f"/device/pixelwire_{agent_id}/{strip.id}/config"
        if strip.device_id != prefix + strip.id or not strip.discovery_topic.endswith(ending):
            yield f"strip {strip.id} has a device id or discovery topic that is not its own"
        light = info.lights.get(strip.id)
        if (light is None or light.is_segment) and not info.whole:
            yield f"strip {strip.id} has no light"
        if (grid := strip.grid) and not (
            max(grid.cells, default=0) < grid.width * grid.height <= MAX_PIXELS
        ):
            yield f"strip {strip.id} has an impossible grid"
        if len(strip.points) not in (0, 3 * strip.pixels):
            yield f"strip {strip.id} has not one point for each pixel"
    for light in info.lights.values():
        if light.unique_id != prefix + light.id:
            yield f"light {light.id} has a unique id that is not its own"
        if light.strip not in info.strips:
            yield f"light {light.id} is on no strip"
