"""The fixed list of sentences: for Speech-to-Phrase, and for a Home Assistant that has changed."""

from datetime import timedelta

import pytest
from hassil import Intents, recognize
from hassil.parse_expression import parse_sentence
from hassil.sample import sample_expression
from homeassistant.components.conversation.agent_manager import get_agent_manager
from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from tests.component.assist import add_other, alias, looks_sent, start_assist
from tests.component.fake_agent import strip


@pytest.fixture
def listed(hass, settle):
    """`await listed(sentence)`: whether Speech-to-Phrase would find it among the triggers."""

    async def listed(sentence):
        await settle()
        async_fire_time_changed(hass, dt_util.utcnow() + timedelta(seconds=1))
        await settle()
        data = [{"sentences": get_agent_manager(hass).trigger_sentences}]
        intents = Intents.from_dict({"language": "en", "intents": {"Listed": {"data": data}}})
        return bool(recognize(sentence, intents))

    return listed


async def test_the_list_follows_names_and_exposure(hass, agent, settle, listed, issue_registry):
    assist = await start_assist(hass, settle)
    assert not issue_registry.issues
    for sentence in (
        "set desk effect to rainbow",
        "play the candle effect on the desk left",
        "set the desk preset to evening",
        "set the desk palette to ocean",
        "make the effect on the desk faster",
        "slow down the panel",
        "stop the effect",
    ):
        assert await listed(sentence), sentence
    await assist.say("desk comet")
    alias(hass, "light.panel", "Big (screen) | {2}")
    assert await listed("speed up the big screen 2")
    async_expose_entity(hass, "conversation", "light.panel", False)
    assert not await listed("slow down the panel")


@pytest.mark.parametrize("strips", [[strip("Desk", presets=["Evening"])]])
@pytest.mark.parametrize("language", ["de", "es", "fr", "nl"])
async def test_each_listed_sentence_is_understood(hass, agent, settle, language):
    hass.config.language = language
    agent.set_state("desk", state="ON", effect="Candle")
    assist = await start_assist(hass, settle)
    said = [
        " ".join(sentence.split())
        for template in get_agent_manager(hass).trigger_sentences
        if language == "de" or "[the]" not in template  # the English ones are tried once
        for sentence in sample_expression(parse_sentence(template).expression)
        if not {"the", "switch", "change"} & set(sentence.split())
    ]
    assert len(said) > 10
    assert await assist.captured(*said) == said


async def test_a_changed_order_falls_back_on_the_list_with_a_repair(
    hass, agent, settle, issue_registry, monkeypatch
):
    monkeypatch.setattr(
        "homeassistant.components.conversation.chat_log._async_notify_subscribers", lambda *_: None
    )
    assist = await start_assist(hass, settle)
    add_other(hass, "light", "Panel", supported_features=4)
    assert ("pixelwire", "voice_limited") in issue_registry.issues
    assert await assist.say("set desk effect to rainbow") == "Set Desk to Rainbow"
    assert await assist.say("set panel effect to rainbow") != "Set Panel to Rainbow"
    assert looks_sent(agent) == [("desk", {"effect": "Rainbow"})]


async def test_the_users_trigger_wins_over_a_listed_sentence(hass, agent, settle):
    assist = await start_assist(hass, settle)
    automation = {
        "triggers": {"trigger": "conversation", "command": "set desk effect to comet"},
        "actions": [{"delay": 0.01}, {"set_conversation_response": "Mine"}],
    }
    assert await async_setup_component(hass, "automation", {"automation": automation})
    await settle()
    assert await assist.say("set desk effect to comet") == "Mine"
    await settle()
    assert agent.commands == []


async def test_the_off_switch_leaves_every_sentence_to_home_assistant(hass, agent, settle):
    [entry] = hass.config_entries.async_entries("pixelwire")
    hass.config_entries.async_update_entry(entry, options={"voice": False})
    assist = await start_assist(hass, settle)
    sentences = ["set desk effect to rainbow", "a slow comet on the desk"]
    for on in (False, True, False):
        hass.config_entries.async_update_entry(entry, options={"voice": on})
        await settle()
        assert bool(get_agent_manager(hass).trigger_sentences) is on
        assert await assist.captured(*sentences) == (sentences if on else [])
