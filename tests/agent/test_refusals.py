"""A refusal has a kind, a path and values, so that the component need not read its English."""

import ast
import json
import re
from pathlib import Path

import pytest
import voluptuous as vol

from edge_agent import checks
from edge_agent.config.remote import configure, restore
from edge_agent.errors import CommandError, refusal_keys
from testbed.core.rig import config_of

ROOT = Path(__file__).parents[2]
LEFT = {"name": "Left", "start": 0, "pixels": 10}


def test_a_refusal_keeps_its_kind_and_values_through_nested_checks():
    check = checks.section({"segments": checks.items(checks.section({"name": checks.text(4)}), 8)})
    with pytest.raises(vol.Invalid) as caught:
        check({"segments": [{"name": "Left"}, {"name": "Right"}]})
    cause = CommandError(checks.describe(caught.value)).cause
    assert cause == "segments[1].name: has 5 characters; the most is 4"
    assert refusal_keys(cause) == {
        "kind": "too_long",
        "path": ["segments", 1, "name"],
        "values": {"most": 4},
    }


def test_a_plain_message_is_of_the_general_kind():
    assert refusal_keys(CommandError("no").cause) == {"kind": "invalid", "path": [], "values": {}}


def test_each_kind_has_a_sentence_whose_placeholders_it_fills():
    path = ROOT / "custom_components/pixelwire/translations/en.json"
    sentences = json.loads(path.read_text())["exceptions"]
    calls = [
        node
        for source in (ROOT / "edge_agent").rglob("*.py")
        if "Cause(" in (code := source.read_text())
        for node in ast.walk(ast.parse(code))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Cause"
        if len(node.args) == 2 and isinstance(node.args[1], ast.Constant)
    ]
    assert len(calls) > 50
    for call in calls:
        wanted = re.findall(r"\{(\w+)\}", sentences[f"refused_{call.args[1].value}"]["message"])
        assert set(wanted) <= {"where", *(each.arg for each in call.keywords)}, ast.unparse(call)


@pytest.mark.parametrize(
    ("settings", "kind", "path"),
    [
        ({"name": " "}, "empty", ["name"]),
        ({"pixels": 0}, "range", ["pixels"]),
        ({"pixels": 5}, "segment_past_end", ["segments", 0]),
        ({"pixels": 16000}, "weak_supply", ["pixels"]),
        ({"skip": ["a"]}, "pixel_range", ["skip", 0]),
        ({"skip": ["9-3"]}, "pixel_range", ["skip", 0]),
        ({"skip": ["25-30"]}, "skip_past_end", ["skip"]),
        ({"skip": ["0-29"]}, "all_dark", ["skip"]),
        ({"white_balance": [0, 255, 255]}, "too_dim", ["white_balance"]),
        ({"segments": [LEFT, LEFT | {"name": "B"}]}, "overlap", ["segments", 1]),
        ({"matrix": {"width": 9000, "height": 8}}, "too_many_pixels", ["matrix"]),
        ({"map": {"content": "<html>"}}, "not_a_map", ["map"]),
        ({"map": {"content": "%PDF"}}, "file_not_text", ["map"]),
        ({"map": {"content": "0,0\n1,1"}, "pixels": 1}, "layout_length", ["pixels"]),
        ({"gpio": 12}, "guarded", ["gpio"]),
    ],
)
def test_what_a_form_can_get_wrong_has_a_kind_and_a_path(settings, kind, path):
    file = config_of({"pixels": 30, "segments": [LEFT]})
    with pytest.raises(CommandError) as caught:
        configure(file, restore(file, {}), "desk", settings)
    assert (caught.value.cause.kind, caught.value.cause.path) == (kind, ("settings", *path))
