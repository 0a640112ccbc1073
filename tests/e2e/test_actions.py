"""The component's actions and entities, seen in the chips: green, red, blue."""

import json
import socket
import time

import pytest
from PIL import Image

from testbed.home_assistant.api import RefusedError
from testbed.system.ports import LOOPBACK, free_port

RED, GREEN, BLUE, DARK = "00 FF 00", "FF 00 00", "00 00 FF", "00 00 00"
PASSWORD = "correct-horse-battery"
ODD_NAME = "a/b + #1 <b>{x}</b> {{ 1 + 1 }} 灯"
PLAIN = {"chip": "xl-5050", "transition": 0, "max_current_ma": 20000}


@pytest.fixture(scope="module")
def agent(running_agent):
    ddp = {"bind": LOOPBACK, "port": free_port(), "timeout": 0.5}
    desk = PLAIN | {"name": "Desk", "pixels": 8, "ddp": ddp}
    desk["segments"] = [
        {"name": "Left", "start": 0, "pixels": 4},
        {"name": "Right", "start": 4, "pixels": 4},
    ]
    sign = PLAIN | {"name": "Sign", "matrix": {"width": 16, "height": 8}}
    with running_agent(desk, sign, mqtt={"username": "pi", "password": PASSWORD}) as agent:
        yield agent


def blue(ha, agent, name):
    ha.call("pixelwire.dismiss", f"light.{name.lower()}")
    look = {"rgb_color": [0, 0, 255], "brightness": 255, "effect": "off"}
    ha.call("pixelwire.set_look", f"light.{name.lower()}", **look)
    agent.strip(name).wait_for(BLUE)
    return agent.strip(name)


@pytest.fixture
def desk(ha, agent):
    return blue(ha, agent, "Desk")


@pytest.fixture
def sign(ha, agent):
    return blue(ha, agent, "Sign")


def test_one_segment_lights_alone(ha, desk):
    ha.call("light.turn_off", "light.desk")
    ha.call("light.turn_on", "light.desk_right", rgb_color=[255, 0, 0], brightness=255)
    desk.wait_for([DARK] * 4 + [RED] * 4)
    assert [ha.state(f"light.desk{part}")["state"] for part in ("", "_left")] == ["on", "off"]


def test_colour_temperature_is_reported_as_set(ha, desk):
    ha.call("light.turn_on", "light.desk", color_temp_kelvin=2700)
    ha.wait_for_state("light.desk", "on", color_mode="color_temp", color_temp_kelvin=2700)
    desk.wait_for(lambda frame: frame.data[1] > frame.data[0] > frame.data[2] > 0)


def test_alerts_bars_and_flashes_lie_over_the_look(ha, desk):
    ha.call("pixelwire.alert", "light.desk_left", effect="solid", alert_id="door", duration=0)
    desk.wait_for([RED] * 4 + [BLUE] * 4)
    ha.wait_for_state("light.desk_left", "on", rgb_color=[0, 0, 255], overlays=["door"])
    ha.call("pixelwire.dismiss", "light.desk_left", alert_id="door")
    desk.wait_for(BLUE)

    ha.call("pixelwire.progress", "light.desk", value=25, duration=0)
    desk.wait_for(lambda frame: [each == GREEN for each in frame.pixels[:3]] == [True, True, False])
    ha.call("pixelwire.dismiss", "light.desk")
    desk.wait_for(BLUE)

    ha.call("light.turn_on", "light.desk", flash="long", rgb_color=[255, 0, 0])
    desk.wait_for(RED)
    assert ha.state("light.desk")["attributes"]["rgb_color"] == [0, 0, 255]


def test_a_painting_is_kept_as_a_preset_and_recalled(ha, desk):
    painting = [BLUE] + [RED] * 2 + [BLUE] * 5
    ranges = [{"start": 1, "pixels": 2, "rgb_color": [255, 0, 0]}]
    ha.call("pixelwire.paint", "light.desk", ranges=ranges)
    desk.wait_for(painting)
    ha.call("pixelwire.save_preset", "light.desk", name=ODD_NAME)
    ha.call("light.turn_off", "light.desk")
    desk.wait_for(DARK)

    ha.call("select.select_option", "select.desk_preset", option=ODD_NAME)
    desk.wait_for(painting)
    assert ha.state("select.desk_preset")["state"] == ODD_NAME
    ha.call("pixelwire.delete_preset", "light.desk", name=ODD_NAME)
    assert ha.state("select.desk_preset")["attributes"]["options"] == []


def test_the_effects_controls_reach_the_agent(ha, desk):
    ha.call("number.set_value", "number.desk_effect_speed", value=80)
    ha.call("number.set_value", "number.desk_effect_intensity", value=10)
    ha.call("select.select_option", "select.desk_palette", option="Ocean")
    ha.wait_for_state("light.desk_left", "on", speed=80, intensity=10, palette="Ocean")
    ha.call("button.press", "button.desk_identify")
    desk.wait_for("FF FF FF")


def test_the_agents_refusal_reaches_the_caller(ha, desk, expected_errors):
    expected_errors.append("does not exist")  # the websocket API logs what it answers
    with pytest.raises(RefusedError, match=r".*Rainbwo.*Rainbow"):
        ha.call("pixelwire.set_look", "light.desk", effect="Rainbwo", brightness=1)
    assert ha.state("light.desk")["attributes"]["brightness"] == 255


def test_a_stream_shows_until_it_ends_or_is_shut_out(ha, agent, desk):
    address = LOOPBACK, agent.config["strips"][0]["ddp"]["port"]
    packet = bytes.fromhex("41 00 0B 01 00000000 0018") + bytes([255, 0, 0] * 8)

    def stream_until(pixels, sensor):
        def sent_and_seen():
            sender.sendto(packet, address)
            playing = ha.state("binary_sensor.desk_stream")["state"]
            return (desk.latest.solid, playing) == (pixels, sensor)

        ha.wait_until(sent_and_seen, f"{pixels}, with the sensor {sensor}")

    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        stream_until(RED, "on")
        ha.call("switch.turn_off", "switch.desk_allow_streams")
        stream_until(BLUE, "off")
        ha.call("switch.turn_on", "switch.desk_allow_streams")
        stream_until(RED, "on")
    desk.wait_for(BLUE)
    ha.wait_for_state("binary_sensor.desk_stream", "off")


def is_text(frame):
    return {BLUE, DARK} <= set(frame.pixels)


def test_text_stays_and_a_message_gives_the_screen_back(ha, sign):
    ha.call("text.set_value", "text.sign_text", value="9°")
    still = sign.wait_for(is_text)
    assert ha.state("text.sign_text")["state"] == "9°"

    started = time.monotonic()
    ha.call("notify.send_message", "notify.sign_message", message="Küche")
    sign.wait_for_frames(10, started)
    ha.wait_for_state("light.sign", "on", overlays=[])
    sign.wait_for(still.pixels)

    ha.call("text.set_value", "text.sign_text", value="")
    sign.wait_for(BLUE)


def test_a_gif_from_the_media_library_loops_the_right_way_up(ha, sign):
    frames = [Image.new("RGB", (32, 16), color) for color in ("#ff0000", "#00ff00")]
    frames[0].paste("#0000ff", (0, 0, 2, 2))
    frames[0].save(ha.folder / "media/a.gif", save_all=True, append_images=frames[1:], duration=200)

    media = "media-source://media_source/local/a.gif"
    ha.call("pixelwire.show_image", "light.sign", media=media, duration=0)

    for pixels in ([BLUE] + [RED] * 127, GREEN) * 2:
        sign.wait_for(pixels)


def test_the_password_is_in_no_diagnostics_topic_or_log(ha, agent, probe):
    entry = ha.entities()["light.desk"]["config_entry_id"]
    report = ha.api.rest("GET", f"api/diagnostics/config_entry/{entry}")
    assert report["data"]["info"]["id"] == agent.id
    probe.wait_for(f"pixelwire/{agent.id}/info")
    assert PASSWORD not in f"{json.dumps(report)} {probe.messages()} {ha.log} {agent.log}"


def test_odd_names_stay_text_with_and_without_the_component(ha, start_agent):
    segment = {"name": ODD_NAME[::-1], "start": 0, "pixels": 2}
    strip = PLAIN | {"name": ODD_NAME, "pixels": 2, "segments": [segment]}
    agent = start_agent(strip, component=False)

    def names(platform):
        lights = ha.wait_for_lights(agent.id, 2, platform)
        return {ha.state(light)["attributes"]["friendly_name"] for light in lights}

    assert names("mqtt") == {ODD_NAME, f"{ODD_NAME} {ODD_NAME[::-1]}"}
    ha.set_up_component(agent.id)
    assert names("pixelwire") == {ODD_NAME, f"{ODD_NAME} {ODD_NAME[::-1]}"}
