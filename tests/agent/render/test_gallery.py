"""The gallery and the effects page say what the code does."""

import re

import numpy as np
from PIL import Image

from edge_agent.render.effects import EFFECTS, Canvas, Knobs
from edge_agent.render.effects.sound import SOUND_EFFECTS
from edge_agent.render.library import Library
from edge_agent.render.palettes import PALETTES
from edge_agent.runtime.user_effects import load_effects
from testbed.core import gallery

FOLDER = gallery.DOCS / gallery.PICTURES
STALE = "is out of date: run scripts/gallery"


def test_the_page_is_current():
    assert (gallery.DOCS / "gallery.md").read_text(encoding="utf-8") == gallery.page(), STALE


def test_the_pictures_are_current_and_are_those_that_the_page_shows():
    names = set()
    for name, frames, _ in gallery.pictures():
        names.add(name)
        with Image.open(FOLDER / name) as picture:
            stored = picture.convert("RGB").resize(frames.shape[2:0:-1], Image.Resampling.NEAREST)
        # Animations are cut down to 256 colours.
        allowed = 6 if len(frames) > 1 else 0.6
        assert np.abs(np.asarray(stored) - frames[0] * 255).mean() < allowed, f"{name} {STALE}"
    assert names == {path.name for path in FOLDER.iterdir()}
    assert names == set(re.findall(r"effects/([\w-]+\.png)", gallery.page()))


def test_the_page_has_the_effects_for_music():
    assert [name for name in SOUND_EFFECTS if f"**{name}**" not in gallery.page()] == []


def test_the_pictures_take_3_mb_at_most():
    assert sum(path.stat().st_size for path in FOLDER.iterdir()) <= 3_000_000


def test_the_example_of_a_users_own_effect_loads_and_draws(tmp_path):
    page = (gallery.DOCS / "effects.md").read_text(encoding="utf-8")
    (example,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    (tmp_path / "tide.py").write_text(example, encoding="utf-8")
    reports = []
    library = load_effects(tmp_path, Library(effects=EFFECTS, palettes=PALETTES), reports.append)
    assert reports == []

    draw = library.effects["Tide"].prepare(Canvas(width=10))
    knobs = Knobs(color=np.float32([0, 0, 1]), intensity=1.0, palette=PALETTES["Rainbow"])
    half_full, full = draw(0, knobs), draw(2, knobs)
    assert half_full.tolist() == [[0, 0, 1]] * 5 + [[0, 0, 0]] * 5
    assert full.tolist() == [[0, 0, 1]] * 10
