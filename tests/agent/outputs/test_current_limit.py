"""The current of real chains, which keep a colour until it is sent anew, on an emulated Pi."""

import errno
from itertools import count

import pytest

from testbed.emulated_pi import EmulatedPi

WHITE = {"state": "ON", "brightness": 255, "color": "#ffffff"}
DESK = {"name": "Desk", "chip": "xl-5050", "pixels": 60, "supply": "Brick", "max_fps": 10}
SHELF = DESK | {"name": "Shelf", "gpio": 14}
BRICK = [{"name": "Brick", "max_current_ma": 2000}]


def drawn_ma(levels):
    """An XL-5050 draws 12 mA for a colour at full level, and 0.3 mA when dark."""
    return sum(levels) / 255 * 12 + len(levels) / 3 * 0.3


def last(pi, gpio):
    return b"".join(each.decode() for each in pi.transfers(gpio)[-1:])


@pytest.fixture
def pi(tmp_path):
    return EmulatedPi(tmp_path / "pi", "pi5", buses=(0, 5))


@pytest.fixture
def ask(probe):
    numbers = count()

    def ask(light, **keys):
        probe.wait_for_latest("pixelwire/pi/status", "online")
        token, verb = str(next(numbers)), "action" if "action" in keys else "set"
        probe.publish(f"pixelwire/pi/light/{light}/{verb}", keys | {"request": token})
        answer = probe.wait_for("pixelwire/pi/result", lambda each: each.json["request"] == token)
        assert answer.json["error"] is None

    return ask


@pytest.mark.parametrize(
    "longer",
    [
        {"action": "test_pattern", "pattern": "count"},
        {"action": "test_pattern", "pattern": "white"},
        {"action": "configure"},
    ],
)
def test_a_strip_that_grows_keeps_to_a_shared_supply_at_every_moment(pi, agent_on, ask, longer):
    agent = agent_on(pi, DESK, SHELF, supplies=BRICK)
    agent.start()
    ask("desk", **WHITE)
    agent.wait_until(lambda: drawn_ma(last(pi, 10)) > 1950, "white")
    ask("shelf", **longer, settings={"pixels": 600})
    agent.wait_until(lambda: len(last(pi, 14)) == 1800, "600 pixels")
    if "pattern" in longer:
        agent.wait_until(lambda: any(last(pi, 14)), "the pattern")
    grown = len(pi.transfers())
    ask("shelf", action="configure", settings={"pixels": 60})
    agent.wait_until(lambda: drawn_ma(last(pi, 10)) > 1950, "the whole supply again")
    showing = {}
    for number, transfer in enumerate(pi.transfers()):
        levels = transfer.decode()
        gone = number >= grown and not any(levels[180:])  # then those chips are said not to exist
        showing[transfer.gpio] = drawn_ma(levels[:180] if gone else levels)
        assert sum(showing.values()) <= 2000


def test_a_strip_stays_dark_and_short_until_its_neighbour_has_made_room(pi, agent_on, probe, ask):
    agent = agent_on(pi, DESK | {"gpio": 22}, SHELF, supplies=BRICK)
    agent.start()
    ask("shelf", state="ON", color="#ff0000", brightness=60, transition=0)
    ask("desk", **WHITE, transition=0)
    agent.wait_until(lambda: any(last(pi, 14)), "red")
    agent.wait_until(
        lambda: any(drawn_ma(each.on(22).decode()) > 1850 for each in pi.pio_transfers()[-1:]),
        "white",
    )
    pi.state.pio_errno = errno.EIO
    probe.wait_for_latest("pixelwire/pi/strip/desk/status", {"available": False})
    ask("shelf", action="configure", settings={"pixels": 600})
    status = probe.wait_for_latest("pixelwire/pi/strip/shelf/status", {"available": False})
    assert "no current left for 600 pixels" in status.json["error"]
    assert {len(each.decode()) for each in pi.transfers(14)} == {180}
    assert not any(last(pi, 14))
    pi.state.pio_errno = 0
    agent.wait_until(lambda: any(last(pi, 14)[180:]), "600 red pixels")
    probe.wait_for_latest(status.topic, {"available": True})


@pytest.mark.parametrize("end", ["kill", "failure"])
def test_no_led_past_the_end_stays_lit_when_a_longer_pattern_is_cut_off(
    pi, agent_on, probe, ask, end
):
    agent = agent_on(pi, {"name": "Desk", "chip": "xl-5050", "max_fps": 10})
    agent.start()
    ask("desk", action="test_pattern", pattern="red", settings={"pixels": 20})
    agent.wait_until(lambda: any(last(pi, 10)[24:]), "the pattern")
    note = agent.state_dir / "overhang-desk.json"
    assert note.read_text() == '{"version": 1, "chips": 20}'
    if end == "kill":
        agent.kill()
        agent.start()
    else:
        pi.state.spi_errno = errno.EIO
        probe.wait_for_latest("pixelwire/pi/strip/desk/status", {"available": False})
        ask("desk", action="test_pattern", pattern="off")
        pi.state.spi_errno = 0
    agent.wait_until(lambda: len(last(pi, 10)) == 24, "its own length")
    assert [data for each in pi.transfers() if len(data := each.decode()) == 60][-1][24:] == bytes(
        36
    )
    assert not note.exists()


@pytest.mark.parametrize("fault", ["clock", "transfers"])
def test_a_strip_that_cannot_send_takes_nothing_of_a_shared_supply(
    tmp_path, agent_on, probe, ask, fault
):
    pi = EmulatedPi(tmp_path / "pi", "pi4")
    if fault == "clock":
        pi.boot(200, 500)
    else:
        pi.state.spi_errno = errno.EIO
    shelf = SHELF | {"output": "simulator"}
    agent = agent_on(pi, DESK | {"power_on": "on"}, shelf, supplies=BRICK)
    agent.start()
    probe.wait_for_latest("pixelwire/pi/strip/desk/status", {"available": False})
    ask("shelf", **WHITE)
    agent.strip("Shelf").wait_for(lambda frame: drawn_ma(frame.data) > 1950)


def test_a_strip_that_fails_while_lit_keeps_what_it_goes_on_drawing(pi, agent_on, probe, ask):
    agent = agent_on(pi, DESK, SHELF | {"output": "simulator"}, supplies=BRICK)
    agent.start()
    ask("desk", **WHITE | {"color": "#ff0000"})
    agent.wait_until(lambda: any(last(pi, 10)), "red")
    pi.state.spi_errno = errno.EIO
    ask("desk", state="OFF")
    probe.wait_for_latest("pixelwire/pi/strip/desk/status", {"available": False})
    ask("shelf", **WHITE)
    shown = agent.strip("Shelf").wait_for(lambda frame: any(frame.data))
    assert 1950 < drawn_ma(shown.data) + drawn_ma(last(pi, 10)) <= 2000
    pi.state.spi_errno = 0
    agent.strip("Shelf").wait_for(lambda frame: drawn_ma(frame.data) > 1950)
