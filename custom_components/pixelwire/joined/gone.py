"""The repair that names the members that a joined light has lost for good."""

from collections.abc import Iterable
from datetime import timedelta

from homeassistant.config_entries import ConfigEntry, ConfigEntryState
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir
from homeassistant.util import dt as dt_util

from ..const import CONF_AGENT_ID, DOMAIN
from ..wording.markdown import as_text
from .member import Member

_LONG_AWAY = timedelta(days=1)  # a Pi that is switched off each night is not gone


def _is_gone(hass: HomeAssistant, member: Member) -> bool:
    """Its agent was removed, has a new id, has it no more, or has been offline for long."""
    entries = hass.config_entries.async_entries(DOMAIN)
    entry = next((each for each in entries if each.data.get(CONF_AGENT_ID) == member.agent), None)
    if entry is None or entry.state is not ConfigEntryState.LOADED:
        return entry is None
    agent = entry.runtime_data.agent
    if agent.absent and agent.left_at and dt_util.utcnow() - agent.left_at > _LONG_AWAY:
        return True
    return bool(agent.withdrawn or (agent.info and member.light not in agent.info.lights))


@callback
def async_name_the_gone(hass: HomeAssistant, entry: ConfigEntry, members: Iterable[Member]) -> None:
    issue_id = f"member_gone:{entry.entry_id}"
    if not (names := [each.record.name for each in members if _is_gone(hass, each)]):
        ir.async_delete_issue(hass, DOMAIN, issue_id)
        return
    ir.async_create_issue(
        hass,
        DOMAIN,
        issue_id,
        is_fixable=False,
        severity=ir.IssueSeverity.WARNING,
        translation_key="member_gone",
        translation_placeholders={"name": entry.title, "members": as_text(", ".join(names))},
    )
