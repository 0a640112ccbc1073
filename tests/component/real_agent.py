"""The real agent behind the fake broker, in the test's own thread and on its frozen clock.

Only its edges are replaced: the socket to the broker, and the threads that read, save and send.
"""

import json
import os
import time
from dataclasses import replace
from types import SimpleNamespace
from unittest.mock import Mock

from paho.mqtt.client import topic_matches_sub

from edge_agent.agent import Agent
from edge_agent.config.loader import load_config
from edge_agent.lights.look import Clock
from edge_agent.mqtt.connection import Connection, Message, encode
from edge_agent.runtime.driver import Driver


class _Link(Connection):
    def _prepare(self, config):
        self.broker = None

    def publish(self, topic, payload, *, retain=False):
        if self.up:
            self.broker.publish(topic, encode(payload), retain)

    def clear_state(self, topic):
        self.broker.retained.pop(topic, None)


class _Driver(Driver):
    """Draws a frame when it is asked for one."""

    def __init__(self, pipeline, output, state, **others):
        super().__init__(pipeline, output, state, **others)
        self.show(state, state.at, pipeline)

    def show(self, state, now, pipeline=None):
        super().show(state, now, pipeline)
        self.renderer = pipeline.renderer if pipeline else self.renderer
        self.renderer.show(state, now)

    def healthy(self, now):
        return True


def replace_edges(monkeypatch):
    monkeypatch.setattr("edge_agent.agent.Connection", _Link)
    monkeypatch.setattr("edge_agent.agent.Saver", Mock())
    at_once = SimpleNamespace(Thread=lambda target, **_: SimpleNamespace(start=target))
    monkeypatch.setattr("edge_agent.runtime.action_queue.threading", at_once)
    monkeypatch.setattr("edge_agent.runtime.assembly.Driver", _Driver)
    monkeypatch.setattr("edge_agent.render.dither._GOLDEN", 0)  # a pixel rounds alike on any strip
    monkeypatch.setattr("edge_agent.runtime.publisher._GAP_S", 0)
    monkeypatch.setattr("edge_agent.runtime.owner._HEAD_START_S", 0)


class RealAgent:
    HEARD = ("claim", "hello", "status", "light/+/set", "light/+/action")

    def __init__(self, broker, folder, agent_id, *strips, **top_level):
        self.id = agent_id
        self.strips = [
            {"chip": "ws2812b", "output": "simulator", "transition": 0} | each for each in strips
        ]
        self.top_level = top_level
        self.commands = []  # (light id, message), from `set`
        self._broker, self._folder, self._agent = broker, folder / agent_id, None
        self._folder.mkdir()
        broker.listen(f"pixelwire/{agent_id}/#", self._receive)

    @property
    def online(self):
        return bool(self._agent and self._agent._connection.up)

    def start(self):
        """Start from the saved state, with `strips` as the config has them now, or reconnect."""
        if not self._agent:
            config = {"id": self.id, "mqtt": {"host": "127.0.0.1"}, "strips": self.strips}
            config |= {"state_dir": str(self._folder / "state"), **self.top_level}
            (path := self._folder / "config.yaml").write_text(json.dumps(config))
            self._agent = Agent(load_config(path))
            self._agent._build()
        link = self._agent._connection
        link.broker, link.up = self._broker, True
        for topic, payload in list(self._broker.retained.items()):
            self._receive(topic, payload, retained=True)
        link._connected()
        self.turn()

    def disconnect(self, *, noticed=True):
        """Lose the network. The strips carry on."""
        self._agent._connection.up = False
        if noticed:
            self._broker.publish(f"pixelwire/{self.id}/status", "offline", retain=True)

    def stop(self, *, save=True):
        """Without `save`, the next start has the state of the stop before this one."""
        self.disconnect()
        agent, self._agent = self._agent, None
        if save:
            agent._file.write(agent._owner.final_state())
        os.close(agent._file._lock)

    def turn(self):
        """Let the owner go round its loop once."""
        if agent := self._agent:
            agent._owner._running = True
            agent._inbox.call(agent._owner.stop)
            agent._owner.run()

    def pixels(self, strip):
        """Red, green, blue and perhaps white, for each pixel of the chain."""
        frame = self._agent._strips[strip].driver.renderer.frame(time.monotonic())
        return [tuple(pixel) for pixel in frame.pixels.tolist()]

    def picture(self, strip):
        """The pixels as if each effect had begun 3 seconds ago, which no passing time changes."""
        served, now = self._agent._strips[strip], time.monotonic()
        looks = {
            zone: replace(look, clock=look.clock and Clock(since=now - 3, rate=look.clock.rate))
            for zone, look in served.state.looks.items()
        }
        served.driver.renderer.show(replace(served.state, looks=looks), now)
        pixels = self.pixels(strip)
        served.driver.renderer.show(served.state, now)
        return pixels

    def report(self, light):
        return json.loads(self._broker.retained[f"pixelwire/{self.id}/light/{light}/state"])

    def _receive(self, topic, payload, retained=False):
        heard = any(topic_matches_sub(f"pixelwire/{self.id}/{each}", topic) for each in self.HEARD)
        if heard and self.online:
            if topic.endswith("/set"):
                self.commands.append((topic.split("/")[-2], json.loads(payload)))
            self._agent._on_message(Message(topic=topic, payload=payload, retained=retained))
            self.turn()
