"""One strip as the running agent holds it."""

from dataclasses import dataclass, field

from edge_agent.lights.offer import Offer
from edge_agent.lights.state import StripState
from edge_agent.runtime.driver import Driver
from edge_agent.runtime.meter import Meter
from edge_agent.runtime.preview import Preview


@dataclass(kw_only=True, eq=False)
class Strip:
    offer: Offer
    state: StripState
    driver: Driver
    meter: Meter
    preview: Preview = field(default_factory=Preview)
    error: str | None = None  # why its output is not working

    @property
    def id(self) -> str:
        return self.offer.strip.id
