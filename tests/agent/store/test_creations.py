"""What the user made is kept apart from what changes all day."""

from dataclasses import replace

import pytest

from edge_agent.render.palettes import Palette
from edge_agent.store import creations
from edge_agent.store.format import Saved, UnusableError, decode

MADE = {
    "palettes": {"Ember": Palette.from_colors("Ember", [(255, 0, 0)])},
    "settings": {"desk": {"ring": {"value": True, "file": None}}},
}


def test_the_file_that_is_written_all_day_holds_no_creation():
    made, rest = creations.split(Saved(origin="0123456789abcdef", **MADE))
    assert (made.palettes, made.settings) == (MADE["palettes"], MADE["settings"])
    assert rest == Saved()


@pytest.mark.parametrize("key", MADE)
def test_only_a_change_of_creations_makes_a_new_revision(key):
    before = Saved(revision=4)
    assert creations.revised(before, replace(before, energy_kwh={"desk": 1})).revision == 4
    assert creations.revised(before, replace(before, **{key: MADE[key]})).revision == 5


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b'{"version": 1}', "lacks a part of format 1"),
        (b'{"version": 3, "palettes": [7]}', "palettes"),
    ],
)
def test_a_damaged_file_is_never_decoded_as_whole(content, said):
    with pytest.raises(UnusableError, match=said):
        decode(content)
