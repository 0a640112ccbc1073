import json

import pytest

from edge_agent.config.editable import EDITABLE, settings_of
from edge_agent.config.remote import configure, restore, stored_edits
from edge_agent.errors import CommandError
from testbed.core.rig import config_of

LEFT = {"name": "Left", "start": 0, "pixels": 10}
RIGHT = {"name": "Right", "start": 10, "pixels": 10}
SHELF = {"name": "Shelf", "pixels": 5}
PANEL = {"width": 4, "height": 2}
GUARDED = ["chip", "gpio", "output", "max_current_ma", "supply", "supplies", "relay", "capture"]
GUARDED += ["font_file", "ddp", "e131", "id", "voltage", "remote_config", "allow_unsteady_clock"]
GUARDED += ["artnet", "wled_udp"]
TREE = "x,y,z\n0,0,0\n2,1,0\n1,2,1\n"


class Agent:
    """Holds a file's config and the edits, as a running agent does."""

    def __init__(self, *others, top=None, **desk):
        self.stored = "{}"
        self.restart(*others, top=top, **desk)

    def restart(self, *others, top=None, **desk):
        self.file = config_of(desk, *others, **top or {})
        self._keep(restore(self.file, stored_edits(json.loads(self.stored))))

    def configure(self, strip="desk", /, **settings):
        self._keep(configure(self.file, self.now, strip, settings))
        assert restore(self.file, json.loads(self.stored)) == self.now

    def _keep(self, effective):
        self.now, self.stored = effective, json.dumps(effective.edits)
        self.desk = effective.config.strips[0]

    def segments(self):
        return [(each.id, each.name) for each in self.desk.segments]


def test_every_editable_key_gives_what_it_would_in_the_file():
    settings = {
        "name": "Tisch",
        "pixels": 41,
        "order": "bgr",
        "segments": [LEFT, RIGHT],
        "reverse": True,
        "mirror": True,
        "ring": True,
        "offset": 3,
        "skip": 1,
        "group": 2,
        "gamma": 1.8,
        "white_balance": "#ffe0c0",
        "white_kelvin": 3000,
        "transition": 2,
        "power_on": "off",
    }
    assert {*settings, "matrix", "map", "tree"} == set(EDITABLE) - {"warm_kelvin", "cold_kelvin"}
    agent = Agent(pixels=20)
    agent.configure(**settings)
    assert agent.desk == config_of({"id": "desk", **settings}).strips[0]
    assert sorted(agent.now.edited("desk")) == sorted(settings)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"gamma": 9}, "settings.gamma: expected a number from 1 to 4"),
        ({"segments": [LEFT, RIGHT | {"start": -1}]}, "settings.segments[1].start: expected"),
        ({"segments": [LEFT, RIGHT | {"start": 5}]}, 'settings.segments[1]: overlaps "Left"'),
        (
            {"segments": [LEFT, RIGHT | {"name": "left"}]},
            "settings.segments[1].name: this strip has",
        ),
        ({"segments": [RIGHT | {"id": "shelf"}]}, 'settings.segments[0]: has the id "shelf"'),
        ({"pixels": 5}, "settings.segments[0]: ends at pixel 9"),
        ({"pixels": 5000}, "settings.pixels: max_current_ma is 500, but 5000 pixels need"),
        ({"order": "RGBW"}, "settings.order: expected the letters"),
        ({"order": "WCX"}, "settings.order: expected the letters"),
        ({"skip": 20}, "settings.skip: leaves none"),
        ({"matrix": PANEL, "map": [[0, 0]]}, "settings.map: give matrix or map"),
        ({"map": "tree.csv"}, "settings.map.file: a path can be set only in the config file"),
        ({"map": {"file": "tree.csv"}}, "settings.map.file: a path can be set only"),
        ({"map": {"content": "<svg/>"}}, "settings.map: seems to be an SVG"),
        ({"map": {"up": "z"}}, "settings.map: give exactly one"),
        ({"gama": 2}, 'settings.gama: unknown key "gama"; did you mean "gamma"'),
        *(
            ({key: value}, f"settings.{key}: can be set only in the config file on the Pi")
            for key in GUARDED
            for value in (1, None)
        ),
    ],
)
def test_a_refusal_begins_with_the_key_and_changes_nothing(settings, message):
    agent = Agent(SHELF, pixels=20, segments=[LEFT], max_current_ma=500)
    with pytest.raises(CommandError) as error:
        agent.configure(name="Other", **settings)
    assert str(error.value).startswith(message)
    assert (agent.now.config, agent.now.edits) == (agent.file, {})


def test_a_shared_supply_must_carry_the_longer_strip():
    supplies = [{"name": "Box", "max_current_ma": 100}]
    desk = {"pixels": 5, "supply": "Box", "max_current_ma": 9000}
    agent = Agent(SHELF | {"supply": "Box"}, top={"supplies": supplies}, **desk)
    with pytest.raises(CommandError, match=r"^settings\.pixels: max_current_ma is 100, but 1005"):
        agent.configure(pixels=1000)


@pytest.mark.parametrize("lock", [{"top": {"remote_config": False}}, {"remote_config": False}])
def test_remote_config_false_refuses_all_and_suspends_earlier_edits(lock):
    agent = Agent(pixels=20)
    agent.configure(gamma=1)
    agent.restart(pixels=20, **lock)
    assert agent.desk.gamma == 2.2
    assert "remote_config: false" in agent.now.set_aside("desk")["gamma"]
    with pytest.raises(CommandError, match=r"^settings: .*remote_config: false"):
        agent.configure(gamma=None)
    agent.restart(pixels=20)
    assert agent.desk.gamma == 1


def test_the_latest_edit_wins_and_null_returns_to_the_file():
    agent = Agent(pixels=20, gamma=2)
    agent.configure(gamma=1, name="Tisch", reverse=True)
    agent.restart(pixels=30, gamma=3)
    assert (agent.desk.gamma, agent.desk.name, agent.desk.id) == (3, "Tisch", "desk")
    agent.restart(pixels=30, gamma=2)
    assert agent.desk.gamma == 2
    agent.configure(name=None)
    assert (agent.desk.name, agent.now.edited("desk")) == ("Desk", ["reverse"])


SIZES = [{"pixels": 20}, {"matrix": PANEL}, {"map": {"content": TREE, "up": "y"}}]


@pytest.mark.parametrize("in_file", SIZES)
def test_pixels_matrix_and_map_replace_one_another(in_file):
    agent = Agent(**in_file)
    for size in [
        {"matrix": PANEL | {"width": 3}},
        {"map": [[0, 0], [0, 1]]},
        {"pixels": 7},
        *SIZES,
    ]:
        agent.configure(**size)
        assert agent.desk == config_of(size).strips[0]
    agent.configure(**dict.fromkeys(in_file))
    assert (agent.now.config, agent.now.edits) == (agent.file, {})


def test_a_new_size_in_the_file_ends_an_edit_of_another_kind():
    agent = Agent(pixels=20)
    agent.configure(matrix=PANEL)
    agent.restart(pixels=30)
    assert (agent.desk.pixels, agent.desk.grid) == (30, None)


def test_the_length_of_a_matrix_follows_its_skip():
    agent = Agent(matrix=PANEL, pixels=8)
    agent.configure(skip=1)
    assert agent.desk.pixels == 9


def test_the_files_map_can_be_turned_until_that_file_changes(tmp_path):
    (path := tmp_path / "tree.csv").write_text(TREE)
    agent = Agent(map=str(path))
    path.unlink()
    agent.configure(map={"up": "y"})
    assert agent.desk.grid.cells == (6, 5, 1)
    path.write_text(TREE)
    agent.restart(map=str(path))
    assert agent.desk.grid.cells == (6, 5, 1)
    path.write_text("0,0\n1,0\n")
    agent.restart(map=str(path))
    assert agent.desk.grid.cells == (0, 1)


def test_segments_keep_their_ids_through_renames_and_moves():
    agent = Agent(pixels=40, segments=[LEFT, RIGHT])
    agent.configure(segments=[RIGHT | {"start": 30}, LEFT | {"name": "Door"}])
    assert agent.segments() == [("right", "Right"), ("left", "Door")]
    agent.configure(segments=[LEFT | {"name": "Gate", "pixels": 12}, LEFT | {"start": 15}])
    assert agent.segments() == [("left", "Gate"), ("left_2", "Left")]
    agent.configure(segments=[{"id": "left", "name": "Far", "start": 35, "pixels": 5}])
    assert agent.segments() == [("left", "Far")]


def test_an_edit_that_no_longer_fits_waits_aside_and_spares_the_others():
    agent = Agent(pixels=20)
    agent.configure(segments=[LEFT, RIGHT], name="Tisch")
    agent.restart(pixels=15)
    assert (agent.desk.name, agent.desk.segments) == ("Tisch", ())
    assert "ends at pixel 19" in agent.now.set_aside("desk")["segments"]
    agent.configure(gamma=1)
    assert list(agent.now.set_aside("desk")) == ["segments"]
    agent.configure(pixels=20)
    assert (len(agent.desk.segments), agent.now.set_aside("desk")) == (2, {})


def test_a_length_that_the_files_new_segments_overrun_is_set_aside():
    agent = Agent(pixels=20)
    agent.configure(pixels=12, gamma=1)
    agent.restart(pixels=20, segments=[RIGHT])
    assert (agent.desk.pixels, agent.desk.gamma) == (20, 1)
    agent.configure(segments=[RIGHT | {"name": "End"}])
    assert (agent.segments(), agent.desk.pixels) == ([("right", "End")], 20)


def test_a_segment_whose_id_the_file_now_uses_is_set_aside():
    agent = Agent(SHELF, pixels=20)
    agent.configure(segments=[LEFT])
    agent.configure("shelf", gamma=1)
    agent.restart(SHELF, {"name": "Left", "pixels": 1}, pixels=20)
    assert 'has the id "left"' in agent.now.set_aside("desk")["segments"]
    assert agent.now.config.strips[1].gamma == 1


def test_a_segment_moved_to_another_strip_survives_a_restart():
    shelf = SHELF | {"pixels": 20, "segments": [LEFT]}
    agent = Agent(shelf, pixels=20)
    agent.configure("shelf", segments=[])
    agent.configure(segments=[LEFT])
    agent.restart(shelf, pixels=20)
    assert agent.segments() == [("left", "Left")]


def test_edits_wait_for_a_strip_that_has_left_the_file():
    agent = Agent(SHELF, pixels=20)
    agent.configure("shelf", gamma=1)
    agent.restart(pixels=20)
    agent.restart(SHELF, pixels=20)
    assert agent.now.config.strips[1].gamma == 1


def test_a_stored_key_cannot_lift_the_current_limit():
    edits = {"max_current_ma": {"value": 9000, "file": None}, "gamma": {"value": 1, "file": None}}
    effective = restore(config_of({"pixels": 4}), {"desk": edits})
    assert (effective.config.strips[0].max_current_ma, effective.edited("desk")) == (
        2000,
        ["gamma"],
    )


@pytest.mark.parametrize(
    "keys",
    [
        {"pixels": 30, "segments": [LEFT], "skip": [0, "4-5"]},
        {"matrix": PANEL | {"panels": {"width": 2, "height": 2}}, "skip": 1},
        {"map": {"content": '{"map": [1, 0]}', "width": 1}, "pixels": 3},
    ],
)
def test_the_settings_for_a_form_are_plain_and_change_nothing_when_sent_back(keys):
    agent = Agent(**keys)
    agent.configure(**json.loads(json.dumps(settings_of(agent.desk))))
    assert (agent.now.config, agent.now.edits) == (agent.file, {})


def test_two_strips_may_each_have_a_left_but_one_may_not_have_two():
    agent = Agent(SHELF, pixels=30, segments=[LEFT])
    agent.configure("shelf", segments=[LEFT | {"pixels": 2}])
    assert [each.segments[0].id for each in agent.now.config.strips] == ["left", "left_2"]
    for twin in ({"name": "left"}, {"name": "Left", "id": "other"}):
        with pytest.raises(CommandError) as caught:
            agent.configure(segments=[LEFT | {"id": "left"}, RIGHT | twin])
        cause = caught.value.cause
        assert (cause.kind, cause.path) == ("taken", ("settings", "segments", 1, "name"))

    twins = [LEFT, RIGHT | {"name": "Left", "id": "other"}]
    Agent(pixels=30, segments=twins).configure(segments=[twins[0] | {"pixels": 5}, twins[1]])


def test_a_chain_may_pass_its_map_and_its_plain_length_is_remembered():
    agent = Agent(pixels=30)
    agent.configure(map={"content": TREE})
    assert (agent.desk.pixels, agent.desk.plain_pixels) == (3, 30)
    agent.configure(pixels=45)
    agent.configure(map={"content": TREE})
    agent.configure(map={}, pixels=5)
    assert agent.desk.grid.unplaced == (3, 4)
    agent.configure(matrix=PANEL)
    agent.restart(pixels=30)
    assert (agent.desk.pixels, agent.desk.plain_pixels) == (8, 45)
