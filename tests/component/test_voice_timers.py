"""Questions, timers and colours by voice, where a wrong action is worse than a miss."""

from datetime import datetime

import pytest
from homeassistant.util import dt as dt_util

from tests.component.assist import looks_sent, offer_built_in_looks, start_assist

HOUR = 3600


@pytest.fixture
async def say(hass, agent, settle, freezer):
    """`await say(sentence, **state)` gives the answer and what was sent, at 20:00."""
    assist = await start_assist(hass, settle)
    offer_built_in_looks(agent)
    freezer.move_to(datetime(2027, 3, 13, 20, tzinfo=dt_util.DEFAULT_TIME_ZONE))

    async def say(sentence, language="en", **state):
        usual = {"state": "ON", "effect": "Candle", "speed": 50, "palette": "Default"}
        for light in ("desk", "left", "right"):
            agent.set_state(light, **usual | {"off_at": None} | state)
        await settle()
        agent.commands.clear()
        answer = await assist.say(sentence, language=language)
        return answer, dict(looks_sent(agent)).get("desk")

    return say


async def test_a_question_without_its_mark_is_answered_and_changes_nothing(say):
    questions = {
        "en": ["is fireplace running on desk", "is the fire on the desk", "does desk show fire"],
        "de": [
            "Läuft Kaminfeuer auf Desk",
            "Zeigt Desk gerade Kaminfeuer",
            "Spielt Desk Kaminfeuer",
            "Ist Kaminfeuer auf Desk an",
        ],
        "es": ["está la chimenea en desk", "se muestra la chimenea en desk", "tiene desk chimenea"],
        "fr": [
            "est-ce que la cheminée tourne sur desk",
            "est-ce que la cheminée passe sur desk",
            "la cheminée tourne sur desk",
            "la cheminée joue-t-elle sur desk",
        ],
        "nl": ["draait haardvuur op desk", "speelt desk haardvuur", "staat haardvuur aan op desk"],
    }
    words = {
        "en": ("not running", "is set to"),
        "de": ("läuft nicht", "steht auf"),
        "es": ("no está en marcha", "Desk está en"),
        "fr": ("n'est pas en cours", "est sur"),
        "nl": ("loopt niet", "staat op"),
    }
    wrong = {}
    for language, sentences in questions.items():
        for sentence in sentences:
            for effect, expected in zip(("Candle", "Fireplace"), words[language], strict=True):
                answer, sent = await say(sentence, language, effect=effect)
                if sent is not None or expected not in answer:
                    wrong[sentence] = answer, sent
    assert wrong == {}


async def test_each_sentence_sends_what_it_means(say):
    aurora, nothing = {"effect": "Aurora"}, None
    meanings = {
        "Läuft Desk zu schnell": nothing,
        "Desk läuft zu schnell": {"speed": 30},
        "Läuft kein Effekt auf Desk": nothing,
        "est-ce que tu peux afficher l'aurore sur desk": aurora,
        "pon aurora en esta tira desk": aurora,
        "change the desk from candle to aurora": aurora,
        "switch the desk from the candle effect to the aurora effect": aurora,
        "aurora instead of candle on the desk": aurora,
        "wechsle Desk von Kerze zu Polarlicht": aurora,
        "cambia desk de vela a aurora": aurora,
        "passe desk de bougie à aurore": aurora,
        "verander desk van kaars naar noorderlicht": aurora,
        "change the desk palette from ocean to ice": {"palette": "Ice"},
        "change the desk speed from 50 to 80": {"speed": 80},
        "set a timer on the desk for 1.5 hours": {"off_after": 5400},
        "put a 10 minute sleep timer on the desk": {"off_after": 600},
        "turn the desk off in two and a half hours": {"off_after": 9000},
        "stell einen Timer für Desk auf 1,5 Stunden": {"off_after": 5400},
        "pon un temporizador de dos horas y media en desk": {"off_after": 9000},
        "mets un minuteur de 20 minutes sur desk": {"off_after": 1200},
        "zet een timer van een half uur op desk": {"off_after": 1800},
        "add 5 minutes to the desk timer": nothing,
        "turn off the desk at 10 pm": {"off_after": 2 * HOUR},
        "turn off the desk at ten": {"off_after": 2 * HOUR},
        "turn the desk off at 10:30 p.m.": {"off_after": 2.5 * HOUR},
        "turn off the desk at midnight": {"off_after": 4 * HOUR},
        "turn off the desk tonight at 1": {"off_after": 5 * HOUR},
        # The clocks go forward in this night.
        "turn off the desk at 10 am": {"off_after": 13 * HOUR},
        "turn off the desk at 7 pm": {"off_after": 22 * HOUR},
        "schalte Desk um 22.30 Uhr aus": {"off_after": 2.5 * HOUR},
        "apaga desk a las diez y media de la noche": {"off_after": 2.5 * HOUR},
        "éteins desk à 22 h 30": {"off_after": 2.5 * HOUR},
        "éteins desk dans 2 heures": {"off_after": 2 * HOUR},
        "zet desk om 11 uur uit": {"off_after": 3 * HOUR},
    }
    assert {sentence: (await say(sentence))[1] for sentence in meanings} == meanings


async def test_a_time_that_cannot_be_kept_is_refused_and_not_taken_for_now(say):
    for sentence in (
        "turn off the desk tomorrow",
        "turn off the desk tomorrow at 7",
        "turn off the desk at sunset",
        "turn off the desk when I leave",
        "turn off the desk at ten to eleven",
        "turn off the desk at 25",
        "turn on the desk at 10 pm",
        "turn on the desk timer",
        "rainbow on the desk tonight",
        "schalte Desk um halb elf aus",
    ):
        answer, sent = await say(sentence)
        assert (answer[-17:], sent) == ("I changed nothing", None), sentence


async def test_a_timer_is_told_and_cancelled(say):
    off_at = dt_util.utcnow().timestamp() + 1510
    for language, question, minutes, cancel in (
        ("en", "how long until the desk turns off", "25 minutes", "turn off the desk timer"),
        ("en", "how much time is left on the desk timer", "25 minutes", "cancel the desk timer"),
        ("de", "wann geht Desk aus", "25 Minuten", "schalte den Timer von Desk aus"),
        ("de", "wie lange läuft der Timer von Desk noch", "25 Minuten", "lösche den Desk Timer"),
        ("es", "cuánto falta para que se apague desk", "25 minutos", "apaga el timer de desk"),
        ("fr", "dans combien de temps desk s'éteint", "25 minutes", "arrête le minuteur de desk"),
        ("nl", "wanneer gaat desk uit", "25 minuten", "zet de timer van desk uit"),
    ):
        answer, sent = await say(question, language, off_at=off_at)
        assert (minutes in answer, sent) == (True, None), question
        assert (await say(cancel, language, off_at=off_at))[1] == {"off_after": 0}, cancel
    assert await say("turn off the desk timer") == ("There is no timer on Desk", None)


async def test_a_dark_light_gets_no_timer(say):
    assert await say("turn off the desk in 5 minutes", state="OFF") == (
        "Desk is off already, so I set no timer",
        None,
    )


async def test_a_colour_or_palette_shows_or_the_answer_says_why_not(say):
    greens = [[0, 64, 0], [0, 128, 0], [127, 191, 127]]
    assert await say("green fire on the desk") == (
        "Set Desk to Fireplace and green",
        {"effect": "Fireplace", "colors": greens},
    )
    assert await say("green television effect on the desk") == (
        "Television can't be green, so I changed nothing",
        None,
    )
    assert "effect" not in ((await say("set the desk to ocean blue"))[1] or {})
    for effect in ("off", "Comet"):
        assert await say("ocean colours on the desk", effect=effect) == (
            "Set Desk to Gradient and Ocean",
            {"effect": "Gradient", "palette": "Ocean"},
        )
    assert await say("ocean colours on the desk", state="OFF") == (
        "Set Desk to Ocean",
        {"palette": "Ocean"},
    )
    assert (await say("set the desk speed to 80", effect="off"))[0] == (
        "Set Desk to speed 80. You won't see speed 80 until an effect uses it"
    )
