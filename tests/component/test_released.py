"""What a release has stored must open in every later one. Add samples to released/; edit none."""

import json
from inspect import iscoroutinefunction
from pathlib import Path

import pytest
from homeassistant.config_entries import ConfigEntryState
from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.pixelwire import card
from custom_components.pixelwire.config_flow import PixelwireConfigFlow
from custom_components.pixelwire.runtime import voice_is_on
from tests.component.fake_agent import FakeAgent, strip

SAMPLES = {
    path.name: json.loads(path.read_text())
    for path in Path(__file__).with_name("released").glob("*.json")
}
KEYS = ("data", "domain", "entry_id", "minor_version", "options", "title", "unique_id", "version")


def test_the_present_version_has_a_sample():
    versions = [(s["entry"]["version"], s["entry"]["minor_version"]) for s in SAMPLES.values()]
    assert (PixelwireConfigFlow.VERSION, PixelwireConfigFlow.MINOR_VERSION) in versions


@pytest.mark.parametrize("name", SAMPLES)
async def test_a_stored_entry_finds_its_device_and_entities_again(
    hass, broker, settle, entity_registry, device_registry, name
):
    sample = SAMPLES[name]
    entry = MockConfigEntry(**{key: sample["entry"][key] for key in KEYS})
    entry.add_to_hass(hass)
    device = device_registry.async_get_or_create(
        config_entry_id=entry.entry_id, identifiers={tuple(sample["device"])}
    )
    entity_ids = [
        entity_registry.async_get_or_create(
            domain, "pixelwire", unique_id, config_entry=entry, device_id=device.id
        ).entity_id
        for domain, unique_ids in sample["unique_ids"].items()
        for unique_id in unique_ids
    ]
    agent = FakeAgent(broker, "study", [strip("Panel", size=(8, 4), segments=["Left"])])
    agent.strips[0]["info"]["streams"] = ["ddp"]
    agent.claimed, agent.features = True, sample.get("features", [])
    agent.start()

    await hass.config_entries.async_setup(entry.entry_id)
    await settle()

    assert entry.state is ConfigEntryState.LOADED
    assert voice_is_on(hass) is ("voice-off" not in name)
    for entity_id in entity_ids:
        assert hass.states.get(entity_id).state != "unavailable"
        entity = entity_registry.async_get(entity_id)
        # Those of sound are the whole agent's, and have moved to a device of its own.
        assert entity.device_id == device.id or "::" in entity.unique_id


def test_the_cards_public_functions_are_where_they_were():
    for name in ("async_add_card", "async_remove_card", "async_setup_card"):
        assert iscoroutinefunction(getattr(card, name))
