"""What is far too big is refused by an agent that has little memory and little CPU time."""

import base64
import json

import pytest

CAPS = ["prlimit", f"--data={256 << 20}", "--cpu=15"]
SIGN = {"matrix": {"width": 32, "height": 8}, "pixels": 256}
FRAME = base64.b64encode(bytes(768)).decode()
TOO_BIG = [
    ("set", b" " * 20_000 + b"{}", "the most is 16384"),
    ("set", b"[" * 16_000, "nested too deeply"),
    ("set", b'{"brightness": ' + b"9" * 16_000 + b"}", "not JSON"),
    ("set", {"text": "x" * 10_000}, "255"),
    ("action", b"0" * (7 << 20), "the most is 2097152"),
    ("action", b"[" + b"{}," * 600_000 + b"{}]", "more than 100000 values"),
    ("action", {"action": "paint", "ranges": [{"colors": ["#ff0000"]}] * 30_000}, "256"),
    ("action", {"action": "image", "frames": [FRAME] * 1500}, "256"),
    ("action", {"action": "save_playlist", "name": "A", "presets": ["A"] * 90_000}, "100"),
    ("action", {"action": "x" * 2_000_000}, "unknown action"),
]


def test_huge_messages_are_refused_and_the_light_still_works(make_agent, broker, probe, ask):
    agent = make_agent(broker, SIGN)
    agent.prefix = CAPS
    agent.start()
    probe.wait_for("pixelwire/study/status")
    for verb, payload, cause in TOO_BIG:
        probe.clear()
        probe.publish(f"pixelwire/study/light/desk/{verb}", payload)
        assert cause in probe.wait_for("pixelwire/study/error").json["error"]
    probe.publish("pixelwire/study/light/desk/action", bytes(64 << 20))  # the broker drops it
    assert ask(state="ON", color="#ff0000", brightness=1) is None
    agent.strip("Desk").wait_for("00 01 00")
    assert len(agent.log) < 5000


@pytest.mark.parametrize(
    ("strips", "cause"),
    [
        ([{"pixels": 10**12}], "from 1 to 16384"),
        ([{"matrix": {"width": 16_000, "height": 1000}}], "the most is 16,384"),
        ([{"segments": [{"name": "A", "start": 0, "pixels": 1}] * 1000}], "64"),
        ([{"name": str(number)} for number in range(500)], "16"),
    ],
)
def test_a_huge_config_is_refused(make_agent, broker, strips, cause):
    agent = make_agent(broker, *json.loads(json.dumps(strips)))  # so that YAML uses no alias
    agent.prefix = CAPS
    agent.start()
    assert agent.wait_for_exit() == 1
    assert cause in agent.log.partition("config.yaml")[2]
