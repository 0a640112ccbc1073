"""The progress bar, which is also a gauge for a value of any range."""

from dataclasses import replace

from edge_agent.errors import Cause, CommandError
from edge_agent.lights import overlays
from edge_agent.lights.look import Look
from edge_agent.lights.offer import Offer
from edge_agent.lights.payloads import Values, not_both
from edge_agent.lights.restyle import restyle
from edge_agent.lights.state import Bar, Overlay, StripState

_ID = "progress"
_DURATION_S = 10  # from the end of the glide, unless one is given


def progress(offer: Offer, state: StripState, light: str, values: Values, now: float) -> StripState:
    if "colors" in values and "thresholds" in values:
        raise not_both("colors", "thresholds")
    style = {"color": (0, 255, 0), **values}
    for threshold in sorted(values.get("thresholds", ()), key=lambda each: each["value"]):
        if threshold["value"] <= values["value"]:
            style["color"] = threshold["color"]
    bar = Bar(part=_part(values), start=now, end=now + values.get("transition", 0))
    for old in state.overlays:
        if old.bar and old.light == light:
            # Sent again, it carries on. A new value takes over from where the bar has got to.
            same = old.bar.part == bar.part and "transition" in values
            bar = old.bar if same else replace(bar, origin=old.bar.part_at(now))
    overlay = Overlay(
        id=_ID,
        light=light,
        kind="progress",
        priority=overlays.PRIORITY["progress"],
        start=now,
        end=overlays.end_of(now, values.get("duration", max(0, bar.end - now) + _DURATION_S)),
        look=restyle(offer, Look(on=True), style),
        bar=replace(bar, reverse=values.get("reverse", False)),
    )
    return overlays.put(state, overlay, now)


def _part(values: Values) -> float:
    value, low, high = values["value"], values.get("min", 0), values.get("max", 100)
    if low >= high:
        message = f"is {low:g}, but must be less than max, which is {high:g}"
        raise CommandError(Cause(message, "less_than", high=high).at("min"))
    if not values.keys() & {"min", "max"} and not low <= value <= high:
        message = f"expected 0 to 100, not {value:g}; for others give min and max"
        raise CommandError(Cause(message, "range", low=0, high=100).at("value"))
    return float(min(max((value - low) / (high - low), 0), 1))
