import json
import re

import pytest

from edge_agent.app.options import load
from edge_agent.config.loader import load_config
from edge_agent.errors import ConfigError
from edge_agent.host.machine import Machine
from testbed.agent.app import MANIFEST
from testbed.emulated_pi import EmulatedPi

DESK = {"name": "Desk", "pixels": 8, "chip": "ws2812b"}
BOARD = {"name": "Roof", "pixels": 8, "host": "roof.test", "port": 4049, "hand_back": True}
CLOCKED = DESK | {"chip": "apa102", "clock_hz": 500_000, "full_level": True}


@pytest.fixture
def loaded(tmp_path):
    def loaded(file=None, model="pi4", **options):
        pi = EmulatedPi(tmp_path / "pi", model)
        (tmp_path / "options.json").write_text(json.dumps(MANIFEST["options"] | options))
        if file is not None:
            (tmp_path / "expert.yaml").write_text(file)
        return load(tmp_path, tmp_path / "expert.yaml", Machine(pi.root))

    return loaded


def test_the_defaults_need_nothing_typed_and_open_no_port(loaded, tmp_path):
    app = loaded()
    (strip,) = app.config.strips
    assert (app.config.id, app.config.state_dir, app.names_broker) == ("haos", tmp_path, False)
    assert (strip.gpio, strip.ddp, strip.relay, app.config.sound) == (10, None, None, None)


def test_options_give_a_board_a_clocked_chip_and_any_pin_of_a_pi_5(loaded):
    strips = [BOARD | {"gpio": "10"}, CLOCKED, DESK | {"name": "Shelf", "gpio": "18"}]
    roof, desk, shelf = loaded(model="pi5", strips=strips).config.strips
    assert (roof.output, roof.host, roof.port, roof.hand_back) == ("ddp", "roof.test", 4049, True)
    assert (desk.chip.clock_hz, desk.deep, shelf.gpio) == (500_000, False, 18)


def test_every_option_gives_what_its_key_in_a_config_file_gives(loaded, tmp_path):
    strip = DESK | {
        "gpio": "2",
        "order": "WCX",
        "max_current_ma": 900,
        "power_on": "off",
        "stream": "artnet",
    }
    strip |= {"universe": 0, "start_channel": 4, "relay": 17, "relay_active_low": True}
    strip |= {"allow_unsteady_clock": True}
    mqtt = {"host": "far", "port": 99, "username": "u", "password": "007", "tls": True}
    options = {"strips": [strip], "sound": "sync", "sound_delay": 0.1, "mqtt": mqtt, "id": "attic"}
    schema = MANIFEST["schema"]
    assert (options.keys(), mqtt.keys()) == (schema.keys(), schema["mqtt"].keys())
    assert {*strip, *BOARD, *CLOCKED} == schema["strips"][0].keys()
    (tmp_path / "same.yaml").write_text("""
        id: attic
        state_dir: .
        mqtt: {host: far, port: 99, username: u, password: 007, tls: true}
        sound: {sync: {}, delay: 0.1}
        strips:
        - {name: Desk, pixels: 8, chip: ws2812b, gpio: 2, max_current_ma: 900, power_on: off,
           order: WCX,
           artnet: {universe: 0, start_channel: 4}, relay: {gpio: 17, active_low: true},
           allow_unsteady_clock: true}
    """)
    app = loaded(**options)
    assert (app.config, app.names_broker) == (load_config(tmp_path / "same.yaml"), True)


def test_fields_that_a_form_left_blank_count_for_nothing(loaded):
    strip = DESK | {"stream": "none", "universe": 3, "relay_active_low": False, "relay": None}
    blank = loaded(strips=[strip], mqtt={"host": "", "tls": False}, id="", sound_delay=0)
    assert blank == loaded(strips=[DESK])


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"strips": []}, "option strips: has 0 entries"),
        ({"strips": [DESK, 5]}, "option strips[1]: expected keys"),
        ({"strips": [DESK | {"chip": "ws2812c"}]}, 'option strips[0].chip: unknown chip "ws2812c"'),
        ({"strips": [DESK | {"gpio": 18}]}, "option strips[0].gpio: the app drives strips by SPI"),
        (
            {"strips": [DESK | {"outputs": [{"pixels": 4}, {"pixels": 4, "gpio": 18}]}]},
            "option strips[0].outputs[1].gpio: the app drives strips by SPI",
        ),
        ({"strips": [DESK | {"gpio": "14"}], "model": "pi3"}, "option strips[0]: GPIO 14 has no"),
        ({"strips": [DESK, DESK | {"name": "B"}]}, "option strips[1]: GPIO 10 already drives"),
        ({"strips": [DESK | {"max_current_ma": 1}]}, "option strips[0].max_current_ma: is 1"),
        ({"strips": [DESK | {"relay": 40}]}, "option strips[0].relay: the header has no GPIO 40"),
        ({"strips": [DESK | {"stream": "dpp"}]}, 'option strips[0].stream: unknown stream "dpp"'),
        ({"strips": [DESK | {"stream": "e131", "universe": 0}]}, "option strips[0].universe: exp"),
        ({"strips": [DESK | {"stream": "ddp", "universe": 1}]}, "option strips[0].universe: the"),
        ({"sound": "sync", "sound_delay": 11}, "option sound_delay: expected a number"),
        ({"mqtt": {"username": "me"}}, 'option mqtt: the key "host" is missing'),
        ({"mqtt": {"host": "mqtt://far"}}, "option mqtt.host: expected only a host name"),
        ({"id": "a/b"}, 'option id: "a/b" may hold only'),
    ],
)
def test_an_error_names_the_option(loaded, options, error):
    with pytest.raises(ConfigError, match=re.escape(f"the app's {error}")):
        loaded(**options)


@pytest.mark.parametrize("content", ["", "[]", "{", "[" * 100_000])
def test_a_file_that_holds_no_options_is_named(tmp_path, content):
    (tmp_path / "options.json").write_text(content)
    with pytest.raises(ConfigError, match=r"options\.json: does not hold"):
        load(tmp_path, tmp_path / "expert.yaml", Machine(tmp_path))


def test_the_experts_keys_replace_options_and_the_other_options_stay(loaded):
    file = "mqtt: {discovery_prefix: mine}\nstrips: [{name: Own, pixels: 3, chip: sk6812}]"
    app = loaded(file, strips=[], sound="microphone")
    assert [strip.name for strip in app.config.strips] == ["Own"]
    assert (app.config.mqtt.discovery_prefix, app.names_broker) == ("mine", False)
    assert app.config.sound.device == "pulse"


@pytest.mark.parametrize(
    ("file", "options", "error"),
    [
        ("strips:\n- {name: A, pixels: 1, chip: sk6812,\n   gpio: 18}", {}, "yaml, line 3: strips"),
        ("\nstrip: []", {}, 'yaml, line 2: strip: unknown key "strip"'),
        ("- 1", {}, "yaml: expected keys"),
        ("remote_config: false", {"id": "a b"}, "the app's option id: "),
    ],
)
def test_an_error_goes_to_the_file_or_the_option_that_has_it(loaded, file, options, error):
    with pytest.raises(ConfigError, match=re.escape(error)):
        loaded(file, **options)
