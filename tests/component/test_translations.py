"""Every file in translations/ has what the English one has, and Home Assistant uses it."""

import json
import re

import pytest
from homeassistant.helpers import device_registry as dr
from homeassistant.helpers.translation import async_get_translations

from custom_components.pixelwire.actions.choices import SHOWN
from custom_components.pixelwire.const import EFFECT_MIXED, PALETTE_CUSTOM, PALETTE_DEFAULT
from custom_components.pixelwire.voice.language import TRANSLATIONS, key
from edge_agent.lights import ready
from edge_agent.render.effects import EFFECTS
from edge_agent.render.effects.sound import SOUND_EFFECTS
from edge_agent.render.palettes import PALETTES
from tests.component.fake_agent import strip
from tests.component.test_choices import offered


def flat(texts, path=""):
    for name, text in texts.items():
        yield from flat(text, f"{path}{name}.") if type(text) is dict else [(path + name, text)]


TEXTS = {p.stem: dict(flat(json.loads(p.read_bytes()))) for p in TRANSLATIONS.glob("*.json")}
SEGMENT_PALETTES = "entity.select.segment_palette.state"
# English needs no texts for these: the values are its names.
NAMES = {
    SHOWN["effects"]: [*EFFECTS, *SOUND_EFFECTS, *ready.NAMES, "Text", "Painting", EFFECT_MIXED],
    SHOWN["palettes"]: [*PALETTES, PALETTE_DEFAULT, PALETTE_CUSTOM],
    SEGMENT_PALETTES: [*PALETTES, PALETTE_DEFAULT, PALETTE_CUSTOM],
}
ENGLISH = TEXTS["en"] | {f"{path}.{name}": name for path in NAMES for name in NAMES[path]}
each_language = pytest.mark.parametrize(
    "language", sorted({"de", "es", "fr", "nl", *TEXTS} - {"en"})
)


def fixed_parts(text):
    """Placeholders, code, and the marks of Markdown."""
    return sorted(re.findall(r"\{\w*\}|[{}]|`[^`]*`|\*\*|\n[->]?", text))


@each_language
def test_a_language_has_every_text_with_its_placeholders_and_no_other(language):
    texts = TEXTS[language]
    assert texts.keys() == ENGLISH.keys()
    for path, text in texts.items():
        assert text.strip(), path
        assert fixed_parts(text) == fixed_parts(ENGLISH[path]), path
        assert "'{" not in text, f"{path}: the frontend takes this as a quote, not a placeholder"


@each_language
def test_each_effect_and_palette_has_one_name_of_its_own(language):
    shown = {path: [TEXTS[language][f"{path}.{name}"] for name in NAMES[path]] for path in NAMES}
    assert shown[SEGMENT_PALETTES] == shown[SHOWN["palettes"]]
    for names in shown.values():
        assert len(set(map(key, names))) == len(names)


@pytest.mark.parametrize("expected_warnings", [["libturbojpeg"]])  # describing imports the camera
async def test_in_german_names_change_but_values_and_existing_ids_stay(
    hass, entry, agent, settle, entity_registry, device_registry
):
    before = set(entity_registry.entities)
    await hass.config.async_update(language="de")
    await hass.config_entries.async_reload(entry.entry_id)
    await settle()
    assert set(entity_registry.entities) == before
    assert hass.states.get("number.desk_effect_speed").name == "Desk Effektgeschwindigkeit"
    devices = dr.async_entries_for_config_entry(device_registry, entry.entry_id)
    assert {device.name: device.model for device in devices}["Desk"] == "ws2812b, 60 Pixel"

    assert "Candle" in hass.states.get("light.desk").attributes["effect_list"]
    served = await async_get_translations(hass, "de", "entity", ["pixelwire"])
    assert served[f"component.pixelwire.{SHOWN['effects']}.Lava Lamp"] == "Lavalampe"
    assert await offered(hass, "set_look", "effect") == [
        {"value": "off", "label": "Kein Effekt"},
        {"value": "Candle", "label": "Kerze"},
        {"value": "Comet", "label": "Komet"},
        {"value": "Rainbow", "label": "Regenbogen"},
    ]

    agent.strips.append(strip("Shelf"))
    agent.start()
    await settle()
    assert {"light.shelf", "number.shelf_effektgeschwindigkeit"} <= set(entity_registry.entities)
