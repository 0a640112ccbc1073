"""The thread that renders one strip and sends its frames."""

import threading
import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from edge_agent.errors import OutputError, ReplacedError
from edge_agent.lights.state import StripState
from edge_agent.model.config import StripConfig
from edge_agent.outputs import Output
from edge_agent.outputs.gate import Gate
from edge_agent.outputs.patterns import dark
from edge_agent.outputs.plan import Plan
from edge_agent.render.power import Frame
from edge_agent.render.supply import Supplies, listed
from edge_agent.runtime.ahead import Ahead, Drawing
from edge_agent.runtime.meter import Tally
from edge_agent.runtime.pace import Pace
from edge_agent.runtime.pipeline import Pipeline

RESEND_S = 1  # a still picture is sent again, for strips that lost power
_LONGEST_RETRY_S = 10
_STUCK_S = 20
_MOST_AHEAD = 32
_GIVE_WAY_S = 0.005


class Driver:
    def __init__(
        self,
        pipeline: Pipeline,
        output: Output | None,  # None: it could not be opened, which is tried again
        state: StripState,
        *,
        supply: Supplies,
        on_health: Callable[[str | None], None],
        gate: Gate,
        left_lit: Pipeline | None = None,  # a longer one to darken first; `output` is its own
    ) -> None:
        self.tally = Tally(at=time.monotonic())
        self._opened = output is not None
        if output:
            self._output = output
        self._supplies = listed(supply)
        self._sharing = any(each.shared for each in self._supplies)
        self._on_health = on_health
        self._complaint = None if output else "it is not open yet"
        self._gate = gate
        # Other threads replace these three whole, and this one takes up the newest.
        self._wanted = pipeline, state, state.at
        self._pattern: tuple[Pipeline | None, float] = None, 0
        self._stream: NDArray[np.uint8] | None = None
        self._pipeline = left_lit or pipeline
        self._lit = left_lit is not None  # LEDs may be lit that only `_pipeline` reaches
        self._showing: Frame | None = None
        self._shown: object = None
        self._woken = threading.Event()
        self._stopping = threading.Event()
        self._hurrying = threading.Lock()  # held while the wire waits for a frame
        self._alive_at = time.monotonic()
        name = f"strip {pipeline.strip.id}"
        self._thread = threading.Thread(target=self._run, name=name, daemon=True)
        self._pace = Pace(pipeline.plan.frame_s)
        self._ahead = Ahead(f"{name} ahead", self._draw, self._woken.is_set)
        self._gate.add_strip(self._woken.set)
        for each in self._supplies:
            each.add_strip(pipeline.strip.id, self._woken.set, lit=self._lit)

    @property
    def plan(self) -> Plan:
        return self._wanted[0].plan

    def earliest(self, now: float) -> float:
        return self._gate.earliest(now)

    def start(self) -> None:
        self._thread.start()

    def show(self, state: StripState, now: float, pipeline: Pipeline | None = None) -> None:
        """The newest state wins. One for other settings comes with their pipeline."""
        self._wanted = pipeline or self._wanted[0], state, now
        self._woken.set()
        # Python runs one thread at a time, so a flood of commands would drag out a frame.
        if self._hurrying.acquire(timeout=_GIVE_WAY_S):
            self._hurrying.release()

    def show_pattern(self, pipeline: Pipeline | None, *, until: float = 0) -> None:
        """Uses another pipeline for a while."""
        self._pattern = pipeline, until
        self._woken.set()

    def stream(self, frame: NDArray[np.uint8] | None) -> None:
        """The newest frame wins."""
        self._stream = frame
        self._woken.set()

    def redraw(self) -> None:
        """Drops the frames that have been drawn."""
        self._woken.set()

    def healthy(self, now: float) -> bool:
        return self._thread.is_alive() and now < self._alive_at + _STUCK_S

    def stop(self) -> None:
        """Starts to darken the strip and close the output."""
        self._stopping.set()
        self._woken.set()

    def join(self) -> None:
        self._thread.join(3)

    def _run(self) -> None:
        try:
            self._keep_driving()
        finally:
            self._ahead.close()
            self._gate.leave()

    def _keep_driving(self) -> None:
        retry_s, is_open = 1, self._opened
        while not self._stopping.is_set():
            self._alive_at = time.monotonic()
            try:
                if not is_open:
                    self._open()
                is_open = False
                try:
                    # Drawing takes a part of a shared supply, so first find out if it can be used.
                    # And which outputs are gaps, as the limit leaves those out.
                    self._gate.check()
                    if self._complaint and (self._supplies or self._pipeline.strip.split):
                        self._gate.send(self._output, dark(self._pipeline.strip))
                        self._showing = None
                    self._send(first := self._render())
                    retry_s = 1
                    self._drive(first)
                finally:
                    self._ahead.drop()
                    self._output.close()
            except ReplacedError:
                continue
            except OutputError as error:
                strip, last = self._pipeline.strip, self._showing
                for supply in self._supplies:
                    supply.failed(strip.id, supply.showing_ma(strip, last.sums) if last else 0)
                self._complain(str(error))
                self._stopping.wait(retry_s)
                retry_s = min(2 * retry_s, _LONGEST_RETRY_S)

    def _complain(self, complaint: str | None) -> None:
        if complaint != self._complaint:
            self._complaint = complaint
            self._on_health(complaint)

    def _open(self) -> None:
        if not self._lit:
            self._pipeline = self._newest_pipeline()
        # LEDs that are lit draw their current already, and only a frame can darken them.
        if not self._fits(strip := self._pipeline.strip) and not self._lit:
            raise OutputError(
                f"its supply has no current left for {strip.pixels} pixels, because another strip "
                "on it has not dimmed; check that strip, or choose fewer pixels"
            )
        self._shown = None
        self._output = self._pipeline.open()
        self._pace = Pace(self._output.frame_s)

    def _fits(self, strip: StripConfig) -> bool:
        return all(supply.fit(strip) for supply in self._supplies)

    def _drive(self, drawing: Drawing) -> None:
        self._pace.restart()
        calm = 0  # frames since anything changed
        while True:
            self._pace.wait(drawing.period_s)
            while not drawing.moving and not self._woken.is_set():
                if not self._woken.wait(RESEND_S):
                    self._send(drawing)
                if self._newest_pipeline() is not self._pipeline:  # a test pattern's time is up
                    self._woken.set()
                self._pace.restart()
            if self._stopping.is_set():
                self._ahead.drop()
                self._gate.send(self._output, dark(self._pipeline.strip), off=True)
                return
            calm = 0 if self._woken.is_set() else calm + 1
            drawing = self._ahead.take() or self._render()
            if calm and drawing.moving and drawing.foreseeable and self._ahead.idle:
                # Few while changes keep coming. And a frame holds its part of a shared supply from
                # when it is drawn, which would keep the other strips waiting.
                count = 1 if self._sharing else min(calm, _MOST_AHEAD)
                self._ahead.order(self._pace.starts(count, drawing.period_s), self._pace.setup_s)
            self._send(drawing)

    def _showing_pattern(self) -> Pipeline | None:
        pipeline, until = self._pattern
        return pipeline if time.monotonic() < until else None

    def _newest_pipeline(self) -> Pipeline:
        return self._showing_pattern() or self._wanted[0]

    def _render(self) -> Drawing:
        """Takes up what has changed, and draws the frame that is to be sent at once."""
        self._ahead.drop()
        self._woken.clear()
        if self._stopping.is_set():
            self._woken.set()
        own, state, at = self._wanted
        pipeline = self._showing_pattern() or own
        if pipeline is not self._pipeline:
            self._take_up(pipeline)
        with self._hurrying:
            if self._shown is not state:
                self._shown = state
                pipeline.renderer.show(state, at)
            return self._draw(0)

    def _draw(self, start: float) -> Drawing:
        """The frame whose transfer starts then, or as soon as it can, as it looks on latching."""
        renderer, stream = self._pipeline.renderer, self._stream
        if stream is not None and len(stream) != self._pipeline.strip.chain.pixels:
            stream = None  # it is from before the length changed
        start, latch = self._pace.times(start, began := time.monotonic())
        frame = renderer.frame(latch + self._gate.earliest(start) - start, stream)
        encoded = self._output.encode(frame.pixels if frame.exact is None else frame.exact)
        self._pace.draws_s.append(time.monotonic() - began)
        return Drawing(
            frame=frame,
            encoded=encoded,
            starts_at=start,
            period_s=1 / renderer.fps,
            moving=renderer.moving,
            streaming=renderer.streaming,
            foreseeable=renderer.foreseeable,
        )

    def _take_up(self, new: Pipeline) -> None:
        old = self._pipeline.strip
        if (new.strip.pixels, new.strip.order) == (old.pixels, old.order):
            self._pipeline, self._shown = new, None
            return
        # Pixels past the new end would keep their colour for good.
        last, frame = dark(old), self._showing
        # So would all of them, if no frame of the new length can follow.
        follows = new.strip.chips <= old.chips or self._fits(new.strip)
        if self._stopping.is_set() or not follows:
            frame = None
        if frame and frame.pixels.shape == last.shape and len(new.strip.order) == len(old.order):
            last[: new.strip.pixels] = frame.pixels[: new.strip.pixels]
        self._gate.send(self._output, last)
        self._lit, self._showing = False, frame
        raise ReplacedError("the strip's length or colour order has changed")

    def _send(self, drawing: Drawing) -> None:
        frame, output, moving = drawing.frame, self._output, drawing.moving
        # A shared supply has to be told when the frame has latched.
        followed = moving and drawing.period_s < output.frame_s and not self._sharing
        began = time.monotonic()
        # An effect, an alert or a stream keeps the power on through its dark frames.
        keep_power = moving or drawing.streaming
        looks = self._wanted[1].looks.values()
        off = not (keep_power or any(look.on for look in looks) or frame.pixels.any())
        self._gate.send(
            output, frame.pixels, drawing.encoded, keep_power=keep_power, followed=followed, off=off
        )
        self._alive_at = now = time.monotonic()
        self._lit, self._showing = True, frame
        self._pace.sends_s.append(now - began)
        self.tally = self.tally.after(frame, now, powered=self._gate.powered)
        strip = self._pipeline.strip
        for supply in self._supplies:
            supply.latched(strip.id, supply.showing_ma(strip, frame.sums))
        self._complain(output.trouble)
