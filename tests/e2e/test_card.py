"""The dashboard card in Chromium, from a click to the decoded frame and back to the picture."""

import itertools
import re
import time

import pytest
from playwright.sync_api import expect

from testbed.home_assistant.browser import PHONE, TIMEOUT_MS, chromium, new_page, wait_for_picture
from testbed.system.waiting import wait_until

MARKUP = "<img src=x onerror=alert(1)>"
BRACES = "{{ 6 * 7 }} ${6 * 7}"
STRIPS = [
    {
        "name": "Desk",
        "pixels": 8,
        "chip": "ws2812b",
        "segments": [
            {"name": "Left", "start": 0, "pixels": 4},
            {"name": "Right", "start": 4, "pixels": 4},
        ],
    },
    {"name": "Ring", "pixels": 4, "chip": "ws2812b", "ring": True},
    {"name": "Sign", "chip": "ws2812b", "matrix": {"width": 8, "height": 8}},
    {
        "name": "Odd",
        "pixels": 2,
        "chip": "ws2812b",
        "segments": [
            {"id": "markup", "name": MARKUP, "start": 0, "pixels": 1},
            {"id": "braces", "name": BRACES, "start": 1, "pixels": 1},
        ],
    },
]
DESK = {"type": "custom:pixelwire-card", "entity": "light.desk"}
RED, GREEN, BLUE = "00 FF 00", "FF 00 00", "00 00 FF"  # on the wire
DARK = "00 00 00"

# Finds the lit dots on a line across the picture, and gives each one's place and colour.
DOTS = """(canvas, share) => {
  const y = Math.floor(canvas.height * share);
  const { data } = canvas.getContext("2d").getImageData(0, y, canvas.width, 1);
  const dots = [];
  for (let x = 0, from; x < canvas.width; x++) {
    if (data[x * 4 + 3] > 0) from ??= x;
    else if (from !== undefined) {
      const middle = (from + x) >> 1;
      dots.push({ x: middle / devicePixelRatio, rgb: [...data.slice(middle * 4, middle * 4 + 3)] });
      from = undefined;
    }
  }
  return dots;
}"""

expect.set_options(timeout=TIMEOUT_MS)


def dots(card, height=0.5):
    return card.locator("canvas.pixels").evaluate(DOTS, height)


def picture(card, height=0.5):
    """The strongest channel of each lit dot, from left to right: "RRBB"."""
    return "".join("RGB"[dot["rgb"].index(max(dot["rgb"]))] for dot in dots(card, height))


def wait_to_see(card, expected, height=0.5):
    wait_until(
        lambda: picture(card, height) == expected,
        lambda: f"{expected!r} in the picture, not {picture(card, height)!r}",
    )


def button(card, name):
    return card.get_by_role("button", name=name, exact=True)


@pytest.fixture(scope="module")
def agent(running_agent):
    with running_agent(*STRIPS) as agent:
        yield agent


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def dashboard(ha, agent):
    return ha.add_dashboard("card-tests", {"views": []})


@pytest.fixture(scope="module")
def desktop(ha, browser, dashboard, save_cards):
    """One page serves most tests, as the frontend is slow to load."""
    title = save_cards()
    with new_page(browser) as page:
        page.add_init_script(ha.browser_login_script())
        page.received = received = []
        page.on(
            "websocket", lambda socket: socket.on("framereceived", lambda m: received.append(m))
        )
        page.goto(dashboard)
        page.get_by_text(title, exact=True).wait_for()
        yield page


@pytest.fixture
def page(ha, desktop):
    ha.call("pixelwire.set_look", "light.desk", speed=50, intensity=50, palette="Default")
    ha.call("light.turn_on", "light.desk", rgb_color=[255, 0, 0], brightness=255, effect="off")
    errors = []

    def note(error):
        if "/pixelwire/" in (error.stack or ""):
            errors.append(error.stack)

    desktop.on("pageerror", note)
    yield desktop
    desktop.remove_listener("pageerror", note)
    assert errors == []


@pytest.fixture(scope="module")
def save_cards(ha, dashboard):
    numbers = itertools.count()

    def save_cards(*cards):
        title = f"View {next(numbers)}"
        heading = {"type": "heading", "heading": title}
        sections = [{"type": "grid", "cards": [heading, *cards]}]
        config = {"views": [{"type": "sections", "sections": sections}]}
        ha.api.command("lovelace/config/save", url_path="card-tests", config=config)
        return title

    return save_cards


@pytest.fixture
def show(page, save_cards):
    """Puts new cards on the open dashboard, and returns the first."""

    def show(*cards):
        page.get_by_text(save_cards(*cards), exact=True).wait_for()
        return page.locator("pixelwire-card").first

    return show


def test_a_colour_and_an_effect_reach_the_strip_and_the_picture_follows(ha, agent, show):
    card, desk = show(DESK), agent.strip("Desk")
    wait_to_see(card, "R" * 8)

    button(card, "Blue").click()
    desk.wait_for(BLUE)
    wait_to_see(card, "B" * 8)
    expect(button(card, "Blue")).to_have_attribute("aria-pressed", "true")

    button(card, "Effect Solid colour").click()
    button(card, "Rainbow").click()
    desk.wait_for(lambda frame: len(set(frame.pixels)) == 8 and BLUE not in frame.pixels)
    desk.wait_for_frames(10, since=time.monotonic())
    seen = set()
    wait_until(
        lambda: seen.add(picture(card)) or sum(set(one) == set("RGB") for one in seen) >= 3,
        lambda: f"a moving rainbow in the picture, not {seen}",
    )

    card.get_by_role("slider", name="Speed").fill("80")
    button(card, "Palette Default").click()
    button(card, "Emerald").click()
    ha.wait_for_state("light.desk", "on", effect="Rainbow", speed=80, palette="Emerald")
    wait_to_see(card, "G" * 8)

    card.get_by_role("switch", name="Power").click()
    desk.wait_for(DARK)
    wait_to_see(card, "")


def test_on_a_phone_tapping_a_segment_selects_it(ha, agent, browser, dashboard, save_cards):
    ha.call("light.turn_on", "light.desk", rgb_color=[255, 0, 0], brightness=255, effect="off")
    save_cards(DESK)
    with new_page(browser, color_scheme="dark", **PHONE) as phone:
        phone.add_init_script(ha.browser_login_script())
        phone.goto(dashboard)
        card = phone.locator("pixelwire-card")
        wait_to_see(card, "R" * 8)
        fifth = {"x": dots(card)[4]["x"], "y": 30}

        card.get_by_role("img").tap(position=fifth)
        expect(card.locator(".title")).to_have_text("Desk · Right")
        button(card, "Green").tap()
        agent.strip("Desk").wait_for([RED] * 4 + [GREEN] * 4)
        wait_to_see(card, "RRRRGGGG")

        card.get_by_role("img").tap(position=fifth)
        expect(button(card, "All")).to_have_attribute("aria-pressed", "true")

        for control in card.locator("button:visible, input:visible").all():
            box = control.bounding_box()
            assert 0 <= box["x"] <= PHONE["viewport"]["width"] - box["width"]
            assert min(box["width"], box["height"]) >= 24  # WCAG 2.2's least target
        # The text of Home Assistant's dark theme.
        expect(card.locator(".title")).to_have_css("color", "rgb(225, 225, 225)")


def test_the_keyboard_alone_works_the_card(ha, agent, page, show):
    card, desk = show(DESK), agent.strip("Desk")
    wait_to_see(card, "R" * 8)

    def press(*keys):
        for key in keys:
            page.keyboard.press(key)

    card.get_by_role("switch", name="Power").focus()
    press("Tab", "ArrowRight", "Enter")
    expect(card.locator(".title")).to_have_text("Desk · Left")
    press("Tab", "Tab", "End", "ArrowLeft", "Space")
    desk.wait_for([BLUE] * 4 + [RED] * 4)
    press("Shift+Tab", "PageDown")
    ha.wait_for_state("light.desk_left", "on", brightness=230)

    press("Tab", "Tab", "Tab", "Enter", "Tab", "Tab", "ArrowDown", "ArrowRight")
    above = card.locator("button:focus").bounding_box()
    press("ArrowDown")
    below = card.locator("button:focus").bounding_box()
    assert below["x"] == above["x"]
    assert below["y"] > above["y"]
    press("Shift+Tab")
    page.keyboard.type("comet")
    press("Tab", "Enter")
    ha.wait_for_state("light.desk_left", "on", effect="Comet")
    press("Escape")
    expect(button(card, "Effect Comet")).to_be_focused()
    expect(card.get_by_role("searchbox")).to_be_hidden()


def test_effects_are_found_by_their_other_names_and_flashing_settings_are_marked(ha, show):
    ha.call("pixelwire.set_look", "light.desk", effect="off", speed=50, intensity=50)
    card = show(DESK)
    button(card, "Effect Solid colour").click()
    for words, effect in ("christmas", "Fairy Lights"), ("colorloop", "Color Loop"):
        card.get_by_role("searchbox").fill(words)
        expect(button(card, effect)).to_be_visible()
        expect(button(card, "Candle")).to_be_hidden()
    card.get_by_role("searchbox").fill("")
    expect(button(card, "Strobe")).to_be_visible()
    expect(card.locator(".warning")).to_have_count(0)
    button(card, "Strobe").click()
    warning = card.get_by_role("status").filter(has_text="more than 3 times a second")
    speed = card.get_by_role("slider", name="Speed")
    speed.fill("80")
    expect(warning).to_be_visible()
    expect(button(card, "Disco").locator(".warning")).to_be_visible()
    expect(button(card, "Marble").locator(".warning")).to_have_count(0)
    speed.fill("50")
    expect(warning).to_be_hidden()


def test_an_effect_that_all_lit_segments_show_is_named_and_they_can_be_evened_out(ha, show):
    ha.call("pixelwire.set_look", "light.desk", effect="off", palette="Default", brightness=255)
    card = show(DESK)
    ha.call("light.turn_on", "light.desk_left", brightness_pct=40)
    button(card, "Effect Mixed").click()
    button(card, "Fireplace").click()
    expect(card.locator(".status")).to_have_text("Fireplace")
    expect(button(card, "Palette Default")).to_be_visible()
    card.get_by_role("slider", name="Intensity").fill("40")
    ha.wait_for_state("light.desk_left", "on", brightness=102, intensity=40)

    button(card, "Make all like Right").click()
    ha.wait_for_state("light.desk_left", "on", brightness=255, intensity=40)
    expect(button(card, "Make all like Right")).to_be_hidden()


def test_the_card_speaks_the_profile_s_language_and_otherwise_english(
    ha, page, show, expected_errors
):
    expected_errors.append("is taken")

    def speak(language):
        page.locator("home-assistant").evaluate(
            """(app, detail) =>
              app.dispatchEvent(new CustomEvent("hass-language-select", { detail }))""",
            language,
        )

    card = show(DESK)
    try:
        speak("de")
        button(card, "Effekt Einfarbig").click()
        card.get_by_role("searchbox").fill("weihnachten")
        expect(button(card, "Lichterkette")).to_have_attribute("title", re.compile("^Eine Kette"))
        button(card, "Look speichern").click()
        page.keyboard.type("Candle\n")
        expect(card.get_by_role("alert")).to_contain_text('Der Name "Candle" ist vergeben')
        page.keyboard.press("Escape")
        for words in ("regenbogen", "rainbow"):
            card.get_by_role("searchbox", name="Effekte suchen").fill(words)
            expect(button(card, "Regenbogen")).to_be_visible()
        button(card, "Regenbogen").click()
        ha.wait_for_state("light.desk", "on", effect="Rainbow")
        expect(card.locator(".status")).to_have_text("Regenbogen")
        card.locator(".for-swatches").click()
        expect(button(card, "Ozean")).to_be_visible()
        speak("fi")
        expect(button(card, "Effect Rainbow")).to_be_visible()
    finally:
        speak("en")


def test_a_preset_is_saved_recalled_renamed_and_deleted(agent, page, show, expected_errors):
    expected_errors.append("be empty")
    card, desk = show(DESK), agent.strip("Desk")
    button(card, "Save look").click()
    page.keyboard.type("  \n")
    expect(card.get_by_role("alert")).to_have_text(re.compile("^This can.t be empty"))
    expect(card.get_by_label("Name this look")).to_have_attribute("aria-invalid", "true")
    page.keyboard.type("Alarm\n")
    expect(button(card, "Alarm")).to_have_attribute("aria-pressed", "true")

    button(card, "Green").click()
    desk.wait_for(GREEN)
    button(card, "Save look").click()
    page.keyboard.type("alarm\n")  # asks before it replaces one, and Playwright says no
    button(card, "Alarm").click()
    desk.wait_for(RED)

    button(card, "Green").click()  # so it does not show
    for name in ("Rename, copy or delete a preset", "Alarm"):
        button(card, name).click()
    card.get_by_label("Name this look").fill("ALARM")
    button(card, "Save").click()
    expect(button(card, "ALARM")).to_be_visible()
    page.once("dialog", lambda dialog: dialog.accept())
    for name in ("Rename, copy or delete a preset", "ALARM", "Delete ALARM"):
        button(card, name).click()
    expect(button(card, "ALARM")).to_have_count(0)
    desk.wait_for(GREEN)


def test_a_preset_is_copied_to_another_strip(ha, page, show):
    ha.call("pixelwire.save_preset", "light.desk", name="Ruby")
    card = show(DESK)
    for name in ("Rename, copy or delete a preset", "Ruby", "Ring"):
        button(card, name).click()
    expect(card.get_by_text("Ring now has it as “Ruby”.")).to_be_visible()
    ha.call("pixelwire.set_look", "light.ring", preset="Ruby")
    ha.wait_for_state("light.ring", "on", rgb_color=[255, 0, 0])
    ha.call("pixelwire.delete_preset", ["light.desk", "light.ring"], name="Ruby")
    ha.call("light.turn_off", "light.ring", transition=0)


def test_rings_and_matrices_are_drawn_in_their_shape(ha, page, show):
    def paint(entity_id, *colors):
        ranges = [{"start": at, "pixels": 1, "rgb_color": rgb} for at, rgb in colors]
        ha.call("pixelwire.paint", entity_id, ranges=ranges, clear=True, transition=0)

    red, green, blue = [255, 0, 0], [0, 255, 0], [0, 0, 255]
    paint("light.ring", (0, red), (1, green), (3, blue))
    paint("light.sign", (0, red), (7, green))
    ring = show(DESK | {"entity": "light.ring", "hide": ["effects", "presets"]},
                DESK | {"entity": "light.sign"})  # fmt: skip
    wait_to_see(ring, "BG")  # clockwise from the top
    wait_to_see(ring, "R", height=0.17)

    sign = page.locator("pixelwire-card").last
    wait_to_see(sign, "RG", height=0.13)
    sign.get_by_role("textbox", name="Text to show").fill("Hi")
    button(sign, "Show").click()
    ha.wait_for_state("text.sign_text", "Hi")

    ha.call("pixelwire.alert", "light.ring", rgb_color=red, effect="solid", duration=0)
    wait_to_see(ring, "RR")
    expect(ring.locator(".status")).to_have_text("Showing an alert")
    button(ring, "Dismiss").click()
    wait_to_see(ring, "BG")


def test_names_with_markup_or_braces_stay_text(ha, show):
    ha.call("light.turn_on", "light.odd")
    for name in (MARKUP, BRACES):
        ha.call("pixelwire.save_preset", "light.odd", name=name)
    card = show(DESK | {"entity": "light.odd", "name": f"<b>{BRACES}</b>"})
    for group in ("Segments", "Presets"):
        for name in (MARKUP, BRACES):
            expect(button(card.get_by_role("toolbar", name=group), name)).to_have_text(name)
    button(card.get_by_role("toolbar", name="Segments"), MARKUP).click()
    expect(card.locator(".title")).to_have_text(f"<b>{BRACES}</b> · {MARKUP}")
    assert card.locator("img, b").count() == 0


def test_frames_flow_only_while_the_picture_can_be_seen(ha, agent, page, probe, show):
    previews = f"pixelwire/{agent.id}/strip/desk/preview"

    def round_trip():
        page.evaluate("document.querySelector('home-assistant').hass.connection.ping()")

    def frames_while_the_agent_sends(count):
        round_trip()
        page.received.clear()
        probe.clear()
        wait_until(lambda: len(probe.messages(previews)) >= count, f"{count} previews")
        round_trip()
        return sum(message.count('"frame"') for message in page.received)

    def wait_for_flow(flowing):
        wait_until(lambda: bool(frames_while_the_agent_sends(4)) == flowing, f"{flowing=}")

    def set_hidden(hidden):
        page.evaluate(
            """value => {
              Object.defineProperty(document, "hidden", { value, configurable: true });
              document.dispatchEvent(new Event("visibilitychange"));
            }""",
            hidden,
        )

    ha.call("light.turn_on", "light.desk", effect="Rainbow", transition=0)
    card = show(DESK, {"type": "markdown", "content": "Below\n\n" * 60})
    wait_for_picture(card)

    before, started = ha.state("light.desk"), time.monotonic()
    frames = frames_while_the_agent_sends(15)
    assert 0 < frames <= 15 * (time.monotonic() - started) + 2
    assert ha.state("light.desk") == before

    page.get_by_text("Below").last.scroll_into_view_if_needed()
    wait_for_flow(False)
    card.scroll_into_view_if_needed()
    wait_for_flow(True)
    set_hidden(True)
    wait_for_flow(False)
    set_hidden(False)
    wait_for_flow(True)
    show()
    wait_for_flow(False)


def test_the_card_comes_back_after_its_agent_and_after_a_reload(ha, agent, show):
    card = show(DESK)
    wait_to_see(card, "R" * 8)
    agent.stop()
    expect(card.locator(".status")).to_have_text("Unavailable")
    expect(button(card, "Blue")).to_be_disabled()
    wait_to_see(card, "")
    agent.start()
    wait_to_see(card, "R" * 8)

    [entry] = [entry for entry in ha.entries() if entry["title"] == agent.id]
    ha.api.rest("POST", f"api/config/config_entries/entry/{entry['entry_id']}/reload")
    button(card, "Blue").click()
    wait_to_see(card, "B" * 8)


def test_an_agent_of_the_first_release_gets_no_edit_mode(agent, probe, show):
    topic = f"pixelwire/{agent.id}/info"
    info, card = probe.wait_for(topic).json, show(DESK)
    expect(button(card, "Edit")).to_be_visible()

    def without(entry):
        newer = {"features", "settings", "playlist_details", "reverse"}
        return {key: value for key, value in entry.items() if key not in newer}

    older = without(info) | {key: list(map(without, info[key])) for key in ("strips", "lights")}
    try:
        probe.publish(topic, older)
        expect(button(card, "Edit")).to_be_hidden()
        button(card, "Blue").click()
        wait_to_see(card, "B" * 8)
    finally:
        probe.publish(topic, info)


def test_a_wrong_config_says_what_is_wrong(page, show):
    card = show(DESK | {"entity": "light.ceiling"})
    expect(card.get_by_role("status").first).to_contain_text(
        "light.ceiling is not a Pixelwire light"
    )
    refusal = card.evaluate(
        """card => {
          try { card.setConfig({ entity: "light.desk", hide: ["colour"] }); }
          catch (error) { return error.message; }
        }"""
    )
    assert refusal.startswith('hide: unknown part "colour"; use segments, brightness, color,')


def test_the_card_is_added_and_set_up_in_the_visual_editor(ha, page, show):
    show()
    button(page, "Edit dashboard").click()
    button(page, "Add card").first.click()
    page.get_by_role("tab", name=re.compile("by card", re.IGNORECASE)).click()
    page.get_by_placeholder("Search cards").fill("Pixelwire")
    page.locator("hui-card-picker .card", has_text="Pixelwire").locator(".overlay").click()

    editor = page.locator("hui-dialog-edit-card")
    preview = editor.locator("pixelwire-card")
    wait_to_see(preview, "R" * 8)
    editor.get_by_role("textbox", name="Title").fill("Study")
    editor.locator("ha-selector-select").get_by_text("Colours", exact=True).click()
    expect(preview.locator(".title")).to_have_text("Study")
    expect(button(preview, "Blue")).to_be_hidden()
    button(editor, "Save").click()

    def saved():
        config = ha.api.command("lovelace/config", url_path="card-tests")
        return config["views"][0]["sections"][0]["cards"][1:]

    assert wait_until(saved, "the saved card") == [DESK | {"name": "Study", "hide": ["color"]}]
    button(page, "Done").click()
