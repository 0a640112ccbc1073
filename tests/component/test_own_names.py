"""A name that the user gave wins over what a built-in is called in the user's language."""

from custom_components.pixelwire.voice.language import Role, key, load_languages
from custom_components.pixelwire.voice.looks import Look, Names


def test_a_preset_wins_over_an_effect_whose_translation_has_its_name():
    languages = load_languages()
    police, preset = Look(Role.EFFECT, "Police"), Look(Role.PRESET, "Polizeilicht")
    names = Names(((police, ()), (preset, ())), languages["de"], languages["en"])
    assert names.by_key[key("Polizeilicht")][0] == preset
    assert police in names.by_key[key("Polizeilicht")]
