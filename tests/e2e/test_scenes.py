"""A scene of all a strip's entities brings its look back, whatever their order."""

import random

import pytest

from testbed.system.waiting import wait_until

DESK = {
    "name": "Desk",
    "pixels": 8,
    "chip": "xl-5050",
    "transition": 0,
    "segments": [
        {"name": "Left", "start": 0, "pixels": 4},
        {"name": "Right", "start": 4, "pixels": 4},
    ],
}
RED, BLUE = {"color": [255, 0, 0], "brightness": 255}, {"color": [0, 0, 255], "brightness": 255}
SCENE_DOMAINS = ("light", "number", "select", "switch", "text")

# The commands that make each look, and its pixels if it is still.
LOOKS = {
    "one colour": ({"desk": RED}, ["00 FF 00"] * 8),
    "two colours": ({"left": RED, "right": BLUE}, ["00 FF 00"] * 4 + ["00 00 FF"] * 4),
    "one segment off": (
        {"left": {"state": "OFF"}, "right": BLUE},
        ["00 00 00"] * 4 + ["00 00 FF"] * 4,
    ),
    "off": ({"desk": {"state": "OFF"}}, ["00 00 00"] * 8),
    "white": ({"desk": {"color_temp": 2700, "brightness": 90}}, None),
    "one effect": ({"desk": {"effect": "Rainbow", "speed": 80, "palette": "Ocean"}}, None),
    "two effects": (
        {
            "left": {"effect": "Rainbow", "speed": 80, "intensity": 10, "palette": "Ocean"},
            "right": {"effect": "Comet", "speed": 20, "color": [0, 0, 255], "brightness": 60},
        },
        None,
    ),
}
PLAIN = {"effect": "off", "speed": 50, "intensity": 50, "palette": "Default", **RED}
OTHER = {
    "left": {"effect": "Twinkle", "speed": 5, "color": [0, 255, 0], "brightness": 30},
    "right": {"effect": "Candle", "intensity": 95, "palette": "Party", "brightness": 200},
}


@pytest.fixture(scope="module")
def agent(running_agent):
    with running_agent(DESK) as agent:
        yield agent


def enable_the_segments_controls(ha, agent):
    for entity_id, entry in ha.entities().items():
        if entry["disabled_by"] and entity_id.startswith(("number.desk_", "select.desk_")):
            ha.api.command("config/entity_registry/update", entity_id=entity_id, disabled_by=None)
    ha.reload_entry(ha.entities()["light.desk"]["config_entry_id"])
    ha.wait_for_lights(agent.id, 3, "pixelwire")


@pytest.fixture
def show(ha, agent, probe):
    def show(commands):
        """Return once Home Assistant has the result."""
        for light, command in commands.items():
            probe.clear()
            topic = f"pixelwire/{agent.id}/light/{light}/set"
            probe.publish(topic, {"state": "ON", **command, "request": "look"})
            assert probe.wait_for(f"pixelwire/{agent.id}/result").json["error"] is None
        # Its answer follows every state before it.
        ha.call("pixelwire.dismiss", "light.desk")

    return show


def snapshot(ha):
    """What the scene editor keeps of a device."""
    entities, states = ha.entities(), ha.states()
    return {
        entity_id: {**states[entity_id]["attributes"], "state": states[entity_id]["state"]}
        for entity_id, entry in entities.items()
        if entry["device_id"] == entities["light.desk"]["device_id"]
        and entity_id.startswith(SCENE_DOMAINS)
        and not (entry["disabled_by"] or entry["entity_category"])
    }


def differences(wanted, found):
    return [
        (entity_id, key, value, found[entity_id].get(key))
        for entity_id, state in wanted.items()
        for key, value in state.items()
        if found[entity_id].get(key) != value
    ]


def orders(names):
    shuffler = random.Random(1)
    shuffled = [shuffler.sample(names, len(names)) for _ in range(2)]
    return [sorted(names), sorted(names, reverse=True), *shuffled]


@pytest.mark.parametrize("look", LOOKS)
def test_a_scene_restores_the_look_in_any_order(ha, agent, show, look):
    commands, pixels = LOOKS[look]
    if look == "two effects":
        enable_the_segments_controls(ha, agent)
    show({"desk": PLAIN})
    show(commands)
    scene = snapshot(ha)
    assert {"light.desk", "light.desk_left", "light.desk_right"} < scene.keys()

    for order in orders(list(scene)):
        show(OTHER)
        assert differences(scene, snapshot(ha))
        ha.call("scene.apply", entities={name: scene[name] for name in order})
        assert not (wrong := differences(scene, snapshot(ha))), f"{wrong} in the order {order}"
        if pixels:
            agent.strip("Desk").wait_for(pixels)


def test_a_scene_brings_back_the_playlist_that_ran(ha, show):
    for name in ("two colours", "one effect"):
        show(LOOKS[name][0])
        ha.call("pixelwire.save_preset", "light.desk", name=name)
    presets = ["two colours", "one effect"]
    ha.call("pixelwire.save_playlist", "light.desk", name="Both", presets=presets, duration=3600)
    ha.call("pixelwire.set_look", "light.desk", playlist="Both")
    scene = snapshot(ha)

    for order in orders(list(scene)):
        show(OTHER)
        assert ha.state("select.desk_playlist")["state"] == "off"
        ha.call("scene.apply", entities={name: scene[name] for name in order})
        assert ha.state("select.desk_playlist")["state"] == "Both"


def test_a_scene_from_the_editor_comes_back_in_one_fade_and_is_not_recorded(ha, agent, show, probe):
    show({"desk": PLAIN, "left": {"effect": "Marble", "speed": 15, "palette": "Ocean"}})
    scene = snapshot(ha)
    # As the editor saves it, which writes scenes.yaml and loads it again.
    ha.api.rest("POST", "api/config/scene/config/calm", {"name": "Calm", "entities": scene})
    wait_until(lambda: ha.state("scene.calm"), "the scene")
    for brightness in range(1, 71):
        ha.call("light.turn_on", "light.desk_right", brightness=brightness)
    show(OTHER)

    probe.clear()
    ha.call("scene.turn_on", "scene.calm", transition=3)
    assert not differences(scene, snapshot(ha))
    probe.wait_for(f"pixelwire/{agent.id}/result")
    (command,) = (each.json for each in probe.messages() if each.topic.endswith("/set"))
    assert command["transition"] == 3
    ha.api.rest("DELETE", "api/config/scene/config/calm")

    def recorded():
        path = "api/history/period?filter_entity_id=light.desk&significant_changes_only=0"
        return [each["attributes"] for found in ha.api.rest("GET", path) for each in found]

    assert not [each for each in wait_until(recorded, "history") if "look" in each]
