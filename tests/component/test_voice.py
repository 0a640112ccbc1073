"""Sentences, through Home Assistant's own conversation agent."""

import re
from datetime import timedelta
from pathlib import Path

import pytest
from homeassistant.components import conversation
from homeassistant.components.conversation.agent_manager import get_agent_manager
from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.core import Context
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import MockConfigEntry, async_fire_time_changed

from tests.component import fake_agent
from tests.component.fake_agent import FakeAgent, strip

MANUAL = Path(__file__).parents[2] / "docs/voice.md"
WITH_EFFECTS = {"supported_features": 4}


class Assist:
    def __init__(self, hass, settle):
        self._hass = hass
        self._settle = settle

    async def catch_up(self):
        """Let the cooldown between two updates of the sentences pass."""
        for _ in range(2):
            await self._settle()
            async_fire_time_changed(self._hass, dt_util.utcnow() + timedelta(seconds=1))
        await self._settle()

    async def say(self, sentence, user=None, **speaker):
        context = Context(user_id=user and user.id)
        result = await conversation.async_converse(self._hass, sentence, None, context, **speaker)
        return result.response.speech["plain"]["speech"]

    async def captured(self, *sentences):
        """Those of the sentences that would never reach another intent."""
        await self.catch_up()
        recognize = get_agent_manager(self._hass).default_agent.async_recognize_sentence_trigger
        return [each for each in sentences if await recognize(_input(each))]


def _input(sentence):
    return conversation.ConversationInput(
        text=sentence,
        context=Context(),
        conversation_id=None,
        device_id=None,
        satellite_id=None,
        language="en",
        agent_id=conversation.HOME_ASSISTANT_AGENT,
    )


@pytest.fixture
async def assist(hass, agent, settle):
    """Assist is set up after the component, as when a first voice satellite is added."""
    assert await async_setup_component(hass, "homeassistant", {})
    assert await async_setup_component(hass, "conversation", {})
    assist = Assist(hass, settle)
    await assist.catch_up()
    return assist


def move(hass, entity_id, area_name, aliases=()):
    """Put an entity's device in an area."""
    areas = ar.async_get(hass)
    area = areas.async_get_area_by_name(area_name) or areas.async_create(
        area_name, aliases=set(aliases)
    )
    device_id = er.async_get(hass).async_get(entity_id).device_id
    dr.async_get(hass).async_update_device(device_id, area_id=area.id)


def add_other(hass, domain, name, area=None, **attributes):
    """Add an exposed entity of another integration, on a device of its own."""
    entry = MockConfigEntry(domain="other")
    entry.add_to_hass(hass)
    device = dr.async_get(hass).async_get_or_create(
        config_entry_id=entry.entry_id, identifiers={("other", entry.entry_id)}, name=name
    )
    entity = er.async_get(hass).async_get_or_create(
        domain,
        "other",
        entry.entry_id,
        config_entry=entry,
        device_id=device.id,
        has_entity_name=True,
    )
    if area:
        move(hass, entity.entity_id, area)
    async_expose_entity(hass, "conversation", entity.entity_id, True)
    hass.states.async_set(entity.entity_id, "on", {"friendly_name": name, **attributes})
    return entity


def alias(hass, entity_id, *aliases):
    er.async_get(hass).async_update_entity(entity_id, aliases=[er.COMPUTED_NAME, *aliases])


async def test_each_wording_sends_its_command(assist, agent, settle):
    rainbow, stop = {"effect": "Rainbow", "state": "ON"}, {"effect": "off"}
    wordings = {
        "set desk effect to rainbow": rainbow,
        "Could you please set the Desk effect to Rainbow for me?": rainbow,
        "switch my desk LEDs to the rainbow effect": rainbow,
        "change the effect of the desk strip to rainbow.": rainbow,
        "play the rainbow effect on the desk": rainbow,
        "put a rainbow effect on the desk lights, please": rainbow,
        "turn on the rainbow effect on the desk": rainbow,
        "set desk effect to party": {"effect": "Party", "state": "ON"},
        "set desk palette to rainbow": {"palette": "Rainbow", "state": "ON"},
        "set the desk to the default palette": {"palette": "Default", "state": "ON"},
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
        await settle()
        agent.commands.clear()
        await assist.say(sentence)
        sent[sentence] = list(agent.commands)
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
        "turn off the desk",
        "set the desk to red",
        "set desk to rainbow",
        "set desk effect to banana",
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
        "stop the desk timer",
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
    await assist.catch_up()
    for said in said_as.values():
        assert await assist.say(f"set {said} effect to comet") == "Set Panel to Comet", said


async def test_an_exact_name_wins_over_a_name_with_a_noun(hass, assist):
    alias(hass, "light.panel", "Desk light")
    await assist.catch_up()
    assert await assist.say("set desk light effect to comet") == "Set Panel to Comet"
    assert await assist.say("set desk strip effect to comet") == "Set Desk to Comet"


async def test_both_spellings_of_colour_work(assist, agent, monkeypatch):
    monkeypatch.setitem(fake_agent.EFFECTS, "Color Loop", ["speed"])
    agent.start()
    await assist.catch_up()
    for said in ("color loop", "colour loop"):
        assert await assist.say(f"set desk effect to {said}") == "Set Desk to Color Loop"


async def test_an_area_means_each_strip_in_it_once(hass, assist, agent, broker, add_entry):
    other = FakeAgent(broker, "attic", [strip("Beam")])
    other.start()
    await add_entry("attic")
    for entity_id in ("light.desk", "light.beam"):
        move(hass, entity_id, "Study", aliases=["Office"])
    await assist.catch_up()

    assert await assist.say("play the comet effect in the office") == "Set Desk and Beam to Comet"
    assert [light for light, _ in agent.commands + other.commands] == ["desk", "beam"]
    assert await assist.say("set the study lights preset to disco") == "Set Desk to Disco"
    other.stop()
    await assist.catch_up()
    assert await assist.say("set study effect to candle") == "Set Desk to Candle"
    assert await assist.say("set beam effect to candle") == "I can't reach Beam"


async def test_the_speakers_area_settles_which_light_is_meant(hass, assist):
    for entity_id, area in (("light.desk", "Study"), ("light.panel", "Hall")):
        move(hass, entity_id, area)
        alias(hass, entity_id, "Glow")
    in_hall = {"satellite_id": add_other(hass, "assist_satellite", "Ear", "Hall").entity_id}
    in_study = {"device_id": add_other(hass, "sensor", "Tablet", "Study").device_id}
    in_cellar = {"device_id": add_other(hass, "sensor", "Phone", "Cellar").device_id}
    await assist.catch_up()

    named, nameless = "set glow effect to comet", "show the comet effect"
    for sentence in (named, nameless):
        assert await assist.say(sentence, **in_hall) == "Set Panel to Comet"
        assert await assist.say(sentence, **in_study) == "Set Desk to Comet"
    assert await assist.say("stop the comet effect in here", **in_hall) == (
        "Stopped the effect on Panel"
    )
    assert await assist.say(named) == "More than one light is called glow. Say its area too"
    assert await assist.say("set the glow light in the hall to the comet effect") == (
        "Set Panel to Comet"
    )
    assert await assist.say(nameless) == "Say which light you mean"
    assert await assist.say(nameless, **in_cellar) == "Say which light you mean"


async def test_a_light_is_out_of_reach_from_the_moment_that_it_is_hidden(hass, assist, agent):
    sentence = "set panel effect to comet"
    alias(hass, "light.desk", "Bench")  # starts a cooldown, in which the old sentences still match
    await hass.async_block_till_done()
    async_expose_entity(hass, "conversation", "light.panel", False)
    assert "Sorry" in await assist.say(sentence)
    assert await assist.captured(sentence) == []
    assert agent.commands == []
    assert await assist.say("show the comet effect") == "Set Desk to Comet"


async def test_sentences_follow_the_presets_and_the_entry(hass, assist, agent, entry):
    sentence = "set panel preset to reading"
    assert await assist.captured(sentence) == []
    agent.strips[1]["info"]["presets"] = ["Reading"]
    agent.start()
    assert await assist.captured(sentence) == [sentence]
    assert await assist.say("set desk preset to reading") == (
        "There is no preset called reading on Desk"
    )

    await hass.config_entries.async_unload(entry.entry_id)
    await assist.catch_up()
    assert get_agent_manager(hass).trigger_sentences == []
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
    assert agent.commands == [("panel", {"speed": 100})]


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
