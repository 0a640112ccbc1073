"""The component's data files agree with its code. hassfest itself runs only on GitHub."""

import json
import re
from pathlib import Path

import homeassistant
import probatio
import yaml
from homeassistant.const import __version__
from homeassistant.helpers import selector

import edge_agent
from custom_components.pixelwire.actions import services
from custom_components.pixelwire.devices import issues

COMPONENT = Path(services.__file__).parents[1]
MANIFEST, ICONS, STRINGS = (
    json.loads((COMPONENT / name).read_text())
    for name in ("manifest.json", "icons.json", "translations/en.json")
)


def test_the_manifest_is_ordered_and_versions_agree():
    assert list(MANIFEST) == ["domain", "name", *sorted(MANIFEST.keys() - {"domain", "name"})]
    checkout = COMPONENT.parents[1]
    assert MANIFEST["version"] == edge_agent.__version__, "run scripts/set-version"
    assert json.loads((checkout / "hacs.json").read_text())["homeassistant"] == __version__


def test_each_action_and_field_has_a_selector_a_text_and_an_icon():
    described = yaml.safe_load((COMPONENT / "services.yaml").read_text())
    assert described.keys() == STRINGS["services"].keys() == ICONS["services"].keys()
    assert described.keys() == services.SCHEMAS.keys()
    for name, schema in services.SCHEMAS.items():
        fields = described[name]["fields"]
        fields |= fields.pop("more_options", {}).get("fields", {})
        assert fields.keys() == STRINGS["services"][name]["fields"].keys() == set(map(str, schema))
        for key, check in schema.items():
            field = fields[str(key)]
            selector.validate_selector(field["selector"])
            assert field.get("required", False) == isinstance(key, probatio.Required)
            if "example" in field:
                probatio.Schema(check)(yaml.safe_load(str(field["example"])))


async def test_each_entity_has_a_text_and_an_icon_or_a_device_class(new_agent, entity_registry):
    entities = entity_registry.entities.values()

    def keys(data):
        return {(domain, key) for domain, each in data["entity"].items() for key in each}

    assert keys(STRINGS) == {(e.domain, e.translation_key) for e in entities}
    assert keys(ICONS) == {
        (e.domain, e.translation_key) for e in entities if not e.original_device_class
    }


def test_each_error_and_issue_has_a_text_and_each_text_is_used():
    code = "".join(path.read_text() for path in COMPONENT.rglob("*.py"))
    raised = r'(?:_refusal|_error|_Issue)\(\s*"(\w+)"|\btranslation_key="(\w+)"'
    used = {"".join(groups) for groups in re.findall(raised, code)}
    used |= {"fault", *(f"fault_{kind}" for kind in issues.FAULTS)}
    used |= {"restore", "restore_other", "broker_offline"}  # chosen as the code runs
    texts = {*STRINGS["exceptions"], *STRINGS["issues"]}
    kinds = {key for key in texts if key.startswith("refused_")}  # see test_refusals.py
    assert used - STRINGS["selector"].keys() == texts - kinds


def test_the_quality_scale_answers_every_rule():
    def rules(folder):
        return yaml.safe_load((folder / "quality_scale.yaml").read_text())["rules"]

    ours = rules(COMPONENT)
    assert ours.keys() == rules(Path(homeassistant.__file__).parent / "components/wled").keys()
    assert all(answer == "done" or answer["comment"] for answer in ours.values())
