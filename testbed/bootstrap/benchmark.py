"""What scripts/benchmark does before it hands over to a module of `benchmarks`."""

import argparse
import os

from testbed.bootstrap.environments import prepare, python_of
from testbed.bootstrap.isolation import loopback_only
from testbed.bootstrap.steps import exit_with

BENCHMARKS = ("speed", "streams", "flood", "soak", "house")


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="scripts/benchmark", description="Run a benchmark of docs/benchmarks.md."
    )
    parser.add_argument("name", choices=BENCHMARKS)
    parser.add_argument("arguments", nargs=argparse.REMAINDER, help="see NAME --help")
    options = parser.parse_args()
    environments = ["agent", "home-assistant"] if options.name == "house" else ["agent"]
    prepare(environments, ["cc", "ip", "mosquitto"])
    command = [*loopback_only(), str(python_of("agent")), "-u", "-m", f"benchmarks.{options.name}"]
    os.execv(command[0], command + options.arguments)


if __name__ == "__main__":
    exit_with(main)
