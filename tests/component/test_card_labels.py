"""The card's labels: every language has them all, and the card uses them all."""

import json
import re

import pytest

from custom_components.pixelwire.card.resource import FOLDER
from edge_agent.render.effects import EFFECTS
from edge_agent.render.effects.sound import SOUND_EFFECTS

LANGUAGES = {path.stem: json.loads(path.read_text()) for path in FOLDER.glob("labels/*.json")}
ENGLISH = LANGUAGES["en"]
SOURCE = "".join(path.read_text() for path in FOLDER.rglob("*.js"))


def placeholders(labels):
    return {key: sorted(re.findall(r"\{\w*\}", text)) for key, text in labels.items() if text}


@pytest.mark.parametrize("language", sorted({"de", "es", "fr", "nl", *LANGUAGES} - {"en"}))
def test_a_language_has_every_label_with_its_placeholders(language):
    assert placeholders(LANGUAGES[language]) == placeholders(ENGLISH)


def test_english_has_the_labels_that_the_card_asks_for_and_no_others():
    named = set(re.findall(r'\bt\("([^"]+)"', SOURCE))
    families = tuple(re.findall(r"`(\w+\.)\$\{", SOURCE))  # such as t(`color.${name}`)
    assert named - ENGLISH.keys() == set()
    assert {key for key in ENGLISH.keys() - named if not key.startswith(families)} == set()


@pytest.mark.parametrize("language", ["de", "es", "fr", "nl"])
def test_each_effect_has_a_description_in_each_language(language):
    words = json.loads((FOLDER / f"labels/effects/{language}.json").read_text())
    assert words.keys() == {*EFFECTS, *SOUND_EFFECTS}
    assert all(description.endswith(".") for description, *_ in words.values())
