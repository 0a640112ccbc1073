"""The manual's entities and examples, in the oldest and newest Home Assistant, with a clean log."""

import re
from contextlib import ExitStack
from pathlib import Path

import pytest
import yaml
from PIL import Image

from testbed.agent import Agent
from testbed.broker.mosquitto import Mosquitto
from testbed.home_assistant import HomeAssistant
from testbed.system.ports import LOOPBACK, free_port

DOCS = Path(__file__).parents[2] / "docs"
ACTIONS = (DOCS / "actions.md").read_text()
EXAMPLES = [yaml.safe_load(text) for text in re.findall(r"(?s)```yaml\n(.*?)```", ACTIONS)]
PAIRED = ("export_presets", "import_presets")  # the component's tests run these as one script
LEFT = {"name": "Left", "start": 0, "pixels": 8}
DESK = {"name": "Desk", "chip": "ws2812b", "matrix": {"width": 8, "height": 4}, "segments": [LEFT]}
SIGN = {"name": "Sign", "chip": "ws2812b", "matrix": {"width": 32, "height": 8}}


@pytest.fixture(params=["2026.10.4", "2026.12.2"])
def home(request, ha, start_agent, tmp_path):
    """That release, and an agent with stock lights in it."""
    strips = [DESK | {"ddp": {"bind": LOOPBACK, "port": free_port()}}, SIGN]
    with ExitStack() as stack:
        if request.param == "2026.12.2":
            agent = start_agent(*strips, component=False)
        else:
            broker = stack.enter_context(Mosquitto(tmp_path))
            ha = HomeAssistant(tmp_path / "home-assistant", broker, environment="component")
            stack.enter_context(ha)
            agent = stack.enter_context(Agent(tmp_path, broker, {"id": "pi", "strips": strips}))
            ha.wait_for_lights(agent.id, 3, "mqtt")
        assert ha.api.rest("GET", "api/config")["version"] == request.param
        since = len(ha.log) if request.param == "2026.12.2" else 0
        yield ha, agent
    assert ha.complaints(since) == []


def test_from_setup_through_every_example_to_removal(home):
    ha, agent = home
    entry = ha.set_up_component(agent.id)
    lights = ha.wait_for_lights(agent.id, 3, "pixelwire")
    ha.wait_for_state("text.sign_text", "")

    the_listed_entities_exist(ha)
    the_examples_run(ha)
    assert ha.say("set desk effect to rainbow")["response_type"] == "action_done"
    ha.wait_for_state("light.desk", "on", effect="Rainbow")
    assert ha.api.rest("GET", f"api/diagnostics/config_entry/{entry}")["data"]["online"]
    with ha.api.subscribe("pixelwire/preview", entity_id="light.desk") as frames:
        assert next(frames)

    ha.api.command("config/entity_registry/update", entity_id="light.sign", new_entity_id="light.s")
    ha.wait_for_state("light.s", "on", "off")
    ha.reload_entry(entry)
    ha.wait_for_lights(agent.id, len(lights), "pixelwire")
    ha.remove_entry(entry)
    assert set(ha.wait_for_lights(agent.id, 3, "mqtt")) == {*lights, "light.s"} - {"light.sign"}


def the_listed_entities_exist(ha):
    listed = set(re.findall(r"`(\w+\.desk\w*)`", (DOCS / "home-assistant.md").read_text()))
    found = {name for name in ha.entities() if ".desk" in name and "_left_" not in name}
    assert found == listed


def the_examples_run(ha):
    for name in ("media/heart.gif", "www/logo.png"):
        (ha.folder / name).parent.mkdir(exist_ok=True)
        Image.new("RGB", (16, 16), "red").save(ha.folder / name)
    ha.api.rest("POST", "api/states/sensor.dishwasher_progress", {"state": "40"})

    shown = set()
    for example in EXAMPLES:
        steps = example if isinstance(example, list) else [example]
        for step in (each for each in steps if each["action"].split(".")[1] not in PAIRED):
            # An action on a light that isn't there would pass in silence.
            assert ha.state(step["target"]["entity_id"])["state"] != "unavailable"
            shown.add(step["action"].removeprefix("pixelwire."))
        ha.api.command("execute_script", sequence=steps)
    ha.api.rest("DELETE", "api/states/sensor.dishwasher_progress")

    described = ha.api.command("get_services")["pixelwire"]
    described = {name: action for name, action in described.items() if name not in PAIRED}
    assert shown == {*described, "notify.send_message"}
    for action in described.values():
        fields = action["fields"]
        fields |= fields.pop("more_options", {}).get("fields", {})
        assert [name for name in fields if f"`{name}`" not in ACTIONS] == []
        assert all("selector" in field for field in fields.values())
    assert ha.state("select.desk_preset")["attributes"]["options"] == ["Evening"]
    assert {"message", "image"} <= set(ha.state("light.sign")["attributes"]["overlays"])
