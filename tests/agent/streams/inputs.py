"""A strip's input with no socket, so that a test can choose the time."""

from edge_agent.config import streams
from edge_agent.streams import ddp, e131


class Strip:
    def __init__(self, protocol, pixels, **keys):
        self._module = {"ddp": ddp, "e131": e131}[protocol]
        self._input = self._module.Input(getattr(streams, protocol)(keys), pixels)

    @property
    def live(self):
        return self._input.canvas.live

    def shown(self, datagrams=(), at=0.0, sender="127.0.0.1"):
        """The bytes of each frame that shows, if the strip is served after every packet."""
        frames = [self._input.canvas.take(at)]
        for datagram in datagrams:
            if packet := self._module.parse(datagram):
                self._input.feed(packet, sender, at)
            frames.append(self._input.canvas.take(at))
        return [frame.tobytes() for frame in frames if frame is not None]
