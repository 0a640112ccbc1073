"""The built-in tree of xLights: strings that are folded into strands, on a cone or a fan."""

import re
from collections.abc import Mapping

import numpy as np

from edge_agent.config.formats.cone import Cone, Floats
from edge_agent.config.formats.shape import (
    MAX_LEDS,
    FormatError,
    Shape,
    as_number,
    refuse_too_many,
    whole,
)

_RADIUS = 0.28  # of a round tree that is 1 high, as xLights draws it
# Each count has an older and a newer name.
_COUNTS = (("parm1", "NumStrings"), ("parm2", "NodesPerString"), ("parm3", "StrandsPerString"))

Attributes = Mapping[str, str]


def is_tree(tag: str, attributes: Attributes) -> bool:
    return tag == "treemodel" or attributes.get("DisplayAs", "").startswith("Tree")


def read(model: Attributes) -> Shape:
    strings, nodes, folds = (_count({"parm3": "1", **model}, *names) for names in _COUNTS)
    folds = min(folds, nodes)
    strands, length = strings * folds, nodes // folds
    refuse_too_many(strands * length)
    strand, step = np.divmod(np.arange(strands * length), length)
    if model.get("AlternateNodes") == "true":  # out on every second place, and back on the others
        step = np.minimum(2 * step, 2 * (length - step) - 1)
    elif model.get("NoZig") != "true":
        step = np.where(strand % folds % 2, length - 1 - step, step)
    column, row, columns, rows = strand, step, strands, length
    if model.get("StrandDir") == "Horizontal":
        column, row, columns, rows = step, strand, length, strands
    if model.get("Dir") == "R":
        column = columns - 1 - column
    if model.get("StartSide") == "T":
        row = rows - 1 - row
    heights: Floats = row / max(rows - 1, 1)
    if degrees := _degrees(model):
        ratio = _figure(model, "TreeBottomTopRatio", 6) or 1
        ends = (_RADIUS, _RADIUS / max(abs(ratio), 0.01))[:: 1 if ratio > 0 else -1]
        cone = Cone(foot=ends[0], top=ends[1])
        steps = columns if degrees >= 350 else max(columns - 1, 1)  # a closed round has one more
        turns = ((column / steps - 0.5) * degrees + _figure(model, "TreeRotation", 3)) / 360
        if spirals := _figure(model, "TreeSpiralRotations", 0):
            heights = cone.heights(heights, spirals)
        points = cone.points(turns + spirals * heights, heights)
    else:
        fan = Cone(foot=columns / rows, top=0.225 * columns / rows)
        points = fan.points(((column + 0.5) / columns - 0.5) / 2, heights, flat=True)
    return Shape(kind="an xLights tree", points=points, up="y", on_trunk=True)


def _count(model: Attributes, old: str, new: str) -> int:
    name = new if new in model else old
    return whole(model.get(name, ""), "it", f"attribute {name}", 1, 100 * MAX_LEDS)


def _degrees(model: Attributes) -> float:
    """How far round the strands reach. It is 0 for a flat tree."""
    style = model.get("DisplayAs", "")
    if style.endswith(("Flat", "Ribbon")) or model.get("TreeType", "0") != "0":
        return 0
    named = re.fullmatch(r"Tree ([0-9]{1,3})", style)
    return int(named[1]) if named else _figure(model, "TreeDegrees", 360)


def _figure(model: Attributes, name: str, usual: float) -> float:
    if (number := as_number(model.get(name) or float(usual))) is None:
        raise FormatError("is no number; export the model again", f"attribute {name}")
    return number
