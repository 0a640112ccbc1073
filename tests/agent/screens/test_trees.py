"""Trees: described ones, those of xLights, and the depth of maps."""

import json
import math

import numpy as np
import pytest

from edge_agent.config import remote
from edge_agent.config.editable import settings_of
from edge_agent.config.formats.shape import FormatError
from edge_agent.config.maps import read_map
from edge_agent.errors import ConfigError
from edge_agent.model.grid import Grid
from edge_agent.runtime.user_effects import load_effects
from testbed.core.rig import BUILT_IN, Rig, config_of


def points_of(**keys):
    return np.array(config_of(keys).strips[0].points)


def turns_of(points):
    """From the front towards the right."""
    return np.unwrap(np.arctan2(points[:, 0], points[:, 2])) / math.tau


def xlights(attributes):
    return np.array(read_map(f"<treemodel {attributes}/>").points)


@pytest.mark.parametrize(("start", "rises"), [("bottom", 1), ("top", -1)])
@pytest.mark.parametrize(("clockwise", "way"), [(False, 1), (True, -1)])
def test_a_wound_string_goes_round_in_even_steps(start, rises, clockwise, way):
    points = points_of(pixels=300, tree={"turns": 6, "start": start, "clockwise": clockwise})
    assert turns_of(points)[[0, -1]] == pytest.approx([0, 6 * way], abs=0.01)
    assert points[[0, -1], 1].tolist() == [-500 * rises, 500 * rises]
    steps = np.linalg.norm(np.diff(points, axis=0), axis=1)
    assert steps.max() < 1.2 * steps.min()


@pytest.mark.parametrize(
    ("more", "second"), [({}, [500, 0, -500]), ({"serpentine": False}, [-500, 0, 500])]
)
def test_strands_run_up_and_down(more, second):
    points = points_of(pixels=14, skip=2, tree={"strands": 4, **more})
    assert points[:6, 1].tolist() == [-500, 0, 500, *second]
    assert turns_of(points)[::3] == pytest.approx([0, 0.25, 0.5, 0.75])


@pytest.mark.parametrize("pixels", [1, 2, 3])
def test_the_shortest_trees_show_an_effect(pixels):
    rig = Rig.of(pixels=pixels, tree={"turns": 1})
    rig.set(state="ON", effect="Rainbow")
    assert rig.frame().any()
    assert not rig.failures


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"tree": {"turns": 5}}, '"pixels" is missing'),
        ({"pixels": 50, "tree": {}}, "give either turns"),
        ({"pixels": 50, "tree": {"strands": 4}}, "tree.strands: 50 pixels don't make 4 equal"),
        ({"tree": {"turns": 5}, "matrix": {"width": 2, "height": 2}}, "matrix or tree, not both"),
    ],
)
def test_a_tree_that_cannot_be_is_refused(keys, cause):
    with pytest.raises(ConfigError, match=cause):
        config_of(keys)


def test_a_tree_set_from_home_assistant_keeps_the_length_and_outlasts_a_restart():
    file = config_of({"pixels": 60, "offset": 5})
    tree = remote.configure(file, remote.restore(file, {}), "desk", {"tree": {"strands": 6}})
    strip = remote.restore(file, json.loads(json.dumps(tree.edits))).config.strips[0]
    assert (len(strip.points), settings_of(strip)["tree"]["strands"]) == (60, 6)
    assert remote.configure(file, tree, "desk", settings_of(strip)).config == tree.config
    assert not remote.configure(file, tree, "desk", {"pixels": 60}).config.strips[0].points


def test_a_length_that_was_stored_before_there_were_trees_still_holds():
    edit = {"value": 70, "file": {"pixels": "60", "matrix": None, "map": None}}
    restored = remote.restore(config_of({"pixels": 60}), {"desk": {"pixels": edit}})
    assert restored.config.strips[0].pixels == 70


CUBE = [[x, y, z] for x in (0, 1) for y in (0, 1) for z in (0, 1)]


def test_a_users_effect_gets_each_pixels_place(tmp_path):
    (tmp_path / "mine.py").write_text(
        "from edge_agent.render.effects import effect\n"
        "@effect('Places', layout='space')\n"
        "def places(canvas):\n"
        "    return lambda t, knobs: canvas.points + 0.5\n"
    )
    strip = config_of({"map": {"points": CUBE, "up": "y"}, "transition": 0}).strips[0]
    rig = Rig(strip, library=load_effects(tmp_path, BUILT_IN, pytest.fail))
    rig.set(state="ON", brightness=255, effect="Places")
    assert (rig.frame() // 255).tolist() == CUBE


def test_every_effect_draws_on_a_tree_with_segments_a_white_led_and_leds_beyond_its_map():
    rig = Rig.of(
        chip="sk6812-rgbw",
        pixels=50,
        map={"content": '<treemodel parm1="4" parm2="12" parm3="2"/>'},
        segments=[{"name": "Foot", "start": 0, "pixels": 10}],
    )
    for light in ("desk", "foot"):
        for name in rig.offer.effects_of(light):
            rig.set(light, state="ON", effect=name)
            assert rig.frame().shape == (50, 4)
    assert not rig.failures


def test_an_xlights_tree_folds_each_string_into_strands():
    points = xlights('parm1="2" parm2="12" parm3="2" DisplayAs="Tree 360" TreeRotation="0"')
    up = [-500, -300, -100, 100, 300, 500]
    assert points[:, 1].tolist() == (up + up[::-1]) * 2
    assert np.diff(turns_of(points)[::6]) == pytest.approx([0.25] * 3)


@pytest.mark.parametrize(
    ("attributes", "rows"),
    [
        ('parm1="2" parm2="3"', "012012"),
        ('parm1="2" parm2="3" parm3="1" StartSide="T"', "210210"),
        ('NumStrings="1" NodesPerString="7" StrandsPerString="2"', "012210"),
        ('parm1="1" parm2="6" parm3="2" NoZig="true"', "012012"),
        ('parm1="2" parm2="3" AlternateNodes="true"', "021021"),
        ('parm1="3" parm2="3" StrandDir="Horizontal"', "000111222"),
    ],
)
def test_an_xlights_tree_is_wired_as_it_says(attributes, rows):
    assert "".join(str(y // 500 + 1) for y in xlights(attributes)[:, 1]) == rows


def test_an_xlights_tree_may_be_half_round_flat_or_a_spiral():
    half = xlights('parm1="3" parm2="4" DisplayAs="Tree 180" Dir="R" TreeRotation="0"')
    assert turns_of(half)[::4] == pytest.approx([0.25, 0, -0.25])
    assert not len(xlights('parm1="3" parm2="4" DisplayAs="Tree Flat"'))
    spiral = turns_of(xlights('parm1="1" parm2="200" TreeSpiralRotations="5"'))
    assert spiral[-1] - spiral[0] == pytest.approx(5, abs=0.01)


@pytest.mark.parametrize(
    ("serpentine", "cells", "unused"), [(False, (0, 2, 4, 4, 5), 2), (True, (0, 2, 5, 4, 4), 4)]
)
def test_a_gap_file_leaves_out_missing_leds_and_counts_unused_ones(serpentine, cells, unused):
    keys = {"content": "[1, -1, 1,\n 0, 1, 1]", "width": 3, "serpentine": serpentine}
    grid = config_of({"map": keys}).strips[0].grid
    assert grid == Grid(width=3, height=2, cells=cells, unplaced=(unused,))


@pytest.mark.parametrize("first", [0, 1])
@pytest.mark.parametrize("position", [lambda x: [x, 0], lambda x: {"x": x, "y": 0}])
def test_json_keyed_by_led_number_is_in_the_order_of_the_numbers(first, position):
    content = json.dumps({str(first + n): position(n) for n in range(12)}, sort_keys=True)
    assert read_map(content).grid.cells == tuple(range(12))


def test_a_number_that_is_left_out_is_an_led_with_no_place():
    assert read_map('{"0": [0, 0], "1": [1, 0], "10": [2, 0]}').grid.unplaced == (*range(2, 10),)


MANY = range(129 * 128)
TOO_MANY = "16,512 LEDs are too many"
REFUSED = {
    "ledmap": (json.dumps({"width": 129, "height": 128, "map": [*MANY]}), None, TOO_MANY),
    "keyed": (json.dumps({n: [n, 0] for n in MANY}), None, TOO_MANY),
    "opc": (json.dumps([{"point": [n, 0, 0]} for n in MANY]), None, TOO_MANY),
    "custom": (f'<custommodel CustomModel="{str([*MANY, 16512])[1:-1]}"/>', None, TOO_MANY),
    "tree": ('<treemodel parm1="129" parm2="128"/>', None, TOO_MANY),
    "gaps": (str([1] * len(MANY)), 129, TOO_MANY),
    "tree with no length": ('<treemodel parm1="16"/>', None, "attribute parm2: it is missing"),
    "gaps with no width": ("[1, 1, 0, 1]", None, "give its width"),
    "gaps with a wrong width": ("[1, 1, 0, 1]", 3, "4 cells, which fill no rows of 3"),
    "gaps with a wrong entry": ("[1, 1, 0, 1, 1, 7]", 3, "entry 6: it is 7"),
    "keyed twice": ('{"1": [0, 0], "01": [1, 0]}', None, "names LED 1 again"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_names_the_true_cause(name):
    content, width, cause = REFUSED[name]
    with pytest.raises(FormatError, match=cause):
        read_map(content, None, width)
