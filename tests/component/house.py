"""Home Assistant with two real agents. A test module imports the fixture `house`."""

import json
import tempfile
from pathlib import Path
from unittest.mock import Mock

import pytest
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import EVENT_HOMEASSISTANT_FINAL_WRITE

from tests.component.real_agent import RealAgent, replace_edges

SEGMENTS = [{"name": "Left", "start": 0, "pixels": 6}, {"name": "Right", "start": 6, "pixels": 6}]
ROOM = {"name": "Room", "lights": ["light.desk", "light.eaves"]}


def fresh_strip(pixels, command, read):
    """What `read` finds on a plain strip that has had this command and no other."""
    with tempfile.TemporaryDirectory() as folder:
        agent = RealAgent(Mock(retained={}), Path(folder), "one", {"name": "One", "pixels": pixels})
        agent.start()
        agent._receive("pixelwire/one/light/one/set", json.dumps(command).encode())
        shown = read(agent, "one")
        agent.stop(save=False)
    return shown


class House:
    """The agent "study" has Desk, with Left and Right, and Shelf. The agent "porch" has Eaves."""

    def __init__(self, hass, broker, folder, freezer, settle):
        self.hass, self.idle, self._freezer = hass, settle, freezer
        desk = {"name": "Desk", "pixels": 12, "segments": SEGMENTS}
        shelf = {"name": "Shelf", "pixels": 4, "chip": "sk6812-rgbw"}
        self.study = RealAgent(broker, folder, "study", desk, shelf)
        self.porch = RealAgent(broker, folder, "porch", {"name": "Eaves", "pixels": 8})
        self.agents = [self.study, self.porch]

    def pixels(self, *strips):
        """Those of these strips, end to end."""
        agents = {"eaves": self.porch}
        return [each for strip in strips for each in agents.get(strip, self.study).pixels(strip)]

    def report(self, light):
        """The state that a light last published."""
        return (self.porch if light == "eaves" else self.study).report(light)

    def as_one(self, pixels=None, light="desk"):
        """What one strip of the joined light's length would show of the effect on `light`."""
        report = self.report(light)
        join = report["join"]
        keys = ("state", "brightness", "color", "color_temp", "effect", "speed", "intensity")
        keys += ("palette", "size", "gap", "background")
        command = {key: report[key] for key in keys if key in report}
        if command["palette"] == "Custom":
            del command["palette"]
            whites = report.get("colors_kelvin") or [None] * len(report["colors"])
            pairs = zip(report["colors"], whites, strict=True)
            command["colors"] = [f"{kelvin}K" if kelvin else color for color, kelvin in pairs]
        command["join"] = {"epoch": join["epoch"], "total": join["total"]}
        return fresh_strip(pixels or join["total"], command, RealAgent.pixels)

    async def wait(self, seconds=1):
        await self.idle()
        self._freezer.tick(seconds)
        for agent in self.agents:
            agent.turn()
        await self.idle()

    async def do(self, action, entity_id=None, **fields):
        """Run an action, and let a second pass, so that the next is not taken to belong to it."""
        data = fields | ({"entity_id": entity_id} if entity_id else {})
        await self.hass.services.async_call(*action.split("."), data, blocking=True)
        await self.wait()

    async def join(self, entry=None, **answers):
        """Fill in the form for a new joined light, or to reconfigure `entry`."""
        flows = self.hass.config_entries.flow
        context = {"source": "reconfigure", "entry_id": entry.entry_id} if entry else {}
        form = await flows.async_init("pixelwire", context=context or {"source": "user"})
        assert form["step_id"] == "join"
        result = await flows.async_configure(form["flow_id"], ROOM | answers)
        await self.idle()
        return result

    async def restart_home_assistant(self):
        """All that the component holds in memory is lost. The joined lights load first."""
        entries = self.hass.config_entries.async_entries("pixelwire")
        self.hass.bus.async_fire(EVENT_HOMEASSISTANT_FINAL_WRITE)
        await self.idle()
        for entry in reversed(entries):
            await self.hass.config_entries.async_unload(entry.entry_id)
        self.hass.data.pop("pixelwire_joined", None)
        self.hass.data.pop("pixelwire.copies", None)
        for entry in reversed(entries):
            await self.hass.config_entries.async_setup(entry.entry_id)
            assert entry.state is ConfigEntryState.LOADED
        await self.idle()


@pytest.fixture
async def house(hass, broker, freezer, tmp_path, settle, add_entry, monkeypatch):
    # The frozen clock is so large that the usual nanosecond is lost, and no timer of 0 s would run.
    monkeypatch.setattr(hass.loop, "_clock_resolution", 1e-5)
    replace_edges(monkeypatch)
    monkeypatch.setattr("custom_components.pixelwire.config_flow.SEARCH_S", 0)
    monkeypatch.setattr("custom_components.pixelwire.devices.inventory.FIRST_SYNC_TIMEOUT_S", 0)
    house = House(hass, broker, tmp_path, freezer, settle)
    for agent in house.agents:
        agent.start()
        await settle()
        await add_entry(agent.id)
    yield house
    for agent in house.agents:
        if agent._agent:
            agent.stop(save=False)
