"""The models of xLights: custom ones, plain and compressed, and trees."""

import re
from collections.abc import Iterator
from xml.parsers import expat

from edge_agent.config.formats import xlights_tree
from edge_agent.config.formats.shape import (
    MAX_LEDS,
    FormatError,
    Point,
    Shape,
    as_number,
    in_chain_order,
    refuse_too_many,
    whole,
)

_PLAIN, _COMPRESSED = "CustomModel", "CustomModelCompressed"
_FARTHEST_CELL = 1 << 20


def read(content: str) -> Shape:
    models, trees = _models(content)
    if len(trees) == 1 and not models:
        return xlights_tree.read(trees[0])
    if len(models) != 1:
        raise FormatError(
            f"holds {len(models) or 'no'} custom models; "
            "in xLights, export the one for this strip as a custom model"
        )
    compressed = models[0].get(_COMPRESSED, "").strip()
    nodes = list(_compressed(compressed) if compressed else _plain(models[0].get(_PLAIN, "")))
    refuse_too_many(len({node for node, _ in nodes}))
    # The empty margin is only the size of the sheet that the model was drawn on.
    xs, ys = [at.x for _, at in nodes] or [0], [at.y for _, at in nodes] or [0]
    left, top = min(xs), min(ys)
    places: dict[int, list[Point]] = {}
    for node, at in nodes:
        whole(float(node), "the node", at.where, 0, MAX_LEDS)
        places.setdefault(node - 1, []).append(at._replace(x=at.x - left, y=at.y - top))
    return Shape(
        kind="an xLights custom model",
        points=in_chain_order(places),
        up="-y",
        size=(int(max(xs) - left) + 1, int(max(ys) - top) + 1),
    )


def _models(content: str) -> tuple[list[dict[str, str]], list[dict[str, str]]]:
    """The attributes of each custom model, and of each tree."""
    models, trees = [], []

    def element(tag: str, attributes: dict[str, str]) -> None:
        if _PLAIN in attributes or _COMPRESSED in attributes:
            models.append(attributes)
        elif xlights_tree.is_tree(tag, attributes):
            trees.append(attributes)

    def refuse_doctype(*_: object) -> None:  # entities can be declared nowhere else
        raise FormatError(
            "has a DOCTYPE, which xLights never writes, and XML entities are not expanded; "
            "export the model again"
        )

    parser = expat.ParserCreate()
    parser.StartElementHandler = element
    parser.StartDoctypeDeclHandler = refuse_doctype
    text = content.lstrip()
    try:
        parser.Parse(re.sub(r"&(?!#?\w+;)", "&amp;", text), True)  # as in a name, "R&B"
    except expat.ExpatError as error:
        line = error.lineno + content.count("\n") - text.count("\n")
        raise FormatError(
            f"is not valid XML ({expat.ErrorString(error.code)}); export the model again",
            f"line {line}",
        ) from None
    return models, trees


def _node(value: str, where: str) -> int:
    """A node's number. One that is too high passes, so that the error says "too many LEDs"."""
    number = as_number(value) or 0
    return int(number) if number > MAX_LEDS else whole(value, "the node", where, 0, MAX_LEDS)


def _plain(sheet: str) -> Iterator[tuple[int, Point]]:
    for z, layer in enumerate(sheet.split("|")):
        for y, row in enumerate(layer.split(";")):
            for x, cell in enumerate(row.split(",")):
                if cell.strip():
                    where = f"row {y + 1}, column {x + 1}"
                    if node := _node(cell, where):
                        yield node, Point(x, y, where, z)


def _compressed(entries: str) -> Iterator[tuple[int, Point]]:
    for number, entry in enumerate(filter(str.strip, entries.split(";")), 1):
        where = f"entry {number}"
        node, *place = entry.split(",")
        if len(place) not in (2, 3):
            raise FormatError("expected a node, a row and a column; export the model again", where)
        y, x, z = (whole(each, "a place", where, -1, _FARTHEST_CELL) for each in [*place, "0"][:3])
        if (led := _node(node, where)) and min(x, y) >= 0:
            yield led, Point(x, y, where, z)
