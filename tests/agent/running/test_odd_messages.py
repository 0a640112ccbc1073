"""No message ends the agent, and each one with a `request` gets its answer."""

import json

import pytest

from edge_agent.errors import CommandError
from edge_agent.lights import payloads

RED = "00 FF 00"
# Faults that nobody foresaw: in a command, an action, a notice, the last step of a setting, a
# report and a timer.
BUGS = """
from edge_agent.config import remote
from edge_agent.lights import commands, events
from edge_agent.mqtt import reports
from edge_agent.mqtt.announcer import Announcer

def breaks(owner, name, word):
    works = getattr(owner, name)
    def broken(*arguments):
        return 1 / 0 if word in repr(arguments) else works(*arguments)
    setattr(owner, name, broken)

breaks(commands, "obey", "'speed': 13")
breaks(events, "act", "Unlucky")
breaks(remote, "configure", "Unlucky")
breaks(events, "refit", "Late")
breaks(reports, "light_state", "speed=14")
breaks(events, "tick", "id='unlucky'")
breaks(Announcer, "receive", "Unlucky")
"""


def test_an_exception_is_a_refusal_and_changes_nothing(make_agent, broker, probe, ask, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(BUGS)
    agent = make_agent(broker, env={"PYTHONPATH": str(tmp_path)})
    agent.start()
    probe.wait_for_latest("pixelwire/study/status", "online")
    assert ask(state="ON", color="#ff0000") is None
    for keys in (
        {"color": "#0000ff", "speed": 13},
        {"color": "#0000ff", "speed": 14},
        {"action": "save_preset", "name": "Unlucky"},
        {"action": "configure", "settings": {"name": "Unlucky"}},
        {"action": "configure", "settings": {"name": "Late", "pixels": 9}},
        {"action": "save_palette", "name": "Late", "colors": ["#ff0000"]},
    ):
        assert "ZeroDivisionError" in ask(**keys)
    probe.publish("homeassistant/status", "Unlucky")
    probe.wait_for("pixelwire/study/error", lambda m: "homeassistant/status" in m.json["error"])
    assert ask(action="alert", id="unlucky", color="#0000ff", duration=0.1) is None
    assert ask(action="configure", settings={"reverse": True}) is None
    info = probe.messages("pixelwire/study/info")[-1]
    assert "Late" not in info.text
    assert "Unlucky" not in info.text
    assert agent.strip("Desk").wait_for(RED).pixels == [RED] * 4
    assert agent.stop() == 0
    assert agent.log.count("Traceback") == 3
    agent.log_file.write_text("")


def test_deep_nesting_is_answered_and_a_large_sheet_loads_as_text(start, probe, ask):
    agent = start()
    for depth in (32, 975, 5000):
        nested = "[" * depth + "]" * depth
        message = f'{{"state": {nested}, "request": "deep{depth}"}}'
        probe.publish("pixelwire/study/light/desk/set", message)
        answer = probe.wait_for("pixelwire/study/result", lambda m: f"deep{depth}" in m.text)  # noqa: B023
        assert "nested too deeply; the most is 32" in answer.json["error"]

    rows = [[""] * 400 for _ in range(300)]
    rows[0][0], rows[150][200], rows[299][399] = "1", "2", "3"
    sheet = f'<custommodel CustomModel="{";".join(map(",".join, rows))}"/>'
    assert ask(action="configure", settings={"map": {"content": sheet}}) is None
    assert ask(state="ON", color="#ff0000") is None
    agent.strip("Desk").wait_for([RED] * 3)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("text", ["[" * 99, '"[{' * 99, "\\", '\\"[' * 99, "\u2222"])
def test_only_brackets_outside_of_text_count(text, encoding):
    def message(levels):
        value = json.loads("[" * levels + "]" * levels)
        return json.dumps({"a": text, "b": value, "c": text}, ensure_ascii=False).encode(encoding)

    assert payloads.decode(message(31))["c"] == text
    with pytest.raises(CommandError, match="nested too deeply"):
        payloads.decode(message(32))
