"""Scenes, through Home Assistant's own scene platform and with real agents."""

import json
import random
from dataclasses import replace
from itertools import permutations

import pytest
from homeassistant.const import EVENT_CALL_SERVICE, EVENT_STATE_CHANGED
from homeassistant.exceptions import ServiceValidationError
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import async_capture_events

from tests.component.assist import start_assist
from tests.component.house import house  # noqa: F401

RED, GREEN, BLUE = (255, 0, 0), (0, 255, 0), (0, 0, 255)
DESK, LEFT, RIGHT = LIGHTS = "light.desk", "light.desk_left", "light.desk_right"
OWN_EFFECT = """
import numpy as np
from edge_agent.render.effects import effect

@effect("Lawn", category="calm")
def lawn(canvas):
    "Green."
    return lambda t, knobs: np.tile(np.float32([0, 1, 0]), (8, 1))
"""


@pytest.fixture
def expected_warnings():
    return [
        "gets only a part of its scene",
        "expected the whole text",
        "Lawm",
        "not currently available",
    ]


@pytest.fixture
async def home(hass, house):  # noqa: F811
    assert await async_setup_component(hass, "scene", {})
    await house.idle()
    return house


def saved(home, *entity_ids, without=()):
    """As the scene editor saves them: through JSON."""
    states = {each: home.hass.states.get(each) for each in entity_ids}
    scene = {
        each: {key: state.attributes[key] for key in state.attributes.keys() - set(without)}
        | {"state": state.state}
        for each, state in states.items()
    }
    return json.loads(json.dumps(scene))


async def red_and_blue(home):
    await home.do("light.turn_on", LEFT, rgb_color=RED)
    await home.do("light.turn_on", RIGHT, rgb_color=BLUE)


async def marble(home, speed, palette):
    await home.do("pixelwire.set_look", DESK, effect="Marble", speed=speed, palette=palette)


def knobs(home, light=DESK):
    return [home.hass.states.get(light).attributes[key] for key in ("speed", "palette")]


async def test_a_scene_outlasts_other_looks_restarts_and_the_agents_state(home):
    await red_and_blue(home)
    await home.do("scene.create", scene_id="flag", snapshot_entities=[DESK])
    for step in range(70):
        await home.do("light.turn_on", LEFT, brightness=100 + step)
    home.study.stop(save=False)
    home.study.start()
    await home.restart_home_assistant()
    await home.do("scene.turn_on", "scene.flag")
    assert home.pixels("desk") == [RED] * 6 + [BLUE] * 6


@pytest.mark.parametrize("without", [(), ("look",)])
@pytest.mark.parametrize("all_else_matches", [True, False])
async def test_speed_and_palette_come_back(home, without, all_else_matches):
    await marble(home, 15, "Ocean")
    scene = saved(home, DESK, without=without)
    await marble(home, 90, "Party")
    if not all_else_matches:
        await home.do("light.turn_on", DESK, rgb_color=GREEN)
    home.study.commands.clear()
    await home.do("scene.apply", entities=scene)
    assert (knobs(home), len(home.study.commands)) == ([15, "Ocean"], 1)


async def test_a_scene_of_a_whole_device_is_one_command_and_its_look_is_in_no_event(hass, home):
    await marble(home, 15, "Ocean")
    await home.do("light.turn_on", RIGHT, rgb_color=BLUE)
    await home.do("pixelwire.set_look", RIGHT, speed=70)
    entities = [*LIGHTS, "number.desk_effect_speed", "select.desk_palette"]
    scene = saved(home, *entities)
    await home.do("scene.create", scene_id="device", snapshot_entities=entities[::-1])
    await marble(home, 90, "Party")
    home.study.commands.clear()
    calls = async_capture_events(hass, EVENT_CALL_SERVICE)
    await home.do("scene.turn_on", "scene.device", transition=10)
    ((light, command),) = home.study.commands
    assert (light, command["transition"], saved(home, *entities)) == ("desk", 10, scene)
    assert command["look"] not in str([each.data for each in calls])
    assert "look" in hass.states.get(DESK).state_info["unrecorded_attributes"]


async def paint_dots(home, pixels):
    dice = random.Random(1)
    for first in range(0, pixels, 256):
        dots = [
            {"start": at, "pixels": 1, "colors": [f"#{dice.getrandbits(24):06x}"]}
            for at in range(first, first + 256)
        ]
        await home.do("pixelwire.paint", "light.eaves", ranges=dots)
    return home.pixels("eaves")


async def test_a_large_painting_comes_back_on_an_agent_that_has_lost_it(home):
    home.porch.stop()
    home.porch.strips[0] |= {"pixels": 4096, "max_current_ma": 300_000}
    home.porch.start()
    await home.idle()
    painted = await paint_dots(home, 4096)
    scene = saved(home, "light.eaves")
    assert len(scene["light.eaves"]["look"]) > 16 << 10  # more than any other command may have
    home.porch.stop(save=False)
    home.porch.start()
    await home.idle()
    await home.do("scene.apply", entities=scene)
    assert home.pixels("eaves") == painted


@pytest.mark.parametrize(
    ("edit", "wanted"),
    [
        ({"brightness": 1}, [(1, 0, 0), (0, 0, 1)]),
        ({"rgb_color": [0, 255, 0]}, [GREEN, GREEN]),
        ({"effect": "off", "rgb_color": [0, 255, 0]}, [GREEN, GREEN]),
        ({"state": "off"}, [(0, 0, 0)] * 2),
    ],
)
async def test_what_is_edited_in_a_saved_scene_counts(home, edit, wanted):
    await red_and_blue(home)
    scene = saved(home, DESK)
    await home.do("light.turn_on", DESK, color_temp_kelvin=3000)
    await home.do("scene.apply", entities={DESK: scene[DESK] | edit})
    assert home.pixels("desk")[5:7] == wanted


async def test_a_look_alone_is_a_scene_and_a_damaged_one_costs_only_itself(home):
    await home.do("light.turn_on", DESK, rgb_color=RED)
    whole = saved(home, DESK)[DESK]
    for scene in ({"state": "on", "look": whole["look"]}, whole | {"look": whole["look"][:-8]}):
        await home.do("light.turn_on", DESK, rgb_color=GREEN)
        await home.do("scene.apply", entities={DESK: scene})
        assert home.pixels("desk") == [RED] * 12


async def test_a_scene_of_the_first_format_still_works(home):
    look = (
        "1:84ad0bde.d6cc95ba.2c2cee79.c531e0e5.c531e0e5.c7b73c98:eJx1zDsOhDAMhOG7TD1FFgmKXGVF"
        "AcjLRlh4FR5NlLuvcwAqS/41X8Et+Ui2I74INdsOxAKVz9lu+5/5EmIxtYz47vqegWEkNtE7ed8vVeKn0yLe"
        "A4exEjmt3wfB13TlURia4MQs6+Sx1PoHHIs0rA=="
    )
    scene = {"state": "on", "color_mode": "rgb", "rgb_color": [128, 0, 128], "effect": "Mixed"}
    scene |= {"brightness": 255, "speed": 50, "intensity": 50, "palette": "Default", "look": look}
    await home.do("scene.apply", entities={DESK: scene})
    assert home.pixels("desk") == [RED] * 6 + [BLUE] * 6


async def test_a_segment_has_the_last_word_in_a_scene_written_by_hand(home):
    scene = {DESK: {"state": "on", "rgb_color": RED}, LEFT: {"state": "off"}}
    scene[RIGHT] = {"state": "on", "rgb_color": BLUE}
    for order in permutations(scene):
        await home.do("light.turn_off", DESK)
        await home.do("scene.apply", entities={each: scene[each] for each in order})
        assert home.pixels("desk") == [(0, 0, 0)] * 6 + [BLUE] * 6


async def test_a_scene_from_before_looks_still_brings_back_its_segments(home):
    await red_and_blue(home)
    scene = saved(home, DESK, without=["look"])
    await home.do("light.turn_on", DESK, rgb_color=GREEN)
    await home.do("scene.apply", entities=scene)
    assert home.pixels("desk") == [RED] * 6 + [BLUE] * 6


@pytest.mark.parametrize("members", [[DESK, "light.eaves"], [DESK, LEFT, "light.eaves"]])
async def test_a_group_that_was_mixed_gives_its_colour_or_leaves_it_to_its_members(
    hass, home, members
):
    group = {"platform": "group", "name": "All", "entities": members}
    await hass.data["light"].async_setup_platform("group", group)
    await home.idle()
    await red_and_blue(home)
    await home.do("light.turn_on", "light.eaves", rgb_color=GREEN)
    scene = saved(home, "light.all", DESK, "light.eaves")
    scene["light.all"] |= {"effect": "Mixed", "rgb_color": [0, 255, 255], "brightness": 255}
    await home.do("light.turn_off", "light.all")
    await home.do("scene.apply", entities={"light.all": scene["light.all"]})
    assert set(home.pixels("desk", "eaves")) == {(0, 255, 255)}
    await home.do("scene.apply", entities=scene)
    assert home.pixels("desk", "eaves") == [RED] * 6 + [BLUE] * 6 + [GREEN] * 8


async def test_an_effect_for_a_matrix_leaves_a_strip_the_rest_of_the_command(home):
    await home.do("light.turn_on", DESK, effect="Plasma", rgb_color=BLUE)
    assert home.pixels("desk") == [BLUE] * 12


async def test_an_effect_of_another_agent_leaves_the_rest_of_the_command(home, tmp_path):
    (tmp_path / "mine.py").write_text(OWN_EFFECT)
    home.porch.stop()
    home.porch.top_level["effects_dir"] = str(tmp_path)
    home.porch.start()
    await home.idle()
    await home.do("light.turn_on", [DESK, "light.eaves"], effect="Lawn", rgb_color=BLUE)
    assert home.pixels("desk", "eaves") == [BLUE] * 12 + [GREEN] * 8
    with pytest.raises(ServiceValidationError, match="Lawm"):
        await home.do("light.turn_on", DESK, effect="Lawm", rgb_color=RED)


async def test_faster_moves_each_segment_from_its_own_speed(hass, home):
    assist = await start_assist(hass, home.idle)
    for light, speed in ((LEFT, 90), (RIGHT, 20)):
        await home.do("pixelwire.set_look", light, effect="Comet", speed=speed)
    for wanted in ([100, 40], [100, 60]):
        await assist.say("make the desk faster")
        assert [knobs(home, light)[0] for light in (LEFT, RIGHT)] == wanted


async def test_set_look_takes_the_attribute_of_a_light(home):
    await red_and_blue(home)
    look = saved(home, DESK)[DESK]["look"]
    await home.do("light.turn_off", DESK)
    await home.do("pixelwire.set_look", DESK, look=look)
    assert home.pixels("desk") == [RED] * 6 + [BLUE] * 6


async def test_other_lights_are_served_while_an_agent_is_away(hass, home):
    assert await async_setup_component(hass, "input_boolean", {"input_boolean": {"guest": {}}})
    await home.do("light.turn_on", [DESK, "light.eaves"], rgb_color=RED)
    scene = saved(home, "light.eaves", DESK) | {"input_boolean.guest": "on"}
    await home.do("light.turn_on", DESK, rgb_color=GREEN)
    home.porch.disconnect()
    await home.idle()
    await home.do("scene.apply", entities=scene)
    assert (home.pixels("desk")[0], hass.states.get("input_boolean.guest").state) == (RED, "on")


async def test_a_look_that_is_too_large_for_the_broker_costs_no_state_and_is_remembered(home):
    link = home.porch._agent._connection
    link.limits = replace(link.limits, packet_bytes=4096)
    await home.do("pixelwire.configure", "light.eaves", settings={"pixels": 512})
    painted = await paint_dots(home, 512)
    scene = saved(home, "light.eaves")
    assert (scene["light.eaves"]["effect"], scene["light.eaves"].get("look")) == ("Painting", None)
    await home.do("pixelwire.paint", "light.eaves", ranges=[{"colors": [RED]}])
    await home.do("scene.apply", entities=scene)
    assert home.pixels("eaves") == painted


@pytest.mark.parametrize("all_else_matches", [True, False])
@pytest.mark.parametrize("light", [DESK, LEFT, "light.room"])
async def test_a_scene_from_before_looks_has_no_gaps(home, light, all_else_matches):
    await home.join()
    await home.do("light.turn_on", "light.room", rgb_color=RED)
    scene = saved(home, light, without=["look"])
    color = {} if all_else_matches else {"rgb_color": BLUE}
    await home.do("pixelwire.set_look", "light.room", gap=2, **color)
    await home.do("scene.apply", entities=scene)
    assert home.pixels("desk")[:6] == [RED] * 6


@pytest.mark.parametrize("light", [DESK, LEFT, "light.room"])
async def test_passing_time_gives_the_recorder_no_row_for_a_look(hass, home, light):
    await home.join()
    for effect in ("Rainbow", "Marble"):
        await home.do("light.turn_on", "light.room", effect=effect)
        await home.do("pixelwire.save_preset", "light.room", name=f"My {effect}")
    steps = ["My Rainbow", "My Marble"]
    await home.do("pixelwire.save_playlist", "light.room", name="Tour", presets=steps, duration=20)
    changes = async_capture_events(hass, EVENT_STATE_CHANGED)

    async def rows_for_looks(waits, **look):
        await home.do("pixelwire.set_look", light, **look)
        changes.clear()
        for _ in range(waits):
            await home.wait(20)
        pairs = [(e.data["old_state"], e.data["new_state"]) for e in changes]
        return [
            new.entity_id
            for old, new in pairs
            if old.state == new.state
            and all(
                old.attributes.get(key) == value
                for key, value in new.attributes.items()
                if key not in ("look", "preset")
            )
        ]

    assert await rows_for_looks(3, effect="Comet", off_after=900, transition=200) == []
    assert await rows_for_looks(8, effect="Sunset") == []
    # That a sunset has ended is news for a scene, but only once for each strip.
    ended = await rows_for_looks(6, effect="Sunset", speed=100)
    assert ended.count(light) == 1 + (light == "light.room")
    assert await rows_for_looks(5, playlist="Tour") == []
