"""Trees, turned matrices and offsets: from Configure to the real agent."""

import asyncio
from unittest.mock import AsyncMock
from uuid import uuid4

import pytest

from tests.component.house import house as house
from tests.component.test_options import Dialog


@pytest.fixture
def entry(hass, house):
    return next(each for each in hass.config_entries.async_entries() if each.unique_id == "porch")


@pytest.fixture
def dialog(hass, entry):
    return Dialog(hass, entry, None)


def eaves(entry):
    return entry.runtime_data.agent.info.strips["eaves"]


@pytest.mark.parametrize("expected_warnings", [["3 equal strands"]])
async def test_a_tree_is_described_changed_and_ended(dialog, entry):
    await dialog.open(None, "layout", "tree")
    await dialog.submit(**dialog.values | {"kind": "strands", "count": 3})
    assert (dialog.step, list(dialog.shown["errors"])) == ("tree", ["count"])  # 8 pixels
    await dialog.submit(**dialog.values | {"pixels": 9, "start": "top"})
    assert dialog.step == "round"
    assert (eaves(entry).pixels, eaves(entry).settings["tree"]["strands"]) == (9, 3)
    await dialog.choose("tree")
    await dialog.submit(**dialog.values | {"kind": "turns", "count": 2.5})
    assert eaves(entry).settings["tree"] == {"turns": 2.5, "start": "top", "clockwise": False}
    await dialog.choose("plain")
    await dialog.submit(pixels=9)
    assert eaves(entry).grid is None


async def test_a_matrix_is_turned_and_flipped(dialog, entry):
    await dialog.open(None, "layout", "matrix")
    wiring = {"width": 4, "height": 2, "serpentine": False, "panels": {}}
    await dialog.submit(**dialog.values | wiring | {"rotate": "90", "flip": "vertical"})
    grid = eaves(entry).grid
    assert (grid.width, grid.cells) == (2, (0, 2, 4, 6, 1, 3, 5, 7))
    await dialog.choose("matrix")
    assert (dialog.values["rotate"], dialog.values["flip"]) == ("90", "vertical")


async def test_an_offset_is_set_and_emptied_on_a_strip_and_a_segment(dialog, entry, house):
    await dialog.open(None, "shape")
    await dialog.submit(name="Eaves", offset=6)
    await house.do("pixelwire.progress", "light.eaves", value=25)
    assert [n for n, pixel in enumerate(house.pixels("eaves")) if any(pixel)] == [6, 7]
    await dialog.choose("shape")
    await dialog.submit(name="Eaves")
    assert eaves(entry).settings["offset"] is None
    await dialog.choose("segments")
    await dialog.submit(name="Ring", offset=2)
    assert eaves(entry).settings["segments"][0]["offset"] == 2
    await dialog.open(None, "segments")
    await dialog.submit(segment="ring")
    await dialog.submit(name="Ring")
    assert "offset" not in eaves(entry).settings["segments"][0]


async def test_a_gap_file_is_uploaded_with_its_width(dialog, entry, house, monkeypatch):
    gaps = AsyncMock(return_value="[1, -1, 1, 1, 1, 1]")
    monkeypatch.setattr("custom_components.pixelwire.actions.uploads.async_content", gaps)
    await dialog.open(None, "layout", "upload_map")
    saving = asyncio.create_task(dialog.submit(file=uuid4().hex, width=3, serpentine=True))
    while not saving.done():  # the agent reads a map on another thread
        await asyncio.sleep(0)
        house.porch.turn()
    await saving
    assert eaves(entry).grid.cells == (0, 2, 5, 4, 3)
