"""Ready looks and pausing by voice, on a real agent."""

import pytest

from custom_components.pixelwire.voice.language import Role, load_languages
from edge_agent.lights.ready import NAMES
from tests.component.assist import add_other, start_assist
from tests.component.house import house  # noqa: F401


@pytest.mark.parametrize(
    ("language", "sentence"),
    [
        ("en", "set the eaves to {}"),
        ("de", "stelle Eaves auf {}"),
        ("es", "pon {} en eaves"),
        ("fr", "mets {} sur eaves"),
        ("nl", "zet eaves op {}"),
    ],
)
async def test_each_ready_look_can_be_said(hass, house, settle, language, sentence):  # noqa: F811
    assist, shown = await start_assist(hass, settle), {}
    for name in NAMES:
        said = load_languages()[language].name(Role.PRESET, name)
        await assist.say(sentence.format(said), language=language)
        await settle()
        shown[name] = hass.states.get("light.eaves").attributes.get("preset")
    assert shown == {name: name for name in NAMES}


async def test_an_effect_is_paused_and_goes_on(hass, house, settle):  # noqa: F811
    assist = await start_assist(hass, settle)
    await house.do("light.turn_on", "light.eaves", effect="Rainbow", transition=0)
    for language, pause, resume in (
        ("en", "pause the effect on the eaves", "resume the eaves"),
        ("de", "pausiere den Effekt auf Eaves", "setze den Effekt auf Eaves fort"),
        ("es", "pon en pausa el efecto de eaves", "reanuda el efecto"),
        ("fr", "mets l'effet de eaves en pause", "reprends l'effet"),
        ("nl", "pauzeer het effect op eaves", "hervat het effect"),
    ):
        for sentence, still in ((pause, True), (resume, False)):
            await assist.say(sentence, language=language)
            await house.wait()
            before = house.pixels("eaves")
            await house.wait()
            assert (house.pixels("eaves") == before) is still, sentence


async def test_pausing_music_is_left_alone(hass, house, settle):  # noqa: F811
    assist = await start_assist(hass, settle)
    add_other(hass, "media_player", "Eaves", area="Porch")
    await house.do("light.turn_on", "light.eaves", effect="Rainbow")
    theirs = ["pause", "resume", "pause the eaves", "pause everything", "pause the music in here"]
    assert await assist.captured(*theirs, "pause the eaves effect") == ["pause the eaves effect"]
