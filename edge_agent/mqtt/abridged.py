"""Ever shorter forms of the retained messages that can outgrow a packet."""

from collections.abc import Iterator

from edge_agent.mqtt.reports import Json


def info(whole: Json) -> Iterator[Json]:
    """Shorter forms of `info`, for an older component, which can't join its parts."""
    strips = [
        strip
        | {"grid": strip["grid"] and strip["grid"] | {"cells": [], "unplaced": []}, "points": []}
        for strip in whole["strips"]
    ]
    yield (short := whole | {"strips": strips, "ready_looks": []})
    lights = [each if each["id"] == each["strip"] else _bare(each) for each in whole["lights"]]
    yield (short := short | {"lights": lights})
    yield (short := short | {"effects": [], "palettes": []})
    strips = [strip | {"presets": [], "playlists": []} for strip in strips]
    yield (short := short | {"strips": strips, "lights": [_bare(each) for each in lights]})
    # With only some lights, such a reader would delete the others. With none, it ignores the info.
    yield short | {"lights": []}


def _bare(light: Json) -> Json:
    return light | {"effects": []}


def discovery(device: Json, strip: str) -> Iterator[Json]:
    """The whole, then without the segments' lists of effects, then without the strip's too."""
    yield device
    for listing in (strip, None):
        components = {
            light: {k: v for k, v in keys.items() if k != "effect_list" or light == listing}
            for light, keys in device["components"].items()
        }
        yield device | {"components": components}


def faults(standing: list[Json]) -> Iterator[Json]:
    for count in range(len(standing), -1, -1):
        yield {"faults": standing[:count]}
