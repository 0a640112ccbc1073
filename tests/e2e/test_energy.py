"""The Energy dashboard accepts a strip's estimates."""

import pytest


@pytest.fixture
def sensors(ha, start_agent):
    """The entity ids of a lit strip's sensors, by device class."""
    start_agent({"name": "Desk", "pixels": 60, "chip": "ws2812b", "max_current_ma": 1000})
    ha.call("light.turn_on", "light.desk", rgb_color=[255, 255, 255], brightness=255, transition=0)
    yield {
        state["attributes"].get("device_class"): entity_id
        for entity_id, state in ha.states().items()
        if entity_id.startswith("sensor.desk_")
    }
    ha.api.command("energy/save_prefs", device_consumption=[])


def test_power_and_energy_pass_the_dashboards_own_checks(ha, sensors):
    energy, power = sensors["energy"], sensors["power"]

    def reading(entity_id):
        state = ha.state(entity_id)["state"]
        return 0 if state == "unknown" else float(state)

    # Full white is held to the limit: 1 A at 5 V.
    ha.wait_until(lambda: 4.5 < reading(power) <= 5 and reading(energy) > 0, "5 W and some energy")

    # The dashboard's pickers offer these lists.
    for entity_id, kind, unit_class in ((energy, "sum", "energy"), (power, "mean", "power")):
        offered = ha.api.command("recorder/list_statistic_ids", statistic_type=kind)
        assert (entity_id, unit_class) in [(s["statistic_id"], s["unit_class"]) for s in offered]
        assert "estimated" in ha.state(entity_id)["attributes"]["friendly_name"].lower()

    ha.api.command(
        "energy/save_prefs", device_consumption=[{"stat_consumption": energy, "stat_rate": power}]
    )
    [issues] = ha.api.command("energy/validate")["device_consumption"]
    # Every new sensor has that one until the recorder's next five-minute run.
    assert {issue["type"] for issue in issues} <= {"statistics_not_defined"}
    assert ha.api.command("recorder/validate_statistics").keys().isdisjoint([energy, power])
