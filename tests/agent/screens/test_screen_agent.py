from testbed.agent import Agent
from testbed.bootstrap.system import CHINESE_FONT
from testbed.mosquitto import Mosquitto
from testbed.probe import Probe


def test_chinese_text_reaches_the_right_pixels_of_a_matrix_wired_in_columns(tmp_path):
    strip = {
        "name": "Sign",
        "chip": "ws2812b",
        "matrix": {"width": 16, "height": 16, "direction": "columns"},
        "font_file": CHINESE_FONT,
    }

    def shows_three_strokes(frame):
        lit = [pixel != "00 00 00" for pixel in frame.pixels]
        down, up = lit[8 * 16 : 9 * 16], lit[7 * 16 : 8 * 16]
        strokes = "".join("#" if dot else " " for dot in down).split()
        return len(strokes) == 3 and down == up[::-1]

    with (
        Mosquitto(tmp_path / "broker") as broker,
        Probe(broker) as probe,
        Agent(tmp_path / "agent", broker, {"id": "hall", "strips": [strip]}) as agent,
    ):
        probe.wait_for_latest("pixelwire/hall/status", "online")
        probe.publish("pixelwire/hall/light/sign/set", {"state": "ON", "text": "三"})
        agent.strip("Sign").wait_for(shows_three_strokes)
