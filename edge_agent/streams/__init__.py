"""Live pixels from the network, by DDP and E1.31."""

from edge_agent.streams.receivers import Receivers

__all__ = ["Receivers"]
