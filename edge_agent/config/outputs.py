"""A strip's `outputs:`. Each is checked as a plain strip of its own, which is called a wire."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import voluptuous as vol

from edge_agent import checks
from edge_agent.config import pixel, transport
from edge_agent.errors import Cause
from edge_agent.model.config import Entry, StripConfig, SupplyConfig
from edge_agent.model.current import joint_limit_ma
from edge_agent.wire.chips import ClockedChip

MAX_OUTPUTS = 32
_LABEL = ("voltage", "watts_per_meter", "pixels_per_meter")
# An output has the strip's, unless it has its own. `reverse` is not inherited: the strip's turns
# the whole light round.
_INHERITED = (
    *transport.KEYS,
    *_LABEL,
    *("chip", "order", "capture", "skip", "max_current_ma", "supply", "relay"),
)


def outputs(keys: Mapping[str, checks.Check[Any]]) -> checks.Check[tuple[dict[str, Any], ...]]:
    """`keys` are those of a strip."""
    own = {key: keys[key] for key in (*_INHERITED, "pixels", "reverse")}
    return checks.items(checks.section(own, required=["pixels"]), MAX_OUTPUTS, least=1)


def complete(given: dict[str, Any], build: Callable[[Entry], StripConfig]) -> None:
    """Turns a strip's `outputs` into its wires, and its own hardware keys into a summary."""
    shared = {key: given.pop(key) for key in _INHERITED if key in given}
    wires, total = [], None
    if "max_current_ma" in shared:
        # The supply that was good for one wire does not grow when the strip is split.
        total = SupplyConfig(name="", max_current_ma=shared["max_current_ma"], strip=given["id"])
    for index, own in enumerate(given.pop("outputs")):
        keys = _inherited(shared, own, index) | own
        keys |= {"id": f"{given['id']}:{index + 1}", "name": f"{given['name']}, output {index + 1}"}
        if total and keys["max_current_ma"] <= total.max_current_ma:
            keys["total"] = total
        try:
            wires.append(build(Entry(checked=keys)))
        except vol.Invalid as error:
            error.prepend(["outputs", index])
            raise
    first, leds = wires[0], sum(wire.pixels for wire in wires)
    if given.setdefault("pixels", leds) != leds:
        message = f"is {given['pixels']}, but {lengths(wires)}; remove it"
        raise vol.Invalid(Cause(message, "outputs_length", total=leds), ["pixels"])
    given |= {
        "split": tuple(wires),
        "chip": replace(first.chip, deep=all(wire.deep for wire in wires)),
        "order": _common_order(wires),
        "output": first.output if all(wire.output == first.output for wire in wires) else "auto",
        "skip": tuple(_skipped(wires)),
        "max_current_ma": joint_limit_ma(wires),
    }
    pixel.check_whites(given)


def lengths(wires: Sequence[StripConfig]) -> str:
    each = " + ".join(str(wire.pixels) for wire in wires)
    return f"the outputs have {each} = {sum(wire.pixels for wire in wires)} pixels"


def located(strips: Sequence[StripConfig]) -> Iterator[tuple[list[Hashable], StripConfig]]:
    """Every wire, with its path in the config."""
    for index, strip in enumerate(strips):
        for place, wire in enumerate(strip.wires):
            yield ["strips", index, *(["outputs", place] if strip.split else [])], wire


def _inherited(shared: dict[str, Any], own: dict[str, Any], index: int) -> dict[str, Any]:
    """The strip's keys, less those that belong to another kind of output or chip than this one."""
    unfit: list[str] = []
    if not _is_board(shared):
        unfit += [*transport.OF_A_PIN, "output"] if _is_board(own) else transport.OF_A_BOARD
        if _is_board(own) and "order" in shared:  # a board sorts the colours itself
            shared = shared | {"order": "RGBW" if "W" in shared["order"] else "RGB"}
    elif not _is_board(own) and own.keys() & {"gpio", "output"}:
        unfit += [*transport.OF_A_BOARD, "output", "order"]
    if own.get("output", "simulator") != "simulator":
        unfit.append("capture")
    if chip := own.get("chip"):
        unfit += [] if isinstance(chip, ClockedChip) else ["clock_hz", "full_level"]
        usual = shared.get("chip", chip)
        unfit += ["order"] if chip.channels != usual.channels else []
        # The watts of a 24 V strip's label would hide most of a 5 V strip's current.
        unfit += _LABEL if chip.voltage != usual.voltage else []
    keys = {key: value for key, value in shared.items() if key not in unfit}
    if capture := keys.get("capture"):
        keys["capture"] = capture.with_stem(f"{capture.stem}-{index + 1}")
    return keys


def _is_board(keys: dict[str, Any]) -> bool:
    return "host" in keys or keys.get("output") == "ddp"


def _common_order(wires: Sequence[StripConfig]) -> str:
    """The light has the channels that all outputs have, so that its colours match at a seam."""
    if all(wire.order == wires[0].order for wire in wires):
        return wires[0].order
    common = wires[0].format.channels
    for index, wire in enumerate(wires):
        if not (common := "".join(each for each in common if each in wire.order)):
            raise vol.Invalid(
                f"its order {wire.order} has no channel that all outputs before it have; "
                "make it a strip of its own, and join the two in Home Assistant",
                ["outputs", index],
            )
    return common


def _skipped(wires: Sequence[StripConfig]) -> Iterator[range]:
    """An output counts from its own data wire, and the light along the whole chain."""
    start = 0
    for wire in wires:
        end = start + wire.pixels
        for leds in wire.skip:
            if wire.reverse:
                yield range(end - leds.stop, end - leds.start)
            else:
                yield range(start + leds.start, start + leds.stop)
        start = end
