"""A refusal has a kind, a path and values, so that the component need not read its English."""

import pytest
import voluptuous as vol

from edge_agent import checks
from edge_agent.errors import CommandError, refusal_keys


def test_a_refusal_keeps_its_kind_and_values_through_nested_checks():
    check = checks.section({"segments": checks.items(checks.section({"name": checks.text(4)}), 8)})
    with pytest.raises(vol.Invalid) as caught:
        check({"segments": [{"name": "Left"}, {"name": "Right"}]})
    cause = CommandError(checks.describe(caught.value)).cause
    assert cause == "segments[1].name: has 5 characters; the most is 4"
    assert refusal_keys(cause) == {
        "kind": "too_long",
        "path": ["segments", 1, "name"],
        "values": {"most": 4},
    }


def test_a_plain_message_is_of_the_general_kind():
    assert refusal_keys(CommandError("no").cause) == {"kind": "invalid", "path": [], "values": {}}
