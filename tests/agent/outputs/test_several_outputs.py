"""One light over several outputs."""
# ruff: noqa: F811 - `ask` is a fixture

import errno
import time
from contextlib import closing
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from edge_agent.config import remote
from edge_agent.config.editable import settings_of
from edge_agent.errors import CommandError, ConfigError
from edge_agent.outputs import open_output
from edge_agent.outputs.fanout import Fanout
from edge_agent.outputs.patterns import patterns, within_limit
from edge_agent.render.supply import Supply
from edge_agent.runtime.meter import Meter, Tally
from testbed.core.rig import Rig, config_of
from testbed.emulated_pi import EmulatedPi
from testbed.wled import StandInWled
from tests.agent.outputs.test_current_limit import WHITE, ask, drawn_ma, last  # noqa: F401
from tests.agent.outputs.test_relay import assert_sent_only_with_power
from tests.agent.outputs.test_whole_agent import with_config_txt

BRICK = [{"name": "Brick", "max_current_ma": 2000}]


def wall(*outputs, supplies=BRICK, **keys):
    return config_of({"transition": 0, "outputs": outputs, **keys}, supplies=supplies)


def latched(strip, frame):
    """The bytes that the simulated chips of each output take from a frame."""
    opened = []

    def open_wire(wire):
        opened.append(open_output(wire, [strip]))
        return opened[-1]

    with closing(Fanout(strip, open_wire, lambda *_: None)) as fanout:
        fanout.show(frame)
        return [list(each.latched()) for each in opened]


def test_each_output_takes_the_next_run_in_its_own_way():
    (strip,) = wall(
        {"pixels": 2},
        {"pixels": 3, "reverse": True, "skip": 1, "order": "BGR"},
        {"pixels": 1, "chip": "sk6812-rgbw"},
        order="RGB",
        gamma=1,
    ).strips
    rig = Rig(strip)
    rig.act("paint", ranges=[{"start": n, "colors": [[n + 1, 10, 20]]} for n in range(5)])
    assert latched(strip, rig.renderer.frame(rig.now).pixels) == [
        [1, 10, 20, 2, 10, 20],
        [0, 0, 0, 20, 10, 4, 20, 10, 3],
        [10, 5, 20, 0],
    ]


def test_an_output_has_the_strips_keys_where_they_suit_it():
    (strip,) = wall(
        {"pixels": 4, "gpio": 10},
        {"pixels": 4, "host": "127.0.0.1", "skip": 0, "max_current_ma": 900},
        output="auto",
        order="BRG",
        skip=1,
        max_current_ma=500,
    ).strips
    found = [(w.place, w.order, w.max_current_ma, w.chain.pixels) for w in strip.wires]
    assert found == [("GPIO 10", "BRG", 500, 3), ("127.0.0.1", "RGB", 900, 4)]
    assert strip.chain.pixels == 7
    assert strip.max_current_ma == 1400  # the board's higher limit is not part of the strip's


def test_keys_for_boards_and_a_label_go_only_to_the_outputs_that_they_describe():
    label = {"chip": "ws2814a", "voltage": 24, "watts_per_meter": 12, "pixels_per_meter": 10}
    outputs = {"gpio": 10}, {"host": "127.0.0.1"}, {"gpio": 20, "chip": "sk6812-rgbw"}
    keys = {"output": "auto", "order": "WGRB", "hand_back": True} | label
    (strip,) = wall(*(each | {"pixels": 4} for each in outputs), **keys).strips
    found = [(w.order, w.hand_back, w.voltage, w.chip.ma_per_channel) for w in strip.wires]
    assert found == [("WGRB", False, 24, 12.35), ("RGBW", True, 24, 12.35), ("WGRB", False, 5, 20)]


@pytest.mark.parametrize(
    ("second", "keys", "message"),
    [
        ({}, {"pixels": 9}, r"\.pixels: is 9, but the outputs have 4 \+ 4 = 8 pixels"),
        ({}, {"matrix": {"width": 3, "height": 3}}, r"\.outputs: .* needs 9 pixels, but .* 4 \+ 4"),
        ({"gpio": 10}, {}, r'outputs\[1\]: GPIO 10 already drives "Desk, output 1"'),
        ({"gpio": 11}, {}, r"outputs\[1\]: GPIO 11 cannot be used beside"),
        ({"relay": 10}, {}, r"outputs\[1\]\.relay: GPIO 10 drives"),
        ({"skip": 4}, {}, r"outputs\[1\]\.skip: leaves none"),
        ({"max_current_ma": 1}, {}, r"outputs\[1\]\.max_current_ma: is 1, but 4 pixels need"),
        ({}, {"max_current_ma": 3}, r"\]\.max_current_ma: is 3, but 8 pixels need 4 mA"),
        ({"order": "WCX"}, {}, r"outputs\[1\]: its order WCX has no channel"),
        ({"gamma": 2}, {}, r"outputs\[1\]\.gamma: unknown key"),
        ({"pixels": 16_384, "max_current_ma": 1e6}, {}, r"\.outputs: .* the most is 16384"),
    ],
)
def test_a_config_error_names_the_output(second, keys, message):
    with pytest.raises(ConfigError, match=message):
        wall({"pixels": 4}, {"pixels": 4, "gpio": 20} | second, output="auto", **keys)


def test_home_assistant_changes_the_light_but_not_its_wires():
    config = wall({"pixels": 5, "skip": 1}, {"pixels": 4, "order": "RGB"})
    before = remote.restore(config, {})
    settings = settings_of(config.strips[0])
    assert remote.configure(config, before, "desk", settings).config.strips == config.strips
    changes = {"matrix": {"width": 4, "height": 2}, "gamma": 1}
    (strip,) = remote.configure(config, before, "desk", changes).config.strips
    assert (strip.grid.width, strip.gamma, strip.wires) == (4, 1, config.strips[0].wires)
    for key, value in ("pixels", 12), ("order", "BGR"), ("skip", 2):
        with pytest.raises(CommandError, match=f"settings.{key}: is set for each"):
            remote.configure(config, before, "desk", {key: value})


@pytest.mark.parametrize("settings", [{"pixels": 8}, {"tree": {"turns": 2}}])
def test_a_matrix_of_the_file_can_become_a_plain_strip_or_a_tree(settings):
    config = wall({"pixels": 4}, {"pixels": 4}, matrix={"width": 4, "height": 2})
    (strip,) = remote.configure(config, remote.restore(config, {}), "desk", settings).config.strips
    assert (bool(strip.grid), len(strip.points)) == (
        (True, 8) if "tree" in settings else (False, 0)
    )


@settings(max_examples=25, derandomize=True, deadline=None, database=None)
@given(
    limits=st.tuples(*[st.integers(100, 3000)] * 4),
    look=st.sampled_from([{"color": "#ffffff"}, {"color": "#ff2000"}, {"effect": "Comet"}]),
    brightness=st.integers(1, 255),
)
def test_every_limit_holds_and_dims_the_whole_light_alike(limits, look, brightness):
    config = wall(
        {"pixels": 40, "supply": "A", "max_current_ma": limits[0]},
        {"pixels": 20, "supply": "A", "chip": "ws2811c"},
        {"pixels": 30, "supply": "B", "max_current_ma": limits[1]},
        supplies=[{"name": n, "max_current_ma": limits[at]} for at, n in ((2, "A"), (3, "B"))],
    )
    (strip,) = config.strips
    supplies = [Supply(strip.wires[at].supply, config.strips) for at in (0, 2)]
    for supply in supplies:
        supply.add_strip("desk", lambda: None)
    rig = Rig(strip, supply=supplies)
    rig.set(state="ON", brightness=brightness, **look)
    film = rig.film(1, fps=5)
    for frame in (*film, within_limit(strip, np.full((90, 3), 255, np.uint8))):
        first, third = drawn_ma(frame[:40].ravel().tolist()), drawn_ma(frame[60:].ravel().tolist())
        second = int(frame[40:60].sum()) / 255 * 34 + 20 * 0.3
        assert (np.array([first, third, first + second, third]) <= np.add(limits, 1e-6)).all()
    if "color" in look:
        assert (film == film[0, 0]).all()
        assert film.any()


def test_power_counts_each_output_at_its_own_voltage():
    (strip,) = wall({"pixels": 10}, {"pixels": 10, "chip": "ws2815"}).strips
    rig, meter = Rig(strip), Meter(strip, 0, now=0)
    rig.set(**WHITE)
    meter.read(Tally(at=0).after(rig.renderer.frame(rig.now), 0), 1)
    assert meter.stats["current_ma"] == 363 + 471
    assert meter.stats["power_w"] == pytest.approx(0.363 * 5 + 0.471 * 12, abs=0.01)


def test_a_pattern_numbers_the_outputs_from_their_data_wires():
    (strip,) = wall({"pixels": 3}, {"pixels": 5, "reverse": True, "skip": 1}, order="RGB").strips
    green, dim, red = [0, 255, 0], [16] * 3, [255, 0, 0]
    pattern = next(each for each in patterns(strip) if each.name == "outputs")
    assert latched(strip, pattern.draw(1)) == [green + dim + red, [0] * 3 + green * 2 + dim + red]


def test_a_short_and_a_long_output_and_a_board_latch_the_same_frame(tmp_path, agent_on, probe, ask):
    pi = EmulatedPi(tmp_path / "pi", "pi5", buses=(0, 5))
    with StandInWled(10) as board:
        outputs = [{"pixels": 900}, {"pixels": 300, "gpio": 14}, {"pixels": 10, **board.keys}]
        outputs[:2] = [each | {"max_current_ma": 40_000} for each in outputs[:2]]
        keys = {"pixels": 1210, "chip": "xl-5050", "gamma": 1}
        agent = agent_on(pi, {"name": "Wall", "outputs": outputs, **keys})
        agent.start()
        ask("wall", state="ON", color="#ff0000", transition=1)
        agent.wait_until(lambda: (board.shown or [0])[0] == (255, 0, 0, 0), "red on the board")
        (info,) = probe.wait_for("pixelwire/pi/info").json["strips"]
        agent.stop()
        pairs = list(zip(pi.transfers(10), pi.transfers(14), strict=True))
        assert not any(last(pi, 10) + last(pi, 14))
        assert "Wall, output 3: 10 x" in agent.run_command("doctor").stdout
    assert info["max_current_ma"] is None  # a board has no limit, and JSON no infinity
    assert info["outputs"][1] == {"place": "GPIO 14", "pixels": 300}
    assert len(pairs) > 5
    for long, short in pairs[:: len(pairs) // 4]:
        assert abs(long.decode()[1] - short.decode()[1]) <= 1  # a fade is dithered
    apart_s = [a.time_s + a.duration_s - b.time_s - b.duration_s for a, b in pairs]
    assert abs(np.median(apart_s)) < 0.008  # starting together would leave 16 ms


@pytest.mark.parametrize(("model", "gpios"), [("pi5", (22, 23, 24)), ("pi4", (18, 13))])
def test_pins_that_share_a_peripheral_leave_in_one_transfer(tmp_path, agent_on, ask, model, gpios):
    pi = EmulatedPi(tmp_path / "pi", model)
    outputs = [{"pixels": 2, "gpio": gpio} for gpio in gpios]
    keys = {"pixels": 2 * len(gpios), "chip": "xl-5050"}
    agent = agent_on(pi, {"name": "Wall", "outputs": outputs, **keys})
    agent.start()

    def lit():
        if model == "pi5":
            sent = [[each.on(gpio) for gpio in gpios] for each in pi.pio_transfers()]
        else:
            sent = zip(*map(pi.transfers, gpios), strict=False)
        return [row for each in sent if any(row := [any(pin.decode()) for pin in each])]

    ask("wall", **WHITE)
    assert agent.wait_until(lit, "white")[0] == [True] * len(gpios)


def faults_of(probe):
    latest = probe.messages("pixelwire/pi/faults")[-1]
    return [each["message"] for each in latest.json["faults"]]


@pytest.mark.parametrize("limit", [{"supply": "Brick"}, {"max_current_ma": 2000}])
def test_an_output_that_fails_leaves_a_gap_and_a_fault_and_keeps_its_current(
    tmp_path, agent_on, probe, ask, limit
):
    pi = EmulatedPi(tmp_path / "pi", "pi5")
    outputs = [{"pixels": 60}, {"pixels": 60, "gpio": 22}]
    keys = {"pixels": 120, "chip": "xl-5050", "max_fps": 10} | limit
    agent = agent_on(pi, {"name": "Wall", "outputs": outputs, **keys}, supplies=BRICK)
    agent.start()

    faults = partial(faults_of, probe)
    ask("wall", **WHITE)
    agent.wait_until(lambda: drawn_ma(last(pi, 10)) > 950, "half the supply")
    assert "wall: its outputs may draw 2000 mA in all" in agent.log
    pi.state.pio_errno = errno.EIO
    (fault,) = agent.wait_until(faults, "a fault")
    assert fault.startswith("Wall, output 2 (GPIO 22): ")
    since = time.monotonic()
    agent.wait_until(lambda: pi.transfers(10)[-1].time_s > since + 0.1, "a later frame")
    assert 950 < drawn_ma(last(pi, 10)) <= 1001  # as before
    ask("wall", action="paint", clear=True, ranges=[{"pixels": 60, "colors": ["#ffffff"]}])
    agent.wait_until(lambda: pi.transfers(10)[-1].time_s > since + 0.5, "the rest to go on")
    assert 900 < drawn_ma(last(pi, 10)) < 1050  # the other half still shows white
    assert probe.messages("pixelwire/pi/strip/wall/status")[-1].json["available"]
    pi.state.pio_errno = 0
    agent.wait_until(lambda: not faults(), "the output to return")
    agent.wait_until(lambda: drawn_ma(last(pi, 10)) > 1900, "the whole supply")


def test_a_failed_output_counts_as_it_is_stuck_and_its_limit_holds_only_once_it_is_back(
    tmp_path, agent_on, probe, ask
):
    pi = EmulatedPi(tmp_path / "pi", "pi5")
    outputs = [{"pixels": 20}, {"pixels": 20, "gpio": 22, "max_current_ma": 200}]
    keys = {"pixels": 40, "chip": "xl-5050", "max_fps": 10, "transition": 0}
    agent = agent_on(pi, {"name": "Wall", "outputs": outputs, **keys})
    agent.start()
    agent.wait_until(pi.pio_transfers, "black")
    pi.state.pio_errno = errno.EIO
    agent.wait_until(lambda: probe.messages("pixelwire/pi/faults") and faults_of(probe), "a fault")
    ask("wall", **WHITE)
    agent.wait_until(lambda: set(last(pi, 10)) == {255}, "full white")
    probe.wait_for_latest("pixelwire/pi/strip/wall/stats", {"current_ma": 726 + 6})
    pi.state.pio_errno = 0

    def most_ma():
        return max(drawn_ma(each.on(22).decode()) for each in pi.pio_transfers())

    agent.wait_until(lambda: most_ma() > 190, "the output to return")
    assert most_ma() <= 200


def test_each_relay_follows_its_own_output_and_an_output_without_one_is_kept_dark(
    tmp_path, agent_on, ask
):
    pi = EmulatedPi(tmp_path / "pi", "pi5", buses=(0, 5))
    relay = {"gpio": 17, "on_delay": 0.1, "off_delay": 1}
    with StandInWled(4) as board:
        outputs = [{"relay": relay}, {"gpio": 14}, {"gpio": 22, "relay": relay | {"gpio": 27}}]
        outputs = [each | {"pixels": 4} for each in (*outputs, {"gpio": 23}, board.keys)]
        agent = agent_on(pi, {"name": "Wall", "chip": "xl-5050", "pixels": 20, "outputs": outputs})
        agent.start()
        agent.wait_until(lambda: board.shown and pi.transfers(14) and pi.pio_transfers(), "black")
        ask("wall", **WHITE)
        agent.wait_until(lambda: any(last(pi, 10)), "white")
        ask("wall", state="OFF")
        agent.wait_until(lambda: len(pi.levels(17)) == len(pi.levels(27)) == 3, "open relays")
        opened_at = pi.levels(17)[-1][0]
        agent.wait_until(lambda: board.shown_at[-1] > opened_at + 0.5, "the board to stay black")
        agent.stop()
    assert_sent_only_with_power(pi, 10)
    on, off = (time_s for time_s, _ in pi.levels(27)[1:])
    pulsed = [each.time_s for each in pi.pio_transfers() if 22 in each.sending]
    assert on + 0.1 <= min(pulsed) < max(pulsed) < off


def test_a_relay_that_fails_is_a_gap_for_both_pwm_pins_and_no_other(tmp_path, agent_on, probe):
    pi = EmulatedPi(tmp_path / "pi", "pi4")
    away = (chip := pi.root / "dev/gpiochip0").rename(pi.root / "away")
    outputs = [{"pixels": 2}, {"pixels": 2, "gpio": 18, "relay": 17}, {"pixels": 4, "gpio": 13}]
    agent = agent_on(pi, {"name": "Wall", "chip": "ws2812b", "outputs": outputs, "power_on": "on"})
    agent.start()
    probe.wait_for("pixelwire/pi/faults", lambda each: each.text.count("gpiochip") == 2)
    assert any(last(pi, 10))
    away.rename(chip)
    agent.wait_until(lambda: any(last(pi, 18)) and any(last(pi, 13)), "light")
    agent.stop()
    assert_sent_only_with_power(pi, 18, 13)


def test_an_unsteady_clock_costs_one_output_its_data_its_power_and_its_share(
    tmp_path, agent_on, probe, ask
):
    pi = EmulatedPi(tmp_path / "pi", "pi4", buses=(0, 5))
    pi.boot(200, 500)
    clocked = {"pixels": 60, "gpio": 14, "chip": {"like": "ws2801", "ma_per_channel": 12}}
    outputs = [{"pixels": 60, "relay": 17}, clocked | {"relay": 22}]
    keys = {"pixels": 120, "chip": "xl-5050", "max_current_ma": 2000}
    agent = agent_on(pi, {"name": "Wall", "outputs": outputs, **keys})
    agent.start()
    ask("wall", **WHITE)
    agent.wait_until(lambda: any(sum(t.data) / 255 * 12 > 1900 for t in pi.transfers(14)), "light")
    (fault,) = agent.wait_until(partial(faults_of, probe), "a fault")
    assert fault.startswith("Wall, output 1 (GPIO 10): nothing is sent, because")
    agent.stop()
    said = agent.run_command("test", "--pattern=red", "--seconds=0").stdout
    assert "Warning: Wall, output 1: nothing is sent" in said
    assert pi.transfers(10) == []
    assert not any(level for _, level in pi.levels(17))


def test_a_light_whose_outputs_all_wait_for_the_clock_says_so_and_starts_when_it_can(
    tmp_path, agent_on, probe
):
    pi = EmulatedPi(tmp_path / "pi", "pi4", buses=(0, 5))
    with_config_txt(pi, "core_freq=500\ncore_freq_min=500\n")
    (pi.root / "proc/stat").write_text("btime 1000\n")
    outputs = [{"pixels": 4}, {"pixels": 4, "gpio": 14}]
    keys = {"chip": "xl-5050", "power_on": "on", "relay": 17}
    agent = agent_on(pi, {"name": "Wall", "outputs": outputs, **keys})
    agent.start()
    status = probe.wait_for_latest("pixelwire/pi/strip/wall/status", {"available": False})
    assert "may have changed since the boot" in status.json["error"]
    assert (pi.transfers(), pi.levels(17)) == ([], [])
    (pi.root / "proc/stat").write_text(f"btime {time.time() + 60:.0f}\n")
    agent.wait_until(lambda: any(last(pi, 10)) and any(last(pi, 14)), "light")
    probe.wait_for_latest(status.topic, {"available": True})


def test_doctor_and_test_tell_of_each_output(tmp_path, agent_on):
    pi = EmulatedPi(tmp_path / "pi", "pi5")  # the bus of GPIO 14 is off
    outputs = [{"pixels": 4}, {"pixels": 4, "gpio": 14}]
    agent = agent_on(pi, {"name": "Wall", "chip": "xl-5050", "outputs": outputs})
    first, second = agent.run_command("doctor").stdout.split("Wall, output 2: 4 x xl-5050")
    assert "Wall, output 1: 4 x xl-5050" in first
    assert "GPIO 14" in second
    assert "at most 291 mA, within the limit of 4000" in second.split("Wall, all outputs")[1]
    said = agent.run_command("test", "--pattern=outputs", "--seconds=0").stdout
    assert "Warning: Wall, output 2" in said
    assert pi.transfers(10)[-2].decode()[:3] == b"\xff\0\0"
