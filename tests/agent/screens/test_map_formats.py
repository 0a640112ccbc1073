"""The maps of other programs. The samples are written here, from each format's description."""

import json
import math
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from edge_agent.config.formats.shape import FormatError
from edge_agent.config.mapfile import read_points
from edge_agent.config.maps import read_map
from edge_agent.errors import ConfigError
from edge_agent.model.grid import Grid
from testbed.core.rig import Rig, config_of

# 0 1 2
# 4 . 3
HOOK = Grid(width=3, height=2, cells=(0, 1, 2, 5, 3))
STANDING = [(0, 7, 1), (1, 8, 1), (2, 9, 1), (2, 7, 0), (0, 8, 0)]  # the hook, with z up


def model(attributes):
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<custommodel \n{attributes} >\n</custommodel>'


def table(points, header=""):
    return header + "".join(",".join(map(str, each)) + "\n" for each in points)


HOOKS = {
    "ledmap": '{"n": "Hook", "width": 3, "height": 2, "map": [0, 1, 2,\n 4, -1, 3]}',
    "ledmap with a height alone": '{"height": 2, "map": [0, 1, 2, 4, 65535, 3]} // hook',
    "xlights": model('name="R&B" CustomModel=",,,;,1, 2,3;,5,,4"'),
    "xlights layers": model('CustomModel="1,,3;,,|,2,;5,,4"'),
    "xlights compressed": model(
        'CustomModel="1,2,3,4,5" CustomModelCompressed="5,4,2;1,3,2;2,3,3;3,3,4,1;4,4,4;"'
    ),
    "xlights in a list": '<models><model DisplayAs="Custom" CustomModel="1,2,3;5,,4"/></models>',
    "gift": "\ufeff" + table(STANDING).replace("\n", "\r\n"),
    "gift with a header": table([(n, *p) for n, p in enumerate(STANDING)], "index,x,y,z\n"),
    "coords": "".join(f"{list(each)}\n" for each in STANDING),
    "coords under a title": "My tree\n" + "".join(f"{each},\n\n" for each in STANDING),
    "marimapper 2d": "index,u,v\n0,0.1,0.5\n1,0.2,0.5\n2,0.3,0.5\n3,0.3,0.6\n4,0.1,0.6\n",
    "marimapper 3d": table(
        [(n, x, z, y, 0, 0, 1, 0.1) for n, (x, y, z) in enumerate(STANDING)],
        "index,x,y,z,xn,yn,zn,error\n",
    ),
    "opc": json.dumps([{"point": each, "size": 1} for each in STANDING]),
    "opc out of order": '[{"index": 3, "point": [2, 0, 0]}, {"line": [[-1, 0, 0], [1, 0, 0]]},'
    '{"index": 0, "point": [0, 0, 1]}, {"point": [1, 0, 1]}, {"point": [2, 0, 1]}]',
    "opc on a side wall": json.dumps([{"point": [5, x, z]} for x, _, z in STANDING]),
    "opc on the floor": json.dumps([{"point": [x, z, 0]} for x, _, z in STANDING]),
    "pixelblaze": "[ /* top */ [0,0], [1,0], [2,0], // bottom\n [2,1], [0,1],\n]",
    "pixelblaze 3d": json.dumps(STANDING),
}


def strip_with(map_key, **keys):
    return config_of({"map": map_key, **keys}).strips[0]


@pytest.mark.parametrize("name", HOOKS)
def test_each_format_gives_the_same_hook_from_a_file_or_as_content(name, tmp_path):
    (path := tmp_path / "shape").write_bytes(HOOKS[name].encode())
    assert strip_with(str(path)).grid == strip_with({"content": HOOKS[name]}).grid == HOOK
    assert len(read_points(path, 5)) == 5


def test_points_may_stand_in_the_config():
    points = [[0, 0], [1, 0], [2, 0], [2, 1], [0, 1]]
    assert strip_with(points).grid == strip_with({"points": points}).grid == HOOK


def test_a_ledmap_without_a_size_is_a_row_until_it_is_given_a_width():
    content = '{"map": [0, 1, 2, 4, -1, 3]}'
    row = strip_with({"content": content})
    assert row.grid == Grid(width=6, height=1, cells=(0, 1, 2, 5, 3))
    assert "(map.width)" in row.map_note
    assert strip_with({"content": content, "width": 3}).grid == HOOK


def test_a_node_in_several_cells_takes_the_middle_one():
    assert read_map(model('CustomModel="1,2,2,2,3"')).grid.cells == (0, 2, 4)


def cone(order):
    """A spiral of 300 LEDs from the foot to the tip, with its height on the axis named h."""
    turns = [(step * 0.3, 1 - step / 300) for step in range(300)]
    axes = [{"a": r * math.cos(a), "b": r * math.sin(a), "h": 3 * (1 - r)} for a, r in turns]
    return [[round(each[axis], 4) for axis in order] for each in axes]


@pytest.mark.parametrize(
    ("content", "up"),
    [
        (table(cone("abh"), "x,y,z\n"), None),
        (table(cone("abh")), None),
        (json.dumps(cone("abh")), None),
        (table([(a, b, h / 3) for a, b, h in cone("abh")], "x,y,z\n"), None),
        (json.dumps(cone("ahb")), "y"),
        (table(cone("hab")), "x"),
        (table([(a, b, -h) for a, b, h in cone("abh")]), "-z"),
    ],
    ids=["header", "gift", "pixelblaze", "squat", "y", "x", "-z"],
)
def test_a_tree_stands_on_its_foot(content, up):
    found = read_map(content, up)
    rows = [cell // found.grid.width for cell in found.grid.cells]
    assert rows == sorted(rows, reverse=True)
    assert (rows[0], rows[-1]) == (found.grid.height - 1, 0)
    assert found.grid.height > 8
    assert ("assuming that z is up" in found.note) == (up is None)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_bare_table_of_a_tree_that_stands_along_y_is_not_seen_from_above(sign):
    found = read_map(table([(a, sign * h, b) for a, b, h in cone("abh")]), None)
    rows = [cell // found.grid.width for cell in found.grid.cells]
    assert rows == sorted(rows, reverse=True)
    assert rows[0] > 8


COLUMN = [
    (round(5 * math.cos(a), 2), y, round(5 * math.sin(a), 2)) for y in range(8) for a in range(30)
]


@pytest.mark.parametrize(
    "points",
    [
        [(x, y, (x + y) % 2) for y in range(8) for x in range(8)],
        [(x, y, z) for z in range(3) for y in range(8) for x in range(32)],
        [(a, -h, b) for a, b, h in cone("abh")],
        COLUMN,
    ],
    ids=["relief", "layers", "tree along y", "column along y"],
)
def test_a_shape_whose_front_is_x_and_y_is_laid_out_as_if_flat(points):
    flat = read_map(table([each[:2] for each in points], "x,y\n"))
    assert read_map(table(points, "x,y,z\n")).grid == flat.grid


def test_a_column_along_z_is_not_seen_as_a_ring():
    standing = read_map(table([(x, z, -y) for x, y, z in COLUMN], "x,y,z\n"))
    assert standing.grid == read_map(table([each[:2] for each in COLUMN], "x,y\n")).grid


@pytest.mark.parametrize(
    ("up", "width", "cells"),
    [("y", 3, (3, 4, 5, 2, 0)), ("x", 2, (4, 2, 0, 1, 5)), ("-x", 2, (1, 3, 5, 4, 0))],
)
def test_up_flips_or_turns_a_flat_map(up, width, cells):
    grid = strip_with({"content": HOOKS["ledmap"], "up": up}).grid
    assert (grid.width, grid.cells) == (width, cells)


@pytest.mark.parametrize("up", ["x", "-x"])
def test_a_scan_that_lies_on_its_side_is_stood_up_and_not_mirrored(up):
    assert read_map(HOOKS["marimapper 3d"], up).grid == read_map(HOOKS["ledmap"], up).grid


@pytest.mark.parametrize(
    "content",
    [
        '{"width": 2, "map": [0, 2, 3, 4]}',
        model('CustomModel="1,3;4,5"'),
        model('CustomModelCompressed="1,0,0;2,-1,-1;3,0,1;4,1,0;5,1,1"'),
        "index,u,v\n0,0,0\n2,0.5,0\n4,0.5,0.5\n3,0,0.5\n",
        "[[0, 0], null, [1, 0], [0, 1], [1, 1]]",
        '[{"point":[0,0,1]}, null, {"point":[1,0,1]}, {"point":[0,0,0]}, {"point":[1,0,0]}]',
    ],
)
def test_an_led_with_no_place_stays_in_the_chain(content):
    assert read_map(content).grid == Grid(width=2, height=2, cells=(0, 1, 1, 2, 3), unplaced=(1,))


def test_leds_with_no_place_are_dark_only_in_2d():
    rig = Rig.of(map={"content": '{"width": 2, "map": [0, 2, 3, 4]}'}, pixels=6)
    for effect, dark in (("off", []), ("Rainbow", []), ("Plasma", [1, 5])):
        rig.set(state="ON", brightness=255, effect=effect)
        assert [led for led, color in enumerate(rig.colors()) if not any(color)] == dark


def test_a_sheet_over_the_cell_limit_is_scaled_down_in_proportion():
    edge = [(0, x) for x in range(600)] + [(y, 599) for y in range(1, 300)]
    nodes = ";".join(f"{node},{y},{x}" for node, (y, x) in enumerate(edge, 1))
    found = read_map(model(f'CustomModelCompressed="{nodes}"'))
    grid = found.grid
    assert 14_000 < grid.width * grid.height <= 16_384
    assert grid.width / grid.height == pytest.approx(2, abs=0.05)
    assert grid.cells[::599] == (0, grid.width - 1)
    assert grid.cells[-1] == grid.width * grid.height - 1
    assert "scaled down" in found.note


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("function (pixelCount) {\n  return [[0, 0]]\n}", "seems to be JavaScript"),
        ('<starmodel name="A" parm1="16"/>', "an xLights starmodel; in xLights, export"),
        ('<xrgb><model CustomModel="1"/><model CustomModel="1"/></xrgb>', "whole xLights layout"),
        ("<!DOCTYPE html>\n<html><body>a</body></html>", "a web page; download the raw"),
        ('<svg xmlns="http://www.w3.org/2000/svg"/>', "an SVG drawing; give a WLED ledmap"),
        ('{"palette": [0, "ff0000", 255, "0000ff"]}', "a WLED palette; list it under palettes"),
        ('{"1": {"on": true, "seg": [{"id": 0}]}}', "WLED's presets"),
        ("[1, 1, -1, 0, 1, 1]", "a WLED gap file"),
        ("FRAME_ID,R_0,G_0,B_0\n0,255,0,0\n", "a GIFT animation"),
        ("GIMP Palette\nName: Reds\n255 0 0\n200 9 9\n100 0 5\n", "a paint program's palette"),
        ("Dear all,\nthe tree is up.\n", "seems to be plain text; a map is a WLED ledmap"),
        ('{"name": "a"}', "seems to be JSON of another kind"),
        (b"\x89PNG\r\n\x1a\n", "seems to be a PNG picture"),
        (b"PK\x03\x04\x14", "a spreadsheet's own file"),
        (
            '<!DOCTYPE a [<!ENTITY b "1,2">]><custommodel CustomModel="&b;"/>',
            "XML entities are not expanded",
        ),
        (model('CustomModel="&b;"'), "line 2: is not valid XML (undefined entity)"),
        (model('CustomModel="1,2;3,x"'), 'row 2, column 2: the node is "x"'),
        (model('CustomModel=",;,"'), "has no coordinates"),
        (model('CustomModelCompressed="1,2"'), "entry 1: expected a node, a row and a column"),
        (model('CustomModelCompressed="99999999,0,0"'), "from 0 to 16,384"),
        ('{"map": [0, 1.5]}', "entry 2: the LED is 1.5"),
        ('{"map": [0, 20000]}', "entry 2: the LED is 20000"),
        ('{"map": [0], "width": -3}', 'key "width"'),
        ("index,u,v\n0,0,0\n0,1,1\n", "line 3: LED 0 is also on line 2"),
        ("[1, 2, 3]\n[4, 5, 6]\n[7, 8]\n[1, 1, 1]", "line 3: expected three numbers"),
        (table([*STANDING, (1, 8, "n/a")], "x,y,z\n"), "line 7: z is missing or no number"),
        ('[{"point": [1, 2]}]', "entry 1: expected x, y and z"),
    ],
)
def test_a_refusal_names_what_the_file_is_or_where_it_is_wrong(content, message, tmp_path):
    (path := tmp_path / "shape").write_bytes(
        content.encode() if isinstance(content, str) else content
    )
    with pytest.raises(ConfigError, match=r"strips\[0\]\.map: .*shape") as error:
        strip_with(str(path))
    assert message in str(error.value)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"map": {"content": "1,1\n" * 300_000}}, "larger than 1 MiB"),
        ({"map": {"content": "1,1", "up": "top"}}, r"map\.up: expected x, y, z"),
        ({"map": {"content": "1,1", "width": 2}}, "sets its own width"),
        ({"map": {"up": "z"}}, "exactly one of the keys file, content and points"),
        ({"map": {"content": HOOKS["ledmap"]}, "pixels": 4}, "is 4, but the layout has 5"),
    ],
)
def test_bad_keys_of_a_map_are_refused(keys, message):
    with pytest.raises(ConfigError, match=message):
        config_of(keys)


@settings(derandomize=True, database=None, deadline=None, max_examples=300)
@given(
    st.sampled_from(list(HOOKS.values())),
    st.integers(0, 150),
    st.integers(0, 6),
    st.text('019-.,;|"[]{}<>\n', max_size=4) | st.sampled_from(["null", "[]", "1e9", "NaN"]),
)
def test_a_damaged_map_gives_a_sound_grid_or_a_refusal(content, at, cut, extra):
    at %= len(content)
    with suppress(FormatError):
        grid = read_map(content[:at] + extra + content[at + cut :]).grid
        assert 0 <= min(grid.cells) <= max(grid.cells) < grid.width * grid.height <= 16_384
