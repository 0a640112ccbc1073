"""Imports point one way, as docs/architecture.md says."""

import ast
import re
from graphlib import TopologicalSorter
from importlib import import_module
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[2]
# From the bottom up. A part imports only from those before it.
ORDER = [
    *("__init__", "errors", "advice", "checks"),
    *("wire", "model", "lights", "render"),
    *("config", "store", "streams", "outputs", "sound", "mqtt"),
    *("host", "runtime", "agent", "app", "cli", "__main__"),
]
PLATFORMS = "binary_sensor button light notify number select sensor switch text".split()  # noqa: SIM905
COMPONENT_ORDER = [
    *("const", "wording", "extras", "agent", "entity", "devices", "runtime"),
    *("joined", "actions", "card", "voice", "llm", "options"),
    *(*PLATFORMS, "diagnostics", "repairs", "config_flow", "__init__"),
]
# Only these statements are parsed, as the component is written for a newer Python than this one.
IMPORT = re.compile(r"^ *((?:from [\w.]+ )?import (?:\([^)]*\)|.*))", re.MULTILINE)


def modules(package):
    """Each module's name, with the package's modules that it imports, in functions too."""
    paths = {
        ".".join(path.relative_to(CHECKOUT).with_suffix("").parts): path
        for path in (CHECKOUT / package).rglob("*.py")
    }
    found = {}
    for name, path in paths.items():
        found[name] = set()
        for node in ast.parse("\n".join(IMPORT.findall(path.read_text()))).body:
            base = ""
            if isinstance(node, ast.ImportFrom):
                above = name.split(".")[: -node.level] if node.level else []
                base = "".join(f"{each}." for each in [*above, node.module] if each)
            for alias in node.names:
                full = base + alias.name
                ways = (full, f"{full}.__init__", base[:-1], f"{base}__init__")
                found[name].update([each for each in ways if each in paths][:1])
    return found


AGENT = modules("edge_agent")
COMPONENT = modules("custom_components/pixelwire")


def part(module):
    return module.removeprefix("custom_components.").split(".")[1]


@pytest.mark.parametrize(("imports", "order"), [(AGENT, ORDER), (COMPONENT, COMPONENT_ORDER)])
def test_each_part_imports_only_from_those_below_it(imports, order):
    assert {part(module) for module in imports} == set(order)
    upward = [
        (module, other)
        for module, others in imports.items()
        for other in others
        if order.index(part(other)) > order.index(part(module))
    ]
    assert upward == []


def test_reading_the_config_needs_neither_lights_nor_render():
    used = {part(other) for name in AGENT if part(name) == "config" for other in AGENT[name]}
    assert "model" in used
    assert not used & {"lights", "render"}


def test_no_modules_import_each_other():
    TopologicalSorter(AGENT | COMPONENT).prepare()  # it raises with the cycle
    assert "custom_components.pixelwire.const" in COMPONENT["custom_components.pixelwire.entity"]
    assert AGENT["edge_agent.lights.commands"] > {"edge_agent.lights.group"}


def test_the_component_and_the_agent_never_import_each_other():
    for package, other in [
        ("custom_components", "edge_agent"),
        ("edge_agent", "custom_components"),
    ]:
        for path in (CHECKOUT / package).rglob("*.py"):
            assert f"import {other}" not in path.read_text()
            assert f"from {other}" not in path.read_text()


@pytest.mark.parametrize(
    ("released", "present", "name"),
    [
        ("edge_agent.config.model", "edge_agent.model.config", "StripConfig"),
        ("edge_agent.render.grid", "edge_agent.model.grid", "Grid"),
        ("edge_agent.render.power", "edge_agent.model.current", "worst_case_ma"),
        ("edge_agent.render.power", "edge_agent.render.supply", "Supply"),
        ("testbed.rig", "testbed.core.rig", "Rig"),
        ("testbed.mosquitto", "testbed.broker.mosquitto", "Mosquitto"),
    ],
)
def test_what_has_moved_is_still_found_where_it_was_released(released, present, name):
    assert getattr(import_module(released), name) is getattr(import_module(present), name)
