"""Keeps the agent running, as the Supervisor does that only if the user switches its watchdog on.

The agent tells us how it is doing just as it would tell systemd.
"""

import contextlib
import logging
import os
import select
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass

_LOGGER = logging.getLogger(__name__)


@dataclass(kw_only=True)
class Watchdog:
    agent: Sequence[str]
    after_crash: Sequence[str]
    start_s: float = 120  # for the agent to report that it is ready
    silence_s: float = 30  # from then on, between its reports
    pause_s: float = 2
    # These two together stay below the `timeout` of the app's config.yaml.
    stop_s: float = 10
    after_crash_s: float = 8
    _stopping: bool = False

    def run(self) -> int:
        """Until a signal comes, or the agent refuses to start. Gives the exit status."""
        self._woken, wake = socket.socketpair()
        wake.setblocking(False)
        signal.set_wakeup_fd(wake.fileno())
        signal.signal(signal.SIGCHLD, lambda *_: None)
        for number in (signal.SIGTERM, signal.SIGINT):
            signal.signal(number, lambda *_: setattr(self, "_stopping", True))
        while not self._stopping:
            status, was_ready = self._run_agent()
            if status > 0 and not was_ready:
                return status  # it has said why, and would only say it again
            if status:
                with contextlib.suppress(subprocess.TimeoutExpired):
                    subprocess.run(self.after_crash, timeout=self.after_crash_s)
            if not self._stopping:
                _LOGGER.warning("the agent has ended with status %d, and is started again", status)
                time.sleep(self.pause_s)
        return 0

    def _run_agent(self) -> tuple[int, bool]:
        with (
            tempfile.TemporaryDirectory() as folder,
            socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as reports,
        ):
            reports.bind(address := f"{folder}/notify")
            agent = subprocess.Popen(self.agent, env=os.environ | {"NOTIFY_SOCKET": address})
            ready, deadline = False, time.monotonic() + self.start_s
            while agent.poll() is None and not self._stopping:
                left_s = max(0, deadline - time.monotonic())
                readable = select.select([reports, self._woken], [], [], left_s)[0]
                if not readable:
                    _LOGGER.warning("the agent hangs; look for an effect that never returns")
                    agent.kill()
                    break
                for each in readable:
                    each.recv(256)
                if reports in readable:
                    ready, deadline = True, time.monotonic() + self.silence_s
            agent.terminate()
            with contextlib.suppress(subprocess.TimeoutExpired):
                agent.wait(self.stop_s)
            agent.kill()
            return agent.wait(), ready
