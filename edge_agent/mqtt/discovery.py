"""Device discovery for Home Assistant's stock MQTT integration."""

from edge_agent.lights.look import NO_EFFECT
from edge_agent.mqtt.reports import Json
from edge_agent.mqtt.topics import Topics


def device(topics: Topics, info: Json, strip: Json) -> Json:
    return {
        "device": {
            "identifiers": [strip["device_id"]],
            "name": strip["name"],
            "manufacturer": "Pixelwire",
            "model": f"{strip['chip']}, {strip['pixels']} pixels",
            "sw_version": info["version"],
        },
        "origin": {"name": "Pixelwire", "sw_version": info["version"]},
        "availability_mode": "all",
        "availability": [
            {"topic": topics.own("status")},
            {
                "topic": topics.own("strip", strip["id"], "status"),
                "value_template": "{{ 'online' if value and value_json.available else 'offline' }}",
            },
        ],
        "components": {
            light["id"]: _light(topics, strip, light)
            for light in info["lights"]
            if light["strip"] == strip["id"]
        },
    }


def dropping(payload: Json, lights: list[str]) -> Json:
    """Home Assistant removes a light that is listed with its platform alone, not one left out."""
    stubs = {light: {"platform": "light"} for light in lights}
    return payload | {"components": payload["components"] | stubs}


def _light(topics: Topics, strip: Json, light: Json) -> Json:
    is_strip = light["id"] == strip["id"]
    saved = [*strip["presets"], *strip["playlists"]] if is_strip else []
    return {
        "platform": "light",
        "schema": "json",
        "name": None if is_strip else light["name"],
        "unique_id": light["unique_id"],
        "command_topic": topics.own("light", light["id"], "set"),
        "state_topic": topics.own("light", light["id"], "state"),
        "brightness": True,  # or Home Assistant multiplies it into the colour
        "supported_color_modes": light["color_modes"],
        "color_temp_kelvin": True,
        "min_kelvin": light["kelvin_range"][0],
        "max_kelvin": light["kelvin_range"][1],
        "effect": True,
        "effect_list": [NO_EFFECT, *light["effects"], *saved],
    }
