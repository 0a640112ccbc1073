"""Each blueprint, imported and run as an automation, and seen on the wire."""

import time
from datetime import UTC, datetime, timedelta

import pytest

from testbed.bootstrap.steps import CHECKOUT

BLUEPRINTS = CHECKOUT / "blueprints/automation"
AUTOMATION = "api/config/automation/config/from_blueprint"
WEEK = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
RED, GREEN, DARK = "00 FF 00", "FF 00 00", "00 00 00"


@pytest.fixture(scope="module")
def agent(running_agent):
    with running_agent({"name": "Ring", "pixels": 12, "chip": "ws2812b", "ring": True}) as agent:
        yield agent


@pytest.fixture
def ring(ha, agent):
    """The ring's frames. It starts out solid green."""
    look = {"rgb_color": [0, 255, 0], "brightness": 255, "effect": "off", "transition": 0}
    ha.call("pixelwire.set_look", "light.ring", **look)
    agent.strip("Ring").wait_for(GREEN)
    return agent.strip("Ring")


@pytest.fixture
def automate(ha):
    def automate(name, **inputs):
        path = f"pixelwire/{name}.yaml"
        text = (BLUEPRINTS / path).read_text()
        ha.api.command(
            "blueprint/save", domain="automation", path=path, yaml=text, allow_override=True
        )
        automation = {"alias": "Pixelwire test", "use_blueprint": {"path": path, "input": inputs}}
        ha.api.rest("POST", AUTOMATION, automation)
        ha.wait_for_state("automation.pixelwire_test", "on")

    yield automate
    ha.api.rest("DELETE", AUTOMATION)
    ha.wait_until(lambda: not ha.state("automation.pixelwire_test"), "the automation to go")


@pytest.fixture
def report(ha):
    """`report(entity_id, state)` stands in for a device of another integration."""
    entity_ids = set()

    def report(entity_id, state):
        entity_ids.add(entity_id)
        ha.api.rest("POST", f"api/states/{entity_id}", {"state": state})

    yield report
    for entity_id in entity_ids:
        ha.api.rest("DELETE", f"api/states/{entity_id}")


def totals(frame):
    """The sums of green, red and blue."""
    return [sum(frame.data[channel::3]) for channel in range(3)]


def is_blue(frame):
    green, red, blue = totals(frame)
    return blue > 0 == green == red


def start_sunrise(ha, automate, ring):
    """Set the shortest sunrise to start in a moment. Return when the ring went dark for it."""
    for lead_s in (2, 10, 60):  # a busy machine may miss a start that is near
        since = time.monotonic()
        wake_time = datetime.now(UTC) + timedelta(minutes=3, seconds=lead_s)
        inputs = {"wake_time": f"{wake_time:%H:%M:%S}", "minutes": 3, "days": WEEK}
        automate("sunrise_alarm", lights=["light.ring"], **inputs)
        try:
            ha.wait_for_state("light.ring", "on", effect="Sunrise", timeout_s=lead_s + 5)
        except TimeoutError:
            continue
        return since
    pytest.fail("the sunrise never started")


def test_the_sunrise_starts_on_time_with_a_dim_red_glow(ha, automate, ring):
    since = start_sunrise(ha, automate, ring)
    ring.wait_for(lambda frame: totals(frame)[1] >= 6)
    frames = [totals(frame) for frame in ring.frames(since)]
    first = next(each for each in frames if any(each))
    assert sum(first) < 12 * 5
    green, red, blue = map(sum, zip(*frames, strict=True))
    assert red > 3 * (green + blue)  # nothing of the green that it had


@pytest.mark.long
def test_the_sunrise_grows_into_daylight(ha, automate, ring):
    since = start_sunrise(ha, automate, ring)
    ha.wait_for_state("light.ring", "on", effect="Sunrise", speed=50, timeout_s=240)
    frames = ring.frames(since)
    every_half_minute = [
        sum(totals(next(frame for frame in frames if frame.time >= frames[0].time + seconds)))
        for seconds in range(0, 180, 30)
    ]
    assert every_half_minute == sorted(set(every_half_minute))
    assert min(totals(ring.latest)) > 12 * 100


def test_the_doorbell_pulses_and_gives_the_light_back(ha, automate, report, ring):
    report("binary_sensor.doorbell", "off")
    inputs = {"lights": ["light.ring"], "color": [0, 0, 255], "duration": 1.5}
    automate("doorbell_alert", doorbell="binary_sensor.doorbell", **inputs)

    def ring_the_bell(look):
        since = time.monotonic()
        report("binary_sensor.doorbell", "on")
        report("binary_sensor.doorbell", "off")
        ha.wait_until(lambda: any(map(is_blue, ring.frames(since))), "the alert")
        ha.wait_for_state("light.ring", "on", "off", overlays=[])
        ring.wait_for(look)
        assert len({frame.solid for frame in ring.frames(since) if is_blue(frame)}) > 1

    ring_the_bell(GREEN)
    ha.call("light.turn_off", "light.ring", transition=0)
    ring_the_bell(DARK)
    assert ha.state("light.ring")["state"] == "off"


def test_the_ring_follows_a_voice_satellite(ha, automate, report, ring):
    satellite = "assist_satellite.hall"
    report(satellite, "idle")
    inputs = {"light": "light.ring", "color": [0, 0, 255], "brightness": 100}
    automate("voice_satellite_ring", satellite=satellite, **inputs)

    def blues(frame):
        return sorted(frame.data[2::3]) if is_blue(frame) else [0]

    # After gamma, Listening is nowhere under 5%, and Thinking's background is 0.15 ** 2.2 = 1.5%.
    report(satellite, "listening")
    ring.wait_for(lambda frame: blues(frame)[0] >= 13 and blues(frame)[-1] > 200)
    report(satellite, "processing")
    ring.wait_for(lambda frame: 3 <= blues(frame)[0] <= 5 and blues(frame)[-1] > 200)
    ha.call("light.turn_on", "light.ring", rgb_color=[255, 0, 0], transition=0)
    # Speaking's background is 0.2 ** 2.2 = 2.9%.
    report(satellite, "responding")
    ring.wait_for(lambda frame: len(set(blues(frame)[:4])) == 1 and 7 <= blues(frame)[0] <= 8)
    report(satellite, "idle")
    ring.wait_for(RED)


def test_a_sensor_shows_as_a_gauge_while_it_has_a_value(ha, automate, report, ring):
    report("sensor.tank", "0")
    inputs = {"maximum": 8, "middle_color": [255, 0, 0], "brightness": 100}
    automate("sensor_display", sensor="sensor.tank", lights=["light.ring"], **inputs)
    report("sensor.tank", "4")
    ring.wait_for(lambda frame: frame.data == bytes([0, 255, 0] * 6 + [0] * 18))
    report("sensor.tank", "unknown")
    ring.wait_for(GREEN)


def test_the_stairs_light_and_darken_from_the_end_that_was_stepped_on(ha, automate, report, ring):
    ha.call("light.turn_off", "light.ring", transition=0)
    ring.wait_for(DARK)
    sensors = {"start_sensor": "binary_sensor.foot", "end_sensor": "binary_sensor.top"}
    for sensor in sensors.values():
        report(sensor, "off")
    automate("stairs", light="light.ring", color=[0, 0, 255], sweep=1, stay=1, **sensors)
    since = time.monotonic()
    report("binary_sensor.top", "on")
    report("binary_sensor.top", "off")
    ha.wait_until(lambda: any(map(is_blue, ring.frames(since))), "the light")
    ha.wait_for_state("light.ring", "off", overlays=[])
    ends = [(frame.data[2] > 0, frame.data[-1] > 0) for frame in ring.frames(since)]
    steps = [each for each in dict.fromkeys(ends) if any(each)]
    assert steps == [(False, True), (True, True), (True, False)]


def test_the_year_shows_the_look_of_the_evening(ha, automate, ring):
    today = datetime.now(UTC).date()
    days = {"first_day": f"{today - timedelta(2)}", "last_day": f"{today + timedelta(1)}"}
    occasions = [{"look": "Diwali", "event": "diwali"}, {"look": "Lunar New Year", **days}]
    automate("year_of_looks", lights=["light.ring"], occasions=occasions)
    ha.call("automation.trigger", "automation.pixelwire_test")
    ha.wait_for_state("light.ring", "on", preset="Lunar New Year")
    ring.wait_for(lambda frame: frame.pixels[:4] == [RED] * 4 and frame.pixels[4] != RED)
    ha.call("pixelwire.set_look", "light.ring", size=1, palette="Default")


def test_the_ring_takes_the_colour_of_each_cover(ha, automate, ring):
    automate("album_cover", player="media_player.radio", lights=["light.ring"], effect="off")
    for color, shown in (("darkred", RED), ("navy", "00 00 FF")):
        ha.call("player_stand_in.play", color=color)
        ring.wait_for(shown)
