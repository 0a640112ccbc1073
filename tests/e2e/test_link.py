"""Large messages, standing faults, a changed id and a removal, between the real parts."""

import random
import socket

import pytest
from PIL import Image

from testbed.broker.probe import Probe
from testbed.system.ports import LOOPBACK
from testbed.system.waiting import wait_until

DESK = {"name": "Desk", "pixels": 8, "chip": "xl-5050"}
WALL = {"name": "Sign", "chip": "ws2812b", "matrix": {"width": 64, "height": 64}, "gamma": 1}


def repairs(ha, agent_id):
    return [
        issue["translation_key"]
        for issue in ha.api.command("repairs/list_issues")["issues"]
        if issue["domain"] == "pixelwire"
        and f":{agent_id}" in issue["issue_id"]
        and issue["translation_key"] != "restore_other"  # of earlier tests
    ]


def traces(ha, broker, agent_id):
    with Probe(broker) as late:
        late.publish("end-of-retained", "")
        late.wait_for("end-of-retained")
        found = [message.topic for message in late.messages() if message.retained]
    found += [entity["unique_id"] for entity in ha.entities().values()]
    found += [str(device["identifiers"]) for device in ha.devices().values()]
    found += [f"{entry['title']}:" for entry in ha.entries()]
    found += [
        f"{f['context'].get('unique_id')}:" for f in ha.api.command("config_entries/flow/progress")
    ]
    return [each for each in found if f"{agent_id}/" in each or f"{agent_id}:" in each]


@pytest.fixture
def strict_broker(broker):
    broker.settings = {"max_packet_size": 20_000, "max_qos": 0}
    broker.restart()
    yield broker
    broker.settings = {}
    broker.restart()


@pytest.mark.long
def test_a_large_info_and_a_large_animation_pass_a_strict_broker(strict_broker, ha, start_agent):
    agent = start_agent(WALL | {"max_current_ma": 10**6})
    since = len(ha.log)
    frames = [random.Random(seed).randbytes(64 * 64 * 3) for seed in range(84)]
    first, *rest = (Image.frombytes("RGB", (64, 64), f) for f in [*frames, b"\xff\0\0" * 4096])
    path = ha.folder / "media/noise.png"
    first.save(path, save_all=True, append_images=rest, duration=[20] * 84 + [60_000])
    ha.call("pixelwire.show_image", "light.sign", path=str(path), brightness=255, duration=0)
    agent.strip("Sign").wait_for("00 FF 00")
    assert "lost the broker" not in agent.log
    assert "Disconnected" not in ha.log[since:]


@pytest.mark.long
def test_a_taken_port_is_a_repair_and_the_agent_can_be_removed_once_it_is_gone(
    ha, broker, start_agent
):
    with socket.socket(type=socket.SOCK_DGRAM) as other_program:
        other_program.bind((LOOPBACK, 0))
        ddp = {"bind": LOOPBACK, "port": other_program.getsockname()[1]}
        agent = start_agent(DESK | {"ddp": ddp})
        wait_until(lambda: repairs(ha, agent.id) == ["fault_stream"], "the repair")
    wait_until(lambda: not repairs(ha, agent.id), "the repair to go")
    agent.stop()
    device_id = ha.lights_of(agent.id)["light.desk"]["device_id"]
    ha.api.command("config/device_registry/remove", device_id=device_id)
    wait_until(lambda: not traces(ha, broker, agent.id), lambda: traces(ha, broker, agent.id))


@pytest.mark.parametrize("component", [False, True])
def test_a_changed_id_leaves_no_ghost(ha, broker, start_agent, component):
    agent = start_agent(DESK, component=component)
    old, new = agent.id, f"renamed{int(component)}"
    agent.config["id"] = new
    agent.restart()
    lights = ha.wait_for_lights(new, 1, "mqtt")
    if component:
        wait_until(lambda: repairs(ha, old) == ["agent_gone"], "the repair")
        issue = {"handler": "pixelwire", "issue_id": f"agent_gone:{old}"}
        flow = ha.api.rest("POST", "api/repairs/issues/fix", issue)
        ha.api.rest("POST", f"api/repairs/issues/fix/{flow['flow_id']}", {})
    else:
        assert lights == ["light.desk"]
    wait_until(lambda: not traces(ha, broker, old), lambda: traces(ha, broker, old))
    agent.stop()
    offer = ha.wait_for_discovery(new)
    ha.api.rest("GET", f"api/config/config_entries/flow/{offer}")
    ha.api.rest("POST", f"api/config/config_entries/flow/{offer}", {"remove": True})
    wait_until(lambda: not traces(ha, broker, new), lambda: traces(ha, broker, new))
