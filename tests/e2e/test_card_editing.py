"""The card's edit mode on a phone, with the demo's strips and dashboard, read off the wire."""

import math
import re
import time
from contextlib import contextmanager
from datetime import UTC, datetime

import pytest
from playwright.sync_api import expect

from testbed.demo.__main__ import _load
from testbed.home_assistant.browser import PHONE, TIMEOUT_MS, chromium, new_page
from testbed.system.waiting import wait_until

RED, GREEN, BLUE, DARK = "00 FF 00", "FF 00 00", "00 00 FF", "00 00 00"  # on the wire
LIGHTS = ["light.desk", "light.ring", "light.matrix"]
MOST_STEPS = 6
MARGIN = 18  # around the pixels in the picture

expect.set_options(timeout=TIMEOUT_MS)


class Hand:
    """A finger on one card. Each tap, drag and filled field is a step."""

    def __init__(self, page, name):
        self.page = page
        self.card = page.locator("pixelwire-card").filter(
            has=page.locator(".title", has_text=re.compile(f"^{name}"))
        )
        self.picture = self.card.locator(".picture")
        self.steps = 0

    def button(self, name):
        return self.card.get_by_role("button", name=name, exact=True)

    def tap(self, *names):
        for name in names:
            self.steps += 1
            self.button(name).tap()

    def fill(self, label, text):
        self.steps += 1
        self.card.get_by_label(label, exact=True).fill(text)

    def drag(self, *places, over=None):
        """Each place gives a point from the width and height of the picture, or of `over`."""
        self.steps += 1
        over = over or self.picture
        over.evaluate(
            """async element => {
              element.scrollIntoView({ block: "center" });
              for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
            }"""
        )
        box = over.bounding_box()
        screen = self.page.context.new_cdp_session(self.page)
        for number, place in enumerate(places):
            x, y = place(box["width"], box["height"])
            points = [{"x": box["x"] + x, "y": box["y"] + y}]
            kind = "touchMove" if number else "touchStart"
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        screen.detach()

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    @contextmanager
    def asked(self, question, *, agree=True):
        heard = []

        def answer(dialog):
            heard.append(dialog.message)
            (dialog.accept if agree else dialog.dismiss)()

        self.page.once("dialog", answer)
        yield
        assert [question in each for each in heard] == [True]


def along(pixel, of=60):
    return lambda width, height: (MARGIN + (width - 2 * MARGIN) * (pixel + 0.5) / of, height / 2)


def around(pixel):
    angle = pixel / 24 * math.tau
    return lambda width, height: (
        width / 2 + 90 * math.sin(angle),
        height / 2 - 90 * math.cos(angle),
    )


def cell(x, y):
    return lambda width, height: (
        along(x, 32)(width, height)[0],
        MARGIN + (height - 2 * MARGIN) * (y + 0.5) / 8,
    )


def leds(frame):
    """As `frame.pixels`, for a strip whose length has changed."""
    return [frame.data[at : at + 3].hex(" ").upper() for at in range(0, len(frame.data), 3)]


def wait_for(strip, expected):
    strip.wait_for(lambda frame: leds(frame) == expected)


def channels(frame):
    """Which of green, red and blue are lit anywhere."""
    return "".join(name for at, name in enumerate("GRB") if any(frame.data[at::3]))


@pytest.fixture(scope="module")
def agent(running_agent):
    strips = [
        each for each in _load("agent")["strips"] if f"light.{each['name'].lower()}" in LIGHTS
    ]
    with running_agent(*strips) as agent:
        yield agent


@pytest.fixture(scope="module")
def phone(ha, agent):
    with chromium() as browser, new_page(browser, **PHONE) as page:
        page.add_init_script(ha.browser_login_script())
        page.goto(ha.add_dashboard("card-editing", _load("dashboard")))
        yield page


@pytest.fixture
def hand(ha, phone):
    """`hand("Desk")` starts at the everyday card. All strips are plain red."""
    ha.call("light.turn_on", LIGHTS, rgb_color=[255, 0, 0], brightness=255, effect="off")
    errors, hands = [], []

    def note(error):
        if "/pixelwire/" in (error.stack or ""):
            errors.append(error.stack)

    def accept(dialog):
        dialog.accept()

    phone.on("pageerror", note)
    yield lambda name: hands.append(Hand(phone, name)) or hands[-1]
    phone.remove_listener("pageerror", note)
    phone.on("dialog", accept)  # to drop what a test left unsaved
    for each in hands:
        if each.button("Done").is_visible():
            each.tap("Done")
    phone.remove_listener("dialog", accept)
    assert errors == []


@pytest.fixture
def configure(ha):
    """Changes settings, and gives the config file's back afterwards."""
    yield lambda light, **settings: ha.call("pixelwire.configure", light, settings=settings)
    as_in_file = dict.fromkeys(["pixels", "matrix", "segments", "reverse", "skip", "group"])
    ha.call("pixelwire.configure", "light.ring", settings={"offset": None})
    ha.call("pixelwire.configure", LIGHTS, settings=as_in_file)


def test_a_painting_is_made_and_undone_stroke_by_stroke(ha, agent, hand):
    desk, strip = hand("Desk"), agent.strip("Desk")
    ha.call("light.turn_on", "light.desk", effect="Rainbow")
    expect(desk.card.locator(".status")).to_contain_text("Rainbow")
    desk.tap("Edit", "Paint", "Blue")
    desk.drag(along(10), along(19))
    first = [DARK] * 10 + [BLUE] * 10 + [DARK] * 40
    wait_for(strip, first)
    assert desk.steps <= MOST_STEPS

    desk.tap("Eraser")
    desk.drag(along(12), along(13))
    wait_for(strip, first[:12] + [DARK] * 2 + first[14:])
    desk.tap("Green", "Fill")
    wait_for(strip, [GREEN] * 60)
    desk.tap("Undo", "Undo")
    wait_for(strip, first)
    desk.tap("Undo")
    ha.wait_for_state("light.desk", "on", effect="Rainbow")
    expect(desk.button("Undo")).to_be_disabled()

    ha.call("light.turn_off", "light.desk")
    expect(desk.card.locator(".status")).to_have_text("Off")
    desk.drag(along(10), along(19))
    ha.wait_for_state("light.desk", "on", effect="Painting")
    desk.tap("Undo")
    ha.wait_for_state("light.desk", "off")
    ha.call("light.turn_on", "light.desk")
    ha.wait_for_state("light.desk", "on", effect="Rainbow")


def test_a_painting_from_before_comes_back_and_a_reversed_ring_is_not_mirrored(
    ha, agent, hand, configure
):
    ring, strip = hand("Ring"), agent.strip("Ring")
    configure("light.ring", reverse=True)
    ha.call("pixelwire.paint", "light.ring", ranges=[{"pixels": 4, "rgb_color": [0, 255, 0]}])
    wait_for(strip, [RED] * 20 + [GREEN] * 4)
    expect(ring.card.locator(".status")).to_have_text("Painting")
    ring.tap("Edit", "Paint", "Blue")
    ring.drag(around(22), around(0), around(2))
    wait_for(strip, [BLUE] * 3 + [RED] * 17 + [GREEN] * 2 + [BLUE] * 2)
    ring.tap("Undo")
    wait_for(strip, [RED] * 20 + [GREEN] * 4)


@pytest.mark.parametrize("reverse", [False, True])
def test_a_ring_has_its_offset_at_the_top(ha, agent, hand, configure, reverse):
    ring, strip = hand("Ring"), agent.strip("Ring")
    configure("light.ring", offset=6, reverse=reverse)
    ha.call("pixelwire.paint", "light.ring", ranges=[{"pixels": 1, "rgb_color": [0, 255, 0]}])
    expect(ring.card.locator(".status")).to_have_text("Painting")
    ring.tap("Edit", "Paint", "Blue")
    ring.drag(around(1), around(2))
    wait_for(strip, [RED] * 6 + [GREEN] + [BLUE] * 2 + [RED] * 15)


def test_a_matrix_is_painted_by_finger_mouse_and_keyboard(agent, hand):
    matrix, strip = hand("Matrix"), agent.strip("Matrix")
    matrix.tap("Edit", "Paint", "Clear", "Green")
    matrix.drag(cell(2, 0), cell(2, 2))
    box = matrix.picture.bounding_box()
    start, end = (
        dict(zip("xy", cell(x, 0)(box["width"], box["height"]), strict=True)) for x in (7, 9)
    )
    matrix.picture.drag_to(matrix.picture, source_position=start, target_position=end)
    matrix.press("Home", "Space", "ArrowDown", "Shift+ArrowRight")
    # Every other row runs from right to left.
    lit = {2, 61, 66, 7, 8, 9, 0, 63, 62}
    wait_for(strip, [GREEN if at in lit else DARK for at in range(256)])


def test_two_colours_go_to_the_effect(ha, agent, hand):
    ring = hand("Ring")
    ha.call("light.turn_on", "light.ring", effect="Rainbow")
    expect(ring.card.locator(".status")).to_contain_text("Rainbow")
    ring.tap("Edit", "Colours", "Green", "Blue")
    ha.wait_for_state("light.ring", "on", effect="Rainbow", palette="Custom")
    agent.strip("Ring").wait_for(lambda frame: channels(frame) == "GB")
    assert ring.steps <= MOST_STEPS

    ring.tap("Remove Green", "Red")
    agent.strip("Ring").wait_for(lambda frame: channels(frame) == "RB")


def test_colours_show_on_segments_that_differ_and_outlast_a_reconnect(ha, agent, hand, phone):
    desk, strip = hand("Desk"), agent.strip("Desk")
    ha.call("light.turn_on", "light.desk_left", rgb_color=[255, 0, 255])
    expect(desk.card.locator(".status")).to_have_text("Mixed")
    desk.tap("Edit", "Colours", "Green", "Blue")
    strip.wait_for(lambda frame: channels(frame) == "GB")
    for leave in ("Left", "Done"):
        with desk.asked("not saved as a palette", agree=False):
            desk.tap(leave)

    desk.fill("Name of the palette", "Reef")
    before = desk.card.element_handle()
    phone.evaluate("document.querySelector('home-assistant').hass.connection.reconnect(true)")
    phone.wait_for_function("card => !card.isConnected", arg=before)
    expect(desk.card.get_by_label("Name of the palette")).to_have_value("Reef")
    desk.tap("Remove Green", "Red")
    strip.wait_for(lambda frame: channels(frame) == "RB")


def test_a_palette_is_saved_and_deleted(ha, agent, hand):
    desk = hand("Desk")
    desk.tap("Edit", "Colours", "Green", "Blue")
    desk.fill("Name of the palette", "<b>Reef</b>")
    desk.tap("Save")
    ha.wait_for_state("light.desk", "on", effect="Gradient", palette="<b>Reef</b>")
    agent.strip("Desk").wait_for(lambda frame: channels(frame) == "GB")
    assert desk.steps <= MOST_STEPS

    expect(desk.button("<b>Reef</b>")).to_have_text("<b>Reef</b>")
    with desk.asked("Delete “<b>Reef</b>”?"):
        desk.tap("Delete <b>Reef</b>")
    expect(desk.button("<b>Reef</b>")).to_have_count(0)


def test_a_playlist_is_built_reordered_renamed_and_deleted(ha, agent, hand):
    desk, strip = hand("Desk"), agent.strip("Desk")
    for name, rgb in ("Sea", [0, 0, 255]), ("Moss", [0, 255, 0]), ("Rose", [255, 0, 0]):
        ha.call("light.turn_on", "light.desk", rgb_color=rgb)
        ha.call("pixelwire.save_preset", "light.desk", name=name)

    def playlists():
        with ha.api.subscribe("pixelwire/description", entity_id="light.desk") as events:
            details = next(events)["description"]["playlist_details"]
        return {name: playlist["presets"] for name, playlist in details.items()}

    desk.tap("Edit", "Playlists", "Sea", "Moss")
    desk.fill("Duration (s)", "1")
    desk.tap("Save")
    wait_for(strip, [BLUE] * 60)
    wait_for(strip, [GREEN] * 60)
    assert desk.steps <= MOST_STEPS

    def grip(name):
        return desk.button(f"Move {name}: drag, or use the arrow keys")

    desk.tap("Rose")
    desk.drag(lambda *_: (19, 19), lambda *_: (19, -20), lambda *_: (19, -70), over=grip("Rose"))
    expect(desk.card.get_by_role("listitem")).to_have_text(["Rose", "Sea", "Moss"])
    grip("Sea").press("ArrowDown")
    desk.fill("Name of the playlist", "Walk")
    desk.tap("Save")
    wait_until(lambda: playlists() == {"Walk": ["Rose", "Moss", "Sea"]}, lambda: f"{playlists()}")
    ha.wait_for_state("light.desk", "on", effect="Walk")

    desk.fill("Name of the playlist", "WALK")
    desk.tap("Save")
    ha.wait_for_state("light.desk", "on", effect="WALK")
    expect(desk.button("WALK")).to_have_attribute("aria-pressed", "true")

    desk.card.get_by_role("button", name="Ready looks").tap()
    desk.tap("Diwali", "Save")
    wait_until(lambda: playlists()["WALK"][-1] == "Diwali", lambda: f"{playlists()}")

    desk.tap("Remove Rose")
    with desk.asked("Discard your changes?", agree=False):
        desk.tap("New playlist")
    with desk.asked("Delete “WALK”?"):
        desk.tap("Delete WALK")
    expect(desk.card.get_by_role("listitem")).to_have_count(0)
    assert playlists() == {}


def test_the_timer_is_set_shown_and_cancelled(hand):
    ring, before = hand("Ring"), time.time()
    ring.tap("Edit", "Timer", "30 min")
    status = ring.card.locator(".status")
    expect(status).to_contain_text("Off at")
    # In any zone that is whole hours from UTC.
    moments = range(int(before) - 1, int(time.time()) + 2)
    minutes = {f"{datetime.fromtimestamp(each + 1800, UTC):%M}" for each in moments}
    assert re.search(r"\d:(\d\d)", status.text_content())[1] in minutes
    ring.tap("Cancel")
    expect(status).to_have_text("On")


def test_a_segments_timer_shows_under_all_and_a_dark_light_says_that_it_takes_none(ha, hand):
    desk = hand("Desk")
    desk.tap("Edit", "Timer", "Left", "30 min", "All")
    expect(desk.card.locator(".status")).to_contain_text("Left off at")
    desk.tap("Cancel")
    expect(desk.card.locator(".status")).not_to_contain_text("off at")
    ha.call("light.turn_off", "light.desk")
    expect(desk.card.get_by_text("Turn it on to set a timer")).to_be_visible()
    expect(desk.button("30 min")).to_be_disabled()


def test_a_slider_follows_a_finger_anywhere_on_it(ha, hand):
    ring = hand("Ring")
    bar = ring.card.locator(".slider").first
    ring.drag(*(lambda w, h, x=x: (w * x, h / 2) for x in (0.7, 0.5, 0.4)), over=bar)
    ha.wait_for_state("light.ring", "on", brightness=102)


def test_a_segments_draft_outlasts_a_typing_slip_and_goes_only_after_a_question(hand):
    desk = hand("Desk")
    desk.tap("Edit", "Segments", "Left")
    for start in ("450", "45", "4"):
        desk.fill("First pixel", start)
    expect(desk.card.get_by_label("Length", exact=True)).to_have_value("30")
    for leave in (
        lambda: desk.tap("Right"),
        lambda: desk.drag(along(50)),
        lambda: desk.drag(along(50), along(53), along(57)),
    ):
        with desk.page.expect_event("dialog"), desk.asked("Discard your changes?", agree=False):
            leave()
            wait_until(lambda: desk.page.evaluate("new Promise(requestAnimationFrame)"), "a frame")
        expect(desk.card.get_by_label("First pixel", exact=True)).to_have_value("4")


def test_a_segment_is_made_resized_renamed_and_deleted(ha, agent, hand, configure):
    desk, strip = hand("Desk"), agent.strip("Desk")

    def only_it_turns(color, rgb, start, pixels):
        expect(desk.button("Cancel")).to_be_hidden()  # it is saved
        ha.wait_for_state("light.desk_monitor", "on")
        ha.call("light.turn_on", "light.desk", rgb_color=[255, 0, 0])
        ha.call("light.turn_on", "light.desk_monitor", rgb_color=rgb)
        wait_for(strip, [RED] * start + [color] * pixels + [RED] * (60 - start - pixels))

    desk.tap("Edit", "Segments")
    desk.drag(along(20), along(30), along(39))
    expect(desk.card.get_by_text("This shortens Left, Right.")).to_be_visible()
    desk.fill("Name of the segment", "Monitor")
    desk.tap("Save")
    only_it_turns(BLUE, [0, 0, 255], 20, 20)
    assert desk.steps <= MOST_STEPS

    desk.drag(along(30))  # a tap
    desk.drag(along(39), along(42), along(44))
    desk.fill("Name of the segment", "Screen")
    desk.tap("Save")
    ha.wait_for_state("light.desk_monitor", "on", friendly_name="Desk Screen")
    only_it_turns(GREEN, [0, 255, 0], 20, 25)

    desk.tap("Screen")
    desk.drag(along(20), along(10), along(0))
    with desk.asked("Delete Left?", agree=False):
        desk.tap("Save")
    with desk.asked("Discard your changes?", agree=False):
        desk.tap("Done")
    with desk.asked("Delete Screen?"):
        desk.tap("Delete Screen")
    wait_until(lambda: ha.state("light.desk_monitor") is None, "the segment's light to go")
    assert ha.state("light.desk_left")


def test_segments_are_drawn_on_a_ring_and_a_matrix(ha, agent, hand, configure):
    ring, matrix = hand("Ring"), hand("Matrix")
    ring.tap("Edit", "Segments")
    ring.drag(around(6), around(3), around(0), around(22))  # it stops where the ends meet
    ring.fill("Name of the segment", "Left")  # as on the desk
    ring.tap("Save")
    matrix.tap("Edit", "Segments")
    matrix.drag(cell(5, 2), cell(9, 3))
    matrix.picture.focus()  # the segment ends at the left of row 3; move that end down a row
    matrix.press("Home", *["ArrowDown"] * 3, "Shift+ArrowDown")
    matrix.tap("Save")

    for light in ("light.ring_left", "light.matrix_segment_1"):
        ha.wait_for_state(light, "on")
        ha.call("light.turn_off", light)
    wait_for(agent.strip("Ring"), [DARK] * 7 + [RED] * 17)
    wait_for(agent.strip("Matrix"), [RED] * 64 + [DARK] * 96 + [RED] * 96)


def test_the_pixel_count_changes_and_segments_past_the_end_are_cut(agent, hand, configure):
    desk, strip = hand("Desk"), agent.strip("Desk")

    def wait_for_lit(count):
        strip.wait_for(lambda frame: [led for led in leds(frame) if led != DARK] == [RED] * count)

    desk.tap("Edit", "Size")
    desk.fill("Pixels", "45")
    desk.tap("Save")
    wait_for_lit(45)
    assert desk.steps <= MOST_STEPS

    configure("light.desk", pixels=94, skip=["0-1", "10-11"], group=2)  # lights still see 45
    wait_for_lit(90)
    desk.fill("Pixels", "64")  # 30, which is where Right starts
    with desk.asked("Delete Right?"):
        desk.tap("Save")
    wait_for_lit(60)


def test_a_matrix_is_resized_and_a_refusal_stands_by_its_field(
    agent, hand, configure, expected_errors
):
    expected_errors.append("settings.matrix")
    matrix = hand("Matrix")
    matrix.tap("Edit", "Size")
    matrix.fill("Width", "9000")
    matrix.tap("Save")
    expect(matrix.card.get_by_role("alert")).to_have_text(re.compile("^That makes 72000 pixels"))
    matrix.fill("Width", "16")
    matrix.tap("Save")
    agent.strip("Matrix").wait_for(lambda frame: leds(frame).count(RED) == 128)
    expect(matrix.card.get_by_role("alert")).to_be_hidden()


def test_every_tool_fits_the_phone_and_a_finger(hand):
    desk = hand("Desk")
    desk.tap("Edit")
    for tool in ("Paint", "Colours", "Playlists", "Timer", "Size", "Segments", "Left"):
        desk.tap(tool)
        boxes = desk.card.locator("button:visible, input:visible").evaluate_all(
            "all => all.map(one => one.getBoundingClientRect().toJSON())"
        )
        for box in boxes:
            assert 0 <= box["left"] < box["right"] <= PHONE["viewport"]["width"]
            assert min(box["width"], box["height"]) >= 24  # WCAG 2.2's least target
