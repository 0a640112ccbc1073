"""Talking to Home Assistant's own conversation agent, in a house with other things in it."""

from homeassistant.components import conversation
from homeassistant.components.conversation.agent_manager import get_agent_manager
from homeassistant.components.homeassistant.exposed_entities import async_expose_entity
from homeassistant.core import Context
from homeassistant.helpers import area_registry as ar
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers import entity_registry as er
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import MockConfigEntry

from edge_agent.render.effects import EFFECTS
from edge_agent.render.palettes import PALETTES


class Assist:
    def __init__(self, hass):
        self._hass = hass

    async def say(self, sentence, user=None, **speaker):
        context = Context(user_id=user and user.id)
        result = await conversation.async_converse(self._hass, sentence, None, context, **speaker)
        return result.response.speech["plain"]["speech"]

    async def captured(self, *sentences):
        """Those of the sentences that would never reach another intent, or an LLM."""
        recognize = get_agent_manager(self._hass).default_agent.async_recognize_sentence_trigger
        captured = []
        for sentence in sentences:
            log = conversation.ChatLog(self._hass, "test")
            log.async_add_user_content(conversation.UserContent(content=sentence))
            heard = conversation.ConversationInput(
                text=sentence,
                context=Context(),
                conversation_id=None,
                device_id=None,
                satellite_id=None,
                language="en",
                agent_id=conversation.HOME_ASSISTANT_AGENT,
            )
            if await recognize(heard):
                captured.append(sentence)
        return captured


async def start_assist(hass, settle, **config):
    """Assist is set up after the component, as when a first voice satellite is added."""
    assert await async_setup_component(hass, "homeassistant", {})
    assert await async_setup_component(hass, "conversation", {"conversation": config})
    await settle()
    return Assist(hass)


def offer_built_in_looks(agent):
    """Make a fake agent announce the real effects and palettes, and every feature."""
    plain_info = agent.info

    def info():
        info = plain_info() | {"features": ["colors", "off_after"]}
        info["effects"] = [
            {"name": name, "controls": sorted(effect.controls), "aliases": list(effect.aliases)}
            for name, effect in EFFECTS.items()
        ]
        info["palettes"] = [{"name": name} for name in PALETTES]
        matrices = [each["id"] for each in info["strips"] if each["grid"]]
        for light in info["lights"]:
            light["effects"] = [
                name
                for name, effect in EFFECTS.items()
                if effect.layout != "grid" or light["id"] in matrices
            ]
        return info

    agent.info = info
    agent.start()


def looks_sent(agent):
    """The agent's commands, without the word that a light is to be on."""
    return [
        (light, {key: value for key, value in sent.items() if (key, value) != ("state", "ON")})
        for light, sent in agent.commands
    ]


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
