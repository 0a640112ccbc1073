import pytest

from edge_agent.errors import CommandError
from testbed.rig import Rig, config_of

RED, GREEN, BLUE, DARK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)
LEFT = [{"name": "Left", "start": 0, "pixels": 1}]


@pytest.fixture
def rig():
    rig = Rig.of(pixels=2, segments=LEFT)
    for name, color in (("One", RED), ("Two", GREEN), ("Three", BLUE)):
        rig.set(state="ON", color=color)
        rig.act("save_preset", name=name)
    return rig


@pytest.mark.parametrize("key", ["preset", "effect"])
def test_a_preset_brings_back_every_segment_even_those_that_were_off(rig, key):
    rig.set("left", state="OFF")
    rig.act("save_preset", "left", name="Half / #1 {{ x }}")
    rig.set(state="ON", effect="Rainbow")
    assert rig.report()["preset"] is None
    rig.set(state="ON", **{key: "half / #1 {{ x }}"})
    assert rig.colors() == [DARK, BLUE]
    assert rig.report()["preset"] == "Half / #1 {{ x }}"


def test_other_keys_apply_on_top_of_a_preset(rig):
    rig.set(preset="One", brightness=1)
    assert rig.colors() == [(1, 0, 0)] * 2


def test_saving_again_replaces_and_deleting_forgets(rig):
    rig.act("save_preset", name="ONE")
    rig.act("delete_preset", name="three")
    assert list(rig.state.presets) == ["One", "Two"]
    assert rig.report()["preset"] == "One"


@pytest.mark.parametrize("name", ["rainbow", "Off", "Mixed", "unknown", "_"])
def test_a_preset_cannot_take_a_name_that_means_something_else(rig, name):
    with pytest.raises(CommandError, match="choose another"):
        rig.act("save_preset", name=name)


def test_the_hundred_and_first_preset_is_refused(rig):
    for number in range(97):
        rig.act("save_preset", name=f"p{number}")
    with pytest.raises(CommandError, match="at most 100"):
        rig.act("save_preset", name="more")


def test_a_preset_fits_a_strip_whose_segments_have_changed(rig):
    strip = config_of({"pixels": 3, "segments": [{"name": "New", "start": 2, "pixels": 1}]})
    later = Rig(strip.strips[0], saved=rig.state)
    later.set(preset="Two", transition=0)
    assert later.colors() == [GREEN] * 3


def steps(rig, count):
    shown = []
    for _ in range(count):
        shown.append(rig.report()["preset"])
        rig.wait(10)
    return shown


def test_a_playlist_steps_and_repeats(rig):
    rig.act("save_playlist", name="Tour", presets=["one", "two"], duration=10)
    rig.set(playlist="tour")
    assert steps(rig, 5) == ["One", "Two", "One", "Two", "One"]
    assert rig.report()["playlist"] == "Tour"


def test_a_playlist_that_does_not_repeat_stays_on_its_last_preset(rig):
    rig.act("save_playlist", name="Tour", presets=["One", "Two"], duration=10, repeat=False)
    rig.set(effect="Tour")
    assert steps(rig, 4) == ["One", "Two", "Two", "Two"]
    assert rig.report()["playlist"] is None


def test_a_shuffled_playlist_shows_all_in_each_round_and_none_twice_running(rig):
    rig.act("save_playlist", name="Tour", presets=["One", "Two", "Three"], duration=10, shuffle=1)
    rig.set(playlist="Tour")
    shown = steps(rig, 150)
    rounds = {tuple(shown[at : at + 3]) for at in range(0, 150, 3)}
    assert len(rounds) > 1
    assert all(len(set(each)) == 3 for each in rounds)
    assert all(shown[at] != shown[at + 1] for at in range(149))


def test_a_playlist_fades_by_its_own_transition(rig):
    rig.act("save_playlist", name="Tour", presets=["One", "Two"], duration=10, transition=4)
    rig.set(playlist="Tour")
    rig.wait(12)
    red, green, _ = rig.colors()[0]
    assert 100 < red < 155
    assert 100 < green < 155


@pytest.mark.parametrize("keys", [{"state": "OFF"}, {"color": BLUE}, {"playlist": "off"}])
def test_a_change_by_hand_stops_the_playlist(rig, keys):
    rig.act("save_playlist", name="Tour", presets=["One", "Two"], duration=10)
    rig.set(playlist="Tour")
    rig.set(**keys)
    shown = rig.colors()
    rig.wait(10)
    assert (rig.report()["playlist"], rig.colors()) == (None, shown)


def test_a_preset_in_a_playlist_is_kept_until_the_playlist_goes(rig):
    rig.act("save_playlist", name="Tour", presets=["One"])
    rig.set(playlist="Tour")
    with pytest.raises(CommandError, match='"Tour" uses "One"'):
        rig.act("delete_preset", name="One")
    rig.act("delete_playlist", name="Tour")
    rig.act("delete_preset", name="One")
    rig.wait(60)
    assert rig.report()["playlist"] is None
