"""The blueprint that runs the year, on a real agent. In December the sun sets at about 16:45."""

import shutil
from datetime import date, datetime, timedelta
from pathlib import Path

import pytest
from homeassistant.components.calendar import CalendarEntity, CalendarEvent
from homeassistant.core import CoreState, State
from homeassistant.helpers import restore_state
from homeassistant.setup import async_setup_component
from homeassistant.util import dt as dt_util
from homeassistant.util.yaml import load_yaml
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from edge_agent.lights.ready import NAMES
from tests.component.house import house  # noqa: F401

BLUEPRINTS = Path(__file__).parents[2] / "blueprints"
CHRISTMAS = "Classic Christmas"
WINTER = {"look": CHRISTMAS, "first_day": "2020-12-20", "last_day": "2020-01-06"}


def local(text):
    return datetime.fromisoformat(text).replace(tzinfo=dt_util.DEFAULT_TIME_ZONE)


class Year:
    def __init__(self, hass, house, freezer):  # noqa: F811
        self.hass, self.house, self._freezer = hass, house, freezer

    async def start(self, time, last_run=None, **inputs):
        """Home Assistant starts with the automation, which last ran at `last_run`."""
        hass = self.hass
        self._freezer.move_to(local(time))
        await self.house.do("light.turn_off", ["light.eaves", "light.desk"], transition=0)
        ran = {"last_triggered": local(last_run).isoformat()} if last_run else {}
        stored = restore_state.StoredState(State("automation.year", "on", ran), None, local(time))
        restore_state.async_get(hass).last_states["automation.year"] = stored
        inputs = {"lights": ["light.eaves"], "everyday": "Candle", "occasions": [WINTER], **inputs}
        use = {"path": "pixelwire/year_of_looks.yaml", "input": inputs}
        hass.set_state(CoreState.not_running)
        assert await async_setup_component(hass, "sun", {})
        config = {"automation": {"alias": "Year", "use_blueprint": use}}
        assert await async_setup_component(hass, "automation", config)
        await hass.async_start()
        return await self.at(time)

    async def at(self, time):
        """Go there, and return what the Eaves show."""
        while dt_util.now() < local(time):
            self._freezer.move_to(min(local(time), dt_util.now() + timedelta(hours=3)))
            async_fire_time_changed(self.hass)
            await self.house.wait(0)
        await self.house.wait()
        return self.showing("eaves")

    def showing(self, light):
        state = self.hass.states.get(f"light.{light}")
        return state.attributes.get("preset") or state.attributes.get("effect") or state.state


@pytest.fixture
def expected_lingering_timers():
    return True  # the sun's


@pytest.fixture
async def year(hass, house, freezer, tmp_path):  # noqa: F811
    shutil.copytree(BLUEPRINTS, tmp_path / "blueprints")
    hass.config.config_dir = str(tmp_path)
    yield Year(hass, house, freezer)
    await hass.services.async_call("automation", "turn_off", {"entity_id": "all"}, blocking=True)


async def test_the_lights_follow_dusk_bedtime_and_the_date(year):
    await year.house.do("pixelwire.set_look", "light.eaves", effect="Comet")
    await year.house.do("pixelwire.save_preset", "light.eaves", name="2027")
    eve = {"look": "2027", "first_day": "2026-12-31"}
    await year.start("2027-12-19 10:00", occasions=[WINTER, eve], off_time="01:00:00")
    expected = {
        "2027-12-19 16:50": "off",
        "2027-12-19 17:05": "Candle",
        "2027-12-20 00:59": "Candle",
        "2027-12-20 01:01": "off",
        "2027-12-20 17:05": CHRISTMAS,
        "2027-12-31 17:20": "2027",
        "2028-01-01 01:01": "off",
        "2028-01-06 17:20": CHRISTMAS,
        "2028-01-07 17:20": "Candle",
    }
    assert {time: await year.at(time) for time in expected} == expected
    report = year.house.report("eaves")
    assert (report["gap"], report["palette"]) == (0, "Default")  # nothing is left of Christmas


async def test_a_light_set_by_hand_is_left_alone(year):
    await year.start("2027-12-21 10:00", lights=["light.eaves", "light.desk"])
    await year.house.do("light.turn_on", "light.eaves", effect="Comet")
    assert (await year.at("2027-12-21 18:00"), year.showing("desk")) == ("Comet", CHRISTMAS)
    await year.house.do("light.turn_on", "light.desk", effect="Rainbow")
    assert (await year.at("2027-12-21 23:30"), year.showing("desk")) == ("Comet", "Rainbow")


@pytest.mark.parametrize(
    ("last_run", "shows"),
    [("2027-12-20 23:00", CHRISTMAS), (None, CHRISTMAS), ("2027-12-21 17:01", "off")],
    ids=["dusk was missed", "new", "turned off by hand since dusk"],
)
async def test_a_restart_catches_up_only_on_what_was_missed(year, last_run, shows):
    assert await year.start("2027-12-21 20:00", last_run) == shows


async def test_an_agent_that_was_away_catches_up_once(year):
    porch = year.house.porch
    await year.start("2027-12-21 10:00", lights=["light.eaves", "light.desk"])
    porch.stop()
    await year.at("2027-12-21 18:00")
    porch.start()
    assert await year.at("2027-12-21 18:01") == CHRISTMAS
    await year.house.do("light.turn_off", "light.eaves")
    porch.stop()
    await year.at("2027-12-21 19:00")
    porch.start()
    assert await year.at("2027-12-21 19:01") == "off"
    year.house.study.stop()
    await year.at("2027-12-22 07:00")
    year.house.study.start()
    await year.at("2027-12-22 07:01")
    assert year.showing("desk") == "off"


class Holidays(CalendarEntity):
    _attr_name, event = "Holidays", None

    async def async_get_events(self, hass, start_date, end_date):
        titles = {10: "First night of DIWALI {{ 1 }}", 11: "Aurora", 12: "Dentist"}
        events = [
            CalendarEvent(date(2027, 12, day), date(2027, 12, day + 1), title)
            for day, title in titles.items()
        ]
        return [
            each
            for each in events
            if each.start_datetime_local < end_date and start_date < each.end_datetime_local
        ]


async def test_a_calendar_chooses_the_look(hass, year):
    assert await async_setup_component(hass, "calendar", {})
    await hass.data["calendar"].async_add_entities([Holidays()])
    occasions = [{"look": "Fireworks", "event": "diwali"}]
    inputs = {"calendars": ["calendar.holidays"], "everyday": "none", "occasions": occasions}
    await year.start("2027-12-09 10:00", **inputs)
    expected = {"09 22": "off", "10 22": "Fireworks", "11 22": "Aurora", "12 08": "off"}
    expected["12 22"] = "off"
    assert {time: await year.at(f"2027-12-{time}:00") for time in expected} == expected


def test_the_form_offers_every_ready_look():
    blueprint = load_yaml(BLUEPRINTS / "automation/pixelwire/year_of_looks.yaml")["blueprint"]
    assert blueprint["input"]["everyday"]["selector"]["select"]["options"] == [*NAMES, "none"]
