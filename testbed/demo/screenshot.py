"""The README's picture: the demo's cards, side by side in the dark theme."""

from io import BytesIO
from pathlib import Path

from PIL import Image
from playwright.sync_api import FloatRect, Page

from testbed.browser import wait_for_picture

PAGE_OPTIONS = {"color_scheme": "dark", "device_scale_factor": 1.5}
BORDER = 20  # CSS pixels
NEIGHBOURS = "hui-badge, hui-heading-card, hui-shortcut-card"


def save_screenshot(page: Page, path: Path) -> None:
    """`page` is on the demo's dashboard, or on its way there."""
    cards = page.locator("pixelwire-card")
    cards.first.wait_for()
    for card in cards.all():
        wait_for_picture(card)
    cards.last.locator(".power path").wait_for()  # icons load late
    page.locator(NEIGHBOURS).evaluate_all("all => all.forEach(one => one.style.opacity = 0)")
    boxes = [box for card in cards.all() if (box := card.bounding_box())]
    picture = page.screenshot(clip=_around(boxes))
    Image.open(BytesIO(picture)).convert("RGB").save(path, "PNG", optimize=True)


def _around(boxes: list[FloatRect]) -> FloatRect:
    left, top = min(box["x"] for box in boxes), min(box["y"] for box in boxes)
    right = max(box["x"] + box["width"] for box in boxes)
    bottom = max(box["y"] + box["height"] for box in boxes)
    return {
        "x": left - BORDER,
        "y": top - BORDER,
        "width": right - left + 2 * BORDER,
        "height": bottom - top + 2 * BORDER,
    }
