import itertools

import pytest
import voluptuous as vol

from edge_agent.checks import describe
from edge_agent.config.matrix import matrix


def picture(keys):
    """Each pixel's number in the chain, where it sits."""
    grid = matrix(keys)
    numbers = [f"{grid.cells.index(cell):x}" for cell in range(grid.width * grid.height)]
    return " ".join(
        "".join(numbers[at : at + grid.width]) for at in range(0, len(numbers), grid.width)
    )


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({}, "012 543"),
        ({"serpentine": "no"}, "012 345"),
        ({"start": "top-right"}, "210 345"),
        ({"start": "Bottom Left"}, "543 012"),
        ({"start": "bottom_right", "serpentine": "false"}, "543 210"),
        ({"direction": "columns"}, "034 125"),
        ({"direction": "columns", "serpentine": "false"}, "024 135"),
        ({"direction": "columns", "start": "bottom-right"}, "521 430"),
    ],
)
def test_a_panel_follows_its_wiring(keys, expected):
    assert picture({"width": "3", "height": "2"} | keys) == expected


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({}, "0145 3276 89cd bafe"),
        ({"serpentine": "true"}, "0145 3276 cd89 feba"),
        ({"direction": "columns"}, "0189 32ba 45cd 76fe"),
        ({"start": "bottom-right"}, "cd89 feba 4501 7632"),
        ({"serpentine": "true", "rotate_alternate": "true"}, "0145 3276 efab dc98"),
    ],
)
def test_panels_follow_their_own_chain(keys, expected):
    panels = {"width": "2", "height": "2"} | keys
    assert picture({"width": "4", "height": "4", "panels": panels}) == expected


def test_every_wiring_fills_each_cell_once():
    corners = ("top-left", "top-right", "bottom-left", "bottom-right")
    wirings = [
        {"start": start, "direction": direction, "serpentine": serpentine}
        for start, direction, serpentine in itertools.product(corners, ("rows", "columns"), "01")
    ]
    for inside, between in itertools.product(wirings, wirings):
        panels = {"width": 3, "height": 2, "rotate_alternate": "yes"} | between
        grid = matrix({"width": 6, "height": 6, "panels": panels} | inside)
        assert sorted(grid.cells) == list(range(36))


def test_the_largest_screen_is_accepted():
    assert len(matrix({"width": "128", "height": "128"}).cells) == 16_384


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (None, "expected keys with values"),
        ({"width": "32"}, 'the key "height" is missing'),
        ({"width": "0", "height": "8"}, "width: expected a number from 1"),
        ({"width": "129", "height": "128"}, "16,512 pixels; the most is 16,384"),
        ({"width": "8", "height": "8", "serpentin": "no"}, 'did you mean "serpentine"'),
        ({"width": "8", "height": "8", "direction": "column"}, 'did you mean "columns"'),
        (
            {"width": "32", "height": "8", "panels": {"width": "10", "height": "8"}},
            "panels.width: panels of width 10 don't fill a width of 32",
        ),
    ],
)
def test_a_bad_matrix_names_the_cause(keys, message):
    with pytest.raises(vol.Invalid) as error:
        matrix(keys)
    assert message in describe(error.value)


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"rotate": 0, "flip": "none"}, "012 543"),
        # Turned clockwise, the picture has its top left at the screen's top right, on pixel 2.
        ({"rotate": 90}, "23 14 05"),
        ({"rotate": 180}, "345 210"),
        ({"rotate": 270}, "50 41 32"),
        ({"flip": "horizontal"}, "210 345"),
        ({"flip": "vertical"}, "543 012"),
        ({"rotate": 90, "flip": "horizontal"}, "32 41 50"),
        ({"rotate": 90, "panels": {"width": 1, "height": 2}}, "45 23 01"),
    ],
)
def test_the_picture_is_turned_and_flipped_whatever_the_wiring(keys, expected):
    assert picture({"width": 3, "height": 2, **keys}) == expected


@pytest.mark.parametrize(
    ("keys", "message"),
    [({"rotate": 45}, "0, 90, 180 or 270"), ({"width": 2000, "rotate": 90}, "2,000 rows")],
)
def test_a_turn_that_cannot_be_is_refused(keys, message):
    with pytest.raises(vol.Invalid, match=message):
        matrix({"width": 3, "height": 2, **keys})
