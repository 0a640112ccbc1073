import errno

import pytest

from testbed.emulated_pi import EmulatedPi

ERROR, STATE = "pixelwire/study/error", "pixelwire/study/light/desk/state"


def test_a_failed_output_takes_only_its_own_strip_and_is_tried_again(start, probe, ask, tmp_path):
    pi = EmulatedPi(tmp_path / "pi")
    agent = start({"output": "spi"}, {"name": "Shelf"}, env=pi.env)
    pi.state.spi_errno = errno.EIO
    status = probe.wait_for_latest("pixelwire/study/strip/desk/status", {"available": False})
    assert "Input/output error" in status.json["error"]
    ask(state="ON", color="#ff0000")
    ask("shelf", state="ON", color="#0000ff")
    agent.strip("Shelf").wait_for("00 00 FF")
    assert all(each.json["available"] for each in probe.messages("pixelwire/+/strip/shelf/status"))
    pi.state.spi_errno = 0
    probe.wait_for_latest("pixelwire/study/strip/desk/status", {"available": True})
    assert pi.transfers()[-1].decode() == bytes.fromhex("00FF00" * 4)
    assert agent.log.count("the output failed") == 1


def test_with_no_hardware_auto_is_an_error_that_says_what_to_do(make_agent, broker):
    result = make_agent(broker, {"output": "auto"}).run_command("run")
    assert result.returncode == 1
    assert "output: simulator" in result.stderr
    assert "Traceback" not in result.stderr


EFFECT = """
import numpy as np
from edge_agent.render.effects import effect

@effect({name!r})
def mine(canvas):
    def draw(seconds, knobs):
        {body}
    return draw
"""
BROKEN = {
    "Raises": ("return 1 / 0", "ZeroDivisionError: division by zero (Raises.py, line 8)"),
    "Exits": ("raise SystemExit", "SystemExit"),
    "Short": ("return np.ones((2, 3))", "shape (2, 3), not (4, 3)"),
    "Not a number": ("return np.full((4, 3), np.nan)", "not a finite number"),
}


@pytest.fixture
def effects_dir(tmp_path):
    folder = tmp_path / "effects"
    folder.mkdir()
    bodies = {name: body for name, (body, _) in BROKEN.items()}
    bodies |= {"Green": "return [[-1, 7, 0]] * 4", "Mixed": "pass", "Typo": "return ("}
    for name, body in bodies.items():
        (folder / f"{name}.py").write_text(EFFECT.format(name=name, body=body))
    return str(folder)


def test_a_users_effect_runs_and_one_that_fails_falls_back_to_the_colour(
    start, probe, ask, faults, effects_dir
):
    agent = start(effects_dir=effects_dir)
    probe.wait_for(ERROR, lambda m: "Typo.py cannot be loaded: SyntaxError" in m.json["error"])
    probe.wait_for(ERROR, lambda m: 'the name "Mixed" is taken' in m.json["error"])
    for name, (_, cause) in BROKEN.items():
        ask(state="ON", color="#ff0000", effect="green")
        agent.strip("Desk").wait_for("FF 00 00")
        ask(effect=name)
        probe.wait_for(ERROR, lambda m, cause=cause: cause in m.json["error"])
        probe.wait_for_latest(STATE, {"effect": "off"})
        agent.strip("Desk").wait_for("00 FF 00")
    assert agent.log.count("so the solid colour shows") == len(BROKEN)
    standing = faults(*["effect"] * (len(BROKEN) + 2))
    assert all(cause in standing for _, cause in BROKEN.values())
    assert "Typo.py" in standing
    del agent.config["effects_dir"]
    agent.restart()
    faults()


@pytest.mark.long
def test_an_effect_that_never_returns_is_given_up_and_the_next_start_works(
    start, ask, faults, tmp_path
):
    (tmp_path / "hangs.py").write_text(
        EFFECT.format(name="Hangs", body="__import__('time').sleep(999)")
    )
    agent = start(effects_dir=str(tmp_path))
    ask(state="ON", color="#ff0000", effect="Hangs")
    assert agent.wait_for_exit(60) == 1
    assert "has sent no frame" in agent.log
    agent.start()
    agent.strip("Desk").wait_for("00 FF 00")
    assert "Hangs" in faults("stalled")
    agent.restart()
    faults()
