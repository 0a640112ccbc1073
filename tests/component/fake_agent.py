"""An agent as docs/mqtt.md describes it, seen from the broker. It has no pixels."""

import json
import zlib
from base64 import b64decode
from copy import deepcopy

from edge_agent import __version__

EFFECTS = {
    "Rainbow": ["intensity", "palette", "speed"],
    "Candle": ["color", "intensity", "speed"],
    "Comet": ["color", "speed"],
}
PALETTES = {"Rainbow": ["#ff0000", "#00ff00", "#0000ff"], "Ocean": ["#000080", "#00ffff"]}
FIRST_STATE = {
    "state": "OFF",
    "brightness": 255,
    "color_mode": "rgb",
    "color": {"r": 255, "g": 255, "b": 255},
    "effect": "off",
    "speed": 50,
    "intensity": 50,
    "palette": "Default",
    "text": "",
    "overlays": [],
}
STRIP_STATE = {"preset": None, "playlist": None, "stream": None, "allow_streams": True}
FIRST_STATS = {"current_ma": 60, "power_w": 0.3, "energy_kwh": 0.5, "limiting": False, "fps": 1.0}


def strip(name, *, segments=(), size=None, rgbw=False, **info):
    """Describe a strip. `size` is a matrix's (width, height); `info` overrides keys of its info."""
    pixels = size[0] * size[1] if size else 60
    grid = size and {"width": size[0], "height": size[1], "cells": list(range(pixels))}
    fields = {"id": name.lower(), "name": name, "pixels": pixels, "chip": "ws2812b"}
    fields |= {"output": "spi", "gamma": 2.2, "max_current_ma": 2000, "streams": [], "grid": grid}
    fields |= {"presets": [], "playlists": []}
    return {"info": fields | info, "segments": list(segments), "rgbw": rgbw}


class FakeAgent:
    def __init__(self, broker, agent_id, strips):
        self.id = agent_id
        self.strips = deepcopy(list(strips))
        self.version = __version__
        self.features = []
        self.limits = None  # the broker's, as an agent passes them on
        self._parts = {}
        self.states = {}
        self.sound_settings = {"listening": True, "sensitivity": 50}
        self.commands = []  # (light id, message without its request), from `set`
        self.actions = []  # the same, from `action`
        self.refusal = None  # while set, all is refused: with this text, or (kind, path, values)
        self.silent = False  # while set, messages get no answer
        self.claimed = False
        self.online = False
        self._broker = broker
        broker.listen(self.topic("claim"), self._on_claim)
        broker.listen(self.topic("light/+/+"), self._on_message)
        broker.listen(self.topic("sound/set"), self._on_sound)

    def topic(self, path):
        return f"pixelwire/{self.id}/{path}"

    def publish(self, path, payload, retain=True):
        """Publish bytes or text as they are, and anything else as JSON."""
        raw = payload if isinstance(payload, str | bytes) else json.dumps(payload)
        self._broker.publish(self.topic(path), raw, retain)

    def start(self):
        """Connect, or connect again after a change to `strips`."""
        self.online = True
        if claim := self._broker.retained.get(self.topic("claim")):
            self.claimed = json.loads(claim)["claimed"]
        info = self.info()
        self.publish("info", info)
        for each in info["strips"]:
            self.set_status(each["id"])
            self.publish(f"strip/{each['id']}/stats", FIRST_STATS)
        for light in info["lights"]:
            first = FIRST_STATE | (STRIP_STATE if light["id"] == light["strip"] else {})
            if "rgbw" in light["color_modes"]:
                first |= {"color_mode": "rgbw", "color": {"r": 0, "g": 0, "b": 0, "w": 255}}
            self.states.setdefault(light["id"], first)
            self.set_state(light["id"])
        if "sound" in self.features:
            self.publish("sound", {"playing": False, "bpm": None})
            self.publish("sound/settings", self.sound_settings)
        self._follow_claim()
        self.publish("status", "online")

    def stop(self):
        self.online = False
        self.publish("status", "offline")

    def set_state(self, light_id, **changes):
        self.states[light_id] |= changes
        self.publish(f"light/{light_id}/state", self.states[light_id])

    def set_status(self, strip_id, error=None, timing=None):
        status = {"available": error is None, "error": error, "timing": timing}
        self.publish(f"strip/{strip_id}/status", status)

    def info(self):
        strips = [
            each["info"]
            | {
                "device_id": f"pixelwire:{self.id}:{each['info']['id']}",
                "discovery_topic": (
                    f"homeassistant/device/pixelwire_{self.id}/{each['info']['id']}/config"
                ),
            }
            for each in self.strips
        ]
        return {
            "protocol": 1,
            "id": self.id,
            "version": self.version,
            "features": list(self.features),
            "broker": self.limits,
            "min_kelvin": 2000,
            "max_kelvin": 6500,
            "strips": deepcopy(strips),
            "lights": [light for each in self.strips for light in self._lights(each)],
            "effects": [
                {"name": name, "description": f"The {name} effect.", "category": "colour"}
                | {"controls": list(controls), "palette": "Rainbow"}
                for name, controls in EFFECTS.items()
            ],
            "palettes": [{"name": name, "colors": list(each)} for name, each in PALETTES.items()],
        }

    def announce(self):
        """Publish the stock MQTT discovery of every strip."""
        info = self.info()
        for each in info["strips"]:
            lights = [light for light in info["lights"] if light["strip"] == each["id"]]
            config = {
                "device": {"identifiers": [each["device_id"]], "name": each["name"]},
                "origin": {"name": "Pixelwire"},
                "availability_topic": self.topic("status"),
                "components": {light["id"]: self._stock_light(light) for light in lights},
            }
            self._broker.publish(each["discovery_topic"], json.dumps(config), retain=True)

    def _lights(self, each):
        info, segments = each["info"], each["segments"]
        share = info["pixels"] // max(len(segments), 1)
        ranges = [(info["id"], info["name"], 0, info["pixels"])]
        for index, segment in enumerate(segments):
            light_id, name = (segment.lower(), segment) if isinstance(segment, str) else segment
            ranges.append((light_id, name, index * share, share))
        return [
            {"id": light_id, "strip": info["id"], "name": name, "start": start, "pixels": pixels}
            | {"unique_id": f"pixelwire:{self.id}:{light_id}", "ring": False}
            | {"color_modes": ["rgbw" if each["rgbw"] else "rgb", "color_temp"]}
            | {"effects": list(EFFECTS)}
            for light_id, name, start, pixels in ranges
        ]

    def _stock_light(self, light):
        return {
            "platform": "light",
            "schema": "json",
            "name": None if light["id"] == light["strip"] else light["name"],
            "unique_id": light["unique_id"],
            "command_topic": self.topic(f"light/{light['id']}/set"),
            "state_topic": self.topic(f"light/{light['id']}/state"),
            "supported_color_modes": light["color_modes"],
            "color_temp_kelvin": True,
            "brightness": True,
        }

    def _on_claim(self, _, payload):
        if self.online and payload:
            self.claimed = json.loads(payload)["claimed"]
            self._follow_claim()

    def _follow_claim(self):
        self.publish("handover", {"claimed": self.claimed})
        if not self.claimed:
            self.announce()

    def _on_sound(self, _, payload):
        message = json.loads(payload)
        request = message.pop("request")
        self.sound_settings |= message
        self.publish("sound/settings", self.sound_settings)
        self.publish("result", {"request": request, "error": None}, retain=False)

    def _on_message(self, topic, payload):
        *_, light_id, kind = topic.split("/")
        if kind == "state" or not self.online:
            return
        message = json.loads(payload)
        request = message.pop("request", None)
        if "part" in message and "parts" in self.features:
            data = self._parts.setdefault(request, [])
            assert message["part"] == len(data)
            data.append(message["data"])
            if len(data) < message["parts"]:
                return
            message = json.loads(zlib.decompress(b64decode("".join(data))))
        (self.commands if kind == "set" else self.actions).append((light_id, message))
        if self.silent:
            return
        if kind == "set" and self.refusal is None and "flash" not in message:
            self._echo(light_id, message)
        if request:
            answer = {"request": request, "error": self.refusal}
            if isinstance(self.refusal, tuple):
                keys = zip(("kind", "path", "values"), self.refusal, strict=True)
                answer |= {"error": "its English", **dict(keys)}
            self.publish("result", answer, retain=False)

    def _echo(self, light_id, command):
        """Report each key back. What one key does to another, or to other lights, is left out."""
        state = self.states[light_id]
        changes = {key: value for key, value in command.items() if key in state}
        if color := command.get("color"):
            color = color if isinstance(color, dict) else dict(zip("rgbw", color, strict=False))
            changes |= {"color": color, "color_mode": "".join(color)}
            state.pop("color_temp", None)
        if kelvin := command.get("color_temp"):
            changes |= {"color_temp": kelvin, "color_mode": "color_temp"}
            state.pop("color", None)
        if "join" in command:
            changes["join"] = command["join"]
        if command.get("text"):
            changes["effect"] = "Text"
        if command.get("playlist") == "off":
            changes["playlist"] = None
        self.set_state(light_id, **changes)
