"""Long, repetitive input. Each case takes milliseconds, or many seconds if time is quadratic."""

import random
import time
from contextlib import suppress

import pytest

from edge_agent.config.formats.shape import FormatError
from edge_agent.config.formats.wled_palette import read_palette
from edge_agent.config.loader import load_config
from edge_agent.config.mapfile import read_shape
from edge_agent.errors import PixelwireError
from edge_agent.lights import payloads

ACCENTS = "\u0301\u0316"  # in the order that normalising has to reverse
PIECES = [*' \t\n,;|"[]({<&#/*\\.-:1', ACCENTS, "/*", "function ", '\\"']


def config(text, folder):
    (folder / "config.yaml").write_text(text)
    load_config(folder / "config.yaml")


PARSERS = {
    "table": ("1{},2", lambda text, _: read_shape(text)),
    "table with a header": ("x,y\n1{}2\n3,4", lambda text, _: read_shape(text)),
    "header": ("a{}b,x,y\n1,2,3", lambda text, _: read_shape(text)),
    "xLights tree": ('<model DisplayAs="Tree 1{}" parm1="2"/>', lambda text, _: read_shape(text)),
    "bracketed lines": ("[1{}]\n[2,3]", lambda text, _: read_shape(text)),
    "JSON map": ('{{"map": [1,{}]}}', lambda text, _: read_shape(text)),
    "xLights": ('<custommodel CustomModel="{}"/>', lambda text, _: read_shape(text)),
    "palette": ('{{"palette": [{}]}}', lambda text, _: read_palette(text)),
    "config": ("id: 'a{}'", config),
    "bare message": ("{}", lambda text, _: payloads.decode(text.encode())),
    "command": ('{{"text": "{}"}}', lambda t, _: payloads.command(payloads.decode(t.encode()))),
}


@pytest.mark.parametrize("name", PARSERS)
@pytest.mark.parametrize("mixes", [3, pytest.param(200, marks=pytest.mark.long)])
def test_no_run_of_characters_holds_a_parser_up(name, mixes, tmp_path):
    frame, parse = PARSERS[name]
    seeded = random.Random(name)
    runs = ["".join(seeded.choices(PIECES, k=seeded.randint(1, 3))) for _ in range(mixes)]
    for run in ["\t", " ", ACCENTS, *runs]:
        began = time.process_time()
        with suppress(FormatError, PixelwireError):
            parse(frame.format(run * (100_000 // len(run))), tmp_path)
        assert time.process_time() - began < 3, repr(run)
