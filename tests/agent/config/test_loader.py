import codecs
import subprocess
import sys

import pytest

from edge_agent.config.loader import load_config
from edge_agent.config.names import slug
from edge_agent.errors import ConfigError

CLEAN = """\
mqtt:
  host: broker.example
  username: pi
  password: "0123"
strips:
  - name: Küche
    pixels: 60
    chip: ws2812b
    gpio: 18
    power_on: "off"
"""


@pytest.fixture
def load(tmp_path):
    def load(content):
        path = tmp_path / "config.yaml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_config(path)

    return load


def test_defaults(load):
    config = load("mqtt: {host: a}\nstrips: [{name: Desk, pixels: 60, chip: xl-5050}]")
    (strip,) = config.strips
    assert (config.id, config.mqtt.port, config.mqtt.tls) == (None, 1883, None)
    assert (strip.id, strip.gpio, strip.output, strip.order) == ("desk", 10, "auto", "GRB")
    assert (strip.gamma, strip.max_current_ma, strip.transition_s) == (2.2, 2000, 0.4)
    assert (strip.ddp, strip.e131) == (None, None)


@pytest.mark.parametrize(
    "content",
    [
        codecs.BOM_UTF8 + CLEAN.encode(),
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-le"),
        CLEAN.encode("utf-16-be"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("ws2812b", "WS2812B"),
        CLEAN.replace("gpio: 18", "gpio: GPIO18"),
        CLEAN.replace('"', ""),
        CLEAN.replace("60", '"60"'),
        CLEAN.replace("ü", "u\u0308"),
        CLEAN.replace("    gpio: 18", "    <<: {gpio: 18, pixels: 1}"),
        "---\n" + CLEAN.rstrip(),
    ],
    ids=range(13),
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(load, content):
    config = load(content)
    assert config == load(CLEAN)
    strip = config.strips[0]
    assert (config.mqtt.password, strip.power_on, strip.name) == ("0123", "off", "Küche")


SEGMENTS = "    segments:\n      - {name: A, start: 0, pixels: 30}\n"
BOMB = "a0: &a0 [x, x, x, x]\n" + "".join(
    f"a{n}: &a{n} [{f'*a{n - 1}, ' * 9}]\n" for n in range(1, 12)
)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "config.yaml: is empty"),
        (CLEAN.encode("cp1252"), "line 6: is not UTF-8 text; save it as UTF-8"),
        (CLEAN.replace("  host", "\thost"), "line 2: has a tab"),
        (CLEAN.replace("pixels: 60", "pixels:60"), "line 7: is not valid YAML"),
        (CLEAN.replace("pixels: 60", "pixels: 6\x070"), "line 7: holds a control character"),
        (CLEAN + "    pixels: 30\n", 'line 11: the key "pixels" is also on line 7'),
        (CLEAN.replace("pixels", "pixles"), r'line 7: strips\[0\].pixles: .*did you mean "pixels"'),
        (CLEAN.replace("ws2812b", "ws2812c"), r'line 8: strips\[0\].chip: .*mean "ws2812b"'),
        (CLEAN.replace("    pixels: 60\n", ""), r'line 6: strips\[0\]: the key "pixels" is miss'),
        (CLEAN.replace("60", "0"), "line 7: .*from 1 to 16384"),
        (CLEAN.replace("60", "1.5"), "expected a whole number"),
        (CLEAN.replace("60", "9000"), r"line 6: strips\[0\].max_current_ma: is 2000, but 9000"),
        (CLEAN.replace('"0123"', "#0123"), "line 4: mqtt.password: has no value.*needs quotes"),
        (CLEAN.replace('"0123"', "!secret mqtt"), "line 4: tags such as !secret"),
        (CLEAN.replace("  username: pi\n", ""), "a password needs a username"),
        (CLEAN + "    order: RGBW\n", "line 11: .*the letters GRB in any order"),
        (CLEAN + "    supply: brick\n", 'line 11: .*unknown supply "brick"'),
        (CLEAN + "    map: none.csv\n", "line 11: .*cannot read .*none.csv"),
        (CLEAN + "    matrix: {width: 8, height: 8}\n", "line 7: .*the layout has 64"),
        (CLEAN + SEGMENTS.replace("30", "61"), "line 12: .*ends at pixel 60"),
        (CLEAN + SEGMENTS + "      - {name: B, start: 29, pixels: 2}", "line 13: .*at 30 or later"),
        (CLEAN + SEGMENTS.replace("A", "kuche"), 'line 12: .*has the id "kuche", as "Küche"'),
        (CLEAN + "  - {name: B, pixels: 1, chip: ws2812b, gpio: 18}", r"line 11: strips\[1\].*18"),
        (CLEAN + "id: a/b\n", 'line 11: id: .*try "a_b"'),
        (CLEAN + "palettes: [{name: default, colors: ['#ff0000']}]", "is taken"),
        (CLEAN.replace("pixels: ", '"pixels":\xa0'), "line 7: has a no-break space"),
        (BOMB, "expands to over"),
        ("[" * 5000, "nested too deeply"),
        ("#" * 2**20 + "\n", "larger than 1 MiB"),
    ],
    ids=lambda value: repr(value)[-24:],
)
def test_a_broken_config_names_the_place_and_the_remedy(load, content, message):
    with pytest.raises(ConfigError, match=message):
        load(content)


@pytest.mark.parametrize(
    "mqtt",
    [
        "{host: 'mqtt://pi:hunter2@a'}",
        "mqtt://pi:hunter2@a",
        "{host: a, password:hunter2}",
        "\n  host: a\n  password: *hunter2",
        "\n  host: a\n  password: !hunter2",
        "\n  host: a\n  password: [hunter2]",
        "\n  host: a\n  password: 'hunter2",
        "\n  host: a\n    password:hunter2",
        "\n  host: a\n  username: pi\n    password:hunter2\n  port: x",
        "{host: a, password: *hunter2}",
    ],
)
def test_no_error_shows_the_password(load, mqtt):
    with pytest.raises(ConfigError) as caught:
        load(f"strips: []\nmqtt: {mqtt}\n")
    assert "hunter2" not in str(caught.value)


def test_paths_are_relative_to_the_file_and_a_password_file_loses_its_newline(load, tmp_path):
    (tmp_path / "secret").write_text(" two words \r\n")
    config = load(CLEAN.replace('password: "0123"', "password_file: secret") + "state_dir: state")
    assert (config.mqtt.password, config.state_dir) == (" two words ", tmp_path / "state")
    assert "two words" not in repr(config)


def test_a_missing_file_points_to_setup(tmp_path):
    with pytest.raises(ConfigError, match=r"none\.yaml: there is no such file.*pixelwire setup"):
        load_config(tmp_path / "none.yaml")


def test_tls_changes_the_default_port(load):
    assert load(CLEAN.replace("username", "tls: yes\n  username")).mqtt.port == 8883


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Desk", "desk"),
        ("Küche / Straße #2", "kuche_strasse_2"),
        ("../{{ x }}+<b>", "x_b"),
    ],
)
def test_ids_are_safe_in_topics(name, expected):
    assert slug(name) == expected


def test_names_in_other_scripts_get_ids_that_differ():
    assert len({slug(name) for name in ("厨房", "书房", "厨房 1", "书房 1")}) == 4


def test_the_command_reports_a_broken_config_without_a_traceback(tmp_path):
    path = tmp_path / "config.yaml"
    path.write_text(CLEAN.replace("ws2812b", "ws2812c"))
    command = [sys.executable, "-m", "edge_agent", "run", "--config", path]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 1
    assert result.stderr.startswith(f"Error: {path}, line 8: strips[0].chip: unknown chip")
    assert result.stderr.count("\n") == 1
