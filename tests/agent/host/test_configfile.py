import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from edge_agent.errors import ConfigError
from edge_agent.host.configfile import TEMPLATE, with_values

CONFIG = """\
mqtt:
  host: old  # mine
  username: pi
  password: secret
strips:
  - name: Desk
    pixels: 60
    segments:
      - name: Left
        pixels: 30  # half

  # the shelf
  - {name: Shelf, pixels: 10}
"""


def test_a_value_changes_and_its_comment_stays():
    assert with_values(CONFIG, ("mqtt",), {"host": "new"}) == CONFIG.replace("old", "new")


def test_a_key_is_removed_with_its_line():
    changed = with_values(CONFIG, ("mqtt",), {"username": None, "password": None, "port": None})
    assert changed == CONFIG.replace("  username: pi\n  password: secret\n", "")


def test_a_new_key_follows_a_nested_block():
    changed = with_values(CONFIG, ("strips", 0), {"order": "RGB"})
    assert changed == CONFIG.replace("# half\n", "# half\n    order: RGB\n")


def test_a_strip_on_one_line_stays_on_one_line():
    changed = with_values(CONFIG, ("strips", 1), {"pixels": 12, "order": "RGB"})
    assert changed == CONFIG.replace("pixels: 10}", "pixels: 12, order: RGB}")


def test_an_edit_that_would_break_the_file_is_refused():
    shared = "strips:\n  - {name: A, pixels: &n 5}\n  - {name: B, pixels: *n}\n"
    with pytest.raises(ConfigError, match=r'"pixels".*by hand'):
        with_values(shared, ("strips", 0), {"pixels": 6})


@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(st.text(min_size=1, max_size=12) | st.sampled_from(["no", "a: b", " #x", "null"]))
def test_any_password_reads_back_as_typed(password):
    text = with_values(TEMPLATE, ("mqtt",), {"password": password})
    assert yaml.load(text, yaml.BaseLoader)["mqtt"]["password"] == password
