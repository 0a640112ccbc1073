"""Spoken sentences and LLM tools, from Home Assistant's API to the bytes on the wire."""

import json
import re
import time

import pytest
import yaml

from testbed.bootstrap.steps import CHECKOUT
from testbed.broker.probe import Probe
from testbed.home_assistant import FLOWS

MANUAL = (CHECKOUT / "docs/voice.md").read_text()
DESK = {
    "name": "Desk",
    "pixels": 16,
    "chip": "ws2812b",
    "segments": [
        {"name": "Left", "start": 0, "pixels": 8},
        {"name": "Right", "start": 8, "pixels": 8},
    ],
}
RED, BLUE, DARK = "00 FF 00", "00 00 FF", "00 00 00"


@pytest.fixture(scope="module")
def study(ha):
    area = ha.api.command("config/area_registry/create", name="Study", aliases=["Office"])
    yield area["area_id"]
    ha.api.command("config/area_registry/delete", area_id=area["area_id"])


@pytest.fixture(scope="module")
def agent(ha, running_agent, study):
    with running_agent(DESK, palettes=[{"name": "Harbour", "colors": ["#0000ff"]}]) as agent:
        device_id = ha.entities()["light.desk"]["device_id"]
        ha.api.command("config/device_registry/update", device_id=device_id, area_id=study)
        ha.call("light.turn_on", "light.desk", rgb_color=[0, 0, 255], brightness=255)
        ha.call("pixelwire.save_preset", "light.desk", name="Evening")
        ha.wait_until(lambda: say(ha, "desk evening") == "Set Desk to Evening", "the preset")
        yield agent


@pytest.fixture
def desk(ha, agent):
    """The strip's frames. It starts out solid red."""
    look = {"rgb_color": [255, 0, 0], "brightness": 255, "effect": "off", "transition": 0}
    ha.call("pixelwire.set_look", "light.desk", speed=50, palette="Default", **look)
    agent.strip("Desk").wait_for(RED)
    return agent.strip("Desk")


def say(ha, sentence):
    return ha.say(sentence)["speech"]["plain"]["speech"]


def expose(ha, entity_id, should_expose):
    ha.api.command(
        "homeassistant/expose_entity",
        assistants=["conversation"],
        entity_ids=[entity_id],
        should_expose=should_expose,
    )


def use(ha, tool, **arguments):
    return ha.api.command("llm_stand_in/call", tool=f"pixelwire__{tool}", arguments=arguments)


def is_rainbow(frame):
    """Each of green, red and blue leads in some pixel."""
    pixels = map(bytes.fromhex, frame.pixels)
    return {pixel.index(max(pixel)) for pixel in pixels} == {0, 1, 2}


def is_flame(frame):
    return all(red > green > blue for green, red, blue in map(bytes.fromhex, frame.pixels))


def test_effects_start_change_speed_and_stop(ha, desk):
    say(ha, "set desk effect to rainbow")
    desk.wait_for(is_rainbow)
    say(ha, "make the effect on the desk faster")
    ha.wait_for_state("light.desk", "on", effect="Rainbow", speed=70)
    say(ha, "make the desk effect slower")
    ha.wait_for_state("light.desk", "on", effect="Rainbow", speed=50)
    say(ha, "play the candle effect on the desk")
    desk.wait_for(is_flame)
    say(ha, "stop the effect on the desk")
    desk.wait_for(RED)


def test_the_built_in_sentences_still_work(ha, desk):
    say(ha, "set the desk to blue")
    desk.wait_for(BLUE)
    say(ha, "turn off the desk")
    desk.wait_for(DARK)
    say(ha, "turn on the lights in the study")
    desk.wait_for(BLUE)


def test_each_sentence_of_the_manual_gets_its_answer(ha, desk):
    tables = re.findall(r"\| Say \| Assist answers \|\n.*\n((?:\|.*\n)+)", MANUAL)
    rows = re.findall(r"\| (.+) \| (.+) \|", "".join(tables))
    assert len(tables) == 2
    assert [(sentence, say(ha, sentence)) for sentence, _ in rows] == rows


def test_the_speed_is_set_and_the_brightness_is_not(ha, desk):
    say(ha, "desk rainbow")
    say(ha, "set the desk speed to 80 percent")
    ha.wait_for_state("light.desk", "on", effect="Rainbow", speed=80, brightness=255)


def test_the_light_goes_off_after_the_time_that_was_said(ha, desk):
    assert say(ha, "turn the desk off in one second") == "Desk will turn off in 1 second"
    desk.wait_for(DARK)


def test_a_pipeline_hears_us_before_another_agent(ha, desk):
    settings = dict.fromkeys(["stt_engine", "stt_language", "tts_engine", "tts_language"])
    settings |= dict.fromkeys(["tts_voice", "wake_word_entity", "wake_word_id"])
    settings |= {"conversation_engine": "conversation.parrot", "conversation_language": "de"}
    create = "assist_pipeline/pipeline/create"
    pipeline = ha.api.command(create, name="Model", language="de", **settings)["id"]

    def run(text):
        stages = {"start_stage": "intent", "end_stage": "intent", "input": {"text": text}}
        with ha.api.subscribe("assist_pipeline/run", pipeline=pipeline, **stages) as events:
            end = next(event for event in events if event["type"] in ("intent-end", "error"))
        return end["data"]["intent_output"]["response"]["speech"]["plain"]["speech"]

    assert run("Regenbogen auf dem Desk") == "Desk auf Regenbogen gestellt"
    desk.wait_for(is_rainbow)
    assert run("Mach den Desk gemütlich") == "The model heard: Mach den Desk gemütlich"


def test_the_script_in_the_manual_runs(ha, desk):
    script = yaml.safe_load(re.search(r"(?s)```yaml\n(.+?)```", MANUAL)[1])["script"]["campfire"]
    ha.api.rest("POST", "api/config/script/config/campfire", script)
    ha.wait_for_state("script.campfire", "off")
    ha.call("script.turn_on", "script.campfire")
    ha.wait_for_state("light.desk", "on", effect="Fireplace", speed=40)
    ha.api.rest("DELETE", "api/config/script/config/campfire")


def test_every_effect_and_palette_can_be_said(ha, desk):
    effects = ha.state("light.desk")["attributes"]["effect_list"]
    palettes = set(ha.state("select.desk_palette")["attributes"]["options"]) - {"Custom"}
    for word, names in (("effect", set(effects) - {"off"}), ("palette", palettes)):
        for name in sorted(names):
            assert say(ha, f"set desk {word} to {name.lower()}") == f"Set Desk to {name}"


def test_stopping_an_effect_leaves_a_dark_segment_dark(ha, desk):
    say(ha, "turn off desk right")
    say(ha, "set desk left effect to candle")
    desk.wait_for(lambda frame: frame.pixels[0] != RED and frame.pixels[8:] == [DARK] * 8)
    assert say(ha, "stop the effect in the office") == "Stopped the effect on Desk"
    desk.wait_for([RED] * 8 + [DARK] * 8)


def test_a_playlist_starts_and_stops_as_an_effect(ha, desk):
    ha.call("pixelwire.save_playlist", "light.desk", name="Party", presets=["Evening"])
    say(ha, "set desk effect to party")
    desk.wait_for(BLUE)
    ha.wait_for_state("light.desk", "on", effect="Party")
    say(ha, "stop the effect on the desk")
    ha.wait_for_state("light.desk", "on", effect="off")


def test_an_alias_works_while_the_light_is_exposed(ha, desk):
    sentence = "set the workbench effect to rainbow"
    ha.api.command(
        "config/entity_registry/update", entity_id="light.desk", aliases=[None, "Workbench"]
    )
    expose(ha, "light.desk", False)
    try:
        for each in (sentence, "set desk effect to rainbow"):
            assert ha.say(each)["response_type"] == "error"
        assert use(ha, "SetLook", name="Workbench", effect="Rainbow")["error"]
        assert desk.latest.solid == RED
    finally:
        expose(ha, "light.desk", True)
    say(ha, sentence)
    desk.wait_for(is_rainbow)


@pytest.fixture
def other_devices(ha, broker):
    """A fan, another make of light with effects, a shopping list and a media player."""
    configs = {
        "fan": {"name": "Breeze", "percentage_command_topic": "other/fan/speed"},
        "light": {"name": "Lamp", "schema": "json", "effect": True, "effect_list": ["Rainbow"]},
    }
    flow = ha.api.rest("POST", FLOWS, {"handler": "shopping_list"})
    shopping = ha.api.rest("POST", f"{FLOWS}/{flow['flow_id']}", {})["result"]["entry_id"]
    player = {"state": "playing", "attributes": {"friendly_name": "Speaker"}}
    ha.api.rest("POST", "api/states/media_player.speaker", player)
    with Probe(broker) as probe:
        for domain, config in configs.items():
            config |= {"command_topic": f"other/{domain}/set", "unique_id": f"other_{domain}"}
            probe.publish(f"homeassistant/{domain}/other/config", json.dumps(config))
        ha.wait_until(lambda: {"fan.breeze", "light.lamp"} <= ha.states().keys(), "the others")
        yield probe
        for domain in configs:
            probe.publish(f"homeassistant/{domain}/other/config", "")
        ha.wait_until(lambda: not {"fan.breeze", "light.lamp"} & ha.states().keys(), "their end")
    ha.api.rest("DELETE", "api/states/media_player.speaker")
    ha.remove_entry(shopping)


def test_sentences_for_other_devices_and_intents_reach_them(ha, desk, other_devices):
    since = time.monotonic()
    say(ha, "set the breeze speed to 40%")
    other_devices.wait_for("other/fan/speed")
    say(ha, "put the candle effect on my shopping list")
    assert [item["name"].lower() for item in ha.api.rest("GET", "api/shopping_list")] == [
        "the candle effect"
    ]
    for sentence in (
        "set lamp effect to rainbow",
        "stop the effect on the lamp",
        "make the breeze faster",
        "stop the effect",
        "play the butterfly effect",
        "play rainbow in the study",
        "stop the pasta timer",
        "set desk effect to rainbow in 5 hours",
    ):
        assert "Desk" not in say(ha, sentence)
    assert desk.frames(since) == []


def test_an_llm_is_told_the_real_effects_palettes_and_presets(ha, desk):
    attributes = ha.state("light.desk")["attributes"]
    effects = set(attributes["effect_list"]) - {"Evening", "Party"}
    offer = ha.api.command("llm_stand_in/offer")
    fields = offer["tools"]["pixelwire__SetLook"]["properties"]
    assert set(fields["effect"]["enum"]) == effects
    assert {"Default", "Ocean", "Harbour"} <= set(fields["palette"]["enum"])
    assert fields["preset"]["enum"][:2] == ["Evening", "Warm Glow"]

    looks = use(ha, "ListLooks")["data"]
    assert set(looks["effects"]) == effects - {"off"}
    assert "daylight" in looks["effects"]["Sunrise"]["description"]
    assert looks["palettes"] == fields["palette"]["enum"]
    assert {"name": "Desk", "area": "Study", "presets": ["Evening"]}.items() <= (
        looks["lights"][0].items()
    )


def test_an_llm_sets_a_look(ha, desk):
    assert use(ha, "SetLook", name="Desk", effect="Rainbow", speed=80) == {
        "data": {"changed": ["Desk"]},
        "error": False,
    }
    desk.wait_for(is_rainbow)
    use(ha, "SetLook", area="Office", preset="Evening")
    desk.wait_for(BLUE)
