"""`pixelwire run`"""

import logging
import os
import signal
import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from edge_agent.cli.options import config_option

if TYPE_CHECKING:
    from edge_agent.agent import Agent


@click.command("run")
@config_option
def command(config_path: Path) -> None:
    """Drive the strips and publish them as MQTT lights."""
    prepare_process()
    from edge_agent.agent import Agent
    from edge_agent.config.loader import load_config
    from edge_agent.outputs import check_pins

    run_until_signal(Agent(load_config(config_path, check_pins)))


def prepare_process() -> None:
    # Frames are small: numpy's helper threads would only cost memory. It reads this on import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A strip's thread waits this long for a busy one, in place of 5 ms, while its wire is idle.
    sys.setswitchinterval(0.001)
    stamp = "" if "JOURNAL_STREAM" in os.environ else "%(asctime)s "  # the journal adds its own
    logging.basicConfig(
        level=logging.INFO, format=f"{stamp}%(levelname)s %(message)s", datefmt="%H:%M:%S"
    )


def run_until_signal(agent: "Agent") -> None:
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda *_: agent.stop())
    agent.run()
