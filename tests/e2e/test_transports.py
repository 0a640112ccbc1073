"""From Home Assistant to the pins of a Pi 5's PIO, and to a board on the network."""

import pickle
import subprocess

from testbed.bootstrap.environments import python_of
from testbed.bootstrap.steps import CHECKOUT
from testbed.emulated_pi import EmulatedPi
from testbed.home_assistant.browser import PHONE, chromium, new_page
from testbed.wled import StandInWled
from tests.e2e.test_app import repairs
from tests.e2e.test_card_editing import Hand

# T0H, T0L, T1H and T1L in ns, from the datasheets.
WINDOWS = {
    "xgb-1815": ((200, 350), (550, 1200), (550, 1200), (200, 350)),
    "xl-5050": ((200, 350), (550, 1200), (550, 1200), (200, 350)),
    "zrgb-2020c": ((250, 350), (850, 950), (850, 950), (250, 350)),
    "xgb-2812": ((200, 400), (900, 20_000), (650, 1000), (200, 20_000)),
    "mingtu-5050": ((150, 450), (750, 1050), (450, 750), (450, 750)),
}
WALL = dict(zip(range(20, 28), ["xl-5050"] * 3 + list(WINDOWS), strict=True))
# The PIO emulator is among the agent's tools. It gives the latest frame of each pin.
EMULATE = """
import pickle, sys
latest = {pin: each for each in pickle.load(sys.stdin.buffer) for pin in each.sending}
pickle.dump({pin: each.on(pin) for pin, each in latest.items()}, sys.stdout.buffer)
"""


def shown(pi):
    """The pixels of each pin, in wire order. Every pulse must suit its chip."""
    command, transfers = [python_of("agent"), "-c", EMULATE], pickle.dumps(pi.pio_transfers())
    signals = pickle.loads(subprocess.check_output(command, input=transfers, cwd=CHECKOUT))
    found = {}
    for gpio, signal in signals.items():
        t0h, t0l, t1h, t1l = WINDOWS[WALL.get(gpio, "xgb-2812")]
        for high, low in signal.pulses()[:-1]:
            highs, lows = (t1h, t1l) if high > t0h[1] else (t0h, t0l)
            assert highs[0] <= high <= highs[1]
            assert lows[0] <= low <= lows[1]
        found[gpio] = signal.decode(t0h[1]).hex(" ", 3).split()
    return found


def test_a_pi_5_shows_a_strip_on_gpio_18_and_a_matrix_on_eight_pins(tmp_path, ha, start_agent):
    pi = EmulatedPi(tmp_path, "pi5")
    pi.state.pio_queues = True
    desk = {"name": "Desk", "chip": "xgb-2812", "pixels": 2, "gpio": 18, "output": "auto"}
    wall = {
        "name": "Wall",
        "chip": "xl-5050",
        "output": "pio",
        "matrix": {"width": 2, "height": 8, "serpentine": False},
        "outputs": [{"gpio": gpio, "chip": chip, "pixels": 2} for gpio, chip in WALL.items()],
    }
    agent = start_agent(desk | {"transition": 0}, wall | {"transition": 0}, env=pi.env)

    ha.call("light.turn_on", "light.desk", rgb_color=[255, 0, 0], brightness=255)
    ha.call("light.turn_on", "light.wall", rgb_color=[0, 0, 255], brightness=255)
    green = {"start": 13, "pixels": 1, "rgb_color": [0, 255, 0]}
    ha.call("pixelwire.paint", "light.wall", ranges=[green])
    wanted = {gpio: ["0000ff", "ff0000" if gpio == 26 else "0000ff"] for gpio in WALL}
    wanted[18] = ["00ff00"] * 2
    agent.wait_until(lambda: shown(pi) == wanted, lambda: f"{wanted}, not {shown(pi)}")

    cards = [{"type": "custom:pixelwire-card", "entity": f"light.{n}"} for n in ("desk", "wall")]
    with chromium() as browser, new_page(browser, **PHONE) as page:
        page.add_init_script(ha.browser_login_script())
        page.goto(ha.add_dashboard("card-outputs", {"views": [{"cards": cards}]}))
        for name, size_tools in ("Desk", 1), ("Wall", 0):  # outputs have their lengths in the file
            (hand := Hand(page, name)).tap("Edit", "Segments")
            assert hand.button("Size").count() == size_tools


def test_a_board_that_is_away_has_a_repair_and_returns_by_itself(ha, start_agent):
    board = StandInWled(700)
    agent = start_agent({"name": "Roof", "pixels": 700} | board.keys, wait=False)
    ha.set_up_component(agent.id)
    (repair,) = ha.wait_until(lambda: repairs(ha), "the repair")
    assert "nothing takes DDP" in repair["translation_placeholders"]["cause"]
    ha.wait_for_state("light.roof", "unavailable")
    with board:
        ha.wait_for_state("light.roof", "off")
        ha.wait_until(lambda: not repairs(ha), "the end of the repair")
        ha.call("light.turn_on", "light.roof", rgb_color=[255, 0, 0], brightness=255)
        agent.wait_until(lambda: board.shown == [(255, 0, 0, 0)] * 700, "red on the board")
        agent.stop()
