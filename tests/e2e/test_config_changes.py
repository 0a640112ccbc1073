"""Strips and segments come and go with the agent's config, with no reload."""

import pytest

LEFT = {"name": "Left", "start": 0, "pixels": 4}
RIGHT = {"name": "Right", "start": 4, "pixels": 4}
DESK = {"name": "Desk", "pixels": 8, "chip": "xl-5050"}


@pytest.mark.parametrize("platform", ["mqtt", "pixelwire"])
def test_what_is_added_appears_and_what_is_removed_vanishes(ha, start_agent, platform):
    before = [DESK | {"segments": [LEFT]}, DESK | {"name": "Shelf"}]
    agent = start_agent(*before, component=platform == "pixelwire")
    desk = ha.entities()["light.desk"]

    agent.config["strips"] = [DESK | {"segments": [RIGHT]}, DESK | {"name": "Stairs"}]
    agent.restart()

    expected = {"light.desk", "light.desk_right", "light.stairs"}
    ha.wait_until(lambda: ha.lights_of(agent.id).keys() == expected, f"only {expected}")
    ha.wait_for_lights(agent.id, 3, platform)
    ha.wait_until(
        lambda: "Shelf" not in [device["name"] for device in ha.devices().values()],
        "the removed strip's device to go",
    )
    assert ha.entities()["light.desk"]["id"] == desk["id"]
    assert [name for name in ha.entities() if "shelf" in name or "left" in name] == []
