"""Whose sentence it is and which lights it means, through Home Assistant's own agent."""

import re
from pathlib import Path

import pytest
from homeassistant.components.conversation.agent_manager import get_agent_manager
from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.helpers import intent
from homeassistant.setup import async_setup_component

from tests.component import fake_agent
from tests.component.assist import add_other, alias, looks_sent, move, start_assist
from tests.component.fake_agent import FakeAgent, strip

MANUAL = Path(__file__).parents[2] / "docs/voice.md"
WITH_EFFECTS = {"supported_features": 4}


@pytest.fixture
async def assist(hass, agent, settle):
    return await start_assist(hass, settle)


async def test_each_wording_sends_its_command(assist, agent, settle):
    rainbow, stop = {"effect": "Rainbow"}, {"effect": "off"}
    wordings = {
        "set desk effect to rainbow": rainbow,
        "Could you please set the Desk effect to Rainbow for me?": rainbow,
        "switch my desk LEDs to the rainbow effect": rainbow,
        "change the effect of the desk strip to rainbow.": rainbow,
        "play the rainbow effect on the desk": rainbow,
        "put a rainbow effect on the desk lights, please": rainbow,
        "turn on the rainbow effect on the desk": rainbow,
        "set desk effect to party": {"playlist": "Party"},
        "set desk palette to rainbow": {"palette": "Rainbow"},
        "set the desk to the default palette": {"palette": "Default"},
        "set the preset for the desk to evening": {"preset": "Evening"},
        "stop the effect on the desk": stop,
        "end the comet effect on the desk": stop,
        "cancel the desk effect": stop,
        "set desk effect to none": stop,
        "make the desk faster": {"speed": 70},
        "make the effect on the desk go a little slower": {"speed": 30},
        "speed up the desk effect": {"speed": 70},
        "slow down the desk light": {"speed": 30},
    }
    sent = {}
    for sentence in wordings:
        for light in ("desk", "left", "right"):
            agent.set_state(light, state="ON", effect="Comet", speed=50)
        agent.set_state("desk", playlist=None)
        await settle()
        agent.commands.clear()
        await assist.say(sentence)
        sent[sentence] = looks_sent(agent)
    assert sent == {sentence: [("desk", command)] for sentence, command in wordings.items()}


async def test_sentences_for_other_things_are_left_alone(hass, assist):
    move(hass, "light.desk", "Study")
    add_other(hass, "light", "Lamp", "Study", **WITH_EFFECTS)
    add_other(hass, "media_player", "Speaker", "Study")
    add_other(hass, "fan", "Ceiling fan", "Study")
    add_other(hass, "select", "Panel effect")
    add_other(hass, "switch", "Effects", "Study")
    alias(hass, "light.desk", "Fan")
    ours = "set desk effect to rainbow"
    assert await assist.captured(
        ours,
        "",
        "thanks",
        "make the desk softer",
        "give the desk a different colour",
        "set the desk to lavender",
        "turn off the desk",
        "set the desk to red",
        "set the desk to banana",
        "set the desk effect to something calm and blue",
        "set the hall desk effect to rainbow",
        "remind me to turn off the desk tomorrow",
        "is the desk on",
        "is the fireplace on in the study",
        "rainbow on the desk and the lamp",
        "set lamp effect to rainbow",
        "set panel effect to rainbow",
        "stop the effect on the lamp",
        "stop the effect",
        "turn off the effects in the study",
        "play the candle effect",
        "play the candle effect on the speaker",
        "play rainbow in the study",
        "play the party playlist in the study",
        "make the fan faster",
        "speed up the ceiling fan",
        "make the study faster",
        "cancel the timer in the study",
        "set desk effect to rainbow in 5 minutes",
        "put the candle effect on my shopping list",
        "announce stop the effect on the desk",
    ) == [ours]


@pytest.mark.parametrize("strips", [[strip("TV"), strip("Shelf", presets=["Sleep"])]])
async def test_the_clashes_in_the_manual_go_as_it_says(hass, assist):
    rows = re.findall(
        r"(?m)^\| .+ \| (.+) \| (.+) \|$", MANUAL.read_text().split("This still works |")[1]
    )
    left_alone, working = zip(*rows, strict=True)
    move(hass, "light.shelf", "Bedroom")
    assert await assist.captured(*left_alone) == list(left_alone)

    add_other(hass, "media_player", "TV")
    add_other(hass, "fan", "Breeze", "Bedroom", preset_modes=["sleep"])
    add_other(hass, "scene", "Rainbow effect")
    add_other(hass, "light", "Shelf", "Hall", **WITH_EFFECTS)
    assert await assist.captured(*left_alone, *working) == list(working)


async def test_a_light_that_gains_effects_becomes_a_rival(hass, assist):
    lamp = add_other(hass, "light", "Desk").entity_id
    sentences = ["set desk effect to comet", "set desk light effect to comet", "stop the effect"]
    assert await assist.captured(*sentences) == sentences

    hass.states.async_set(lamp, "on", {"friendly_name": "Desk", **WITH_EFFECTS})
    assert await assist.captured(*sentences) == []

    async_expose_entity(hass, "conversation", lamp, False)
    assert await assist.captured(*sentences) == sentences


async def test_aliases_work_however_they_are_written(hass, assist):
    said_as = {
        "Workbench": "workbench",
        "Under-cabinet": "under-cabinet",
        "Kid\N{RIGHT SINGLE QUOTATION MARK}s (big) {bed}": "kid's big bed",
        "R&D | <lab>; [2]": "R&D lab 2",
        "Küche \N{SPARKLES}\N{VARIATION SELECTOR-16}": "KÜCHE",
    }
    alias(hass, "light.panel", *said_as, "?!")
    for said in said_as.values():
        assert await assist.say(f"set {said} effect to comet") == "Set Panel to Comet", said


async def test_an_exact_name_wins_over_a_name_with_a_noun(hass, assist):
    alias(hass, "light.panel", "Desk light")
    assert await assist.say("set desk light effect to comet") == "Set Panel to Comet"
    assert await assist.say("set desk strip effect to comet") == "Set Desk to Comet"


async def test_both_spellings_of_colour_work(assist, agent, settle, monkeypatch):
    monkeypatch.setitem(fake_agent.EFFECTS, "Color Loop", ["speed"])
    agent.start()
    await settle()
    for said in ("color loop", "colour loop"):
        assert await assist.say(f"set desk effect to {said}") == "Set Desk to Color Loop"


async def test_an_area_means_each_strip_in_it_once(hass, assist, agent, broker, add_entry, settle):
    other = FakeAgent(broker, "attic", [strip("Beam")])
    other.start()
    await add_entry("attic")
    for entity_id in ("light.desk", "light.beam"):
        move(hass, entity_id, "Study", aliases=["Office"])
    await settle()

    assert await assist.say("play the comet effect in the office") == "Set Desk and Beam to Comet"
    assert [light for light, _ in agent.commands + other.commands] == ["desk", "beam"]
    assert await assist.say("set the study lights preset to disco") == "Set Desk to Disco"
    other.stop()
    await settle()
    assert await assist.say("set study effect to candle") == "Set Desk to Candle"
    assert await assist.say("set beam effect to candle") == "I can't reach Beam"


async def test_the_speakers_area_settles_which_light_is_meant(hass, assist):
    for entity_id, area in (("light.desk", "Study"), ("light.panel", "Hall")):
        move(hass, entity_id, area)
        alias(hass, entity_id, "Glow")
    in_hall = {"satellite_id": add_other(hass, "assist_satellite", "Ear", "Hall").entity_id}
    in_study = {"device_id": add_other(hass, "sensor", "Tablet", "Study").device_id}
    in_cellar = {"device_id": add_other(hass, "sensor", "Phone", "Cellar").device_id}

    named, nameless = "set glow effect to comet", "show the comet effect"
    for sentence in (named, nameless):
        assert await assist.say(sentence, **in_hall) == "Set Panel to Comet"
        assert await assist.say(sentence, **in_study) == "Set Desk to Comet"
    assert await assist.say("stop the comet effect in here", **in_hall) == (
        "Stopped the effect on Panel"
    )
    assert await assist.say(named) == "More than one light has that name. Say its area too"
    assert await assist.say("set the glow light in the hall to the comet effect") == (
        "Set Panel to Comet"
    )
    assert await assist.say(nameless) == "Say which light you mean"
    assert await assist.say(nameless, **in_cellar) == "Say which light you mean"


async def test_a_light_is_out_of_reach_from_the_moment_that_it_is_hidden(hass, assist, agent):
    sentence = "set panel effect to comet"
    async_expose_entity(hass, "conversation", "light.panel", False)
    assert "Sorry" in await assist.say(sentence)
    assert await assist.captured(sentence) == []
    assert agent.commands == []
    assert await assist.say("show the comet effect") == "Set Desk to Comet"


async def test_sentences_follow_the_presets_and_the_entry(hass, assist, agent, entry, settle):
    sentence = "set the panel to reading"
    assert await assist.captured(sentence) == []
    agent.strips[1]["info"]["presets"] = ["Reading"]
    agent.start()
    await settle()
    assert await assist.captured(sentence) == [sentence]
    assert await assist.say("set desk preset to reading") == (
        "There is no preset called Reading on Desk"
    )

    await hass.config_entries.async_unload(entry.entry_id)
    assert await assist.captured(sentence) == []
    await hass.config_entries.async_setup(entry.entry_id)
    assert await assist.captured(sentence) == [sentence]


async def test_the_answer_says_when_nothing_can_change(assist, agent, settle, monkeypatch):
    monkeypatch.setitem(fake_agent.EFFECTS, "Gradient", ["palette"])
    agent.start()

    async def answer(sentence, **state):
        agent.set_state("panel", **state)
        await settle()
        return await assist.say(sentence)

    idle, stuck = "No effect is running on Panel", "The effect on Panel can't go any"
    assert await answer("stop the panel effect", state="OFF", effect="Comet") == idle
    assert await answer("speed up the panel", state="ON", effect="off") == idle
    assert await answer("speed up the panel", effect="Gradient") == f"{stuck} faster"
    assert await answer("speed up the panel", effect="Painting") == f"{stuck} faster"
    assert await answer("speed up the panel", effect="Comet", speed=100) == f"{stuck} faster"
    assert await answer("slow down the panel", speed=0) == f"{stuck} slower"
    assert agent.commands == []
    await answer("speed up the panel", speed=95)
    assert looks_sent(agent) == [("panel", {"speed": 100})]


async def test_segments_in_two_solid_colours_are_no_effect(assist, agent, settle):
    agent.set_state("desk", state="ON", effect="Mixed")
    agent.set_state("left", state="ON", effect="off")
    await settle()
    assert await assist.say("stop the desk effect") == "No effect is running on Desk"

    agent.set_state("desk", playlist="Party")
    await settle()
    assert await assist.say("stop the desk effect") == "Stopped the effect on Desk"
    assert agent.commands == [("desk", {"effect": "off", "playlist": "off"})]


async def test_a_refusal_is_spoken(assist, agent):
    agent.refusal = "the strip is on fire"
    assert "the strip is on fire" in await assist.say("set desk effect to comet")


async def test_a_user_needs_the_right_to_control_the_light(
    assist, agent, settle, hass_admin_user, hass_read_only_user
):
    agent.set_state("panel", state="ON", effect="Comet")
    await settle()
    for sentence in ("stop the panel effect", "speed up the panel", "set panel effect to candle"):
        assert await assist.say(sentence, hass_read_only_user) == (
            "Sorry, you may not control that light"
        )
    assert agent.commands == []
    assert await assist.say("stop the panel effect", hass_admin_user) == (
        "Stopped the effect on Panel"
    )


async def test_no_trigger_outlasts_its_sentence(hass, assist):
    before = get_agent_manager(hass).trigger_sentences
    assert await assist.say('¿"Desk": (comet) [please] {now}; <ok> | \\ @…') == "Set Desk to Comet"
    assert get_agent_manager(hass).trigger_sentences == before


async def test_an_older_agent_leaves_the_timer_to_home_assistant(assist):
    assert await assist.captured("turn the desk off in twenty minutes") == []


async def test_the_users_own_sentences_come_first(hass, agent, settle):
    class Own(intent.IntentHandler):
        intent_type = "Own"

        async def async_handle(self, intent_obj):
            response = intent_obj.create_response()
            response.async_set_speech("My intent")
            return response

    intent.async_register(hass, Own())
    assist = await start_assist(hass, settle, intents={"Own": ["desk rainbow"]})
    automation = {
        "triggers": {"trigger": "conversation", "command": "desk comet"},
        "actions": {"set_conversation_response": "My automation"},
    }
    assert await async_setup_component(hass, "automation", {"automation": automation})
    await settle()
    assert await assist.say("desk rainbow") == "My intent"
    assert await assist.say("desk comet") == "My automation"
    assert agent.commands == []
    assert await assist.say("desk candle") == "Set Desk to Candle"


@pytest.mark.parametrize("expected_warnings", [["Carrying on without voice"]])
@pytest.mark.parametrize(
    ("broken", "answer"),
    [("understand", "Sorry"), ("Speaker", "Sorry, something went wrong in Pixelwire")],
)
async def test_a_fault_is_a_repair_until_it_passes(
    assist, issue_registry, monkeypatch, broken, answer
):
    with monkeypatch.context() as patch:
        patch.setattr(f"custom_components.pixelwire.voice.{broken}", None)
        assert answer in await assist.say("desk comet")
    assert ("pixelwire", "extra_failed:voice") in issue_registry.issues
    assert await assist.say("desk comet") == "Set Desk to Comet"
    assert not issue_registry.issues
