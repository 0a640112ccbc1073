import pytest

from edge_agent.errors import CommandError
from testbed.core.rig import Rig, config_of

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


@pytest.mark.parametrize("keys", [{"color": BLUE}, {"effect": "off"}, {"playlist": "off"}])
def test_a_look_by_hand_stops_the_playlist(rig, keys):
    rig.act("save_playlist", name="Tour", presets=["One", "Two"], duration=10)
    rig.set(playlist="Tour")
    rig.set(**keys)
    shown = rig.colors()
    rig.wait(10)
    assert (rig.report()["playlist"], rig.colors()) == (None, shown)


@pytest.fixture
def touring(rig):
    rig.act("save_playlist", name="Tour", presets=["One", "Two", "Three"], duration=10)
    rig.set(playlist="Tour")
    return rig


@pytest.mark.parametrize("start", [{}, {"playlist": "Tour"}, {"effect": "Tour"}])
def test_a_playlist_plays_on_with_the_brightness_and_knobs_that_were_set(touring, start):
    touring.set(state="ON", brightness=60, **start)
    touring.set(speed=90, palette="Ocean")
    touring.cut_power()
    assert steps(touring, 4) == ["One", "Two", "Three", "One"]
    wanted = {"playlist": "Tour", "brightness": 60, "speed": 90, "palette": "Ocean"}
    assert wanted.items() <= touring.report().items()
    touring.set(playlist="Tour")
    assert touring.report()["brightness"] == 255


@pytest.mark.parametrize("lights", [["desk"], ["left", "desk"], ["desk", "left"]])
def test_a_playlist_waits_while_the_strip_is_off(touring, lights):
    touring.wait(14)
    for light in lights:
        touring.set(light, state="OFF")
    assert not touring.film(100, fps=0.2).any()
    touring.cut_power()
    assert touring.report()["playlist"] is None
    touring.set(state="ON")
    assert touring.colors() == [GREEN] * 2
    touring.wait(6.1)
    assert touring.colors() == [BLUE] * 2


def test_a_long_fade_goes_on_through_the_steps_of_a_playlist(touring):
    touring.set(brightness=10)
    touring.set(brightness=255, transition=1800)
    assert touring.film(100, fps=0.5).max() < 6


def test_the_proportions_of_segments_last_through_the_steps(touring):
    for light, brightness in [("desk", 100), ("left", 200), ("desk", 50)]:
        touring.set(light, brightness=brightness)
    touring.wait(10)
    assert [look.level for look in touring.state.looks.values()] == [50, 25]


def test_a_segment_that_was_turned_off_stays_dark_while_the_playlist_plays(touring):
    touring.set("left", state="OFF")
    touring.wait(10)
    assert touring.colors() == [DARK, GREEN]
    touring.set("left", state="ON")
    touring.wait(10)
    assert touring.colors() == [BLUE, BLUE]


def test_the_steps_of_a_playlist_are_not_written_to_disk(touring):
    touring.act("save_playlist", name="Tour", presets=["One", "Two"], duration=99, transition=60)
    writes = touring.writes
    touring.wait(10_000)
    assert touring.writes == writes


def test_a_playlist_that_does_not_repeat_goes_on_after_a_power_cut_and_then_stays_ended(rig):
    rig.act("save_playlist", name="Dusk", presets=["One", "Two", "Three"], repeat=False)
    rig.set(playlist="Dusk")
    rig.wait(45)
    rig.cut_power()
    assert rig.colors() == [GREEN] * 2
    rig.wait(60)
    rig.cut_power()
    assert (rig.report()["playlist"], rig.colors()) == (None, [BLUE] * 2)


def test_a_preset_named_like_no_effect_is_the_one_that_is_meant(rig):
    rig.act("save_preset", name="Solid")
    rig.set(effect="Rainbow", color=RED)
    rig.set(effect="solid")
    assert rig.colors() == [BLUE] * 2


def test_a_name_is_measured_as_it_will_be_saved(rig):
    with pytest.raises(CommandError, match="has 128 characters; the most is 64"):
        rig.act("save_preset", name="\u0958" * 64)  # each becomes two when normalised


def test_colours_are_a_palette_for_the_moment_that_a_preset_keeps():
    rig = Rig.of(pixels=30)
    rig.set(state="ON", effect="Rainbow", colors=["#ff0000", "#ffff00"])
    shown = rig.frame()
    assert (shown[:, 0].min() > 200, shown[:, 1].max() > 200, shown[:, 2].any()) == (1, 1, 0)
    rig.act("save_preset", name="Warm")
    for back in ({"preset": "Warm"}, {"palette": "Custom"}):
        rig.set(palette="Ocean")
        rig.cut_power()
        assert rig.frame()[:, 2].any()
        rig.set(**back)
        assert (rig.frame() == shown).all()
        assert rig.report()["colors"] == ["#ff0000", "#ffff00"]


def test_a_preset_in_a_playlist_is_kept_until_the_playlist_goes(rig):
    rig.act("save_playlist", name="Tour", presets=["One"])
    rig.set(playlist="Tour")
    with pytest.raises(CommandError, match='"Tour" uses "One"'):
        rig.act("delete_preset", name="One")
    rig.act("delete_playlist", name="Tour")
    rig.act("delete_preset", name="One")
    rig.wait(60)
    assert rig.report()["playlist"] is None


def test_a_playlist_that_is_saved_again_takes_the_new_spelling_and_plays_on(rig):
    rig.act("save_playlist", name="Loop", presets=["One"])
    rig.set(playlist="Loop")
    rig.act("save_playlist", name="LOOP", presets=["One"])
    assert (list(rig.state.playlists), rig.report()["playlist"]) == (["LOOP"], "LOOP")


def test_renaming_a_preset_leaves_its_playlist_playing(touring):
    touring.act("rename_preset", name="two", new_name="TWO")
    assert (steps(touring, 3), touring.report()["playlist"]) == (["One", "TWO", "Three"], "Tour")
    with pytest.raises(CommandError, match="choose another"):
        touring.act("rename_preset", name="One", new_name="tour")


def test_a_preset_holds_only_what_shows():
    plain, rig = (Rig.of(matrix={"width": 32, "height": 32}) for _ in range(2))
    rig.act("paint", ranges=[{"start": at, "pixels": 1, "colors": [BLUE]} for at in range(256)])
    rig.set(text="Hello", colors=[RED, GREEN])
    for each in (plain, rig):
        each.set(state="ON", color=RED, effect="off", palette="Ocean")
        each.act("save_preset", name="Red")
    assert rig.state.presets == plain.state.presets
