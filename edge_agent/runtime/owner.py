"""The one thread that changes light state. Others hand it messages and calls through the inbox."""

import logging
import math
import time
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from edge_agent.checks import unknown
from edge_agent.errors import CommandError, StalledError
from edge_agent.host import timesync
from edge_agent.lights import commands, events, payloads, saving
from edge_agent.lights.reading import look_of
from edge_agent.lights.state import StripState
from edge_agent.mqtt.announcer import Announcer
from edge_agent.mqtt.connection import Message
from edge_agent.mqtt.parts import Assembler
from edge_agent.mqtt.topics import Topics
from edge_agent.runtime import systemd
from edge_agent.runtime.action_queue import ActionQueue, Answer, QueuedAction
from edge_agent.runtime.copy_actions import READS, WRITES, CopyActions
from edge_agent.runtime.inbox import Inbox
from edge_agent.runtime.problems import Problems, refusal_for
from edge_agent.runtime.publisher import Publisher
from edge_agent.runtime.settings_actions import ACTIONS, SettingsActions, reads_file
from edge_agent.runtime.strip import Strip
from edge_agent.runtime.wall_clock import WallClock
from edge_agent.store import creations
from edge_agent.store.format import Saved
from edge_agent.store.saver import Saver
from edge_agent.streams import Receivers

if TYPE_CHECKING:
    from edge_agent.sound.listener import Listener

CHORES_S = 5
_HEAD_START_S = 0.001  # for a strip to show a command, before this thread reports and saves it
_MOST_BYTES = {"set": payloads.MAX_COMMAND_BYTES, "action": payloads.MAX_ACTION_BYTES}
_FOR_STREAMS = {"state", "brightness", "transition", "off_after", "allow_streams", "sent_at"}
_QUEUED = (*ACTIONS, *READS, *WRITES)
_LOGGER = logging.getLogger(__name__)


def _decode(payload: bytes, verb: str) -> payloads.Values:
    """A command may be as large as an action if it has a `look`, which may hold a painting."""
    most = _MOST_BYTES["action" if b'"look"' in payload else verb]
    if len(payload) > most:
        raise CommandError(f"the message has {len(payload)} bytes; the most is {most}")
    return payloads.decode(payload)


class Owner:
    def __init__(
        self,
        strips: Sequence[Strip],
        saved: Saved,
        *,
        topics: Topics,
        inbox: Inbox,
        announcer: Announcer,
        publisher: Publisher,
        saver: Saver,
        problems: Problems,
        settings_actions: SettingsActions,
        copy_actions: CopyActions,
        receivers: Receivers,
        listener: "Listener | None",
    ) -> None:
        self._strips = strips
        self._find_lights()
        self._saved = saved
        self._topics = topics
        self._inbox = inbox
        self._announcer = announcer
        self._publisher = publisher
        self._saver = saver
        self._problems = problems
        self._settings_actions = settings_actions
        self._copy_actions = copy_actions
        self._receivers = receivers
        self._wall_clock = WallClock(problems.fault)
        for strip in strips:  # so that a clock's first frame has the time
            strip.state = replace(strip.state, synchronized=timesync.synchronized())
        self._listener = listener
        self._queue = ActionQueue(inbox)
        self._reads = ActionQueue(inbox)  # so that no change has to wait for a backup
        publisher.note_revision(saved)
        self._chores_at = time.monotonic() + 1
        self._assembler = Assembler()
        self._running = True
        self._unsaved = False

    def run(self) -> None:
        while self._running:
            self._inbox.run_jobs(self._next_due() - time.monotonic())
            if message := self._inbox.take():
                self._receive(message)
                self._inbox.run_jobs(_HEAD_START_S)
            now = time.monotonic()
            for strip in self._strips:
                if events.next_due(strip.state) <= now:
                    self._tick(strip, now)
            if now >= self._chores_at:
                self._chores(now)
            if self._announcer.stale:
                self._publisher.touch()
            self._report(now)
            if self._announcer.noted_in(self._saved) != self._saved:
                self._save(at_once=True)
            elif self._unsaved and self._publisher.due == math.inf:  # once for a burst of changes
                self._save()

    def stop(self) -> None:
        self._running = False

    def final_state(self) -> Saved:
        now = time.monotonic()
        return self._snapshot(
            {s.id: replace(s.state, at=now) for s in self._strips},
            {s.id: s.meter.energy_kwh(s.driver.tally, now) for s in self._strips},
        )

    def stream_changed(self, strip_id: str, protocol: str | None) -> None:
        strip, now = self._strip_of[strip_id], time.monotonic()
        self._show(strip, events.stream_changed(replace(strip.state, at=now), protocol), now)

    def effect_failed(self, strip_id: str, effect: str, cause: str) -> None:
        strip = self._strip_of[strip_id]
        self._problems.fault(
            f"effect:{effect}",
            f'the effect "{effect}" failed, so the solid colour shows: {cause}; '
            "mend it, and restart the agent",
            light=strip_id,
        )
        now = time.monotonic()
        self._show(strip, events.effect_failed(strip.offer, strip.state, effect, now), now)

    def health_changed(self, strip_id: str, error: str | None) -> None:
        self._strip_of[strip_id].error = error
        self._publisher.touch()
        if error:
            self._problems.report(f"the output failed and will be tried again: {error}", strip_id)
        else:
            _LOGGER.info("%s: the output works again", strip_id)

    def _tick(self, strip: Strip, now: float) -> None:
        try:
            state = events.tick(strip.offer, strip.state, now)
        except Exception as failure:  # it would fail again, so all that is under way ends
            self._problems.report(refusal_for(failure), strip.id)
            state = replace(strip.state, overlays=(), timers={}, playing=None, stream=None)
            state = replace(state, checkpoint_at=math.inf)
        self._show(strip, state, now)

    def _report(self, now: float) -> None:
        """A change that can't be reported is undone, or it would be saved and end each start."""
        try:
            self._publisher.publish(now)
        except Exception as failure:
            if not (changed := self._publisher.unreported()):
                raise
            for strip, before in changed:
                self._show(strip, before, now)
            self._problems.report(error := refusal_for(failure), refusal=True)
            self._publisher.refuse_waiting(error)

    def _next_due(self) -> float:
        return min(
            self._chores_at,
            self._publisher.due,
            *(min(events.next_due(strip.state), strip.preview.due) for strip in self._strips),
        )

    def _receive(self, message: Message) -> None:
        *_, name, verb = path = self._topics.parts(message.topic)
        of_sound = path[0] == "sound"
        if verb == "watch":
            if not message.retained:
                self._watch(None if of_sound else name, time.monotonic())
            return
        if message.retained and not message.payload:
            return  # someone is clearing a retained command
        request = None
        try:
            values = _decode(message.payload, verb)
            request = payloads.take_request(values)
            if "part" in values:
                whole = self._assembler.add(
                    message.topic, request, values, payloads.MAX_ACTION_BYTES
                )
                if whole is None:
                    return
                values = _decode(whole, verb)
            if message.retained:
                raise CommandError("a retained command is never obeyed; publish it without retain")
            if of_sound:
                self._set_sound(values)
                self._answer(name, request)
            else:
                self._obey(name, verb, values, request)
        except Exception as failure:
            request = request or payloads.request_in(message.payload)
            self._answer(name, request, refusal_for(failure))

    def _answer(
        self, light: str, request: str | None, error: str | None = None, answer: Answer = None
    ) -> None:
        if error:
            self._problems.report(error, light if light in self._strip_of else None, refusal=True)
        if request:
            self._publisher.answer(request, error, answer)

    def _watch(self, strip_id: str | None, now: float) -> None:
        """A strip's pixels, or with None the sound."""
        if strip_id in self._strip_of:
            self._strip_of[strip_id].preview.watch(now)
        elif strip_id is None and self._listener:
            self._listener.watch(now)
            self._publisher.say_level(self._listener.level(now))

    def _set_sound(self, values: payloads.Values) -> None:
        if not self._listener:
            raise CommandError("this agent has no source of sound; add `sound` to its config")
        self._listener.configure(values)
        self._publisher.touch()
        self._save()

    def _obey(self, light: str, verb: str, values: payloads.Values, request: str | None) -> None:
        if not (strip := self._strip_of.get(light)):
            raise CommandError(unknown("light", light, self._strip_of))
        offer, state, now = strip.offer, strip.state, time.monotonic()
        begins = strip.driver.earliest(now)  # so that a relay's delay eats no fade or alert
        if verb == "set":
            command = payloads.command(values)
            if sent_at := command.get("sent_at"):
                self._wall_clock.told(sent_at)
            self._show(strip, commands.obey(offer, state, light, command, begins), begins)
            if command.get("state") == "OFF" or command.get("brightness") == 0:
                strip.driver.show_pattern(None)
            self._take_back(strip, light, command)
            if "join" in command:
                self._wall_clock.check(self._strips)
        elif (action := payloads.action(values, _QUEUED))[0] not in _QUEUED:
            begins = now if action[0] == "set_time" else begins
            self._show(strip, events.act(offer, state, light, action, begins), begins)
            if action[0] == "paint":
                self._take_back(strip, light, action[1])
        else:

            def done(error: str | None, answer: Answer) -> None:
                if action[0] not in READS and strip.offer is not offer:
                    self._find_lights()
                    self._publisher.renew()
                    self._save(at_once=True)
                self._answer(light, request, error, answer)

            prepare = partial(self._settings_actions.prepare, strip, *action)
            if action[0] not in ACTIONS:
                if self._unsaved:
                    self._save()
                prepare = partial(self._copy_actions.prepare, strip, *action, self._saved)
            queue = self._reads if action[0] in READS else self._queue
            slow = action[0] in READS or reads_file(values)
            queue.add(QueuedAction(prepare=prepare, slow=slow, done=done))
            return
        self._answer(light, request)

    def _take_back(self, strip: Strip, light: str, values: payloads.Values) -> None:
        """Ends the stream if its sender is silent.

        An ON in the command went to the stream, so it is then repeated for the look beneath.
        """

        def turn_on() -> None:
            offer, state, now = strip.offer, strip.state, time.monotonic()
            if light in offer.lights and look_of(offer, state, light).on:
                self._show(strip, commands.obey(offer, state, light, {"state": "ON"}, now), now)

        if strip.state.stream:
            then = partial(self._inbox.call, turn_on) if values.get("state") == "ON" else None
            restyles = not values.keys() <= _FOR_STREAMS
            self._receivers.take_back(strip.id, light, then, despite_timeout=restyles)

    def _check_clock(self, now: float) -> None:
        synchronized = timesync.synchronized()  # first, so that it is never newer than the offset
        self._wall_clock.check(self._strips)
        for strip in self._strips:
            state = events.clock_checked(strip.offer, strip.state, self._wall_clock.offset_s, now)
            if state.synchronized != synchronized:
                state = replace(state, synchronized=synchronized)
            if state is not strip.state:
                self._show(strip, state, now)

    def _find_lights(self) -> None:
        self._strip_of = {light: strip for strip in self._strips for light in strip.offer.lights}

    def _show(self, strip: Strip, state: StripState, now: float) -> None:
        self._unsaved |= saving.needs_saving(strip.state, state)
        before, strip.state = strip.state, state
        strip.driver.show(state, now)
        if before.lit and not state.lit:
            strip.driver.show_pattern(None)
        self._publisher.touch()

    def _chores(self, now: float) -> None:
        self._chores_at = now + CHORES_S
        self._check_clock(now)
        for strip in self._strips:
            strip.meter.read(strip.driver.tally, now)
            if not strip.driver.healthy(now):
                # A thread can't be ended, so the service has to restart, without these effects.
                effects = sorted({look.effect for look in strip.state.looks.values()})
                for effect in effects:
                    strip.state = events.effect_failed(strip.offer, strip.state, effect, now)
                raise StalledError(
                    f"{strip.id}: has sent no frame for too long (effect: {', '.join(effects)}); "
                    "look for an effect that never returns, or for an error above"
                )
        self._publisher.touch()
        if any(s.meter.reserved_kwh != self._saved.energy_kwh.get(s.id) for s in self._strips):
            self._save(at_once=True)
        if dropped := self._inbox.take_dropped():
            self._problems.report(f"{dropped} commands came too fast and were skipped")
        self._problems.review()
        self._announcer.remind()
        systemd.notify("WATCHDOG=1")

    def _save(self, *, at_once: bool = False) -> None:
        now = time.monotonic()
        self._saved = self._snapshot(
            {s.id: saving.for_power_cut(s.state, now) for s in self._strips},
            {s.id: s.meter.reserve() for s in self._strips},
        )
        self._unsaved = False
        self._publisher.note_revision(self._saved)
        self._saver.save(self._saved, at_once=at_once)

    def _snapshot(self, states: dict[str, StripState], energy_kwh: dict[str, float]) -> Saved:
        saved = self._copy_actions.noted_in(self._announcer.noted_in(self._saved))
        saved = replace(
            self._settings_actions.noted_in(saved),
            strips={**saved.strips, **states},
            energy_kwh={**self._saved.energy_kwh, **energy_kwh},
            sound=self._listener.settings if self._listener else self._saved.sound,
        )
        return creations.revised(self._saved, saved)
