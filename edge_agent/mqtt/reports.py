"""The payloads of `info` and of a light's `state`."""

import math
from typing import Any

from edge_agent import __version__
from edge_agent.checks import Tint, White
from edge_agent.config.editable import settings_of
from edge_agent.config.streams import configured
from edge_agent.lights import payloads, ready, snapshots
from edge_agent.lights.offer import Offer, find, without
from edge_agent.lights.presets import active_preset
from edge_agent.lights.reading import look_of, stream_level
from edge_agent.lights.state import StripState
from edge_agent.lights.tints import COLOR_MODES, tint_report
from edge_agent.model.channels import channels_of
from edge_agent.model.config import StripConfig
from edge_agent.model.kelvin import MAX_KELVIN, MIN_KELVIN, as_rgb
from edge_agent.mqtt.topics import Topics
from edge_agent.render.effects.flash_speeds import flash_speeds
from edge_agent.render.library import Library

PROTOCOL = 1
# What the first release could not do, so that a component can hide what an agent lacks.
FEATURES = [
    "calm",
    "clock",
    "colors",
    "configure",
    "copies",
    "faults",
    "gauge",
    "icons",
    "join",
    "look",
    "message_id",
    "off_after",
    "offset",
    "palettes",
    "parts",
    "rename_preset",
    "scenes",
    "steps",
    "whites",
    "trees",
]
Json = dict[str, Any]


def _hex(color: Tint) -> str:
    return f"#{bytes(as_rgb(color)).hex()}"


def _written(color: Tint) -> str:
    return color if isinstance(color, White) else _hex(color)


def _ready_look(name: str, category: str) -> Json:
    keys = ready.command(name)
    colors = keys.get("colors") or [White(f"{keys['color_temp']}K"), keys["background"]]
    return {
        "name": name,
        "category": category,
        "colors": [_hex(each) for each in colors if each],
        "size": keys["size"],
        "gap": keys["gap"],
    }


def light_state(offer: Offer, state: StripState, light: str) -> Json:
    look = look_of(offer, state, light)
    report: Json = {"state": "ON" if look.on else "OFF", "brightness": look.level}
    report |= tint_report(offer.strip, look)
    ends = [timer.end for each, timer in state.timers.items() if each in (light, offer.strip.id)]
    report |= {
        "effect": look.effect,
        "speed": look.speed,
        "intensity": look.intensity,
        "palette": look.palette,
        "colors": [_hex(color) for color in look.colors],
        "size": look.size,
        "gap": look.gap,
        "background": look.background and _written(look.background),
        "paused": look.paused,
        "join": look.join and vars(look.join),
        "text": look.text,
        "overlays": list(dict.fromkeys(o.id for o in state.overlays if o.light == light)),
        "stream_brightness": stream_level(offer, state, light),
        "off_at": round(state.wall_s + min(ends)) if ends and look.on else None,
        "look": snapshots.take(offer, state, light),
    }
    if any(kelvins := [each.kelvin if isinstance(each, White) else None for each in look.colors]):
        report["colors_kelvin"] = kelvins  # apart, as older components take only hex in `colors`
    if (ready_look := ready.showing(offer, look)) and find(ready_look, state.presets):
        ready_look = None  # the name is the user's
    if ready_look:
        report["preset"] = ready_look
    if light == offer.strip.id:
        report |= {
            "preset": active_preset(offer, state) or ready_look,
            "playlist": state.playlist,
            "stream": state.shown_stream,
            "allow_streams": state.allow_streams,
        }
        if offer.strip.grid:
            report["clock_format"] = state.clock_format
    return report


def strip_info(topics: Topics, strip: StripConfig, state: StripState, output: str) -> Json:
    return {
        "id": strip.id,
        "name": strip.name,
        "pixels": strip.chain.pixels,
        "chip": strip.chip.name,
        "output": output,
        "outputs": [{"place": wire.place, "pixels": wire.pixels} for wire in strip.split],
        "gamma": strip.gamma,
        "max_current_ma": strip.max_current_ma if strip.max_current_ma < math.inf else None,
        "streams": list(configured(strip)),
        "grid": vars(strip.grid) if strip.grid else None,
        "points": [each for point in strip.points for each in point],
        "presets": list(state.presets),
        "playlists": list(state.playlists),
        "playlist_details": {
            name: {
                "presets": list(each.presets),
                "duration": each.duration_s,
                "transition": each.transition_s,
                "shuffle": each.shuffle,
                "repeat": each.repeat,
            }
            for name, each in state.playlists.items()
        },
        "settings": settings_of(strip) if strip.remote_config else None,
        "edited": list(strip.edited),
        "plain_pixels": strip.plain_pixels,
        "map_note": strip.map_note,
        "device_id": topics.unique_id(strip.id),
        "discovery_topic": topics.discovery(strip.id),
    }


def info(topics: Topics, library: Library, offers: list[Offer], strips: list[Json]) -> Json:
    return {
        "protocol": PROTOCOL,
        "id": topics.agent,
        "version": __version__,
        "features": [*FEATURES, *(["sound"] if library.hear else [])],
        "knobs": [key for key in payloads.KNOBS if key not in ("effect", "join")],
        "min_kelvin": MIN_KELVIN,
        "max_kelvin": MAX_KELVIN,
        "strips": strips,
        "lights": [
            {
                "id": light.id,
                "strip": offer.strip.id,
                "name": light.name,
                "unique_id": topics.unique_id(light.id),
                "start": light.start,
                "pixels": light.pixels,
                "ring": light.ring,
                "reverse": light.reverse,
                "shift": light.shift,
                "color_modes": COLOR_MODES[offer.strip.format.channels],
                "kelvin_range": channels_of(offer.strip).kelvin_range,
                "effects": without(
                    offer.effects_of(light.id), [*strip["presets"], *strip["playlists"]]
                ),
            }
            for offer, strip in zip(offers, strips, strict=True)
            for light in offer.lights.values()
        ],
        "effects": [
            {
                "name": effect.name,
                "description": effect.description,
                "category": effect.category,
                "controls": sorted(effect.controls),
                "palette": effect.palette,
                "length_s": effect.length_s if effect.length_s < math.inf else None,
                "aliases": list(effect.aliases),
                "flashes": effect.flashes,
                "flash_speeds": flash_speeds(effect),
            }
            for effect in library.effects.values()
            if library.hear or not effect.listens
        ],
        "ready_looks": [
            _ready_look(name, category)
            for category, looks in ready.CATEGORIES.items()
            for name in looks
        ],
        "palettes": [
            {
                "name": name,
                "colors": palette.swatch(),
                "saved": palette is library.saved_palettes.get(name),
            }
            for name, palette in library.all_palettes.items()
        ],
    }
