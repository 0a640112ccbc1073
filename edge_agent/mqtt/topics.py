"""The names of one agent's topics, and the ids that Home Assistant knows it by."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Topics:
    agent: str
    discovery_prefix: str

    def own(self, *parts: str) -> str:
        return "/".join(("pixelwire", self.agent, *parts))

    def parts(self, topic: str) -> list[str]:
        """The reverse of `own`; empty for a topic that is not the agent's."""
        return topic.split("/")[2:] if topic.startswith(self.own("")) else []

    @property
    def birth(self) -> str:
        return f"{self.discovery_prefix}/status"

    def discovery(self, strip: str) -> str:
        return f"{self.discovery_prefix}/device/pixelwire_{self.agent}/{strip}/config"

    def unique_id(self, light: str) -> str:
        return f"pixelwire:{self.agent}:{light}"
