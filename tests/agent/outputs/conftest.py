import contextlib
import os
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from edge_agent.model.config import StripConfig
from edge_agent.wire.chips import CHIPS
from testbed.agent import Agent
from testbed.broker.mosquitto import Mosquitto
from testbed.broker.probe import Probe
from testbed.emulated_pi import EmulatedPi

HERE = Path(__file__).parent
VARIABLES = {"PYTHONPATH": str(HERE.parents[2]), "OPENBLAS_NUM_THREADS": "1"}  # as the agent has


class Remote:
    """A process on an emulated Pi. Its methods are the functions of remote.py."""

    def __init__(self, pi):
        self.pi = pi
        self._process = subprocess.Popen(
            [sys.executable, HERE / "remote.py"],
            env=os.environ | pi.env | VARIABLES,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )

    def __getattr__(self, name):
        def call(*arguments):
            pickle.dump((name, arguments), self._process.stdin)
            self._process.stdin.flush()
            result = pickle.load(self._process.stdout)
            if isinstance(result, Exception):
                raise result
            return result

        return call

    def exit(self):
        if self._process.returncode is None:
            try:
                self._process.communicate(timeout=30)
            finally:
                self._process.kill()
        return self._process.returncode


@pytest.fixture
def on_pi(tmp_path):
    """Starts a Remote on a model or on an existing Pi. Each must exit cleanly."""
    started = []

    def start(pi="pi4", **settings):
        if isinstance(pi, str):
            pi = EmulatedPi(tmp_path / f"pi-{len(started)}", pi, **settings)
        started.append(Remote(pi))
        return started[-1]

    yield start
    assert [remote.exit() for remote in started] == [0] * len(started)


@pytest.fixture
def broker(tmp_path):
    with Mosquitto(tmp_path / "broker") as running:
        yield running


@pytest.fixture
def probe(broker):
    with Probe(broker) as subscribed:
        yield subscribed


@pytest.fixture
def agent_on(tmp_path, broker):
    with contextlib.ExitStack() as stack:

        def make(pi, *strips, **top):
            strips = [{"pixels": 8, "output": "auto", "transition": 0} | each for each in strips]
            config = {"id": "pi", "strips": strips} | top
            agent = Agent(tmp_path / "agent", broker, config, env=pi.env)
            stack.callback(agent.stop)
            return agent

        yield make


@pytest.fixture(scope="session")
def strip_of():
    def make(chip="xl-5050", pixels=8, gpio=10, **keys):
        chip = CHIPS[chip] if isinstance(chip, str) else chip
        keys = {"id": f"s{gpio}", "name": f"Strip {gpio}", "order": chip.order} | keys
        return StripConfig(chip=chip, pixels=pixels, gpio=gpio, **keys)

    return make


@pytest.fixture
def noise():
    """A random frame for a strip, and the bytes that it must give on the wire."""
    random = np.random.default_rng(1)

    def make(strip):
        columns = 5 if "C" in strip.order else 4 if "W" in strip.order else 3
        frame = random.integers(0, 256, (strip.pixels, columns), np.uint8)
        frame[:, :3] *= "R" in strip.order
        named = [dict(zip("RGBWC", pixel, strict=False), X=0) for pixel in frame.tolist()]
        return frame, bytes(pixel[letter] for pixel in named for letter in strip.order)

    return make


@pytest.fixture(scope="session")
def datasheets():
    """T0H, T0L, T1H, T1L and bit period in ns, and reset in us, typed in apart from the agent's."""
    up = float("inf")
    xgb_1815 = (200, 350), (550, 1200), (550, 1200), (200, 350), (909, up), 80
    sk6812 = (150, 450), (750, 1050), (620, 750), (450, 750), (0, up), 80
    later = (220, 380), (580, 1000), (580, 1000), (580, 1000), (1250, up), 280
    return {
        "xgb-2812": ((200, 400), (900, 20_000), (650, 1000), (200, 20_000), (1200, up), 200),
        "xgb-1815": xgb_1815,
        "xl-5050": xgb_1815,
        "mingtu-5050": ((150, 450), (750, 1050), (450, 750), (450, 750), (650, 1850), 80),
        "zrgb-2020c": ((250, 350), (850, 950), (850, 950), (250, 350), (909, up), 80),
        "ws2812b": ((250, 550), (700, 1000), (650, 950), (300, 600), (0, up), 50),
        "ws2812b-v5": ((220, 380), (580, 1000), (580, 1000), (580, 1000), (0, up), 280),
        "ws2811": ((220, 380), (580, 1600), (580, 1600), (220, 420), (0, up), 280),
        "ws2811-400khz": ((350, 650), (1850, 2150), (1050, 1350), (1150, 1450), (0, up), 50),
        "ws2813": ((300, 450), (300, up), (750, 1000), (300, up), (950, 1550), 300),
        "ws2815": ((220, 380), (580, 1600), (580, 1600), (220, 420), (0, up), 300),
        "sk6812": sk6812,
        "sk6812-rgbw": sk6812,
        **dict.fromkeys(["ws2811-v2.1", "ws2811c", "ws2813b-v5", "ws2805"], later),
        **dict.fromkeys(["ws2814", "ws2814a", "ws2814b", "ws2814c"], later),
        "ws2815b": ((220, 380), (900, 5000), (580, 840), (600, 5000), (1250, up), 280),
        "fw1906": ((320, 400), (0, up), (640, 800), (0, up), (1125, 1375), 200),  # 1250 typical
    }


@pytest.fixture(scope="session")
def read_strictly(datasheets):
    """The bytes of a transfer, failing at any pulse that the chip's datasheet does not allow."""

    def read(transfer, chip):
        t0h, t0l, t1h, t1l, period, _ = datasheets[chip]
        pulses = transfer.pulses()
        bits = ""
        for index, (high, low) in enumerate(pulses):
            one = t1h[0] <= high <= t1h[1]
            assert one or t0h[0] <= high <= t0h[1], f"{chip}: high for {high} ns"
            if index < len(pulses) - 1:  # the last low runs on into the reset
                least, most = t1l if one else t0l
                assert least <= low <= most, f"{chip}: low for {low} ns"
                assert period[0] <= high + low <= period[1], f"{chip}: bit of {high + low} ns"
            bits += "01"[one]
        assert len(bits) % 8 == 0
        return int(bits, 2).to_bytes(len(bits) // 8)

    return read
