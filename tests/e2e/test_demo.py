"""scripts/demo, run once as a newcomer would, on a port that is taken."""

import json
import os
import re
import shutil
import signal
import socket
import subprocess
from contextlib import suppress
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest
from PIL import Image

from testbed.bootstrap.steps import CHECKOUT
from testbed.demo.screenshot import save_screenshot
from testbed.home_assistant import START_TIMEOUT_S
from testbed.home_assistant.browser import chromium, log_in, new_page, wait_for_picture
from testbed.system.ports import LOOPBACK
from testbed.system.waiting import wait_until

MDNS_PORT = 5353
KUECHE = """\
#..#.#..#......#.............##....#...#...###
#..#...........#............#..#..##..#.#.#...
#.#..#..#..###.###...##........#...#...#..#...
##...#..#.#....#..#.#..#......#....#......#...
#.#..#..#.#....#..#.####.....#.....#......#...
#..#.#..#.#....#..#.#.......#......#......#...
#..#..###..###.#..#..###....####..###......###
..............................................""".splitlines()

# Notes each picture of a 32x8 matrix as eight rows of "#" and ".". It takes the place of the
# cells from the first picture, in which all are lit.
RECORD = """canvas => {
  const { width, height } = canvas;
  const read = () => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, width, height);
    return (x, y) => data[(Math.floor(y) * width + Math.floor(x)) * 4 + 3];
  };
  const first = read();
  const range = (count) => [...Array(count).keys()];
  const xs = range(width).filter((x) => range(height).some((y) => first(x, y)));
  const ys = range(height).filter((y) => xs.some((x) => first(x, y)));
  const centres = (lit, count) =>
    range(count).map((i) => lit[0] + ((i + 0.5) * (lit.at(-1) + 1 - lit[0])) / count);
  window.pictures = [];
  (function note() {
    const alpha = read();
    const row = (y) => centres(xs, 32).map((x) => (alpha(x, y) > 128 ? "#" : ".")).join("");
    const rows = centres(ys, 8).map(row);
    if (`${rows}` !== `${pictures.at(-1)}`) pictures.push(rows);
    requestAnimationFrame(note);
  })();
}"""


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    log = tmp_path_factory.mktemp("demo") / "output"
    with socket.create_server((LOOPBACK, 0)) as other_server, log.open("w") as output:
        taken = other_server.getsockname()[1]
        process = subprocess.Popen(
            [CHECKOUT / "scripts/demo", "--port", str(taken)],
            cwd=log.parent,
            env={**os.environ, "TMPDIR": str(log.parent)},
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            process_group=0,  # as a shell gives it
        )
        try:
            wait_until(
                lambda: "Ctrl-C" in log.read_text() or process.poll() is not None,
                lambda: f"the demo to start:\n{log.read_text()}",
                START_TIMEOUT_S,
            )
            assert process.poll() is None, log.read_text()
            login = re.findall(r"(?m)^ +(?:Open|User|Password) +(\S+)$", log.read_text())
            yield SimpleNamespace(process=process, log=log, taken=taken, login=login)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()


@pytest.fixture(scope="module")
def page(demo):
    with chromium() as browser, new_page(browser) as page:
        log_in(page, *demo.login)
        page.locator("pixelwire-card").first.wait_for()
        yield page


def test_it_shows_progress_avoids_the_taken_port_and_serves_on_loopback(demo):
    output = demo.log.read_text()
    assert re.findall(r"(?m)^\[(\d)/4\] ", output) == ["1", "2", "3", "4"]
    port = re.search(rf"Port {demo.taken} is taken, so Home Assistant gets (\d+)", output)[1]
    assert demo.login[0] == f"http://127.0.0.1:{port}/pixelwire-demo"

    sockets = [
        each
        for child in psutil.Process(demo.process.pid).children(recursive=True)
        for each in child.net_connections()
        # Home Assistant's name resolver always binds this. It is given no interface to send on.
        if (each.type, each.laddr.port) != (socket.SOCK_DGRAM, MDNS_PORT)
    ]
    assert {each.laddr.ip for each in sockets} == {"127.0.0.1"}
    assert sum(each.status == psutil.CONN_LISTEN for each in sockets) == 2


def test_a_notification_scrolls_legibly_across_the_matrix_s_card(page):
    banner = [f"{'.' * 32}{row}{'.' * 32}" for row in KUECHE]
    windows = [[row[at : at + 32] for row in banner] for at in range(1, len(banner[0]) - 32)]

    card = page.locator("pixelwire-card", has_text="Matrix")
    wait_for_picture(card)
    card.locator("canvas.pixels").evaluate(RECORD)
    page.get_by_role("button", name="Küche 21°C").click()  # notify.send_message
    card.get_by_text("Showing a message").wait_for()
    card.get_by_text("Lounge · Plasma").wait_for()
    pictures = page.evaluate("pictures")

    found = [number for number, rows in enumerate(pictures) if rows in windows]
    assert found, "\n\n".join("\n".join(rows) for rows in pictures)
    scrolling = pictures[found[0] : found[-1] + 1]
    assert [rows for rows in scrolling if rows not in windows] == []
    places = [windows.index(rows) + 1 for rows in scrolling]
    assert places == sorted(places)
    columns_seen = {place + column - 32 for place in places for column in range(32)}
    assert columns_seen >= set(range(len(KUECHE[0])))


def test_the_readme_s_picture_can_be_taken_again(page, tmp_path):
    save_screenshot(page, tmp_path / "card.webp", frames=4)
    with Image.open(tmp_path / "card.webp") as picture:
        assert picture.n_frames > 1  # equal frames would be merged
        third = picture.width // 3
        for left in (0, third, 2 * third):
            top_of_card = picture.crop((left, 0, left + third * 3 // 4, picture.height // 3))
            colors = top_of_card.getcolors(picture.width * picture.height)
            assert sum(max(rgb) - min(rgb) > 60 for _, rgb in colors) > 100  # it glows


def test_one_strip_moves_to_the_music_and_a_comet_crosses_both_agents(demo, page):
    page.goto(f"{demo.login[0]}/more")
    page.locator("hui-tile-card", has_text="Tempo").get_by_text("124 BPM").wait_for()
    for name, effect in ("Stereo", "Spectrum"), ("Window", "Comet"), ("Shelf", "Comet"):
        card = page.locator("pixelwire-card", has_text=name).last
        card.get_by_text(effect).first.wait_for()
        wait_for_picture(card)
        canvas, pictures = card.locator("canvas.pixels"), set()

        def moves(canvas=canvas, pictures=pictures):
            pictures.add(canvas.evaluate("canvas => canvas.toDataURL()"))
            return len(pictures) > 5

        wait_until(moves, f"{name} to move")


def test_the_card_offers_the_whites_that_a_strip_has(demo, page):
    page.goto(f"{demo.login[0]}/whites")
    cove, stairs = (page.locator("pixelwire-card", has_text=name) for name in ("Cove", "Stairs"))
    stairs.get_by_role("button", name="6500 K").click()
    stairs.get_by_role("button", name="6500 K", pressed=True).wait_for()
    assert stairs.get_by_role("button", name="Red", exact=True).count() == 0
    for name in ("Edit", "Colours", "Daylight"):
        cove.get_by_role("button", name=name, exact=True).click()
    page.reload()  # so that the colours come from the agent
    for name in ("Edit", "Colours", "Remove Candlelight", "Remove Daylight"):
        cove.get_by_role("button", name=name, exact=True).click()


def test_the_tree_shows_in_depth_and_turns(demo, page):
    page.goto(f"{demo.login[0]}/seasons")
    card = page.locator("pixelwire-card", has_text="Tree")
    wait_for_picture(card)
    picture, unlit = card.locator("[data-shape=solid]"), card.locator("canvas.boards")
    box, seen = picture.bounding_box(), set()

    def is_new():
        before = len(seen)
        seen.add(unlit.evaluate("canvas => canvas.toDataURL()"))
        return len(seen) > before

    assert is_new()
    assert not is_new()
    picture.drag_to(
        picture, source_position={"x": 90, "y": 90}, target_position={"x": 190, "y": 90}
    )
    wait_until(is_new, "a drag to turn the tree")
    card.get_by_role("button", name="Turn the shape").click()
    wait_until(is_new, "the button to turn the tree")
    assert picture.bounding_box() == box


def test_a_deleted_state_folder_comes_back_whole_from_one_repair(demo, page):
    def saved(name):
        return json.loads((folder / f"{name}.json").read_text()) | {"origin": None}

    def ring():
        return saved("state")["strips"]["ring"]["looks"]["ring"]

    folder = Path(re.search(r"delete (\S+) and open", demo.log.read_text())[1])
    made, shown = saved("creations"), ring()["effect"]
    assert made.keys() >= {"palettes", "settings", "strips"}
    shutil.rmtree(folder)
    page.goto(demo.login[0].replace("pixelwire-demo", "config/repairs"))
    page.get_by_role("listitem").filter(has_text="agent demo has lost presets").click()
    submit = page.get_by_role("button", name="Submit")
    submit.wait_for()
    assert "strips" not in saved("creations")
    submit.click()
    wait_until(lambda: saved("creations") == made, "all that was made")
    wait_until(lambda: ring().get("effect") == shown, "what the ring showed")
    page.goto(demo.login[0])
    page.locator("pixelwire-card", has_text="Desk").first.get_by_text("Evening").wait_for()


def test_the_roof_gets_every_third_pixel_a_ready_look_and_a_preset_of_it(demo, page):
    page.goto(f"{demo.login[0]}/seasons")
    card = page.locator("pixelwire-card", has_text="Roof")
    card.locator(".status", has_text="Classic Christmas").wait_for()
    for name in ("Warm white", "Spacing"):
        card.get_by_role("button", name=name).first.click()
    card.locator(".stepper", has_text="Dark pixels").get_by_role("button").last.click()
    card.get_by_text("1 on, 2 off").wait_for()
    for name in ("Ready looks", "Hanukkah", "Keep as a preset"):
        card.get_by_role("button", name=name).click()
    card.locator(".presets [aria-pressed=true]", has_text="Hanukkah").wait_for()


def test_ctrl_c_stops_every_process_and_leaves_no_file(demo):
    children = psutil.Process(demo.process.pid).children(recursive=True)
    folder = Path(re.search(r"the logs are in (\S+)\.", demo.log.read_text())[1])
    assert (len(children), folder.is_dir()) == (4, True)

    os.killpg(demo.process.pid, signal.SIGINT)
    assert demo.process.wait(120) == 0
    assert [child for child in children if child.is_running()] == []
    assert not folder.exists()
    lost = "The agent demo has lost its state, and starts as on a new SD card\n"
    assert demo.log.read_text().replace(lost, "").endswith("forgets what you changed.\nStopped.\n")
