"""The card uses nothing that Safari on an iPhone lacks, going by MDN's data.

Safari itself can't run here. This reads the source for the names of features, and not their use.
"""

import json
import re
from collections import defaultdict
from pathlib import Path

import pytest

from testbed.bootstrap import compat_data

OLDEST_IOS = (16, 4)
FOLDER = Path(__file__).parents[2] / "custom_components/pixelwire/frontend"
# An iPhone has no cursor or forced colours, and its scroll bars are thin anyway.
HARMLESS = {"cursor", "forced-color-adjust", "scrollbar-width"}


def has(feature, prefix=None):
    ways = feature["__compat"]["support"]["safari_ios"]
    return any(
        tuple(map(int, re.findall(r"\d+", way["version_added"]))) <= OLDEST_IOS
        for way in (ways if isinstance(ways, list) else [ways])
        if way["version_added"] and way["version_added"] != "preview"
        if not way.keys() & {"flags", "alternative_name"}
        if "version_removed" not in way or way.get("partial_implementation")  # then completed
        if way.get("prefix") == prefix
    )


@pytest.fixture(scope="module")
def data():
    return json.loads(compat_data.path().read_text())


def children(node):
    return {name: child for name, child in node.items() if name != "__compat"}


def lacking_css(data, source):
    css, found = data["css"], set()
    for name, value in re.findall(r"(?<![\w-])([a-z-]+): ([^;{}]+);", source):
        if not (feature := css["properties"].get(name)):
            continue
        prefixed = f"-webkit-{name}: " in source and has(feature, "-webkit-")
        if not (has(feature) or prefixed):
            found.add(name)
        words = children(feature).keys() & set(re.findall(r"[a-z-]+", value))
        found |= {f"{name}: {word}" for word in words if not (has(feature[word]) or prefixed)}
    functions = {
        name: child
        for kind in (css["types"], *css["types"].values())
        for name, child in children(kind).items()
        if "__compat" in child
    }
    for pattern, features in [
        (r"\S:{1,2}([a-z-]+)|\s:([a-z-]+)", css["selectors"]),
        (r"@([a-z-]+)", css["at-rules"]),
        (r"([a-z-]+)\(", functions),
    ]:
        names = {"".join(each) for each in re.findall(pattern, source)} & features.keys()
        found |= {name for name in names if not has(features[name])}
    return found


def lacking_script(data, source):
    """A member counts as lacking if no interface has it, since the source does not tell which."""
    interfaces = data["api"] | data["javascript"]["builtins"]
    members = defaultdict(list)
    for interface in interfaces.values():
        for name, member in children(interface).items():
            members[name.removesuffix("_static")].append(member)
    source = re.sub(r"//.*|/\*\*(?s:.*?)\*/", "", source)
    used = set(re.findall(r"[\w)\]]\??\.([a-z]\w+)\(", source))
    used |= set(re.findall(r"(?:context|element|document|navigator)\.([a-z]\w+)", source))
    used |= {
        f"{event}_event" for event in re.findall(r'(?:Listener\("|\bon\("|\bon)([a-z]+)', source)
    }
    own = set(
        re.findall(r"^ +(?:get |set |static |async )*(\w+)(?:\(.*\) \{| =|;)", source, re.MULTILINE)
    )
    found = {name for name in used - own if name in members and not any(map(has, members[name]))}
    for name in set(re.findall(r"(?<![\w.#])(\w+)[.(]", source)) & interfaces.keys():
        if not re.search(rf"(class|function|const) {name}\b", source) and not has(interfaces[name]):
            found.add(name)
    canvas = data["api"]["CanvasRenderingContext2D"]
    drawn = set(re.findall(r"context\.(\w+)", source)) & canvas.keys()
    return found | {name for name in drawn if not has(canvas[name])}


def test_the_check_finds_what_safari_lacks(data):
    css = "a:open { field-sizing: content; user-select: none; color: light-dark(red, blue); }"
    assert lacking_css(data, css) == {
        "open",
        "field-sizing",
        "user-select",
        "field-sizing: content",
        "light-dark",
    }
    script = "context.filter = 1; new EyeDropper(); Promise.withResolvers(); list.at(1);"
    assert lacking_script(data, script) == {"filter", "EyeDropper", "withResolvers"}


def test_the_styles_need_nothing_newer(data):
    source = "".join(path.read_text() for path in FOLDER.rglob("styles.js"))
    assert {each.split(":")[0] for each in lacking_css(data, source)} == HARMLESS


def test_the_scripts_need_nothing_newer(data):
    source = "".join(path.read_text() for path in FOLDER.rglob("*.js") if path.stem != "styles")
    assert lacking_script(data, source) == set()
