import numpy as np
import pytest

from testbed.core.hearing import hear
from testbed.core.music import RATE, kick, noise, song, tone

STEPS = 75  # a second


def heard(*parts, **keys):
    return list(hear(np.concatenate(parts), **keys))


def silence(seconds):
    return np.zeros(round(seconds * RATE))


def levels(sounds):
    return np.array([sound.level for sound in sounds])


# By WLED's edges: 43-86, 301-430, 818-1120 and 7106-9259 Hz.
@pytest.mark.parametrize(("hertz", "band"), [(55, 0), (360, 4), (1000, 7), (8000, 15)])
@pytest.mark.parametrize("rate", [22_050, 44_100, 48_000, 96_000])
def test_a_tone_lights_its_own_band_at_any_rate(hertz, band, rate):
    bands = heard(tone(1.5, hertz, db=-15, rate=rate), rate=rate)[-1].bands
    assert bands[band] > 0.9
    assert np.delete(bands, range(max(band - 2, 0), min(band + 3, 16))).max() < 0.2


def test_a_held_note_is_not_learnt_as_noise():
    assert heard(tone(8, 440, db=-25))[-1].level > 0.9


@pytest.mark.parametrize(
    ("style", "bpm"),
    [("house", 124), ("rock", 104), ("hip hop", 93), ("kick", 66), ("kick", 192)],
)
def test_the_tempo_and_the_place_of_the_beat_are_found(style, bpm):
    sounds = heard(np.tile(song(style, bpm, 4), 4)[: 10 * RATE])
    assert sounds[-1].bpm == pytest.approx(bpm, rel=0.01)
    beats = np.array([sound.beats for sound in sounds])
    true = np.arange(1, len(sounds) + 1) / STEPS * bpm / 60
    assert np.abs((beats - true + 0.5) % 1 - 0.5)[-STEPS:].max() * 60 / bpm < 0.03
    assert np.diff(beats).min() >= 0


def test_the_tempo_follows_the_next_song_and_ends_with_the_music():
    sounds = heard(song("house", 128, 6), song("rock", 100, 6), silence(4))
    assert sounds[10 * STEPS].bpm == pytest.approx(128, rel=0.01)
    assert sounds[-5 * STEPS].bpm == pytest.approx(100, rel=0.01)
    assert (sounds[-1].bpm, sounds[-1].presence) == (None, 0)


def test_hits_at_chance_times_are_counted_but_have_no_tempo():
    gaps = np.random.default_rng(1).uniform(0.15, 0.8, 25)
    sounds = heard(*(part for gap in gaps for part in (kick(), silence(gap))))
    assert sounds[-1].hit_count == 25
    assert {sound.bpm for sound in sounds} == {None}


def test_a_hit_out_of_silence_shows_within_two_steps():
    sounds = heard(silence(1), kick())
    assert sounds[STEPS - 1].level == 0
    assert sounds[STEPS + 1].level > 0.9
    assert sounds[STEPS + 1].hits[0] < 0.03


@pytest.mark.parametrize("db", [-80, -55, -35])
@pytest.mark.parametrize("slope", [0, 1, 2], ids=["white", "pink", "brown"])
def test_hiss_never_shows(db, slope):
    hiss = noise(6, db=db, slope=slope)
    assert {sound.presence for sound in heard(hiss, silence(2.07), hiss[:RATE])} == {0}


def test_hum_and_an_offset_from_zero_are_learnt():
    room = tone(8, 50, db=-45) + noise(8, db=-60) + 0.1
    assert {sound.presence for sound in heard(room)[6 * STEPS :]} == {0}


def test_a_loud_fan_is_learnt_and_music_over_it_still_shows():
    music = np.concatenate([silence(8), song("house", 120, 4), silence(7)])
    sounds = heard(music + noise(23, db=-28, slope=1))
    assert levels(sounds[3 * STEPS : 8 * STEPS]).max() < 0.001
    assert sounds[15 * STEPS].bpm == pytest.approx(120, rel=0.01)
    assert sounds[-1].presence == 0


def test_gain_evens_out_the_volume_up_to_its_cap():
    music = song("house", 120, 2)
    loud, soft, faint = (levels(heard(music * gain))[STEPS:].max() for gain in (1, 0.1, 0.01))
    assert min(loud, soft) > 0.85
    assert 0 < faint < 0.4


def test_a_quiet_passage_looks_quiet():
    music = song("house", 120, 2)
    assert levels(heard(music, music / 5))[-2 * STEPS :].max() < 0.4


def test_each_step_of_sensitivity_shows_more():
    music = song("house", 120, 1) / 10
    means = [levels(heard(music, sensitivity=n / 4)).mean() for n in range(5)]
    assert (np.diff(means) > 0.03).all()


@pytest.mark.parametrize(("gain", "claps"), [(0.1, 1), (0.03, 1), (0.1, 2)])
def test_soft_music_is_back_within_8_seconds_of_a_clap(gain, claps):
    music = np.tile(song("house", 120, 2), 4) * gain
    clapped = music.copy()
    for start in (6 * RATE - 2000 - n * RATE // 2 for n in range(claps)):
        clapped[start : start + RATE // 4] += noise(0.25, db=-5) * np.exp(-np.arange(11025) / 2000)
    usual, after = (heard(each)[13 * STEPS : 14 * STEPS] for each in (music, clapped))
    for figure in ("level", "bass", "mid", "treble"):
        peaks = [max(getattr(sound, figure) for sound in each) for each in (usual, after)]
        assert peaks[1] > 0.85 * peaks[0] > 0.1, figure
