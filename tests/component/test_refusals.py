"""A refusal reaches the caller as a translated sentence that names its field."""

import pytest
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers.translation import async_load_integrations

from custom_components.pixelwire.wording.refusals import async_sentence
from tests.component.test_translations import TEXTS

RED = [255, 0, 0]


async def test_a_bad_field_is_named_in_plain_words_and_nothing_is_sent(hass, agent, call):
    both = {"rgb_color": RED, "colors": [RED]}
    for action, fields, sentence in [
        ("set_look", {"speed": 101}, "speed: Give 100 or less"),
        ("set_look", {"speed": "fast"}, "speed: Give a number"),
        ("set_look", {"speed": "nan"}, 'speed: This field can.t take "nan"'),
        ("set_look", {"rgb_color": [1, 2]}, "rgb_color: Give a color"),
        ("set_look", {"colors": "reddish"}, r"colors\[0\]: Give a color"),
        ("set_look", both | {"color_temp_kelvin": 2700}, "Give rgb_color or color_temp_kelvin,"),
        ("set_look", {"sped": 1}, '"sped" does not exist. Did you mean "speed"'),
        ("alert", {"duration": -1}, "duration: Give 0 or more"),
        ("progress", {}, 'A value for "value" is missing'),
        ("paint", {"ranges": []}, "ranges: This can.t be empty"),
        ("paint", {"ranges": [{"start": 1}]}, r"ranges\[0\]: Give one of these: rgb_color, colors"),
        ("paint", {"ranges": both}, r"ranges\[0\]: Give rgb_color or colors, not both"),
        ("save_playlist", {"name": "A", "presets": ["B"] * 101}, "presets: There can be 1 to 100"),
        ("save_preset", {"name": ""}, "name: This can.t be empty"),
        ("save_preset", {"name": "a" * 65}, "name: Use at most 64 characters"),
        ("show_image", {"fit": "tile"}, 'fit: "tile" does not exist. Choose from: contain, cover'),
    ]:
        with pytest.raises(ServiceValidationError, match=f"^{sentence}"):
            await call(f"pixelwire.{action}", "light.panel", **fields)
    with pytest.raises(ServiceValidationError, match="Choose a light"):
        await hass.services.async_call("pixelwire", "dismiss", {}, blocking=True)
    assert agent.commands == agent.actions == []


async def test_the_agents_kind_is_worded_and_any_other_keeps_its_english(hass, agent, call):
    await hass.config.async_update(language="de")
    await async_load_integrations(hass, {"pixelwire"})
    for agent.refusal, english, german in [
        (("taken", ["name"], {"value": "{A}"}), "^name: The name {A} is", "Der Name {A} ist"),
        (("missing", [], {"key": "a"}), '^A value for "a"', 'Für "a" fehlt'),
        (("taken", ["name"], {"other": 1}), "its English", "its English"),
        (("of_a_later_release", [], {}), "its English", "its English"),
    ]:
        with pytest.raises(ServiceValidationError, match=english) as caught:
            await call("pixelwire.save_preset", "light.desk", name="A")
        assert german in async_sentence(hass, caught.value)


@pytest.mark.parametrize("language", TEXTS)
def test_the_dialog_has_the_same_sentences_as_the_actions(language):
    texts = TEXTS[language]
    for path, text in texts.items():
        if path.startswith("exceptions.refused_"):
            assert text.startswith("{where}"), path
        elif path.startswith("options.error.refused_"):
            assert texts[f"exceptions.{path.split('.')[-1]}.message"] == f"{{where}}{text}"
