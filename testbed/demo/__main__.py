"""Runs until Ctrl-C. Everything lives in a temporary folder, so each run starts afresh."""

import shutil
import signal
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NoReturn

import numpy as np
import yaml

from testbed.agent import Agent
from testbed.bootstrap.steps import CHECKOUT, SetupError, say
from testbed.broker.mosquitto import Mosquitto
from testbed.broker.probe import Probe
from testbed.core.music import Player, song
from testbed.demo.screenshot import PAGE_OPTIONS, save_screenshot
from testbed.home_assistant import HomeAssistant
from testbed.home_assistant.api import RefusedError
from testbed.home_assistant.browser import chromium, log_in, new_page
from testbed.system.ports import free_port
from testbed.wled import StandInWled

DASHBOARD = "pixelwire-demo"
SCREENSHOT = CHECKOUT / "docs/images/card.webp"
RESTART_REQUESTED = 100  # Home Assistant's exit status
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def main(wanted_port: int, screenshot: bool) -> None:
    for number in STOP_SIGNALS:
        signal.signal(number, _stop)
    try:
        with ExitStack() as stack:
            run(stack, wanted_port, screenshot)
    except KeyboardInterrupt:
        say("Stopped.")
    except (OSError, RefusedError, RuntimeError, SetupError) as error:
        sys.exit(f"error: {error}")


def run(stack: ExitStack, wanted_port: int, screenshot: bool) -> None:
    folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="pixelwire-demo-")))
    if (port := free_port(wanted_port)) != wanted_port:
        say(f"Port {wanted_port} is taken, so Home Assistant gets {port}")

    say("[1/4] Starting Mosquitto")
    broker = stack.enter_context(Mosquitto(folder))
    say("[2/4] Starting two agents with simulated strips, a stand-in WLED, and some music")
    tune = [song(style, 124, 8, seed=n) for n, style in enumerate(("house", "breakbeat"))]
    stack.enter_context(Player(folder / "music", np.concatenate(tune)))
    config = _load("agent")
    (roof,) = (strip for strip in config["strips"] if strip.get("output") == "ddp")
    roof |= stack.enter_context(StandInWled(roof["pixels"], name=roof["name"])).keys
    agents = [
        stack.enter_context(Agent(place, broker, each, capture=False, environment="demo-agent"))
        for place, each in ((folder, config), (folder / "hall", _load("second_agent")))
    ]
    set_the_scene(broker, agents[0])
    say("[3/4] Starting Home Assistant, which may take minutes the first time")
    ha = stack.enter_context(HomeAssistant(folder / "home-assistant", broker, port=port))
    say("[4/4] Setting up the Pixelwire integration and its dashboard")
    for agent in agents:
        ha.set_up_component(agent.id)
        ha.wait_for_lights(agent.id, agent.light_count, "pixelwire")
    ha.call("light.turn_on", "light.stereo", effect="Spectrum", brightness=255)
    ha.join_lights("Room", ["light.window", "light.shelf"])
    ha.call("light.turn_on", "light.room", effect="Comet", rgb_color=[255, 140, 30], brightness=255)
    address = ha.add_dashboard(DASHBOARD, _load("dashboard"))
    ha.api.command("frontend/set_system_data", key="core", value={"default_panel": DASHBOARD})

    if screenshot:
        with chromium() as browser, new_page(browser, **PAGE_OPTIONS) as page:
            log_in(page, address, ha.username, ha.password)
            save_screenshot(page, SCREENSHOT)
        say(f"Saved {SCREENSHOT}")
        return
    print(
        f"\n    Open      {address}\n"
        f"    User      {ha.username}\n"
        f"    Password  {ha.password}\n\n"
        f"The broker is on {broker.host}:{broker.port}, and the logs are in {folder}.\n"
        f"To see a restore, delete {agents[0].state_dir} and open Settings > System > Repairs.\n"
        "Ctrl-C stops all of it, and forgets what you changed.",
        flush=True,
    )
    keep_running(broker, agents, ha)


def keep_running(broker: Mosquitto, agents: list[Agent], ha: HomeAssistant) -> NoReturn:
    saving = set()
    while True:
        time.sleep(0.5)
        for agent in agents:
            if (agent.state_dir / "creations.json").exists():
                saving.add(agent)
            elif agent in saving:
                say(f"The agent {agent.id} has lost its state, and starts as on a new SD card")
                saving.remove(agent)
                agent.kill()
                shutil.rmtree(agent.state_dir, ignore_errors=True)
                agent.start()
        if not ha.running and ha.wait_for_exit() == RESTART_REQUESTED:
            say("Restarting Home Assistant, as it asked")
            ha.start()
        for process in (broker, *agents, ha):
            process.check_running()


def set_the_scene(broker: Mosquitto, agent: Agent) -> None:
    """Save a few presets, and leave something moving on each strip."""
    prefix = f"pixelwire/{agent.id}"
    with Probe(broker, f"{prefix}/#") as probe:
        agent.wait_until(lambda: probe.messages(f"{prefix}/status"), "the agent to connect")
        for number, step in enumerate(_load("looks")):
            light = step.pop("light")
            topic = f"{prefix}/light/{light}/{'action' if 'action' in step else 'set'}"
            probe.clear()
            probe.publish(topic, step | {"request": str(number)})
            if error := probe.wait_for(f"{prefix}/result").json["error"]:
                raise RuntimeError(f"the agent refused {step}: {error}")


def _load(name: str) -> Any:
    return yaml.safe_load(Path(__file__).with_name(f"{name}.yaml").read_text())


def _stop(*_: object) -> NoReturn:
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)  # a second Ctrl-C must not cut the clean-up short
    raise KeyboardInterrupt


if __name__ == "__main__":
    main(int(sys.argv[1]), "--screenshot" in sys.argv)
