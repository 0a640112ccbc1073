"""Wires the parts together."""

import logging
import socket
import zlib
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from edge_agent.advice import either
from edge_agent.config.names import slug
from edge_agent.errors import StalledError
from edge_agent.host.effective import carried
from edge_agent.host.machine import Machine
from edge_agent.model.config import Config, MqttConfig
from edge_agent.mqtt.announcer import Announcer
from edge_agent.mqtt.connection import Connection, Message
from edge_agent.mqtt.topics import Topics
from edge_agent.render.effects import EFFECTS
from edge_agent.render.library import Library
from edge_agent.render.palettes import PALETTES, Palette
from edge_agent.runtime import systemd
from edge_agent.runtime.assembly import Assembly
from edge_agent.runtime.copy_actions import CopyActions
from edge_agent.runtime.inbox import Inbox
from edge_agent.runtime.owner import Owner
from edge_agent.runtime.problems import Problems, refusal_for
from edge_agent.runtime.publisher import Publisher
from edge_agent.runtime.settings_actions import SettingsActions
from edge_agent.runtime.user_effects import describe_failure, load_effects
from edge_agent.store.file import StateFile
from edge_agent.store.format import Saved
from edge_agent.store.saver import Saver
from edge_agent.streams import Receivers

if TYPE_CHECKING:
    from edge_agent.sound.listener import Listener

_LOGGER = logging.getLogger(__name__)


def topics_of(config: Config, saved: Saved) -> Topics:
    return Topics(
        agent=config.id or saved.id or slug(socket.gethostname().partition(".")[0]),
        discovery_prefix=config.mqtt.discovery_prefix,
    )


class Agent:
    def __init__(
        self, config: Config, find_broker: Callable[[], MqttConfig | None] | None = None
    ) -> None:
        self._find_broker = find_broker
        self._config = config
        self._inbox = Inbox()
        self._problems = Problems(wake=lambda: self._inbox.call(lambda: self._publisher.touch()))
        self._streaming: dict[str, str | None] = {}
        self._stopped = False

    def stop(self) -> None:
        """Safe in a signal handler, and before `run`."""
        self._stopped = True
        self._inbox.call(lambda: self._owner.stop())

    def run(self) -> None:
        self._build()
        with ExitStack() as running:
            running.callback(self._connection.close)
            saving = running.enter_context(ExitStack())
            for strip in self._strips.values():
                strip.driver.start()
                running.callback(strip.driver.join)
            for strip in self._strips.values():
                running.callback(strip.driver.stop)
            self._receivers.start()
            running.callback(self._receivers.close)
            if self._listener:
                self._listener.start()
                running.callback(self._listener.close)
            self._connection.start()
            # A start that fails or times out saves nothing: the installer then goes back to the
            # old version, which may not know this one's format.
            if self._stopped:
                return
            saving.callback(lambda: self._saver.close(self._owner.final_state()))
            _LOGGER.info('agent "%s" is running', self._topics.agent)
            systemd.notify("READY=1")
            running.callback(systemd.notify, "STOPPING=1")
            try:
                self._owner.run()
            except StalledError as error:
                self._file.leave_last_words(f"the agent had to restart, because of {error}")
                raise

    def _build(self) -> None:
        config, report = self._config, self._problems.report
        fault = self._problems.fault
        saved = self._load()
        self._topics = topics = topics_of(config, saved)
        self._connection = Connection(
            config.mqtt,
            topics,
            on_connect=lambda: self._inbox.call(self._announcer.connected),
            on_message=self._on_message,
            find=self._find_broker,
            fault=fault,
        )
        self._announcer = Announcer(self._connection, topics, saved, report=report, fault=fault)
        self._listener = self._listen(saved)
        machine = Machine(Path("/"))
        effective = carried(machine, config, saved.settings)
        self._receivers = Receivers(effective.config.strips, self._on_stream, fault)
        assembly = Assembly(
            config=effective.config,
            library=replace(self._library(), saved_palettes=saved.palettes),
            machine=machine,
            report=report,
            fault=fault,
            on_effect_failure=self._effect_failed,
            on_health=self._health_changed,
        )
        self._strips = assembly.open_strips(saved)
        strips = list(self._strips.values())
        self._saver = Saver(self._file, fault)
        self._publisher = Publisher(
            self._connection,
            self._announcer,
            topics,
            lambda: assembly.library,
            strips,
            self._problems,
            self._listener,
        )
        settings = SettingsActions(
            config, effective, assembly, self._strips, self._receivers, fault
        )
        self._owner = Owner(
            strips,
            saved,
            topics=topics,
            inbox=self._inbox,
            announcer=self._announcer,
            publisher=self._publisher,
            saver=self._saver,
            problems=self._problems,
            settings_actions=settings,
            copy_actions=CopyActions(assembly, self._strips, settings, self._listener),
            receivers=self._receivers,
            listener=self._listener,
        )

    def _listen(self, saved: Saved) -> "Listener | None":
        if not self._config.sound:
            return None
        from edge_agent.sound.listener import Listener  # loaded only by an agent that has sound

        listener = Listener(
            self._config.sound,
            self._problems.fault,
            on_report=lambda: self._inbox.call(self._publisher.touch),
        )
        listener.configure(saved.sound)
        return listener

    def _load(self) -> Saved:
        self._file = file = StateFile(self._config.state_dir)
        file.lock()
        causes: list[str] = []
        saved = file.load(causes.append)
        if kept := file.kept_aside():
            cause = ". Also, ".join(causes) or "a state file could not be used at an earlier start"
            remedy = either(
                f"if you need nothing from it, delete {', '.join(map(str, kept))}",
                app="restart the app, which moves it to the app's config folder",
            )
            self._problems.fault(
                "state_file", f"{cause}; {remedy}", until=lambda: not file.kept_aside()
            )
        self._problems.fault("stalled", file.take_last_words())
        return saved

    def _library(self) -> Library:
        config = self._config
        own = {
            name: Palette.from_colors(name, colors, config.palette_stops.get(name))
            for name, colors in config.palettes.items()
        }
        library = Library(effects=EFFECTS, palettes=PALETTES | own)
        if self._listener:
            library = self._listener.added_to(library)
        if config.effects_dir:
            return load_effects(config.effects_dir, library, self._effect_not_loaded)
        return library

    def _effect_not_loaded(self, cause: str) -> None:
        self._problems.fault(f"effect:{zlib.crc32(cause.encode(errors='replace')):08x}", cause)

    def _effect_failed(self, strip: str, effect: str, error: BaseException) -> None:
        cause = describe_failure(error, self._config.effects_dir)
        self._inbox.call(lambda: self._owner.effect_failed(strip, effect, cause))

    def _health_changed(self, strip: str, error: str | None) -> None:
        self._inbox.call(lambda: self._owner.health_changed(strip, error))

    def _on_message(self, message: Message) -> None:
        path = self._topics.parts(message.topic)
        if len(path) == 3 or path[:1] == ["sound"]:
            self._inbox.post(message)
        else:  # a claim, hello or status: these are few, and none may be dropped
            self._inbox.call(partial(self._receive_notice, message))

    def _receive_notice(self, message: Message) -> None:
        try:
            self._announcer.receive(message)
        except Exception as failure:
            self._problems.report(f"{message.topic}: {refusal_for(failure)}", refusal=True)

    def _on_stream(self, strip: str, protocol: str, frame: NDArray[np.uint8] | None) -> None:
        self._strips[strip].driver.stream(frame)
        arriving = None if frame is None else protocol
        if self._streaming.get(strip) != arriving:
            self._streaming[strip] = arriving
            self._inbox.call(partial(self._owner.stream_changed, strip, arriving))
