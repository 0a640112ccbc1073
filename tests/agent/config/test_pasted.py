"""A config or a map that came by way of a web page or a spreadsheet."""

import pytest

from edge_agent.config.formats.shape import FormatError
from edge_agent.config.loader import load_config
from edge_agent.config.mapfile import read_shape
from edge_agent.errors import ConfigError

CLEAN = """\
mqtt:  # the broker
  host: broker.example
  username: pi
  password: two words
strips:
  - name: Desk
    pixels: 60
    chip: ws2812b
    segments:
      - {name: Left, start: 0, pixels: 30}
"""


@pytest.fixture
def load(tmp_path):
    def load(text):
        (tmp_path / "config.yaml").write_text(text)
        config = load_config(tmp_path / "config.yaml")
        return config.mqtt, [(s.name, s.pixels, s.segments) for s in config.strips]

    return load


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("  ", "\xa0 "),
        CLEAN.replace("  ", "\xa0\xa0"),
        CLEAN.replace("  ", "\u2002\u2002"),
        CLEAN.replace(" ", "\xa0"),
        f"```yaml\n{CLEAN}```\n",
        f"\n~~~\n{CLEAN}~~~ ".replace("  ", "\xa0 "),
    ],
)
def test_a_pasted_config_loads(load, text):
    assert load(text) == load(CLEAN)


def test_a_password_keeps_its_no_break_space(load):
    assert load(CLEAN.replace("two words", "two\xa0words"))[0].password == "two\xa0words"


def test_an_error_in_a_fence_names_the_line_of_the_file(load):
    with pytest.raises(ConfigError, match="line 8: "):
        load(f"```yaml\n{CLEAN}```".replace("60", "many"))


@pytest.mark.parametrize("units", [",mm,mm", "-,(cm),(cm)", "no.,[px],[px]", ",Inches,Inches"])
def test_a_row_of_units_under_the_header_is_no_pixel(units):
    points = read_shape(f"index,x,y\n{units}\n0,5,6\n1,7,8\n").points
    assert [each[:2] for each in points] == [(5, 6), (7, 8)]


@pytest.mark.parametrize("row", ["0,nan,nan", ",n/a,n/a", "0,-,-", ",mm,4"])
def test_a_first_pixel_that_went_wrong_is_not_taken_for_units(row):
    with pytest.raises(FormatError, match="line 2"):
        read_shape(f"index,x,y\n{row}\n1,5,6\n2,7,8\n")


def test_an_index_is_not_taken_for_a_missing_axis():
    with pytest.raises(FormatError, match="line 1: has only one of the columns x and y"):
        read_shape("index,x\n0,5\n1,7\n")
