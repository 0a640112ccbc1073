import pytest

from edge_agent.mqtt.connection import Message
from edge_agent.runtime.inbox import Inbox


@pytest.mark.parametrize(("size", "sent", "kept"), [(10, 3000, 2048), (1 << 20, 20, 8)])
def test_a_full_inbox_drops_its_oldest_messages_and_counts_them(size, sent, kept):
    inbox = Inbox()
    for number in range(sent):
        inbox.post(Message(topic=str(number), payload=bytes(size), retained=False))
    waiting = [int(message.topic) for message in iter(inbox.take, None)]
    assert waiting == list(range(sent - kept, sent))
    assert inbox.take_dropped() == sent - kept
