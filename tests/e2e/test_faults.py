"""Each fault ends with the right look, the right state in Home Assistant, and no second entity.

Two agents go through each: one with stock MQTT lights, and one that the component has.
"""

import json
import random
import time
from contextlib import ExitStack
from dataclasses import dataclass

import pytest

from testbed.agent import Agent
from testbed.broker.certificates import Certificates
from testbed.broker.mosquitto import Mosquitto
from testbed.system.small_disk import FAULTS, SmallDisk
from testbed.system.wall_clock import WallClock

ON_THE_WIRE = {(255, 0, 0): "00 FF 00", (0, 255, 0): "FF 00 00", (0, 0, 255): "00 00 FF"}
RED, GREEN, BLUE = ON_THE_WIRE


@dataclass
class Light:
    agent: Agent
    name: str

    def __post_init__(self):
        self.strip = self.agent.strip(self.name)
        self.entity_id = f"light.{self.name}"
        self.topic = f"pixelwire/{self.agent.id}/light/{self.name}/set"
        self.state_file = self.agent.state_dir / "state.json"

    def saved_color(self):
        [look] = json.loads(self.state_file.read_text())["strips"][self.name]["looks"].values()
        return tuple(look["color"][:3])

    def wait_until_saved(self, color):
        self.agent.wait_until(lambda: self.saved_color() == color, "the look to be saved")


@pytest.fixture(scope="module")
def pair(running_agent):
    with ExitStack() as stack:
        lights = []
        for name, component in (("stock", False), ("native", True)):
            strip = {"name": name, "pixels": 8, "chip": "xl-5050", "transition": 0}
            spare = strip | {"name": f"{name} spare"}
            running = running_agent(strip, spare, component=component, mqtt={"keepalive": 2})
            lights.append(Light(stack.enter_context(running), name))
        yield lights


@pytest.fixture
def lights(ha, pair):
    """Both lights, red. Afterwards they must obey, and the registries must be as they were."""
    turn_on(ha, pair, RED)
    before = registries(ha)
    yield pair
    turn_on(ha, pair, BLUE)
    assert registries(ha) == before


def registries(ha):
    entities = {name: (e["id"], e["platform"], e["device_id"]) for name, e in ha.entities().items()}
    return entities, set(ha.devices())


def turn_on(ha, lights, color):
    for light in lights:
        ha.call("light.turn_on", light.entity_id, rgb_color=color, brightness=255)
    wait_for_color(ha, lights, color)


def wait_for_color(ha, lights, color):
    for light in lights:
        light.strip.wait_for(ON_THE_WIRE[color])
        ha.wait_for_state(light.entity_id, "on", rgb_color=list(color), brightness=255)


def wait_until_unavailable(ha, lights):
    for light in lights:
        ha.wait_for_state(light.entity_id, "unavailable")


def restart(ha, lights):
    for light in lights:
        light.agent.stop()
    wait_until_unavailable(ha, lights)
    for light in lights:
        light.agent.start()


def test_the_broker_is_absent_when_the_agent_starts(ha, broker, lights):
    broker.stop()
    wait_until_unavailable(ha, lights)
    for light in lights:
        light.agent.stop()
        assert light.strip.latest.solid == "00 00 00"
        light.agent.start()
        light.strip.wait_for("00 FF 00")
    broker.start()
    ha.reload_entry(ha.entries("mqtt")[0]["entry_id"])  # or it would try again only after 10 s
    wait_for_color(ha, lights, RED)


def test_the_broker_restarts_with_its_retained_messages_wiped(ha, broker, lights):
    started = time.monotonic()
    broker.stop()
    wait_until_unavailable(ha, lights)
    broker.start()
    wait_for_color(ha, lights, RED)
    assert [light.strip.frames(started) for light in lights] == [[], []]


def test_the_broker_freezes_with_its_sockets_open(ha, broker, lights, probe):
    for light in lights:
        ha.call("light.turn_on", light.entity_id, effect="Rainbow")
        ha.wait_for_state(light.entity_id, "on", effect="Rainbow")
    read = [len(light.agent.log) for light in lights]

    broker.freeze()
    for light, since in zip(lights, read, strict=True):
        light.agent.wait_for_log(r"(?i)lost", since=since)
        light.strip.wait_for_frames(5, time.monotonic())
    probe.clear()
    broker.thaw()

    for light in lights:
        probe.wait_for_latest(f"pixelwire/{light.agent.id}/status", "online")
        probe.publish(light.topic, {"brightness": 77})
        ha.wait_for_state(light.entity_id, "on", effect="Rainbow", brightness=77)


def test_home_assistant_restarts_and_learns_what_changed_meanwhile(ha, lights, probe):
    ha.stop()
    for light in lights:
        probe.publish(light.topic, {"color": GREEN})
        light.strip.wait_for("FF 00 00")
    ha.start()
    wait_for_color(ha, lights, GREEN)


def test_the_agent_is_killed(ha, lights):
    turn_on(ha, lights, GREEN)
    for light in lights:
        light.wait_until_saved(GREEN)
        light.agent.kill()
    wait_until_unavailable(ha, lights)
    started = time.monotonic()
    for light in lights:
        light.agent.start()
    wait_for_color(ha, lights, GREEN)
    for light in lights:
        assert {frame.solid for frame in light.strip.frames(started)} <= {"FF 00 00"}


@pytest.mark.parametrize("kills", [3, pytest.param(200, marks=pytest.mark.long)])
def test_the_agent_is_killed_at_random_moments(ha, lights, probe, kills):
    dice = random.Random(7)
    for light in lights:
        light.wait_until_saved(RED)
    for _ in range(kills):
        for light in lights:
            probe.publish(light.topic, {"color": dice.choice([RED, GREEN, BLUE])})
        time.sleep(dice.uniform(0, 2))  # as it starts, announces itself or saves
        for light in lights:
            light.agent.kill()
            light.agent.start()
    for light in lights:
        light.agent.kill()
    wait_until_unavailable(ha, lights)
    for light in lights:
        saved = light.saved_color()
        light.agent.start()
        wait_for_color(ha, [light], saved)


def test_the_disk_is_full_and_then_read_only(ha, lights):
    disks = [SmallDisk(light.agent) for light in lights]
    try:
        restart(ha, lights)
        for light in lights:
            ha.wait_for_state(light.entity_id, "off")
        for fault, color in zip(FAULTS, (GREEN, BLUE), strict=True):
            read = [len(light.agent.log) for light in lights]
            for disk in disks:
                disk.fail(fault)
            turn_on(ha, lights, color)
            for light, since in zip(lights, read, strict=True):
                light.agent.wait_for_log(fault, since=since)
            wait_for_color(ha, lights, color)
    finally:
        for light in lights:
            light.agent.prefix = []
        restart(ha, lights)
    wait_for_color(ha, lights, RED)


def test_the_wall_clock_jumps_by_years(ha, lights, tmp_path):
    clock = WallClock(tmp_path, years=-20)
    try:
        for light in lights:
            light.agent.env = clock.env
        restart(ha, lights)
        wait_for_color(ha, lights, RED)
        for years, color in ((5, BLUE), (-10, GREEN)):
            clock.jump_to(years)
            turn_on(ha, lights, color)
    finally:
        for light in lights:
            light.agent.env = {}
        restart(ha, lights)
    wait_for_color(ha, lights, GREEN)


@pytest.mark.parametrize("refused", ["login", "certificate"])
def test_a_broker_refuses_the_agent_until_its_config_is_mended(ha, lights, tmp_path, refused):
    tls = Certificates(tmp_path) if refused == "certificate" else None
    with Mosquitto(tmp_path, passwords={"pi": "right"}, tls=tls) as other, ExitStack() as mended:
        for light in lights:
            agent, since = light.agent, len(light.agent.log)
            mended.callback(agent.restart)
            mended.callback(agent.config.update, mqtt=agent.config["mqtt"])
            wrong = {"port": other.port, "username": "pi", "password": "wrong", "tls": bool(tls)}
            agent.config["mqtt"] = agent.config["mqtt"] | wrong
            agent.restart()
            agent.wait_for_log(f"(?i){refused}", since=since)
            light.strip.wait_for("00 FF 00")
        wait_until_unavailable(ha, lights)
    wait_for_color(ha, lights, RED)


def test_the_state_file_is_corrupt_so_the_agent_forgets_its_look_and_its_claim(ha, lights):
    for light in lights:
        light.agent.stop()
        light.state_file.write_text('{"version": 1, "str')
    wait_until_unavailable(ha, lights)
    for light in lights:
        light.agent.start()
    for light in lights:
        ha.wait_for_state(light.entity_id, "off")
        assert light.strip.latest.solid == "00 00 00"


def test_a_second_agent_with_the_same_id_comes_and_goes(ha, broker, lights, tmp_path):
    with ExitStack() as stack:
        twins = [
            stack.enter_context(Agent(tmp_path / light.name, broker, light.agent.config))
            for light in lights
        ]
        for agent in [*twins, *(light.agent for light in lights)]:
            agent.wait_for_log("another agent")
        for light in lights:
            ha.wait_for_state(light.entity_id, "off")  # the twin's state
    wait_for_color(ha, lights, RED)


def test_the_mqtt_integration_is_reloaded(ha, lights):
    ha.reload_entry(ha.entries("mqtt")[0]["entry_id"])
    wait_for_color(ha, lights, RED)


def test_an_output_fails_and_only_its_light_is_unavailable_until_it_works(ha, lights):
    for light in lights:  # the simulator fails when it can't write its capture file
        light.strip.path.rename(light.strip.path.with_suffix(".aside"))
        light.strip.path.mkdir()
    wait_until_unavailable(ha, lights)

    for light in lights:
        spare = f"{light.entity_id}_spare"
        ha.call("light.turn_on", spare, rgb_color=GREEN, brightness=255)
        ha.wait_for_state(spare, "on", rgb_color=list(GREEN))
        light.agent.strip(f"{light.name} spare").wait_for("FF 00 00")
    ha.wait_until(lambda: repairs(ha) == ["output_failed"], "a repair issue for the native light")

    for light in lights:
        light.strip.path.rmdir()
        light.strip.path.with_suffix(".aside").replace(light.strip.path)
    wait_for_color(ha, lights, RED)
    ha.wait_until(lambda: not repairs(ha), "the end of the repair issue")


def repairs(ha):
    """But for those that earlier tests leave: a damaged state file, and copies on offer."""
    issues = ha.api.command("repairs/list_issues")["issues"]
    keys = [issue["translation_key"] for issue in issues if issue["domain"] == "pixelwire"]
    return [key for key in keys if key not in ("fault_state_file", "restore", "restore_other")]
