"""A light's `look` brings back all that showed, and `Mixed` says when a report can't."""

import random
from unittest.mock import Mock

import pytest

from edge_agent.errors import CommandError
from edge_agent.lights import description, events, zones
from edge_agent.lights.look import Stroke
from testbed.core.rig import Rig

RED, GREEN, BLUE, DARK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)
HALVES = [{"name": "Left", "start": 0, "pixels": 6}, {"name": "Right", "start": 6, "pixels": 6}]
LIGHTS = ("desk", "left", "right")
# Format 1 of a look, which scenes hold for good: Left red at 60, Right painted blue and green.
FIRST_FORMAT = (
    "eJxVTkEKwzAM+4vPPmQbCyyv2L3kkBa3CzXJSNIyCP373MBWerKQZEkVVkrZxwDmgsAxzhlMBaax7HfnS1oIoU9+"
    "epVAWXStEIbIMYHprvc7KlQWYSZevfjDwozwZjeQ6Aq13RDa9zmRxpEG4eDpfCg+TCBfP2i6Crm4JLoW2n+Ic4Ot"
    "V2AnyQql3Ur83/s4vLezt+0Urz2m6X2abOtpcrKqbtsXHMJWTQ=="
)


@pytest.fixture
def rig():
    return Rig.of(pixels=12, segments=HALVES)


def random_step(rig, dice):
    light = dice.choice(LIGHTS)
    if dice.random() < 0.15:
        stroke = {
            "start": dice.randrange(4),
            "pixels": 2,
            "colors": [GREEN, dice.choice([RED, BLUE])],
        }
        return rig.act("paint", light, ranges=[stroke])
    choices = {
        "state": ["ON", "ON", "ON", "OFF"],
        "brightness": [20, 255],
        "color": [RED, BLUE, "3000K"],
        "effect": ["off", "Rainbow", "Comet", "Gradient", "Marble"],
        "speed": [10, 90],
        "palette": ["Ocean", "Party"],
    }
    keys = dice.sample(list(choices), dice.randint(1, 4))
    return rig.set(light, **{key: dice.choice(choices[key]) for key in keys})


def from_its_start(rig, **command):
    """What a new agent shows for this command."""
    fresh = Rig(rig.offer.strip)
    fresh.set(**command)
    return fresh.film(4, fps=1).tolist()


@pytest.mark.parametrize("seed", range(6))
def test_any_look_comes_back_and_an_effect_is_named_only_if_the_report_can_do_that(seed):
    dice = random.Random(seed)
    rig = Rig.of(pixels=12 + seed % 2, segments=HALVES, chip=["xl-5050", "sk6812-rgbw"][seed > 3])
    scenes = []
    for _ in range(30):
        random_step(rig, dice)
        rig.wait(1)
        report = rig.report()
        scenes.append(([rig.report(light)["look"] for light in LIGHTS], rig.colors()))
        if report["state"] == "ON" and report["effect"] not in ("Mixed", "Painting"):
            keys = ("state", "brightness", "color", "color_temp", "effect", "speed", "palette")
            sent_back = from_its_start(rig, **{key: report[key] for key in keys if key in report})
            assert sent_back == from_its_start(rig, look=report["look"])
    for looks, colors in dice.sample(scenes, len(scenes)):
        rig.set(state="ON", look=looks[0])
        assert [rig.report(light)["look"] for light in LIGHTS] == looks
        if not any(look.moves for look in rig.state.looks.values()):
            assert rig.colors() == colors


def test_a_look_of_the_first_format_still_opens(rig):
    rig.set(look=FIRST_FORMAT)
    assert [rig.report("left")[key] for key in ("brightness", "color")] == [
        60,
        {"r": 255, "g": 0, "b": 0},
    ]
    assert rig.colors()[6:] == [BLUE] * 3 + [GREEN] * 3


def test_a_look_comes_in_one_fade_and_other_keys_apply_on_top(rig):
    rig.set("left", state="ON", color=RED)
    look = rig.report()["look"]
    rig.set(state="ON", color=BLUE)
    rig.set(state="ON", look=look, transition=2)
    film = rig.film(2.1, fps=20)
    assert (film[1:, 0, 0] >= film[:-1, 0, 0]).all()
    assert not film[:, 6:, :2].any()  # Right only darkens
    assert rig.colors() == [RED] * 6 + [DARK] * 6
    rig.set(look=look, brightness=1)
    assert rig.colors() == [(1, 0, 0)] * 6 + [DARK] * 6
    rig.set(look=look, state="OFF")
    assert set(rig.colors()) == {DARK}


def test_a_segments_look_leaves_the_others_alone(rig):
    rig.set(state="ON", color=RED)
    look = rig.report("left")["look"]
    rig.set(color=BLUE)
    rig.set("left", look=look)
    assert rig.colors() == [RED] * 6 + [BLUE] * 6


@pytest.mark.parametrize(
    ("played_s", "away_s", "anew"),
    [(200, 10, False), (4000, 10, False), (4000, 80_000, False), (1, 80_000, True)],
)
def test_a_sunset_goes_on_after_a_doorbell_and_starts_anew_on_the_next_evening(
    rig, played_s, away_s, anew
):
    undisturbed = Rig(rig.offer.strip)
    for each in (rig, undisturbed):
        each.set(state="ON", effect="Sunset")
        gold = each.colors()
        each.wait(played_s)
    look = rig.report()["look"]
    rig.set(color=RED)
    for each in (rig, undisturbed):
        each.wait(away_s)
    rig.set(look=look)
    assert rig.colors() == (gold if anew else undisturbed.colors())


def test_a_look_brings_a_dimmed_playlist_back_where_it_was_or_else_its_picture(rig):
    for name, color in (("One", RED), ("Two", GREEN), ("Three", BLUE)):
        rig.set(state="ON", color=color)
        rig.act("save_preset", name=name)
    rig.act("save_playlist", name="Tour", presets=["One", "Two", "Three"], duration=10)
    rig.set(playlist="Tour", brightness=1)
    rig.wait(10)
    look = rig.report()["look"]
    rig.set(color=RED, brightness=255)
    rig.set(state="ON", look=look)
    assert rig.film(15, fps=0.2)[:, 0].tolist() == [[0, 1, 0], [0, 0, 1], [0, 0, 1]]
    rig.act("delete_playlist", name="Tour")
    rig.set(look=look)
    assert rig.film(15, fps=0.2)[:, 0].tolist() == [[0, 1, 0]] * 3


def test_a_look_brings_back_how_a_stream_was_dimmed(rig):
    rig.show(events.stream_changed(rig.state, "ddp"))
    rig.set(state="ON", brightness=40)
    look = rig.report()["look"]
    rig.set(state="OFF")
    rig.set(state="ON", look=look)
    assert (rig.report()["stream"], rig.report()["stream_brightness"]) == ("ddp", 40)


@pytest.mark.parametrize(
    ("look", "cause"),
    [
        (7, "look: expected the whole text"),
        ("not base64", "look: expected the whole text"),
        (FIRST_FORMAT[:-8], "look: expected the whole text"),
        (description.pack("x" * (5 << 20)), "look: expected the whole text"),
        (description.pack({"version": 2}), "newer release"),
        (description.pack({"version": 1, "looks": {}}), "has no look"),
        (description.pack({"version": 1, "looks": {"desk": {"speed": 150}}}), "speed"),
    ],
    ids=range(7),
)
def test_a_damaged_look_is_refused(rig, look, cause):
    with pytest.raises(CommandError, match=cause):
        rig.set(look=look)


@pytest.mark.parametrize(
    ("commands", "effect"),
    [
        ([("desk", {"effect": "Rainbow"})], "Rainbow"),
        ([("desk", {"effect": "Comet"})], "Mixed"),  # this one shows the two colours
        ([("desk", {"effect": "Marble"}), ("left", {"palette": "Ocean"})], "Mixed"),
        ([("desk", {"effect": "Marble"}), ("left", {"speed": 15})], "Mixed"),
        ([("desk", {"effect": "Rainbow"}), ("left", {"palette": "Rainbow"})], "Rainbow"),
        ([("desk", {"color": GREEN}), ("left", {"speed": 15, "palette": "Ocean"})], "off"),
        ([("left", {"effect": "Gradient"}), ("right", {"effect": "Gradient"})], "Mixed"),
    ],
)
def test_only_differences_that_show_are_mixed(rig, commands, effect):
    rig.set("left", state="ON", color=RED)
    rig.set("right", state="ON", color=BLUE)
    for light, keys in commands:
        rig.set(light, **keys)
    assert rig.report()["effect"] == effect


@pytest.mark.parametrize("playlist", [False, True])
@pytest.mark.parametrize("knob", ["speed", "intensity"])
def test_a_step_moves_each_segment_from_its_own_value(rig, knob, playlist):
    for light, value in (("left", 20), ("right", 90)):
        rig.set(light, state="ON", effect="Comet", **{knob: value})
    if playlist:
        rig.act("save_preset", name="One")
        rig.act("save_playlist", name="Tour", presets=["One"], duration=10)
        rig.set(playlist="Tour")
    rig.set(**{f"{knob}_step": 20})
    rig.wait(10)
    assert [rig.report(light)[knob] for light in ("left", "right")] == [40, 100]


@pytest.mark.parametrize("effect", ["Plasma", "Text"])
@pytest.mark.parametrize("light", ["desk", "left"])
def test_a_light_that_cannot_draw_an_effect_takes_the_rest(rig, light, effect):
    rig.set(light, state="ON", effect=effect, color=BLUE)
    assert rig.colors()[0] == BLUE
    with pytest.raises(CommandError, match="needs a strip with a matrix"):
        rig.set(light, effect=effect)
    with pytest.raises(CommandError, match="unknown effect"):
        rig.set(light, state="ON", effect="Plasmo", color=RED)
    rig.act("alert", light, effect=effect, color=GREEN)
    assert rig.film(2)[:, 0, 1].max() > 200


def test_a_painting_is_described_once_however_often_it_is_reported(rig, monkeypatch):
    rig.act("paint", ranges=[{"colors": [RED, BLUE]}])
    rig.act("save_preset", name="Flag")
    first = rig.report()
    monkeypatch.setattr(description, "plain", plain := Mock(wraps=description.plain))
    monkeypatch.setattr(description, "pack", pack := Mock(wraps=description.pack))
    monkeypatch.setattr(zones, "picture", picture := Mock(wraps=zones.picture))
    rig.act("alert")
    assert rig.report()["look"] == first["look"]
    assert (pack.call_count, picture.call_count) == (0, 0)
    rig.set(brightness=9)
    assert rig.report()["look"] != first["look"]
    assert not [call for call in plain.mock_calls if isinstance(call.args[0], Stroke)]
