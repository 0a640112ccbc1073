"""The manual against the code: its examples run, and its keys, commands and links exist."""

import json
import re
from pathlib import Path

import click
import pytest
import yaml

from edge_agent import checks
from edge_agent.cli import COMMANDS, main
from edge_agent.config.loader import load_config
from edge_agent.errors import CommandError, ConfigError
from edge_agent.lights import payloads
from edge_agent.mqtt import reports
from edge_agent.mqtt.topics import Topics
from edge_agent.runtime.copy_actions import READS, WRITES
from edge_agent.runtime.settings_actions import ACTIONS
from edge_agent.runtime.user_effects import load_effects
from edge_agent.streams.ports import PORTS
from testbed.core.rig import BUILT_IN, Rig, config_of

ROOT = Path(__file__).parents[2]
PAGES = {path: path.read_text() for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
LEAST_CONFIG = {"mqtt": {"host": "a"}, "strips": [{"name": "A", "pixels": 1, "chip": "ws2812b"}]}


def page(name):
    return PAGES[ROOT / "docs" / name]


def blocks(text, fence):
    return re.findall(rf"^```{fence}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def prose(text):
    return re.sub(r"^```.*?^```", "", text, flags=re.DOTALL | re.MULTILINE)


def table_under(name, heading):
    """The rows of the first table after a heading, each as a list of cells."""
    table = re.search(
        rf"^#+ {heading}\n.*?^\|-[^\n]*\n(.*?)\n(?!\|)", page(name), re.DOTALL | re.MULTILINE
    )[1]
    return [row.strip("|").split("|") for row in table.splitlines()]


def keys_under(name, heading):
    return {key for row in table_under(name, heading) for key in re.findall(r"`(\w+)`", row[0])}


@pytest.fixture
def keys_beside(monkeypatch):
    """The keys that the code accepts in the place where it meets the unknown key "zz"."""

    def keys_beside(attempt):
        known = set()
        monkeypatch.setattr(checks, "unknown", lambda _, __, keys: known.update(keys) or "zz")
        with pytest.raises((ConfigError, CommandError), match="zz"):
            attempt()
        return known

    return keys_beside


CONFIGS = [
    pytest.param(block, id=f"{path.name}-{number}")
    for path, text in PAGES.items()
    for number, block in enumerate(blocks(text, "yaml"))
    if re.search(r"^(strips|palettes|effects_dir):", block, re.MULTILINE)
]


@pytest.mark.parametrize("example", CONFIGS)
def test_a_config_example_loads(example, tmp_path):
    (tmp_path / "mqtt-password").write_text("secret")
    (tmp_path / "effects").mkdir()
    rest = {key: value for key, value in LEAST_CONFIG.items() if key not in yaml.safe_load(example)}
    (tmp_path / "config.yaml").write_text(example + (yaml.safe_dump(rest) if rest else ""))
    names = [strip["name"] for strip in (LEAST_CONFIG | yaml.safe_load(example))["strips"]]
    assert [strip.name for strip in load_config(tmp_path / "config.yaml").strips] == names


def with_strip(**keys):
    return lambda: config_of({"pixels": 4, **keys})


@pytest.mark.parametrize(
    ("name", "heading", "attempts"),
    [
        ("configuration.md", "Top level", [lambda: config_of(zz=1)]),
        ("configuration.md", "Broker", [lambda: config_of(mqtt={"zz": 1})]),
        ("configuration.md", "Strips", [with_strip(zz=1)]),
        ("configuration.md", "Segments", [with_strip(segments=[{"zz": 1}])]),
        ("matrices.md", "Layout", [with_strip(matrix={"zz": 1})]),
        (
            "matrices.md",
            "Panels",
            [with_strip(matrix={"width": 2, "height": 2, "panels": {"zz": 1}})],
        ),
        (
            "sound-and-streams.md",
            "Stream keys",
            [with_strip(**{protocol: {"zz": 1}}) for protocol in PORTS],
        ),
        ("mqtt.md", "Commands", [lambda: payloads.command({"zz": 1})]),
    ],
)
def test_a_table_of_keys_has_exactly_those_of_the_code(keys_beside, name, heading, attempts):
    assert keys_under(name, heading) - {"request"} == set().union(*map(keys_beside, attempts))


def test_the_table_of_actions_has_each_action_with_its_keys(keys_beside):
    documented = {
        action: set(re.findall(r"`(\w+)`", keys))
        for actions, keys, _ in table_under("mqtt.md", "Actions")
        for action in re.findall(r"`(\w+)`", actions)
    }
    assert documented.keys() == keys_beside(lambda: payloads.action({"action": "zz"}))
    for action, words in documented.items():
        assert keys_beside(lambda: payloads.action({"action": action, "zz": 1})) <= words  # noqa: B023


def test_the_other_actions_and_the_keys_of_info_are_documented():
    assert keys_under("mqtt.md", "Settings, palettes and copies") == {*ACTIONS, *READS, *WRITES}
    rig, topics = Rig.of(pixels=60), Topics(agent="study", discovery_prefix="homeassistant")
    strip = reports.strip_info(topics, rig.offer.strip, rig.state, "spi")
    info = reports.info(topics, BUILT_IN, [rig.offer], [strip])
    lists = ("strips", "lights", "effects", "palettes", "ready_looks")
    section = page("mqtt.md").partition("## Info")[2].partition("\n## ")[0]
    assert set(info).union(*(info[key][0] for key in lists)) <= set(
        re.findall(r'[`"](\w+)[`"]', section)
    )


def test_the_example_command_and_alert_give_the_example_state():
    text, rig = page("mqtt.md"), Rig.of(pixels=60)
    rig.set(color="#ff0000")
    rig.set(**json.loads(*blocks(text, "json light/desk/set")))
    alert = json.loads(*blocks(text, "json light/desk/action"))
    rig.act(alert.pop("action"), **alert)
    example = json.loads(blocks(text.partition("## State")[2], "json")[0])
    assert rig.report() | {"look": example["look"]} == example  # that one is cut short


def test_the_example_effect_loads_and_moves(tmp_path):
    (tmp_path / "tide.py").write_text(*blocks(page("effects.md"), "python"))
    rig = Rig(
        config_of({"pixels": 30}).strips[0], library=load_effects(tmp_path, BUILT_IN, pytest.fail)
    )
    rig.set(state="ON", effect="Tide", transition=0)
    first, *_, last = rig.film(2, fps=5)
    assert last.sum() > first.sum() > 0


def test_the_documented_commands_and_flags_are_those_of_the_code():
    context, named = click.Context(main), set()
    for path, text in PAGES.items():
        for name, rest in re.findall(
            r"(?:^|`|sudo |bin/)pixelwire ([a-z][a-z-]*)([^`\n#]*)", text, re.MULTILINE
        ):
            assert name in COMMANDS, path
            options = main.get_command(context, name).get_params(context)
            flags = {flag for each in options for flag in [*each.opts, *each.secondary_opts]}
            assert set(re.findall(r"--[a-z-]+", rest)) <= flags, (path, name)
            named.add(name)
    assert named == set(COMMANDS)


def anchors(text):
    headings = re.findall(r"^#+ (.*)", prose(text), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_and_named_files_exist(path):
    missing = []
    for link in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"]+)', prose(PAGES[path])):
        name, _, anchor = link.partition("#")
        target = (path.parent / name).resolve() if name else path
        if not target.exists() or (anchor and anchor not in anchors(target.read_text())):
            missing.append(link)
    folders = "benchmarks|docs|edge_agent|packaging|scripts|testbed|tests"
    named = re.findall(rf"(?:^|[` ])((?:{folders})/[\w./-]*\w)", PAGES[path], re.MULTILINE)
    assert missing + [name for name in named if not (ROOT / name).exists()] == []


def test_the_readme_lists_every_page():
    listed = set(re.findall(r"\]\((docs/[\w-]+\.md)", PAGES[ROOT / "README.md"]))
    assert listed == {f"docs/{path.name}" for path in ROOT.glob("docs/*.md")}


def test_getting_started_has_the_readmes_install_steps_which_run_on_arm():
    assert blocks(page("getting-started.md"), "sh") == blocks(PAGES[ROOT / "README.md"], "sh")[:1]
