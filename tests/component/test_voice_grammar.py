"""The trigger's templates and our own parser must agree on every sentence."""

import random

from hassil import Intents, recognize
from hassil.parse_expression import parse_sentence
from hassil.sample import sample_expression

from custom_components.pixelwire.voice.grammar import Command, Verb, parse, sentences

TARGETS = {"desk", "desk left"}
SLOTS = {
    **dict.fromkeys(["target", "own_target", "play_target", "preset_target"], TARGETS),
    **dict.fromkeys(["effect", "own_effect"], frozenset({"lava lamp"})),
    "own_word": {"effect"},
    "here": {"", "here"},
    "palette": {"ocean"},
    "preset": {"evening"},
}


def test_the_parser_reads_what_each_template_matches():
    chance = random.Random(1)
    for template in sentences(SLOTS):
        all_said = sorted(sample_expression(parse_sentence(template).expression))
        for said in chance.sample(all_said, 20):
            command = parse(said, SLOTS)
            target = next((name for name in ("desk left", "desk") if name in said), None)
            assert command.target == target, said
            if command.verb in (Verb.EFFECT, Verb.PALETTE, Verb.PRESET):
                assert command.value in said
                assert command.verb in said


def test_shortened_templates_match_their_phrases_and_no_others():
    chance = random.Random(2)
    words = ["red", "big", "shelf"]
    phrases = [*words, *(f"{a} {b}" for a in words for b in words)]
    phrases += [f"{each} lamp" for each in phrases]
    for _ in range(10):
        targets = set(chance.sample(phrases, 10))
        slots = {**dict.fromkeys(SLOTS, ()), "target": targets, "palette": {"ocean"}}
        data = {"Ours": {"data": [{"sentences": sentences(slots)}]}}
        intents = Intents.from_dict({"language": "en", "intents": data})
        matched = {each for each in phrases if recognize(f"set {each} palette to ocean", intents)}
        assert matched == targets


def test_a_name_may_hold_the_words_of_a_sentence():
    slots = SLOTS | {"target": {"the effect wall"}, "effect": {"back to the future"}}
    assert parse("set the effect wall effect to back to the future", slots) == Command(
        verb=Verb.EFFECT, target="the effect wall", value="back to the future"
    )
