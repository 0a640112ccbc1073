"""Configure, for a light with several outputs."""

from tests.component.house import house  # noqa: F401
from tests.component.test_options import Dialog


async def test_it_tells_the_outputs_apart_and_changes_only_the_light(hass, house):  # noqa: F811
    house.porch.stop()
    house.porch.strips[0]["outputs"] = [{"pixels": 3}, {"pixels": 5, "skip": 1, "order": "RGB"}]
    house.porch.start()
    await house.wait()
    entry = next(e for e in hass.config_entries.async_entries("pixelwire") if "porch" in e.title)
    dialog, running = Dialog(hass, entry, house.porch), house.porch._agent._strips["eaves"]
    await dialog.open()
    assert not {"length", "order"} & set(dialog.shown["menu_options"])
    await dialog.choose("outputs")
    assert dialog.shown["description_placeholders"]["rows"].endswith("| 2 | simulated | 5 |")
    pixels = running.driver._showing_pattern().renderer.frame(0).pixels
    assert (pixels[:, 1] > 32).nonzero()[0].tolist() == [0, 4, 5]

    for step, change in ("shape", {"reverse": True}), ("color", {"gamma": 1}):
        await dialog.open(None, step)
        assert not dialog.values.keys() & {"pixels", "skip", "order"}
        await dialog.submit(**change)
    assert (running.offer.strip.reverse, running.offer.strip.gamma) == (True, 1)

    await dialog.open(None, "layout", "matrix")
    await dialog.submit(width=7, height=1, panels={})
    for step, answers, has_grid in ("tree", {"count": 2}, True), ("plain", {}, False):
        await dialog.open(None, "layout", step)
        assert "pixels" not in dialog.values
        await dialog.submit(**answers)
        assert not dialog.shown.get("errors")
        assert bool(running.offer.strip.grid) == bool(running.offer.strip.points) == has_grid
