"""The entities beside the lights, and how they follow the agent's config."""

from homeassistant.helpers import device_registry as dr

from tests.component.fake_agent import FIRST_STATS, strip


def states(hass, *entity_ids):
    return [hass.states.get(entity_id).state for entity_id in entity_ids]


async def test_a_device_page_has_only_what_is_often_wanted(agent, entity_registry):
    def listed(prefix, disabled):
        return {
            entity_id.replace(f".{prefix}", ".").replace("._", ".")
            for entity_id, entity in entity_registry.entities.items()
            if f".{prefix}" in entity_id and entity.disabled == disabled
        }

    common = {"light.", "number.effect_speed", "number.effect_intensity", "button.identify"}
    common |= {"select.palette", "select.preset", "select.playlist", "binary_sensor.current_limit"}
    common |= {"sensor.estimated_power", "sensor.estimated_energy"}
    assert listed("desk", False) == common | {"light.left", "light.right"}
    assert listed("panel", False) == common | {
        "text.text",
        "notify.message",
        "binary_sensor.stream",
        "switch.allow_streams",
    }
    assert listed("panel", True) == {"sensor.estimated_current", "sensor.frame_rate"}
    assert listed("desk_left", True) == {
        "number.effect_speed",
        "number.effect_intensity",
        "select.palette",
    }


async def test_each_control_sends_its_own_key_and_shows_the_answer(hass, agent, call, enable):
    await enable("number.desk_left_effect_speed")
    for action, entity_id, fields, command, state in [
        ("set_value", "number.panel_effect_speed", {"value": 80}, {"speed": 80}, "80"),
        ("set_value", "number.panel_effect_intensity", {"value": 0}, {"intensity": 0}, "0"),
        ("set_value", "number.desk_left_effect_speed", {"value": 5}, {"speed": 5}, "5"),
        ("turn_off", "switch.panel_allow_streams", {}, {"allow_streams": False}, "off"),
        ("turn_on", "switch.panel_allow_streams", {}, {"allow_streams": True}, "on"),
        (
            "set_value",
            "text.panel_text",
            {"value": "21°C"},
            {"state": "ON", "text": "21°C"},
            "21°C",
        ),
        ("set_value", "text.panel_text", {"value": ""}, {"text": ""}, ""),
        *(
            ("select_option", f"select.{device}_{key}", {"option": option}, {key: option}, option)
            for device, key, option in [
                ("panel", "palette", "Ocean"),
                ("desk", "preset", "Disco"),
                ("desk", "playlist", "Party"),
                ("desk", "playlist", "off"),
            ]
        ),
    ]:
        domain, name = entity_id.split(".")
        await call(f"{domain}.{action}", entity_id, **fields)
        light_id = "left" if "left" in name else name.split("_")[0]
        assert agent.commands.pop() == (light_id, command)
        assert states(hass, entity_id) == [state]


async def test_a_strips_speed_is_unknown_while_its_segments_differ(hass, agent, settle):
    agent.set_state("right", speed=10)
    await settle()
    assert states(hass, "number.desk_effect_speed", "number.desk_effect_intensity") == [
        "unknown",
        "50",
    ]


async def test_the_figures_are_the_agents(hass, agent, enable, settle):
    await enable("sensor.desk_estimated_current", "sensor.desk_frame_rate")
    stats = {"current_ma": 738, "power_w": 3.69, "energy_kwh": 1.25, "limiting": True, "fps": 60}
    agent.publish("strip/desk/stats", stats)
    await settle()
    sensors = [f"sensor.desk_estimated_{name}" for name in ("current", "power", "energy")]
    assert states(hass, *sensors, "sensor.desk_frame_rate") == ["738", "3.69", "1.25", "60"]
    limits = "binary_sensor.desk_current_limit", "binary_sensor.panel_current_limit"
    assert states(hass, *limits) == ["on", "off"]
    assert states(hass, "sensor.panel_estimated_power") == [str(FIRST_STATS["power_w"])]


async def test_a_stream_shows_with_its_protocol(hass, agent, settle):
    assert states(hass, "binary_sensor.panel_stream") == ["off"]
    agent.set_state("panel", state="ON", stream="ddp")
    await settle()
    assert states(hass, "binary_sensor.panel_stream", "light.panel") == ["on", "on"]
    assert hass.states.get("binary_sensor.panel_stream").attributes["protocol"] == "ddp"


async def test_text_that_does_not_show_is_not_reported(hass, agent, settle):
    agent.set_state("panel", state="ON", text="Open", effect="Rainbow")
    await settle()
    assert states(hass, "text.panel_text") == [""]


async def test_the_button_and_the_notifier_send_actions(agent, call):
    await call("button.press", "button.desk_identify")
    await call("notify.send_message", "notify.panel_message", message="21°C\nnow", title="Küche")
    await call("notify.send_message", "notify.panel_message", message="a" * 300)
    assert agent.actions == [
        ("desk", {"action": "identify"}),
        ("panel", {"action": "message", "text": "Küche: 21°C now"}),
        ("panel", {"action": "message", "text": "a" * 252 + "..."}),
    ]


async def test_strips_and_segments_come_and_go_with_no_reload(
    hass, agent, entry, settle, entity_registry, device_registry
):
    runtime, desk = entry.runtime_data, entity_registry.async_get("light.desk")
    agent.strips = [
        strip("Desk", segments=[("left", "Window"), "Top"], presets=["Night"], chip="sk6812"),
        strip("Shelf"),
    ]
    agent.start()
    await settle()

    assert entry.runtime_data is runtime
    assert {state.entity_id: state.name for state in hass.states.async_all("light")} == {
        "light.desk": "Desk",
        "light.desk_left": "Desk Window",
        "light.desk_top": "Desk Top",
        "light.shelf": "Shelf",
    }
    assert entity_registry.async_get("light.desk").id == desk.id
    assert not [name for name in entity_registry.entities if "panel" in name or "right" in name]
    devices = dr.async_entries_for_config_entry(device_registry, entry.entry_id)
    assert {device.name: device.model for device in devices} == {
        "Desk": "sk6812, 60 pixels",
        "Shelf": "ws2812b, 60 pixels",
    }
    assert hass.states.get("select.desk_preset").attributes["options"] == ["Night"]


async def test_a_segment_that_moves_to_another_strip_changes_its_device(
    hass, agent, settle, entity_registry
):
    agent.strips = [strip("Desk", segments=["Left"]), strip("Panel", segments=["Right"])]
    agent.start()
    await settle()
    moved, panel = map(entity_registry.async_get, ("light.desk_right", "light.panel"))
    assert moved.device_id == panel.device_id
    assert states(hass, "light.desk_right") == ["off"]


async def test_an_unloaded_entry_stops_listening(hass, agent, entry, settle):
    link = entry.runtime_data.agent
    assert await hass.config_entries.async_unload(entry.entry_id)
    agent.set_state("desk", state="ON")
    await settle()
    assert not link.states["desk"].on
    assert states(hass, "light.desk") == ["unavailable"]
