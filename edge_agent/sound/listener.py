"""The thread that reads the source and analyses it, for as long as something wants the figures."""

import logging
import math
import select
import socket
import threading
import time
from collections import deque
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import voluptuous as vol

from edge_agent import checks
from edge_agent.errors import CommandError, Fault
from edge_agent.model.config import SoundConfig
from edge_agent.render.effects.heard import SILENCE, Sound
from edge_agent.render.effects.sound import SOUND_EFFECTS
from edge_agent.render.library import Library
from edge_agent.sound.analysis import Analysis
from edge_agent.sound.sources import Microphone, Pipe, Source
from edge_agent.sound.spectrum import NOTHING, STEP_S, Reading
from edge_agent.sound.sync import Sync
from edge_agent.store.format import SOUND_DEFAULTS, sound_settings

WATCH_S = 60.0
_AFTER_A_FRAME_S = 3.0  # so that the tempo outlasts a change of effect
_GAP_S = 0.3  # with nothing from the source for this long, it is silent
# Waking costs more than analysing a step, so each waking does several: fewer while delay shows.
_STEPS_FOR_FRAMES, _STEPS_FOR_REPORTS = 2, 8
_REPORT_S = 2.1
_LOUDEST_S = 1.0
_LOGGER = logging.getLogger(__name__)


def source_of(config: SoundConfig, fault: Fault) -> Source:
    if config.sync:
        return Sync(config.sync, fault)
    return (Pipe if config.pipe else Microphone)(config, fault)


class Listener:
    """Any thread may call it. Its own thread calls `on_report` when `report` has changed."""

    def __init__(self, config: SoundConfig, fault: Fault, on_report: Callable[[], None]) -> None:
        self.settings: dict[str, Any] = dict(SOUND_DEFAULTS)
        self.report: dict[str, Any] = {"playing": False, "bpm": None}
        self._config = config
        self._source = source_of(config, fault)
        self._on_report = on_report
        self._analysis: Analysis | None = None
        self._wanted_until = self._drawn_until = self._silent_from = self._report_at = -math.inf
        self._loudest = 0.0, -math.inf  # a power, and when it came
        self._bpm: float | None = None
        # Each with the time from which it shows. The first is the one that shows now.
        self._sounds = deque([(0.0, SILENCE)], maxlen=round((config.delay_s + 2) / STEP_S))
        self._lock = threading.Lock()
        self._bell, self._woken = socket.socketpair()
        self._bell.setblocking(False)
        self._thread = threading.Thread(target=self._run, name="sound", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def close(self) -> None:
        self._bell.close()
        self._thread.join(3)
        self._woken.close()

    def configure(self, values: Mapping[str, Any]) -> None:
        """Changes the settings that it names, or raises and changes none."""
        try:
            self.settings = self.settings | sound_settings(values)
        except vol.Invalid as error:
            raise CommandError(f"sound: {checks.describe(error)}") from None
        self._wake()

    def added_to(self, library: Library) -> Library:
        return replace(library, effects={**library.effects, **SOUND_EFFECTS}, hear=self.hear)

    def watch(self, now: float, seconds: float = WATCH_S) -> None:
        """Keeps the analysis going for that long."""
        with self._lock:
            before, self._wanted_until = self._wanted_until, max(self._wanted_until, now + seconds)
        if now >= before:
            self._wake()

    def hear(self, now: float) -> Sound:
        """The figures for a frame that shows at `now`. Asking is what keeps them coming."""
        self._drawn_until = now + _AFTER_A_FRAME_S
        self.watch(now, _AFTER_A_FRAME_S)
        with self._lock:
            while len(self._sounds) > 1 and self._sounds[1][0] <= now:
                self._sounds.popleft()
            since, sound = self._sounds[0]
        if sound is SILENCE:
            return sound
        # What moves with time moves on between two steps, or it would judder.
        late_s = min(max(now - since, 0), 0.1)
        return replace(
            sound,
            hits=sound.hits + np.float32(late_s),
            beats=sound.beats + late_s * (sound.bpm or 0) / 60,
            trail_age_s=sound.trail_age_s + late_s,
        )

    def level(self, now: float) -> dict[str, Any]:
        """The loudest of the last second or so, before any gain; None if nothing has come."""
        power, at = self._loudest
        db = round(10 * math.log10(max(power, 1e-10))) if now < at + 2 * _LOUDEST_S else None
        return {"listening": self.settings["listening"], "db": db}

    def _wake(self) -> None:
        with suppress(OSError):  # it is awake already, or closed
            self._bell.send(b"!")

    def _run(self) -> None:
        while self._bell.fileno() >= 0:
            try:
                self._turn()
            except Exception:
                _LOGGER.exception("Listening failed, and starts again in a minute")
                self._set_wanted(False)
                select.select([self._woken], [], [], 60)
        self._source.close()

    def _turn(self) -> None:
        now = time.monotonic()
        wanted = self.settings["listening"] and now < self._wanted_until
        self._set_wanted(wanted)
        steps = _STEPS_FOR_FRAMES if now < self._drawn_until else _STEPS_FOR_REPORTS
        descriptor, due = self._source.tend(now, wanted=steps * wanted)
        due = min(due, self._report(now), self._wanted_until if wanted else math.inf)
        if sounding := self._analysis and not self._analysis.at_rest:
            due = min(due, self._silent_from + STEP_S)
        waited: list[Any] = [self._woken] if descriptor is None else [self._woken, descriptor]
        ready = select.select(waited, [], [], None if due == math.inf else max(due - now, 0))[0]
        now = time.monotonic()
        if self._woken in ready:
            self._woken.recv(4096)
        elif descriptor in ready and (readings := self._source.read(now)):
            self._silent_from = now + len(readings) * STEP_S + _GAP_S
            power = max(each.power.item(0) for each in readings)
            if power >= self._loudest[0] or now > self._loudest[1] + _LOUDEST_S:
                self._loudest = power, now
            self._analyse(readings, now)
        elif sounding and (steps := int((now - self._silent_from) / STEP_S)) > 0:
            self._silent_from += steps * STEP_S
            self._analyse([NOTHING] * min(steps, 1000), now)

    def _set_wanted(self, wanted: bool) -> None:
        if wanted and not self._analysis:
            # A sound sync sender removes its own noise, and steady figures from it are sound.
            self._analysis = Analysis(learns=not self._config.sync)
        elif self._analysis and not wanted:
            self._analysis = self._bpm = None
            with self._lock:
                self._sounds.clear()
                self._sounds.append((0.0, SILENCE))

    def _analyse(self, readings: list[Reading], now: float) -> None:
        assert self._analysis
        self._analysis.sensitivity = self.settings["sensitivity"] / 100
        sound = self._analysis.take(readings)
        self._bpm = sound.bpm
        with self._lock:
            self._sounds.append((now + self._config.delay_s, sound))

    def _report(self, now: float) -> float:
        """Returns when to look again."""
        bpm, before = self._bpm, self.report["bpm"]
        if bpm:  # one that lies between two whole numbers must not flit between them
            bpm = before if before and abs(bpm - before) < 0.75 else round(bpm)
        report = {"playing": bool(self._analysis and self._analysis.playing), "bpm": bpm}
        if report == self.report:
            return math.inf
        if now >= self._report_at:
            self.report, self._report_at = report, now + _REPORT_S
            self._on_report()
        return self._report_at
