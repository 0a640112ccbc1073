"""What is chosen in Home Assistant arrives in the chips: green, red, blue."""

import time

import pytest


@pytest.fixture
def fade_automation(ha):
    path = "api/config/automation/config/fade"
    fade = {"rgb_color": [255, 0, 0], "transition": 1.5}
    automation = {
        "alias": "Fade",
        "triggers": [{"trigger": "event", "event_type": "dusk"}],
        "actions": [{"action": "light.turn_on", "entity_id": "light.desk", "data": fade}],
    }
    ha.api.rest("POST", path, automation)
    ha.wait_for_state("automation.fade", "on")
    yield
    ha.api.rest("DELETE", path)


@pytest.mark.usefixtures("fade_automation")
def test_the_light_works_as_stock_after_takeover_and_after_removal(ha, start_agent):
    agent = start_agent(component=False)
    use_the_light(ha, agent.strip("Desk"))

    entry = ha.set_up_component(agent.id)
    assert ha.wait_for_lights(agent.id, 1, "pixelwire") == ["light.desk"]
    use_the_light(ha, agent.strip("Desk"))

    ha.remove_entry(entry)
    assert ha.wait_for_lights(agent.id, 1, "mqtt") == ["light.desk"]
    use_the_light(ha, agent.strip("Desk"))


def use_the_light(ha, strip):
    ha.call("light.turn_on", "light.desk", rgb_color=[255, 0, 0], brightness=255)
    strip.wait_for(["00 FF 00"] * 8)
    ha.wait_for_state("light.desk", "on", rgb_color=[255, 0, 0], brightness=255)

    assert ha.say("set desk to blue")["response_type"] == "action_done"
    strip.wait_for(["00 00 FF"] * 8)
    ha.wait_for_state("light.desk", "on", rgb_color=[0, 0, 255])

    an_automation_fades_from_blue_to_red(ha, strip)
    an_effect_moves(ha, strip)

    ha.call("light.turn_off", "light.desk")
    strip.wait_for(["00 00 00"] * 8)
    ha.wait_for_state("light.desk", "off")


def an_automation_fades_from_blue_to_red(ha, strip):
    started = time.monotonic()
    ha.api.rest("POST", "api/events/dusk")
    end = strip.wait_for(["00 FF 00"] * 8)
    steps = [tuple(frame.data[:3]) for frame in strip.frames(started)]
    greens, reds, blues = (list(channel) for channel in zip(*steps, strict=True))

    assert end.time - started > 1  # longer than the default fade could be
    assert len({red for _, red, blue in steps if 0 < red < 255 and 0 < blue < 255}) >= 5
    assert set(greens) == {0}
    # Dithering may step back by one.
    assert all(red >= max(reds[: index + 1]) - 1 for index, red in enumerate(reds))
    assert all(blue <= min(blues[: index + 1]) + 1 for index, blue in enumerate(blues))


def an_effect_moves(ha, strip):
    started = time.monotonic()
    ha.call("light.turn_on", "light.desk", effect="Rainbow", transition=0)
    ha.wait_for_state("light.desk", "on", effect="Rainbow")
    first = strip.wait_for(lambda frame: frame.time > started and len(set(frame.pixels)) >= 4)
    strip.wait_for(
        lambda frame: any(abs(a - b) > 32 for a, b in zip(first.data, frame.data, strict=True))
    )
