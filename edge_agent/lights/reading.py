"""What a light reports."""

from dataclasses import replace

from edge_agent.lights import memory
from edge_agent.lights.group import blend
from edge_agent.lights.look import Look
from edge_agent.lights.offer import Offer
from edge_agent.lights.state import StripState


def look_of(offer: Offer, state: StripState, light: str) -> Look:
    """While a stream shows, a light is on if its part of the stream is, and as dim as that."""
    look = memory.summary(offer, state) if light == offer.strip.id else state.looks[light]
    if (streamed := _streamed(offer, state, light)) is None:
        return look
    dimmed = streamed.level < 255
    return replace(look, on=streamed.on, brightness=(streamed if dimmed else look).brightness)


def stream_level(offer: Offer, state: StripState, light: str) -> int | None:
    streamed = _streamed(offer, state, light)
    return streamed.level if streamed else None


def _streamed(offer: Offer, state: StripState, light: str) -> Look | None:
    """How the light's part of the stream is switched and dimmed, while a stream shows."""
    if not (state.stream and state.shown_stream):
        return None
    return blend(state.stream.looks) if light == offer.strip.id else state.stream.looks[light]
