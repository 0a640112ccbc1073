"""Takes off the broker what the agent announced under an id that it no longer has."""

import logging
from dataclasses import replace

from edge_agent.mqtt.connection import Connection, Message
from edge_agent.mqtt.topics import Topics
from edge_agent.store.format import Saved

_LOGGER = logging.getLogger(__name__)


class PreviousId:
    def __init__(self, connection: Connection, topics: Topics, saved: Saved) -> None:
        assert saved.id
        self.saved = saved
        self._connection = connection
        self._topics = replace(topics, agent=saved.id)
        self._retained: set[str] = set()
        self._in_use = False

    def look(self) -> None:
        """Asks the broker for what it has retained."""
        self._connection.subscribe(self._topics.own("#"))

    def receive(self, message: Message) -> None:
        if message.retained and self._topics.parts(message.topic):
            self._retained.add(message.topic)
        if message.topic == self._topics.own("status"):
            self._in_use = message.payload == b"online"

    def withdraw(self) -> None:
        """Call it once all that `look` asked for has come."""
        topics, connection = self._topics, self._connection
        connection.unsubscribe(topics.own("#"))
        if self._in_use:  # as when this machine is a copy of another
            _LOGGER.info('the former id "%s" is left to the agent that has it', topics.agent)
            return
        _LOGGER.info('withdrawing the lights of the former id "%s"', topics.agent)
        # The info goes first: a component that still had it would answer by claiming again.
        first = [topics.own("info"), *map(topics.discovery, self.saved.announced)]
        for topic in (*first, *sorted(self._retained.difference(first))):
            if topic.endswith("/state"):
                connection.clear_state(topic)
            else:
                connection.publish(topic, "", retain=True)
