"""Says on MQTT what has changed, gathering a burst of changes into one report."""

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from edge_agent.errors import refusal_keys
from edge_agent.lights.state import StripState
from edge_agent.mqtt import abridged, parts, reports
from edge_agent.mqtt.announcer import Announcer
from edge_agent.mqtt.connection import Connection, encode
from edge_agent.mqtt.topics import Topics
from edge_agent.render.library import Library
from edge_agent.runtime.problems import Problems
from edge_agent.runtime.strip import Strip
from edge_agent.store.format import Saved

if TYPE_CHECKING:
    from edge_agent.sound.listener import Listener

_GAP_S = 0.05


class Publisher:
    def __init__(
        self,
        connection: Connection,
        announcer: Announcer,
        topics: Topics,
        library: Callable[[], Library],
        strips: Sequence[Strip],
        problems: Problems,
        listener: "Listener | None",
    ) -> None:
        self.due = math.inf
        self._connection = connection
        self._announcer = announcer
        self._topics = topics
        self._library = library
        self._strips = strips
        self._problems = problems
        self._listener = listener
        self._not_before = 0.0
        self._reported: dict[str, StripState] = {}
        self._revision: reports.Json = {}
        self._results: list[reports.Json] = []

    def touch(self) -> None:
        """Something may have changed."""
        self.due = self._not_before

    def renew(self) -> None:
        """The strips' settings or the palettes have changed."""
        self._reported.clear()
        self.touch()

    def answer(self, request: str, error: str | None, answer: reports.Json | None = None) -> None:
        result = {"request": request, "error": error, **refusal_keys(error)}
        self._results.append(result | {"answer": answer} if answer else result)
        self.touch()

    def unreported(self) -> list[tuple[Strip, StripState]]:
        """The strips that have changed since their last report, each with the state in that."""
        pairs = ((strip, self._reported.get(strip.id, strip.state)) for strip in self._strips)
        return [(strip, state) for strip, state in pairs if state is not strip.state]

    def refuse_waiting(self, error: str) -> None:
        """The commands that wait for their answer have been undone."""
        waiting, self._results = self._results, []
        for each in waiting:
            self.answer(each["request"], each["error"] or error)

    def note_revision(self, saved: Saved) -> None:
        """Tells the holder of a second copy when to fetch another."""
        if (revision := {"origin": saved.origin, "revision": saved.revision}) != self._revision:
            self._revision = revision
            self.touch()

    def say_level(self, level: reports.Json) -> None:
        self._connection.publish(self._topics.own("sound", "level"), level)

    def publish(self, now: float) -> None:
        own = self._topics.own
        for strip in self._strips:
            if pixels := strip.preview.take(strip.offer.strip, strip.driver.tally.frame, now):
                self._connection.publish(own("strip", strip.id, "preview"), pixels)
        if now < self.due:
            return
        self.due, self._not_before = math.inf, now + _GAP_S
        names_changed = [self._publish_strip(strip) for strip in self._strips]
        if self._listener:
            self._announcer.retain(own("sound"), self._listener.report)
            self._announcer.retain(own("sound", "settings"), self._listener.settings)
        self._announcer.retain(own("revision"), self._revision)
        self._announcer.retain_fitting(own("faults"), abridged.faults(self._problems.standing()))
        if self._announcer.stale or any(names_changed):
            self._announcer.announce(self._info())
        # Problems from before the first connection wait for it.
        while self._announcer.ready and self._problems.unpublished:
            self._connection.publish(own("error"), self._problems.unpublished.popleft())
        for result in self._results:
            self._publish_result(result)
        self._results.clear()

    def _publish_result(self, result: reports.Json) -> None:
        topic, whole = self._topics.own("result"), encode(result)
        if "answer" not in result or self._connection.fits(topic, whole):
            self._connection.publish(topic, whole)
            return
        topic, mark = f"{topic}/part", {"whole": result["request"]}
        for part in parts.split(whole, self._connection.limits.room(topic) - len(encode(mark))):
            self._connection.publish(topic, part | mark)

    def _publish_strip(self, strip: Strip) -> bool:
        """Returns whether its presets or playlists have changed."""
        own, retain = self._topics.own, self._announcer.retain
        state, before = strip.state, self._reported.get(strip.id)
        status = {
            "available": strip.error is None,
            "error": strip.error,
            "timing": strip.driver.plan.timing_warning,
        }
        retain(own("strip", strip.id, "status"), status)
        if strip.meter.stats:
            retain(own("strip", strip.id, "stats"), strip.meter.stats)
        if state is not before or self._announcer.stale:
            for light in strip.offer.lights:
                report = reports.light_state(strip.offer, state, light)
                forms = report, report | {"look": None}
                self._announcer.retain_fitting(own("light", light, "state"), forms)
        self._reported[strip.id] = state
        return not before or (state.presets.keys(), state.playlists) != (
            before.presets.keys(),
            before.playlists,
        )

    def _info(self) -> reports.Json:
        strips = [
            reports.strip_info(
                self._topics, strip.offer.strip, strip.state, strip.driver.plan.output
            )
            for strip in self._strips
        ]
        offers = [strip.offer for strip in self._strips]
        return reports.info(self._topics, self._library(), offers, strips)
