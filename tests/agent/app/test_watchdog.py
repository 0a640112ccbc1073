"""The watchdog, with short times, around a script that stands for the agent."""

import subprocess
import sys
from pathlib import Path

import pytest

from edge_agent.app.watchdog import Watchdog
from testbed.agent.app import MANIFEST

WATCHDOG = """
import sys
from edge_agent.app.watchdog import Watchdog
agent, after_crash = [sys.executable, "-uc", sys.argv[1]], ["echo", "crash"]
sys.exit(Watchdog(agent=agent, after_crash=after_crash, silence_s=0.5, pause_s=0, stop_s=2).run())
"""
# The first start does what the test gives. The second refuses to start, which ends the watchdog.
AGENT = """
import os, pathlib, signal, sys, time
from edge_agent.runtime.systemd import notify
print("start")
mark = pathlib.Path({mark!r})
if mark.exists():
    sys.exit(7)
mark.touch()
def stop_watchdog(handler):
    signal.signal(signal.SIGTERM, handler)
    os.kill(os.getppid(), signal.SIGTERM)
    time.sleep(60)
{act}
"""


@pytest.mark.parametrize(
    ("act", "said", "status"),
    [
        ("sys.exit(1)", "start", 1),
        ("notify('READY=1'); sys.exit(1)", "start crash start", 7),
        ("os.kill(os.getpid(), 9)", "start crash start", 7),
        ("notify('READY=1'); time.sleep(60)", "start crash start", 7),
        ("stop_watchdog(lambda *_: sys.exit(0))", "start", 0),
        ("stop_watchdog(signal.SIG_IGN)", "start crash", 0),
    ],
    ids=["refuses to start", "fails", "is killed", "hangs", "stops", "will not stop"],
)
def test_what_follows_when_the_agent(tmp_path, act, said, status):
    agent = AGENT.format(mark=str(tmp_path / "mark"), act=act)
    done = subprocess.run(
        [sys.executable, "-c", WATCHDOG, agent],
        cwd=Path(__file__).parents[3],
        capture_output=True,
        text=True,
        timeout=50,
    )
    assert (done.stdout.split(), done.returncode) == (said.split(), status), done.stderr


def test_the_slowest_stop_ends_before_the_supervisor_kills():
    assert Watchdog.stop_s + Watchdog.after_crash_s < MANIFEST["timeout"]
