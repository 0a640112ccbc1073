"""The repairs that Home Assistant can carry out itself."""

from datetime import datetime
from typing import Any

import probatio
from homeassistant.components.repairs import RepairsFlow, RepairsFlowResult
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers import issue_registry as ir
from homeassistant.util import dt as dt_util

from .const import DOMAIN
from .devices.copies import ISSUE, async_get_copies
from .devices.removal import async_remove_agent
from .wording.markdown import as_text
from .wording.refusals import async_sentence

CONF_IGNORE = "ignore"
CONF_DELETE = "delete"


class RemoveAgentFlow(RepairsFlow):
    def __init__(self, agent_id: str) -> None:
        self._agent_id = agent_id

    async def async_step_init(self, _: dict[str, Any] | None = None) -> RepairsFlowResult:
        return self.async_show_form(
            step_id="confirm",
            data_schema=probatio.Schema({}),
            description_placeholders={"agent": self._agent_id},
        )

    async def async_step_confirm(self, user_input: dict[str, Any] | None) -> RepairsFlowResult:
        if user_input is None:
            return await self.async_step_init()
        try:
            await async_remove_agent(self.hass, self._agent_id)
        except HomeAssistantError as error:
            return self.async_abort(
                reason="not_removed", description_placeholders={"cause": str(error)}
            )
        return self.async_create_entry(data={})


class RestoreFlow(RepairsFlow):
    def __init__(self, agent_id: str, copy_id: str) -> None:
        self._agent_id = agent_id
        self._copy_id = copy_id

    async def async_step_init(self, _: dict[str, Any] | None = None) -> RepairsFlowResult:
        return await self.async_step_confirm(None)

    async def async_step_confirm(self, user_input: dict[str, Any] | None) -> RepairsFlowResult:
        copies = await async_get_copies(self.hass)
        if not (copy := copies.get(self._copy_id)):  # another dialog has dealt with it
            return self.async_create_entry(data={})
        if user_input is None:
            # The dialog of a repair that can be fixed has no Ignore button of its own.
            keys = [CONF_IGNORE, CONF_DELETE] if copies.may_be_deleted(copy) else [CONF_IGNORE]
            fields = {probatio.Optional(key, default=False): bool for key in keys}
            made = dt_util.as_local(datetime.fromisoformat(copy.made))
            names = {"agent": self._agent_id, "other": copy.agent}
            return self.async_show_form(
                step_id="confirm",
                data_schema=probatio.Schema(fields),
                description_placeholders=names | {"made": f"{made:%Y-%m-%d %H:%M}"},
            )
        if user_input.get(CONF_IGNORE):
            ir.async_ignore_issue(self.hass, DOMAIN, self.issue_id, True)
            return self.async_abort(reason="ignored")
        try:
            if user_input.get(CONF_DELETE):
                await copies.async_delete(copy)
            else:
                await copies.async_restore(self._agent_id, copy)
        except HomeAssistantError as error:
            cause = as_text(async_sentence(self.hass, error))
            return self.async_abort(
                reason="not_restored", description_placeholders={"cause": cause}
            )
        return self.async_create_entry(data={})


async def async_create_fix_flow(
    hass: HomeAssistant, issue_id: str, data: dict[str, Any] | None
) -> RepairsFlow:
    """Start the flow for an issue whose id is `kind:agent`, or `kind:agent:copy` for a restore."""
    kind, _, subject = issue_id.partition(":")
    return RestoreFlow(*subject.split(":")) if kind == ISSUE else RemoveAgentFlow(subject)
