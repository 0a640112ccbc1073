import re

import pytest
from click.testing import CliRunner

from edge_agent.cli import main
from edge_agent.wire.chips import CHIPS


def chips(*arguments, charset="utf-8"):
    return CliRunner(charset=charset).invoke(main, ["chips", *arguments], catch_exceptions=False)


def test_the_list_has_every_chip_with_its_margin_on_the_board():
    text = chips("--board", "pi4").output
    assert [line.split()[0] for line in text.splitlines()[1 : len(CHIPS) + 1]] == list(CHIPS)
    assert re.search(r"zrgb-2020c +GRB\* +5 +5 +0.5 +50 ns in +57 ns out", text)
    assert "PWM" not in chips("--board", "pi5").output


@pytest.mark.parametrize("name", CHIPS)
def test_each_edge_is_drawn_inside_its_window(name):
    lines = chips(name, "--board", "pi5").output.splitlines()
    for bit in "01":
        at = next(index for index, line in enumerate(lines) if line.startswith(f"{bit} "))
        for edge, window in zip((lines[at].index("┐"), lines[at].rindex("┌")), lines[at + 2 :]):  # noqa: B905
            assert window[edge] in "├─┤"


def test_a_misfit_is_shown_with_its_size():
    assert re.search(r"T0H +407 +250-350 +57 ns out", chips("ZRGB-2020C", "--board=pi4").output)


def test_a_terminal_without_unicode_gets_ascii():
    assert "+----" in chips("ws2812b", charset="ascii").output


def test_a_chip_from_the_config_can_be_drawn(tmp_path):
    config = tmp_path / "config.yaml"
    chip = "{name: '[mine]', like: xl-5050, t0h_ns: 240-360}"
    config.write_text(f"mqtt: {{host: 127.0.0.1}}\nstrips: [{{name: A, pixels: 1, chip: {chip}}}]")
    text = chips("[mine]", "--config", str(config)).output
    assert "[mine]: described in the config" in text
    assert "240-360" in text


def test_an_unknown_chip_gets_a_suggestion():
    result = chips("ws2812c")
    assert (result.exit_code, result.output) == (
        1,
        'Error: unknown chip "ws2812c"; did you mean "ws2812b"?\n',
    )
