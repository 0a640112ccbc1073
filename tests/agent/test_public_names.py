"""Code that was written against a release finds its functions and classes where they were."""

import dataclasses
import inspect
from importlib import import_module
from pathlib import Path

import pytest
import yaml

PUBLIC = yaml.safe_load(Path(__file__).with_name("public_names.yaml").read_text())
PACKAGE = Path(__file__).parents[2] / "edge_agent"


@pytest.mark.parametrize(("module", "name"), [(m, name) for m in PUBLIC for name in PUBLIC[m]])
def test_a_public_name_still_imports_takes_its_arguments_and_has_its_attributes(module, name):
    thing, promised = getattr(import_module(module), name), PUBLIC[module][name] or {}
    fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
    assert set(promised.get("has", "").split()) <= {*dir(thing), *(each.name for each in fields)}
    if takes := promised.get("takes", "").split():
        signature, names = inspect.signature(thing), [each.rstrip("?") for each in takes]
        signature.bind(**dict.fromkeys(names))
        signature.bind(**dict.fromkeys(each for each in takes if each in names))
        by_place = [n for n, p in signature.parameters.items() if p.kind is not p.KEYWORD_ONLY]
        assert by_place[: len(names)] == names[: len(by_place)]


def test_whatever_an_all_lists_is_promised():
    for path in PACKAGE.rglob("*.py"):
        if "__all__" in path.read_text():
            parts = path.relative_to(PACKAGE.parent).with_suffix("").parts
            module = ".".join(parts).removesuffix(".__init__")
            assert set(import_module(module).__all__) <= PUBLIC.get(module, {}).keys(), module
