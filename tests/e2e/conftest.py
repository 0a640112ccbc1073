"""One broker and one Home Assistant serve every test. Each test brings its own agent."""

import itertools
import re
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import pytest

from testbed.agent import Agent
from testbed.broker.mosquitto import Mosquitto
from testbed.broker.probe import Probe
from testbed.home_assistant import HomeAssistant
from testbed.home_assistant.api import RefusedError
from testbed.home_assistant.folder import add_integration

DESK = {"name": "Desk", "pixels": 8, "chip": "xl-5050"}
STAND_INS = ("llm_stand_in", "player_stand_in")


@pytest.fixture(scope="session")
def broker(tmp_path_factory):
    with Mosquitto(tmp_path_factory.mktemp("broker")) as broker:
        yield broker


@pytest.fixture(scope="session")
def ha(tmp_path_factory, broker):
    folder = tmp_path_factory.mktemp("home-assistant")
    ha = HomeAssistant(folder, broker, configuration=dict.fromkeys(STAND_INS))
    for name in STAND_INS:
        add_integration(folder, Path(__file__).with_name(name))
    with ha:
        yield ha


@pytest.fixture
def probe(broker):
    with Probe(broker) as probe:
        yield probe


@pytest.fixture(scope="session")
def running_agent(tmp_path_factory, broker, ha):
    """A context manager for an agent whose lights work in Home Assistant, and then are gone.

    Every agent has a new id, since Home Assistant remembers the entities that it deleted.
    """
    numbers = itertools.count(1)

    @contextmanager
    def running_agent(*strips, component=True, wait=True, env=None, installed=None, **config):
        config = {"id": f"pi{next(numbers)}", "strips": list(strips or [DESK]), **config}
        agent = Agent(
            tmp_path_factory.mktemp("agent"), broker, config, env=env, installed=installed
        )
        try:
            with agent:
                if wait:
                    ha.wait_for_lights(agent.id, agent.light_count, "mqtt")
                if wait and component:
                    ha.set_up_component(agent.id)
                    ha.wait_for_lights(agent.id, agent.light_count, "pixelwire")
                yield agent
        finally:
            print(f"The log of agent {agent.id}:\n{agent.log}")
            forget(agent.id, broker, ha)

    return running_agent


@pytest.fixture
def start_agent(running_agent):
    """`running_agent` for the length of one test."""
    with ExitStack() as stack:
        yield lambda *strips, **options: stack.enter_context(running_agent(*strips, **options))


@pytest.fixture(autouse=True)
def expected_errors(ha, unread_log):
    """Fails a test that leaves a complaint in the log, unless a pattern added here matches it."""
    patterns = []
    yield patterns
    since, unread_log["since"] = unread_log["since"], len(ha.log)
    print(f"The log of Home Assistant:\n{ha.log[since:]}")
    complaints = ha.complaints(since)
    assert [each for each in complaints if not any(re.search(p, each) for p in patterns)] == []


@pytest.fixture(scope="session")
def unread_log():
    return {"since": 0}


def forget(agent_id, broker, ha):
    """Free an agent's entity ids for the next test, even after one that failed in a fault."""
    for server in (broker, ha):
        if server.running:
            server.thaw()
        else:
            server.start()
    for entry in ha.entries():
        if entry["title"] == agent_id:
            ha.remove_entry(entry["entry_id"])
    with Probe(broker) as probe:
        probe.publish("end-of-retained", "")
        probe.wait_for("end-of-retained")
        retained = [message.topic for message in probe.messages() if message.retained]

        def clear(prefix):
            for topic in retained:
                if topic.startswith(prefix):
                    probe.publish(topic, "", retain=True)

        clear(f"homeassistant/device/pixelwire_{agent_id}/")
        for entity_id, entry in ha.entities().items():
            if entry["unique_id"].startswith(f"pixelwire:{agent_id}:"):
                with suppress(RefusedError):  # clearing discovery may have removed it meanwhile
                    ha.api.command("config/entity_registry/remove", entity_id=entity_id)
        clear(f"pixelwire/{agent_id}/")  # last: a stock light takes an empty state for an error
