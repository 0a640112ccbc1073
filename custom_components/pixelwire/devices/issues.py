"""Raises a repair issue for as long as an agent reports something that the user must mend."""

from collections.abc import Iterator
from dataclasses import dataclass

from homeassistant.config_entries import ConfigEntry
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import issue_registry as ir
from homeassistant.loader import async_get_loaded_integration

from ..agent.connection import AgentConnection
from ..agent.source import LightSource
from ..const import DOMAIN, PROTOCOL
from ..wording.markdown import as_text
from ..wording.translated import async_word

# The kinds of an agent's fault that have a title of their own. Any other gets a general one.
FAULTS = ("broker", "disk", "duplicate_id", "effect", "state_file", "stream")

# What a user would miss with an older agent. Each has a name under `common`.
MISSED = ("copies", "configure", "palettes", "join", "off_after", "clock", "gauge", "icons")
# The user may ignore these for good, so an ignored one outlasts a reload.
LASTING = ("agent_offline", "agent_outdated")


@dataclass(frozen=True)
class _Issue:
    key: str
    subject: str
    severity: ir.IssueSeverity
    placeholders: dict[str, str]
    is_fixable: bool = False


def _version(hass: HomeAssistant) -> str:
    return str(async_get_loaded_integration(hass, DOMAIN).version)


def missed(agent: LightSource) -> list[str]:
    """Return the features that are hidden because the agent is of an earlier release."""
    earlier = agent.info and agent.info.version != _version(agent.hass)
    return [each for each in MISSED if earlier and not agent.can(each)]


def _outdated(agent: AgentConnection) -> Iterator[_Issue]:
    if agent.info and (lacking := missed(agent)):
        names = (async_word(agent.hass, "common", f"feature_{each}") for each in lacking)
        words = {
            "theirs": as_text(agent.info.version),
            "ours": _version(agent.hass),
            "features": "\n- ".join(names),
        }
        yield _Issue("agent_outdated", agent.id, ir.IssueSeverity.WARNING, words)


def _issues(agent: AgentConnection) -> Iterator[_Issue]:
    if agent.broker_absent:
        yield _Issue("broker_offline", "", ir.IssueSeverity.ERROR, {})
    if agent.foreign_protocol is not None:
        versions = {"theirs": str(agent.foreign_protocol), "ours": str(PROTOCOL)}
        yield _Issue("protocol_mismatch", agent.id, ir.IssueSeverity.ERROR, versions)
        return
    if agent.withdrawn:
        yield _Issue("agent_gone", agent.id, ir.IssueSeverity.WARNING, {}, is_fixable=True)
        return
    if agent.absent:
        yield _Issue("agent_offline", agent.id, ir.IssueSeverity.WARNING, {})
    yield from _outdated(agent)
    # After a downgrade, the broker still has the last list of the newer agent.
    for fault, message in agent.faults.items() if agent.can("faults") else ():
        kind = fault.partition(":")[0]
        key = f"fault_{kind}" if kind in FAULTS else "fault"
        cause = {"cause": as_text(message)}
        yield _Issue(key, f"{agent.id}:{fault}", ir.IssueSeverity.WARNING, cause)
    for strip in agent.info.strips.values() if agent.info else ():
        if (status := agent.statuses.get(strip.id)) is None:
            continue
        subject = f"{agent.id}:{strip.id}"
        # Titles are shown as plain text, descriptions as Markdown.
        names = {"strip": strip.name}
        if not status.available:
            cause = {"cause": as_text(status.error or "?")}
            yield _Issue("output_failed", subject, ir.IssueSeverity.ERROR, names | cause)
        if status.timing:
            cause = {"cause": as_text(status.timing)}
            yield _Issue("timing_out_of_spec", subject, ir.IssueSeverity.WARNING, names | cause)


@callback
def async_watch_for_issues(hass: HomeAssistant, entry: ConfigEntry, agent: AgentConnection) -> None:
    """Keep the agent's issues current until the entry unloads."""
    raised: set[str] = set()

    @callback
    def show(issues: dict[str, _Issue]) -> None:
        for issue_id in raised - issues.keys():
            ir.async_delete_issue(hass, DOMAIN, issue_id)
        raised.clear()
        raised.update(issues)
        for issue_id, issue in issues.items():
            ir.async_create_issue(
                hass,
                DOMAIN,
                issue_id,
                is_fixable=issue.is_fixable,
                severity=issue.severity,
                translation_key=issue.key,
                translation_placeholders={"agent": agent.id, **issue.placeholders},
            )

    @callback
    def update() -> None:
        if agent.online:  # also one from before a restart, so that the next absence is shown
            ir.async_delete_issue(hass, DOMAIN, f"agent_offline:{agent.id}")
        show({f"{issue.key}:{issue.subject}": issue for issue in _issues(agent)})

    @callback
    def unload() -> None:
        for issue_id in (f"{key}:{agent.id}" for key in LASTING):
            issue = ir.async_get(hass).async_get_issue(DOMAIN, issue_id)
            if issue and issue.dismissed_version:
                raised.discard(issue_id)
        show({})

    entry.async_on_unload(agent.async_listen(update))
    entry.async_on_unload(unload)


@callback
def async_forget_issues(hass: HomeAssistant, agent: AgentConnection) -> None:
    for key in LASTING:
        ir.async_delete_issue(hass, DOMAIN, f"{key}:{agent.id}")
