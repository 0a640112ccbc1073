"""The card in Firefox, at a phone's width, from a click to the decoded frame and back."""

import json

import pytest

from testbed.agent import Agent
from testbed.broker.mosquitto import Mosquitto
from testbed.home_assistant import HomeAssistant
from testbed.home_assistant.firefox import Firefox
from testbed.system.waiting import wait_until

RED, GREEN, BLUE, DARK = "00 FF 00", "FF 00 00", "00 00 FF", "00 00 00"  # on the wire
WIDTH, ENTER = 380, "\ue007"
HALVES = [{"name": "Left", "start": 0, "pixels": 4}, {"name": "Right", "start": 4, "pixels": 4}]
DESK = {"name": "Desk", "pixels": 8, "chip": "ws2812b", "transition": 0, "segments": HALVES}
FIND_CARD = """
  const find = (root) => {
    for (const one of root.querySelectorAll("*")) {
      if (one.localName === "pixelwire-card") return one;
      const found = one.shadowRoot && find(one.shadowRoot);
      if (found) return found;
    }
  };
  window.inCard = (selector) =>
    [...(find(document)?.shadowRoot?.querySelectorAll(selector) ?? [])]
      .filter((one) => one.offsetParent);
"""


class Card:
    def __init__(self, firefox):
        self.firefox = firefox

    def box(self, selector, name=""):
        """Of the first that shows, is enabled and has a name that starts so."""
        script = f"""inCard({json.dumps(selector)})
          .filter((one) => !one.matches(":disabled"))
          .find((one) => (one.ariaLabel ?? one.textContent).startsWith({json.dumps(name)}))"""
        reveal = (
            f'{script}?.scrollIntoView({{block: "nearest"}}), {script}?.getBoundingClientRect()'
        )
        return wait_until(lambda: self.firefox.evaluate(reveal), f"{selector} {name}")

    def drag(self, selector, name, *shares):
        box = self.box(selector, name)
        y = box["y"] + box["height"] / 2
        self.firefox.drag(*((box["x"] + box["width"] * share, y) for share in shares))

    def click(self, *names):
        for name in names:
            self.drag("button", name, 0.5)

    def wait_to_see(self, channel):
        script = """inCard("canvas.pixels").map((canvas) => {
          const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
          const sums = [0, 0, 0];
          data.forEach((value, at) => at % 4 < 3 && (sums[at % 4] += value));
          return Math.max(...sums) && "RGB"[sums.indexOf(Math.max(...sums))];
        })"""
        wait_until(lambda: self.firefox.evaluate(script) == [channel], f"{channel} in the picture")


@pytest.fixture(scope="module")
def house(tmp_path_factory):
    folder = tmp_path_factory.mktemp
    with (
        Mosquitto(folder("broker")) as broker,
        Agent(folder("agent"), broker, {"id": "pi", "strips": [DESK]}) as agent,
        HomeAssistant(folder("home-assistant"), broker) as ha,
        Firefox(folder("firefox")) as firefox,
    ):
        ha.set_up_component(agent.id)
        ha.wait_for_lights(agent.id, agent.light_count, "pixelwire")
        card = {"type": "custom:pixelwire-card", "entity": "light.desk"}
        address = ha.add_dashboard("in-firefox", {"views": [{"cards": [card]}]})
        firefox.open(address, ha.browser_login_script() + FIND_CARD, WIDTH, 900)
        yield ha, agent.strip("Desk"), Card(firefox)


@pytest.fixture
def desk(house):
    ha, _, card = house
    ha.call("light.turn_on", "light.desk", rgb_color=[255, 0, 0], brightness=255, effect="off")
    card.wait_to_see("R")
    yield house
    assert [each for each in card.firefox.errors if "/pixelwire/" in each] == []


def test_the_everyday_controls_work(desk):
    ha, strip, card = desk
    card.click("Right", "Blue")
    strip.wait_for([RED] * 4 + [BLUE] * 4)
    card.click("All", "Green")
    card.wait_to_see("G")

    card.drag(".slider", "", 0.9, 0.7, 0.4)
    ha.wait_for_state("light.desk", "on", brightness=102)
    card.click("Effect")
    card.drag("input[type=search]", "", 0.5)
    card.firefox.type("xmas")
    card.click("Fairy Lights")
    ha.wait_for_state("light.desk", "on", effect="Fairy Lights")

    card.click("Effect", "Save look")
    card.firefox.type(f"Candle{ENTER}")
    card.box("[role=alert]", 'The name "Candle" is taken')
    card.firefox.type(f"s{ENTER}")
    card.click("Rename", "Candles", "Delete Candles")
    wait_until(
        lambda: "Candles" not in ha.state("light.desk")["attributes"]["effect_list"], "it to go"
    )


def test_the_tools_work_and_fit(desk):
    ha, strip, card = desk
    card.click("Edit", "Paint", "Blue")
    card.drag(".picture", "", 0.1, 0.3, 0.44)
    strip.wait_for([BLUE] * 4 + [RED] * 4)
    card.click("Undo")
    strip.wait_for(RED)

    card.click("Colours", "Green", "Blue")
    ha.wait_for_state("light.desk", "on", effect="Gradient", palette="Custom")
    card.click("Segments", "Left")
    card.drag("input[data-field=pixels]", "", 0.5)
    card.firefox.type("2")
    card.click("Save")
    card.box(".hint", "Drag along the picture")
    ha.call("light.turn_on", "light.desk", rgb_color=[0, 255, 0], effect="off")
    ha.call("light.turn_off", "light.desk_left")
    strip.wait_for([DARK] * 2 + [GREEN] * 6)

    for tool in ("Paint", "Colours", "Playlists", "Timer", "Segments", "Size"):
        card.click(tool)
        boxes = 'inCard("button, input").map((one) => one.getBoundingClientRect())'
        for box in card.firefox.evaluate(boxes):
            assert 0 <= box["left"] < box["right"] <= WIDTH
            assert min(box["width"], box["height"]) >= 24  # WCAG 2.2's least target
    card.click("Done")
    card.box("button", "Edit")
    assert "not saved as a palette" in card.firefox.questions[-1]
