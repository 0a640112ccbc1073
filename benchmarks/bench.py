"""Strips on an emulated Pi, with their agent and a broker."""

import ctypes
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from testbed.agent import Agent
from testbed.broker.mosquitto import Mosquitto
from testbed.broker.probe import Probe
from testbed.emulated_pi import EmulatedPi

ROOT = "pixelwire/bench"
COMMAND, STATE = f"{ROOT}/light/desk/set", f"{ROOT}/light/desk/state"


@dataclass(frozen=True)
class Bench:
    pi: EmulatedPi
    broker: Mosquitto
    agent: Agent
    probe: Probe

    def show(self, **keys: object) -> None:
        """On every strip. Returns when the look is on the wire."""
        for strip in reversed(self.agent.config["strips"]):
            topic = f"{ROOT}/light/{strip['name'].lower()}/set"
            self.probe.publish(topic, {"state": "ON", "transition": 0, **keys})
        self.probe.wait_for_latest(STATE, {"state": "ON"})
        time.sleep(0.2)

    def frame_rate(self, seconds: float) -> float:
        """Counted from the start of one transfer to the start of another."""
        first, started = self._next_transfer()
        time.sleep(seconds)
        last, ended = self._next_transfer()
        return (last - first) / (ended - started)

    def cpu_s(self) -> float:
        """Of the agent so far, more finely than psutil gives it."""
        clock = ctypes.c_int()
        ctypes.CDLL(None).clock_getcpuclockid(self.agent.pid, ctypes.byref(clock))
        return time.clock_gettime(clock.value)

    def run_bare(self, seconds: float, *arguments: object) -> None:
        """A loop of `benchmarks.bare`. Stop the agent first."""
        command = [sys.executable, "-m", "benchmarks.bare", *map(str, (seconds, *arguments))]
        subprocess.run(command, env=os.environ | self.pi.env, check=True)

    def _next_transfer(self) -> tuple[int, float]:
        before = self.pi.state.transfer_count
        while self.pi.state.transfer_count == before:
            self.agent.check_running()
            time.sleep(0.0002)
        return self.pi.state.transfer_count, time.monotonic()


@contextmanager
def bench(
    *,
    model: str = "pi4",
    buses: Iterable[int] = (0,),
    record: bool = True,
    effects: str = "",
    others: Sequence[Mapping[str, object]] = (),
    installed: Path | None = None,
    **keys: object,
) -> Iterator[Bench]:
    """`effects` is the source of a user's own, and `others` are strips beside that of `keys`."""
    strip = {"name": "Desk", "chip": "xl-5050", "output": "spi", **keys}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        pi = EmulatedPi(folder / "pi", model, buses=buses, record=record)
        named = [{"name": f"Other{number}", **each} for number, each in enumerate(others)]
        config = {"id": "bench", "strips": [strip, *named]}
        if effects:
            (folder / "effects").mkdir()
            (folder / "effects/own.py").write_text(effects)
            config["effects_dir"] = str(folder / "effects")
        with (
            Mosquitto(folder / "broker") as broker,
            Probe(broker, f"{ROOT}/light/+/state") as probe,
            Agent(folder, broker, config, env=pi.env, installed=installed) as agent,
        ):
            agent.wait_until(lambda: probe.messages(STATE), "its state")
            time.sleep(1)  # past its announcements
            yield Bench(pi, broker, agent, probe)
