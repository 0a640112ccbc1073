"""Writes the agent's config: a commented new one, or new values into one that is there."""

import re
from collections.abc import Mapping
from typing import Any

import yaml

from edge_agent.errors import ConfigError

Value = str | int | float | bool | Mapping[str, str | int]
Place = tuple[str | int, ...]

TEMPLATE = """\
# Pixelwire. docs/configuration.md describes every key. After a change, run
#   sudo pixelwire doctor && sudo systemctl restart pixelwire

id: pixelwire  # this Pi's name on the broker; no two may share one
state_dir: state  # where looks, presets and energy totals are kept

# The broker that Home Assistant's MQTT integration uses.
mqtt:
  host: localhost

strips:
  - name: Strip  # the light's name in Home Assistant
    id: strip  # Home Assistant knows the light by this: keep it when you rename
    chip: ws2812b  # `pixelwire chips` lists them
    gpio: 10  # the GPIO number, not the place on the header
    pixels: 60
    order: GRB  # if colours are swapped: sudo pixelwire setup --only order
    max_current_ma: 2000  # the strip is dimmed so as never to draw more
    # segments:  # parts of the strip as lights of their own
    #   - {name: Left, start: 0, pixels: 30}
    # ddp: {port: 4048}  # takes pictures from LedFx, xLights or Hyperion
"""


def read_values(text: str, place: Place) -> dict[str, object]:
    """The mapping at `place`, such as ("strips", 0), with every scalar as text."""
    values = yaml.load(text, yaml.BaseLoader)
    for step in place:
        values = values[step]
    return dict(values)


def with_values(text: str, place: Place, values: Mapping[str, Value | None]) -> str:
    """`text` with these keys set, or for None removed. Other keys and comments stay."""
    for key, value in values.items():
        before = read_values(text, place)
        wanted = {name: old for name, old in before.items() if name != key}
        if value is not None:
            wanted[key] = yaml.load(_scalar(value), yaml.BaseLoader)
        if wanted == before:
            continue
        text = _edited(text, _mapping_at(text, place), key, value)
        try:
            worked = read_values(text, place) == wanted
        except yaml.YAMLError:
            worked = False
        if not worked:
            raise ConfigError(f'setup cannot change "{key}" as the config has it; edit it by hand')
    return text


def _scalar(value: Value) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {_scalar(each)}" for key, each in value.items()) + "}"
    if not isinstance(value, str):
        return f"{value:.10g}" if isinstance(value, float) else str(value).lower()
    plain = re.fullmatch(r"[\w/]([\w./ -]*\w)?", value)
    if plain and value.lower() not in ("null", "true", "false", "yes", "no", "on", "off"):
        return value
    return yaml.safe_dump(value, default_style='"', allow_unicode=True, width=1 << 20).strip()


def _mapping_at(text: str, place: Place) -> yaml.MappingNode:
    node: Any = yaml.compose(text, yaml.BaseLoader)
    for step in place:
        if isinstance(step, int):
            node = node.value[step]
        else:
            node = next(value for key, value in node.value if key.value == step)
    assert isinstance(node, yaml.MappingNode)
    return node


def _end(text: str, node: yaml.Node) -> int:
    """Where a node's own text ends. A block's marks run on over the comments that follow it."""
    if isinstance(node, yaml.CollectionNode) and not node.flow_style:
        last = node.value[-1]
        return _end(text, last[1] if isinstance(node, yaml.MappingNode) else last)
    return len(text[: node.end_mark.index].rstrip())


def _line_end(text: str, index: int) -> int:
    return index + len(text[index:].partition("\n")[0])


def _edited(text: str, mapping: yaml.MappingNode, key: str, value: Value | None) -> str:
    pairs = {name.value: (name, old) for name, old in mapping.value}
    if key not in pairs:
        assert value is not None
        entry = f"{key}: {_scalar(value)}"
        if mapping.flow_style:
            at = _end(text, mapping.value[-1][1])
            return f"{text[:at]}, {entry}{text[at:]}"
        at = _line_end(text, _end(text, mapping))
        return f"{text[:at]}\n{' ' * mapping.value[0][0].start_mark.column}{entry}{text[at:]}"
    name, old = pairs[key]
    start, end = name.start_mark.index, _end(text, old)
    if value is not None:
        return f"{text[:start]}{key}: {_scalar(value)}{text[end:]}"
    if mapping.flow_style:
        return text[:start] + re.sub(r"^\s*,\s*", "", text[end:])
    return text[:start].rstrip(" ").removesuffix("\n") + text[_line_end(text, end) :]
