"""What scripts/benchmark does before it hands over to a module of `benchmarks`."""

import argparse
import os
import subprocess
from pathlib import Path

from testbed.bootstrap.cache import built
from testbed.bootstrap.environments import REQUIREMENTS, prepare, python_of
from testbed.bootstrap.isolation import loopback_only
from testbed.bootstrap.sounds import fetch_sounds
from testbed.bootstrap.steps import SetupError, exit_with, run, say

BENCHMARKS = ("speed", "streams", "flood", "wear", "soak", "house", "voice", "sound")


def transcribe() -> None:
    """This downloads its models, so it runs before the benchmark leaves the network."""
    wanted = REQUIREMENTS / "speech.txt"

    def build(folder: Path) -> None:
        say("Installing Piper, Whisper and PyTorch, once. --no-speech does without them")
        run(python_of("agent"), "-m", "venv", folder)
        run(folder / "bin/pip", "install", "--requirement", wanted)

    python = built("speech", wanted.read_text(), build) / "bin/python"
    if subprocess.run([python, "-m", "benchmarks.voice.speech"]).returncode:
        raise SetupError("the sentences could not be spoken. --no-speech does without")


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="scripts/benchmark", description="Run a benchmark of docs/benchmarks.md."
    )
    parser.add_argument("name", choices=BENCHMARKS)
    parser.add_argument("arguments", nargs=argparse.REMAINDER, help="see NAME --help")
    options = parser.parse_args()
    more = ["home-assistant"] if options.name in ("house", "voice") else []
    prepare(["agent", *more], ["cc", "ip", "mosquitto"])
    if options.name == "voice" and not {"--no-speech", "--help", "-h"} & set(options.arguments):
        transcribe()
    if options.name == "sound":
        fetch_sounds()
    command = [*loopback_only(), str(python_of("agent")), "-u", "-m", f"benchmarks.{options.name}"]
    os.execv(command[0], command + options.arguments)


if __name__ == "__main__":
    exit_with(main)
