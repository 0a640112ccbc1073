"""Hebrew and Arabic. The letters are blocks of known widths, so that their order can be read."""

import numpy as np
import pytest
from PIL import ImageFont

from edge_agent.render.fonts import load_font
from edge_agent.render.fonts.direction import runs
from edge_agent.render.fonts.icons import icons
from tests.agent.screens.test_fonts import BDF
from tests.agent.screens.test_icons import picture, screen

ALEF, BET, GIMEL, BEH = "\u05d0", "\u05d1", "\u05d2", "\u0628"


@pytest.mark.parametrize(
    ("text", "seen"),
    [
        ("A B", "B A"),
        ("A 21.5° B!", "!B 21.5° A"),
        ("A -3 B", "B -3 A"),
        ("A-3", "3-A"),
        ("12:30 A", "A 12:30"),
        ("A home 2 B", "B home 2 A"),
        ("to A 5 B now", "to B 5 A now"),
        ("plain 1, 2", "plain 1, 2"),
    ],
)
def test_numbers_and_latin_words_keep_their_own_direction(text, seen):
    hebrew = str.maketrans("AB", ALEF + BET)
    parts = runs(text.translate(hebrew))
    assert "".join(run[::-1] if back else run for run, back in parts) == seen.translate(hebrew)


@pytest.mark.parametrize("raqm", [True, False])
def test_the_first_letter_stands_at_the_right(tmp_path, monkeypatch, raqm):
    if not raqm:
        monkeypatch.setattr(ImageFont.core, "HAVE_RAQM", False)
    blocks = "".join(
        f"STARTCHAR {width}\nENCODING {ord(char)}\nSWIDTH 1000 0\nDWIDTH {width + 1} 0\n"
        f"BBX {width} 7 0 0\nBITMAP\n" + f"{0xFF00 >> width & 0xFF:02X}\n" * 7 + "ENDCHAR\n"
        for char, width in (("?", 1), (ALEF, 2), (BET, 3), (GIMEL, 6))
    )
    (path := tmp_path / "font.bdf").write_text(
        f"{BDF.split('CHARS 1')[0]}CHARS 4\n{blocks}ENDFONT\n"
    )
    lit = load_font(path, 8).draw(f"{ALEF}{BET}.{GIMEL}")[2] > 0.5
    assert [len(run) for run in "".join(" #"[int(dot)] for dot in lit).split()] == [6, 3, 2]


@pytest.mark.parametrize(("letter", "columns"), [(ALEF, [0, 4]), (BEH, [0, 4]), ("H", [27, 30])])
def test_text_comes_in_with_its_first_letter(letter, columns):
    rig = screen()
    rig.act("message", text=letter * 12)
    rig.wait(4.5 / 20)  # five columns
    assert np.flatnonzero(picture(rig).any(axis=(0, 2)))[[0, -1]].tolist() == columns


def test_the_icon_stays_at_the_right_and_is_not_mirrored():
    rig = screen()
    rig.act("message", text=ALEF * 12, icon="check")
    assert (picture(rig)[:, -8:].any(axis=2) == icons()["check"].any(axis=2)).all()
